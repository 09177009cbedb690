"""What ETE3 and ETE4 have in common: no tree object, and NHX keys that set a node's fields."""

from __future__ import annotations

import math
import os
from collections import Counter
from collections.abc import Callable, Container, Mapping
from typing import Any

from ..files.sources import looks_like_tree_text
from ..formats import door
from ..model.node import Node
from ..model.tree import Tree
from ..model.values import same_value
from ..options import read_options
from ..reading.read import take_one, text_source
from .dropin import underlying
from .records import BLANK, CONVERTED, DEPTH, KEPT, WAY, Record, way_of
from .way_back import Slots, merge_slots, merge_values, with_node_number

TREE_RECORD = "_nwka_tree"
FIELD_OF_KEY = {"name": "name", "dist": "length", "support": "support"}
_MIXED_SUPPORTS = "further support that rerooting parted from its branch"


def read_one(
    data: Any,
    names: bool,
    typed: bool,
    index: int | None,
    options: Mapping[str, Any],
    make: Callable[[door.TreeText], Any],
    is_path: bool | None = None,
) -> tuple[Any, door.TreeText]:
    """Read text, a path or a handle. `names`: the host's format has no supports for labels."""
    checked = read_options({"internal_labels": "name", **options} if names else options)

    def take(pending: Any) -> tuple[Any, door.TreeText]:
        text = door.tree_text(pending)
        text.wants_nhx_texts = not typed
        return make(text), text

    if is_path is None and isinstance(data, str):
        is_tree = data[:1] == "(" and data[-1:] == ";"
        looks_so = is_tree or looks_like_tree_text(data) or data[:1] in "(["
        is_path = not is_tree and (os.path.exists(data) or not looks_so)
    is_text = isinstance(data, bytes) or (isinstance(data, str) and not is_path)
    return take_one(text_source(data) if is_text else underlying(data), index, checked, take)


def tree_record(header: Tree | None, root_children: int) -> dict[str, Any]:
    """Empty if nothing is said of the tree itself."""
    kept = door.keep_header(header) if header else None
    return {"header": kept, "forks": root_children == 2} if kept else {}


class WayBack:
    """Reads one ETE tree. Rerooting moves a branch's dist and support, but no record or feature."""

    def __init__(
        self,
        record_of: Callable[[Any], Record | None],
        reserved: Container[str],
        losses: Counter[str],
    ) -> None:
        self.record_of = record_of
        self.reserved = reserved
        self.losses = losses
        self.was_rerooted = False
        self._clades: list[tuple[Any, Record | None, Node, bool]] = []
        self._has_further_supports = False

    def node(
        self,
        host: Any,
        record: Record | None,
        name: str | None,
        length: float | None,
        support: float | None,
        values: dict[str, Any] | None,
    ) -> Node:
        """`name` and the rest are what the host shows."""
        view, typed, syntax = way_of((record or BLANK)[WAY])
        if record is None and not values:
            node, has_other_support = door.new_node(name, length, support, "", syntax), False
        else:
            node, written = door.restore((record or BLANK)[KEPT], syntax)
            has_other_support = bool(record and record[KEPT]) and support != node._support
            has_notes = written.brackets is not None or (view == CONVERTED and door.has_notes(node))
            recorded = door.notes_of(node, typed)[0] if has_notes else None
            if node._name == "" == host.name:  # ETE3 has the same for no name.
                name = ""
            is_same = (name, length, support) == (node._name, node._length, node._support)
            if not (is_same and _are_same(values, recorded)):
                shown = {k: v for k, v in (recorded or {}).items() if k not in self.reserved}
                merge_values(node, shown, values or {})
            if not is_same or name == "":
                _merge_fields(node, written, view, syntax, Slots(name, length, support))
            if recorded and not self._has_further_supports:
                self._has_further_supports = any(map(door.is_further_support, recorded))
        return self.noted(host, record, node, has_other_support)

    def noted(
        self, host: Any, record: Record | None, node: Node, has_other_support: bool = False
    ) -> Node:
        """Remember a clade for `_follow_rerooting`, and whether its record has another support."""
        if host._children:
            self._clades.append((host, record, node, has_other_support))
        return node

    def turned_branch(
        self, host: Any, record: Record | None, support: float | None, has_other_support: bool
    ) -> Any:
        """The record of the branch above a node, if rerooting has made that another's branch.

        A branch is that of whichever of its ends was the deeper one when the tree was read.
        """
        if not host._children or host.up is None:
            return None
        above = host.up
        if above.up is None and len(above._children) == 2:  # Its two branches are one.
            above = above._children[above._children[0] is host]
        depth, branch = self._depth(host, record), self.record_of(above)
        if not depth < self._depth(above, branch):
            return None
        below = min(self._depth(child, self.record_of(child)) for child in host._children)
        if below > depth:  # Pruning and grafting move a clade so too, but leave it its support.
            expected = slots_in(branch).support if record and branch and branch[KEPT] else support
            if support is None or support != expected or (depth > 0 and not has_other_support):
                return None
        self.was_rerooted = True
        return branch or BLANK

    def _depth(self, host: Any, record: Record | None) -> float:
        """A node that the host has made since, such as a stand-in for the root, has none."""
        if record is not None and record[DEPTH] is not None:
            return float(record[DEPTH])
        records = filter(None, map(self.record_of, host._children))
        below = [record[DEPTH] for record in records if record[DEPTH] is not None]
        return min(below) - 1 if below else math.nan if host._children else math.inf

    def _follow_rerooting(self) -> None:
        """Give each turned branch the further supports of its own label, as it has the first."""
        clades = [
            (record, node, self.turned_branch(host, record, node.support, has_other_support))
            for host, record, node, has_other_support in self._clades
        ]
        displaced, placed = [], set()
        for record, node, branch in clades if self.was_rerooted else ():
            own, own_label, own_as_shown = _further_supports(record or BLANK)
            if branch is None:
                placed.add(own_label)
                continue
            right, label, as_shown = _further_supports(branch)
            placed.add(label)
            displaced += [own_label] if own else []
            shown = {k: v for k, v in node.attributes.items() if door.is_further_support(k)}
            if shown not in (own, own_as_shown, right, as_shown):
                self.losses[_MIXED_SUPPORTS] += 1  # Edited too, and for which branch is unknown.
            merge_values(node, shown, right)
        self.losses[_MIXED_SUPPORTS] += sum(label not in placed for label in displaced)

    def tree(self, root: Node, record: dict[str, Any] | None) -> Tree:
        if self._has_further_supports or (record or {}).get("header", {}).get("rooted") is False:
            self._follow_rerooting()
        tree = door.restore_header((record or {}).get("header", {}), root)
        forks = len(root.children) == 2
        if record and tree.rooted is not None:
            # ETE has no rooting flag: a root that has gained or lost its fork is all that shows.
            has_changed = forks != record.get("forks", forks) or self.was_rerooted
            if has_changed and forks != tree.rooted:
                tree.rooted = None
        return tree


def slots_in(record: Record | None) -> Slots:
    """The length and the support that ETE was given."""
    if record is None:
        return Slots()
    view, _, syntax = way_of(record[WAY])
    node, written = door.restore(record[KEPT], syntax)
    nhx = {} if view == CONVERTED else door.nhx_fields(written, syntax)
    length = float(nhx["dist"]) if "dist" in nhx else node.length
    return Slots(None, length, float(nhx["support"]) if "support" in nhx else node.support)


def _are_same(values: dict[str, Any] | None, recorded: dict[str, Any] | None) -> bool:
    """Equal texts are the same, but 1 equals 1.0 and True. Other values are left to the merge."""
    if not values:
        return not recorded
    return set(map(type, values.values())) == {str} and values == recorded


def _further_supports(record: Record) -> tuple[dict[str, Any], str, dict[str, Any]]:
    """Those of a recorded node; its whole label, to tell it by; and the same as ETE shows them."""
    _, typed, syntax = way_of(record[WAY])
    node, _ = door.restore(record[KEPT], syntax)
    values, shown = (
        {k: v for k, v in door.notes_of(node, as_type)[0].items() if door.is_further_support(k)}
        for as_type in (True, typed)
    )
    return values, repr((node.support, values)), shown


def _merge_fields(
    node: Node, written: door.NodeText, view: str, syntax: door.Syntax, now: Slots
) -> None:
    """ETE writes each field again as an NHX key, and reads that first. It follows its field."""
    was, in_nhx = Slots(node.name, node.length, node.support), door.nhx_fields(written, syntax)
    if view != CONVERTED:
        now = with_node_number(now, was, written)
        if now.name == "" == in_nhx.get("name"):
            now = now._replace(name=None)  # It is how ETE3 writes that there is none.
    merge_slots(node, was, now)
    for key, text in in_nhx.items():
        before, after = getattr(was, FIELD_OF_KEY[key]), getattr(node, FIELD_OF_KEY[key])
        if key not in node.attributes._values or same_value(before, after):
            continue
        if after is None:
            del node.attributes[key]
        elif str(after) != text and node.attributes[key] != after:
            node.attributes[key] = after
