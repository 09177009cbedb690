"""From ETE4's nodes to ours."""

from __future__ import annotations

from collections import Counter
from operator import attrgetter
from typing import Any

import ete4

from ...model.node import Node
from ...model.tree import Tree
from .. import released
from ..ete import TREE_RECORD, preorder
from ..ete_back import WayBack
from ..records import RECORD, Record, is_whole
from ..way_back import Slots, collect, number_or_loss
from .build import ORIGIN, RESERVED


def owns(thing: object) -> bool:
    return isinstance(thing, ete4.Tree)


def from_host(root: Any, losses: Counter[str]) -> Tree:
    way_back = WayBack(root, _record_of, RESERVED, losses, can_clear=True)
    hosts = preorder(root.root)
    said: dict[str, Any] = {}  # Rerooting may have moved the root's props to any node.
    for host in reversed(hosts):
        if TREE_RECORD in host.props:
            said |= _tree_record_on(host)
    nhx_fields = RESERVED.intersection(said.get("text_keys", ()))
    has_old_records = released.RecordKey.were_unpickled

    def read(host: Any) -> Node:
        props = host.props
        name, length, support = props.get("name"), props.get("dist"), props.get("support")
        if name is not None:
            name = str(name)
        if type(length) is not float:
            length = number_or_loss(length, "length", losses)
        if support is not None:
            support = number_or_loss(support, "support", losses)
        record = _record_of(host) if RECORD in props or has_old_records else None
        values = _values(props, frozenset() if record and is_whole(record) else nhx_fields)
        return way_back.node(host, record, Slots(name, length, support), values)

    nodes = collect(root, attrgetter("_children"), read)
    if "loan" in said:
        way_back.loans.note_by_totals(nodes, *said["loan"])
    return way_back.tree(nodes, _tree_record(hosts, losses) if root.up is None else {})


def _values(props: dict[str, Any], nhx_fields: frozenset[str]) -> dict[str, Any]:
    """The attributes. `nhx_fields` are among them for as long as they hold the file's text."""
    if RESERVED.issuperset(props) and not nhx_fields:
        return {}
    return {
        str(key): value
        for key, value in props.items()
        if (key in nhx_fields and type(value) is str)
        or (key not in RESERVED and _is_data(key, value))
    }


def _is_data(key: Any, value: Any) -> bool:
    """PhyloTree keeps its naming function among the props."""
    return not ((value is None or callable(value)) and str(key)[:1] == "_")


def _raw_record(host: Any) -> Any:
    record = host.props.get(RECORD)
    if record is None and released.RecordKey.were_unpickled:
        return released.record_in_keys(host.props)
    return None if isinstance(record, str) else record  # As text, it came through ETE4's writer.


def _record_of(host: Any) -> Record | None:
    record = _raw_record(host)
    return released.ete_record(record) if record and released.is_old(record) else record


def _tree_record_on(host: Any, prop: str = TREE_RECORD) -> dict[str, Any]:
    record = host.props.get(prop)
    return record if isinstance(record, dict) else {}


def _tree_record(hosts: list[Any], losses: Counter[str]) -> dict[str, Any]:
    """The tree's name, rooting and so on.

    The root has them, unless rerooting has replaced it. Then the tips' copies count, if they all
    agree. So a graft brings no tree's name along, and nor does a clade, whose top has a length.
    """
    root = hosts[0]
    if released.is_old(record := _raw_record(root) or ()):
        return released.ete_tree(record) or {}
    if TREE_RECORD in root.props or root.props.get("dist") or not root._children:
        return _tree_record_on(root)
    tips = [host for host in hosts if not host._children]
    origins = [_tree_record_on(tip, ORIGIN) for tip in tips if ORIGIN in tip.props]
    if not origins:  # In a released pickle, the first and last tips have the root's prop.
        return next((found for found in map(_tree_record_on, tips) if "header" in found), {})
    agreeing = max(origins.count(origins[0]), origins.count(origins[len(origins) // 2]))
    if len(tips) / 2 < agreeing < len(tips):
        losses["name, rooting or attributes of a tree that was joined to another"] += 1
    return origins[0] if agreeing == len(tips) else {}
