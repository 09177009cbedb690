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
from .build import RESERVED

_NWKA = door.Syntax()
_AS_TEXT = way_text(DROP_IN, False, _NWKA)


def owns(thing: object) -> bool:
    return isinstance(thing, ete4.Tree)


def from_host(root: Any, losses: Counter[str]) -> Tree:
    way_back = WayBack(_record_of, RESERVED, losses)
    tree_record = _tree_record(root.root)
    text_keys = frozenset(tree_record.get("text_keys", ()))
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
            source = door.source_for(name, length, support, not host._children, texts)
            if texts == values and door.is_all_in(source, name, support, texts):
                return way_back.noted(
                    host, record, door.new_node(name, length, support, source, _NWKA)
                )
            record = source, _AS_TEXT, record and record[DEPTH]
        return way_back.node(host, record, name, length, support, values)

    nodes = collect(root, attrgetter("_children"), read)
    return way_back.tree(nodes, tree_record if root.up is None else None)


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


def _tree_record(root: Any) -> dict[str, Any]:
    """It may have moved from the root to any node."""
    if released.is_old(record := _raw_record(root) or ()):
        return released.ete_tree(record) or {}
    hosts = [root]
    for host in hosts:
        if isinstance(found := host.props.get(TREE_RECORD), dict):
            return found
        hosts += host._children
    return {}
