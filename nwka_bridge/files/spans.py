"""Where quotes, brackets, braces and statements end.

A quote opens only at the start of a value. Brackets nest. Quotes and backslashes hide a `]`
only in a bracket that holds attributes: prose and NHX have neither.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

SPACE = " \t\r\n\f\v"
QUOTES = "'\""
# What a backslash escapes outside the "spec" dialect, where it escapes anything.
ESCAPABLE = "'\"\\:/,;()[]{}"

_QUOTED_BODY = {
    q: re.compile(rf"[^{q}\\]*(?:(?:\\.|{q}{q})[^{q}\\]*){{0,999}}", re.S) for q in QUOTES
}
_NEXUS_BODY = {q: re.compile(rf"[^{q}]*(?:{q}{q}[^{q}]*){{0,999}}") for q in QUOTES}
_ESCAPE_IN = {q: re.compile(rf"\\(u00(?:5[bd]|22)|.)|{q}{q}", re.S) for q in QUOTES}
_ESCAPE = re.compile(r"\\(.)", re.S)
_LINE_BREAK = re.compile(r"\\([\r\n])|(\\.)|[\r\n]")
# Hard-wrapped files break the marker anywhere.
NHX_MARKER = re.compile(r"[\r\n]*".join(["", *"&&NHX"]))
_HOLDS_ATTRIBUTES = re.compile(r"[^\[\]=&]*[=&]")
_BRACKETS = re.compile(r"[\[\]]")
_IN_BRACKET = re.compile(r"""[\[\]{}'"\\]""")
_IN_BRACES = re.compile(r"""[\[\]{}'"\\();]""")
_SPACES = re.compile(f"[{SPACE}]*")
_IN_STATEMENT = re.compile(r"""[;\['"\\]""")
# Text in which nothing can hide a semicolon for longer than one simple quote or bracket.
# The bounded repeats keep the matcher's stack small, and its failures quick.
_INNER = r"""[^\[\]'"\\]{0,9999}"""
_HARMLESS = re.compile(
    r"""(?:[^;\['"\\]+"""
    rf"""|\[{_INNER}(?:(?<=[=,{{])"{_INNER}"(?=[,}}\]]){_INNER}){{0,99}}\]"""
    r"""|(?<=[(,)])'[^'\\]{0,9999}'(?=[^'])){0,999}"""
)
_SIMPLE_SPAN = re.compile(r"\[[^\]]*\]|'[^']*'")
# Unfinished text of this size is searched for runaway nesting before more is read.
_WORTH_CHECKING = 1 << 18


class Fault(Exception):
    """Bad text at an offset. The reader, which knows the file, makes a ParseError of it."""

    def __init__(self, message: str, offset: int) -> None:
        self.message = message
        self.offset = offset


class Unclosed(Fault):
    """A fault that more text could mend."""


def limit_fault(what: str, option: str, limit: int, offset: int) -> Fault:
    return Fault(f"more than {limit:,} {what}; raise the limit {option} to read this", offset)


def binary_fault(char: str, offset: int) -> Fault:
    return Fault(f"control character {char!r}: this is binary data, not a tree", offset)


def nesting_fault(limit: int, offset: int) -> Fault:
    return limit_fault("levels of nested braces or comments", "max_nesting", limit, offset)


def without_line_breaks(text: str) -> str:
    return text.replace("\n", "").replace("\r", "")


def skip_space(text: str, position: int) -> int:
    return run_end(_SPACES, text, position)


def run_end(pattern: re.Pattern[str], text: str, position: int) -> int:
    match = pattern.match(text, position)
    return match.end() if match else position


def opens_quote(text: str, position: int, start: int, after: str) -> bool:
    """Whether only spaces part the quote at `position` from `start` or a character of `after`."""
    position -= 1
    while position >= start and text[position] in SPACE and text[position] not in after:
        position -= 1
    return position < start or text[position] in after


def quote_end(text: str, start: int, escapes: bool = True) -> int:
    quote = text[start]
    first = text.find(quote, start + 1)
    if first < 0:
        raise Unclosed(f"this {quote} quote is never closed", start)
    if text[first - 1] != "\\" and not text.startswith(quote, first + 1):
        return first + 1
    body = (_QUOTED_BODY if escapes else _NEXUS_BODY)[quote]
    position = start + 1
    while True:
        end = run_end(body, text, position)
        if text.startswith(quote, end) and not text.startswith(quote, end + 1):
            return end + 1
        if end == position:
            raise Unclosed(f"this {quote} quote is never closed", start)
        position = end


def unquote(raw: str, spec: bool) -> str:
    quote, body = raw[0], raw[1:-1]
    if "\\" not in body:
        return body.replace(quote + quote, quote)

    def resolve(match: re.Match[str]) -> str:
        escaped = match[1]
        if escaped is None:
            return quote
        if len(escaped) > 1:
            return chr(int(escaped[1:], 16)) if quote == '"' else match[0]
        return escaped if spec or escaped in ESCAPABLE else match[0]

    return _ESCAPE_IN[quote].sub(resolve, body)


def unquote_name(raw: str, spec: bool) -> str:
    """Hard-wrapped files break quoted names too, so only an escaped line break is part of one."""
    if "\n" in raw or "\r" in raw:
        raw = _LINE_BREAK.sub(lambda match: match[1] or match[2] or "", raw)
    return unquote(raw, spec)


def unescape(raw: str, spec: bool) -> str:
    if "\\" not in raw:
        return raw
    return _ESCAPE.sub(lambda match: match[1] if spec or match[1] in ESCAPABLE else match[0], raw)


def escape_end(text: str, start: int, spec: bool) -> int:
    """The end of the backslash at `start` and what it escapes.

    A quote that follows is taken along, since an escaped separator starts no new value.
    """
    if start + 1 == len(text) or not (spec or text[start + 1] in ESCAPABLE):
        return start + 1
    following = skip_space(text, start + 2)
    return following + 1 if text.startswith(("'", '"'), following) else start + 2


def bracket_end(text: str, start: int, spec: bool, max_nesting: int, final: bool = True) -> int:
    """The offset after the `]` that closes the `[` at `start`. `final`: no more text will come."""
    keyed = spec or (
        _HOLDS_ATTRIBUTES.match(text, start + 1) and not NHX_MARKER.match(text, start + 1)
    )
    search = (_IN_BRACKET if keyed else _BRACKETS).search
    depth = braces = 0
    position = start
    while match := search(text, position):
        char, position = match[0], match.end()
        if char in "[]":
            depth += 1 if char == "[" else -1
            if not depth:
                return position
        elif char in "{}":
            braces = braces + 1 if char == "{" else max(braces - 1, 0)
        elif char == "\\":
            position = escape_end(text, position - 1, spec)
        elif opens_quote(text, position - 1, start, "[&!=,:/;{"):
            position = _whole_value_end(text, position - 1, final)
        if depth > max_nesting or braces > max_nesting:
            raise nesting_fault(max_nesting, position - 1)
    raise Unclosed("this [ bracket is never closed", start)


def _whole_value_end(text: str, start: int, final: bool) -> int:
    """Pass a quote that encloses a whole value. Any other is an apostrophe, and hides nothing."""
    try:
        end = quote_end(text, start)
    except Unclosed:
        if final:
            return start + 1
        raise
    following = skip_space(text, end)
    if following == len(text) and not final:
        raise Unclosed("the value may go on", start)
    return end if text.startswith(tuple(",:/;=]}"), following) else start + 1


def braces_end(text: str, start: int, spec: bool, max_nesting: int) -> int | None:
    """The offset after the `}` that closes a `{` outside brackets; None if it is mere text."""
    depth = 0
    position = start
    while match := _IN_BRACES.search(text, position):
        char, position = match[0], match.end()
        if char in "{}":
            depth += 1 if char == "{" else -1
            if not depth:
                return position
            if depth > max_nesting:
                raise nesting_fault(max_nesting, position - 1)
        elif char == "\\":
            position = escape_end(text, position - 1, spec)
        elif char not in QUOTES:
            return None
        elif opens_quote(text, position - 1, start, value_starts(spec)):
            position = quote_end(text, position - 1)
    return None


def value_starts(spec: bool) -> str:
    """The characters after which a value starts in a tree. `A/'s-Gravenhage/1` is one name."""
    return "(,):=]{/" if spec else "(,):=]{"


class Splitter:
    """Finds the semicolon that ends a tree."""

    def __init__(self, spec: bool, max_nesting: int) -> None:
        self.spec = spec
        self.max_nesting = max_nesting

    def find_end(self, text: str, start: int, position: int, final: bool) -> tuple[bool, int]:
        """(True, the semicolon's offset), or (False, where to go on once there is more text)."""
        end = text.find(";", position)
        if end < 0 and len(text) - position < _WORTH_CHECKING:
            return False, position
        if end >= 0 and self.simple_end(text, position, end + 1) == end:
            return True, end
        return self._walk(text, start, position, final)

    def simple_end(self, text: str, start: int, stop: int) -> int:
        """The first semicolon before `stop`, if no quote or bracket could hide it; else -1."""
        part = text[start:stop]
        if "'" in part or '"' in part or "\\" in part:
            return -1
        end = part.find(";")
        is_closed = "[" not in part or part.count("[", 0, end) == part.count("]", 0, end)
        return start + end if end >= 0 and is_closed else -1

    def _walk(self, text: str, start: int, position: int, final: bool) -> tuple[bool, int]:
        while True:
            resume = position
            position = self._skip_harmless(text, position)
            if position == len(text):
                return False, resume
            if text[position] == ";":
                return True, position
            if text[position] in "['\"\\":
                try:
                    end = self._span_end(text, start, position, final)
                except Unclosed:
                    return False, position
                if skip_space(text, end) == len(text):
                    return False, position
                position = end

    def _skip_harmless(self, text: str, position: int) -> int:
        return run_end(_HARMLESS, text, position)

    def _span_end(self, text: str, start: int, position: int, final: bool) -> int:
        char = text[position]
        if char == "[":
            return bracket_end(text, position, self.spec, self.max_nesting, final)
        if char == "\\":
            return escape_end(text, position, self.spec)
        if opens_quote(text, position, start, value_starts(self.spec)):
            return quote_end(text, position)
        return position + 1

    def skeleton(self, text: str, start: int) -> Iterator[str]:
        """The text outside quotes and brackets, in parts, up to the semicolon or an open end."""
        position = start
        while position < len(text) and text[position] != ";":
            harmless = _HARMLESS.match(text, position, position + _WORTH_CHECKING)
            if harmless and harmless[0]:
                yield _SIMPLE_SPAN.sub("_", harmless[0])
                position = harmless.end()
                continue
            try:
                position = self._span_end(text, start, position, True)
            except Unclosed:
                return


class CommandSplitter(Splitter):
    """Finds the semicolon that ends a NEXUS command, where a quote may start any word."""

    def __init__(self, max_nesting: int, escapes: bool) -> None:
        super().__init__(False, max_nesting)
        self.escapes = escapes

    def find_end(self, text: str, start: int, position: int, final: bool) -> tuple[bool, int]:
        return self._walk(text, start, position, final)

    def _skip_harmless(self, text: str, position: int) -> int:
        match = _IN_STATEMENT.search(text, position)
        return match.start() if match else len(text)

    def _span_end(self, text: str, start: int, position: int, final: bool) -> int:
        char = text[position]
        if char == "[":
            return bracket_end(text, position, False, self.max_nesting, final)
        if char in QUOTES and opens_quote(text, position, start, SPACE + "=,(]"):
            return quote_end(text, position, self.escapes)
        return position + 1
