"""One row for each node."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import Any

from ...files.spool import Spool
from ...model.node import Node
from ...model.tree import Tree
from ...model.values import is_number, plain_value, same_value, value_text
from ...options import WriteOptions
from ..newick.writing.outgoing import Item, OutgoingNode
from ..newick.writing.plain import PlainStyle
from .cells import STANDARD_COLUMNS, cell_value, column_of, guarded

_NEEDS_QUOTES = re.compile(r'[";\t\r\n]')


def numbered_nodes(tree: Tree) -> Iterator[tuple[int, int | None, Node]]:
    """Each node with its preorder position and its parent's."""
    parents: dict[Node, int] = {}
    for position, node in enumerate(tree.nodes()):
        yield position, parents.pop(node, None), node
        for child in node._children:
            parents[child] = position


def records(trees: Iterable[Tree]) -> list[dict[str, Any]]:
    rows = []
    for index, tree in enumerate(trees):
        for position, parent, node in numbered_nodes(tree):
            standard = index, position, parent, node.name, node.length, node.support
            row: dict[str, Any] = dict(zip(STANDARD_COLUMNS, standard, strict=True))
            row.update((column_of(key), plain_value(v)) for key, v in node.attributes.items())
            rows.append(row)
    empty = dict.fromkeys(column for row in rows for column in row)
    return [empty | row for row in rows]


def table_text(
    delimiter: str, trees: Iterable[Tree], options: WriteOptions, losses: Counter[str]
) -> Iterator[str]:
    """Rows wait in a spool, since the header names the columns of every tree."""
    rows = _Rows(PlainStyle(options, losses), delimiter)
    with Spool() as spool:
        for index, tree in enumerate(trees):
            spool.put(rows.of_tree(index, tree))
        columns = [*STANDARD_COLUMNS, *map(column_of, rows.places)]
        yield delimiter.join(_field(guarded(column), delimiter) for column in columns) + "\n"
        for lines in spool.items():
            yield "".join([f"{line}{delimiter * (len(columns) - n)}\n" for line, n in lines])


class _Rows:
    def __init__(self, style: PlainStyle, delimiter: str) -> None:
        self.style = style
        self.delimiter = delimiter
        self.places: dict[str, int] = {}  # The column of each attribute that has been met.

    def of_tree(self, index: int, tree: Tree) -> list[tuple[str, int]]:
        """Each node's line, with the number of its cells. Later trees may add columns."""
        self.style.lose_header(tree)
        self.style.losses["tree name"] += tree.name is not None
        join, tree_cell = self.delimiter.join, str(index)
        lines: list[tuple[str, int]] = []
        waiting = [(tree.root, "")]  # Each node with its parent's number.
        while waiting:
            node, parent = waiting.pop()
            position = str(len(lines))
            cells = [tree_cell, position, parent]
            self._add_cells(cells, self.style.outgoing(node))
            lines.append((join(cells), len(cells)))
            for child in reversed(node._children):
                waiting.append((child, position))
        return lines

    def _add_cells(self, cells: list[str], node: OutgoingNode) -> None:
        style, places = self.style, self.places
        if node.comments:
            style.losses["comment"] += len(node.comments)
        cells += (
            "" if node.name is None else _name_field(node.name, self.delimiter),
            style.length_text(node.length, node.as_read),
            "" if node.support is None else style.support_text(node.support, node.as_read),
        )
        for item in node.items:
            if item.key not in places:
                places[item.key] = len(STANDARD_COLUMNS) + len(places)
            place = places[item.key]
            while len(cells) <= place:
                cells.append("")
            cells[place] = _value_field(item, style, self.delimiter)


@lru_cache(maxsize=4096)  # The trees of a file mostly share their names.
def _name_field(name: str, delimiter: str) -> str:
    return _field(guarded(name), delimiter, quote=not name)


def _value_field(item: Item, style: PlainStyle, delimiter: str) -> str:
    """Text that looks like something else is put in quotes. What still does is reported."""
    if isinstance(item.value, float) and math.isfinite(item.value):
        return style.number_text(item)
    cell = _cell(item, style)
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


def _field(cell: str, delimiter: str, quote: bool = False) -> str:
    # A spreadsheet may split at semicolons or tabs too, and then find a formula after one.
    quote = quote or delimiter in cell or bool(_NEEDS_QUOTES.search(cell))
    return '"' + cell.replace('"', '""') + '"' if quote else cell
