"""Putting a tree on matplotlib's axes. Measures are in points, and all stays inside the axes."""

from __future__ import annotations

from collections.abc import Callable
from textwrap import wrap
from typing import Any

from matplotlib.collections import LineCollection

from ..errors import warn
from ..model.node import Node
from ..model.tree import Tree
from ..wording import counted, printable
from .axis import Axis, let_limits_grow, scale_for
from .bars import Bars, bars_for
from .colours import QUIET_INK, colouring, ink, legible
from .fonts import Lettering
from .label_places import Box, Page, places
from .labels import DrawingWarning, Look, attribute_labels, rounded, value_of
from .layout import Layout, Point
from .legend import Legend
from .support_labels import SupportLabels

MOST_LABELLED_TIPS = 500
_DIGITS = 3
_LONGEST_LABEL, _LONGEST_IN_LEGEND = 100, 40
_TIP_SIZE, _SMALLEST_TIP_SIZE, _NOTE_SIZE, _CAPTION_SIZE = 8.5, 4.0, 6.5, 7.5
_ROW, _WIDE_ROW, _ROW_PER_SIZE = 14.0, 20.0, 1.15
_TITLE_SIZE, _CAPTION_LINE = 10, 10
_FEW_TIPS = 20
_TREE_WIDTH, _OVERVIEW_HEIGHT = 420, 720
_MARGIN_LEFT, _MARGIN_RIGHT, _MARGIN_BELOW, _MARGIN_ABOVE, _TITLE = 12, 12, 46, 10, 18
_BEFORE_ROOT, _BEFORE_NAME, _GAP = 18, 5, 1.8
_NOTE_INK, _BAR_INK, _BAR_WIDTH = "#2b669a", "#4a8fd066", 4.5


class Positions(dict[Any, Point]):
    """The x and y of each node, by the node itself or by its name."""

    def __missing__(self, name: object) -> Point:
        for node, position in self.items():
            if name is not None and node.name == name:
                return position
        raise KeyError(name)


class Painter:
    """One picture."""

    def __init__(self, tree: Tree, look: Look) -> None:
        color_by, keys = look.color_by, list(look.attributes)
        self._layout = layout = Layout(tree, in_time=look.ages or look.dates)
        self._colours = colours = colouring(layout.nodes, color_by)
        self._tip_labels = look.tip_labels
        self._look = look
        scale = scale_for(layout, look)
        bars = Bars({}) if look.bars is None else bars_for(layout, look.bars, scale)
        self._bars, self._bars_cut_short = bars
        reach = [layout.left, layout.right, *(end for bar in self._bars.values() for end in bar)]
        self._axis = Axis(min(reach), max(reach), layout.to_scale, scale)
        self._title = _cut(tree.name or "", 60) if look.title is None else _lines(look.title)
        self._axis_label = _lines(look.axis_label or "")
        self._legend = Legend(
            _cut(color_by or "", _LONGEST_IN_LEGEND),
            [(_cut(text, _LONGEST_IN_LEGEND), colour) for text, colour in colours.legend],
            colours.scale,
        )
        self._keys = keys
        supports = SupportLabels(layout)
        self._names = _labels(layout.tips, keys, lambda tip: tip.name)
        self._notes = _labels(
            layout.clades, keys, supports.name_of if look.internal_names else None
        )
        self._support_key = supports.key
        texts = supports.texts(look.min_support) if look.supports else {}
        self._supports = {node: _cut(text) for node, text in texts.items()}
        labels = [*self._names.values(), *self._notes.values(), *self._supports.values()]
        self._headings = [*self._title.splitlines(), *self._axis_label.splitlines()]
        self._lettering = Lettering([*self._headings, *self._legend.texts, *labels])
        self._title = self._wrapped(self._title, _TITLE_SIZE)

    def _wrapped(self, text: str, size: float) -> str:
        """Broken into lines that fit a figure of the size that was asked for."""
        if not self._look.size:
            return text
        room = 72 * self._look.size[0] - _MARGIN_LEFT - _MARGIN_RIGHT - _BEFORE_ROOT
        lines = []
        for line in text.splitlines():
            share = room / (self._lettering.width(line, size) or 1)
            lines += wrap(line, max(int(0.95 * share * len(line)), 1)) if share < 1 else [line]
        return "\n".join(lines)

    def axes_on(self, figure: Any) -> Any:
        """Give an empty figure axes, and the size that was asked for or else suits the tree."""
        beside = _MARGIN_LEFT + _MARGIN_RIGHT
        size = self._look.size
        below = _MARGIN_BELOW + _CAPTION_LINE * bool(size and size[0] < 7)  # The caption may wrap.
        above_and_below = _MARGIN_ABOVE + _TITLE * len(self._title.splitlines()) + below
        if size:
            width, height = 72 * size[0] - beside, max(72 * size[1] - above_and_below, 1)
        else:
            width, height = self._suitable_size()
        across, down = width + beside, height + above_and_below
        figure.set_layout_engine("none")
        figure.set_size_inches(across / 72, down / 72)
        place = _MARGIN_LEFT / across, below / down, width / across, height / down
        return figure.add_axes(place)

    def _suitable_size(self) -> tuple[float, float]:
        """Of the axes."""
        tips = len(self._layout.tips)
        labelled = tips <= MOST_LABELLED_TIPS if self._tip_labels is None else self._tip_labels
        self._tip_labels = labelled
        # A small tree is spread out, and so is one with text between its branches.
        row = _WIDE_ROW if tips <= _FEW_TIPS or (self._keys and self._notes) else _ROW
        height = (tips + 1) * row if labelled else min((tips + 1) * row, _OVERVIEW_HEIGHT)
        height = max(height, self._legend.height)
        names = self._names.values() if labelled else ()
        longest = max((self._lettering.width(name, _TIP_SIZE) for name in names), default=0)
        return _TREE_WIDTH + longest + self._legend.width(self._lettering), height

    def paint(self, axes: Any) -> list[str]:
        """Draw, and return the characters that no font has."""
        layout, shown = self._layout, self._axis.shown
        box = axes.get_window_extent()
        width, height = (72 * pixels / axes.figure.dpi for pixels in (box.width, box.height))
        last = len(layout.tips) - 1
        margin = max(1, last / 100)
        row = height / (last + 2 * margin)
        room = max(width - self._legend.width(self._lettering), width / 2)
        size = self._tip_size(row, room)
        scale = self._scale(room, size)
        left = self._axis.left - _BEFORE_ROOT / scale
        axes.set(
            xlim=(shown(left), shown(left + width / scale)),
            ylim=(last + margin, -margin),
            yticks=[],
        )

        branches = layout.branches()
        self._draw_branches(axes, branches, row)
        self._draw_bars(axes, row)
        omissions = [f"{counted(self._bars_cut_short, 'bar')} cut short"] * bool(
            self._bars_cut_short
        )
        if size:
            page = Page(room)
            at = {n: ((layout.x[n] - left) * scale, layout.y[n] * row) for n in layout.nodes}
            for line in branches.values():
                page.add_line([((x - left) * scale, y * row) for x, y in line])
            self._name_tips(axes, page, at, size, scale)
            omissions += self._label_clades(axes, page, at, min(_NOTE_SIZE, 0.85 * size))
        else:
            omissions += [f"{len(layout.tips):,} tips, not labelled"]
        caption, style = self._caption(bool(size), omissions), self._lettering.style(_CAPTION_SIZE)
        self._axis.draw(axes, self._wrapped(caption, _CAPTION_SIZE), style, self._axis.span * scale)
        self._legend.add_to(axes, self._lettering, width, height)
        if self._look.title is not None or (self._title and not axes.get_title()):
            axes.set_title(self._title, **self._lettering.style(_TITLE_SIZE))
        axes.node_positions = Positions({node: self._position(node) for node in layout.nodes})
        let_limits_grow(axes)
        drawn = "".join([*self._headings, *self._legend.texts, *(t.get_text() for t in axes.texts)])
        return sorted(set(self._lettering.lacking).intersection(drawn))

    def _caption(self, has_labels: bool, omissions: list[str]) -> str:
        """The user's own label stands alone, so what the picture leaves out is then a warning."""
        if self._look.axis_label is not None:
            if omissions and self._look.tip_labels is not False:
                warn(DrawingWarning("in the picture: " + "; ".join(omissions)))
            return self._axis_label
        remarks = [f"bars: {_cut(self._look.bars or '', _LONGEST_IN_LEGEND)}"] * bool(self._bars)
        if self._supports and has_labels:
            least = "" if self._look.min_support is None else f" from {self._look.min_support}"
            remarks.append(f"numbers at nodes: {self._support_key or 'support'}{least}")
        return "\n".join(filter(None, [self._axis.meaning, "; ".join(remarks + omissions)]))

    def _tip_size(self, row: float, room: float) -> float:
        """The largest type that fits, or 0 for no labels."""
        size = min(_TIP_SIZE, row / _ROW_PER_SIZE)
        smallest = 0 if self._tip_labels else _SMALLEST_TIP_SIZE
        if self._tip_labels is False or size < smallest:
            return 0
        longest = max((self._lettering.width(name, 1) for name in self._names.values()), default=0)
        size = min(size, 0.6 * room / (longest or 1))
        return max(size, 1) if size >= smallest else 0

    def _scale(self, room: float, size: float) -> float:
        """The most points for a unit of length that leave room for every name."""
        axis = self._axis
        room -= _BEFORE_ROOT + _BEFORE_NAME
        scale = room / axis.span
        for tip, name in self._names.items() if size else ():
            if reach := self._end_of(tip) - axis.left:
                scale = min(scale, (room - 1.05 * self._lettering.width(name, size)) / reach)
        return max(scale, 10 / axis.span)

    def _draw_branches(self, axes: Any, branches: dict[Node, list[Point]], row: float) -> None:
        layout, colours = self._layout, self._colours
        axes.add_collection(
            LineCollection(
                [[(self._axis.shown(x), y) for x, y in line] for line in branches.values()],
                colors=[colours.of.get(node, colours.rest) for node in branches],
                linewidths=min(1.6 if colours.of else 1.1, max(0.5, row / 3)),
                capstyle="projecting",
                joinstyle="miter",
            ),
            autolim=False,
        )
        if marked := [tip for tip in layout.tips if tip in colours.of]:
            axes.scatter(
                *zip(*map(self._position, marked), strict=True),
                s=min(5, max(2, 0.7 * row)) ** 2,
                c=[colours.of[tip] for tip in marked],
                linewidths=0,
                zorder=2.5,
            )

    def _draw_bars(self, axes: Any, row: float) -> None:
        shown, y = self._axis.shown, self._layout.y
        lines = [[(shown(end), y[node]) for end in bar] for node, bar in self._bars.items()]
        if lines:
            width = min(_BAR_WIDTH, max(1, 0.6 * row))
            bars = LineCollection(lines, colors=_BAR_INK, linewidths=width, zorder=1.5)
            axes.add_collection(bars, autolim=False)

    def _end_of(self, tip: Node) -> float:
        """Where its name may begin, which is after any bar."""
        return max([self._layout.x[tip], *self._bars.get(tip, ())])

    def _position(self, node: Node) -> Point:
        return self._axis.shown(self._layout.x[node]), self._layout.y[node]

    def _name_tips(
        self, axes: Any, page: Page, at: dict[Node, Point], size: float, scale: float
    ) -> None:
        for tip, name in self._names.items():
            x, y = at[tip]
            before = _BEFORE_NAME + (self._end_of(tip) - self._layout.x[tip]) * scale
            end = x + before + self._lettering.width(name, size)
            page.add_text(Box(x - 1, y - size / 2, end, y + size / 2))
            colour = legible(self._colours.of[tip]) if tip in self._colours.of else ink()
            self._write(axes, tip, name, (before, 0), size, color=colour)

    def _label_clades(self, axes: Any, page: Page, at: dict[Node, Point], size: float) -> list[str]:
        """Supports first, then names and attributes. Returns what to say of those left out."""
        left_out = 0
        for labels, colour in ((self._supports, QUIET_INK), (self._notes, _NOTE_INK)):
            for node, text in labels.items():
                x, y = at[node]
                gap = _GAP + _BAR_WIDTH / 2 * (node in self._bars)
                on_top = y <= at.get(node.parent or node, at[node])[1]
                beside, in_fork = places(x, y, self._lettering.width(text, size), size, on_top, gap)
                box = page.claim(in_fork + beside if labels is self._notes else beside + in_fork)
                if box is None:
                    left_out += 1
                    continue
                # Held by the end at the node, since a text's width varies with the renderer.
                side, end = ("right", box.right) if box.right < x else ("left", box.left)
                offset = end - x, y - (box.top + box.bottom) / 2
                label = self._write(axes, node, text, offset, size, color=colour, ha=side)
                if page.crosses_line(box):
                    label.set_bbox({"fc": axes.get_facecolor(), "lw": 0, "pad": 0, "alpha": 0.8})
        return [f"no room for {left_out:,} of the nodes' labels"] * bool(left_out)

    def _write(
        self, axes: Any, node: Node, text: str, offset: Point, size: float, **style: str
    ) -> Any:
        style |= {"va": "center_baseline", **self._lettering.style(size)}
        return axes.annotate(
            text, self._position(node), offset, textcoords="offset points", **style
        )


def _labels(
    nodes: list[Node], keys: list[str], name_of: Callable[[Node], str | None] | None
) -> dict[Node, str]:
    """Names and attributes. A picture shows a length or a support as text only when asked."""
    labels = {}
    fields = [key for key in keys if key in ("length", "support")]
    others = [key for key in keys if key not in fields]
    for node in nodes:
        values = ((key, value_of(node, key)) for key in fields)
        shown = [f"{key}={rounded(value, _DIGITS)}" for key, value in values if value is not None]
        shown += attribute_labels(node, others, _DIGITS)
        if text := "  ".join(filter(None, [name_of and name_of(node), *shown])):
            labels[node] = _cut(text)
    return labels


def _lines(text: str) -> str:
    return "\n".join(map(printable, text.splitlines()))


def _cut(text: str, most: int = _LONGEST_LABEL) -> str:
    text = printable(text)
    return text if len(text) <= most else text[: most - 1] + "…"
