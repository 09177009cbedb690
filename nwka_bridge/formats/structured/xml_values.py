"""Keys, text and typed values as XML spells them."""

from __future__ import annotations

import math
import re
from collections import Counter
from typing import Any

from ..newick.literals import length_number

DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
KEY_PREFIX = "nwka"
# Of what is no attribute: comments, a tree's weight, and that its rooting is unknown.
EXTRA_PREFIX = "nwka_extra"
BOOLEANS = {"true": True, "1": True, "false": False, "0": False}

_FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_ESCAPES = str.maketrans(
    {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;"}
    | {char: f"&#{ord(char)};" for char in "\t\n\r"}
)
_NOT_IN_A_NAME = re.compile(r"\A[0-9.-]|[^A-Za-z0-9_.-]|_(?=x[0-9A-F]*(?![A-Za-z0-9.-]))|\A\Z")
_ESCAPED_IN_A_NAME = re.compile(r"_x((?:10|0[0-9A-F])?[0-9A-F]{4})?_")
_INTEGER = re.compile(r"[-+]?[0-9]{1,4000}")
_INTEGER_TYPES = ("integer", "int", "long", "short", "byte")


def escaped(text: str) -> str:
    return text.translate(_ESCAPES)


def legal(text: str, kind: str, losses: Counter[str]) -> str:
    """XML cannot hold most control characters, even escaped."""
    fit = _FORBIDDEN.sub("\ufffd", text)
    losses[kind] += fit != text
    return fit


def name_of_key(key: str) -> str:
    """Any key as an XML name, with the usual escape: `%` is `_x0025_`."""

    def escape(char: re.Match[str]) -> str:
        if not char[0]:
            return "_x_"
        code = ord(char[0])
        return f"_x{code:04X}_" if code < 0x10000 else f"_x{code:06X}_"

    return _NOT_IN_A_NAME.sub(escape, key)


def key_of_name(name: str) -> str:
    return _ESCAPED_IN_A_NAME.sub(lambda code: chr(int(code[1], 16)) if code[1] else "", name)


def double_text(number: float) -> str:
    if math.isfinite(number):
        return repr(number)
    return "NaN" if math.isnan(number) else "INF" if number > 0 else "-INF"


def typed_text(value: Any) -> tuple[str, str] | None:
    """The datatype and the text. None for a list, or for text that readers would trim or refuse."""
    if isinstance(value, bool):
        return "xsd:boolean", str(value).lower()
    if isinstance(value, int):
        return "xsd:integer", str(value)
    if isinstance(value, float):
        return "xsd:double", double_text(value)
    if isinstance(value, str) and value and value == value.strip() and not _FORBIDDEN.search(value):
        return "xsd:string", value
    return None


def typed_value(datatype: str, text: str) -> Any:
    """Text that is not of its datatype stays text."""
    kind, text = datatype.rpartition(":")[2].rpartition("#")[2].lower(), text.strip()
    if kind == "boolean":
        return BOOLEANS.get(text.lower(), text)
    if kind.endswith(_INTEGER_TYPES) and _INTEGER.fullmatch(text):
        return int(text)
    if kind in ("double", "float", "decimal") and (number := length_number(text)) is not None:
        return number
    return text
