"""Quoting and escaping, so that no name, key, value or comment changes a file's structure."""

from __future__ import annotations

import re

from ...files.spans import ESCAPABLE, Fault, bracket_end
from .reading.general_brackets import read_bracket

# A backslash that would be taken for an escape. The end counts, since a quote follows.
_LIVE_BACKSLASH = re.compile(rf"\\(?=[{re.escape(ESCAPABLE)}\r\n]|\Z)")
_BRACKET = re.compile(r"[\[\]]")
_DEFAULT_NESTING = 100


def spec_quoted(text: str, quote: str) -> str:
    """As the NWKA specification has it: a backslash before each quote and backslash."""
    return quote + text.replace("\\", "\\\\").replace(quote, "\\" + quote) + quote


def fully_escaped(text: str, quote: str) -> str:
    """As TreeViewer writes it: a backslash before both kinds of quote."""
    other = "'" if quote == '"' else '"'
    quoted = spec_quoted(text, quote).replace(other, "\\" + other)
    return _with_escaped_line_breaks(quoted) if quote == "'" else quoted


def nwka_quoted(text: str) -> str:
    return _with_escaped_line_breaks(spec_quoted(text, "'"))


def _with_escaped_line_breaks(quoted: str) -> str:
    return quoted.replace("\r", "\\\r").replace("\n", "\\\n")


def newick_quoted(text: str) -> str:
    """As Newick and NEXUS have it: each quote doubled. Their readers know no backslash."""
    if "\\" in text:
        text = _LIVE_BACKSLASH.sub(r"\\\\", text)
    return _with_escaped_line_breaks("'" + text.replace("'", "''") + "'")


def unescaped_quoted(text: str, quotes: str = "'\"") -> str | None:
    """In the first of `quotes` that the text lacks; None if it cannot do without an escape."""
    quote = next((quote for quote in quotes if quote not in text), None)
    return None if quote is None or re.search(r"[\\\r\n]", text) else quote + text + quote


def sealed_quoted(text: str) -> str:
    """In double quotes, for readers that count brackets and quotes and know no escape."""
    text = text.replace("\\", "\\\\").replace('"', "\\u0022")
    if not _is_balanced(text):
        text = text.replace("[", "\\u005b").replace("]", "\\u005d")
    return f'"{text}"'


def _is_balanced(text: str) -> bool:
    depth = 0
    for bracket in _BRACKET.findall(text):
        depth += 1 if bracket == "[" else -1
        if depth < 0:
            return False
    return not depth


def reads_as_comment(comment: str) -> bool:
    """Whether `[comment]` ends where it should, whatever follows, and holds no attribute."""
    text = f"[{comment}]"
    try:
        closed = bracket_end(text, 0, False, _DEFAULT_NESTING, final=False) == len(text)
        return (
            closed
            and _is_balanced(comment)
            and read_bracket(comment, False, _DEFAULT_NESTING) is None
        )
    except Fault:
        return False
