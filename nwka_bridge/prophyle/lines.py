"""The numbered lines of a result file, in any encoding or compression."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import IO, Any, NamedTuple

from ..errors import ParseError, ParseWarning, warn
from ..formats.files.sources import Guessed, Unreadable, text_chunks
from ..formats.newick.literals import scalar
from ..model.values import is_number

_LINE_END = re.compile(r"\r\n?|\n")
# Far above the longest read, and a stop to a file with no line ends.
_MAX_LINE = 1 << 28


class Line(NamedTuple):
    source: str
    number: int
    text: str

    def error(self, message: str) -> ParseError:
        return ParseError(message, self.source, self.number, 1, self.text[:60])

    def quantity(self, text: str, what: str) -> float:
        """An int or a float, 0 or more."""
        value: float = scalar(text.strip())
        if not is_number(value) or value < 0:
            raise self.error(f"{what} must be a number, 0 or more, not {text.strip()!r}")
        return value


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
