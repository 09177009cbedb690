"""Reading a table as people, spreadsheets and R save it."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Callable
from typing import Any

from ...errors import ParseError, ParseWarning, warn
from ...files.sources import Source, Unreadable, opened, source_name
from .cells import unguarded
from .delimited import DelimitedText
from .python_objects import object_rows
from .rows import Row, TableOptions
from .workbook import unpacked, workbook_rows

_MOST_TITLE_ROWS = 50
_USUAL_FIRST_HEADERS = frozenset(
    [
        "",
        "accession",
        "id",
        "isolate",
        "label",
        "name",
        "sample",
        "species",
        "strain",
        "taxon",
        "tip",
    ]
)


class Table:
    """A header, and rows as wide as it."""

    def __init__(self, source: Any, options: TableOptions, is_name: Callable[[str], bool]) -> None:
        """`is_name` tells which cells name a node, and so cannot be in a title or the header."""
        options.check()
        self.options = options
        self.delimiter: str | None = None
        self._is_name = is_name
        self._key = (options.on or "name").casefold()
        if isinstance(source, (str, bytes, os.PathLike)) or hasattr(source, "readline"):
            self.name = source_name(source)
            rows = self._file_rows(source)
        else:
            self.name = "<table>"
            rows = object_rows(source, is_name)
        self.header, *self.rows = rows
        _trim(self.header.cells)
        self.columns = [unguarded(cell) for cell in self.header.cells]
        for column, count in Counter(filter(None, self.columns)).items():
            if count > 1:
                raise self.error(f"{count} columns are named {column!r}", self.header.line)
        options.check_size(len(self.rows) * len(self.columns), "cells", self.name)
        for row in self.rows:
            self._pad(row)

    def error(self, message: str, line: int, column: int = 1) -> ParseError:
        return ParseError(message, self.name, line, column)

    def warn(self, message: str, line: int, column: int = 1) -> None:
        warn(ParseWarning(message, self.name, line, column))

    def _file_rows(self, source: Source) -> list[Row]:
        """The header and what follows it."""
        with opened(source) as given:
            try:
                handle, is_workbook = unpacked(given)
                if is_workbook:
                    rows = workbook_rows(handle, self.name, self.options, self._is_name)
                    return self._from(rows, self._header_index(rows))
            except Unreadable as error:
                raise self.error(str(error), 1) from None
            text = DelimitedText(handle, self.name, self.options)
        self.delimiter = text.delimiter
        if self._lacks_first_header(text):
            text.rows[0].cells.insert(0, "")
            return self._from(text.rows, 0)
        return self._from(text.rows, self._header_index(text.rows))

    def _from(self, rows: list[Row], start: int) -> list[Row]:
        return [rows[start], *(row for row in rows[start + 1 :] if not self._is_remark(row))]

    def _is_remark(self, row: Row) -> bool:
        return row.cells[0].startswith("#") and not any(map(self._is_name, row.cells))

    def _lacks_first_header(self, text: DelimitedText) -> bool:
        """R's write.table gives row names no header. A title above a header has that shape too."""
        if len(text.rows) < 2:
            return False
        header, first = text.rows[:2]
        body = text.rows[1:]
        if (
            self._is_remark(header)
            or any(len(row.cells) != len(header.cells) + 1 for row in body)
            or not any(row.cells[-1] for row in body)
        ):
            return False
        quoted = text.starts_with_quote(header) and text.starts_with_quote(first)
        if not quoted and text.delimiter == ",":  # More likely, a comma in a number or a name.
            return False
        if any(map(self._is_name, first.cells)):
            return True
        is_title = first.line > header.line + 1 or (not quoted and " " in header.cells[0])
        return not (
            is_title or first.cells[0].casefold() in _USUAL_FIRST_HEADERS or self._has_key(first)
        )

    def _has_key(self, row: Row) -> bool:
        return self._key in (cell.casefold() for cell in row.cells)

    def _header_index(self, rows: list[Row]) -> int:
        """Titles may stand above the header: it has the key's column, or is the first wide row."""
        for index, row in enumerate(rows[:_MOST_TITLE_ROWS]):
            if any(row.cells[1:]) and self._has_key(row):
                return index
            if any(map(self._is_name, row.cells)):
                break
        index = next((i for i, row in enumerate(rows) if sum(map(bool, row.cells)) > 1), -1)
        if index < 0:
            raise self.error("no table found: it needs a header and two columns or more", 1)
        if index and _heads_one_column(rows[index - 1], rows[index]):
            return index - 1
        if self._is_name(rows[index].cells[0]) and self.options.on is None:
            message = "the table has no header: its first row starts with a node"
            raise self.error(message, rows[index].line)
        return index

    def _pad(self, row: Row) -> None:
        cells, width = row.cells, len(self.columns)
        if len(cells) != width:
            _trim(cells)
            if len(cells) > width:
                message = f"this row has {len(cells)} cells, and the header {width}"
                raise self.error(message, row.line)
            cells += [""] * (width - len(cells))


def _heads_one_column(above: Row, row: Row) -> bool:
    """`,host` above `a,cat`: row names with an empty header, as R and pandas write them."""
    return not above.cells[0] and bool(row.cells[0]) and len(above.cells) == len(row.cells) == 2


def _trim(cells: list[str]) -> None:
    while cells and not cells[-1]:
        cells.pop()
