"""What a drawing says about a node, in text and in pictures alike."""

from __future__ import annotations

from collections.abc import Iterable
from datetime import date
from itertools import count, takewhile
from typing import Any, NamedTuple

from ..errors import warn
from ..model.node import Node
from ..model.tree import Tree
from ..model.values import plain_value, short_text, value_text
from ..wording import printable

ALL = "*"
_FIELDS = ("name", "length", "support")
_MOST_KEYS_LISTED = 30


class DrawingWarning(UserWarning):
    """A drawing does not show something that was asked for."""


class Look(NamedTuple):
    """The options of a picture, which `draw` explains."""

    color_by: str | None = None
    attributes: str | Iterable[str] = ()
    supports: bool = True
    tip_labels: bool | None = None
    internal_names: bool = True
    ages: bool = False
    bars: str | None = None
    dates: bool = False
    youngest: float | str | date | None = None
    title: str | None = None
    axis_label: str | None = None
    size: tuple[float, float] | None = None
    min_support: float | str | None = None


def value_of(node: Node, key: str) -> Any:
    """A field or an attribute. As with BEAST's `length`, the field comes first."""
    field = getattr(node, key) if key in _FIELDS else None
    return plain_value(node.attributes.get(key)) if field is None else field


def complaint_about(tree: Tree, key: str) -> str | None:
    """What to say if no node has a value for `key`."""
    if any(value_of(node, key) is not None for node in tree.nodes()):
        return None
    known = list(dict.fromkeys(key for node in tree.nodes() for key in node.attributes))
    listed = ", ".join(known[:_MOST_KEYS_LISTED]) + ", ..." * (len(known) > _MOST_KEYS_LISTED)
    return f"no node has {key!r}; the attributes are: {printable(listed) or 'none'}"


def checked_keys(tree: Tree, attributes: str | Iterable[str]) -> list[str]:
    keys = [attributes] if isinstance(attributes, str) else list(dict.fromkeys(attributes))
    for key in keys:
        if key and key != ALL and (complaint := complaint_about(tree, key)):
            warn(DrawingWarning(complaint))
    return keys


def attribute_labels(node: Node, keys: list[str], digits: int | None) -> list[str]:
    """`key=value` for each of the keys that the node has. Without `digits`, as it was read."""
    if not keys:
        return []
    attributes = node.attributes
    labels = []
    for key in attributes if ALL in keys else filter(attributes.__contains__, keys):
        text = attributes.text(key)
        # A short spelling, such as 1.50, is kept.
        if digits and len(text) > digits + 2:
            text = rounded(plain_value(attributes[key]), digits)
        labels.append(printable(f"{key}={text}"))
    return labels


def rounded(value: Any, digits: int | None) -> str:
    """A value with `digits` significant digits in each number, or with all of them."""
    if isinstance(value, (list, tuple)):
        return "{" + ",".join(rounded(item, digits) for item in value) + "}"
    if not isinstance(value, float):
        return value_text(value)
    if digits is None:
        return short_text(value)
    if 100 <= abs(value) < 1e9:  # A year keeps its fraction, and a count needs no exponent.
        digits = max(digits, len(str(int(abs(value)))) + 2)
    return f"{value:.{digits}g}"


def supports_of(node: Node) -> list[Any]:
    """All of a node's supports: two for `98.7/100`."""
    if node.support is None:
        return []
    keys = takewhile(node.attributes.__contains__, (f"Support{n}" for n in count(2)))
    return [node.support, *(plain_value(node.attributes[key]) for key in keys)]
