"""Rooting on an outgroup."""

from __future__ import annotations

from collections.abc import Collection

from ..node import Node
from ..tree_like import TreeLike
from .branches import Branches
from .choosing import listed, tips_named
from .ledger import Ledger
from .moving_root import path_to_root, refuse_network, remove_stem, root_above


def reroot(tree: TreeLike, outgroup: Collection[str], ledger: Ledger) -> None:
    refuse_network(tree, "rerooted")
    cut, is_outgroup = _separating_branch(tree.root, _outgroup_tips(tree.root, outgroup))
    branches = Branches(tree.root, ledger)
    remove_stem(tree, branches)
    tree.rooted = True
    between = path_to_root(cut, tree.root)[1:-1]
    if len(tree.root._children) == 2 and all(len(node._children) == 1 for node in between):
        return  # The root is on that branch already.
    root_above(tree, cut, branches)
    if not is_outgroup:
        tree.root._children.reverse()


def _outgroup_tips(root: Node, names: Collection[str]) -> set[Node]:
    if not names:
        raise ValueError("the outgroup needs at least one name")
    try:
        return tips_named(root, names)
    except ValueError as error:
        raise ValueError(f"the outgroup is not in the tree: {error}") from None


def _separating_branch(root: Node, outgroup: set[Node]) -> tuple[Node, bool]:
    """The lowest node with just the outgroup below it (True), or else just the other tips."""
    counts: dict[Node, tuple[int, int]] = {}  # Tips in the outgroup, and other tips.
    for node in root.postorder():
        if not node._children:
            counts[node] = (1, 0) if node in outgroup else (0, 1)
            continue
        ours = others = 0
        for child in node._children:
            mine, rest = counts[child]
            ours, others = ours + mine, others + rest
        counts[node] = ours, others
    ours, others = counts[root]
    if not others:
        raise ValueError("the outgroup holds every tip")
    for wanted in ((ours, 0), (0, others)):
        if cut := next((node for node, count in counts.items() if count == wanted), None):
            return cut, wanted == (ours, 0)
    raise ValueError(
        "the outgroup is not monophyletic under any rooting: its smallest clade also holds "
        + listed([tip.name for tip in _intruders(root, outgroup, counts)])
    )


def _intruders(root: Node, outgroup: set[Node], counts: dict[Node, tuple[int, int]]) -> list[Node]:
    """The other tips on the smallest side of a branch that has the whole outgroup."""
    ours, others = counts[root]
    sides = [(n, node, True) for node, (mine, n) in counts.items() if mine == ours]
    sides += [(others - n, node, False) for node, (mine, n) in counts.items() if not mine]
    _, node, is_below = min(sides, key=lambda side: side[0])
    below = set(node.tips())
    return [tip for tip in root.tips() if tip not in outgroup and (tip in below) == is_below]
