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
@click.option("--no-internal-names", is_flag=True, help="Leave out the names of internal nodes.")
@click.option("--image", metavar="FILE", help="Draw a .png, .svg or .pdf instead.")
@click.option(
    "--color-by", metavar="KEY", help="Colour the image by an attribute, length or support."
)
@click.option(
    "--tip-labels/--no-tip-labels", default=None, help="Labels in the image [up to 500 tips]."
)
@click.option("--ages", is_flag=True, help="Give the image an axis of ages.")
@click.option("--bars", metavar="KEY", help="Draw this interval, such as height_95%_HPD, as bars.")
@index_option
@reading_options
def show(
    file: str,
    keys: tuple[str, ...],
    exact: bool,
    no_supports: bool,
    no_internal_names: bool,
    image: str | None,
    color_by: str | None,
    tip_labels: bool | None,
    ages: bool,
    bars: str | None,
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
    """
    if image:
        picture.image_format(image)  # Before a long read.
        if exact:
            raise click.UsageError("--exact is for text, not for --image")
    elif color_by or bars or ages:
        flag = "--color-by" if color_by else "--bars" if bars else "--ages"
        raise click.UsageError(f"{flag} needs --image")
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
            internal_names=not no_internal_names,
            ages=ages,
            bars=bars or None,
        )
    else:
        outline.show(
            tree, keys, supports=not no_supports, exact=exact, internal_names=not no_internal_names
        )
