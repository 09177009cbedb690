"""A table of old and new names, as people and spreadsheets save it."""

from __future__ import annotations

import csv
import re
from typing import NamedTuple

from ...errors import ParseError
from ...files.sources import Source, Unreadable, opened, source_name
from .delimited import numbered_lines
from .rows import INVISIBLE, TableOptions
from .workbook import unpacked, workbook_rows

_QUOTED = re.compile(r'"[^"]*"')
_OLD = re.compile(r"(old|from|original|current|before)([ _.-]?(name|label|id)s?)?", re.I)
_NEW = re.compile(r"(new|to|after)([ _.-]?(name|label|id)s?)?", re.I)
_HEADING = re.compile(r".*(name|label|id|tip|taxon|species|strain|accession)s?|[VX][12]", re.I)

_Row = tuple[int, list[str]]


class Renames(NamedTuple):
    """`optional` are old names that look like a header or a remark, and need not be found.

    `titles` are lone cells above the first pair, which had better not be a node's name.
    """

    names: dict[str, str]
    optional: set[str]
    titles: set[str]


def read_renames(source: Source, options: TableOptions) -> Renames:
    name = source_name(source)
    rows = _read_rows(source, name, options)
    start = next((i for i, (_, cells) in enumerate(rows) if len(cells) > 1), None)
    if start is None:
        raise ParseError("no names found: give two columns, the old name and the new", name)
    table = Renames({}, set(), {cells[0] for _, cells in rows[:start]})
    rows = _headed_columns(_without_row_names(rows[start:]))
    first = rows[0][1]
    if any(map(_OLD.fullmatch, first)) or any(map(_HEADING.fullmatch, first)):
        table.optional.add(rows[0][1][0])
    for line, cells in rows:
        if is_remark := "".join(cells).startswith("#"):
            table.optional.add(cells[0])
        if len(cells) != 2 or not all(cells):
            if is_remark:
                continue
            message = "a row needs two cells, the old name and the new"
            raise ParseError(message, name, line, 1, " | ".join(cells)[:60])
        if table.names.setdefault(cells[0], cells[1]) != cells[1]:
            raise ParseError(f"{cells[0]!r} is given two new names", name, line)
    return table


def _read_rows(source: Source, name: str, options: TableOptions) -> list[_Row]:
    with opened(source) as given:
        try:
            handle, is_workbook = unpacked(given)
            if is_workbook:
                sheet = workbook_rows(handle, name, options, is_name=bool)
                return _trimmed([(row.line, row.cells) for row in sheet])
        except Unreadable as error:
            raise ParseError(str(error), name) from None
        return _trimmed(_rows(numbered_lines(handle, name, options), name))


def _rows(numbered: list[tuple[int, str]], name: str) -> list[_Row]:
    delimiter = _delimiter([_QUOTED.sub("x", line) for _, line in numbered])
    rows = []
    for number, line in numbered:
        try:
            cells = next(
                csv.reader([line], delimiter=delimiter, skipinitialspace=True, strict=True)
            )
        except csv.Error as error:
            raise ParseError(f"this row cannot be read ({error})", name, number) from None
        rows.append((number, cells))
    return rows


def _trimmed(given: list[_Row]) -> list[_Row]:
    """The rows that hold anything, less any empty columns on the left."""
    rows = []
    for number, untrimmed in given:
        cells = [cell.strip(INVISIBLE) for cell in untrimmed]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            rows.append((number, cells))
    while rows and not any(cells[0] for _, cells in rows):
        rows = [(number, cells[1:]) for number, cells in rows]
    return rows


def _delimiter(lines: list[str]) -> str:
    """Names often hold spaces and `|`, and now and then commas, so the order matters."""
    counts = {mark: sum(mark in line for line in lines) for mark in "\t;, |"}
    common = [mark for mark, count in counts.items() if 2 * count >= len(lines)] or ["\t"]
    return "," if common[0] == ";" and counts[","] > counts[";"] else common[0]


def _headed_columns(rows: list[_Row]) -> list[_Row]:
    """Just the columns headed `old` and `new`, in that order, if the table has them."""
    header = rows[0][1]
    old, new = ([i for i, text in enumerate(header) if p.fullmatch(text)] for p in (_OLD, _NEW))
    if not len(old) == len(new) == 1:
        return rows
    # A row that is wider than the header is left whole, to be refused.
    return [
        (line, cells if len(cells) > len(header) else [*cells[old[0] :][:1], *cells[new[0] :][:1]])
        for line, cells in rows
    ]


def _without_row_names(rows: list[_Row]) -> list[_Row]:
    """R and pandas start each row with its number, under an empty heading or under none."""
    (line, header), *body = rows
    is_short = len(header) == 2 or (len(header) == 3 and not header[0])
    if is_short and body and all(len(cells) == 3 and cells[0].isdigit() for _, cells in body):
        return [(line, header[-2:]), *((number, cells[1:]) for number, cells in body)]
    return rows
