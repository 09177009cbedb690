"""Telling a file of trees from a table or a list, where either may be given."""

from __future__ import annotations

import io
import re
from typing import IO, Any

from ..errors import ParseError
from ..files.sources import CHUNK_SIZE, Unreadable, source_name, text_chunks
from ..files.targets import split_name
from ..options import ReadOptions
from .stream import TreeStream

# Any text that no other format claims passes for Newick, so a table must be told from it here.
_NEWICK_START = re.compile(
    r"""
    (?: \s | \#[^\r\n]*[\r\n] | \[[^\]]*\] | [0-9][0-9 \t]*[\r\n] ){0,999}  # Remarks, counts.
    (?: \( [^()]* [(,]                   # A clade, and no header such as `(id),host`.
      | [^\s\#,;(] [^,;\t(\r\n]* \t?     # Or a tree's name, and then a clade in a clade,
        \( [^()\r\n]* \( [^)\r\n]* ,     # as no title has: `Hosts (a, b)`, `Mass (log(g))`.
    )""",
    re.VERBOSE,
)
# A trace's row, or `OG1: (a,b);`. A long tree may end beyond the text that is at hand.
_TREE_ENDS_ROW = re.compile(
    r"[^;(]{0,2000}\([^;,\r\n]*,\S[^;\r\n]*(?:;(?![^\t\r\n])|(?<=.{999})\Z)"
)
_LINES_SEEN = 5
_TABLE_SUFFIXES = (".csv", ".tsv", ".tab", ".xlsx", ".xls", ".ods")

ROWS_WITH_TREES = "rows with trees"


def is_table(path: str) -> bool:
    """Whether a file holds no trees, and its name or its first lines are those of a table."""
    try:
        with open(path, "rb") as handle:
            file: Any = TreesOrText(handle, ReadOptions())
            if file.format is not None:
                return False
            return split_name(path)[1] in _TABLE_SUFFIXES or _has_rows(next(text_chunks(file), ""))
    except (Unreadable, PermissionError):
        return False


def format_of_trees(path: str) -> str | None:
    """None if the file holds no trees."""
    try:
        with open(path, "rb") as handle:
            return TreesOrText(handle, ReadOptions()).format
    except (Unreadable, PermissionError):
        return None


def _has_rows(text: str) -> bool:
    """Whether the first lines all have one kind of delimiter inside them. A title may lack it."""
    lines = [line.strip(" ;") for line in text.splitlines()[:_LINES_SEEN] if line.strip()]
    rows = lines[1:] if len(lines) > 2 else lines
    return len(rows) > 1 and any(all(mark in row for row in rows) for mark in "\t,;")


class TreesOrText(io.IOBase):
    """A handle, even a pipe's, whose start is looked at before it is read in earnest.

    `format` is a key of `READERS`, `ROWS_WITH_TREES`, or None if the file holds no trees.
    """

    def __init__(self, handle: IO[Any], reading: ReadOptions) -> None:
        self.name = source_name(handle)
        self._handle = handle
        self._seen: list[Any] = []
        self._again: IO[Any] | None = None
        self.format = self._format(reading)
        seen = handle.read(0).join(self._seen)
        self._again = io.StringIO(seen, newline="") if isinstance(seen, str) else io.BytesIO(seen)
        self._seen.clear()

    def read(self, size: int = CHUNK_SIZE) -> Any:
        if self._again is not None:
            return self._again.read(size) or self._handle.read(size)
        self._seen.append(self._handle.read(size))
        return self._seen[-1]

    def _format(self, reading: ReadOptions) -> str | None:
        handle: Any = self
        try:
            stream = TreeStream(handle, self.name, reading, on_repair=lambda _: None)
        except ParseError:
            return None
        text, start = stream.buffer.text, stream.buffer.position
        if stream.format != "newick" or _NEWICK_START.match(text, start):
            return stream.format
        return ROWS_WITH_TREES if _TREE_ENDS_ROW.match(text, start) else None
