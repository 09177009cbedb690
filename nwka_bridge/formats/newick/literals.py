"""From the text of a value to a number, a bool, a list or a str."""

from __future__ import annotations

import math
import re
from itertools import accumulate
from typing import Any

from ...files.spans import (
    QUOTES,
    SPACE,
    Unclosed,
    quote_end,
    run_end,
    skip_space,
    unescape,
    unquote,
)

NUMBER = r"[-+]?(?:[0-9]+(?:\.[0-9]*|)|\.[0-9]+)(?:[eE][-+]?[0-9]+|)"
DECIMAL = r"-?(?:0|[1-9][0-9]{0,99})\.[0-9]+(?:[eE]-[0-9]+|)"  # Most numbers, and surely floats.
# Keys and values that mean the same in both dialects, and to other programs.
SIMPLE_KEY = r"[A-Za-z_][A-Za-z0-9_.%()+-]*"
_WORD = r"""[^\x00-\x20,:/;=\[\]{}'"\\]"""
SIMPLE_ITEM = rf'(?:{_WORD}+|"[^"\\\[\]{{}}]*")'
SIMPLE_VALUE = rf'(?:"[^"\\\[\]]*"|\{{{SIMPLE_ITEM}(?:,{SIMPLE_ITEM}){{0,999}}\}}|{_WORD}*)'
# A leading zero marks an identifier. The bound on digits is below the one of Python's int().
_VALUE = re.compile(rf"([-+]?(?:0|[1-9][0-9]{{0,600}}))|(?![-+]?(?:0[0-9]|[0-9]+\Z)){NUMBER}")
_NUMBER = re.compile(NUMBER)
_NOT_FINITE = re.compile(r"[-+]?(?:nan|inf(?:inity)?)", re.I | re.A)
_BOOLS = {
    spelling: value
    for word, value in (("true", True), ("false", False))
    for spelling in (word, word.title(), word.upper())
}
_COLOUR = re.compile(r"#(?:([0-9A-Fa-f]{6})|(-[0-9]{1,10}))")
_ARE_DECIMALS = re.compile(rf"\{{{DECIMAL}(?:,{DECIMAL}){{0,999}}\}}").fullmatch
_IS_FLAT_LIST = re.compile(r"""\{[^\s{}'"\\]+\}""").fullmatch
_LIST_ITEM = re.compile(r"(?:[^,{}\\]+|\\.?){0,999}", re.S)


def number(text: str) -> float | None:
    """The number that `text` spells. One too large for a float (`12e4567`) is text."""
    if _NUMBER.fullmatch(text) and not math.isinf(value := float(text)):
        return value
    return None


def length_number(text: str) -> float | None:
    return float(text) if _NUMBER.fullmatch(text) or _NOT_FINITE.fullmatch(text) else None


def scalar(text: str) -> Any:
    """The value of unquoted text that is no list."""
    match = _VALUE.fullmatch(text) if text < "A" else None  # No number starts with a letter.
    if match is None:
        return _BOOLS.get(text, text)
    if match.lastindex:
        return int(text)
    value = float(text)
    return text if math.isinf(value) else value


def bare_value(raw: str, spec: bool) -> tuple[Any, str]:
    """The value and the text of something unquoted, outside NHX."""
    if raw[:1] == "{" and (items := parse_list(raw, spec)) is not None:
        return items, raw
    if "\\" in raw:
        text = unescape(raw, spec)
        return text, text
    return scalar(raw), raw


def figtree_colour(value: object) -> str | None:
    """`#rrggbb` for FigTree's colour, which older versions write as Java's signed number."""
    match = _COLOUR.fullmatch(value) if isinstance(value, str) else None
    return match and (match[0] if match[1] else f"#{int(match[2]) & 0xFFFFFF:06x}")


def nests_deeper(text: str, levels: int) -> bool:
    steps = (1 if char == "{" else -1 for char in text if char in "{}")
    return text.count("{") > levels and max(accumulate(steps)) > levels


def nhx_value(text: str) -> Any:
    items = parse_list(text, spec=False) if text[:1] == "{" else None
    return scalar(text) if items is None else items


def parse_list(text: str, spec: bool, typed: bool = True) -> list[Any] | None:
    """The items of `{a,{b,c}}`, or None when the text is not one well-formed list."""
    if typed and _ARE_DECIMALS(text):
        return list(map(float, text[1:-1].split(",")))
    if _IS_FLAT_LIST(text):
        items = text[1:-1].split(",")
        return list(map(scalar, items)) if typed else items
    open_lists: list[list[Any]] = [[]]
    position = 0
    while True:
        position = skip_space(text, position)
        if text.startswith("{", position):
            inner: list[Any] = []
            open_lists[-1].append(inner)
            open_lists.append(inner)
            position = skip_space(text, position + 1)
            if not text.startswith("}", position):
                continue
        else:
            item, position = _list_item(text, position, spec, typed)
            open_lists[-1].append(item)
        while text.startswith("}", position):
            closed = open_lists.pop()
            position = skip_space(text, position + 1)
            if len(open_lists) == 1:
                return closed if position == len(text) else None
        if not text.startswith(",", position):
            return None
        position += 1


def _list_item(text: str, start: int, spec: bool, typed: bool) -> tuple[Any, int]:
    if start < len(text) and text[start] in QUOTES:
        try:
            end = quote_end(text, start)
        except Unclosed:
            return "", len(text)
        return unquote(text[start:end], spec), skip_space(text, end)
    end = start
    while (further := run_end(_LIST_ITEM, text, end)) > end:
        end = further
    return bare_value(text[start:end].rstrip(SPACE), spec)[0 if typed else 1], end
