"""A tree as a picture: on matplotlib's axes, or in a file. matplotlib is loaded at first use."""

from __future__ import annotations

import io
import os
from collections.abc import Iterable
from datetime import date
from typing import TYPE_CHECKING, Any

from ..adapters.trees import as_tree
from ..errors import require, warn
from ..files.targets import replacing
from ..model.tree import Tree
from .labels import DrawingWarning, Look, checked_keys, complaint_about

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from .painter import Painter

_FORMATS = ("png", "svg", "pdf")
_DPI, _MOST_PIXELS = 150, 65_000
# Text stays text that can be searched and edited, and the same tree gives the same bytes.
_SETTINGS = {"svg.fonttype": "none", "svg.hashsalt": "nwka", "pdf.fonttype": 42}
_NO_DATE = {"png": {}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}
_MOST_CHARACTERS_LISTED = 10
_FEWEST_INCHES, _MOST_INCHES = 1.5, 200


def draw(
    tree: object,
    ax: Axes | None = None,
    *,
    color_by: str | None = None,
    attributes: str | Iterable[str] = (),
    supports: bool = True,
    tip_labels: bool | None = None,
    internal_names: bool = True,
    ages: bool = False,
    bars: str | None = None,
    dates: bool = False,
    youngest: float | str | date | None = None,
    title: str | None = None,
    axis_label: str | None = None,
    size: tuple[float, float] | None = None,
    min_support: float | str | None = None,
) -> Axes:
    """Draw any library's tree, or a node's subtree, with matplotlib, and return the axes.

    ax: The axes to fill. Without them, a new pyplot figure is sized to suit the tree.
    color_by: An attribute, "length" or "support" that colours the branches and the tips.
    attributes: Keys to write beside the nodes; "*" for all.
    supports: Whether to write the supports, or BEAST's posteriors, beside the nodes.
    tip_labels: Whether to label the tips, and with them the nodes; None does if there is room.
    internal_names: Whether to write the names of internal nodes, such as NODE_0000014.
    ages: Whether the axis shows ages, counted back from the present.
    bars: An attribute with an interval of ages or dates, such as "height_95%_HPD".
    dates: Whether the axis is a calendar.
    youngest: The youngest tip's age, or with `dates` its date: 2020.5 or "2020-07-02".
    title: In place of the tree's name; "" for none.
    axis_label: In place of the caption under the axis.
    size: The width and the height of the new figure, in inches.
    min_support: Supports below this are not written. "70%" fits either scale.

    x is the distance from the root, with `ages` the age, and with `dates` the decimal year. The
    tips are at y = 0, 1, 2... from the top. `ax.node_positions` gives the x and y of a node, or of
    a name. The view widens to hold any mark that is added.

    A `color_by` or `bars` that no node has is a `ValueError`, and such a key in `attributes` a
    warning. Without matplotlib it raises `ImportError`.

    >>> import nwka_bridge as nb
    >>> ax = nb.draw(nb.loads("((a[&host=cat]:1,b[&host=dog]:2)95:1,c:2);"), color_by="host")
    >>> ax.node_positions["b"]
    (3.0, 1)
    >>> ax.figure.savefig("tree.pdf")
    """
    if ax is not None and size is not None:
        raise ValueError("size= is for a new figure, so it cannot go with ax=")
    look = Look(
        color_by=color_by,
        attributes=attributes,
        supports=supports,
        tip_labels=tip_labels,
        internal_names=internal_names,
        ages=ages,
        bars=bars,
        dates=dates,
        youngest=youngest,
        title=title,
        axis_label=axis_label,
        size=size,
        min_support=min_support,
    )
    painter = _painter(as_tree(tree), look)
    if ax is None:
        from matplotlib import pyplot

        ax = painter.axes_on(pyplot.figure())
    elif not hasattr(ax, "add_collection"):
        raise TypeError(f"ax must be one matplotlib Axes, not {type(ax).__name__}")
    _warn_of(painter.paint(ax))
    return ax


def image_format(path: str) -> str:
    format = os.path.splitext(path)[1][1:].lower()
    if format not in _FORMATS:
        raise ValueError(f"an image's name must end in .png, .svg or .pdf, and {path!r} does not")
    return format


def save(tree: Tree, path: str, **options: Any) -> None:
    """Write an image whole or not at all. `options` are those of `draw`."""
    data = image(tree, image_format(path), **options)
    with replacing(path) as file:
        file.write(data)


def image(tree: Tree, format: str, dpi: int = _DPI, **options: Any) -> bytes:
    """The bytes of an image file, made without pyplot, so that no window or figure is left."""
    painter = _painter(tree, Look(**options))
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    from .fonts import glyph_warnings_off

    figure = Figure()
    _warn_of(painter.paint(painter.axes_on(figure)))
    file = io.BytesIO()
    with rc_context(_SETTINGS), glyph_warnings_off():
        fitting = min(dpi, _MOST_PIXELS / max(figure.get_size_inches()))
        figure.savefig(file, format=format, dpi=fitting, metadata=_NO_DATE[format])
    return file.getvalue()


def check_look(look: Look) -> None:
    """Refuse the options that no tree would make right."""
    if look.ages and look.dates:
        raise ValueError("give only one of ages=True and dates=True")
    if look.youngest is not None and not (look.ages or look.dates):
        raise ValueError("youngest= needs ages=True or dates=True")
    if look.min_support is not None and not look.supports:
        raise ValueError("min_support= has no use if the supports are left out")
    if look.size is not None and not _is_size(look.size):
        raise ValueError(
            f"size= takes a width and a height in inches, each from {_FEWEST_INCHES} to "
            f"{_MOST_INCHES}, not {look.size!r}"
        )


def _is_size(size: Any) -> bool:
    try:
        return len(size) == 2 and all(_FEWEST_INCHES <= side <= _MOST_INCHES for side in size)
    except TypeError:
        return False


def _painter(tree: Tree, look: Look) -> Painter:
    check_look(look)
    require("matplotlib", "image")
    from .painter import Painter

    for key in (look.color_by, look.bars):
        if key is not None and (complaint := complaint_about(tree, key)):
            raise ValueError(complaint)
    return Painter(tree, look._replace(attributes=checked_keys(tree, look.attributes)))


def _warn_of(lacking: list[str]) -> None:
    if lacking:
        listed = " ".join(lacking[:_MOST_CHARACTERS_LISTED])
        if len(lacking) > _MOST_CHARACTERS_LISTED:
            listed += f" and {len(lacking) - _MOST_CHARACTERS_LISTED:,} more characters"
        warn(DrawingWarning(f"the font lacks {listed}, which may show as boxes"))
