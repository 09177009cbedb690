"""One row for each node."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

from ...model.node import Node
from ...model.tree import Tree
from ...model.values import copy_value, is_number, value_text
from ..files.spool import Spool
from ..newick.plain_writer import PlainStyle
from ..newick.writer import Item, OutgoingNode
from ..write_options import WriteOptions
from .cells import STANDARD_COLUMNS, column_of, guarded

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
            rows = [_row(index, *numbered, style) for numbered in numbered_nodes(tree)]
            columns.update((column, None) for row in rows for column in row)
            spool.put(rows)
        yield _lines([list(map(guarded, columns))], delimiter)
        for rows in spool.items():
            yield _lines(([row.get(column, "") for column in columns] for row in rows), delimiter)


def _row(
    tree: int, position: int, parent: int | None, source: Node, style: PlainStyle
) -> dict[str, str]:
    node = OutgoingNode(source, style.wanted)
    style.losses["comment"] += len(node.comments)
    numbers = (str(tree), str(position), "" if parent is None else str(parent))
    fields = guarded(node.name or ""), style.length_text(node), style.support_text(node)
    row = dict(zip(STANDARD_COLUMNS, map(str, numbers + fields), strict=True))
    row.update((str(column_of(item.key)), str(_cell(item, style))) for item in node.items)
    return row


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
    return guarded(item.entry.text if item.entry and item.same else value_text(item.value))


def _lines(rows: Iterable[list[str]], delimiter: str) -> str:
    return "".join(delimiter.join(_field(cell, delimiter) for cell in row) + "\n" for row in rows)


def _field(cell: str, delimiter: str) -> str:
    # A spreadsheet may split at semicolons or tabs too, and then find a formula after one.
    quote = delimiter in cell or _NEEDS_QUOTES.search(cell)
    return '"' + cell.replace('"', '""') + '"' if quote else cell
