"""The x axis of a picture, which shows the distance from the root or else the age."""

from __future__ import annotations

from typing import Any

from matplotlib.ticker import MaxNLocator

from .colours import QUIET_INK

_POINTS_PER_TICK = 55
_MARGIN = 0.01  # Keeps a mark that someone adds clear of the edge.


class Axis:
    """Runs from `left` to `right`, as distances from the root. `present` is where age 0 lies."""

    def __init__(self, left: float, right: float, to_scale: bool, present: float | None) -> None:
        self.left, self.right = left, right
        self.span = right - left or 1.0
        self._to_scale = to_scale
        self._present = present

    def shown(self, distance: float) -> float:
        """The x on matplotlib's axes."""
        return distance if self._present is None else self._present - distance

    def draw(self, axes: Any, remarks: list[str], scale: float) -> None:
        """The line runs under the tree alone, not under the names. `scale` is points per unit."""
        ends = sorted(map(self.shown, (self.left, self.right)))
        ticks = self._ticks(ends[0], ends[1], self.span * scale) if self._to_scale else []
        axes.set_xticks(ticks, [f"{tick:g}" for tick in ticks])
        axes.tick_params(axis="x", labelsize=7.5, length=3, color=QUIET_INK)
        axes.grid(False)
        axes.spines[["top", "left", "right"]].set_visible(False)
        axes.spines["bottom"].set(visible=self._to_scale, color=QUIET_INK)
        axes.spines["bottom"].set_bounds(*ends)
        meaning = "distance from the root" if self._present is None else "age"
        caption = [meaning if self._to_scale else "branches are not to scale", "; ".join(remarks)]
        first, last = axes.get_xlim()
        start = (self.shown(self.left) - first) / (last - first)
        text = "\n".join(filter(None, caption))
        axes.set_xlabel(text, x=start, ha="left", ma="left", color=QUIET_INK, size=7.5)

    def _ticks(self, low: float, high: float, points: float) -> list[float]:
        locator = MaxNLocator(max(2, round(points / _POINTS_PER_TICK)), steps=[1, 2, 2.5, 5, 10])
        slack = self.span * 1e-6
        near = locator.tick_values(low, high)
        return [tick + 0.0 for tick in near if low - slack <= tick <= high + slack]  # No -0.


def let_limits_grow(axes: Any) -> None:
    """Keep the present view, but widen it for any mark that is added later."""
    corners = []
    for first, last in (axes.get_xlim(), axes.get_ylim()):
        inset = (last - first) * _MARGIN / (1 + 2 * _MARGIN)
        corners.append((first + inset, last - inset))
    axes.update_datalim(list(zip(*corners, strict=True)))
    axes.margins(_MARGIN)
    axes.autoscale()
