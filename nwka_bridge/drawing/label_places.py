"""Finding a clear place for each label inside a tree. Measures are in points, with y downwards."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from .layout import Point

_BAND = 16
_MOST_LINES_CROSSED = 2


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    def overlaps(self, other: Box) -> bool:
        across = self.left < other.right and other.left < self.right
        return across and self.top < other.bottom and other.top < self.bottom


class _Boxes:
    """Filed by horizontal band, so that a search looks only at neighbours."""

    def __init__(self) -> None:
        self._bands: dict[int, list[Box]] = defaultdict(list)

    def _near(self, box: Box) -> list[list[Box]]:
        return [self._bands[n] for n in range(int(box.top // _BAND), int(box.bottom // _BAND) + 1)]

    def add(self, box: Box) -> None:
        for band in self._near(box):
            band.append(box)

    def hits(self, box: Box) -> int:
        return len({other for band in self._near(box) for other in band if box.overlaps(other)})


class Page:
    """What has been drawn so far. A label may cross a line or two, but never other text."""

    def __init__(self, width: float) -> None:
        self._width = width
        self._lines, self._texts = _Boxes(), _Boxes()

    def add_line(self, points: Sequence[Point]) -> None:
        for (x1, y1), (x2, y2) in pairwise(points):
            self._lines.add(Box(min(x1, x2), min(y1, y2), max(x1, x2), max(y1, y2)))

    def add_text(self, box: Box) -> None:
        self._texts.add(box)

    def crosses_line(self, box: Box) -> bool:
        return self._lines.hits(box) > 0

    def claim(self, choices: Sequence[Box]) -> Box | None:
        """Take the first of the clearest choices, if any is free."""
        inside = (box for box in choices if box.left >= 0 and box.right <= self._width)
        free = (box for box in inside if not self._texts.hits(box))
        best = min(free, key=self._lines.hits, default=None)
        if best is None or self._lines.hits(best) > _MOST_LINES_CROSSED:
            return None
        self.add_text(best)
        return best


def places(
    x: float, y: float, width: float, size: float, on_top: bool, gap: float
) -> tuple[list[Box], list[Box]]:
    """Where a node's label may go, best first: beside its branch, and in its fork.

    `gap` keeps it clear of the branch, and of any bar.
    """
    height = 0.85 * size
    above, below = y - gap - height, y + gap
    # The parent's upright ends at an outer child, so the outer side of the branch is clear.
    sides = [above, below] if on_top else [below, above]
    beside = [Box(x - gap - width, top, x - gap, top + height) for top in sides]
    left = x + gap + 0.7
    return beside, [Box(left, top, left + width, top + height) for top in [y - height / 2, *sides]]
