"""What a row sets on its node."""

from __future__ import annotations

from collections import Counter

from ..formats.newick.literals import number, scalar
from ..formats.newick.syntax import set_length
from ..formats.table.cells import ATTRIBUTE_PREFIX, guarded
from ..formats.table.columns import Column, NumberColumn
from ..formats.table.metadata_reader import Table
from ..formats.table.rows import INVISIBLE, Row, Spelled
from ..model.attributes import Attributes
from ..model.node import Node
from ..model.values import copy_value, is_number, same_value, value_text
from ..model.vocabulary import meaning_of
from .by_name import Pairs

_FIELDS = ("length", "support")
_RESAVED = 1e-12


class Setter:
    """Checks the columns at once, so that a bad table changes nothing."""

    def __init__(self, table: Table, indexes: list[int], rows: list[Row], is_own: bool) -> None:
        self._table, self._is_own = table, is_own
        self._fields: list[NumberColumn] = []
        self._attributes: list[tuple[str, Column]] = []
        for index in indexes:
            header = table.columns[index]
            if header in _FIELDS:
                self._fields.append(NumberColumn(table, index, rows))
            elif header:
                key = header.removeprefix(ATTRIBUTE_PREFIX)
                self._attributes.append((key, Column(table, index, rows)))
            elif row := next((row for row in rows if row.cells[index]), None):
                raise table.error("this cell's column has no header", row.line, index + 1)
        # Case tells these apart: a genome's `Length` must not replace BEAST's `length`.
        counts = Counter([*_FIELDS, *(key.casefold() for key, _ in self._attributes)])
        self._exact = {key for key, _ in self._attributes if counts[key.casefold()] > 1}
        self._warned: set[Column] = set()

    def apply(self, pairs: Pairs, by_position: bool) -> None:
        """Each column warns once if it replaces what the tree had.

        Rows that are joined `by_position` were written from this tree, to be edited.
        """
        for field in self._fields:
            if field not in self._warned:
                self._check_field(field, pairs, by_position)
        with_attributes = [] if by_position else [p for p in pairs if p[0].attributes._values]
        for key, column in self._attributes:
            if column not in self._warned:
                self._check_attribute(key, column, with_attributes)
        for node, row in pairs:
            for field in self._fields:
                if (new := field.value(row)) and new.value != getattr(node, field.header):
                    _set_field(node, field.header, new)
            for key, column in self._attributes:
                if new := column.value(row):
                    self._set(node.attributes, key, new, row.cells[column.index])

    def _check_field(self, column: NumberColumn, pairs: Pairs, by_position: bool) -> None:
        """Another tree's table may fit by position too, but then few of its values agree."""
        changes, agreed = [], 0
        for node, row in pairs:
            old, new = getattr(node, column.header), column.value(row)
            if new and old is not None:
                # A spreadsheet saves 15 digits at most.
                if same_value(old, new.value, _RESAVED if self._is_own else 0):
                    agreed += 1
                else:
                    changes.append((row, _change(value_text(old), new, node)))
        if len(changes) > (max(agreed, 1) if by_position else 0):
            row, change = changes[0]
            self._warn(column, row, f"{column.header}s, {change}; {column.attribute_hint()}")

    def _check_attribute(self, key: str, column: Column, pairs: Pairs) -> None:
        for node, row in pairs:
            if not self._may_be_another_thing(node.attributes, key):
                continue
            new = column.value(row)
            if new and not _is_unedited(node.attributes, key, new, row.cells[column.index]):
                change = _change(node.attributes.text(key), new, node)
                known = node.attributes._existing(key)
                self._warn(column, row, f"{known!r}, {change}; rename the column to keep both")
                return

    def _may_be_another_thing(self, attributes: Attributes, key: str) -> bool:
        """A column updates the attribute of its very name, unless a program put that there."""
        if key in iter(attributes):
            return self._is_own or meaning_of(key) is not None
        return key not in self._exact and key in attributes

    def _warn(self, column: Column, row: Row, replaced: str) -> None:
        self._warned.add(column)
        message = f"the column {column.header!r} replaces the tree's {replaced}"
        self._table.warn(message, row.line, column.index + 1)

    def _set(self, attributes: Attributes, key: str, new: Spelled, cell: str) -> None:
        if key in self._exact and key not in iter(attributes):
            attributes.set_exact(key, copy_value(new.value))
        elif self._is_own and key in attributes and _is_unedited(attributes, key, new, cell):
            return
        else:
            attributes[key] = copy_value(new.value)
        if not isinstance(new.value, (str, bool)):
            attributes._spell(key, new.text)


def _set_field(node: Node, field: str, new: Spelled) -> None:
    if field == "length" and number(new.text) == new.value:
        set_length(node, new.text)
    else:
        setattr(node, field, new.value)


def _change(old: str, new: Spelled, node: Node) -> str:
    return f"first {old} with {new.text} on {repr(node.name) if node.name else 'a clade'}"


def _is_unedited(attributes: Attributes, key: str, new: Spelled, cell: str) -> bool:
    """A table cannot tell "12" from 12, and programs that save it again respell 0.50 and true."""
    old = attributes[key]
    for text in (attributes.text(key), value_text(old)):
        if new.text == text or cell in (text.strip(INVISIBLE), guarded(text).strip(INVISIBLE)):
            return True
    value = scalar(new.text)
    return bool(value == old) and is_number(value) == is_number(old)
