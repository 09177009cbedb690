"""Reading our own node table back as trees, also after a spreadsheet, R or pandas has saved it."""

from __future__ import annotations

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import accumulate, groupby
from typing import Any

from ...files.buffer import Buffer
from ...files.spool import Spool
from ...model.node import Node
from ...model.tree import Tree
from ..recognising import TableHeader, node_table_header
from ..structured.tree_parts import (
    FoundTree,
    LeftOut,
    Parts,
    Passage,
    Values,
    check_limit,
    number_at,
)
from .cells import (
    ATTRIBUTE_PREFIX,
    STANDARD_COLUMNS,
    WITH_DECIMAL_COMMA,
    WITH_DOT_GROUPS,
    WITH_SPACE_GROUPS,
    cell_value,
    unguarded,
    with_decimal_point,
)

_LINE = re.compile(r"[^\r\n]*(?:\r\n?|\n)")
_POSITION = re.compile(r"([0-9]{1,18})(?:[.,]0*)?")  # pandas makes floats of the parents.
_TITLE = re.compile(r"(?m)^(?!sep=)[ \t,;|]*[^\s,;|]")
_MISSING = ("", "NA")

# A row's place, its size in characters, its cells, and which of them stood in quotes.
_Row = tuple[int, int, list[str], set[int]]
# Python 3.10's csv module refuses NUL. Half a surrogate pair stands in, since no file can hold one.
_FOR_NUL = "\ud800"


def trees(buffer: Buffer) -> Iterator[FoundTree]:
    """Rows may be in any order, so all are seen before the first tree is given."""
    header = node_table_header(buffer)
    assert header is not None
    if _TITLE.search(buffer.text, buffer.position, header.start):
        buffer.note_not_kept("the lines above its header")
    buffer.position = header.start
    passage = Passage(buffer)
    with Spool() as spool:
        limit = csv.field_size_limit(2**31 - 1)
        try:
            rows = _rows(passage, header)
            table = _Table(passage, next(rows), header.delimiter)
            order = []
            for number, run in groupby(rows, table.survey):
                order.append(number)
                spool.put((number, list(run)))
        finally:
            csv.field_size_limit(limit)
        runs: Iterable[tuple[int, list[_Row]]] = spool.items()
        if order != sorted(set(order)):
            runs = _gathered(runs)
        for _, own in runs:
            yield FoundTree(table.left_out, own[0][0], partial(table.tree, own))


def _gathered(runs: Iterable[tuple[int, list[_Row]]]) -> list[tuple[int, list[_Row]]]:
    by_tree: dict[int, list[_Row]] = {}
    for number, run in runs:
        by_tree.setdefault(number, []).extend(run)
    return sorted(by_tree.items())


def _lines(chunks: Iterable[str], passage: Passage) -> Iterator[str]:
    held: list[str] = []
    size = count = 0
    for chunk in chunks:
        # A return at the very end may be the first half of a line's end.
        end = max(chunk.rfind("\n"), chunk.rfind("\r", 0, -1)) + 1
        if end:
            for line in _LINE.finditer("".join([*held, chunk[:end]])):
                count += 1
                yield line[0]
            held, size = [], 0
        held.append(chunk[end:])
        size += len(held[-1])
        check_limit(passage, "max_size", size, passage.place(count + 1))
    yield from (line[0] for line in _LINE.finditer("".join(held) + "\n"))


def _rows(passage: Passage, header: TableHeader) -> Iterator[_Row]:
    """The rows that are not blank."""
    lines: list[str] = []
    size, place = 0, passage.place(1)

    def noted() -> Iterator[str]:
        nonlocal size
        for line in _lines(passage.chunks(), passage):
            lines.append(line)
            size += len(line)
            check_limit(passage, "max_size", size, place)
            yield line.replace("\0", _FOR_NUL)

    reader = csv.reader(
        noted(), delimiter=header.delimiter, skipinitialspace=header.padded, strict=True
    )
    try:
        for cells in reader:
            if "\0" in "".join(lines):
                cells = [cell.replace(_FOR_NUL, "\0") for cell in cells]
            if any(map(str.strip, cells)):
                quoted = _quoted("".join(lines), cells, header.padded)
                if header.padded:
                    cells = [c if at in quoted else c.strip() for at, c in enumerate(cells)]
                yield place, size, cells, quoted
            lines.clear()
            size, place = 0, passage.place(reader.line_num + 1)
    except csv.Error as error:
        raise passage.error(f"this row's quotes are unbalanced ({error})", place) from None


def _quoted(text: str, cells: list[str], padded: bool) -> set[int]:
    quoted, at = set(), 0
    for index, cell in enumerate(cells if '"' in text else ()):
        while padded and text.startswith(" ", at):
            at += 1
        if text.startswith('"', at):
            quoted.add(index)
            at += 2 + cell.count('"')
        at += len(cell) + 1
    return quoted


class _Table:
    def __init__(self, passage: Passage, header: _Row, delimiter: str) -> None:
        place, _, cells, quoted = header
        self._passage, self._delimiter = passage, delimiter
        self.left_out = LeftOut(passage)
        self._fields: dict[str, int] = {}
        self._keys: dict[int, str] = {}
        for index, cell in enumerate(cells):
            if (field := cell.strip().lower()) in STANDARD_COLUMNS and field not in self._fields:
                self._fields[field] = index
            elif cell:
                self._keys[index] = unguarded(cell).removeprefix(ATTRIBUTE_PREFIX)
        if not self._fields.keys() >= {"tree", "node", "parent"}:
            raise passage.error("a node table needs the columns tree, node and parent", place)
        self._width = len(cells)
        # A nameless first column is R's or pandas's row numbers.
        self._nameless = [index for index, cell in enumerate(cells) if index and not cell]
        # We never quote `node`. A program that does quotes all text, and means nothing by it.
        self._quotes_all = self._fields["node"] in quoted
        self._marks: set[str] = set()  # The decimal marks of the lengths and supports.
        self._has_commas_elsewhere = self._has_warned_of_dots = False
        self._nodes: Counter[int] = Counter()
        self._sizes: Counter[int] = Counter()

    def survey(self, row: _Row) -> int:
        """Check a row against the header and the limits, and return the number of its tree."""
        place, size, cells, _ = row
        if any(cells[self._width :]):
            message = f"this row has {len(cells)} cells, and the header {self._width}"
            raise self._passage.error(message, place)
        cells += [""] * (self._width - len(cells))
        number = self._position(row, "tree")
        self._nodes[number] += 1
        self._sizes[number] += size
        check_limit(self._passage, "max_nodes", self._nodes[number], place)
        check_limit(self._passage, "max_size", self._sizes[number], place)
        self._marks |= {".", ","} & {*self._cell(row, "length"), *self._cell(row, "support")}
        if self._delimiter == ";" and not (self._marks or self._has_commas_elsewhere):
            self._has_commas_elsewhere = any(map(WITH_DECIMAL_COMMA.fullmatch, cells))
        return number

    def tree(self, rows: list[_Row], parts: Parts) -> Tree:
        rows = sorted(rows, key=lambda row: self._position(row, "node"))
        nodes: dict[int, Node] = {}
        for row in rows:
            number = self._position(row, "node")
            if number in nodes:
                raise self._passage.error(f"this tree has node {number} twice", row[0])
            nodes[number] = parts.add(self._node(row), row[0])
        for row, node in zip(rows, nodes.values(), strict=True):
            if self._cell(row, "parent") not in _MISSING:
                parent = self._position(row, "parent")
                if parent not in nodes:
                    raise self._passage.error(f"the parent, node {parent}, has no row", row[0])
                parts.parents[node] = nodes[parent]
        return Tree()

    def _node(self, row: _Row) -> Node:
        place, _, cells, _ = row
        if any(cells[index] for index in self._nameless):
            self.left_out.add("a column with no header", place)
        values = Values()
        for index, key in self._keys.items():
            if self._is_given(row, index):
                values.add(key, self._value(row, index))
        at = self._fields.get("name")
        name = unguarded(cells[at]) if at is not None and self._is_given(row, at) else None
        length, support = self._number(row, "length"), self._number(row, "support")
        return Node(name, length, support, attributes=values)

    def _is_given(self, row: _Row, index: int) -> bool:
        cell, quoted = row[2][index], index in row[3]
        if self._quotes_all:  # R's missing value is the NA with no quotes.
            return bool(cell) and (quoted or cell != "NA")
        return bool(cell) or quoted

    def _value(self, row: _Row, index: int) -> Any:
        cell = row[2][index]
        if cell.startswith("{") and cell.count("{") > self._passage.options.max_nesting:
            depth = max(accumulate((char == "{") - (char == "}") for char in cell))
            check_limit(self._passage, "max_nesting", depth, row[0])
        if (pointed := self._with_point(cell, row)) != cell:
            return cell_value(pointed, quoted=False)
        return cell_value(cell, index in row[3] and not self._quotes_all)

    def _with_point(self, cell: str, row: _Row) -> str:
        """Commas are decimal if the lengths show it, or else between semicolons."""
        are_shown = self._marks == {","}
        if not (are_shown or (not self._marks and self._delimiter == ";")):
            return cell
        if WITH_SPACE_GROUPS.fullmatch(cell):
            return "".join(cell.split())
        if WITH_DOT_GROUPS.fullmatch(cell):
            read = with_decimal_point(cell) if are_shown or self._has_commas_elsewhere else cell
            if not self._has_warned_of_dots:
                self._has_warned_of_dots = True
                doubt = "a dot may be a decimal point, or may mark thousands beside decimal commas"
                message = f"{cell!r} is read as {read}, and others like it in the same way: {doubt}"
                self._passage.repair(message, row[0], excerpt=False)
            return read
        return with_decimal_point(cell) if WITH_DECIMAL_COMMA.fullmatch(cell) else cell

    def _cell(self, row: _Row, field: str) -> str:
        return row[2][self._fields[field]].strip() if field in self._fields else ""

    def _number(self, row: _Row, field: str) -> float | None:
        cell = self._with_point(self._cell(row, field), row)
        return None if cell in _MISSING else number_at(self._passage, f"a {field}", cell, row[0])

    def _position(self, row: _Row, field: str) -> int:
        cell = self._cell(row, field)
        if not (whole := _POSITION.fullmatch(cell)):
            raise self._passage.error(f"{field} must be a whole number, not {cell[:40]!r}", row[0])
        return int(whole[1])
