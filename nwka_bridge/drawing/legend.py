"""The legend or the colour bar, in the top right corner of the axes. Measures are in points."""

from __future__ import annotations

from typing import Any

from matplotlib.lines import Line2D

from .fonts import Lettering

_SIZE = 8
_ROW = 1.45 * _SIZE
_BAR_WIDTH, _BAR_HEIGHT, _BAR_NUMBERS = 8, 100, 40
_GAP = 14


class Legend:
    def __init__(self, title: str, entries: list[tuple[str, str]], scale: Any) -> None:
        self._title, self._entries, self._scale = title, entries, scale
        self.texts = [title, *(text for text, _ in entries)] if entries or scale else []
        self.height = (_BAR_HEIGHT if scale else _ROW * len(entries)) + 2 * _ROW * bool(self.texts)

    def width(self, lettering: Lettering) -> float:
        if not self.texts:
            return 0
        widest = max(lettering.width(text, _SIZE) for text in self.texts)
        return _GAP + (max(widest, _BAR_WIDTH + _BAR_NUMBERS) if self._scale else widest + 18)

    def add_to(self, axes: Any, lettering: Lettering, width: float, height: float) -> None:
        """`width` and `height` are those of the axes."""
        left = 1 - (self.width(lettering) - _GAP) / width
        if self._scale:
            top = 1 - 1.5 * _ROW / height
            tall = min(_BAR_HEIGHT / height, 0.7)
            bar = axes.inset_axes([left, top - tall, _BAR_WIDTH / width, tall])
            axes.figure.colorbar(self._scale, cax=bar, format="%g").outline.set_visible(False)
            bar.tick_params(labelsize=_SIZE - 1, length=2)
            bar.set_title(self._title, loc="left", **lettering.style(_SIZE))
        elif self._entries:
            size = _SIZE * min(1, height / self.height)
            legend = axes.legend(
                [
                    Line2D([], [], color=c, marker="o", ms=0.7 * size, ls="")
                    for _, c in self._entries
                ],
                ["-"] * len(self._entries),  # matplotlib would leave out a text such as `_a`.
                title="-",
                loc="upper left",
                bbox_to_anchor=(left, 1),
                alignment="left",
                fontsize=size,
                frameon=False,
                borderpad=0,
                borderaxespad=0,
                handlelength=1,
                handletextpad=0.5,
                labelspacing=0.4,
            )
            for label, text in zip([legend.get_title(), *legend.texts], self.texts, strict=True):
                label.set(text=text, **lettering.style(size))
