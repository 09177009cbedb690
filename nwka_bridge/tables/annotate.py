"""Nodes as table rows, and tables or other trees joined onto nodes."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from ..adapters.trees import trees_in
from ..files.sources import Source
from ..formats.table.node_table_writer import records
from ..formats.table.rows import MAX_SIZE, TableOptions
from ..model.tree import Tree, check_own_tree
from ..options import read_options
from .join import Join
from .tree_or_table import join_for


class JoinReport(NamedTuple):
    """How many nodes a table reached, its names that no node has, and the tips that it missed.

    Of another tree, `unmatched_rows` are the tips that only it has.
    """

    matched: int
    unmatched_rows: list[str]
    unmatched_tips: list[str]


def to_records(trees: Any) -> list[dict[str, Any]]:
    """A dict for each node, as `pandas.DataFrame` takes them. Absent values are None."""
    return records(trees_in(trees))


def annotate(
    tree: Tree,
    table: Tree | Source | Mapping[Any, Any] | Iterable[Any],
    *,
    on: str | None = None,
    loose: bool = False,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    index: int | None = None,
    max_size: int = MAX_SIZE,
) -> JoinReport:
    """Set attributes from a table on the nodes that its rows name.

    The table is a CSV, TSV or XLSX file, a DataFrame, a list of dicts, or a dict. Names are in the
    column `on`, or else in the one that matches best; `loose` overlooks underscores, case and
    Unicode form. The columns `length` and `support` set those fields. Our own node table joins by
    position, and `index` says which of its trees this is. An empty cell sets nothing. A bad table
    changes nothing.

    In place of the table, another tree or its file gives its supports to the branches with the
    same bipartition, however the two are rooted, beside any that they have.
    """
    check_own_tree(tree, "annotate")
    options = TableOptions(on, loose, delimiter, decimal, encoding, sheet, max_size)
    options.check()
    join = join_for(table, options, read_options({"max_size": max_size}), tree)
    if index is not None and not isinstance(join, Join):
        raise ValueError("index= is for a node table; choose another tree with read(index=)")
    join.apply(tree, join.only_tree(index) if isinstance(join, Join) else 0)
    return JoinReport(join.matched, *join.finish())
