"""Undoing what word processors and web pages do to tree text. Offsets stay as they were.

The patterns are compiled at first use, so that those who read only ASCII do not pay for them.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from .spans import Fault, bracket_end

INVISIBLE = "\u00a0\u2007\u2009\u200a\u200b\u2060\u202f"
CURLY = "\u2018\u2019\u201a\u201c\u201d\u201e"
PASTED = "curly quotes, invisible spaces or minus signs from pasted text are read as plain ones"

_SINGLE, _DOUBLE = CURLY[:3], CURLY[3:]
_MINUS = "\u2212\u2013"
_SUSPECT = f"[{INVISIBLE}{CURLY}{_MINUS}]"
_EDGE = rf"(),:;=\[\]\s{INVISIBLE}"
_NEEDS_QUOTES = re.compile(r"[\s(),:;=\[\]]")
_NO_NODE_END = r"(?!:[-+.0-9eE]{1,40}[,)])"
_TOKEN = (
    r"""\[[^\]'"]*\]|(?P<bracket>\[)"""
    rf"""|(?<![^{_EDGE}{{])(?:'[^'\\]*(?:(?:\\.|'')[^'\\]*){{0,999}}'|"[^"\\]*(?:\\.[^"\\]*){{0,999}}")"""
    rf"|(?<![^{_EDGE}])(?P<curly>[{_SINGLE}](?:{_NO_NODE_END}[^\r\n\u2018]){{0,999}}?[{_SINGLE}]"
    rf"|[{_DOUBLE}](?:{_NO_NODE_END}[^\r\n\u201c]){{0,999}}?[{_DOUBLE}])(?![^{_EDGE}])"
    rf"|(?P<length>:[\s{INVISIBLE}]*[-+.0-9eE{_MINUS}]+(?![^{_EDGE}{{#$]))"
    rf"|(?P<gap>[{INVISIBLE}]+)"
)
_AT_EDGE = rf"[{_EDGE}'\"{CURLY}]|\Z"
_AFTER_KEY = rf"[,\s{INVISIBLE}][0-9]+\Z"
_PLAIN = str.maketrans(dict.fromkeys(INVISIBLE, " ") | dict.fromkeys(_MINUS, "-"))


def unpasted(text: str, has_keys: bool = False) -> tuple[str, int | None]:
    """The clean text, and where it first differs. `has_keys`: a number is a word of its own.

    Text in ASCII quotes or in brackets is never touched, nor is the inside of a name. Curly quotes
    are part of the names unless one of them could not stand without quotes.
    """
    if text.isascii() or not re.search(_SUSPECT, text):
        return text, None
    tokens = list(_tokens(text))
    are_quotes = any(_NEEDS_QUOTES.search(token["curly"] or "") for token in tokens)
    pieces: list[str] = []
    first_change, position = None, 0
    for token in tokens:
        if (plain := _plain(token, are_quotes, has_keys)) != token[0]:
            pieces += text[position : token.start()], plain
            first_change = token.start() if first_change is None else first_change
            position = token.end()
    return "".join(pieces) + text[position:], first_change


def _tokens(text: str) -> Iterator[re.Match[str]]:
    """Curly names, lengths and invisible gaps that stand outside quotes and brackets."""
    search, position = re.compile(_TOKEN, re.S).search, 0
    while token := search(text, position):
        position = token.end()
        if token["bracket"]:  # A quote in it may hide a `]`.
            try:
                position = bracket_end(text, token.start(), spec=False, max_nesting=len(text))
            except Fault:
                return  # The reader will report it.
        elif token.lastgroup:
            yield token


def _plain(token: re.Match[str], are_quotes: bool, has_keys: bool) -> str:
    if token["curly"] and are_quotes:
        name = token[0][1:-1]
        quote = '"' if "'" in name else "'"
        return quote + (name if "'" in name else name.replace("\u2019\u2019", "''")) + quote
    if token["length"] or (token["gap"] and _is_between_tokens(token, has_keys)):
        return token[0].translate(_PLAIN)
    return token[0]


def _is_between_tokens(gap: re.Match[str], has_keys: bool) -> bool:
    text, start = gap.string, gap.start()
    at_edge = re.compile(_AT_EDGE).match
    if not start or at_edge(text, start - 1) or at_edge(text, gap.end()):
        return True
    return has_keys and bool(re.compile(_AFTER_KEY).search(text, max(start - 20, 0), start))
