"""Taking away a root that has two children."""

from __future__ import annotations

from ..tree_like import TreeLike
from .branches import Branches
from .ledger import Ledger
from .moving_root import next_fork_or_tip, path_to_root, refuse_network, remove_stem, root_at


def unroot(tree: TreeLike, ledger: Ledger) -> None:
    """`((a,b),(c,d))` becomes `(a,b,(c,d))`. A tree of two tips is only marked as unrooted."""
    refuse_network(tree, "unrooted")
    branches = Branches(tree.root, ledger)
    remove_stem(tree, branches)
    tree.rooted = False
    if len(tree.root._children) != 2:
        return
    first, second = map(next_fork_or_tip, tree.root._children)
    # A clade that PAML's `$1` marks stays a clade, if the other side can be the root.
    is_marked = any(branches.marks.of(n)[:1] == "$" for n in path_to_root(first, tree.root)[:-1])
    if first._children and not (is_marked and second._children):
        root_at(tree, first, branches)
    elif second._children:
        root_at(tree, second, branches)
        second._children.insert(0, second._children.pop())  # The tips keep their order.
