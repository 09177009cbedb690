"""A list of names, as people, spreadsheets, R and `grep '>'` save it."""

from __future__ import annotations

import csv
import re
from typing import IO, Any, NamedTuple

from ...errors import ParseError
from ...files.pasted_text import CURLY
from ...files.sources import Unreadable, source_name
from ...files.spans import unquote_name
from .cells import unguarded
from .delimited import numbered_lines
from .rows import INVISIBLE, Row, TableOptions
from .workbook import unpacked, workbook_rows

_HEADER = re.compile(
    r"(?:\w+[ _.-])?(?:(?:name|label|id|tip|strain|accession|sample|isolate)s?|tax(?:on|a)|species)"
    r"|V1",
    re.IGNORECASE,
)
_R_HEADER = '"x"'  # What R calls a vector.
_PADDING = ",;" + INVISIBLE
_QUOTED = re.compile(r'"[^"]*"')
_ROW_NAME_FROM_R = re.compile(r'"[0-9]+" ')


class ListedName(NamedTuple):
    """Only a tree can tell whether the line `a,` names `a,` or `a`, so both are kept."""

    readings: tuple[str, ...]  # The line as it stands, and then less what was put round the name.
    sequence_id: str | None = None  # The first word of FASTA's header, which can name only a tip.
    may_be_header: bool = False
    # If the line is no name as a whole: its first cell, and then notes or further names.
    cells: tuple[ListedName, ...] = ()

    def __str__(self) -> str:
        return self.readings[-1]


def read_names(source: IO[Any], options: TableOptions) -> list[ListedName]:
    """One name on each line, or in each row of a workbook."""
    name = source_name(source)
    lines = _lines(source, name, options)
    if next(iter(lines.values()), "").startswith(">"):
        return [_of_fasta(line) for line in lines.values() if line.startswith(">")]
    try:
        rows = _rows(lines)
    except csv.Error as error:
        raise ParseError(f"this list cannot be read ({error})", name) from None
    if not rows:
        raise ParseError("no names found: give one on each line", name)
    rows = _without_row_numbers(rows, lines)
    if (row := _row_of_a_table(rows, lines)) is not None:
        message = "a list of names has one on each line, and no other columns"
        raise ParseError(message, name, row.line)
    return _names(rows, lines)


def _row_of_a_table(rows: list[Row], lines: dict[int, str]) -> Row | None:
    """Commas may be part of the names, so only a tab or a heading shows that there are columns."""
    wide = [row for row in rows if len(_filled(row)) > 1]
    has_heading = len(rows) < len(lines) or _HEADER.fullmatch(_filled(rows[0])[0])
    if has_heading and wide == rows:
        return wide[0]
    return next((row for row in wide if "\t" in lines[row.line]), None)


def _names(rows: list[Row], lines: dict[int, str]) -> list[ListedName]:
    # A note beside one name makes a spreadsheet end the other rows with an empty cell.
    has_notes = any(not row.cells[-1] for row in rows if len(_filled(row)) == 1)
    names = []
    for row in rows:
        line, cells = lines[row.line].strip(INVISIBLE), _filled(row)
        name = ListedName(_readings(line, line if cells[1:] else cells[0]))
        if cells[1:] and has_notes:
            name = name._replace(cells=tuple(ListedName(_readings(cell, cell)) for cell in cells))
        names.append(name)
    first = names[0].cells[0] if names[0].cells else names[0]
    if names[1:] and (_HEADER.fullmatch(str(first)) or first.readings[0] == _R_HEADER):
        names[0] = names[0]._replace(may_be_header=True)
    return names


def _lines(source: IO[Any], name: str, options: TableOptions) -> dict[int, str]:
    """A list's lines that hold anything, by number. A workbook's cells get tabs between them."""
    try:
        handle, is_workbook = unpacked(source)
        if is_workbook:
            rows = workbook_rows(handle, name, options, is_name=bool)
            return {row.line: "\t".join(row.cells) for row in rows}
    except Unreadable as error:
        raise ParseError(str(error), name) from None
    lines = numbered_lines(handle, name, options)
    return {number: line for number, line in lines if line.strip(_PADDING + '"')}


def _readings(line: str, cell: str) -> tuple[str, ...]:
    cell = cell.strip(_PADDING)
    is_quoted = len(cell) > 2 and cell[0] == cell[-1] == "'"
    readings = [line, cell, unquote_name(cell, spec=False) if is_quoted else unguarded(cell)]
    readings.append(readings[-1].replace("\u00a0", " ").strip(CURLY))  # From a word processor.
    return tuple(dict.fromkeys(filter(None, readings)))


def _of_fasta(line: str) -> ListedName:
    line = line.strip(INVISIBLE)
    header = line[1:].strip(_PADDING)
    return ListedName(_readings(line, header), next(iter(header.split()), None))


def _rows(lines: dict[int, str]) -> list[Row]:
    delimiter = _delimiter([*lines.values()])
    rows = []
    for number, line in lines.items():
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
        rows.append(Row(number, [cell.strip(INVISIBLE) for cell in cells]))
    rows = [row for row in rows if _filled(row)]
    margin = min((row.cells.index(_filled(row)[0]) for row in rows), default=0)
    return [Row(row.line, row.cells[margin:]) for row in rows]


def _delimiter(lines: list[str]) -> str:
    """A mark that every line has, except perhaps a header. Any other is part of some names."""
    body = lines[1:] if lines[2:] else lines
    unquoted = [_QUOTED.sub("x", line) for line in body]
    for mark in "\t,;":
        if all(mark in line for line in unquoted):
            return mark
    is_from_r = all(map(_ROW_NAME_FROM_R.match, lines[1:] or lines))
    return " " if is_from_r else "\t"


def _filled(row: Row) -> list[str]:
    return [cell for cell in row.cells if cell]


def _starts_with_number(row: Row) -> bool:
    return row.cells[0].isdecimal() and len(_filled(row)) > 1


def _without_row_numbers(rows: list[Row], lines: dict[int, str]) -> list[Row]:
    """R and pandas start each row with its number, under an empty heading or under none."""
    heading = next((place for place, row in enumerate(rows) if not row.cells[0]), None)
    if heading is not None:
        body = rows[heading + 1 :]
        are_numbered = 2 * sum(map(_starts_with_number, body)) > len(body)
    else:
        body = rows if _starts_with_number(rows[0]) else rows[1:]
        is_from_r = all(lines[row.line].startswith('"') for row in body)
        are_numbered = all(map(_starts_with_number, body)) and (is_from_r or _count_up(body))
    if not (body and are_numbered):
        return rows
    return [Row(row.line, row.cells[1:]) for row in body if any(row.cells[1:])]


def _count_up(rows: list[Row]) -> bool:
    numbers = [row.cells[0] for row in rows]
    from_zero = [*map(str, range(len(rows) + 1))]
    return len(rows) > 1 and numbers in (from_zero[:-1], from_zero[1:])
