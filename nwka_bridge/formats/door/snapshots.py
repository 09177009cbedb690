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


def restore(kept: Kept, syntax: Syntax, wants_nhx_texts: bool = False) -> tuple[Node, NodeText]:
    """The node, and what its source says. The node keeps that, since it is mostly written next."""
    if isinstance(kept, str):
        text = syntax.node_text(kept, wants_nhx_texts)
        node = new_node(text.name, text.length, text.support, kept, syntax)
    else:
        source, name, length, support, *notes = kept
        text = syntax.node_text(source, wants_nhx_texts)
        node = new_node(name, length, support, source, syntax)
        if notes:
            node._notes = _restored_values(notes[0], source, syntax), list(notes[1])
    node._text = text
    return node, text


def new_node(
    name: str | None, length: float | None, support: float | None, source: str, syntax: Syntax
) -> Node:
    node = Node.__new__(Node)
    node._name, node._length, node._support = name, length, support
    node._source, node._decoder = source, syntax if source else None
    node._notes = node._text = node.parent = None
    node._children = NO_CHILDREN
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
