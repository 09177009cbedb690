"""Attribute values in formats that have types of their own, and JSON for what those lack."""

from __future__ import annotations

import json
import numbers
from collections import Counter
from decimal import Decimal
from typing import Any

from ...files.buffer import Buffer
from ...model.node import Node
from ...model.tree import Tree
from ...model.values import is_number, plain_value
from ...options import WriteOptions
from ..newick.literals import length_number
from .tree_parts import check_limit


class _SpelledFloat(float):
    """Shows the digits that it came with."""

    text: str

    def __repr__(self) -> str:
        return self.text


class Outgoing:
    """Applies the options of writing, and gives values of built-in types alone."""

    def __init__(self, options: WriteOptions, losses: Counter[str]) -> None:
        self.losses = losses
        self._precision = options.precision
        self._wanted = options.key_filter()

    def rounded(self, number: float) -> float:
        return float(number if self._precision is None else f"{number:.{self._precision}g}")

    def attributes(self, holder: Node | Tree) -> dict[str, Any]:
        wanted, items = self._wanted, holder.attributes.items()
        values = {key: self._value(value) for key, value in items if wanted is None or wanted(key)}
        for key, value in values.items() if self._precision is None else ():
            if type(value) is float and (text := holder.attributes.text(key)) != repr(value):
                values[key] = _SpelledFloat(value)
                values[key].text = text
        return values

    def _value(self, value: Any) -> Any:
        if isinstance(value, (str, bool)):
            return value
        if isinstance(value, (list, tuple)):
            return list(map(self._value, value))
        if isinstance(value, float):
            return self.rounded(value)
        if isinstance(value, numbers.Integral):
            return int(value)
        if (plain := plain_value(value)) is not value:
            return self._value(plain)
        self.losses["attribute type"] += 1
        return str(value)

    def extras(self, holder: Node | Tree) -> dict[str, Any]:
        """The comments, and a tree's weight: no format of these has a place for them."""
        extras: dict[str, Any] = {"comments": holder.comments} if holder.comments else {}
        if isinstance(holder, Tree) and holder.weight is not None:
            extras["weight"] = self.rounded(holder.weight)
        return extras


def restore_extras(holder: Node | Tree, extras: dict[str, Any]) -> None:
    comments, weight = extras.get("comments"), extras.get("weight")
    if isinstance(comments, list):
        holder.comments = list(map(str, comments))
    if isinstance(holder, Tree) and (is_number(weight) or isinstance(weight, Decimal)):
        holder.weight = length_number(str(weight))


def json_text(value: Any) -> str:
    return json.dumps(value, separators=(",", ":"))


def json_value(buffer: Buffer, text: str, place: int) -> Any:
    """The value that `json_text` wrote. Any other text stays text."""
    try:
        value = json.loads(text)
    except ValueError:
        return text
    except RecursionError:
        raise too_nested(buffer, text, place) from None
    check_nesting(buffer, value, place)
    plain = attribute_value(value)
    return text if plain is None else plain


def too_nested(buffer: Buffer, text: str, place: int) -> Exception:
    """The error for JSON that is past the depth that Python can parse."""
    check_limit(buffer, "max_nesting", text.count("[") + text.count("{"), place)
    return buffer.error("this JSON is nested too deeply", place)


def check_nesting(buffer: Buffer, value: Any, place: int) -> None:
    level, depth = [value], 0
    while level := [item for item in level if isinstance(item, (list, dict))]:
        depth += 1
        check_limit(buffer, "max_nesting", depth, place)
        level = [v for item in level for v in (item.values() if isinstance(item, dict) else item)]


def attribute_value(value: Any) -> Any:
    """A parsed JSON value as an attribute, or None if it is or holds an object or a null."""
    if isinstance(value, list):
        items = list(map(attribute_value, value))
        return None if None in items else items
    if isinstance(value, Decimal):
        return float(value)
    return None if isinstance(value, dict) else value
