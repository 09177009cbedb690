"""What every adapter does: walk a tree, leave a record on each node, and let the host's edits win.

A record holds the node as it was and what the host was shown of it. On the way back, whatever the
host still shows is taken from the record, with its type and digits; the rest comes from the host.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, TypeVar

from ..collector import CollectorPaused
from ..model.attributes import Attributes
from ..model.node import NO_CHILDREN, Node, State
from ..model.values import copy_value, same_value

RECORD = "_nwka"
# The node, whether the host was given typed values, and host-specific notes on what it was shown.
# Pickles of host trees hold these, so the layout is a file format.
Record = tuple[State, bool, Any]

A = TypeVar("A")
B = TypeVar("B")


def mirror(root: A, children_of: Callable[[A], Sequence[A]], make: Callable[[A, B | None], B]) -> B:
    """Call `make(node, what was made of its parent)` in preorder; return what the root became."""
    with CollectorPaused():
        top = make(root, None)
        stack = [(iter(children_of(root)), top)]
        while stack:
            siblings, parent = stack[-1]
            for node in siblings:
                made = make(node, parent)
                if children := children_of(node):
                    stack.append((iter(children), made))
                    break
            else:
                stack.pop()
        return top


def collect(root: A, children_of: Callable[[A], Sequence[A]], read: Callable[[A], Node]) -> Node:
    """Our nodes for a host's."""

    def make(host: A, parent: Node | None) -> Node:
        node = read(host)
        if parent is not None:
            if parent._children is NO_CHILDREN:
                parent._children = []
            parent._children.append(node)
            node.parent = parent
        return node

    return mirror(root, children_of, make)


def shown_values(node: Node, typed: bool) -> dict[str, Any]:
    """A new dict of the attributes, typed or as text. An undecoded node stays so."""
    if node._notes is not None:
        return mapping_values(node._notes[0], typed)
    source, decoder = node._source, node._decoder
    if decoder is None or "[" not in source:
        return {}
    return decoder.values(source) if typed else decoder.texts(source)


def mapping_values(attributes: Attributes, typed: bool) -> dict[str, Any]:
    if typed:
        return {key: copy_value(value) for key, value in attributes.items()}
    return {key: attributes.text(key) for key in attributes}


def comments_of(node: Node) -> list[str]:
    return node._notes[1][:] if node._notes else []


def take_field(owner: Any, field: str, shown: Any, current: Any) -> None:
    """Set a field if the host no longer has what it was shown."""
    if current != shown and not same_value(current, shown):
        setattr(owner, field, current)


def take_attributes(owner: Any, shown: Mapping[str, Any], current: Mapping[str, Any]) -> None:
    """Apply the host's edits. An attribute that the host was never shown is left alone."""
    for key in shown:
        if key not in current:
            del owner.attributes[key]
    for key, value in current.items():
        if key not in shown or not same_value(shown[key], value):
            owner.attributes.set_exact(key, copy_value(value))


def take_comments(
    owner: Any, original: list[str], shown: list[str], current: Iterable[Any]
) -> None:
    """Apply the host's edits. Brackets that only stood in for attributes are no comments."""
    comments = [str(comment) for comment in current]
    if comments != shown:
        stand_ins = set(shown) - set(original)
        owner.comments = [comment for comment in comments if comment not in stand_ins]


def free_key(key: str, *taken: Mapping[str, Any]) -> str:
    """`key`, numbered as the reader numbers a repeat."""
    free, count = key, 1
    while any(free in keys for keys in taken):
        count += 1
        free = f"{key}{count}"
    return free


def number_or_loss(value: Any, kind: str, losses: Counter[str]) -> float | None:
    try:
        return None if value is None else float(value)
    except (TypeError, ValueError):
        losses[f"{kind} that is no number"] += 1
        return None
