"""Finding what differs between two trees."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Hashable, Iterable, Iterator
from copy import copy
from typing import Any, NamedTuple

from .node import Node
from .tree_like import TreeLike
from .values import plain_value, same_value

_Pairs = list[tuple[Node, Node]]
_Change = tuple[str, str | None, Any, Any]


class Difference(NamedTuple):
    """One thing that `diff` found, with its values `a` and `b` (None where it is absent).

    `kind` is "name", "length", "support", "attribute" (with `key`), "attribute order",
    "comments" or "children"; for the tree itself also "rooted" or "weight". `node` is the
    preorder position in the first tree and `node_name` its name; both are None for the tree.
    Under `topology=True` the kind is "tip" or "branch", and `key` names the tips.
    Without a tolerance, `1`, `1.0`, `True` and `"1"` all differ.

    >>> import nwka_bridge as nb
    >>> nb.diff(nb.loads("(x[&rate=1],y);"), nb.loads("(x,y);"))
    [Difference(kind='attribute', node=1, node_name='x', key='rate', a=1, b=None)]
    """

    kind: str
    node: int | None
    node_name: str | None
    key: str | None
    a: Any
    b: Any

    def __str__(self) -> str:
        where = "tree" if self.node is None else f"node {self.node}"
        if self.node_name is not None:
            where += f" {self.node_name!r}"
        what = self.kind if self.key is None else f"{self.kind} {self.key!r}"
        a, b = ("absent" if value is None else repr(value) for value in (self.a, self.b))
        return f"{where}: {what}: {a} != {b}"


def differences(
    a: TreeLike,
    b: TreeLike,
    tolerance: float = 0.0,
    ignore_order: bool = False,
    ignore: Iterable[str] = (),
) -> Iterator[Difference]:
    """Each thing that differs. `ignore` names attributes to pass over, in any case."""
    if ignored := {key.casefold() for key in ignore}:
        a, b = _without(a, ignored), _without(b, ignored)
    for kind, key, left, right in _changes(a, b, ("name", "rooted", "weight"), tolerance):
        yield Difference(kind, None, None, key, left, right)
    pair_children = _pairing_by_content(a, b) if ignore_order else _pairing_by_position
    partners = {a.root: b.root}
    for position, node in enumerate(a.root.nodes()):
        partner = partners.pop(node, None)
        if partner is None:
            continue
        for kind, key, left, right in _node_changes(node, partner, tolerance):
            yield Difference(kind, position, node.name, key, left, right)
        counts = len(node._children), len(partner._children)
        if counts[0] != counts[1]:
            yield Difference("children", position, node.name, None, *counts)
        if node._children:
            partners.update(pair_children(node._children, partner._children))


def _without(tree: TreeLike, ignored: set[str]) -> TreeLike:
    """A copy of a tree without some attributes."""
    twin = copy(tree)
    holders: list[Node | TreeLike] = [twin, *twin.root.nodes()]
    for holder in holders:
        for key in [key for key in holder.attributes if key.casefold() in ignored]:
            del holder.attributes[key]
    return twin


def _node_changes(a: Node, b: Node, tolerance: float) -> Iterator[_Change]:
    undecoded = a._notes is None and b._notes is None
    alike = undecoded and a._source == b._source and a._decoder == b._decoder
    return _changes(a, b, ("name", "length", "support"), tolerance, fields_only=alike)


def _changes(
    a: Node | TreeLike,
    b: Node | TreeLike,
    fields: tuple[str, ...],
    tolerance: float,
    fields_only: bool = False,
) -> Iterator[_Change]:
    for field in fields:
        left, right = getattr(a, field), getattr(b, field)
        if left != right and not same_value(left, right, tolerance):
            yield field, None, left, right
    if fields_only:
        return
    ours, theirs = a.attributes._values, b.attributes._values
    for key in {**ours, **theirs}:
        shared = key in ours and key in theirs
        if not (shared and same_value(ours[key], theirs[key], tolerance)):
            yield "attribute", key, plain_value(ours.get(key)), plain_value(theirs.get(key))
    if ours.keys() == theirs.keys() and list(ours) != list(theirs):
        yield "attribute order", None, list(ours), list(theirs)
    if a.comments != b.comments:
        yield "comments", None, list(a.comments), list(b.comments)


def _pairing_by_position(ours: list[Node], theirs: list[Node]) -> _Pairs:
    return list(zip(ours, theirs, strict=False))


def _pairing_by_content(a: TreeLike, b: TreeLike) -> Callable[[list[Node], list[Node]], _Pairs]:
    """Pair identical subtrees first, then those of one shape, then those that share a tip."""

    def content(node: Node) -> str:
        values = [(key, plain_value(value)) for key, value in node.attributes.items()]
        return repr((node.name, node.length, node.support, values, node.comments))

    first_tip: dict[Node, str] = {}
    for tree in (a, b):
        for node in tree.root.postorder():
            below = (first_tip[child] for child in node._children)
            first_tip[node] = min(below, default=node.name or "")
    keys: list[Callable[[Node], Hashable]] = [
        _subtree_classes(a, b, content).__getitem__,
        _subtree_classes(a, b, lambda node: node.is_tip and node.name).__getitem__,
        first_tip.__getitem__,
    ]

    def pair(ours: list[Node], theirs: list[Node]) -> _Pairs:
        pairs: dict[Node, Node] = {}
        for key in keys:
            waiting: dict[Hashable, deque[Node]] = {}
            for node in theirs:
                waiting.setdefault(key(node), deque()).append(node)
            for node in ours:
                if matches := waiting.get(key(node)):
                    pairs[node] = matches.popleft()
            ours = [node for node in ours if node not in pairs]
            theirs = [node for group in waiting.values() for node in group]
        return [*pairs.items(), *_pairing_by_position(ours, theirs)]

    return pair


def _subtree_classes(
    a: TreeLike, b: TreeLike, describe: Callable[[Node], Hashable]
) -> dict[Node, int]:
    """Number subtrees so that two get one number when they are alike in any child order."""
    numbers: dict[Hashable, int] = {}
    classes: dict[Node, int] = {}
    for tree in (a, b):
        for node in tree.root.postorder():
            key = describe(node), tuple(sorted(classes[child] for child in node._children))
            classes[node] = numbers.setdefault(key, len(numbers))
    return classes
