"""What exists only so that pickles of earlier releases' host trees still open.

Release 0.1's records were flat: name, length, support, source, syntax, notes, typed, and four slots
for what the host was shown. A tree's record held `model.tree.Header`. In releases 0.2 and 0.3, the
place in an ETE node's record was its depth.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

from ..formats import door
from ..model.node import Node, node_from
from ..model.tree import restore_tree
from .records import CONVERTED, DROP_IN, PLACE, UNPARSED, Record, way_text

_SIZE = 11


class RecordKey(str):
    """An ETE4 prop's key that carries the record."""

    __slots__ = ("record",)
    record: Record
    were_unpickled = False

    def __new__(cls, key: str) -> RecordKey:
        RecordKey.were_unpickled = True
        return super().__new__(cls, key)


class _Hidden(tuple[Any, ...]):
    """An ETE4 record as a prop."""

    __slots__ = ()

    def __repr__(self) -> str:
        return "private"


def record_in_keys(props: dict[str, Any]) -> Record | None:
    return next((key.record for key in props if isinstance(key, RecordKey)), None)


def is_old(record: Record) -> bool:
    return len(record) == _SIZE


def _record(old: Record, view: str) -> Record:
    name, length, support, source, rules, notes, typed = old[:7]
    syntax = door.Syntax(*rules or ())
    node = node_from((name, length, support, source, syntax, notes))
    return door.keep(node)[0], way_text(view, typed, syntax)


def _header(old: Any) -> dict[str, Any]:
    return door.keep_header(restore_tree(Node(), old)) if old else {}


def dendropy_record(old: Record) -> Record:
    return _record(old, (CONVERTED, DROP_IN, UNPARSED)[old[7]])


def dendropy_tree(old: Record) -> dict[str, Any]:
    header, view, (_, _, weight, comments, slots) = old
    return {
        "header": _header(header),
        "annotations": [slot[:2] for slot in slots],
        "comments": comments,
        "shows_weight": weight is not None,
        "shows_name": not view,
    }


def biopython_record(old: Record) -> Record:
    name, _, confidence, _ = old[7:]
    return _record(old, CONVERTED if (name, confidence) == (old[0], old[2]) else DROP_IN)


def biopython_tree(old: Record) -> dict[str, Any]:
    return {"header": _header(old[0]), "typed": old[1]}


def ete_record(old: Record) -> Record:
    """No depth was kept. ETE3's last slot is its default length, as ours is."""
    return *_record(old, DROP_IN if old[7] else CONVERTED), None, old[10]


def ete_tree(old: Record) -> dict[str, Any] | None:
    return {"header": _header(old[8])} if old[8] else None


def turned_by_depth(records: Mapping[Any, Record | None]) -> dict[Any, Record]:
    """The clades that now hang from a deeper node, each with that node's record."""

    def depth(host: Any) -> float:
        record = records.get(host)
        if record and isinstance(record[PLACE], int):
            return float(record[PLACE])
        return -1 if host is None or host._children else math.inf  # New clades; ETE4's tips.

    turned = {}
    for host in records:
        above = host.up
        if above in records and above.up is None and len(above._children) == 2:
            above = above._children[above._children[0] is host]  # Its two branches are one.
        is_turned = depth(host) <= 0 or any(0 <= depth(c) < depth(host) for c in host._children)
        is_turned = is_turned or any(not records[c] and c._children for c in host._children)
        if host._children and is_turned and depth(host) < depth(above):
            turned[host] = records[above] or ()
    return turned
