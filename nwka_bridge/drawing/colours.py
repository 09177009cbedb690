"""A colour for each node, and what explains the colours."""

from __future__ import annotations

import re
from collections import Counter
from typing import Any, NamedTuple

from matplotlib import colormaps, rcParams
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap, Normalize, to_hex, to_rgb

from ..formats.newick.literals import figtree_colour
from ..model.node import Node
from ..model.values import is_number, value_text
from ..model.vocabulary import Meaning, meaning_of
from .labels import value_of

QUIET_INK = "#6a6a6a"
_NO_VALUE = "#b8b8b8"
# Strong colours first, and no grey, which means that there is no value.
_PAIRS = [colormaps["tab20"](index)[:3] for index in range(20)]
_PALETTE = [to_hex(colour) for colour in _PAIRS[::2] + _PAIRS[1::2] if len(set(colour)) > 1]
# From dark to light, but short of the yellow end, which is faint on white.
_SCALE = ListedColormap(colormaps["viridis"](range(215)))
_LIGHTEST_TEXT = 0.5
_LARGEST_ON_SCALE = 1e300


class Colouring(NamedTuple):
    """`of` holds the nodes that have a colour, and `rest` is for the others."""

    of: dict[Node, str]
    rest: str
    legend: tuple[tuple[str, str], ...] = ()
    scale: Any = None


def ink() -> str:
    """The colour of what has no other: black, unless matplotlib's style is a dark one."""
    return str(to_hex(rcParams["text.color"]))


def colouring(nodes: list[Node], key: str | None) -> Colouring:
    """By FigTree's colours, by a scale for numbers, or by a legend for anything else."""
    values = {n: value for n in nodes if (value := value_of(n, key or "color")) is not None}
    own = {node: colour for node, value in values.items() if (colour := figtree_colour(value))}
    if key is None or len(own) == len(values):
        return Colouring(own, ink())
    numbers = {n: v for n, v in values.items() if is_number(v) and abs(v) < _LARGEST_ON_SCALE}
    if len(numbers) > len(values) / 2:  # The rest are such as NA.
        # The best-supported branches are to stand out, so they get the dark end.
        colours = _SCALE.reversed() if meaning_of(key) is Meaning.SUPPORT else _SCALE
        return _by_scale({node: float(number) for node, number in numbers.items()}, colours)
    texts = {node: value_text(value) for node, value in values.items()}
    return _by_legend(texts, any(node not in texts for node in nodes[1:]))


def _by_scale(numbers: dict[Node, float], colour_map: Any) -> Colouring:
    low, high = min(numbers.values()), max(numbers.values())
    margin = 0 if low < high else abs(low) / 10 or 1
    scale: Any = ScalarMappable(Normalize(low - margin, high + margin), colour_map)
    colours = map(to_hex, scale.to_rgba(list(numbers.values())))
    return Colouring(dict(zip(numbers, colours, strict=True)), _NO_VALUE, scale=scale)


def _by_legend(texts: dict[Node, str], some_lack: bool) -> Colouring:
    counts = Counter(texts.values())
    on_tips = Counter(text for node, text in texts.items() if node.is_tip)
    ranked = sorted(counts, key=lambda text: (-on_tips[text], -counts[text]))
    colours = dict(zip(sorted(ranked[: len(_PALETTE)], key=_natural), _PALETTE, strict=False))
    legend = list(colours.items())
    if len(counts) > len(colours):
        legend.append((f"({len(counts) - len(colours):,} more)", ink()))
    if some_lack:
        legend.append(("(none)", _NO_VALUE))
    of = {node: colours.get(text, ink()) for node, text in texts.items()}
    return Colouring(of, _NO_VALUE, tuple(legend))


def _natural(text: str) -> tuple[list[Any], str]:
    """Sorts without regard to case, and `H2` before `H10`."""
    parts = re.split(r"([0-9]{1,18})", text.casefold())
    return [int(part) if index % 2 else part for index, part in enumerate(parts)], text


def legible(colour: str) -> str:
    """The colour, darkened if text in it would be too pale to read."""
    red, green, blue = to_rgb(colour)
    lightness = 0.3 * red + 0.59 * green + 0.11 * blue
    shade = _LIGHTEST_TEXT / max(lightness, _LIGHTEST_TEXT)
    return str(to_hex((red * shade, green * shade, blue * shade)))
