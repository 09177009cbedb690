"""Removing the nodes that have one child."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable

from ..hybrids import hybrid_nodes
from ..node import Node
from ..tree_like import TreeLike
from .branches import Branches


def collapse_unary(tree: TreeLike, branch_keys: Iterable[str], losses: Counter[str]) -> int:
    """Returns how many nodes were removed."""
    unary = {node for node in tree.root.nodes() if len(node._children) == 1}
    if not unary:
        return 0
    # A hybrid has one child by nature, and the branches into it are not alike to join.
    hybrids = hybrid_nodes(tree.root)
    unary = {node for node in unary if hybrids.isdisjoint([node, *node._children])}
    branches = Branches(branch_keys, losses)

    def collapsed(node: Node) -> Node:
        return without_unary(node, branches) if node in unary else node

    for node in tree.root.postorder():
        if node._children:
            node.children[:] = map(collapsed, node.children)
    tree.root = collapsed(tree.root)
    return len(unary)


def without_unary(node: Node, branches: Branches) -> Node:
    """Take out a node with one child, and return that child for the caller to put in its place."""
    child = node.children[0]
    branches.absorb(child, node)
    node.children.clear()
    child.parent, node.parent = node.parent, None
    return child
