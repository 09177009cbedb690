"""`nwka show`"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import click

from ..model.node import Node
from ..model.tree import Tree
from .display import say, tell
from .files import read_tree
from .options import index_option, keys_option, reading_options
from .picture import draw, value_of

# Deeper levels show as a number, or a ladder's text would grow with the square of its size.
_DEEPEST_DRAWN = 200


@click.command()
@click.argument("file")
@keys_option("-a", "--attributes", "keys", help="Attributes to show beside the nodes; * for all.")
@click.option("--image", metavar="FILE", help="Draw a .png, .svg or .pdf instead.")
@click.option(
    "--color-by",
    metavar="KEY",
    help="Colour the image's branches by an attribute, length or support.",
)
@index_option
@reading_options
def show(
    file: str,
    keys: tuple[str, ...],
    image: str | None,
    color_by: str | None,
    index: int | None,
    reading: dict[str, Any],
) -> None:
    """Draw a tree in the terminal, or as an image. Of several, the first unless --index is given.

    \b
    Examples:
      nwka show summary.tree -a posterior,height
      nwka show summary.tree --image tree.png --color-by rate
    """
    if color_by and not image:
        raise click.UsageError("--color-by needs --image")
    tree = read_tree(file, index or 0, reading)
    known = dict.fromkeys(key for node in tree.nodes() for key in node.attributes)
    keys = tuple(known) if "*" in keys else keys
    for key in (*keys, color_by):
        if key and all(value_of(node, key) is None for node in tree.nodes()):
            message = f"no node has {key!r}; the attributes are: {', '.join(known) or 'none'}"
            if key == color_by:
                raise ValueError(message)
            tell(f"warning: {message}")
    if image:
        draw(tree, image, color_by, keys)
    else:
        for line in _outline(tree, keys):
            say(line)


def _outline(tree: Tree, keys: tuple[str, ...]) -> Iterator[str]:
    guides: list[str] = []
    stack = [(tree.root, 0, True)]
    while stack:
        node, depth, last = stack.pop()
        del guides[max(depth - 1, 0) :]
        branch = ("└─" if last else "├─") if depth else ""
        deeper = f"(depth {depth}) " if depth > _DEEPEST_DRAWN else ""
        joint = "─" if node.is_tip else "┐" if depth else "╷"
        indent = "".join(guides[:_DEEPEST_DRAWN])
        yield f"{indent}{branch}{joint} {deeper}{_label(node, keys)}".rstrip()
        if depth:
            guides.append("  " if last else "│ ")
        stack += ((child, depth + 1, not i) for i, child in enumerate(reversed(node._children)))


def _label(node: Node, keys: tuple[str, ...]) -> str:
    parts = [node.name or ""]
    if node.support is not None:
        parts.append(f"({node.support:g})")
    if node.length is not None:
        parts.append(f":{node.length:g}")
    parts += (f"{key}={node.attributes.text(key)}" for key in keys if key in node.attributes)
    return " ".join(filter(None, parts))
