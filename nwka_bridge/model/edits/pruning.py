"""Removing tips, or all but one clade."""

from __future__ import annotations

from collections.abc import Collection

from ...errors import count_lost
from ..hybrids import hybrid_nodes, hybrids
from ..node import Node
from ..tree_like import TreeLike
from ..vocabulary import OF_DIVERGENCE, meaning_of
from .branches import Branches
from .choosing import common_ancestor, nodes_named, tips_named
from .genotypes import genotype_of, give_genotype
from .keeping_ages import ages_kept
from .ledger import Ledger, Notice, Why
from .marks import Marks
from .moving_root import path_to_root
from .unary_nodes import remove_unary
from .unrooting import unroot


def keep_tips(tree: TreeLike, names: Collection[str], ledger: Ledger) -> set[Node]:
    """Returns the tips that were removed. A network's `#H1` is no real tip, and stays."""
    kept = tips_named(tree.root, names) | hybrid_nodes(tree.root)
    return _prune(tree, {tip for tip in tree.root.tips() if tip not in kept}, ledger)


def drop_tips(tree: TreeLike, names: Collection[str], ledger: Ledger) -> set[Node]:
    """Returns the tips that were removed."""
    for node in nodes_named(tree.root, names):
        if len(node._children) == 1:  # A sampled ancestor looks like a tip in a list of taxa.
            ledger.note(Notice.ANCESTOR, node._name or "")
    return _prune(tree, tips_named(tree.root, names), ledger, named=set(names))


def keep_clade(tree: TreeLike, names: Collection[str], ledger: Ledger) -> None:
    """The branch that led to the clade stays above the new root."""
    root = common_ancestor(tree.root, names)
    inside = set(root.nodes())
    for tag, nodes in hybrids(tree.root).items():
        if not (inside.issuperset(nodes) or inside.isdisjoint(nodes)):
            raise ValueError(f"the clade holds only some of the branches into the hybrid #{tag}")
    path = path_to_root(root, tree.root)
    give_genotype(root, genotype_of(path))
    marks = Marks(tree.root, {node._name for node in path if node._name})
    for ancestor in reversed(path[1:]):
        marks.hand_down(ancestor)  # PAML's `$1` holds for this clade too.
    for key in root._keys() if any(node._length for node in path[1:]) else ():
        if meaning_of(key) in OF_DIVERGENCE:
            ledger.note(Notice.OLD_ROOT, key)
    with ages_kept(tree, ledger):
        tree.root = root.detach()


def _prune(
    tree: TreeLike, tips: set[Node], ledger: Ledger, named: Collection[str] = ()
) -> set[Node]:
    """A node that is left with one child goes too. One that always had just one stays."""
    gone = _with_emptied_clades(tree.root, tips)
    if tree.root in gone:
        raise ValueError("no tip would be left")
    if lost := sorted(node._name or "" for node in gone & hybrid_nodes(tree.root)):
        raise ValueError(f"this would remove the hybrid {lost[-1]!r}, which other branches lead to")
    branches = Branches(tree.root, ledger)
    count_lost(ledger.losses, "name", _sampled_ancestors(gone, named), Why.NODE_GONE)
    had_no_root = tree.rooted is False and len(tree.root._children) > 2
    with ages_kept(tree, ledger):
        thinned = _detach(gone)
        remove_unary(tree, [node for node in thinned if len(node._children) == 1], branches)
    # Most programs would take two children for a root.
    if had_no_root and len(tree.root._children) == 2 and not hybrids(tree.root):
        unroot(tree, ledger)
    return tips


def _detach(gone: set[Node]) -> set[Node]:
    """Returns the nodes that stay, and have lost a child."""
    thinned = {node.parent for node in gone if node.parent and node.parent not in gone}
    for node in thinned:
        for child in gone.intersection(node._children):
            child.parent = None
        node._children[:] = [child for child in node._children if child not in gone]
    return thinned


def _sampled_ancestors(gone: set[Node], named: Collection[str]) -> list[str]:
    """The named nodes with one child that go with their tips, though nobody asked for that."""
    waiting = [node for node in gone if node._children and node.parent not in gone]
    found = []
    while waiting:
        node = waiting.pop()
        if node._name not in named:
            found += [node._name] if node._name and len(node._children) == 1 else []
            waiting += node._children
    return sorted(found)


def _with_emptied_clades(root: Node, tips: set[Node]) -> set[Node]:
    gone = set(tips)
    for node in root.postorder():
        if node._children and gone.issuperset(node._children):
            gone.add(node)
    return gone
