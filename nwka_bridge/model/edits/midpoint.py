"""Rooting halfway along the longest path between two tips."""

from __future__ import annotations

import math
from decimal import Decimal

from ...wording import counted
from ..ages import lacking_lengths
from ..node import Node
from ..tree_like import TreeLike
from .branches import Branches
from .decimals import difference, exact, total
from .ledger import Ledger
from .moving_root import next_fork_or_tip, path_to_root, refuse_network, remove_stem, root_above


def root_at_midpoint(tree: TreeLike, ledger: Ledger) -> None:
    refuse_network(tree, "rerooted")
    top = next_fork_or_tip(tree.root)
    node, distance = _midpoint(top)
    branches = Branches(tree.root, ledger)
    remove_stem(tree, branches)
    tree.rooted = True
    if node in top._children and len(top._children) == 2:
        _slide_root(top, node, distance, branches)
    else:
        root_above(tree, node, branches, distance)


def _slide_root(root: Node, towards: Node, distance: float, branches: Branches) -> None:
    """The root is on the right branch already, so only two lengths change."""
    if shift := difference(towards._length or 0.0, distance):
        branches.note_old_root([root])
        for child in root._children:
            length = distance if child is towards else total(child._length, shift)
            branches.move_top(child, length)


def _midpoint(root: Node) -> tuple[Node, float]:
    """The node just below the midpoint, and how far below it is."""
    fork, far_tip, near_tip = _longest_path(root)
    far_side, near_side = (path_to_root(tip, fork)[:-1] for tip in (far_tip, near_tip))
    to_go = sum(map(_length, far_side + near_side), Decimal()) / 2
    if to_go <= 0:
        raise ValueError("there is no midpoint: no two tips are any distance apart")
    for node in far_side[:-1]:
        if to_go <= _length(node):
            return node, float(to_go)
        to_go -= _length(node)
    return far_side[-1], float(min(to_go, _length(far_side[-1])))


def _length(node: Node) -> Decimal:
    return exact(node._length or 0.0)


def _longest_path(root: Node) -> tuple[Node, Node, Node]:
    """The node where the path turns, the tip that is further from it, and the other tip."""
    _check_lengths(root)
    deepest: dict[Node, tuple[float, Node]] = {}  # From the top of a node's branch, to which tip.
    longest, ends = -math.inf, (root, root, root)
    for node in root.postorder():
        reaches = sorted(map(deepest.pop, node._children), key=lambda reach: -reach[0])
        if len(reaches) > 1 and (length := reaches[0][0] + reaches[1][0]) > longest:
            longest, ends = length, (node, reaches[0][1], reaches[1][1])
        depth, tip = reaches[0] if reaches else (0.0, node)
        deepest[node] = depth + (node._length or 0.0), tip
    return ends


def _check_lengths(root: Node) -> None:
    if lacking := lacking_lengths(root):
        nodes = counted(sum(1 for _ in root.nodes()) - 1, "node")
        raise ValueError(f"the midpoint needs every length, and {lacking:,} of {nodes} have none")
