"""Rooting on an outgroup. Each branch keeps its values, whichever of its ends now holds them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable
from itertools import pairwise

from ..hybrids import hybrids
from ..node import Node
from ..tree_like import TreeLike
from .branches import Branches
from .unary_nodes import without_unary

_MOST_NAMED = 5


def reroot(
    tree: TreeLike, outgroup: Collection[str], branch_keys: Iterable[str], losses: Counter[str]
) -> set[str]:
    """Returns the keys that stayed on a node whose branch is now another."""
    if hybrids(tree.root):
        raise ValueError("a network cannot be rerooted: its branches have a direction")
    cut, is_outgroup = _separating_branch(tree.root, _tips_named(tree.root, outgroup))
    branches = Branches(branch_keys, losses)
    while len(tree.root.children) == 1:  # Turned round, a stem would end in a new tip.
        tree.root = without_unary(tree.root, branches)
    tree.rooted = True
    path = list(cut.ancestors())
    del path[path.index(tree.root) + 1 :]
    if len(tree.root.children) == 2 and all(len(node.children) == 1 for node in path[:-1]):
        return set()  # The root is on that branch already.
    stayed = {key for node in path for key in node.attributes if not branches.owns(key)}
    tree.root = _turned(cut, path, branches)
    if not is_outgroup:
        tree.root.children.reverse()
    return stayed


def _turned(cut: Node, path: list[Node], branches: Branches) -> Node:
    """A new root above `cut`. `path` leads from its parent to the old root, and now hangs down."""
    half, *turned, stem = map(branches.above, [cut, *path])
    half = half.halved()
    root = Node()
    for child, parent in pairwise([cut, *path]):
        parent.children.remove(child)
    # Not add_child, whose search for cycles would make a deep tree take quadratic time.
    for parent, child in [(root, cut), *pairwise([root, *path])]:
        parent.children.append(child)
        child.parent = parent
    for branch, node in zip([stem, half, half, *turned], [root, cut, *path], strict=True):
        branches.put(branch, node)
    if len(path[-1].children) == 1:
        path[-2].children[-1] = without_unary(path[-1], branches)
    return root


def _tips_named(root: Node, names: Collection[str]) -> set[Node]:
    """The tips of these names, and all tips below an internal node of one."""
    if not names:
        raise ValueError("the outgroup needs at least one name")
    wanted = set(names)
    named = [node for node in root.nodes() if node._name in wanted]
    found = {node._name for node in named}
    if missing := [name for name in names if name not in found]:
        raise ValueError(f"the outgroup is not in the tree: no node is named {_listed(missing)}")
    chosen: set[Node] = set()
    for node in named:  # In preorder, so a node inside another is passed over.
        if node not in chosen:
            chosen.update(node.nodes())
    return {node for node in chosen if node.is_tip}


def _separating_branch(root: Node, outgroup: set[Node]) -> tuple[Node, bool]:
    """The lowest node with just the outgroup below it (True), or else just the other tips."""
    counts: dict[Node, tuple[int, int]] = {}  # Tips in the outgroup, and other tips.
    for node in root.postorder():
        ours = others = 0
        for child in node._children:
            ours, others = ours + counts[child][0], others + counts[child][1]
        counts[node] = (ours, others) if node._children else (1, 0) if node in outgroup else (0, 1)
    ours, others = counts[root]
    if not others:
        raise ValueError("the outgroup holds every tip")
    for wanted in ((ours, 0), (0, others)):
        if cut := next((node for node, count in counts.items() if count == wanted), None):
            return cut, wanted == (ours, 0)
    raise ValueError(
        "the outgroup is not monophyletic under any rooting: its smallest clade also holds "
        + _listed([tip.name for tip in _intruders(root, outgroup, counts)])
    )


def _intruders(root: Node, outgroup: set[Node], counts: dict[Node, tuple[int, int]]) -> list[Node]:
    """The other tips on the smallest side of a branch that has the whole outgroup."""
    ours, others = counts[root]
    sides = [(n, node, True) for node, (mine, n) in counts.items() if mine == ours]
    sides += [(others - n, node, False) for node, (mine, n) in counts.items() if not mine]
    _, node, is_below = min(sides, key=lambda side: side[0])
    below = set(node.tips())
    return [tip for tip in root.tips() if tip not in outgroup and (tip in below) == is_below]


def _listed(names: list[str] | list[str | None]) -> str:
    more = f" and {len(names) - _MOST_NAMED} more" if len(names) > _MOST_NAMED else ""
    return ", ".join(map(repr, names[:_MOST_NAMED])) + more
