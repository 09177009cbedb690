"""What a clade shows of a node's brackets: its `attributes`, its `comment` and its `color`."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from ...formats.door import Kept, Syntax, notes_of, restore
from ...formats.door.snapshots import syntax_of
from ...formats.newick.literals import figtree_colour
from ...formats.newick.syntax import text_of
from ...formats.newick.writing.nwka import NwkaStyle
from ...model.attributes import Attributes, read_attributes
from ...model.node import Node
from ...model.values import same_value
from ...options import WriteOptions


def attributes_of(kept: Kept, syntax: Syntax, typed: bool) -> Attributes:
    """The attributes of the node in a record, typed or as text."""
    if isinstance(kept, str):
        return read_attributes(syntax.notes(kept, typed=typed)[0], kept, syntax)
    node = restore(kept, syntax)[0]
    return read_attributes(notes_of(node, typed)[0], node._source, syntax)


def colour_of(kept: Kept, syntax: Syntax) -> str | None:
    """FigTree's colour, as `#rrggbb`."""
    return figtree_colour(attributes_of(kept, syntax, True)._values.get("color"))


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


def joined(brackets: Sequence[str]) -> str:
    """A comment as Bio.Phylo's NEXUS reader gives it: all the node's brackets, whole."""
    return f"[{']['.join(brackets)}]"
