"""Brackets that cannot be wrong, and so need not be decoded until someone asks.

They hold `key=value` pairs in which every `=` ends a key and no quote hides a bracket. Repeats are
bounded to keep the matcher's stack small; `brackets.py` reads whatever goes beyond them.
"""

from __future__ import annotations

import re
from typing import Any

from ..literals import bare_value, scalar

_KEY = r"""[^\x00-\x20=,:;\[\]{}'"\\&!%s]+"""
_QUOTED = r""""[^"\\\[\]=]*"|'[^'\\\[\]=]*'"""
_ITEMS = r"""[^{}\[\]'"\\=]*"""
_FLAT_LIST = rf"""\{{{_ITEMS}(?:(?<=[{{,])"[^"\\\[\]{{}}=]*"(?=[,}}]){_ITEMS}){{0,999}}\}}"""
_LIST = rf"{_FLAT_LIST}|\{{{_FLAT_LIST}(?:, ?{_FLAT_LIST}){{0,999}}\}}"
_BARE = r"""[^\x00-\x1f=,\[\]{}'"\\%s]*"""


_NHX_VALUE = r"(?! )[^:=\[\]{\x00-\x1f]*(?<! )"


def nhx(barred: tuple[str, ...] = (), captured: tuple[str, ...] = ()) -> str:
    """The pattern of `[&&NHX:key=value...]`, with none of the `barred` keys in any case.

    Spelled exactly so, the `captured` ones may stand, and each one's value is a group.
    """
    pairs = [f"{_none_of(barred)}{_KEY % ''}={_NHX_VALUE}"]
    pairs += (f"{re.escape(key)}=({_NHX_VALUE})" for key in captured)
    return rf"\[&&NHX(?::(?:{'|'.join(pairs)})){{0,999}}\]"


def keyed(
    barred: tuple[str, ...], captured: tuple[str, ...] = (), spec: bool = False, start: str = "&"
) -> str:
    """The same for `[&key=value,...]`. In the specification, `:` and `/` separate too."""
    key = _KEY % "/" if spec else rf"(?![-+.0-9eE]+/){_KEY % ''}"
    value = rf"{_BARE % (':/' * spec)}|(?:{_QUOTED}|{_LIST}) ?"
    allowed = _none_of(barred)
    if start == "&" and not spec and barred.count("length") == 1:  # BEAST's fills no field.
        allowed = rf"(?:{allowed}|(?=length=))"
    pairs = [rf"!?{allowed}{key} ?=(?:{value})"]
    pairs += (f"{re.escape(key)}=([-+.0-9eE]+)" for key in captured)
    return rf"\[{start}(?:(?:{'|'.join(pairs)})(?:, ?(?!\])|(?=\]))){{1,999}}\]"


def _none_of(keys: tuple[str, ...]) -> str:
    initials = "".join(re.escape(key[:1].lower() + key[:1].upper()) for key in keys)
    return rf"(?!(?=[{initials}])(?i:{'|'.join(map(re.escape, keys))})[= ])" if initials else ""


def simple_brackets(
    field_keys: tuple[str, ...], captured: tuple[str, ...], spec: bool
) -> re.Pattern[str]:
    """Matches all of a node's brackets, in a row, if only `captured` keys could fill a field.

    The groups are those keys' values in NHX, and then in `[&...]`.
    """
    if spec:
        return re.compile(rf"(?:{keyed(field_keys, spec=True)}){{1,9}}")
    prose = r"\[[A-Za-z][^\[\]=&]*\]"
    mrbayes_parameter = rf"\[&B {_none_of(field_keys)}[A-Za-z]\w* [0-9][-+.0-9eE]*\]"
    kinds = keyed(field_keys, captured), prose, mrbayes_parameter, keyed(field_keys, start="")
    return re.compile(rf"{nhx(field_keys, captured)}|(?:{'|'.join(kinds)}){{1,9}}")


_NHX_PAIRS = re.compile(r":([^=]+)=([^:\]]*)").findall
_BARE_ITEMS = re.compile(r"""\{[^\s{}'"\\]+\}""").fullmatch
_PAIRS = re.compile(
    rf"""(?:\[&|, ?)([^= ]+) ?=({_QUOTED}|\{{\{{.*?\}}\}}|\{{[^}}]*\}}|[^,\]]*)""", re.S
).findall


def pairs_of(brackets: str) -> list[tuple[str, str]]:
    """The keys, with any `!`, and the raw values of one NHX bracket or of keyed ones."""
    if "[&&" in brackets:
        return _NHX_PAIRS(brackets)
    pairs = _PAIRS(brackets)
    return [(key, raw.strip(" ")) for key, raw in pairs] if " " in brackets else pairs


def nhx_texts(bracket: str) -> dict[str, str] | None:
    """The pairs of one NHX bracket; None if it has none, or repeats a key."""
    words = bracket[7:-1].replace("=", ":").split(":")
    pairs = iter(words)
    texts = dict(zip(pairs, pairs))  # noqa: B905 (a keyword would double the time)
    return texts if 2 * len(texts) == len(words) else None


def typed_value(raw: str) -> Any:
    """What a raw value of a keyed bracket means."""
    first = raw[:1]
    if first == "{":
        is_flat = _BARE_ITEMS(raw)
        return list(map(scalar, raw[1:-1].split(","))) if is_flat else bare_value(raw, False)[0]
    return raw[1:-1] if first in "'\"" else scalar(raw)
