"""What exists only so that pickles of release 0.1's host trees still open.

Its records were flat: name, length, support, source, syntax, notes, typed, and four slots for what
the host was shown. A tree's record held `model.tree.Header`.
"""

from __future__ import annotations

from typing import Any

from ..formats import door
from ..model.node import Node, node_from
from ..model.tree import restore_tree
from .records import CONVERTED, DROP_IN, UNPARSED, Record, way_text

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
    return door.keep(node), way_text(view, typed, syntax)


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
