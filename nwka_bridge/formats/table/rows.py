"""What every kind of table is read into, and the options of reading and joining one."""

from __future__ import annotations

from collections.abc import Iterable
from datetime import date, datetime, time
from decimal import Decimal
from numbers import Integral, Real
from typing import Any, NamedTuple

from ...errors import ParseError, check_choice
from ...model.values import is_number, value_text
from ...options import check_count, read_options
from ..newick.literals import scalar

INVISIBLE = " \t\r\n\xa0\u200b\u202f\ufeff"
MAX_SIZE = 2**28


class TableOptions(NamedTuple):
    on: str | None = None
    loose: bool = False
    delimiter: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    max_size: int = MAX_SIZE
    encoding_option: str = "encoding"  # For messages: in the command, `encoding` is the tree's.

    def check(self) -> None:
        check_choice("decimal", self.decimal, (None, ".", ","))
        if self.delimiter is not None and len(self.delimiter) != 1:
            raise ValueError(f"delimiter must be one character, not {self.delimiter!r}")
        check_count("max_size", self.max_size, least=1)
        read_options({"encoding": self.encoding})

    def check_size(self, size: int, unit: str, source: str) -> None:
        if size > self.max_size:
            raise ParseError(
                f"more than {self.max_size:,} {unit} in a table; "
                "raise the limit max_size to read this",
                source,
            )


class Spelled(NamedTuple):
    value: Any
    text: str


class Row(NamedTuple):
    """`typed` has, by column, the cells whose type the source knew. The others are only text."""

    line: int
    cells: list[str]
    typed: dict[int, Spelled] | None = None


def typed_row(line: int, values: Iterable[Spelled | str]) -> Row:
    cells, typed = [], {}
    for column, value in enumerate(values):
        if isinstance(value, Spelled):
            typed[column] = value
            # pandas makes floats of whole numbers beside a gap, and they must still name nodes.
            is_whole = isinstance(value.value, float) and value.text.endswith(".0")
            value = value.text[:-2] if is_whole else value.text
        cells.append(value.strip(INVISIBLE))
    return Row(line, cells, typed)


def spelled(thing: Any) -> Spelled:
    """A Python object as an attribute's value."""
    if isinstance(thing, Decimal) and is_number(number := scalar(str(thing))):
        return Spelled(number, str(thing))
    value = _plain(thing)
    return Spelled(value, value_text(value))


def _plain(thing: Any) -> Any:
    if isinstance(thing, bool):
        return thing
    if isinstance(thing, Real):
        return int(thing) if isinstance(thing, Integral) else float(thing)
    if isinstance(thing, (list, tuple)):
        return [_plain(item) for item in thing]
    if isinstance(thing, datetime) and thing.time() == time() and thing.tzinfo is None:
        thing = thing.date()
    if isinstance(thing, (date, time)):
        return thing.isoformat()
    return _plain(thing.tolist()) if hasattr(thing, "tolist") else str(thing)  # NumPy's types.
