"""Keeping a very long XML attribute away from the parser.

Python gives Expat a megabyte at a time, and before version 2.6 Expat starts an unfinished tag
again each time, so its work grows with the square of a tag's length.
"""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterable, Iterator
from xml.parsers import expat

LONG = 1 << 20
_LONG_VALUE = 1 << 10
_TAG_START = re.compile(r"<[^\s!?]")
# What ends a tag, or a value, which may itself hold a `>`.
_IN_A_TAG = re.compile(r""">|"[^"]*"?|'[^']*'?""")
# Never ends inside `&amp;`, or between a carriage return and its line feed.
_PIECE = re.compile(r"(?s).{1,65536}(?:[^&;]{0,20};|\n)?")


def whole_tags(pieces: Iterable[str], check_held: Callable[[int], None]) -> Iterator[str]:
    """Cut XML into new pieces, so that a tag which spanned several starts one and ends in it."""
    held: list[str] = []
    size = tried = 0
    for piece in pieces:
        held.append(piece)
        size += len(piece)
        if size < 2 * tried and "<" not in piece:  # A tag holds no `<`.
            continue
        text = "".join(held)
        cut = text.rfind("<")
        if cut < 0 or not _TAG_START.match(text, cut) or _tag_end(text, cut):
            cut = len(text)
        held, size, tried = [text[cut:]], len(text) - cut, len(text) - cut
        if cut:
            yield text[:cut]
        check_held(size)
    yield "".join(held)


def _tag_end(text: str, start: int) -> int | None:
    return next((part.end() for part in _IN_A_TAG.finditer(text, start) if part[0] == ">"), None)


def set_values_aside(text: str, aside: dict[str, str]) -> str:
    """Put a short word for each long value of the tag that starts `text`. `aside` gets the values.

    Line breaks stay in the tag, so that later lines keep their numbers.
    """
    kept, done = list[str](), 0
    for part in _IN_A_TAG.finditer(text) if _TAG_START.match(text) else ():
        start, end = part.span()
        quote = text[start]
        if quote == ">":
            break
        if end - start > _LONG_VALUE:
            is_closed = text[end - 1] == quote
            word = _word_for(text, start + 1, end - is_closed, aside)
            breaks = text.count("\n", start, end) or text.count("\r", start, end)
            kept += text[done : start + 1], word, quote * is_closed, "\n" * breaks
            done = end
    return "".join([*kept, text[done:]])


def _word_for(text: str, start: int, end: int, aside: dict[str, str]) -> str:
    """The value is decoded in pieces. A faulty piece stands for it, for the parser to refuse."""
    quote, decoded = text[start - 1], list[str]()
    for piece in _PIECE.finditer(text, start, end):
        parser = expat.ParserCreate("utf-8")
        parser.StartElementHandler = lambda _, attributes: decoded.append(attributes["b"])
        try:
            parser.Parse(f"<a b={quote}{piece[0]}{quote}/>".encode("utf-8", "surrogatepass"), True)
        except expat.ExpatError:
            return piece[0]
    word = os.urandom(16).hex()
    aside[word] = "".join(decoded)
    return word
