"""The numbered lines of a result file, in any encoding or compression."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from typing import IO, Any, NamedTuple

from ..errors import ParseError, ParseWarning, warn
from ..files.sources import Guessed, Unreadable, text_chunks

_LINE_END = re.compile(r"\r\n?|\n")
_QUOTED = re.compile(r'"((?:[^"]|"")*)"\s*')
_FIGURE = re.compile(
    r"\s*(?:([0-9]{1,99})|(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)\s*"
)
# Far above the longest read, and a stop to a file with no line ends.
_MAX_LINE = 1 << 28


class Line(NamedTuple):
    source: str
    number: int
    text: str

    def error(self, message: str) -> ParseError:
        return ParseError(message, self.source, self.number, 1, self.text[:60])

    def cells(self) -> list[str]:
        """Parted by tabs, or else by spaces, and without the quotes that a spreadsheet adds."""
        if "\t" in self.text:
            cells = self.text.split("\t")
        else:
            cells = [self.text] if _QUOTED.fullmatch(self.text) else self.text.split()
        if '"' not in self.text:
            return cells
        return [m[1].replace('""', '"') if (m := _QUOTED.fullmatch(c)) else c for c in cells]

    def filled_cells(self) -> list[str]:
        """Without the empty cells at the end."""
        cells = self.cells()
        while len(cells) > 1 and not cells[-1].strip():
            cells.pop()
        return cells

    def quantity(self, text: str, what: str) -> float:
        if (value := figure(text)) is None:
            raise self.error(f"{what} must be a number, 0 or more, not {text.strip()!r}")
        return value


def figure(text: str) -> float | None:
    """The int or float, 0 or more, that a cell holds."""
    if not (match := _FIGURE.fullmatch(text)):
        return None
    value = int(match[1]) if match[1] else float(text)
    return value if math.isfinite(value) else None


def numbered_lines(handle: IO[Any], name: str) -> Iterator[Line]:
    """The lines that are not blank."""
    number, size = 1, 0
    pending: list[str] = []
    after_return = False
    try:
        for chunk in text_chunks(handle):
            if isinstance(chunk, Guessed):
                warn(ParseWarning(str(chunk).partition(";")[0], name, number))
                continue
            *ended, rest = _LINE_END.split(chunk[after_return and chunk[0] == "\n" :])
            after_return = chunk[-1] == "\r"
            for text in ended:
                if pending:
                    text, pending, size = "".join([*pending, text]), [], 0
                if text and not text.isspace():
                    yield Line(name, number, text)
                number += 1
            pending.append(rest)
            size += len(rest)
            if size > _MAX_LINE:
                raise Unreadable(f"this line is longer than {_MAX_LINE:,} characters")
    except Unreadable as error:
        raise ParseError(str(error), name, number) from None
    if (text := "".join(pending)).strip():
        yield Line(name, number, text)
