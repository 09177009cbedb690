"""What a node says. Asking leaves the node untouched, so that its brackets can still be copied."""

from __future__ import annotations

from collections import Counter
from typing import Any

from ...model.attributes import Attributes, read_attributes
from ...model.node import Node
from ...model.tree import Tree
from ...model.values import copy_value, same_value, short_text
from ...options import WriteOptions
from ..newick.entries import Form
from ..newick.literals import figtree_colour, length_number
from ..newick.node_text import NodeText
from ..newick.syntax import Syntax, text_of
from ..newick.writing.nwka import NwkaStyle
from .snapshots import Kept, restore, syntax_of

Notes = tuple[dict[str, Any], list[str]]


def notes_of(owner: Node | Tree, typed: bool) -> Notes:
    """Copies of its attributes, typed or as text, and of its comments."""
    if isinstance(owner, Node) and owner._notes is None:
        return (
            syntax_of(owner).notes(owner._source, owner._text, typed) if owner._source else ({}, [])
        )
    attributes = owner.attributes
    if typed:
        return {key: copy_value(value) for key, value in attributes.items()}, owner.comments[:]
    return {key: attributes.text(key) for key in attributes}, owner.comments[:]


def attributes_of(kept: Kept, syntax: Syntax, typed: bool) -> Attributes:
    if isinstance(kept, str):
        return read_attributes(syntax.notes(kept, typed=typed)[0], kept, syntax)
    node = restore(kept, syntax)[0]
    return read_attributes(notes_of(node, typed)[0], node._source, syntax)


def support_text(node: Node) -> str | None:
    """With the digits that were read, if they still hold."""
    if node._support is None:
        return None
    text = text_of(node)
    holds = text.shown_support is not None and text.support == node._support
    return text.support_text if holds else short_text(node._support)


def colour_of(kept: Kept, syntax: Syntax) -> str | None:
    """FigTree's colour, as `#rrggbb`."""
    may_have_one = "color" in kept if isinstance(kept, str) else "color" in kept[0] or len(kept) > 4
    return (
        figtree_colour(attributes_of(kept, syntax, True)._values.get("color"))
        if may_have_one
        else None
    )


def nhx_fields(text: NodeText, syntax: Syntax) -> dict[str, str]:
    """The texts of the NHX keys that ETE takes for a name, dist and support. The last one wins."""
    source = text.source
    if "&" not in source or not ("name" in source or "dist" in source or "support" in source):
        return {}
    text = text if text.undecoded is None else syntax.decoded(text.source, text)
    entries = sorted([*text.keyed_fields.values(), *text.entries.values()], key=lambda e: e.order)
    pairs = [(entry.key or "", entry.text) for entry in entries if entry.form == Form.NHX]
    return {
        key: value
        for key, value in pairs
        if key == "name" or (key in ("dist", "support") and length_number(value) is not None)
    }


def last_bracket(node: Node) -> str | None:
    """The inside of a bracket that stands for the node: its last, unless the node has changed."""
    text = text_of(node)
    if node._notes is not None:
        attributes, comments = node._notes
        values, as_read = syntax_of(node).notes(node._source, text)
        if comments != as_read or not same_value([*values.items()], [*attributes.items()]):
            bracket = NwkaStyle(WriteOptions(), Counter()).attributes_bracket(attributes)
            return bracket[1:-1] or (comments[-1] if comments else None)
    return text.brackets[-1] if text.brackets else None
