"""Ordering each node's children by size."""

from __future__ import annotations

from ..node import Node
from ..tree_like import TreeLike


def ladderize(tree: TreeLike) -> None:
    """Smaller clades come first, and those with as many tips keep their order."""
    tips: dict[Node, int] = {}
    for node in tree.root.postorder():
        node._children.sort(key=tips.__getitem__)
        tips[node] = sum(map(tips.pop, node._children)) or 1
