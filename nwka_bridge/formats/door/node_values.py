"""What a node says. Asking does not decode it, so that it can still be copied out."""

from __future__ import annotations

from collections import Counter
from typing import Any

from ...model.attributes import Attributes, read_attributes
from ...model.node import Node
from ...model.values import copy_value, same_value
from ...options import WriteOptions
from ..newick.entries import LENGTH, SUPPORT
from ..newick.literals import figtree_colour, number
from ..newick.reading.general_nodes import NodeText
from ..newick.syntax import Syntax
from ..newick.writing.nwka import NwkaStyle
from .snapshots import Kept, restore, syntax_of


def has_notes(node: Node) -> bool:
    """False only if it has no attribute and no comment. Nothing is decoded to find out."""
    notes = node._notes
    return bool(notes[0] or notes[1]) if notes else not syntax_of(node).is_plain(node._source)


def notes_of(node: Node, typed: bool) -> tuple[dict[str, Any], list[str]]:
    """Copies of its attributes, typed or as text, and of its comments. It stays undecoded."""
    if node._notes is not None:
        return values_of(node._notes[0], typed), node._notes[1][:]
    syntax, source = syntax_of(node), node._source
    return syntax.notes(source) if typed else syntax.text_notes(source)


def values_of(attributes: Attributes, typed: bool) -> dict[str, Any]:
    if typed:
        return {key: copy_value(value) for key, value in attributes.items()}
    return {key: attributes.text(key) for key in attributes}


def attributes_of(kept: Kept, syntax: Syntax, typed: bool) -> Attributes:
    if isinstance(kept, str):
        values = (syntax.notes if typed else syntax.text_notes)(kept)[0]
        return read_attributes(values, kept, syntax)
    return read_attributes(notes_of(restore(kept, syntax), typed)[0], kept[0], syntax)


def is_spelled(node: Node) -> bool:
    """Whether it has attributes with digits or a form of their own, other than NHX's."""
    notes = node._notes
    if notes is not None and notes[0]._spellings:
        return True
    syntax = syntax_of(node)
    return not syntax.is_plain(node._source) and syntax.nhx_pairs(node._source) is None


def written(node: Node) -> NodeText:
    """What its source says, whatever has been changed since."""
    return syntax_of(node).node_text(node._source)


def length_text(source: str, syntax: Syntax) -> str:
    return syntax.read(source).fields[LENGTH].text


def support_text(node: Node) -> str | None:
    """With the digits that were read, if they still hold."""
    if node._support is None:
        return None
    text = written(node).shown_support
    holds = text is not None and number(text) == node._support
    return text if holds else repr(node._support).removesuffix(".0")


def colour_of(kept: Kept, syntax: Syntax) -> str | None:
    """FigTree's colour, as `#rrggbb`."""
    if "color" not in (kept if isinstance(kept, str) else kept[0]) and (
        isinstance(kept, str) or len(kept) == 4
    ):
        return None
    return figtree_colour(notes_of(restore(kept, syntax), typed=True)[0].get("color"))


def field_keys(node: Node) -> dict[str, str]:
    """The keys that gave a field, as `prob` gives the support, and those fields."""
    fields = syntax_of(node).read(node._source).fields
    return {entry.key: role.lower() for role, entry in fields.items() if entry.key}


def nhx_fields(node: Node) -> dict[str, str]:
    """The texts of the NHX keys that ETE takes for a node's name, dist and support."""
    return syntax_of(node).nhx_fields(node._source)


def last_bracket(node: Node) -> str | None:
    """The body of a bracket that stands for the node: its last, unless the node has changed."""
    if not (has_notes(node) or is_spelled(node)):
        return None
    if node._notes is not None:
        attributes, comments = node._notes
        values, as_read = syntax_of(node).notes(node._source)
        if comments != as_read or not same_value([*values.items()], [*attributes.items()]):
            bracket = NwkaStyle(WriteOptions(), Counter()).attributes_bracket(attributes)
            return bracket[1:-1] or (comments[-1] if comments else None)
    return next(reversed(written(node).brackets or ()), None)


def is_further_support(key: str) -> bool:
    return key.startswith(SUPPORT) and key[len(SUPPORT) :].isdigit()
