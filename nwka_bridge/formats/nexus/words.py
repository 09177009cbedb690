"""The words of a NEXUS command."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from ..spans import QUOTES, bracket_end, quote_end, skip_space, unquote_name

WORD, QUOTED, BRACKET, PUNCTUATION = "word", "quoted", "bracket", "punctuation"

_BARE = {
    punctuation: re.compile(rf"[^ \t\r\n\f\v\[;{punctuation}]+") for punctuation in ("", ",", ",=")
}


class Word(NamedTuple):
    kind: str
    text: str  # Without its quotes or square brackets.
    start: int
    end: int

    def name(self, spaces: bool) -> str:
        return self.text.replace("_", " ") if spaces and self.kind == WORD else self.text


def words(text: str, max_nesting: int, punctuation: str = ",=") -> Iterator[Word]:
    """Split at spaces, at `;` and at `punctuation`."""
    bare = _BARE[punctuation].match
    position = skip_space(text, 0)
    while position < len(text):
        char = text[position]
        if char == "[":
            end = bracket_end(text, position, False, max_nesting)
            yield Word(BRACKET, text[position + 1 : end - 1], position, end)
        elif char in QUOTES:
            end = quote_end(text, position)
            yield Word(QUOTED, unquote_name(text[position:end], spec=False), position, end)
        else:
            match = bare(text, position)
            end = match.end() if match else position + 1
            yield Word(WORD if match else PUNCTUATION, text[position:end], position, end)
        position = skip_space(text, end)


def name_key(name: str) -> str:
    """NEXUS takes names as the same without regard to case, and `_` as a space."""
    return name.replace("_", " ").casefold()
