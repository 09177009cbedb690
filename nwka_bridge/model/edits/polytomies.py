"""Making every node a fork of two."""

from __future__ import annotations

from ..node import Node
from ..tree_like import TreeLike


def resolve_polytomies(tree: TreeLike) -> int:
    """Resolve each polytomy, and return how many. An unrooted tree's root keeps three children.

    Neighbours are paired, so `(a,b,c,d)` becomes `((a,b),(c,d))` and the tree stays shallow.
    """
    nodes = list(tree.root.nodes())
    length = 0.0 if any(node._length is not None for node in nodes[1:]) else None
    count = 0
    for node in nodes:
        most = 3 if node is tree.root and tree.rooted is False else 2
        count += len(node._children) > most
        while (extra := len(node._children) - most) > 0:
            _pair_children(node, min(extra, len(node._children) // 2), length)
    return count


def _pair_children(parent: Node, pairs: int, length: float | None) -> None:
    children, forks = parent._children, [Node(length=length) for _ in range(pairs)]
    for index, fork in enumerate(forks):
        fork._children, fork.parent = children[2 * index : 2 * index + 2], parent
        for child in fork._children:
            child.parent = fork
    children[: 2 * pairs] = forks
