"""Time in a dated tree: where the present is, and where each node's interval lies."""

from __future__ import annotations

from typing import Any

from ..errors import warn
from ..model.node import Node
from ..model.values import is_number
from ..model.vocabulary import Meaning, meaning_of
from .labels import DrawingWarning
from .layout import Layout

_SLACK = 0.01  # Of the tree's depth. Programs round their intervals.


def present(layout: Layout) -> float:
    """The x of age 0. That is the youngest tip, unless that tip has an age, as a fossil does."""
    _check_lengths(layout)
    youngest = max(layout.tips, key=layout.x.__getitem__)
    # If only tips have an `age`, it came from a table of samples and may be a patient's.
    is_dated = _number_meaning(layout.nodes[0], Meaning.AGE) is not None
    return layout.x[youngest] + ((is_dated and _number_meaning(youngest, Meaning.AGE)) or 0)


def intervals(layout: Layout, key: str) -> dict[Node, tuple[float, float]]:
    """The x of both ends of each node's bar.

    `height_95%_HPD={1.2,1.9}` holds ages, and a key with `date` in it holds dates.
    """
    _check_lengths(layout)
    pairs = {node: node.attributes[key] for node in layout.nodes if key in node.attributes}
    pairs = {node: pair for node, pair in pairs.items() if _is_interval(pair)}
    if not pairs:
        raise ValueError(f"bars= needs intervals such as {{1.2,1.9}}, and {key!r} holds none")
    if "date" in key.casefold():
        start = _date_of_root(layout, key)
        bars = {node: (min(pair) - start, max(pair) - start) for node, pair in pairs.items()}
    else:
        now = present(layout)
        bars = {node: (now - max(pair), now - min(pair)) for node, pair in pairs.items()}
    slack = _SLACK * layout.span
    missed = sum(not low - slack <= layout.x[n] <= high + slack for n, (low, high) in bars.items())
    if missed > len(bars) / 2:
        message = (
            f"most nodes lie outside their bars: {key!r} may not be in the units of the lengths"
        )
        warn(DrawingWarning(message + ", or may hold no ages"))
    return bars


def _check_lengths(layout: Layout) -> None:
    if not layout.to_scale:
        raise ValueError("ages and bars need branch lengths, and this tree has none")


def _is_interval(value: Any) -> bool:
    return isinstance(value, (list, tuple)) and len(value) == 2 and all(map(_is_finite, value))


def _is_finite(value: Any) -> bool:
    return is_number(value) and abs(value) < 1e300


def _date_of_root(layout: Layout, key: str) -> float:
    for node in layout.nodes:
        if (date := _number_meaning(node, Meaning.DATE)) is not None:
            return date - layout.x[node]
    raise ValueError(f"{key!r} holds dates, and no node has a decimal date to place them by")


def _number_meaning(node: Node, meaning: Meaning) -> float | None:
    values = (value for key, value in node.attributes.items() if meaning_of(key) is meaning)
    return next(map(float, filter(_is_finite, values)), None)
