"""ETE4: attributes are props. Nodes take no other data, so the record rides on the props' keys."""

from __future__ import annotations

from collections import Counter
from operator import attrgetter
from typing import Any

from ..errors import require
from ..model.node import Node, state_of
from ..model.tree import Tree
from .ete import FIELDS, header_if_any, native_fields, node_back, tree_around
from .records import RECORD, Record, collect, mirror, number_or_loss, shown_values

ete4 = require("ete4", "ete4")

_RESERVED = frozenset([*FIELDS, RECORD])
_NOTHING_MORE = None, None


class RecordKey(str):
    """A key that carries the record, which as a prop would show in `write(props=None)`.

    Pickles name this class.
    """

    __slots__ = ("record",)
    record: Record


def owns(thing: object) -> bool:
    return isinstance(thing, ete4.Tree)


def to_host(tree: Tree, typed: bool = True, native: bool = False) -> Any:
    """`native`: give the fields as ETE4's own reader does."""
    header = header_if_any(tree)
    new = ete4.Tree

    def make(node: Node, parent: Any) -> Any:
        host = new()
        props = host.props
        fields = node._name, node._length, node._support
        notes: tuple[Any, Any] = _NOTHING_MORE
        texts = None
        if native:
            shown, texts = native_fields(node)
            if shown != fields:
                fields, notes = shown, (shown, None)
        if parent is not None:
            host.up = parent
            parent._children.append(host)
        elif header is not None:
            notes = notes[0], header
        name, length, support = fields
        if name is not None:
            props["name"] = name
        if support is not None:
            props["support"] = support
        if length is not None:
            props["dist"] = length
        if node._notes or "[" in node._source or notes is not _NOTHING_MORE:
            if texts and not typed:
                props.update(texts)
            _annotate(props, node, (state_of(node), typed, notes))
        return host

    return mirror(tree.root, attrgetter("_children"), make)


def _annotate(props: dict[str, Any], node: Node, record: Record) -> None:
    values = shown_values(node, record[1])
    needs_record = record[2][0] is not None or bool(values)
    if not _RESERVED.isdisjoint(values):
        values = {key: value for key, value in values.items() if key not in _RESERVED}
    if needs_record and not values and "name" in props:  # Rerooting moves the other two fields.
        values = {"name": props.pop("name")}
    for key, value in values.items():
        carrier = RecordKey(key)
        carrier.record = record
        props[carrier] = value
    # Comments and the tree's header must outlive the deletion of every prop.
    has_comments = node._notes and node._notes[1]
    if has_comments or record[2][1] is not None or (needs_record and not values):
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

    record = _record_of(root.props)
    return tree_around(collect(root, attrgetter("_children"), read), record and record[2][1])
