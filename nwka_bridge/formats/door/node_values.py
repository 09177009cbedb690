"""What a node says. Asking leaves the node untouched, so that its brackets can still be copied."""

from __future__ import annotations

from typing import Any

from ...model.node import Node
from ...model.tree import Tree
from ...model.values import copy_value
from .snapshots import syntax_of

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


def value_of(node: Node, key: str) -> Any:
    """The value of one of a node's attributes, or None."""
    if node._notes is not None:
        return node._notes[0].get(key)
    return notes_of(node, typed=True)[0].get(key)
