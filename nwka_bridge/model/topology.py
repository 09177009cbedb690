"""Comparing the shapes of two trees alone, wherever their roots are."""

from __future__ import annotations

from collections.abc import Iterator

from .bipartitions import bipartitions, tip_names
from .diff import Difference
from .node import Node
from .tree import Tree

_PRESENT = "present"


def topology_differences(a: Tree, b: Tree) -> Iterator[Difference]:
    """The tips that only one tree has or, if there are none, the branches that only one has."""
    ours, theirs = tip_names(a, "the first tree"), tip_names(b, "the second tree")
    odd = set(ours) ^ set(theirs)
    yield from (Difference("tip", None, None, tip, _PRESENT, None) for tip in ours if tip in odd)
    yield from (Difference("tip", None, None, tip, None, _PRESENT) for tip in theirs if tip in odd)
    if odd:
        return
    first, second = _branches(a), _branches(b)
    for branch, tips in first.items():
        if branch not in second:
            yield Difference("branch", None, None, tips, _PRESENT, None)
    for branch, tips in second.items():
        if branch not in first:
            yield Difference("branch", None, None, tips, None, _PRESENT)


def _branches(tree: Tree) -> dict[int, str]:
    """Each inner branch, with the first and the last tip below it to call it by."""
    ends: dict[Node, tuple[str | None, str | None]] = {}
    for node in tree.postorder():
        below = node._children
        ends[node] = (ends[below[0]][0], ends[below[-1]][1]) if below else (node.name, node.name)
    return {
        min(split.below, split.above): "{} ... {}".format(*ends[split.node])
        for split in bipartitions(tree, {})
        if not split.is_trivial
    }
