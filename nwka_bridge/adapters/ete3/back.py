"""From ETE3's nodes to ours."""

from __future__ import annotations

import math
from collections import Counter
from functools import cached_property
from itertools import islice
from operator import attrgetter
from typing import Any

import ete3
from ete3.coretype.tree import DEFAULT_DIST, DEFAULT_SUPPORT

from ...formats import door
from ...model.node import Node
from ...model.tree import Tree
from .. import released
from ..ete import FIELD_OF_KEY, TREE_RECORD
from ..ete_back import WayBack
from ..records import CONVERTED, OVERRIDE, RECORD, WAY, Record, way_of
from ..supports import restored
from ..way_back import Slots, collect
from .build import reserved_keys

_MOST_JOINED = 10  # Pruning can make one branch of thousands, and the first few tell enough.
_DEFAULT = 3  # The place in a record of the default that its node was made with.


def owns(thing: object) -> bool:
    return isinstance(thing, ete3.TreeNode)


def from_host(root: Any, losses: Counter[str]) -> Tree:
    way_back = WayBack(root, _record_of, reserved_keys(type(root)), losses, can_clear=False)
    stand_ins = _StandIns(root, way_back)

    def read(host: Any) -> Node:
        record = _record_of(host)
        if host._img_style is not None:
            losses["style or face"] += 1
        now = Slots(_name(host, record), *stand_ins.real_values(host, record))
        values = _features(host) if len(host.features) > 3 or "dist" not in host.features else {}
        return way_back.node(host, record, now, values)

    record = getattr(root, RECORD, ())
    header = released.ete_tree(record) if released.is_old(record) else None
    nodes = collect(root, attrgetter("_children"), read)
    return way_back.tree(nodes, getattr(root, TREE_RECORD, header or {}))


def _name(host: Any, record: Record | None) -> str | None:
    """ETE3's own reader leaves a name's quotes on it, and under the override so do we."""
    name = None if host.name is None else str(host.name)
    if name and name[0] in "'\"" and (not record or way_of(record[WAY]).view == OVERRIDE):
        return door.unquoted(name)
    return name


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
    if isinstance(values.get("mark"), str) and hasattr(host, "mark_tree"):
        values["mark"] = values["mark"].strip()  # An EvolTree has " #1", or "" for none.
        if not values["mark"]:
            del values["mark"]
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
        if is_bare_root and (not record or _given(record).length is None):
            length = None
        if 1 in (length, support) and not (record and record[_DEFAULT] is DEFAULT_DIST):
            has_length, has_support = self._had_values(host, record)
            length = None if length == 1 and not has_length else length
            support = None if support == 1 and not has_support else support
        return length, support

    def _had_values(self, host: Any, record: Record | None) -> tuple[bool, bool]:
        records = list(islice(self.way_back.branches.same_as(host), _MOST_JOINED))
        if given := [_given(each) for each in records or filter(None, [record])]:
            supports = [slots.support for slots in given]
            return given[0].length is not None, 1 in supports or None not in supports
        is_intact, has_lengths, has_supports = self._unrecorded
        is_inner = bool(host._children) and host._up is not None
        return is_intact or has_lengths, is_intact or (has_supports and is_inner)

    @cached_property
    def _unrecorded(self) -> tuple[bool, bool, bool]:
        """In a copy of a tree that ETE3 made, all that shows is whether any value differs."""
        nodes = [node for node in self.root.traverse() if not hasattr(node, RECORD)]
        return (
            any(n._dist is DEFAULT_DIST or n._support is DEFAULT_SUPPORT for n in nodes),
            any(n._dist != 1 and n._up is not None for n in nodes),
            any(n._support != 1 for n in nodes),
        )


def _given(record: Record) -> Slots:
    """The length and the support that ETE3 was given for a record's branch."""
    node, written, way = restored(record)
    in_nhx = {} if way.view == CONVERTED else door.nhx_fields(written, way.syntax)
    length = float(in_nhx["dist"]) if "dist" in in_nhx else node.length
    return Slots(None, length, float(in_nhx["support"]) if "support" in in_nhx else node.support)
