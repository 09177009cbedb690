"""Ordering each node's children by size."""

from __future__ import annotations

from ..node import Node
from ..tree_like import TreeLike
from .ledger import Ledger
from .order_of_children import note_new_order


def ladderize(tree: TreeLike, ledger: Ledger) -> None:
    """Smaller clades come first, and those with as many tips keep their order."""
    tips: dict[Node, int] = {}
    for node in tree.root.postorder():
        children = node._children
        if children and (ordered := sorted(children, key=tips.__getitem__)) != children:
            children[:] = ordered
            note_new_order(node, ledger)
        tips[node] = sum(map(tips.pop, children)) or 1
