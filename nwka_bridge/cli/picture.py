"""Drawing a tree with matplotlib."""

from __future__ import annotations

import math
import os
from collections import Counter
from typing import Any

from ..errors import require
from ..formats.files.targets import replacing
from ..formats.newick.literals import figtree_colour
from ..model.node import Node
from ..model.tree import Tree
from ..model.values import is_number, value_text
from .display import printable

_FORMATS = ("png", "svg", "pdf")
_MOST_LABELLED_TIPS = 500
_LONGEST_LABEL = 80
_INCHES_PER_TIP = 0.17
_NO_VALUE, _OTHER = "#b8b8b8", "#303030"
# Users' text is never mathematics, and stays text in an SVG.
_SETTINGS = {"text.parse_math": False, "svg.fonttype": "none", "font.size": 8}


def value_of(node: Node, key: str) -> Any:
    """A field or an attribute. As with BEAST's `length`, the field comes first."""
    field = getattr(node, key) if key in ("name", "length", "support") else None
    return node.attributes.get(key) if field is None else field


def draw(tree: Tree, path: str, color_by: str | None, keys: tuple[str, ...]) -> None:
    format = os.path.splitext(path)[1][1:].lower()
    if format not in _FORMATS:
        raise ValueError(f"an image's name must end in .png, .svg or .pdf, and {path!r} does not")
    matplotlib = require("matplotlib", "image")
    from matplotlib.collections import LineCollection
    from matplotlib.figure import Figure

    nodes = list(tree.nodes())
    x, y, has_lengths = _layout(tree)
    tips = sum(node.is_tip for node in nodes)
    with matplotlib.rc_context(_SETTINGS):
        labelled = tips <= _MOST_LABELLED_TIPS
        figure = Figure(figsize=(8, max(3, tips * _INCHES_PER_TIP + 1) if labelled else 14))
        axes = figure.subplots()
        colours = _colours(nodes, color_by, figure, axes, matplotlib)
        branches = [
            [(x[parent], y[parent]), (x[parent], y[node]), (x[node], y[node])]
            for node in nodes
            for parent in [node.parent or node]
        ]
        axes.add_collection(
            LineCollection(branches, colors=colours, linewidths=1.8 if labelled else 0.5)
        )
        for node in nodes if labelled else ():
            if label := _label(node, keys):
                size = 8 if node.is_tip else 6.5
                axes.annotate(
                    label,
                    (x[node], y[node]),
                    (3, 0),
                    textcoords="offset points",
                    va="center",
                    size=size,
                )
        axes.autoscale()
        axes.set(ylim=(tips - 0.3, -0.7), yticks=[], title=printable(tree.name or ""))
        axes.set_xlabel("distance from the root" if has_lengths else "nodes from the root")
        axes.spines[["top", "left", "right"]].set_visible(False)
        with replacing(path) as file:
            figure.savefig(file, format=format, dpi=130, bbox_inches="tight")


def _layout(tree: Tree) -> tuple[dict[Node, float], dict[Node, float], bool]:
    has_lengths = any(node.length for node in tree.nodes() if node.parent)
    x: dict[Node, float] = {}
    for node in tree.nodes():
        step = (node.length or 0) if has_lengths else 1
        x[node] = x[node.parent] + (step if math.isfinite(step) else 0) if node.parent else 0
    y: dict[Node, float] = {tip: row for row, tip in enumerate(tree.tips())}
    for node in tree.postorder():
        if not node.is_tip:
            y[node] = (y[node.children[0]] + y[node.children[-1]]) / 2
    return x, y, has_lengths


def _label(node: Node, keys: tuple[str, ...]) -> str:
    values = ((key, value_of(node, key)) for key in keys)
    shown = (
        f"{k}={v:.3g}" if isinstance(v, float) else f"{k}={value_text(v)}"
        for k, v in values
        if v is not None
    )
    label = printable("  ".join(filter(None, [node.name, *shown])))
    return label if len(label) <= _LONGEST_LABEL else label[:_LONGEST_LABEL] + "…"


def _colours(
    nodes: list[Node], key: str | None, figure: Any, axes: Any, matplotlib: Any
) -> list[Any]:
    """A colour for each node, with a colour bar or a legend to explain them."""
    values = [value_of(node, key or "color") for node in nodes]
    given = [value for value in values if value is not None]
    if key is None or all(map(figtree_colour, given)):
        return [figtree_colour(value) or _OTHER for value in values]
    numbers = [value for value in given if is_number(value) and abs(value) < math.inf]
    if len(numbers) > len(given) / 2:  # The rest are such as NA.
        from matplotlib.cm import ScalarMappable

        scale = ScalarMappable(matplotlib.colors.Normalize(min(numbers), max(numbers)), "viridis")
        bar = axes.inset_axes(
            [0, 1 + 0.75 / figure.get_figheight(), 0.4, 0.12 / figure.get_figheight()]
        )
        figure.colorbar(scale, cax=bar, orientation="horizontal").ax.set_title(
            printable(key), size=8
        )
        return [scale.to_rgba(value) if is_number(value) else _NO_VALUE for value in values]
    from matplotlib.lines import Line2D

    ranked = [text for text, _ in Counter(map(value_text, given)).most_common()]
    palette = [
        c
        for c in matplotlib.colormaps["tab10" if len(ranked) < 10 else "tab20"].colors
        if len(set(c)) > 1
    ]
    legend = dict(zip(ranked, palette, strict=False))
    entries = [*legend.items(), *[("(other)", _OTHER)] * (len(ranked) > len(palette))]
    entries += [("(none)", _NO_VALUE)] * (len(given) < len(values))
    axes.legend(
        [Line2D([], [], color=colour, linewidth=3) for _, colour in entries],
        [" " + printable(text)[:_LONGEST_LABEL] for text, _ in entries],
        title=printable(key),
        loc="upper right",
        bbox_to_anchor=(0, 1),
        frameon=False,
    )
    return [
        _NO_VALUE if value is None else legend.get(value_text(value), _OTHER) for value in values
    ]
