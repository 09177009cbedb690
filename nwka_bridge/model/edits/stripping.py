"""Removing lengths, supports or internal names."""

from __future__ import annotations

import re
from collections.abc import Collection

from ...errors import check_choice
from ..hybrids import hybrid_nodes, hybrid_tag
from ..node import Node
from ..paml import is_mark
from ..supports import support_labels, taxon_in
from ..tree_like import TreeLike
from ..vocabulary import OF_SUPPORT, Meaning, meaning_on, repeats_length
from .branches import is_plain_label

STRIPPABLE = ("lengths", "supports", "internal-names")

_FURTHER_LENGTH = re.compile("Length[0-9]+")


def strip(tree: TreeLike, what: Collection[str]) -> None:
    for kind in what:
        check_choice("what to strip", kind, STRIPPABLE)
    hybrids = hybrid_nodes(tree.root) if "internal-names" in what else set()
    labels = support_labels(tree.root.postorder()) if "supports" in what else set()
    for node in tree.root.nodes():
        if "lengths" in what:
            _remove_lengths(node)
        if "supports" in what:
            _remove_supports(node, labels)
        if "internal-names" in what and not node.is_tip and not is_mark(node.name):
            node.name = f"#{hybrid_tag(node.name)}" if node in hybrids else None


def _remove_lengths(node: Node) -> None:
    for key in tuple(node._keys()):
        meaning = meaning_on(node, key)
        is_copy = meaning is Meaning.LENGTH and repeats_length(node.attributes[key], node.length)
        if is_copy or meaning is Meaning.HISTORY or _FURTHER_LENGTH.fullmatch(key):
            del node.attributes[key]
    node.length = None


def _remove_supports(node: Node, labels: set[str]) -> None:
    node._support = None
    for key in keys_of_supports(node):
        del node.attributes[key]
    if node._name in labels and node._children:
        node._name = taxon_in(node._name)


def keys_of_supports(node: Node) -> list[str]:
    """The keys of a node's attributes that are supports, or say something of one."""
    keys = (key for key in tuple(node._keys()) if meaning_on(node, key) in OF_SUPPORT)
    return [key for key in keys if not is_plain_label(node, key)]


def remove_keys(node: Node, keys: re.Pattern[str]) -> None:
    for key in tuple(node._keys()):
        if keys.fullmatch(key):
            del node.attributes[key]
