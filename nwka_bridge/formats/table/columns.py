"""From a column's cells to values, all of one type."""

from __future__ import annotations

import re
from collections import Counter

from ...model.values import is_number
from ...options import ReadOptions
from ..newick.literals import length_number, nests_deeper, nhx_value
from .cells import (
    WITH_DECIMAL_COMMA,
    WITH_DOT_GROUPS,
    WITH_SPACE_GROUPS,
    is_guarded,
    unguarded,
    with_decimal_point,
)
from .metadata_reader import Table
from .rows import Row, Spelled

_MISSING = frozenset(["na", "n/a", "#n/a", "nan", "<na>"])
# Excel's `#DIV/0!` and `#NAME?`, in any language, and LibreOffice's `Err:502`.
_FAILED_FORMULA = re.compile(r"#[¡¿]?[^\W\d][\w/.]*[!?]|Err:[0-9]{3}")
_DATE_OR_CODE = re.compile(r"[0-9]+(?:[-/:][0-9X]+)*")  # 2020-03-XX beside 2020, 007 beside 12
_WITH_COMMA_GROUPS = re.compile(r"[-+]?[1-9][0-9]{0,2}(?:,[0-9]{3})+(?:\.[0-9]+)?")
_DECIMAL_HINT = "if it is a number, give decimal=',' or decimal='.'"
_MAX_NESTING = ReadOptions().max_nesting


def says_missing(cell: str) -> bool:
    return cell.casefold() in _MISSING


class Column:
    """Numbers, bools or lists if every cell is one, and otherwise text."""

    def __init__(self, table: Table, index: int, rows: list[Row]) -> None:
        self.table = table
        self.index = index
        self.header = table.columns[index]
        filled = [row for row in rows if row.cells[index]]
        self._failed = set(filter(_FAILED_FORMULA.fullmatch, {row.cells[index] for row in filled}))
        failed = [row for row in filled if row.cells[index] in self._failed]
        filled = [row for row in filled if row.cells[index] not in self._failed]
        self._is_text = not self._has_one_type(filled)
        if failed:
            fate = "is kept as text" if self._is_text else "sets nothing"
            self._warn_of(failed, f"is a spreadsheet's error, and {fate}")

    def value(self, row: Row) -> Spelled | None:
        """None where the row has no value."""
        cell = row.cells[self.index]
        if not cell:
            return None
        if self._is_text:
            typed = self._typed(row)
            text = typed.text if typed else unguarded(cell)
            return Spelled(text, text)
        return None if cell in self._failed or says_missing(cell) else self._read(row)

    def _has_one_type(self, rows: list[Row]) -> bool:
        kinds, doubtful = set(), None
        for row in rows:
            if says_missing(row.cells[self.index]):
                kinds.add("missing")
                continue
            found = self._read(row)
            if found and isinstance(found.value, str):
                self._point_out_text_among_numbers(rows)
                return False
            if found is None:
                doubtful = doubtful or row
            kinds.add(
                type(found.value).__name__ if found and not is_number(found.value) else "number"
            )
        if doubtful:
            cell = doubtful.cells[self.index]
            message = f"{cell!r} and its column are kept as text; {_DECIMAL_HINT}"
            self.table.warn(message, doubtful.line, self.index + 1)
            return False
        return kinds in ({"number"}, {"number", "missing"}, {"bool"}, {"list"})

    def _point_out_text_among_numbers(self, rows: list[Row]) -> None:
        """A few cells such as `<0.5` or `12 g` make text of a whole column."""
        counts = Counter([row.cells[self.index] for row in rows])
        like_numbers = sum([counts[cell] for cell in counts if cell[0] in "0123456789+-."])
        if not like_numbers:
            return
        given = sum(counts[cell] for cell in counts if not says_missing(cell))
        if 2 * like_numbers <= given or all(map(_DATE_OR_CODE.fullmatch, counts)):
            return
        rows = [row for row in rows if not says_missing(row.cells[self.index])]
        texts = [row for row in rows if (found := self._read(row)) and not is_number(found.value)]
        odd = [row for row in texts if not _DATE_OR_CODE.fullmatch(row.cells[self.index])]
        if odd and 2 * len(texts) < given:
            self._warn_of(odd, f"is no number, so all of the column {self.header!r} is text")

    def _warn_of(self, rows: list[Row], fact: str) -> None:
        more = f" (and {len(rows) - 1:,} more like it)" if rows[1:] else ""
        cell = rows[0].cells[self.index]
        self.table.warn(f"{cell[:60]!r}{more} {fact}", rows[0].line, self.index + 1)

    def _typed(self, row: Row) -> Spelled | None:
        return row.typed.get(self.index) if row.typed else None

    def _read(self, row: Row) -> Spelled | None:
        """The cell taken alone, or None for a number that could be read two ways."""
        if typed := self._typed(row):
            return typed
        cell = row.cells[self.index]
        if is_guarded(cell) or nests_deeper(cell, _MAX_NESTING):
            return Spelled(cell, cell)
        text = self._with_decimal_point(cell)
        return None if text is None else Spelled(nhx_value(text), text)

    def _with_decimal_point(self, cell: str) -> str | None:
        decimal, has_semicolons = self.table.options.decimal, self.table.delimiter == ";"
        if WITH_SPACE_GROUPS.fullmatch(cell):
            return "".join(cell.split())
        if decimal == ".":
            return cell.replace(",", "") if _WITH_COMMA_GROUPS.fullmatch(cell) else cell
        if (decimal or has_semicolons) and WITH_DOT_GROUPS.fullmatch(cell):
            return cell.replace(".", "") if decimal else None
        if WITH_DECIMAL_COMMA.fullmatch(cell):
            is_sure = decimal or has_semicolons
            return with_decimal_point(cell) if is_sure else None
        return None if decimal is None and _WITH_COMMA_GROUPS.fullmatch(cell) else cell


class NumberColumn(Column):
    """Lengths or supports, where anything but a number is an error."""

    def _has_one_type(self, rows: list[Row]) -> bool:
        for row in rows:
            self.value(row)
        return True

    def value(self, row: Row) -> Spelled | None:
        cell = row.cells[self.index]
        if not cell or cell in self._failed or says_missing(cell):
            return None
        found = self._read(row)
        number = length_number(found.text) if found else None
        if found is None or number is None:
            hint = self.attribute_hint() if found else _DECIMAL_HINT
            message = f"the {self.header} {cell!r} is not a number; {hint}"
            raise self.table.error(message, row.line, self.index + 1)
        return Spelled(number, found.text)

    def attribute_hint(self) -> str:
        return f"to keep the column as an attribute, head it 'attr:{self.header}'"
