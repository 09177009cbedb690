"""`nwka show`"""

from __future__ import annotations

import warnings
from typing import Any

import click

from ..drawing import outline, picture
from ..drawing.labels import DrawingWarning, Look
from .command import Command
from .files import is_read_from, read_tree
from .options import index_option, keys_option, option_group, reading_options
from .patterns import PATH


def _size(context: click.Context, option: click.Parameter, given: str | None) -> Any:
    try:
        return given if given is None else tuple(map(float, given.lower().split("x")))
    except ValueError:
        raise click.BadParameter("give the width and the height in inches, as 7x4.5") from None


# Each is an argument of `draw`, and None unless it is given.
_picture_options = option_group(
    "look",
    {
        "color_by": click.option(
            "--color-by", metavar="KEY", help="Colour the image by an attribute, length or support."
        ),
        "tip_labels": click.option(
            "--tip-labels/--no-tip-labels",
            default=None,
            help="Labels in the image [up to 500 tips].",
        ),
        "ages": click.option(
            "--ages", is_flag=True, default=None, help="Give the image an axis of ages."
        ),
        "dates": click.option(
            "--dates", is_flag=True, default=None, help="Give the image an axis of calendar years."
        ),
        "youngest": click.option(
            "--youngest",
            metavar="DATE|AGE",
            help="That of the youngest tip: 2020.5 or 2020-07-02, or with --ages an age.",
        ),
        "bars": click.option(
            "--bars", metavar="KEY", help="Draw this interval, such as height_95%_HPD, as bars."
        ),
        "min_support": click.option(
            "--min-support", metavar="SUPPORT", help="Write no lower support; 70% also means 0.7."
        ),
        "title": click.option("--title", help="The image's title; '' for none [the tree's name]."),
        "axis_label": click.option("--axis-label", help="In place of the caption under the axis."),
        "size": click.option(
            "--size", metavar="WxH", callback=_size, help="The image's size in inches, as 7x4.5."
        ),
    },
)


@click.command(cls=Command)
@click.argument("file")
@keys_option("-a", "--attributes", "keys", help="Attributes to show beside the nodes; * for all.")
@click.option("--exact", is_flag=True, help="Print every digit of the numbers.")
@click.option("--no-supports", is_flag=True, help="Leave out the supports.")
@click.option("--no-internal-names", is_flag=True, help="Leave out the names of internal nodes.")
@click.option("--image", type=PATH, metavar="FILE", help="Draw a .png, .svg or .pdf instead.")
@_picture_options
@index_option
@reading_options
def show(
    file: str,
    keys: tuple[str, ...],
    exact: bool,
    no_supports: bool,
    no_internal_names: bool,
    image: str | None,
    look: dict[str, Any],
    index: int | None,
    reading: dict[str, Any],
) -> None:
    """Draw a tree in the terminal, or as an image.

    Of several trees it draws the first, or that of --index.

    \b
    Examples:
      nwka show summary.tree -a posterior,height
      nwka show summary.tree --image tree.png --color-by rate
      nwka show summary.tree --image dated.pdf --ages --bars height_95%_HPD
      nwka show outbreak.tree --image fig.pdf --dates --youngest 2020-07-02
    """
    look = {key: value for key, value in look.items() if value or key not in ("color_by", "bars")}
    if image:
        picture.image_format(image)  # Before a long read.
        if is_read_from(image, file):
            raise ValueError(f"the image would replace the tree's own file: {image!r}")
        picture.check_look(Look(supports=not no_supports, **look))
        if exact:
            raise click.UsageError("--exact is for text, not for --image")
    elif "tip_labels" in look:
        raise click.UsageError("--tip-labels and --no-tip-labels need --image")
    elif look:
        raise click.UsageError(f"--{next(iter(look)).replace('_', '-')} needs --image")
    tree = read_tree(file, index or 0, reading)
    warnings.simplefilter("always", DrawingWarning)
    if image:
        shown = {"supports": not no_supports, "internal_names": not no_internal_names}
        picture.save(tree, image, attributes=keys, **shown, **look)
    else:
        outline.show(
            tree, keys, supports=not no_supports, exact=exact, internal_names=not no_internal_names
        )
