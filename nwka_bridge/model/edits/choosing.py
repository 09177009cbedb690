"""Finding the tips that a user names, and their common ancestor."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence, Set
from itertools import islice

from ..node import Node

_MOST_NAMED = 5


def nodes_named(root: Node, names: Collection[str]) -> list[Node]:
    """In preorder. A name that a tip has does not also stand for an internal node."""
    # A long list is often asked of many small trees, so a set is not gone through.
    wanted = names if isinstance(names, Set) else dict.fromkeys(names)
    named = [node for node in root.nodes() if node._name in wanted]
    found = {node._name for node in named}
    if count := len(wanted) - len(found):
        raise _none_named((name for name in wanted if name not in found), count)
    of_tips = {node._name for node in named if not node._children}
    return [node for node in named if not node._children or node._name not in of_tips]


def tips_named(root: Node, names: Collection[str]) -> set[Node]:
    """The tips of these names, and all tips below an internal node of one."""
    chosen: set[Node] = set()
    for node in nodes_named(root, names):  # In preorder, so a node inside another is passed over.
        if node not in chosen:
            chosen.update(node.nodes())
    return {node for node in chosen if not node._children}


def common_ancestor(root: Node, names: Collection[str]) -> Node:
    if not names:
        raise ValueError("a common ancestor needs at least one name")
    named = set(nodes_named(root, names))
    counts: dict[Node, int] = {}  # How many of the named nodes are in each subtree.
    for node in root.postorder():
        counts[node] = (node in named) + sum(counts[child] for child in node._children)
        if counts[node] == len(named):
            return node
    return root


def no_node_named(names: Collection[str]) -> ValueError:
    return _none_named(names, len(names))


def _none_named(names: Iterable[str], count: int) -> ValueError:
    return ValueError(f"no node is named {_first_of(names, count)}")


def listed(names: Sequence[str | None]) -> str:
    return _first_of(names, len(names))


def _first_of(names: Iterable[str | None], count: int) -> str:
    more = f" and {count - _MOST_NAMED} more" if count > _MOST_NAMED else ""
    return ", ".join(map(repr, islice(names, _MOST_NAMED))) + more
