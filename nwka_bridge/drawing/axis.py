"""The x axis of a picture, which shows the distance from the root, the age or the date."""

from __future__ import annotations

from typing import Any, NamedTuple

from matplotlib.ticker import MaxNLocator

from ..errors import InputWarning, warn
from ..model.ages import age_of_root, date_of_root
from .calendar_ticks import calendar_ticks
from .colours import QUIET_INK
from .labels import Look
from .layout import Layout

_POINTS_PER_TICK = 55
_MARGIN = 0.01  # Keeps a mark that someone adds clear of the edge.


class Scale(NamedTuple):
    """What x means: its value at the root, and whether it grows (1) or falls (-1) from there."""

    kind: str = "distance from the root"
    at_root: float = 0.0
    direction: int = 1

    @classmethod
    def of_ages(cls, at_root: float) -> Scale:
        return cls("age", at_root, -1)

    @classmethod
    def of_dates(cls, at_root: float) -> Scale:
        return cls("date", at_root, 1)

    @property
    def is_calendar(self) -> bool:
        return self.kind == "date"

    def distance(self, x: float) -> float:
        return self.direction * (x - self.at_root)


def scale_for(layout: Layout, look: Look) -> Scale:
    if (look.ages or look.dates or look.bars is not None) and not layout.to_scale:
        raise ValueError("ages, dates and bars need branch lengths, and this tree has none")
    if not (look.ages or look.dates):
        return Scale()
    at_root, doubt = (age_of_root if look.ages else date_of_root)(layout.x, look.youngest)
    if doubt:
        warn(InputWarning(doubt))
    return Scale.of_ages(at_root) if look.ages else Scale.of_dates(at_root)


class Axis:
    """Runs from `left` to `right`, as distances from the root."""

    def __init__(self, left: float, right: float, to_scale: bool, scale: Scale) -> None:
        self.left, self.right = left, right
        self.span = right - left or 1.0
        self.meaning = scale.kind if to_scale else "branches are not to scale"
        self._to_scale = to_scale
        self._scale = scale

    def shown(self, distance: float) -> float:
        """The x on matplotlib's axes."""
        return self._scale.at_root + self._scale.direction * distance

    def draw(self, axes: Any, caption: str, style: dict[str, Any], points: float) -> None:
        """The line runs under the tree alone, not under the names. It is `points` long."""
        ends = sorted(map(self.shown, (self.left, self.right)))
        ticks = self._ticks(ends[0], ends[1], points) if self._to_scale else {}
        axes.set_xticks(list(ticks), list(ticks.values()))
        axes.tick_params(axis="x", labelsize=7.5, length=3, color=QUIET_INK)
        axes.grid(False)
        axes.spines[["top", "left", "right"]].set_visible(False)
        axes.spines["bottom"].set(visible=self._to_scale, color=QUIET_INK)
        axes.spines["bottom"].set_bounds(*ends)
        first, last = axes.get_xlim()
        start = (self.shown(self.left) - first) / (last - first)
        axes.set_xlabel(caption, x=start, ha="left", ma="left", color=QUIET_INK, **style)

    def _ticks(self, low: float, high: float, points: float) -> dict[float, str]:
        most = max(2, round(points / _POINTS_PER_TICK))
        if self._scale.is_calendar:
            near = calendar_ticks(low, high, most)
        else:
            values = MaxNLocator(most, steps=[1, 2, 2.5, 5, 10]).tick_values(low, high)
            near = {tick + 0.0: f"{tick + 0.0:g}" for tick in values}  # No -0.
        slack = self.span * 1e-6
        return {tick: text for tick, text in near.items() if low - slack <= tick <= high + slack}


def let_limits_grow(axes: Any) -> None:
    """Keep the present view, but widen it for any mark that is added later."""
    corners = []
    for first, last in (axes.get_xlim(), axes.get_ylim()):
        inset = (last - first) * _MARGIN / (1 + 2 * _MARGIN)
        corners.append((first + inset, last - inset))
    axes.update_datalim(list(zip(*corners, strict=True)))
    axes.margins(_MARGIN)
    axes.autoscale()
