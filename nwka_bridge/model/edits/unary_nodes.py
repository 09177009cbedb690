"""Removing the nodes that have one child."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable

from ..hybrids import hybrid_nodes
from ..node import Node
from ..tree_like import TreeLike
from .branches import Branches
from .ledger import Ledger


def collapse_unary(tree: TreeLike, branch_keys: Iterable[str], losses: Counter[str]) -> int:
    """For a writer, which has no ledger. Returns how many nodes were removed."""
    return remove_all_unary(tree, Ledger(branch_keys, losses=losses))


def remove_all_unary(tree: TreeLike, ledger: Ledger) -> int:
    unary = [node for node in tree.root.nodes() if len(node._children) == 1]
    return remove_unary(tree, unary, Branches(tree.root, ledger)) if unary else 0


def remove_unary(tree: TreeLike, nodes: Iterable[Node], branches: Branches) -> int:
    # A hybrid has one child by nature, and the branches into it are not alike to join.
    hybrids = hybrid_nodes(tree.root)
    unary = {node for node in nodes if hybrids.isdisjoint([node, *node._children])}

    def collapsed(node: Node) -> Node:
        chain = []
        while node in unary:
            chain.append(node)
            node = node._children[0]
        return without_unary(chain[::-1], branches) if chain else node

    for node in tree.root.postorder():
        if node not in unary and not unary.isdisjoint(node._children):
            node._children[:] = map(collapsed, node._children)
    tree.root = collapsed(tree.root)
    return len(unary)


def without_unary(chain: list[Node], branches: Branches, are_halves: bool = False) -> Node:
    """Take out nodes with one child, each the child of the next.

    Returns the node below them, for the caller to put in the place of the last.
    """
    child = chain[0].children[0]
    branches.absorb(child, chain, are_halves)
    child.parent = chain[-1].parent
    for node in chain:
        node.children.clear()
        node.parent = None
    return child
