"""Removing the nodes that have one child."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable

from ..hybrids import hybrid_nodes
from ..node import Node
from ..tree_like import TreeLike
from .branches import Branches


def collapse_unary(tree: TreeLike, branch_keys: Iterable[str], losses: Counter[str]) -> None:
    branches = Branches(branch_keys, losses)
    hybrids = hybrid_nodes(tree.root)

    def collapsed(node: Node) -> Node:
        # A hybrid has one child by nature, and the branches into it are not alike to join.
        if node.is_tip or len(node.children) > 1 or hybrids & {node, node.children[0]}:
            return node
        return without_unary(node, branches)

    for node in tree.root.postorder():
        if not node.is_tip:
            node.children[:] = map(collapsed, node.children)
    tree.root = collapsed(tree.root)


def without_unary(node: Node, branches: Branches) -> Node:
    """Take out a node with one child, and return that child for the caller to put in its place."""
    child = node.children[0]
    branches.absorb(child, node)
    node.children.clear()
    child.parent, node.parent = node.parent, None
    return child
