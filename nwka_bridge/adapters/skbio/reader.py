"""The format "nwka" of scikit-bio. It has no sniffer, so its own guess of a format is as ever."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from typing import Any

from skbio import TreeNode
from skbio.io import NewickFormatError, create_format, io_registry

from ...errors import ParseError
from ...files.targets import write_text
from ...formats import door
from ...options import read_options
from ...reading.read import take_one
from ...writing.fitted_text import text_pieces
from ...writing.options import write_options
from ..dropin import for_utf8, host_error, underlying
from ..findings import Findings, written_keys
from ..record import DROP_IN, SPACED
from ..trees import trees_in
from .host import ScikitBio


def _read(
    handle: Any,
    cls: Any = None,
    convert_underscores: bool = True,
    typed: bool = False,
    index: int | None = None,
    **options: Any,
) -> Any:
    host, maker = ScikitBio(cls or TreeNode), SPACED if convert_underscores else DROP_IN

    def take(pending: Any) -> Any:
        return host.read(door.tree_text(pending), typed, maker)

    try:
        return take_one(underlying(handle), index, read_options(options), take)
    except ParseError as error:
        raise host_error(error, NewickFormatError) from None


def _write(tree: Any, handle: Any, **keywords: Any) -> None:
    options, losses = write_options(keywords), Counter[str]()
    trees = trees_in(tree, Findings(losses, options.strict, written_keys("nwka", options)))
    write_text(list(text_pieces(trees, "nwka", options, losses)), for_utf8(handle))


def plug_in() -> Callable[[], None]:
    """Add the format "nwka". Returns a function that takes it away again."""
    format = create_format("nwka")
    format.reader(TreeNode)(_read)
    format.writer(TreeNode)(_write)
    return lambda: io_registry.remove_format("nwka")
