"""`nwka show`"""

from __future__ import annotations

import warnings
from typing import Any

import click

from ..drawing import outline, picture
from ..drawing.labels import DrawingWarning
from .files import read_tree
from .options import index_option, keys_option, reading_options


@click.command()
@click.argument("file")
@keys_option("-a", "--attributes", "keys", help="Attributes to show beside the nodes; * for all.")
@click.option("--exact", is_flag=True, help="Print every digit of the numbers.")
@click.option("--no-supports", is_flag=True, help="Leave out the supports.")
@click.option("--image", metavar="FILE", help="Draw a .png, .svg or .pdf instead.")
@click.option(
    "--color-by", metavar="KEY", help="Colour the image by an attribute, length or support."
)
@click.option(
    "--tip-labels/--no-tip-labels", default=None, help="Labels in the image [up to 500 tips]."
)
@index_option
@reading_options
def show(
    file: str,
    keys: tuple[str, ...],
    exact: bool,
    no_supports: bool,
    image: str | None,
    color_by: str | None,
    tip_labels: bool | None,
    index: int | None,
    reading: dict[str, Any],
) -> None:
    """Draw a tree in the terminal, or as an image.

    Of several trees it draws the first, or that of --index.

    \b
    Examples:
      nwka show summary.tree -a posterior,height
      nwka show summary.tree --image tree.png --color-by rate
    """
    if image:
        picture.image_format(image)  # Before a long read.
        if exact:
            raise click.UsageError("--exact is for text, not for --image")
    elif color_by:
        raise click.UsageError("--color-by needs --image")
    elif tip_labels is not None:
        raise click.UsageError("--tip-labels and --no-tip-labels need --image")
    tree = read_tree(file, index or 0, reading)
    warnings.simplefilter("always", DrawingWarning)
    if image:
        picture.save(
            tree,
            image,
            color_by=color_by or None,
            attributes=keys,
            supports=not no_supports,
            tip_labels=tip_labels,
        )
    else:
        outline.show(tree, keys, supports=not no_supports, exact=exact)
