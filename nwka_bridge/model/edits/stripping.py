"""Removing lengths, supports or internal names."""

from __future__ import annotations

import re
from collections.abc import Collection

from ...errors import check_choice
from ..hybrids import hybrid_nodes, hybrid_tag
from ..node import Node
from ..tree_like import TreeLike
from .branches import FURTHER_LENGTH, HISTORY, SUPPORT_KEY

STRIPPABLE = ("lengths", "supports", "internal-names")


_LENGTH_KEY = re.compile(f"{FURTHER_LENGTH.pattern}|{HISTORY}")


def strip(tree: TreeLike, what: Collection[str]) -> None:
    for kind in what:
        check_choice("what to strip", kind, STRIPPABLE)
    hybrids = hybrid_nodes(tree.root) if "internal-names" in what else set()
    for node in tree.root.nodes():
        if "lengths" in what:
            node.length = None
            remove_keys(node, _LENGTH_KEY)
        if "supports" in what:
            node.support = None
            remove_keys(node, SUPPORT_KEY)
        if "internal-names" in what and not node.is_tip:
            node.name = f"#{hybrid_tag(node.name)}" if node in hybrids else None


def remove_keys(node: Node, keys: re.Pattern[str]) -> None:
    for key in tuple(node._keys()):
        if keys.fullmatch(key):
            del node.attributes[key]
