"""From ETE3's nodes to ours."""

from __future__ import annotations

import math
from collections import Counter
from functools import cached_property
from operator import attrgetter
from typing import Any

import ete3
from ete3.coretype.tree import DEFAULT_DIST, DEFAULT_SUPPORT

from ...model.node import Node
from ...model.tree import Tree
from .. import released
from ..ete import FIELD_OF_KEY, TREE_RECORD, WayBack, slots_in
from ..records import RECORD, Record
from ..way_back import collect
from .build import reserved_keys

_DEFAULT = 3  # The place in a record of the default that its node was made with.


def owns(thing: object) -> bool:
    return isinstance(thing, ete3.TreeNode)


def from_host(root: Any, losses: Counter[str]) -> Tree:
    way_back = WayBack(_record_of, reserved_keys(type(root)), losses)
    stand_ins = _StandIns(root, way_back)

    def read(host: Any) -> Node:
        record = _record_of(host)
        if host._img_style is not None:
            losses["style or face"] += 1
        name = None if host.name in (None, "") else str(host.name)
        values = _features(host) if len(host.features) > 3 or "dist" not in host.features else None
        return way_back.node(host, record, name, *stand_ins.real_values(host, record), values)

    record = getattr(root, RECORD, ())
    header = released.ete_tree(record) if released.is_old(record) else None
    nodes = collect(root, attrgetter("_children"), read)
    return way_back.tree(nodes, getattr(root, TREE_RECORD, header))


def _record_of(host: Any) -> Record | None:
    record = getattr(host, RECORD, None)
    return released.ete_record(record) if record and released.is_old(record) else record


def _features(host: Any) -> dict[str, Any]:
    # `features` is a set, but the node's dict remembers the order.
    own, features = vars(host), host.features - FIELD_OF_KEY.keys()
    values = {key: value for key, value in own.items() if key in features}
    for key in sorted(features - own.keys()):
        try:  # A subclass may work it out, and may lack what that takes, as ClusterTree does.
            value = getattr(host, key)
        except Exception:
            continue
        if value is not None and not (isinstance(value, float) and math.isnan(value)):
            values[key] = value
    return values


class _StandIns:
    """ETE3 has no None: an absent length or support is 1.0. This tells those from a real 1.0.

    One that was never set is still ETE3's own default object. A copy has new objects, and then a
    1.0 is real if the branch had a value when it was read.
    """

    def __init__(self, root: Any, way_back: WayBack) -> None:
        self.root = root
        self.way_back = way_back

    def real_values(self, host: Any, record: Record | None) -> tuple[float | None, float | None]:
        length = None if host._dist is DEFAULT_DIST else host._dist
        support = None if host._support is DEFAULT_SUPPORT else host._support
        is_bare_root = length == 0 and host._up is None
        if is_bare_root and slots_in(record).length is None:
            length = None
        if 1 in (length, support) and not (record and record[_DEFAULT] is DEFAULT_DIST):
            has_length, has_support = self._had_values(host, record, support)
            length = None if length == 1 and not has_length else length
            support = None if support == 1 and not has_support else support
        return length, support

    def _had_values(self, host: Any, record: Record | None, support: Any) -> tuple[bool, bool]:
        own = slots_in(record)
        moved = support != (1 if own.support is None else own.support)
        brought = support if moved or record is None else None
        branch = self.way_back.turned_branch(host, record, brought, moved) or record
        if branch is None:
            is_intact, has_lengths, has_supports = self._unrecorded
            is_inner = bool(host._children) and host._up is not None
            return is_intact or has_lengths, is_intact or (has_supports and is_inner)
        was = own if branch is record else slots_in(branch)
        return was.length is not None, was.support is not None

    @cached_property
    def _unrecorded(self) -> tuple[bool, bool, bool]:
        """In a copy of a tree that ETE3 made, all that shows is whether any value differs."""
        nodes = [node for node in self.root.traverse() if not hasattr(node, RECORD)]
        return (
            any(n._dist is DEFAULT_DIST or n._support is DEFAULT_SUPPORT for n in nodes),
            any(n._dist != 1 and n._up is not None for n in nodes),
            any(n._support != 1 for n in nodes),
        )
