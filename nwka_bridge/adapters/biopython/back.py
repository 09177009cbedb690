"""From Bio.Phylo's clades, of any of its formats, to our nodes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from operator import attrgetter
from typing import Any

from Bio.Phylo import BaseTree, Newick

from ...formats import door
from ...model.node import Node
from ...model.tree import Tree
from .. import released
from ..merge import (
    Shown,
    collect,
    fields_shown,
    is_as_written,
    label_shown,
    merge,
    merge_brackets,
    merge_values,
    number_or_loss,
)
from ..records import BLANK, CONVERTED, RECORD, way_of
from .attributes import record_of
from .build import joined
from .foreign import foreign_values

_MEMBERS = len(vars(Newick.Clade()))  # Ours have two more, which hold the record.


def owns(thing: object) -> bool:
    return isinstance(thing, (BaseTree.Tree, BaseTree.Clade))


def from_host(thing: Any, losses: Counter[str]) -> Tree:
    record = getattr(thing, RECORD, {}) if isinstance(thing, BaseTree.Tree) else {}
    record = record if isinstance(record, dict) else released.biopython_tree(record)
    # Its reader gives the root what stood before the tree.
    borrowed = record.get("root_comment")
    root = collect(thing.root, attrgetter("clades"), lambda clade: _node(clade, borrowed, losses))
    if not isinstance(thing, BaseTree.Tree):
        return Tree(root)
    tree = door.restore_header(record.get("header", {}), root)
    if (word := record.get("root_label")) is not None:
        _take_back_label(root, word)
    if root.comments and not hasattr(thing.root, RECORD) and door.is_tree_command(root.comments[0]):
        said = door.tree_of_brackets([root.comments.pop(0)])
        tree = door.restore_header(door.keep_header(said), root)
        if thing.rooted:
            tree.rooted = True
    # Its Newick trees are unrooted and of weight 1 when the file does not say.
    elif tree.rooted is not None or thing.rooted or type(thing) is not Newick.Tree:
        tree.rooted = thing.rooted
    weight = number_or_loss(getattr(thing, "weight", 1), "weight", losses)
    if weight != 1 or (tree.weight is not None and record):
        tree.weight = weight
    tree.name = None if thing.name is None else str(thing.name)
    merge_values(tree, door.values_of(tree.attributes, record.get("typed", True)), _values(thing))
    merge_values(tree, {}, foreign_values(thing, losses))
    return tree


def _take_back_label(root: Node, word: str) -> None:
    if root.name == word:
        root.name = None
    elif root.support is not None and root.support == door.number(word):
        root.support = None


def _values(element: Any) -> dict[str, Any]:
    values = getattr(element, "attributes", None)
    return {str(key): v for key, v in values.items()} if isinstance(values, Mapping) else {}


def _node(clade: Any, borrowed: str | None, losses: Counter[str]) -> Node:
    members, record = vars(clade), record_of(clade)
    kept, way = record or BLANK
    comment = members.get("comment")
    view, typed, syntax = way_of(way)
    node, written = door.restore_written(kept, syntax)
    brackets = written.brackets or []
    if view == CONVERTED:
        old_comment = door.last_bracket(node)
    else:
        old_comment = brackets[-1] if brackets else None
    size = _MEMBERS + 2 * (record is not None)
    has_foreign = len(members) != size or type(clade) is not Newick.Clade or clade.width is not None
    has_comment = comment == old_comment or (bool(brackets) and comment == joined(brackets))
    has_colour = clade._color is not None or (bool(brackets) and door.colour_of(kept, syntax))
    is_as_read = has_comment and not (has_foreign or has_colour or view == CONVERTED)
    if is_as_read and is_as_written(written, clade.name, clade.branch_length, clade.confidence):
        return node

    name = None if clade.name is None else str(clade.name)
    length = number_or_loss(clade.branch_length, "length", losses)
    support = number_or_loss(_confidence(clade), "support", losses)
    is_label = name is not None and support is None and "/" in name and bool(clade.clades)
    if not (kept or has_foreign or is_label or comment or clade._color):
        return door.new_node(name, length, support, "", syntax)
    was = Shown(node.name, node.length, node.support)
    was = was if view == CONVERTED else fields_shown(node, written)
    if "attributes" in members:
        merge(node, Shown(values=door.notes_of(node, typed)[0]), Shown(values=_values(clade)))
    if not has_comment and (old_comment is not None or comment != borrowed):
        _take_comment(node, old_comment, comment, brackets)
    colour = clade.color and clade.color.to_hex()
    if colour != (old_colour := door.colour_of(kept, syntax)):
        merge_brackets(node, *([f"&!color={c}"] if c else [] for c in (old_colour, colour)))
    now = Shown(name, length, support)
    held_name = was.name is not None and (view == CONVERTED or was.name == written.shown_name)
    if is_label and not held_name:
        now = label_shown(name, is_name=False)._replace(length=length)
    merge(node, was, now)
    if has_foreign:
        merge_values(node, {}, foreign_values(clade, losses))
    return node


def _confidence(clade: Any) -> Any:
    confidences = getattr(clade, "confidences", None)  # PhyloXML has any number.
    return (
        getattr(confidences[0], "value", None)
        if confidences
        else getattr(clade, "confidence", None)
    )


def _take_comment(node: Node, old: str | None, comment: Any, brackets: list[str]) -> None:
    """A comment holds a bracket's text; from Bio.Phylo's NEXUS reader, whole brackets."""
    text = str(comment or "")
    whole = door.bodies_in(text) if text.startswith("[") else None
    was = brackets if whole or door.syntax_of(node).nexus else [] if old is None else [old]
    merge_brackets(node, was, whole or ([text] if text else []))
