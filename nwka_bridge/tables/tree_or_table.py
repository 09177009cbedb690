"""What `annotate` is given to join: a table, or another tree."""

from __future__ import annotations

import io
import os
import re
from typing import IO, Any

from ..adapters import host_of
from ..adapters.converters import trees_in
from ..errors import ParseError
from ..files.sources import CHUNK_SIZE, opened, source_name
from ..formats.nexus.document import Document
from ..formats.table.rows import TableOptions
from ..model.tree import Tree
from ..options import ReadOptions
from ..reading.stream import TreeStream
from .join import Join
from .other_tree import SupportJoin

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


def join_for(
    source: Any, options: TableOptions, reading: ReadOptions, sample: Tree
) -> Join | SupportJoin:
    """`reading` is for another tree's file. The names in `sample` help to find a table's header."""
    if _is_trees(source):
        return SupportJoin(trees_in(source), options.loose)
    is_file = isinstance(source, (str, os.PathLike)) or hasattr(source, "readline")
    # These options say that it is a table, whatever it looks like.
    if not is_file or any((options.on, options.delimiter, options.decimal, options.sheet)):
        return Join(source, options, sample)
    reading = reading._replace(encoding=options.encoding)
    with opened(source) as given:
        handle: Any = _ReadTwice(given, source_name(source))
        holds_trees = _holds_trees(handle, reading)
        handle.start_again()
        if not holds_trees:
            return Join(handle, options, sample)
        trees = TreeStream(handle, handle.name, reading).tree_texts()
        return SupportJoin((tree.build() for tree in trees), options.loose)


def _is_trees(source: Any) -> bool:
    first = source[0] if isinstance(source, (list, tuple)) and source else source
    return isinstance(first, (Tree, Document)) or host_of(first) is not None


def _holds_trees(handle: IO[Any], reading: ReadOptions) -> bool:
    """Our own node table can be read as trees too, but here it is a table."""
    try:
        stream = TreeStream(handle, handle.name, reading, on_repair=lambda _: None)
    except ParseError:
        return False
    if stream.format == "newick":
        return bool(_NEWICK_START.match(stream.buffer.text, stream.buffer.position))
    return stream.format not in ("csv", "tsv")


class _ReadTwice(io.IOBase):
    """A handle, even a pipe's, whose start can be looked at before it is read in earnest."""

    def __init__(self, handle: IO[Any], name: str) -> None:
        self.name = name
        self._handle = handle
        self._seen: list[Any] = []
        self._again: IO[Any] | None = None

    def start_again(self) -> None:
        seen = self._handle.read(0).join(self._seen)
        self._again = io.StringIO(seen, newline="") if isinstance(seen, str) else io.BytesIO(seen)
        self._seen.clear()

    def read(self, size: int = CHUNK_SIZE) -> Any:
        if self._again is not None:
            return self._again.read(size) or self._handle.read(size)
        self._seen.append(self._handle.read(size))
        return self._seen[-1]
