"""What one pair of square brackets holds: attributes, or a comment.

bracket := "&&NHX" (":" entry)*  |  "&&PRIME" (space entry)*  |  "&B" key value
         | entry (separator entry)*  |  comment
entry   := [ ["&"] ["!"] key "=" ] value
"""

from __future__ import annotations

import re

from ....files.spans import (
    NHX_MARKER,
    QUOTES,
    SPACE,
    Fault,
    Unclosed,
    escape_end,
    nesting_fault,
    opens_quote,
    quote_end,
    skip_space,
    unescape,
    unquote,
    without_line_breaks,
)
from ....model.vocabulary import MRBAYES_EVENTS
from ..entries import LENGTH, NAME, SUPPORT, UNKNOWN, Entry, Form
from ..literals import DECIMAL, NUMBER, bare_value, nests_deeper, nhx_value, number, scalar

_SPACE = re.compile(r"\s")
_MRBAYES_PARAMETER = re.compile(rf"&([BE])\s+([^\s=]+)\s+({NUMBER})\s*")
_PRIME_MARKER = re.compile(r"&&PRIME\s", re.I)
# `ID=2`, `AC=(0 1)`, `NAME="a b"`, or a word with no key.
_PRIME_ENTRIES = re.compile(
    r'(?:([^\s=]+)=|(?=\S))(?:("[^"]*")(?!\S)|((?:\([^=]{0,999}\))?\S*))'
).findall
_SPEC_KEY = re.compile(r"(?:[^=,:/\[\]\\]|\\.){1,999}(?==)", re.S)
_AUTO_KEY = re.compile(r"[^=,\[\]]+(?==)")
# BEAST's Markov jumps: `c_all[1]=`
_INDEXED_KEY = re.compile(r"[^=,\[\]]+(?:\[[^\[\]=]{0,99}\][^=,\[\]]*){0,9}(?==)")
# TreeViewer writes keys bare, spaces and all. Prose has spaces round `=` and `,` and in values too.
_TIGHT_PAIR = r"""\w[^=,\r\n]*(?<! )=(?:'[^']*'|"[^"]*"|[^\s,=]+)"""
_TIGHT_PAIRS = re.compile(rf"{_TIGHT_PAIR}(?:,{_TIGHT_PAIR}){{0,999}}")
_KEY_AHEAD = re.compile(r"\s*&?!?(?:[\w%][\w.%()+-]*|\"[^\"]*\"|'[^']*')\s*=")
_NUMBER_AHEAD = re.compile(rf"\s*{NUMBER}\s*(?:[,:/;]|\Z)")
_IN_VALUE = re.compile(r"""[,:/;\[\]{}'"\\]""")
PLAIN_PAIRS = re.compile(
    rf"""
    (?: \A& | , ) (?P<bang> !? ) (?P<key> [^\s=,:/;\[\]{{}}'"\\&!]+ ) =
    (?: (?P<decimal> {DECIMAL} )                                                   # 0.25
      | (?P<other> "[^"\\]*" | \{{[^{{}}\[\]'"\\]*\}} | [^\s,:/;\[\]{{}}'"\\]* )   # "a b", {{1,2}}
    ) (?=,|\Z)
    | .+    # Whatever else there is gives an empty key.
    """,
    re.VERBOSE | re.DOTALL,
).findall


def read_bracket(
    body: str, spec: bool, max_nesting: int, of_node: bool = True
) -> list[Entry] | None:
    """The entries between `[` and `]`, or None for a comment. Faults are at offset 0."""
    if body[:1] == "&" and body[1:2] != "&" and (plain := _plain_entries(body, spec)):
        return plain
    if marker := NHX_MARKER.match(body):
        rest = without_line_breaks(body[marker.end() :])
        if not spec:
            return _read_nhx(rest, max_nesting)
        return _Entries(rest, Form.NHX, spec).read()
    if not spec and (marker := _PRIME_MARKER.match(body)):
        return _read_prime(body[marker.end() :])
    form = Form.AMPERSAND if body.lstrip(SPACE).startswith("&") else Form.BRACKET
    if not spec and (parameter := _MRBAYES_PARAMETER.fullmatch(body)):
        letter, name, digits = parameter.groups()
        key = MRBAYES_EVENTS + name if letter == "E" else name
        return [Entry(key, scalar(digits), digits, digits, form)]
    if spec:
        return _Entries(body, form, spec).read()
    try:
        entries = _Entries(body, form, spec).read()
    except Fault:
        if form == Form.AMPERSAND and "=" in body:
            raise
        return None
    is_prose = _is_comment(entries, form) and not (of_node and _TIGHT_PAIRS.fullmatch(body))
    return None if is_prose else entries


def _plain_entries(body: str, spec: bool) -> list[Entry] | None:
    """The entries of a bracket like `&a=1,b=2`, as most programs write it; None for any other."""
    entries = []
    for bang, key, decimal, raw in PLAIN_PAIRS(body):
        if not key:
            return None
        if decimal:
            entry = Entry(key, float(decimal), decimal, decimal, Form.AMPERSAND)
        else:
            entry = _entry_of(key, raw, raw[:1] == '"', Form.AMPERSAND, spec)
        if bang:
            entry.bang = True
        entries.append(entry)
    return entries


def _entry_of(key: str | None, raw: str, quoted: bool, form: str, spec: bool) -> Entry:
    if quoted:
        value = text = unquote(raw, spec)
    else:
        value, text = bare_value(raw, spec)
    return Entry(key, value, text, raw, form)


def _is_comment(entries: list[Entry], form: str) -> bool:
    if all(entry.key is None and entry.role not in (SUPPORT, LENGTH) for entry in entries):
        return True
    if form == Form.AMPERSAND:
        return False
    unnamed_text = [e for e in entries if e.key is None and e.role not in (SUPPORT, LENGTH)]
    if unnamed_text and all(entry.key is None for entry in entries):
        return True
    words = [entry.key for entry in entries if entry.key and not entry.literal]
    words += [entry.raw for entry in unnamed_text if not entry.quoted]
    return any(map(_SPACE.search, words))


def _read_nhx(body: str, max_nesting: int) -> list[Entry] | None:
    entries, has_values = [], False
    for part in body.split(":"):
        key, equals, text = part.partition("=")
        if equals and (key := key.strip(SPACE)):
            text, has_values = text.strip(SPACE), True
            if text[:1] == "{" and nests_deeper(text, max_nesting):
                raise nesting_fault(max_nesting, 0)
            entries.append(Entry(key, nhx_value(text), text, text, Form.NHX))
        elif text := part.strip(SPACE):
            role = UNKNOWN if number(text) is None else SUPPORT
            entries.append(Entry(None, scalar(text), text, text, Form.NHX).with_role(role))
            has_values |= role == SUPPORT
    return entries if has_values or not entries else None  # Words alone are a comment.


def _read_prime(body: str) -> list[Entry]:
    entries = []
    for key, quoted, bare in _PRIME_ENTRIES(body):
        text = quoted[1:-1] if quoted else bare
        value = text if quoted else scalar(text)
        entries.append(Entry(key or UNKNOWN, value, text, quoted or bare, Form.AMPERSAND))
    return entries


class _Entries:
    """Reads the separated entries of one bracket."""

    def __init__(self, body: str, form: str, spec: bool) -> None:
        self.body = body
        self.form = form
        self.spec = spec
        self.position = 0
        self.keyless_until = 0  # No key starts before here, which keeps the search linear.

    def read(self) -> list[Entry]:
        body, entries, separator = self.body, [], ","
        self.position = int(body.startswith("&") and not self.spec)
        while self.position < len(body):
            if entry := self._entry(separator):
                entries.append(entry)
            separator = body[self.position : self.position + 1]
            self.position += 1
        return entries

    def _entry(self, separator: str) -> Entry | None:
        body = self.body
        start = self.position = skip_space(body, self.position)
        self.position += body.startswith("&", self.position)
        bang = body.startswith("!", self.position)
        self.position += bang
        key, literal = self._key()
        if key is None and self.spec:
            self.position = start
        elif key is None:
            self.position -= bang
        entry = _entry_of(key, *self._value(named=key is not None), self.form, self.spec)
        if key is not None:
            entry.bang, entry.literal = bang, literal
        elif not entry.raw:
            return None
        else:
            entry.role = self._unnamed_role(entry, separator)
        return entry

    def _unnamed_role(self, entry: Entry, separator: str) -> str:
        is_number = number(entry.raw) is not None
        if is_number and not (self.spec and separator == "," and not entry.raw[0].isdigit()):
            return LENGTH if separator == ":" else SUPPORT
        may_name = separator == "," and (self.spec or self.form == Form.BRACKET)
        return NAME if may_name else UNKNOWN

    def _key(self) -> tuple[str | None, bool]:
        body, start = self.body, skip_space(self.body, self.position)
        if body.startswith(tuple(QUOTES), start):
            end = self._quote_end(start)
            if end and body.startswith("=", equals := skip_space(body, end)):
                self.position = equals + 1
                return unquote(body[start:end], self.spec), True
            return None, False
        if start < self.keyless_until or body.startswith("{", start):
            return None, False
        if not self.spec and (bare := _NUMBER_AHEAD.match(body, start)):
            following = bare.end()
            if _NUMBER_AHEAD.match(body, following) or _KEY_AHEAD.match(body, following):
                return None, False
        auto_key = _INDEXED_KEY if self.form == Form.AMPERSAND else _AUTO_KEY
        match = (_SPEC_KEY if self.spec else auto_key).match(body, start)
        if match is None:
            comma = body.find(",", start)
            self.keyless_until = 0 if self.spec else comma if comma >= 0 else len(body)
            return None, False
        self.position = match.end() + 1
        return unescape(match[0].rstrip(SPACE), self.spec), False

    def _quote_end(self, start: int) -> int | None:
        try:
            return quote_end(self.body, start)
        except Unclosed:
            return None

    def _value(self, named: bool) -> tuple[str, bool]:
        """The raw text up to the next separator, and whether one pair of quotes encloses it."""
        body = self.body
        start = position = skip_space(body, self.position)
        quoted_end = depth = 0
        may_be_number = not named
        while match := _IN_VALUE.search(body, position):
            char, at, position = match[0], match.start(), match.end()
            if char == "\\":
                position = escape_end(body, at, self.spec)
            elif char in QUOTES:
                if at == start or (depth and opens_quote(body, at, start, "{,")):
                    end = self._quote_end(at)
                    if end is None and named and not self.spec:
                        raise Fault(f"a {char} quote in this bracket is never closed", 0)
                    position = end or position
                    quoted_end = position if end and at == start else quoted_end
            elif char == "[" or (char == "{" and (depth or at == start)):
                depth += 1
            elif char in "]}":
                depth = max(depth - 1, 0)
            elif char != "{" and not depth:
                after_number = may_be_number and number(body[start:at].rstrip(SPACE)) is not None
                if self._separates(at, after_number):
                    self.position = at
                    break
                may_be_number = False
        else:
            if depth and named and not self.spec:
                raise Fault("a { brace in this bracket is never closed", 0)
            self.position = len(body)
        raw = body[start : self.position].rstrip(SPACE)
        return raw, quoted_end == start + len(raw) and bool(raw)

    def _separates(self, at: int, after_number: bool) -> bool:
        char = self.body[at]
        if char == "," or self.spec:
            return char != ";"
        if after_number and _NUMBER_AHEAD.match(self.body, at + 1):
            return True
        return bool(_KEY_AHEAD.match(self.body, at + 1))
