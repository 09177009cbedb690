"""Simple brackets: those that cannot be wrong, and so need not be decoded until someone asks.

They hold `key=value` pairs in which every `=` ends a key and no quote hides a bracket. Repeats are
bounded to keep the matcher's stack small; the general reading takes whatever goes beyond them.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import lru_cache
from itertools import cycle

from ....files.spans import NHX_MARKER, without_line_breaks
from ..entries import Form
from ..node_text import NodeText
from ..rules import Rules
from .labels import support_of

_FIELD_KEYS = ("name", "length", "support", "prob", "treename")
OWN_KEYS = frozenset(["name", "support"])  # Once they fill a field, they are no attributes.

_KEY = r"""[^\x00-\x20=,:;\[\]{}'"\\&!]+"""
_NHX_VALUE = r"(?![ ]) [^:=\[\]{\x00-\x1f]* (?<![ ])"
_FLAT_LIST = r"""
    \{ [^{}\[\]'"\\=]*
       (?: (?<=[{,]) "[^"\\\[\]{}=]*" (?=[,}])    # an item in quotes
           [^{}\[\]'"\\=]* ){0,999}
    \}
"""
_VALUE = rf"""
      [^\x00-\x1f=,\[\]{{}}'"\\]*                            # 1.5, or New York
    | (?: "[^"\\\[\]=]*" | '[^'\\\[\]=]*'                    # "a, b"
        | {_FLAT_LIST}                                       # {{1,2}}
        | \{{ {_FLAT_LIST} (?:,[ ]?{_FLAT_LIST}){{0,999}} \}}  # {{{{1,2}},{{3,4}}}}
      ) [ ]?
"""
_PAIR_END = r"(?: ,[ ]?(?!\]) | (?=\]) )"
_HAS_SEPARATOR = re.compile("[(),;]").search
_SPACE_AFTER_BRACKET = re.compile(r"\][ \t\r\n]*")


@lru_cache(maxsize=16)
def _simple_pattern(field_keys: tuple[str, ...], captured: tuple[str, ...]) -> re.Pattern[str]:
    """Matches all of a node's brackets, in a row.

    Of the `field_keys`, in any case, only the `captured` ones may stand, spelled exactly so. Their
    values are the groups: first those in NHX, then those in `[&...]`.
    """
    initials = "".join(re.escape(key[:1].lower() + key[:1].upper()) for key in field_keys)
    no_field = rf"(?! (?=[{initials}]) (?i:{'|'.join(map(re.escape, field_keys))}) [= ] )"
    # BEAST's `length` is no field, unless the caller has asked for it as the support.
    beasts = "| (?=length=)" if field_keys.count("length") == 1 else ""
    # In `9/k=1`, the 9 is a support. Our own NWKA has BEAST's `length` in quotes.
    pair = rf'(?![-+.0-9eE]+/) (?:{_KEY}|"length") [ ]?= (?:{_VALUE})'
    nhx_fields = "".join(f"| {re.escape(key)}=({_NHX_VALUE})" for key in captured)
    number_fields = "".join(f"| {re.escape(key)}=([-+.0-9eE]+)" for key in captured)
    return re.compile(
        rf"""
          \[&&NHX (?: : (?: {no_field} {_KEY}={_NHX_VALUE} {nhx_fields} ) ){{0,999}} \]
        | (?:
              \[& (?: (?: !? (?:{no_field}{beasts}) {pair} {number_fields} )   # [&a=1,!b=2]
                      {_PAIR_END} ){{1,999}} \]
            | \[ [A-Za-z] [^\[\]=&]* \]                                        # [a remark]
            | \[&B[ ] {no_field} [A-Za-z]\w* [ ] [0-9][-+.0-9eE]* \]           # [&B Igr 0.4]
            | \[ (?: !? {no_field} {pair} {_PAIR_END} ){{1,999}} \]            # [a=1,b=2]
          ){{1,9}}
        """,
        re.VERBOSE,
    )


class SimpleBrackets:
    """What a node's brackets say at a glance."""

    __slots__ = ("bodies", "field_texts", "nhx_texts", "support")

    def __init__(self, written: str) -> None:
        self.bodies = tuple(written[1:-1].split("]["))
        self.support: float | None = None  # RAxML's `[98]`
        self.field_texts: Mapping[str, str] | None = None  # Of keys that can fill a field.
        self.nhx_texts: Mapping[str, str] | None = None


class BracketGlance:
    """Looks at the brackets of nodes that are read under one set of rules."""

    def __init__(self, rules: Rules, wants_nhx_texts: bool) -> None:
        self._rules = rules
        self._wants_nhx_texts = wants_nhx_texts
        self._takes_none = rules.spec or rules.max_nesting < 2
        lends_a_field = any(key.casefold() in _FIELD_KEYS for key in rules.support_from)
        self._captured = () if lends_a_field else ("name", "support", "prob", *rules.support_from)
        self._match = _simple_pattern(_FIELD_KEYS + rules.support_from, self._captured).fullmatch

    def at(self, written: str) -> SimpleBrackets | None:
        """None if the brackets are not simple."""
        if self._takes_none:
            return None
        tight = written
        if (simple := self._match(written)) is None:
            written = _SPACE_AFTER_BRACKET.sub("]", written)
            tight = without_line_breaks(written) if NHX_MARKER.match(written, 1) else written
            simple = self._match(tight)
        found = SimpleBrackets(written)
        if simple is None:
            # In jplace, `[98]` is no support: it numbers the edge.
            found.support = None if self._rules.jplace else support_of(written[1:-1])
            return None if found.support is None else found
        if simple.lastindex:
            found.field_texts = self._field_texts(simple)
            # Of a repeated key, the pattern has kept only the last value.
            if any(tight.count(key + "=") > 1 for key in found.field_texts):
                return None
        if self._wants_nhx_texts and tight[2] == "&" and not _HAS_SEPARATOR(tight):
            found.nhx_texts = nhx_texts(tight[1:-1])
        return found

    def _field_texts(self, simple: re.Match[str]) -> dict[str, str]:
        pairs = zip(cycle(self._captured), simple.groups(), strict=False)
        return {key: text for key, text in pairs if text is not None}


def nhx_texts(body: str) -> dict[str, str] | None:
    """The pairs of one NHX bracket; None if it has none, or repeats a key."""
    words = body[len("&&NHX:") :].replace("=", ":").split(":")
    pairs = iter(words)
    texts = dict(zip(pairs, pairs))  # noqa: B905 (a keyword would double the time)
    return texts if 2 * len(texts) == len(words) else None


def portable_form(text: NodeText) -> str | None:
    """NHX or AMPERSAND, if a node's undecoded brackets can go into a new file just as they stand.

    They must hold all its attributes and no field. Those in `[&...]` must also be free of all that
    some reader takes for a separator: `[&a=1,b={2,3}]` is portable, and `[&a=x/y, b=2]` is not.
    """
    if text.undecoded is None or text.field_keys or text.has_marks or not text.brackets:
        return None
    if text.shown_name != text.name and text.shown_name is not None:  # `95/100[&a=1]`
        return None
    written = "".join(text.undecoded)
    if written.startswith("[&&"):
        is_tidy = "=" in written and written.isprintable() and written.endswith("]")
        return Form.NHX if is_tidy else None
    if written.count("[&") != len(text.brackets) or not written.isascii():
        return None
    has_separator = "/" in written or ":" in written or ";" in written or "'" in written
    has_space = " " in written or "\n" in written or "\r" in written or "\t" in written
    return None if has_separator or has_space else Form.AMPERSAND
