"""Moving the root. Each branch keeps its values, whichever of its ends then holds them."""

from __future__ import annotations

from itertools import pairwise

from ..hybrids import hybrids
from ..node import Node
from ..tree_like import TreeLike
from .branches import Branches
from .genotypes import genotype_of, give_genotype
from .ledger import Notice
from .order_of_children import note_new_order
from .unary_nodes import without_unary


def refuse_network(tree: TreeLike, done: str) -> None:
    if hybrids(tree.root):
        raise ValueError(f"a network cannot be {done}: its branches have a direction")


def remove_stem(tree: TreeLike, branches: Branches) -> None:
    """Turned round, a root with one child would be a new tip."""
    if len(tree.root._children) == 1:
        stem = path_to_root(next_fork_or_tip(tree.root), tree.root)[1:]
        tree.root = without_unary(stem, branches)


def next_fork_or_tip(node: Node) -> Node:
    while len(node._children) == 1:
        node = node._children[0]
    return node


def path_to_root(node: Node, root: Node) -> list[Node]:
    path = [node]
    while node is not root and node.parent is not None:
        path.append(node := node.parent)
    return path


def root_above(
    tree: TreeLike, node: Node, branches: Branches, distance: float | None = None
) -> None:
    """Put a new root on the branch above `node`, `distance` up it or else halfway."""
    path = path_to_root(node, tree.root)
    root, siblings = Node(), path[1]._children
    siblings[siblings.index(node)] = root
    root._children, root.parent, node.parent = [node], path[1], root
    branches.cut(node, root, distance)
    root_at(tree, root, branches)


def root_at(tree: TreeLike, root: Node, branches: Branches) -> None:
    """Make an internal node the root. What was above it becomes its last child."""
    path = path_to_root(root, tree.root)
    old_root = path[-1]
    branches.note_old_root(path)
    for node in path[:-1] if len(old_root._children) == 2 else path:
        branches.note_what_stays(node)
    for node in reversed(path[:-1]):  # Turned round, `$1` would mark the rest of the tree.
        mark = branches.marks.of(node)
        if branches.marks.hand_down(node):
            branches.ledger.note(Notice.CLADE_MARK, mark)
    for node in path:
        note_new_order(node, branches.ledger)
    genotype = genotype_of(path)
    turned = [branches.above(node) for node in path]
    # Not add_child, whose search for cycles would make a deep tree take quadratic time.
    for lower, upper in pairwise(path):
        upper._children.remove(lower)
        lower._children.append(upper)
        upper.parent = lower
    tree.root, root.parent = root, None
    branches.turn(path, turned)
    give_genotype(root, genotype)
    if len(old_root._children) == 1:
        path[-2]._children[-1] = without_unary([old_root], branches, are_halves=True)
