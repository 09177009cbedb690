"""What every adapter does: walk a tree, leave a record on each node, and let the host's edits win.

A record holds the node as it was and what the host was shown of it. On the way back, whatever the
host still shows is taken from the record, with its type and digits; the rest comes from the host.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from ..collector import CollectorPaused
from ..formats.newick.syntax import Syntax
from ..model.attributes import Attributes
from ..model.node import NO_CHILDREN, Node, linked, node_from, state_of
from ..model.values import copy_value, same_value

RECORD = "_nwka"
# A node's State with its Syntax as a plain tuple; whether the host was given typed values; then,
# from SHOWN on, what that host was shown. Being flat, it is soon ignored by the garbage collector.
# Pickles of host trees hold these, so the layout is a file format.
Record = tuple[Any, ...]
TYPED, SHOWN = 6, 7


class Memo(dict[Any, Any]):
    """Remembers what each key becomes, so that all nodes share one result."""

    def __init__(self, convert: Callable[[Any], Any]) -> None:
        self.convert = convert

    def __missing__(self, key: Any) -> Any:
        value = self[key] = self.convert(key)
        return value


_SYNTAX = Memo(lambda fields: fields and Syntax(*fields))


def recorder(typed: bool) -> Callable[[Node, Any, Any, Any, Any], Record]:
    """A function that makes a node's record from four things that the host was shown."""
    decoder: Any = None
    plain = None

    def record_of(node: Node, a: Any, b: Any, c: Any, d: Any) -> Record:
        nonlocal decoder, plain
        if node._decoder is not decoder:
            decoder = node._decoder
            plain = decoder and tuple(decoder)
        notes = node._notes and state_of(node)[5]
        return (
            node._name,
            node._length,
            node._support,
            node._source,
            plain,
            notes,
            typed,
            a,
            b,
            c,
            d,
        )

    return record_of


def node_in(record: Record) -> Node:
    return node_from((record[0], record[1], record[2], record[3], _SYNTAX[record[4]], record[5]))


def mirror(root: Node, make: Callable[[Node, Any], Any], consume: bool = False) -> Any:
    """Call `make(node, what was made of its parent)` in preorder; return what the root became.

    `consume` takes our tree apart on the way, so that its memory serves the host's.
    """
    with CollectorPaused():
        top = make(root, None)
        stack = [(iter(root._children), top)]
        while stack:
            siblings, parent = stack[-1]
            for node in siblings:
                made = make(node, parent)
                if children := node._children:
                    stack.append((iter(children), made))
                    if consume:
                        node._children = NO_CHILDREN
                    break
            else:
                stack.pop()
        if consume:
            root._children = NO_CHILDREN
        return top


def collect(
    root: Any, children_of: Callable[[Any], Sequence[Any]], read: Callable[[Any], Node]
) -> Node:
    """Our nodes for a host's."""
    with CollectorPaused():
        nodes, counts, stack = [], [], [root]
        while stack:
            host = stack.pop()
            children = children_of(host)
            nodes.append(read(host))
            counts.append(len(children))
            stack += children[::-1]
        return linked(nodes, counts)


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
