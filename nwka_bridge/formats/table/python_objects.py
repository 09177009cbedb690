"""The rows of a DataFrame, of records, or of a dict."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from .rows import Row, Spelled, spelled, typed_row

Grid = tuple[list[Any], Iterable[Iterable[Any]]]  # A header and rows.

_KINDS = (
    "a table is a path, an open file, a DataFrame, a list of dicts, "
    "a dict of columns, or {name: {column: value}}"
)


def object_rows(table: Any, is_name: Callable[[str], bool]) -> list[Row]:
    """The header is line 1. A dict's keys and a DataFrame's index make a column with no header."""
    pandas = sys.modules.get("pandas")  # Whoever has a DataFrame has imported it.
    if pandas and isinstance(table, (pandas.DataFrame, pandas.Series)):
        header, rows = _of_frame(table, pandas)
    elif isinstance(table, Mapping):
        header, rows = _of_dict(table, is_name)
    elif isinstance(table, Iterable):
        header, rows = _of_records(list(table))
    else:
        raise TypeError(f"{_KINDS}, not {type(table).__name__}")

    def content(thing: Any) -> Spelled | str:
        if thing is None or (pandas and (thing is pandas.NA or thing is pandas.NaT)):
            return ""
        cell = spelled(thing)
        return "" if cell.value is None or cell.value != cell.value else cell

    body = (typed_row(line, map(content, row)) for line, row in enumerate(rows, 2))
    return [Row(1, list(map(str, header))), *(row for row in body if any(row.cells))]


def _of_frame(frame: Any, pandas: Any) -> Grid:
    if isinstance(frame, pandas.Series):
        if frame.name is None:
            raise ValueError("a Series needs a name, which becomes the attribute's key")
        frame = frame.to_frame()
    index, header = frame.index, list(frame.columns)
    columns = [frame.iloc[:, position] for position in range(len(header))]
    for level, title in reversed(list(enumerate(index.names))):
        if title not in header and (title is not None or not isinstance(index, pandas.RangeIndex)):
            header.insert(0, "" if title is None else title)
            columns.insert(0, index.get_level_values(level))
    return header, zip(*columns, strict=True)


def _of_records(records: list[Any]) -> Grid:
    if not all(isinstance(record, Mapping) for record in records):
        raise TypeError(_KINDS)
    header = list(dict.fromkeys(key for record in records for key in record))
    return header, (map(record.get, header) for record in records)


def _of_dict(table: Mapping[Any, Any], is_name: Callable[[str], bool]) -> Grid:
    parts = list(table.values())
    if all(isinstance(part, Mapping) for part in parts):
        inner, rows = _of_records(parts)
        if any(is_name(str(key)) for key in table) or not _holds_names(inner, parts, is_name):
            return ["", *inner], ([key, *row] for key, row in zip(table, rows, strict=True))
        # By column first, as DataFrame.to_dict() gives it.
        return ["", *table], ([key, *(part.get(key) for part in parts)] for key in inner)
    if not all(isinstance(p, Iterable) and not isinstance(p, (str, Mapping)) for p in parts):
        raise TypeError(_KINDS)
    columns = list(map(list, parts))
    if len(set(map(len, columns))) > 1:
        raise ValueError("the table's columns differ in length")
    return list(table), zip(*columns, strict=True)


def _holds_names(
    keys: list[Any], columns: list[Mapping[Any, Any]], is_name: Callable[[str], bool]
) -> bool:
    """Whether the inner keys are nodes' names, or number the rows of a column that has such."""
    numbered = all(isinstance(key, int) for key in keys)
    cells = (cell for column in columns for cell in column.values()) if numbered else ()
    return any(is_name(str(thing)) for things in (keys, cells) for thing in things)
