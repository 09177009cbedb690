"""Nodes as table rows, and tables joined onto nodes."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

from .errors import ParseWarning, warn
from .formats.files.sources import Source
from .formats.newick.literals import length_number
from .formats.options import read_options
from .formats.table.cells import ATTRIBUTE_PREFIX, STRUCTURE_COLUMNS, is_guarded
from .formats.table.reader import Row, Table
from .formats.table.writer import records
from .model.node import Node
from .model.tree import Tree
from .model.values import copy_value, is_number, value_text
from .writing import trees_in

_MISSING = ("", "NA", "N/A", "#N/A")


class JoinReport(NamedTuple):
    """How many nodes a table reached, its names that no node has, and the tips that it missed."""

    matched: int
    unmatched_rows: list[str]
    unmatched_tips: list[str]


def to_records(trees: Any) -> list[dict[str, Any]]:
    """A dict for each node, as `pandas.DataFrame` takes them. Absent values are None."""
    return records(trees_in(trees))


def annotate(
    tree: Tree,
    table: Source,
    *,
    on: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> JoinReport:
    """Set attributes from a TSV or CSV table on the nodes that its rows name.

    Names are in the column `on`, or else "name", or else the first. The columns `length` and
    `support` set those fields. An empty cell sets nothing. A bad table changes nothing.
    """
    if not isinstance(tree, Tree):
        raise TypeError(f"annotate changes a Tree in place, and cannot take {type(tree).__name__}")
    return Join(table, tree, on, delimiter, decimal, encoding).apply(tree)


class Join:
    """A checked table, to be applied to one tree after another."""

    def __init__(
        self,
        source: Source,
        sample: Tree,
        on: str | None,
        delimiter: str | None,
        decimal: str | None,
        encoding: str | None,
    ) -> None:
        names = {node.name for node in sample.nodes()}
        encoding = read_options({"encoding": encoding}).encoding
        self.table = table = Table(source, on, delimiter, decimal, encoding, names.__contains__)
        self.columns = [cell[is_guarded(cell) :] for cell in table.header.cells]
        self.key = self._key_column(on, names)
        self.is_export = tuple(self.columns[:3]) == STRUCTURE_COLUMNS
        self.rows: dict[str, dict[str, tuple[Any, str]]] = {}
        for row in table.rows:
            name = row.cells[self.key][is_guarded(row.cells[self.key]) :]
            if not name and not self.is_export:
                warn(ParseWarning("a row with no name is skipped", table.name, row.line))
                continue
            values = dict(self._values(row))
            if name and self.rows.setdefault(name, values) != values:
                raise table.error(f"{name!r} has an earlier row with other values", row.line)
        if not self.rows and not self.is_export:
            raise table.error("the table has no row with a name", table.header.line)

    def _key_column(self, on: str | None, names: set[str | None]) -> int:
        folded = [column.casefold() for column in self.columns]
        wanted = (on or "name").casefold()
        if wanted in folded:
            return self.columns.index(on) if on in self.columns else folded.index(wanted)
        if on is not None:
            message = f"no column is named {on!r}; there are: {', '.join(self.columns)}"
            raise self.table.error(message, self.table.header.line)
        holds_names = (
            i for i in range(len(folded)) if any(r.cells[i] in names for r in self.table.rows)
        )
        return next(holds_names, 0)

    def _values(self, row: Row) -> Iterator[tuple[str, tuple[Any, str]]]:
        for index, (column, cell) in enumerate(zip(self.columns, row.cells, strict=True)):
            is_field = column.lower() in ("length", "support")
            skipped = index == self.key or (self.is_export and index < len(STRUCTURE_COLUMNS))
            if (
                skipped
                or not cell
                or (is_field and cell in _MISSING)
                or (not column and index < self.key)
            ):
                continue
            if not column:
                raise self.table.error("this cell's column has no header", row.line, index + 1)
            value = self.table.value(cell, row.line)
            if is_field and not is_number(value) and (value := length_number(cell)) is None:
                raise self.table.error(
                    f"the {column} {cell!r} is not a number", row.line, index + 1
                )
            yield column, (value, cell[is_guarded(cell) :])

    def apply(self, tree: Tree) -> JoinReport:
        found, matched, missed = set(), 0, []
        for node in tree.nodes():
            if node.name is not None and node.name in self.rows:
                _set_values(node, self.rows[node.name])
                found.add(node.name)
                matched += 1
            elif node.name is not None and node.is_tip:
                missed.append(node.name)
        return JoinReport(matched, [name for name in self.rows if name not in found], missed)


def _set_values(node: Node, values: dict[str, tuple[Any, str]]) -> None:
    keys = [column.removeprefix(ATTRIBUTE_PREFIX) for column in values]
    has_case_twins = len({key.casefold() for key in keys}) < len(keys)
    for key, (column, (value, text)) in zip(keys, values.items(), strict=True):
        attributes = node.attributes
        if column.lower() in ("length", "support"):
            setattr(node, column.lower(), value)
        elif has_case_twins and key not in attributes._values:
            attributes.set_exact(key, copy_value(value))
        # A table cannot tell "12" from 12, so a value that reads the same keeps its type.
        elif key not in attributes or text not in (
            attributes.text(key),
            value_text(attributes[key]),
        ):
            attributes[key] = copy_value(value)
