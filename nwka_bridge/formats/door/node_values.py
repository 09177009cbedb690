"""What a node says. Asking leaves the node untouched, so that its brackets can still be copied."""

from __future__ import annotations

from collections import Counter
from typing import Any

from ...model.attributes import Attributes, read_attributes
from ...model.node import Node
from ...model.values import copy_value, same_value, short_text
from ...options import WriteOptions
from ..newick.entries import SUPPORT, Form
from ..newick.literals import figtree_colour, length_number
from ..newick.node_text import NodeText
from ..newick.syntax import Syntax, decoded_text_of, text_of
from ..newick.writing.nwka import NwkaStyle
from .snapshots import Kept, restore

Notes = tuple[dict[str, Any], list[str]]


def has_notes(node: Node) -> bool:
    """False only if it has no attribute and no comment. Nothing is decoded to find out."""
    notes = node._notes
    return bool(notes[0] or notes[1]) if notes else text_of(node).brackets is not None


def notes_of(node: Node, typed: bool) -> Notes:
    """Copies of its attributes, typed or as text, and of its comments."""
    if node._notes is not None:
        return values_of(node._notes[0], typed), node._notes[1][:]
    return notes_in(decoded_text_of(node), typed)


def notes_in(text: NodeText, typed: bool) -> Notes:
    """The same for a decoded text."""
    entries = text.entries.items()
    values = {key: copy_value(entry.value) if typed else entry.text for key, entry in entries}
    return values, list(text.comments)


def values_of(attributes: Attributes, typed: bool) -> dict[str, Any]:
    if typed:
        return {key: copy_value(value) for key, value in attributes.items()}
    return {key: attributes.text(key) for key in attributes}


def attributes_of(kept: Kept, syntax: Syntax, typed: bool) -> Attributes:
    node = restore(kept, syntax)[0]
    return read_attributes(notes_of(node, typed)[0], node._source, syntax)


def is_spelled(node: Node) -> bool:
    """Whether it has values with digits or a form of their own, other than NHX's."""
    if node._notes is not None and node._notes[0]._has_other_digits_than(node._source):
        return True
    text = decoded_text_of(node)
    has_odd_support = text.support_form not in (None, Form.LABEL)
    return has_odd_support or any(entry.form != Form.NHX for entry in text.entries.values())


def is_shown_as_support(text: NodeText) -> bool:
    """Whether a host takes its name for a support: `.95`, or a number that identifies a clade."""
    is_label = text.name is not None and text.name == text.shown_support
    return is_label and text.shown_name is None and text.support_form != Form.LABEL


def support_text(node: Node) -> str | None:
    """With the digits that were read, if they still hold."""
    if node._support is None:
        return None
    text = text_of(node)
    holds = text.shown_support is not None and text.support == node._support
    return text.shown_support if holds else short_text(node._support)


def colour_of(kept: Kept, syntax: Syntax) -> str | None:
    """FigTree's colour, as `#rrggbb`."""
    may_have_one = "color" in kept if isinstance(kept, str) else "color" in kept[0] or len(kept) > 4
    return (
        figtree_colour(attributes_of(kept, syntax, True)._values.get("color"))
        if may_have_one
        else None
    )


def field_keys(node: Node) -> dict[str, str]:
    """The keys that gave a field, as `prob` gives the support, and those fields."""
    return {key: role.lower() for role, key in text_of(node).field_keys.items()}


def nhx_fields(text: NodeText, syntax: Syntax) -> dict[str, str]:
    """The texts of the NHX keys that ETE takes for a name, dist and support. The last one wins."""
    if "&" not in text.source:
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
        values, as_read = notes_in(decoded_text_of(node, text), typed=True)
        if comments != as_read or not same_value([*values.items()], [*attributes.items()]):
            bracket = NwkaStyle(WriteOptions(), Counter()).attributes_bracket(attributes)
            return bracket[1:-1] or (comments[-1] if comments else None)
    return text.brackets[-1] if text.brackets else None


def is_further_support(key: str) -> bool:
    return key.startswith(SUPPORT) and key[len(SUPPORT) :].isdigit()
