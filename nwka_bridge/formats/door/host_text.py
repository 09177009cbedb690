"""What the labels and comments that a host holds say, and how they are to be spelled."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Any

from ...files.spans import Fault
from ...model.attributes import read_attributes
from ...model.node import Node
from ...model.tree import Tree
from ..newick.header import apply_brackets, bracket_bodies
from ..newick.literals import number
from ..newick.reading.labels import supports_in
from .snapshots import NWKA, restore, syntax_of

_BARE_LABEL = re.compile(r"""[^\s()\[\]{}:;,'"\\]*""")


def label_fields(label: str) -> tuple[str | None, float | None, dict[str, Any]]:
    """A clade's label as its name, its support and its further supports."""
    if (support := number(label)) is not None:
        return None, support, {}
    if "/" not in label or not _BARE_LABEL.fullmatch(label) or not supports_in(label):
        return label, None, {}
    text = NWKA.node_text(")" + label)
    return text.name, text.support, NWKA.notes(text.source, text)[0]


def bodies_in(text: str) -> list[str] | None:
    """The body of each bracket, if the text is nothing but whole brackets."""
    try:
        bodies, end = bracket_bodies(text, 0, NWKA.max_nesting)
    except Fault:
        return None
    return [body for body, _ in bodies] if end == len(text) else None


def node_of_brackets(bodies: Iterable[str], has_name: bool, supports: int) -> Node:
    """What these brackets say after such a label. One that cannot be read is a comment."""
    source, unreadable = ")" + "/".join(["name"] * has_name + ["0.5"] * supports), []
    for body in bodies:
        try:
            is_sound = bodies_in(f"[{body}]") == [body] and NWKA.node_text(f")[{body}]")
        except Fault:
            is_sound = False
        source += f"[{body}]" if is_sound else ""
        unreadable += [] if is_sound else [body]
    node = restore(source, NWKA)[0]
    if unreadable:
        node.comments += unreadable
    return node


def tree_of_brackets(bodies: Iterable[str]) -> Tree:
    tree = Tree()
    for body in bodies:
        try:
            apply_brackets(tree, [(body, 0)], NWKA.max_nesting)
        except Fault:
            tree.comments.append(body)
    return tree


def spell_as(node: Node, other: Node) -> None:
    """Have the node's new attributes written as they stand in the brackets of `other`."""
    attributes, comments = node.attributes, node.comments
    node._source = (node._source or ")") + "".join(other._source.partition("[")[1:])
    node._decoder, node._text = syntax_of(node)._replace(only_pairs=False), None
    node._notes = read_attributes(attributes._values, node._source, node._decoder), comments
