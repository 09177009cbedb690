"""Keeping a node or a tree in built-in types, and getting it back."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from ...model.attributes import Attributes, read_attributes
from ...model.node import NO_CHILDREN, Node
from ...model.tree import Tree
from ...model.values import copy_value
from ..newick.header import TreeBrackets
from ..newick.node_text import NodeText
from ..newick.syntax import Syntax

# A node in built-in types: just its source, as a drop-in reader keeps it, or what `keep` gives.
Kept = str | tuple[Any, ...] | list[Any]

NWKA = Syntax()
_new = object.__new__


def syntax_of(node: Node) -> Syntax:
    return node._decoder if isinstance(node._decoder, Syntax) else NWKA


def keep(node: Node) -> tuple[Kept, Syntax]:
    """A snapshot that later edits do not reach, and the rules to `restore` it with.

    Pickles hold its layout.
    """
    kept: Kept = node._source, node._name, node._length, node._support
    if (notes := node._notes) is not None:
        kept = *kept, _kept_values(notes[0], node._source), notes[1][:]
    return kept, syntax_of(node)


def _kept_values(attributes: Attributes, source: str) -> list[Any]:
    """Each key and value, and its digits if `source` may not give them."""
    has_digits = attributes._has_other_digits_than(source)
    return [
        (key, copy_value(value), attributes.text(key) if has_digits else None)
        for key, value in attributes.items()
    ]


def _restored_values(kept: Sequence[Any], source: str, decoder: Any) -> Attributes:
    attributes = read_attributes({key: copy_value(v) for key, v, _ in kept}, source, decoder)
    for key, _, text in kept:
        if text is not None:
            attributes._spell(key, text)
    return attributes


def restore(kept: Kept, syntax: Syntax) -> tuple[Node, NodeText]:
    """The node that was kept, and what its source says."""
    text = syntax.node_text(kept if isinstance(kept, str) else kept[0])
    fields = (text.name, text.length, text.support) if isinstance(kept, str) else kept[1:4]
    node = node_in(kept, fields[0], fields[1], fields[2], syntax)
    node._text = text
    return node, text


def node_in(kept: Kept, name: Any, length: Any, support: Any, syntax: Syntax) -> Node:
    """The node that was kept, for one who knows its three fields. Nothing is decoded."""
    node = _new(Node)
    node._name = name
    node._length = length
    node._support = support
    node._notes = node._text = node.parent = None
    node._children = NO_CHILDREN
    if type(kept) is not str:
        if len(kept) > 4:
            node._notes = _restored_values(kept[4], kept[0], syntax), list(kept[5])
        kept = kept[0]
    node._source = kept
    node._decoder = syntax if kept else None
    return node


def keep_header(tree: Tree) -> dict[str, Any]:
    """What is said of a tree itself; empty if nothing is. Pickles hold its layout."""
    kept = {
        "name": tree.name,
        "rooted": tree.rooted,
        "weight": tree.weight,
        "weight_text": tree._weight_text or None,
        "is_default": tree._is_default or None,
        "values": _kept_values(tree.attributes, tree.attributes._source) or None,
        "source": tree.attributes._source or None,
        "comments": tree.comments[:] or None,
    }
    return {key: value for key, value in kept.items() if value is not None}


def restore_header(kept: Mapping[str, Any], root: Node) -> Tree:
    tree = Tree(root)
    if kept:
        tree.name, tree.rooted, tree.weight = map(kept.get, ("name", "rooted", "weight"))
        tree._weight_text = kept.get("weight_text", "")
        tree._is_default = kept.get("is_default", False)
        tree.comments = list(kept.get("comments", ()))
        source = kept.get("source", "")
        tree._attributes = _restored_values(kept.get("values", ()), source, TreeBrackets())
    return tree
