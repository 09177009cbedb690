"""ETE4: attributes are props. Nodes take no other data, so the record rides on the props' keys."""

from __future__ import annotations

from collections import Counter
from itertools import islice
from operator import attrgetter
from typing import Any

from ..errors import require
from ..model.node import Node
from ..model.tree import Tree
from .ete import FIELDS, header_if_any, may_differ, native_fields, node_back, tree_around
from .records import (
    RECORD,
    SHOWN,
    TYPED,
    Record,
    collect,
    mirror,
    number_or_loss,
    recorder,
    shown_values,
)

ete4 = require("ete4", "ete4")

_RESERVED = frozenset([*FIELDS, RECORD])


class RecordKey(str):
    """A key that carries the record, which as a prop would show in `write(props=None)`.

    Pickles name this class.
    """

    __slots__ = ("record",)
    record: Record


def _carrier(key: str, record: Record) -> RecordKey:
    carrier = RecordKey(key)
    carrier.record = record
    return carrier


def owns(thing: object) -> bool:
    return isinstance(thing, ete4.Tree)


def to_host(tree: Tree, typed: bool = True, native: bool = False, consume: bool = False) -> Any:
    """`native`: give the fields as ETE4's own reader does."""
    header, record_of = header_if_any(tree), recorder(typed)
    new = ete4.Tree

    def make(node: Node, parent: Any) -> Any:
        host = new()
        if parent is not None:
            host.up = parent
            parent._children.append(host)
        name, length, support = node._name, node._length, node._support
        annotated = node._notes or "[" in node._source
        shown = texts = None
        if native and (annotated or (name and node._children)) and may_differ(node):
            fields, texts = native_fields(node)
            if fields != (name, length, support):
                name, length, support = shown = fields
        props, record = host.props, None
        own_header = header if parent is None else None
        if annotated or shown or own_header:
            record = record_of(node, shown, own_header, None, None)
        if name is not None:
            props[_carrier("name", record) if record else "name"] = name
        if support is not None:
            props["support"] = support
        if length is not None:
            props["dist"] = length
        if texts and not typed:
            props.update(texts)
        if record:
            _annotate(props, node, record)
        return host

    return mirror(tree.root, make, consume)


def _annotate(props: dict[str, Any], node: Node, record: Record) -> None:
    """Two keys carry the record, so that it outlives the deletion of either."""
    values = shown_values(node, record[TYPED])
    has_comments = node._notes and node._notes[1]
    if not (values or has_comments or record[SHOWN] or record[SHOWN + 1]):
        return
    if not _RESERVED.isdisjoint(values):
        values = {key: value for key, value in values.items() if key not in _RESERVED}
    # Not `dist` or `support`, which rerooting moves to other nodes.
    has_name = "name" in props
    for key in islice(values, 1 if has_name else 2):
        props[_carrier(key, record)] = None
    props.update(values)
    # Comments and the tree's header must outlive the deletion of every prop.
    if has_comments or record[SHOWN + 1] or not (has_name or values):
        props[RECORD] = _Hidden(record)


class _Hidden(tuple[Any, ...]):
    """A record as a prop. Its text is short and harmless, should it be written."""

    __slots__ = ()

    def __repr__(self) -> str:
        return "private"


def _record_of(props: dict[str, Any]) -> Any:
    if isinstance(props.get(RECORD), _Hidden):
        return props[RECORD]
    return next((key.record for key in props if isinstance(key, RecordKey)), None)


def from_host(root: Any, losses: Counter[str]) -> Tree:
    def read(host: Any) -> Node:
        props = host.props
        length = number_or_loss(props.get("dist"), "length", losses)
        support = number_or_loss(props.get("support"), "support", losses)
        name = None if props.get("name") is None else str(props["name"])
        values = {str(key): value for key, value in props.items() if key not in _RESERVED}
        return node_back(_record_of(props), (name, length, support), values, _RESERVED)

    return tree_around(collect(root, attrgetter("_children"), read), _record_of(root.props))
