"""Taking away a root that has two children."""

from __future__ import annotations

from ..node import Node
from ..tree_like import TreeLike
from .branches import Branches
from .ledger import Ledger
from .moving_root import refuse_network, remove_stem, root_at


def unroot(tree: TreeLike, ledger: Ledger) -> None:
    """`((a,b),(c,d))` becomes `(a,b,(c,d))`. A tree of two tips is only marked as unrooted."""
    refuse_network(tree, "unrooted")
    branches = Branches(tree.root, ledger)
    remove_stem(tree, branches)
    tree.rooted = False
    if len(tree.root._children) != 2:
        return
    first, second = map(_next_fork_or_tip, tree.root._children)
    if first._children:
        root_at(tree, first, branches)
    elif second._children:
        root_at(tree, second, branches)
        second._children.insert(0, second._children.pop())  # The tips keep their order.


def _next_fork_or_tip(node: Node) -> Node:
    while len(node._children) == 1:
        node = node._children[0]
    return node
