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
    """What `annotate` joined, and what it could not.

    `matched` counts the nodes that it reached. `unmatched_rows` are the table's names that no node
    has, or the tips that only the other tree has. `unmatched_tips` are the tips that got nothing.

    >>> import nwka_bridge as nb
    >>> nb.annotate(nb.loads("(a,b);"), {"a": {"host": "cat"}, "z": {"host": "dog"}})
    JoinReport(matched=1, unmatched_rows=['z'], unmatched_tips=['b'])
    """

    matched: int
    unmatched_rows: list[str]
    unmatched_tips: list[str]


def to_records(trees: Any) -> list[dict[str, Any]]:
    """List a dict for each node of one tree or many, of any library, for `pandas.DataFrame`.

    `tree`, `node` and `parent` count from 0, nodes in preorder. `name`, `length`, `support` and
    each attribute follow. Absent values are None.

    >>> import nwka_bridge as nb
    >>> nb.to_records(nb.loads("(a[&x=2]:1,b);"))[1]
    {'tree': 0, 'node': 1, 'parent': 0, 'name': 'a', 'length': 1.0, 'support': None, 'x': 2}
    """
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
    """Set attributes from a table on the nodes that its rows name, in place.

    The table is a CSV, TSV or XLSX file, a DataFrame, a list of dicts, or a dict. The columns
    `length` and `support` set those fields, and an empty cell sets nothing. In place of the table,
    another tree or its file gives its supports to the branches with the same bipartition, however
    the two are rooted, beside any that they have.

    on         The column with the names. By default, the one that matches best.
    loose      True overlooks underscores, case and Unicode form in names.
    delimiter  What parts a file's cells, if it is not found rightly.
    decimal    The file's decimal sign, "." or ",".
    encoding   The file's encoding.
    sheet      A workbook's sheet, if not the first.
    index      Which tree of our own node table this is. Such a table joins by position.
    max_size   The most characters in the table.

    Returns a `JoinReport`. A bad table is a `ValueError`, and changes nothing. Another library's
    tree cannot be changed in place, and is a `TypeError`: `convert` it first.

    >>> import nwka_bridge as nb
    >>> tree = nb.loads("(a,b);")
    >>> nb.annotate(tree, [{"strain": "a", "host": "cat"}]).unmatched_tips
    ['b']
    >>> print(nb.dumps(tree), end="")
    (a[&host="cat"],b);
    """
    check_own_tree(tree, "annotate")
    options = TableOptions(on, loose, delimiter, decimal, encoding, sheet, max_size)
    options.check()
    join = join_for(table, options, read_options({"max_size": max_size}), tree)
    if index is not None and not isinstance(join, Join):
        raise ValueError("index= is for a node table; choose another tree with read(index=)")
    join.apply(tree, join.only_tree(index) if isinstance(join, Join) else 0)
    return JoinReport(join.matched, *join.finish())
