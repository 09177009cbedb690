"""A list of names, as people, spreadsheets, R and `grep '>'` save it."""

from __future__ import annotations

import re
from typing import IO, Any, NamedTuple

from ...errors import ParseError
from ...files.sources import Unreadable, source_name
from ...files.spans import QUOTES, unquote_name
from .cells import unguarded
from .delimited import numbered_lines
from .rows import INVISIBLE, TableOptions
from .workbook import unpacked, workbook_rows

_HEADER = re.compile(
    r"(?:\w+[ _.-])?(?:(?:name|label|id|tip|strain|accession|sample|isolate)s?|tax(?:on|a)|species)"
    r"|V1",
    re.IGNORECASE,
)
_R_HEADER = '"x"'  # What R calls a vector.
_PADDING = ",;" + INVISIBLE
_FIRST_CELL = re.compile(r'"(?:[^"]|"")*"|[^,;]*')
_NUMBERED_ROW = re.compile(r'("?)([0-9]{1,18})\1[\t,; ]+([^\t,; ].*)')
_NO_FIRST_HEADER = re.compile(r'(?:"")?[\t,;]')


class ListedName(NamedTuple):
    """Only a tree can tell whether the line `a,` names `a,` or `a`, so both are kept."""

    readings: tuple[str, ...]  # The line as it stands, and then less what was put round the name.
    sequence_id: str | None = None  # The first word of FASTA's header, which can name only a tip.
    may_be_header: bool = False

    def __str__(self) -> str:
        return self.readings[-1]


def read_names(source: IO[Any], options: TableOptions) -> list[ListedName]:
    """One name on each line, or in each row of a workbook."""
    name = source_name(source)
    lines = _lines(source, name, options)
    if not lines:
        raise ParseError("no names found: give one on each line", name)
    if next(iter(lines.values())).startswith(">"):
        return [_of_fasta(line) for line in lines.values() if line.startswith(">")]
    rows = _without_row_numbers(lines)
    has_notes = _has_column_of_notes(list(rows.values()))
    names = []
    for number, row in rows.items():
        cell = _first_cell(row) if has_notes else row.strip(_PADDING)
        if "\t" in cell:
            message = "a list of names has one on each line, and no other columns"
            raise ParseError(message, name, number)
        names.append(ListedName(_readings(lines[number].strip(INVISIBLE), cell)))
    first = names[0]
    if names[1:] and (_HEADER.fullmatch(str(first)) or first.readings[0] == _R_HEADER):
        names[0] = first._replace(may_be_header=True)
    return names


def _lines(source: IO[Any], name: str, options: TableOptions) -> dict[int, str]:
    """Those that hold anything, by number. A workbook's cells get tabs between them."""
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
    """A spreadsheet puts its own quotes round Newick's."""
    readings = [line, cell]
    for quote in reversed(QUOTES):
        if len(cell) > 2 and cell[0] == cell[-1] == quote:
            cell = unquote_name(cell, spec=False)
            readings.append(cell)
    readings.append(unguarded(cell).strip(INVISIBLE))
    return tuple(dict.fromkeys(filter(None, readings)))


def _of_fasta(line: str) -> ListedName:
    line = line.strip(INVISIBLE)
    header = line[1:].strip(_PADDING)
    return ListedName(_readings(line, header), next(iter(header.split()), None))


def _without_row_numbers(lines: dict[int, str]) -> dict[int, str]:
    """R and pandas start each row with its number, under an empty heading or under none."""
    rows = {number: _NUMBERED_ROW.fullmatch(line) for number, line in lines.items()}
    numbered = [row for row in rows.values() if row]
    first = next(iter(lines))
    if not numbered or len(numbered) < len(rows) - (rows[first] is None):
        return lines
    numbers = [int(row[2]) for row in numbered]
    counts_up = numbers[0] <= 1 < len(numbers) and numbers == [*range(numbers[0], numbers[-1] + 1)]
    has_empty_heading = _NO_FIRST_HEADER.match(lines[first])
    if not (counts_up or has_empty_heading or all(row[1] for row in numbered)):
        return lines
    found = {number: row[3] for number, row in rows.items() if row}
    return found if has_empty_heading else lines | found


def _has_column_of_notes(rows: list[str]) -> bool:
    """A note beside one name makes a spreadsheet end all the other rows with a comma."""
    return any(
        all(mark in row for row in rows) and any(row.rstrip().endswith(mark) for row in rows)
        for mark in ",;"
    )


def _first_cell(row: str) -> str:
    cell = _FIRST_CELL.match(row.lstrip(_PADDING))
    assert cell is not None
    return cell[0].strip(INVISIBLE)
