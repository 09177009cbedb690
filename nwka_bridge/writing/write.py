"""Writing trees and blocks to a path or an open file, whole or not at all."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Iterable

from ..files.sources import Source
from ..files.spool import Spool
from ..files.targets import is_replaced_whole, write_text
from ..formats.nexus.document import Part
from ..options import WriteOptions
from .fitted_text import text_pieces
from .requirements import may_refuse


def path_of(target: Source) -> str:
    return os.fspath(target) if isinstance(target, (str, os.PathLike)) else ""


def write_parts(
    parts: Iterable[Part],
    target: Source,
    format: str,
    compression: str | None,
    options: WriteOptions,
    losses: Counter[str],
    may_change: bool = False,
) -> None:
    pieces = text_pieces(parts, format, options, losses, may_change)
    if not (options.strict or may_refuse(options)) or is_replaced_whole(target):
        write_text(pieces, target, compression)
        return
    with Spool() as spool:  # A handle cannot be put back, so a refusal must come first.
        spool.fill(pieces)
        write_text(spool.items(), target, compression)
