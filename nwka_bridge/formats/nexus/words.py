"""The words of a NEXUS command."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from ...files.spans import QUOTES, bracket_end, quote_end, skip_space, unquote_name

WORD, QUOTED, BRACKET, PUNCTUATION = "word", "quoted", "bracket", "punctuation"

_BARE = {
    punctuation: re.compile(rf"[^ \t\r\n\f\v\[;{punctuation}]+")
    for punctuation in ("", ",", ",=", ",=:()")
}


class Word(NamedTuple):
    kind: str
    text: str  # Without its quotes or square brackets.
    start: int
    end: int

    def name(self, spaces: bool) -> str:
        return self.text.replace("_", " ") if spaces and self.kind == WORD else self.text

    def spelling(self, whole: str) -> str:
        """As it stands in the text that it was found in, but for any comment inside it."""
        return whole[self.start : self.end] if self.kind == QUOTED else self.text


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
            if match and text.startswith("[", end):
                found = _word_round_comments(text, match, max_nesting)
                end = found[0].end
                yield from found
            else:
                yield Word(WORD if match else PUNCTUATION, text[position:end], position, end)
        position = skip_space(text, end)


def _word_round_comments(text: str, first: re.Match[str], max_nesting: int) -> list[Word]:
    """A comment does not end a word: `a[note]c` is the word `ac`, and then that comment."""
    parts, comments, end = [first[0]], [], first.end()
    inside, position = [], end
    while text.startswith("[", position) and not text.startswith("[&", position):
        start, position = position, bracket_end(text, position, False, max_nesting)
        inside.append(Word(BRACKET, text[start + 1 : position - 1], start, position))
        if (more := first.re.match(text, position)) and more[0][0] not in QUOTES:
            parts.append(more[0])
            comments += inside
            inside, end, position = [], more.end(), more.end()
    return [Word(WORD, "".join(parts), first.start(), end), *comments]


def comment_in_name(text: str, max_nesting: int) -> int | None:
    """Where a list of names first has a comment that was meant as part of one: `FH48[G]|2017`."""
    last_word_end = 0
    for word in words(text, max_nesting, ",") if "[" in text else ():
        if word.kind != BRACKET:
            last_word_end = word.end
        elif word.text[:1] != "&":
            neighbours = text[word.start - 1 : word.start] + text[word.end : word.end + 1]
            if word.start < last_word_end or "_" in neighbours:
                return word.start
    return None


def name_key(name: str) -> str:
    """NEXUS takes names as the same without regard to case, and `_` as a space."""
    return name.replace("_", " ").casefold()
