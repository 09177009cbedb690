"""Collapsing the branches that have little support."""

from __future__ import annotations

import math
from typing import NamedTuple

from ..hybrids import hybrid_nodes
from ..node import Node
from ..supports import supports_by_clade
from ..tree_like import TreeLike
from .branches import Branches
from .decimals import total
from .ledger import Ledger


class Collapsed(NamedTuple):
    branches: int
    highest_support: float


def collapse_below(tree: TreeLike, least: float, key: str | None, ledger: Ledger) -> Collapsed:
    """A branch with no support stays."""
    if math.isnan(least):
        raise ValueError("the support to collapse below must be a number")
    supports = supports_by_clade(tree.root, key)
    if not supports:
        raise ValueError(f"no branch has {'a support' if key is None else repr(key)} to go by")
    _share_across_root(tree, supports)
    weak = {node for node, support in supports.items() if support < least}
    weak -= {tree.root, *hybrid_nodes(tree.root)}
    branches = Branches(tree.root, ledger)
    for node in tree.root.nodes():  # It meets a node's children only after this has set them.
        if not weak.isdisjoint(node._children):
            _adopt_descendants(node, weak, branches)
    return Collapsed(len(weak), max(supports.values()))


def scale_doubt(least: float, highest_support: float) -> str | None:
    """A percentage given for probabilities collapses every branch."""
    if least > 1 >= highest_support:
        return f"no support is above 1, so all are below {least:g}: is {least / 100:g} meant?"
    return None


def _share_across_root(tree: TreeLike, supports: dict[Node, float]) -> None:
    """Unless the tree is known to be rooted, the two branches at a root are one bipartition."""
    sides = tree.root._children
    if not tree.rooted and len(sides) == 2 and all(side._children for side in sides):
        for side, other in (sides, sides[::-1]):
            if other in supports:
                supports.setdefault(side, supports[other])


def _adopt_descendants(parent: Node, weak: set[Node], branches: Branches) -> None:
    """A collapsed branch's length goes to those below it, so no tip moves nearer the root."""
    waiting, children = parent._children[::-1], []
    while waiting:
        node = waiting.pop()
        if node not in weak:
            node.parent = parent
            children.append(node)
            continue
        branches.dissolve(node)
        for child in node._children:
            if child._length is not None:
                branches.set_length(child, total(child._length, node._length))
        waiting += reversed(node._children)
        node._children, node.parent = [], None
    parent._children[:] = children
