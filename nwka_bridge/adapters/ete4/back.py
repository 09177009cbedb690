"""From ETE4's nodes to ours."""

from __future__ import annotations

from collections import Counter
from operator import attrgetter
from typing import Any

import ete4

from ...formats import door
from ...model.node import Node
from ...model.tree import Tree
from .. import released
from ..ete import TREE_RECORD, WayBack
from ..records import DEPTH, DROP_IN, KEPT, RECORD, Record, way_text
from ..way_back import collect, number_or_loss
from .build import ORIGIN, RESERVED

_NWKA = door.Syntax()
_AS_TEXT = way_text(DROP_IN, False, _NWKA)


def owns(thing: object) -> bool:
    return isinstance(thing, ete4.Tree)


def from_host(root: Any, losses: Counter[str]) -> Tree:
    way_back = WayBack(_record_of, RESERVED, losses)
    hosts = [root.root]
    for host in hosts:
        hosts += host._children
    records = (_tree_record_on(host) for host in hosts if TREE_RECORD in host.props)
    text_keys = frozenset(key for record in records for key in record.get("text_keys", ()))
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
        values = None
        if not RESERVED.issuperset(props):
            values = {
                str(k): v
                for k, v in props.items()
                if k not in RESERVED and (type(v) is str or _is_data(k, v))
            }
        if text_keys and not (record and record[KEPT]) and (texts := _texts(props, text_keys)):
            source, is_exact = door.source_for(name, length, support, not host._children, texts)
            if texts == values and is_exact:
                return way_back.noted(
                    host, record, door.new_node(name, length, support, source, _NWKA)
                )
            record = source, _AS_TEXT, record and record[DEPTH]
        return way_back.node(host, record, name, length, support, values)

    nodes = collect(root, attrgetter("_children"), read)
    return way_back.tree(nodes, _tree_record(hosts, losses) if root.up is None else None)


def _texts(props: dict[str, Any], keys: frozenset[str]) -> dict[str, str]:
    return {key: value for key, value in props.items() if key in keys and type(value) is str}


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
    """The root's. Rerooting makes a bare root, and then it is that of all tips, if they agree.

    So a graft brings no tree's name along, and nor does a clade, whose top has a length.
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
