"""What `annotate` is given to join: a table, or another tree."""

from __future__ import annotations

import os
from typing import Any

from ..adapters.host import host_of
from ..adapters.trees import trees_in
from ..files.sources import opened
from ..formats.nexus.document import Document
from ..formats.table.rows import TableOptions
from ..model.tree import Tree
from ..options import ReadOptions
from ..reading.stream import TreeStream
from ..reading.trees_or_text import ROWS_WITH_TREES, TreesOrText
from .join import Join
from .other_tree import SupportJoin

# These can be read as trees too, but here they are tables.
_TABLES = (None, "csv", "tsv", ROWS_WITH_TREES)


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
        handle: Any = TreesOrText(given, reading)
        if handle.format in _TABLES:
            return Join(handle, options, sample)
        trees = TreeStream(handle, handle.name, reading).tree_texts()
        return SupportJoin((tree.build() for tree in trees), options.loose)


def _is_trees(source: Any) -> bool:
    first = source[0] if isinstance(source, (list, tuple)) and source else source
    return isinstance(first, (Tree, Document)) or host_of(first) is not None
