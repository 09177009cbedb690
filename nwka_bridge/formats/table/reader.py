"""Reading a table as people and spreadsheets save it."""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from ...errors import ParseError, ParseWarning, check_choice, warn
from ..files.buffer import Buffer
from ..files.sources import Source, opened, source_name, text_chunks
from ..newick.literals import nests_deeper, nhx_value
from ..options import ReadOptions
from .cells import is_guarded

_DELIMITERS = "\t,;|"
_DELIMITER_HINT = re.compile(r"sep=(.)[\t,;]*[\r\n]")
_WORKBOOKS = ("PK\x03\x04", "\xd0\xcf\x11")
_INVISIBLE = " \t\r\n\xa0\u200b\u202f\ufeff"
_WITH_COMMA = re.compile(r"[-+]?[0-9]+(?:[. \xa0\u202f][0-9]{3})*,[0-9]+(?:[eE][-+]?[0-9]+)?")
_WITH_COMMA_GROUPS = re.compile(r"[-+]?[1-9][0-9]{0,2}(?:,[0-9]{3})+(?:\.[0-9]+)?")
_WITH_DOT_GROUPS = re.compile(r"[-+]?[1-9][0-9]{0,2}(?:\.[0-9]{3})+")
_SNIFFED_ROWS = 50


class Row(NamedTuple):
    line: int
    cells: list[str]


class Table:
    """A header, and rows of text as wide as it."""

    def __init__(
        self,
        source: Source,
        key: str | None,
        delimiter: str | None,
        decimal: str | None,
        encoding: str | None,
        is_name: Callable[[str], bool],
    ) -> None:
        """`key` names the column to join by; `is_name` tells which cells could be in it."""
        check_choice("decimal", decimal, (None, ".", ","))
        if delimiter is not None and len(delimiter) != 1:
            raise ValueError(f"delimiter must be one character, not {delimiter!r}")
        self.name = source_name(source)
        self.decimal = decimal
        self._warned = False
        text = self._text(source, encoding)
        if hint := _DELIMITER_HINT.match(text):  # Excel's own first line.
            delimiter, text = delimiter or hint[1], text[hint.end() - 1 :]
        self.delimiter = delimiter or max(_DELIMITERS, key=lambda d: self._fitness(text, d))
        rows = list(self._rows(text, self.delimiter))
        start = self._header_index(rows, key, is_name)
        self.header = rows[start]
        self.rows = [self._padded(row) for row in rows[start + 1 :] if not _is_remark(row, is_name)]
        self._check_header()

    def error(self, message: str, line: int, column: int = 1) -> ParseError:
        return ParseError(message, self.name, line, column)

    def _text(self, source: Source, encoding: str | None) -> str:
        with opened(source) as handle:
            repairs: list[ParseWarning] = []
            options = ReadOptions(encoding=encoding)
            text = Buffer(
                text_chunks(handle, encoding), self.name, options, repairs.append
            ).read_all()
        if text.startswith(_WORKBOOKS) or "\0" in text:
            raise self.error("this is a workbook or other binary data: save it as CSV or TSV", 1)
        for repair in repairs:
            warn(repair)
        return text

    def _rows(self, text: str, delimiter: str) -> Iterator[Row]:
        lines = io.StringIO(text, newline="")
        reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
        limit = csv.field_size_limit(max(len(text), csv.field_size_limit()))
        line = 1
        try:
            for cells in reader:
                cells = [cell.strip(_INVISIBLE) for cell in cells]
                while cells and not cells[-1]:
                    cells.pop()
                if cells:
                    yield Row(line, cells)
                line = reader.line_num + 1
        except csv.Error as error:
            raise self.error(f"the quotes in this row are unbalanced ({error})", line) from None
        finally:
            csv.field_size_limit(limit)

    def _fitness(self, text: str, delimiter: str) -> int:
        """How many of the first lines the delimiter splits into the same number of cells."""
        sample = text[: 1 << 20].splitlines()[:_SNIFFED_ROWS]
        counts = Counter(re.sub(r'"[^"]*"', "", line).count(delimiter) for line in sample)
        return max((lines for count, lines in counts.items() if count), default=0)

    def _header_index(
        self, rows: list[Row], key: str | None, is_name: Callable[[str], bool]
    ) -> int:
        """Title lines may stand above the header: it is the last wide row before the data."""
        wanted = (key or "name").casefold()
        for index, row in enumerate(rows[:_SNIFFED_ROWS]):
            if len(row.cells) > 1 and wanted in (cell.casefold() for cell in row.cells):
                return index
            if any(map(is_name, row.cells)):
                break
        wide = (i for i, row in enumerate(rows) if sum(map(bool, row.cells)) > 1)
        index = next(wide, -1)
        if index < 0:
            raise self.error("no table found: it needs a header and two columns or more", 1)
        if is_name(rows[index].cells[0]) and key is None:
            raise self.error(
                "the table has no header: its first row starts with a node", rows[index].line
            )
        return index

    def _padded(self, row: Row) -> Row:
        missing = len(self.header.cells) - len(row.cells)
        if missing < 0:
            message = (
                f"this row has {len(row.cells)} cells, and the header {len(self.header.cells)}"
            )
            raise self.error(message, row.line)
        return Row(row.line, row.cells + [""] * missing)

    def _check_header(self) -> None:
        for column, count in Counter(filter(None, self.header.cells)).items():
            if count > 1:
                raise self.error(f"{count} columns are named {column!r}", self.header.line)

    def value(self, cell: str, line: int) -> Any:
        """A number, a bool, a list or a str."""
        if is_guarded(cell):
            return cell[1:]
        if self.decimal == "." and _WITH_COMMA_GROUPS.fullmatch(cell):
            cell = cell.replace(",", "")
        elif self.decimal == "," and _WITH_DOT_GROUPS.fullmatch(cell):
            cell = cell.replace(".", "")
        elif self.decimal != "." and _WITH_COMMA.fullmatch(cell):
            if self.decimal == "," or self.delimiter == ";":
                cell = re.sub(r"[.\s]", "", cell).replace(",", ".")
            else:
                self._doubt(cell, line)
        elif self.decimal is None and _WITH_COMMA_GROUPS.fullmatch(cell):
            self._doubt(cell, line)
        elif self.decimal is None and self.delimiter == ";" and _WITH_DOT_GROUPS.fullmatch(cell):
            self._doubt(cell, line)
            return cell
        return cell if nests_deeper(cell, ReadOptions().max_nesting) else nhx_value(cell)

    def _doubt(self, cell: str, line: int) -> None:
        if not self._warned:
            self._warned = True
            message = f"{cell!r} is kept as text; if it is a number, set decimal to ',' or '.'"
            warn(ParseWarning(message, self.name, line))


def _is_remark(row: Row, is_name: Callable[[str], bool]) -> bool:
    return row.cells[0].startswith("#") and not any(map(is_name, row.cells))
