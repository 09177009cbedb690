"""One row for each node."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

from ...files.spool import Spool
from ...model.node import Node
from ...model.tree import Tree
from ...model.values import copy_value, is_number, same_value, value_text
from ...options import WriteOptions
from ..newick.writing.plain import PlainStyle
from ..newick.writing.style import Item, OutgoingNode
from .cells import STANDARD_COLUMNS, cell_value, column_of, guarded

_NEEDS_QUOTES = re.compile(r'[";\t\r\n]')


def numbered_nodes(tree: Tree) -> Iterator[tuple[int, int | None, Node]]:
    """Each node with its preorder position and its parent's."""
    parents: dict[Node, int] = {}
    for position, node in enumerate(tree.nodes()):
        yield position, parents.pop(node, None), node
        parents.update(dict.fromkeys(node._children, position))


def records(trees: Iterable[Tree]) -> list[dict[str, Any]]:
    rows = []
    for index, tree in enumerate(trees):
        for position, parent, node in numbered_nodes(tree):
            standard = index, position, parent, node.name, node.length, node.support
            row: dict[str, Any] = dict(zip(STANDARD_COLUMNS, standard, strict=True))
            row.update((column_of(key), copy_value(v)) for key, v in node.attributes.items())
            rows.append(row)
    empty = dict.fromkeys(column for row in rows for column in row)
    return [empty | row for row in rows]


def table_text(
    delimiter: str, trees: Iterable[Tree], options: WriteOptions, losses: Counter[str]
) -> Iterator[str]:
    style = PlainStyle(options, losses)
    columns = dict.fromkeys(STANDARD_COLUMNS)
    with Spool() as spool:  # The header names the columns of every tree.
        for index, tree in enumerate(trees):
            style.lose_header(tree)
            losses["tree name"] += tree.name is not None
            rows = [_row(index, *numbered, style, delimiter) for numbered in numbered_nodes(tree)]
            columns.update((column, None) for row in rows for column in row)
            spool.put(rows)
        yield _lines([[_field(guarded(column), delimiter) for column in columns]], delimiter)
        for rows in spool.items():
            yield _lines(([row.get(column, "") for column in columns] for row in rows), delimiter)


def _row(
    tree: int, position: int, parent: int | None, source: Node, style: PlainStyle, delimiter: str
) -> dict[str, str]:
    node = OutgoingNode(source, style.wanted)
    style.losses["comment"] += len(node.comments)
    numbers = (str(tree), str(position), "" if parent is None else str(parent))
    name = "" if node.name is None else _field(guarded(node.name), delimiter, quote=not node.name)
    fields = name, style.length_text(node), style.support_text(node)
    row = dict(zip(STANDARD_COLUMNS, map(str, numbers + fields), strict=True))
    for item in node.items:
        row[str(column_of(item.key))] = str(_value_field(item, style, delimiter))
    return row


def _value_field(item: Item, style: PlainStyle, delimiter: str) -> str:
    """Text that looks like something else is put in quotes. What still does is reported."""
    cell = _cell(item, style)
    if isinstance(item.value, float) and math.isfinite(item.value):
        return cell
    quote = isinstance(item.value, str) and (not cell or cell_value(cell, False) != item.value)
    # Any tolerance at all, when rounding: only the kind of value is then in question.
    tolerance = 0.0 if style.options.precision is None else math.inf
    style.losses["attribute type"] += not same_value(cell_value(cell, quote), item.value, tolerance)
    return _field(cell, delimiter, quote)


def _cell(item: Item, style: PlainStyle) -> str:
    if is_number(item.value):
        return style.number_text(item)
    if isinstance(item.value, (list, tuple)) and style.options.precision is not None:
        parts = (Item("", part) for part in item.value)
        texts = (
            value_text([p.value])[1:-1] if isinstance(p.value, str) else _cell(p, style)
            for p in parts
        )
        return "{" + ",".join(texts) + "}"
    # A SIMMAP history is a list that was not spelled as one.
    if item.entry and item.same and same_value(cell_value(item.entry.text, False), item.value):
        return guarded(item.entry.text)
    return guarded(item.digits or value_text(item.value))


def _lines(rows: Iterable[list[str]], delimiter: str) -> str:
    return "".join(delimiter.join(row) + "\n" for row in rows)


def _field(cell: str, delimiter: str, quote: bool = False) -> str:
    # A spreadsheet may split at semicolons or tabs too, and then find a formula after one.
    quote = quote or delimiter in cell or bool(_NEEDS_QUOTES.search(cell))
    return '"' + cell.replace('"', '""') + '"' if quote else cell
