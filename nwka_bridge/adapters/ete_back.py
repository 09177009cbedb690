"""From the nodes of ETE3 or ETE4 to ours."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Container
from functools import cached_property
from typing import Any

from ..formats import door
from ..model.node import Node
from ..model.tree import Tree
from ..model.values import same_value
from .ete import FIELD_OF_KEY
from .ete_branches import Branches, has_spares
from .ete_pairs import FURTHER_SUPPORTS, Clade, rejoin_pairs
from .records import CONVERTED, HIDDEN, Record, Way, is_whole
from .supports import Loans, restored
from .way_back import Slots, merge_slots, merge_values, with_node_number


class WayBack:
    """Reads one ETE tree: first each `node`, and then the `tree`."""

    def __init__(
        self,
        root: Any,
        record_of: Callable[[Any], Record | None],
        reserved: Container[str],
        losses: Counter[str],
        can_clear: bool,
    ) -> None:
        """The host cannot show `reserved` keys. `can_clear`: it takes None for a support."""
        self._can_clear = can_clear
        self._root = root
        self._record_of = record_of
        self._reserved = reserved
        self._losses = losses
        self._clades: list[Clade] = []
        self._recorded_keys: set[str] = set()
        self.loans = Loans(losses)

    @cached_property
    def branches(self) -> Branches:
        return Branches(self._root, self._record_of)

    def node(self, host: Any, record: Record | None, now: Slots, values: dict[str, Any]) -> Node:
        """`now` and `values` are what the host shows."""
        if record and is_whole(record):
            node = self._edited_node(host, record, now, values)
        else:
            name = now.name or None
            node = door.node_of_values(values, not host._children, name, now.length, now.support)
        if host._children:
            self._clades.append(Clade(host, record, node))
        return node

    def _edited_node(self, host: Any, record: Record, now: Slots, values: dict[str, Any]) -> Node:
        node, written, way = restored(record)
        recorded = {}
        if written.brackets is not None or way.view == CONVERTED:
            recorded = door.notes_of(node, way.typed)[0]
            self._recorded_keys.update(recorded)
        if not now.name:  # ETE3 has "" for no name, and ETE4 reads that from what ETE3 writes.
            now = now._replace(name="" if node._name == "" else None)
        if now.support is None and way.support_place and self._still_has(host, record, way):
            now = now._replace(support=node._support)
        has_fields = now[:3] == (node._name, node._length, node._support) and now.name != ""
        is_same = has_fields and _are_same(values, recorded)
        if way.lender is not None or not is_same:
            self.loans.note(node, written, way)
        if not is_same:
            shown = {key: value for key, value in recorded.items() if key not in self._reserved}
            merge_values(node, shown, values)
        if not has_fields:
            _merge_fields(node, written, way, now)
        return node

    def _still_has(self, host: Any, record: Record, way: Way) -> bool:
        """Whether a node keeps a support that it does not show, since nobody cleared it."""
        if way.support_place == HIDDEN:
            return host.up is None
        # Rooting ETE3 on a clade's only sister wipes the clade's support, but not its key.
        return not self._can_clear and next(self.branches.same_as(host), None) is record

    def tree(self, root: Node, record: dict[str, Any]) -> Tree:
        """`record` is the tree's."""
        spares = (has_spares(clade.record) for clade in self._clades)
        if self._recorded_keys & FURTHER_SUPPORTS or any(spares):
            rejoin_pairs(self._clades, self.branches, self._losses)
        self.loans.settle(root)
        tree = door.restore_header(record.get("header", {}), root)
        forks = len(root.children) == 2
        # ETE has no flag for rooting. All that shows is that the root has changed.
        is_doubtful = tree.rooted not in (None, forks)
        if is_doubtful and (forks != record.get("forks", forks) or self.branches.is_rerooted()):
            tree.rooted = None
        return tree


def _are_same(values: dict[str, Any], recorded: dict[str, Any]) -> bool:
    """Equal texts are the same, but 1 equals 1.0 and True. Other values are left to the merge."""
    return set(map(type, values.values())) <= {str} and values == recorded


def _merge_fields(node: Node, written: door.NodeText, way: Way, now: Slots) -> None:
    """ETE writes each field again as a key, `a:1[&&NHX:dist=1]`. Such a key follows its field."""
    was, in_nhx = Slots(node.name, node.length, node.support), door.nhx_fields(written, way.syntax)
    if way.view != CONVERTED:
        now = with_node_number(now, was, written)
    merge_slots(node, was, now)
    for key, text in in_nhx.items():
        before, after = getattr(was, FIELD_OF_KEY[key]), getattr(node, FIELD_OF_KEY[key])
        if key not in node.attributes._values or same_value(before, after):
            continue
        if after is None:
            del node.attributes[key]
        elif str(after) != text and node.attributes[key] != after:
            node.attributes[key] = after
