"""Collapsing the branches that have little support or length."""

from __future__ import annotations

import math
from typing import NamedTuple

from ...wording import some
from ..hybrids import hybrid_nodes
from ..node import Node
from ..supports import numbers_taken_for_ids, supports_by_clade
from ..thresholds import Scale, Threshold
from ..tree_like import TreeLike
from .branches import Branches
from .ledger import Ledger


class Weak(NamedTuple):
    nodes: set[Node]
    doubt: str | None  # If the threshold seems to be on another scale than the supports.


def collapse_below(tree: TreeLike, least: Threshold, ledger: Ledger) -> str | None:
    """Returns any doubt about the scale."""
    weak = weak_branches(tree, least)
    collapse(tree, weak.nodes, ledger)
    return weak.doubt


def weak_branches(tree: TreeLike, least: Threshold) -> Weak:
    """A branch with no support is not among them."""
    supports = supports_by_clade(tree.root, least.key)
    if not supports:
        kind = "a support" if least.key is None else repr(least.key)
        raise ValueError(f"no branch has {kind} to go by{_hint_about_ids(tree)}")
    scale = Scale.of(supports.values())
    _share_across_root(tree, supports)
    limit = least.on_scale(scale)
    return Weak({node for node in supports if supports[node] < limit}, least.doubt(scale))


def _hint_about_ids(tree: TreeLike) -> str:
    ids = numbers_taken_for_ids(list(tree.root.nodes()))
    cure = "if they are supports, first make them so with `nwka edit --label-from name`"
    return f"; the labels {some(ids, 3)} are taken for ids: {cure}" if ids else ""


def short_branches(tree: TreeLike, least: float) -> set[Node]:
    """A branch with no length is not among them, nor is a tip's."""
    if math.isnan(least):
        raise ValueError("the length to collapse below must be a number")
    nodes = list(tree.root.nodes())[1:]
    lengths = {node: node._length for node in nodes if node._length is not None}
    if nodes and not lengths:
        raise ValueError("no branch has a length to go by")
    sides = tree.root._children
    if tree.rooted is False and len(sides) == 2:  # They are one branch.
        whole = sum(lengths.get(side, 0) for side in sides)
        lengths.update((side, whole) for side in sides if side in lengths)
    return {node for node, length in lengths.items() if node._children and length < least}


def collapse(tree: TreeLike, nodes: set[Node], ledger: Ledger) -> int:
    """Collapse the branches above these nodes. Returns how many: the root and hybrids stay."""
    weak = nodes - {tree.root, *hybrid_nodes(tree.root)}
    branches = Branches(tree.root, ledger)
    for node in tree.root.nodes():  # It meets a node's children only after this has set them.
        if not weak.isdisjoint(node._children):
            _adopt_descendants(node, weak, branches)
    return len(weak)


def _share_across_root(tree: TreeLike, supports: dict[Node, float]) -> None:
    """Unless the tree is known to be rooted, the two branches at a root are one bipartition."""
    sides = tree.root._children
    if not tree.rooted and len(sides) == 2 and all(side._children for side in sides):
        for side, other in (sides, sides[::-1]):
            if other in supports:
                supports.setdefault(side, supports[other])


def _adopt_descendants(parent: Node, weak: set[Node], branches: Branches) -> None:
    waiting, children = parent._children[::-1], []
    while waiting:
        node = waiting.pop()
        if node not in weak:
            node.parent = parent
            children.append(node)
            continue
        branches.dissolve(node)
        waiting += reversed(node._children)
        node._children, node.parent = [], None
    parent._children[:] = children
