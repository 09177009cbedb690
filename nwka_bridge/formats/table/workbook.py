"""The rows of one sheet of an XLSX workbook."""

from __future__ import annotations

import io
import re
import warnings
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from ...errors import ParseError, ParseWarning, require, warn
from ...files.sources import Bytes, decompressed
from ...model.values import is_number
from ..newick.literals import scalar
from .rows import INVISIBLE, Row, Spelled, TableOptions, spelled, typed_row

WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_FIXED_DIGITS = re.compile(r"(0+)(?:\.(0+))?")
_MOST_EMPTY_COLUMNS = 100

Place = tuple[int, int]
Contents = dict[int, Spelled | str]  # Of one row, by column.


def unpacked(table: Any) -> tuple[Any, bool]:
    """An open table without any compression, and whether it is a workbook rather than text."""
    if not isinstance(table.read(0), bytes):
        return table, False
    handle = decompressed(table.read, unzip=False)
    return handle, handle.peek(4) in WORKBOOK_STARTS


def workbook_rows(
    stream: Bytes, name: str, options: TableOptions, is_name: Callable[[str], bool]
) -> list[Row]:
    """The sheet asked for, or else the first that names a node, or else the first."""
    data = io.BytesIO()
    while chunk := stream.read():
        data.write(chunk)
        options.check_size(data.tell(), "bytes", name)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # openpyxl tells of styles that it would not save.
            sheet = _Workbook(data, name, options).chosen_sheet(is_name)
            formula = sheet.first_formula_without_value()
    except (ParseError, ImportError, MemoryError):
        raise
    except Exception as error:  # What a damaged workbook raises is not documented.
        message = f"this is no readable XLSX workbook ({error}): save it as XLSX, CSV or TSV"
        raise ParseError(message, name) from None
    if formula:
        message = "formulas with no saved value are taken as empty: save the workbook in Excel"
        warn(ParseWarning(message, name, *formula))
    return sheet.rows


class _Workbook:
    def __init__(self, data: io.BytesIO, name: str, options: TableOptions) -> None:
        from zipfile import ZipFile

        self.data, self.name, self.options = data, name, options
        with ZipFile(data) as archive:
            size = sum(member.file_size for member in archive.infolist())
        options.check_size(size, "bytes", name)

    def sheets(self, formulas: bool = False) -> dict[str, Any]:
        book = require("openpyxl", "xlsx").load_workbook(
            self.data, read_only=True, data_only=not formulas, keep_links=False
        )
        for sheet in book.worksheets:
            sheet.reset_dimensions()  # Some programs state too few rows.
        return {sheet.title: sheet for sheet in book.worksheets}

    def chosen_sheet(self, is_name: Callable[[str], bool]) -> _Sheet:
        sheets, title = self.sheets(), self.options.sheet
        if title is not None and title not in sheets:
            message = f"no sheet is named {title!r}; there are: {', '.join(sheets)}"
            raise ParseError(message, self.name)
        if title is not None:
            return _Sheet(self, sheets[title])
        first = None
        for source in sorted(sheets.values(), key=lambda sheet: sheet.sheet_state != "visible"):
            sheet = _Sheet(self, source)
            if any(is_name(cell) for row in sheet.rows for cell in row.cells):
                return sheet
            first = first if first and first.rows else sheet
        if first is None:
            raise ParseError("this workbook has no sheet of cells", self.name)
        return first


class _Sheet:
    def __init__(self, book: _Workbook, source: Any) -> None:
        self._book, self._title = book, source.title
        self._blanks: set[Place] = set()  # Stored, but with no value: styled, or a formula.
        filled = dict(self._filled_rows(source))
        columns = _columns_of(filled)
        book.options.check_size(len(filled) * len(columns), "cells", book.name)
        self.rows = [
            typed_row(line, (contents.get(column, "") for column in columns))
            for line, contents in filled.items()
        ]

    def _filled_rows(self, source: Any) -> Iterator[tuple[int, Contents]]:
        for line, cells in enumerate(_stored_cells(source), 1):
            self._book.options.check_size(line, "cells", self._book.name)
            self._blanks.update(
                (line, cell.column)
                for cell in cells
                if cell.value is None and cell.data_type == "n"
            )
            if filled := {c.column: _content(c) for c in cells if not _is_blank(c.value)}:
                yield line, filled

    def first_formula_without_value(self) -> Place | None:
        source = self._book.sheets(formulas=True)[self._title] if self._blanks else None
        for cells in _stored_cells(source) if source else ():
            for cell in cells:
                if cell.data_type == "f" and (cell.row, cell.column) in self._blanks:
                    return cell.row, cell.column
        return None


def _is_blank(value: Any) -> bool:
    return value is None or (isinstance(value, str) and not value.strip(INVISIBLE))


def _columns_of(rows: dict[int, Contents]) -> Sequence[int]:
    """All up to the last with a value, unless a note far to the right would widen every row."""
    used = sorted(set().union(*rows.values()))
    last = max(used, default=0)
    return range(1, last + 1) if last - len(used) <= _MOST_EMPTY_COLUMNS else used


def _stored_cells(source: Any) -> Iterator[list[Any]]:
    """Each row's cells, less the thousands that openpyxl makes up before one in a far column."""
    filler = require("openpyxl.cell.read_only", "xlsx").EMPTY_CELL
    return ([cell for cell in cells if cell is not filler] for cells in source.iter_rows())


def _content(cell: Any) -> Spelled | str:
    """Text is read as in a CSV file. A number has the zeros that its format shows (1.10, 007)."""
    value = cell.value
    if value is None or isinstance(value, str):
        return value or ""
    if is_number(value) and (digits := _FIXED_DIGITS.fullmatch(cell.number_format or "")):
        text = f"{value:0{len(digits[0])}.{len(digits[2] or '')}f}"
        if float(text) == value:
            return Spelled(scalar(text), text)
    return spelled(value)
