"""Cutting the text of one node, all that follows its children, into pieces."""

from __future__ import annotations

import re
from typing import NamedTuple

from ....files.spans import (
    QUOTES,
    SPACE,
    Fault,
    binary_fault,
    braces_end,
    bracket_end,
    escape_end,
    opens_quote,
    quote_end,
    value_starts,
    without_line_breaks,
)
from ..literals import number

# A piece's kind is one of these, or the separator itself: ":", "/" or "=".
BARE, QUOTED, BRACKET, BRACES = "bare", "quoted", "bracket", "braces"

_SPECIAL = re.compile(r"""[(),;:/=\[\]{'"\\\x00-\x08\x0e-\x1f]""")
_COULD_BE_IN_NAME = re.compile(r"""\[[^\[\]&=,:;(){}'"\\]+\]""").fullmatch
_IS_LIST_OF_SPECIES = re.compile(r"\[[^\[\]&=]+\]").fullmatch
_STARTS_WORD = re.compile(r"\s*[^\s#$]").match  # And not PAML's mark.


class Piece(NamedTuple):
    kind: str
    raw: str
    offset: int


Run = list[Piece]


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
            raise binary_fault(char, at)
        if at > bare_start:
            pieces.append(Piece(BARE, text[bare_start:at], bare_start))
        if char in "(),;":
            return pieces, at
        pieces.append(Piece(kind, text[at:end], at))
        bare_start = position = end


def with_brackets_in_name(pieces: Run, is_tip: bool) -> Run:
    """A node's pieces, with each bracket that is part of a bare name joined to that name."""
    joined: Run = []
    follows_one = False
    for index, piece in enumerate(pieces):
        if piece.kind == ":":
            return joined + pieces[index:]
        is_part = is_in_name(pieces, index, is_tip)
        if joined and joined[-1].kind == BARE and (is_part or (follows_one and piece.kind == BARE)):
            joined[-1] = joined[-1]._replace(raw=joined[-1].raw + piece.raw)
        else:
            joined.append(piece._replace(kind=BARE) if is_part else piece)
        follows_one = is_part
    return joined


def is_in_name(pieces: Run, index: int, is_tip: bool) -> bool:
    """Whether this piece is a bracket of plain text that belongs to the name round it.

    It does if the name goes on at both sides, as in `FH48[G]|2017`, or if an underscore touches
    it, as in NCBI's `[Clostridium]_innocuum` and Greengenes's `g__[Ruminococcus]`. So does
    the list of species that starts Notung's name for a lost gene.
    """
    if pieces[index].kind != BRACKET:
        return False
    if _starts_lost_gene(pieces, index):
        return True
    if not _COULD_BE_IN_NAME(pieces[index].raw):
        return False
    kinds = (BARE, "/") if is_tip else (BARE,)
    before, after = (
        pieces[at].raw if 0 <= at < len(pieces) and pieces[at].kind in kinds else ""
        for at in (index - 1, index + 1)
    )
    # A clade's `n[note]95` is a name and a support, and so is RAxML's `n_[95]`.
    if before.strip(SPACE) and _STARTS_WORD(after):
        return is_tip or number(after.strip(SPACE)) is None
    return (before[-1:] == "_" or after[:1] == "_") and number(pieces[index].raw[1:-1]) is None


def _starts_lost_gene(pieces: Run, index: int) -> bool:
    """Notung leaves `[opossum, devil] of Metatheria *LOST` without quotes."""
    rest = pieces[index + 1 : index + 2]
    is_lost = rest and rest[0].kind == BARE and rest[0].raw.rstrip(SPACE).endswith("*LOST")
    return bool(is_lost and _IS_LIST_OF_SPECIES(pieces[index].raw))


def trimmed(run: Run) -> Run:
    """Without the spaces at either end."""
    start, end = 0, len(run)
    while start < end and not run[start].raw.strip(SPACE):
        start += 1
    while start < end and not run[end - 1].raw.strip(SPACE):
        end -= 1
    run = run[start:end]
    if run and run[0].raw[0] in SPACE:
        kind, raw, offset = run[0]
        text = raw.lstrip(SPACE)
        run[0] = Piece(kind, text, offset + len(raw) - len(text))
    return run


def split_run(run: Run, separator: str) -> list[Run]:
    parts: list[Run] = [[]]
    for piece in run:
        if piece.kind == separator:
            parts.append([])
        else:
            parts[-1].append(piece)
    return [trimmed(part) for part in parts]


def bare_text(run: Run) -> str:
    return without_line_breaks("".join([piece.raw for piece in run]).strip(SPACE))


def first_value(part: Run) -> tuple[Run, Run]:
    """Split where a second value begins: round a quote, or where a bracket stood."""
    for index in range(1, len(part)):
        before, piece = part[index - 1], part[index]
        after_bracket = before.kind == piece.kind == BARE
        if after_bracket or QUOTED in (before.kind, piece.kind):
            return part[:index], trimmed(part[index:])
    return part, []
