"""What a row sets on its node."""

from __future__ import annotations

from collections import Counter

from ..formats.newick.literals import scalar
from ..formats.table.cells import ATTRIBUTE_PREFIX, guarded
from ..formats.table.columns import Column, NumberColumn
from ..formats.table.metadata_reader import Table
from ..formats.table.rows import INVISIBLE, Row, Spelled
from ..model.attributes import Attributes
from ..model.values import copy_value, is_number, value_text
from .by_name import Pairs

_FIELDS = ("length", "support")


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
        self._unwarned = [] if is_own else self._fields[:]

    def apply(self, pairs: Pairs) -> None:
        self._unwarned = [column for column in self._unwarned if not self._warned(column, pairs)]
        for node, row in pairs:
            for field in self._fields:
                if (new := field.value(row)) and new.value != getattr(node, field.header):
                    setattr(node, field.header, new.value)
            for key, column in self._attributes:
                if new := column.value(row):
                    self._set(node.attributes, key, new, row.cells[column.index])

    def _warned(self, column: NumberColumn, pairs: Pairs) -> bool:
        for node, row in pairs:
            old, new = getattr(node, column.header), column.value(row)
            if new and old is not None and old != new.value:
                self._table.warn(
                    f"the column {column.header!r} replaces the tree's {column.header}s, first "
                    f"{old} with {new.text} on {node.name!r}; {column.attribute_hint()}",
                    row.line,
                    column.index + 1,
                )
                return True
        return False

    def _set(self, attributes: Attributes, key: str, new: Spelled, cell: str) -> None:
        if key in self._exact and key not in iter(attributes):
            attributes.set_exact(key, copy_value(new.value))
        elif self._is_own and key in attributes and _is_unedited(attributes, key, new, cell):
            return
        else:
            attributes[key] = copy_value(new.value)
        if not isinstance(new.value, (str, bool)):
            attributes._spell(key, new.text)


def _is_unedited(attributes: Attributes, key: str, new: Spelled, cell: str) -> bool:
    """A table cannot tell "12" from 12, and programs that save it again respell 0.50 and true."""
    old = attributes[key]
    for text in (attributes.text(key), value_text(old)):
        if new.text == text or cell in (text.strip(INVISIBLE), guarded(text).strip(INVISIBLE)):
            return True
    value = scalar(new.text)
    return bool(value == old) and is_number(value) == is_number(old)
