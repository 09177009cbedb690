"""Where the bar for each node's interval lies, as distances from the root."""

from __future__ import annotations

from typing import NamedTuple

from ..errors import warn
from ..model.ages import age_of_root, date_of_root
from ..model.dates import interval_in, time_in, year_in
from ..model.node import Node
from ..model.values import plain_value
from ..model.vocabulary import speaks_of_dates
from .axis import Scale
from .labels import DrawingWarning
from .layout import Layout

Spans = dict[Node, tuple[float, float]]

# Of the tree's depth:
_SLACK = 0.01  # Programs round their intervals.
_EMPTY = 1e-9  # BEAST gives a dated tip {17.0,17.000000000000004}.
_FAR_OFF, _SHOWN_OF_FAR_OFF = 10, 0.5  # LSD2 may say "up to a million years ago".


class Bars(NamedTuple):
    spans: Spans
    cut_short: int = 0


def bars_for(layout: Layout, key: str, axis: Scale) -> Bars:
    """`height_95%_HPD={1.2,1.9}` holds ages, and a key with `date` in it holds dates."""
    end_in = year_in if speaks_of_dates(key) else time_in
    values = ((node, plain_value(node.attributes.get(key))) for node in layout.nodes)
    found = ((node, interval_in(value, end_in)) for node, value in values)
    intervals = {node: interval for node, interval in found if interval}
    if not intervals:
        raise ValueError(f"bars= needs intervals such as {{1.2,1.9}}, and {key!r} holds none")
    intervals = {
        node: (low, high)
        for node, (low, high) in intervals.items()
        if high - low > _EMPTY * layout.span or not node.is_tip
    }
    choices = (_placed(intervals, scale) for scale in _scales(layout, key, axis))
    spans = min(choices, key=lambda choice: _share_outside(layout, choice))
    if _share_outside(layout, spans) > 0.5:
        doubt = f"{key!r} may not be in the units of the lengths, or may hold no ages"
        warn(DrawingWarning(f"most nodes lie outside their bars: {doubt}"))
    return _within_reach(layout, spans)


def _scales(layout: Layout, key: str, axis: Scale) -> list[Scale]:
    """What the intervals may be counted on.

    If the user has dated the youngest tip, they may count from that tip or be as the axis is.
    """
    if not speaks_of_dates(key):
        own = Scale.of_ages(age_of_root(layout.x).value)
        return [own, axis] if axis.kind == own.kind else [own]
    return [axis if axis.is_calendar else Scale.of_dates(_date_of_root(layout, key))]


def _date_of_root(layout: Layout, key: str) -> float:
    try:
        return date_of_root(layout.x).value
    except ValueError as error:
        raise ValueError(f"{key!r} holds dates, but {error}") from None


def _placed(intervals: Spans, scale: Scale) -> Spans:
    ends = {node: list(map(scale.distance, interval)) for node, interval in intervals.items()}
    return {node: (min(pair), max(pair)) for node, pair in ends.items()}


def _share_outside(layout: Layout, spans: Spans) -> float:
    """Of the clades, since living tips are at 0 in any unit."""
    nodes = [node for node in spans if not node.is_tip] or list(spans)
    slack = _SLACK * layout.span
    missed = sum(not spans[n][0] - slack <= layout.x[n] <= spans[n][1] + slack for n in nodes)
    return missed / (len(nodes) or 1)


def _within_reach(layout: Layout, spans: Spans) -> Bars:
    """A bar many times the tree's depth would shrink the tree to a line."""
    far, shown = _FAR_OFF * layout.span, _SHOWN_OF_FAR_OFF * layout.span

    def reached(end: float) -> float:
        if end < layout.left - far:
            return layout.left - shown
        return layout.right + shown if end > layout.right + far else end

    near = {node: (reached(low), reached(high)) for node, (low, high) in spans.items()}
    return Bars(near, sum(near[node] != spans[node] for node in spans))
