"""Cutting the text of one node, all that follows its children, into pieces."""

from __future__ import annotations

import re
from typing import NamedTuple

from ..spans import (
    QUOTES,
    Fault,
    braces_end,
    bracket_end,
    escape_end,
    opens_quote,
    quote_end,
    value_starts,
)

# A piece's kind is one of these, or the separator itself: ":", "/" or "=".
BARE, QUOTED, BRACKET, BRACES = "bare", "quoted", "bracket", "braces"

_SPECIAL = re.compile(r"""[(),;:/=\[\]{'"\\\x00-\x08\x0e-\x1f]""")


class Piece(NamedTuple):
    kind: str
    raw: str
    offset: int


def cut(text: str, start: int, spec: bool, max_nesting: int) -> tuple[list[Piece], int]:
    """The pieces from `start` to the next `(`, `)`, `,` or `;` outside them, and that offset."""
    pieces: list[Piece] = []
    bare_start = position = start
    while True:
        match = _SPECIAL.search(text, position)
        at = match.start() if match else len(text)
        char = match[0] if match else ";"
        kind, end = char, at + 1
        if char == "[":
            kind, end = BRACKET, bracket_end(text, at, spec, max_nesting)
        elif char in QUOTES:
            if not opens_quote(text, at, start, value_starts(spec)):
                position = end
                continue
            kind, end = QUOTED, quote_end(text, at)
        elif char == "\\":
            position = escape_end(text, at, spec)
            continue
        elif char == "{":
            groups = not spec or opens_quote(text, at, start, "=")
            closed = braces_end(text, at, spec, max_nesting) if groups else None
            if closed is None and groups:
                raise Fault("this { brace is never closed", at)
            if closed is None:
                position = end
                continue
            kind, end = BRACES, closed
        elif char == "]":
            raise Fault("this ] closes no bracket", at)
        elif char < " ":
            raise Fault(f"control character {char!r}: this is binary data, not a tree", at)
        if at > bare_start:
            pieces.append(Piece(BARE, text[bare_start:at], bare_start))
        if char in "(),;":
            return pieces, at
        pieces.append(Piece(kind, text[at:end], at))
        bare_start = position = end
