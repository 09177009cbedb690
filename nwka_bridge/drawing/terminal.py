"""Fitting users' text to a terminal."""

from __future__ import annotations

import os
import re
import shutil
from collections.abc import Iterable, Iterator
from typing import TextIO

from rich.cells import cell_len, chop_cells

# Where a phrase that is too long for a line may be broken, best first.
_BREAKS = (re.compile(r"(?<= )"), re.compile(r"(?<=[=,/|])"))


def width_of(stream: TextIO) -> int | None:
    """The columns to fit. A file or a pipe has no limit, unless COLUMNS sets one."""
    if stream.isatty() or os.environ.get("COLUMNS", "").isdecimal():
        return shutil.get_terminal_size().columns
    return None


def wrapped(phrases: Iterable[str], width: int | None) -> Iterator[str]:
    """At least one line. A phrase is broken only if it is longer than a whole line."""
    if width is None:
        yield " ".join(phrases)
        return
    line = ""
    for phrase in phrases:
        for piece in _pieces(phrase + " ", max(width, 2)):
            if line and cell_len(line + piece.rstrip()) > width:
                yield line.rstrip()
                line = ""
            line += piece
    yield line.rstrip()


def _pieces(text: str, width: int, level: int = 0) -> list[str]:
    if cell_len(text.rstrip()) <= width:
        return [text]
    if level == len(_BREAKS):
        return chop_cells(text, width)
    parts = _BREAKS[level].split(text)
    return [piece for part in parts for piece in _pieces(part, width, level + 1)]
