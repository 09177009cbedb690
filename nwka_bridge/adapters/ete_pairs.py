"""Keeping `95/100` together when ETE has moved the 95 to another node and left the 100 behind."""

from __future__ import annotations

from collections import Counter
from typing import Any, NamedTuple

from ..formats import door
from ..model.node import Node
from .ete_branches import Branches, span_of
from .records import BLANK, Record
from .supports import FURTHER_SUPPORT_LOST, restored

FURTHER_SUPPORTS = frozenset(f"Support{slot}" for slot in range(2, 20))


class Clade(NamedTuple):
    host: Any
    record: Record | None
    node: Node  # With all that the host shows.


class _Label(NamedTuple):
    support: float | None
    further: tuple[tuple[str, str], ...]  # (("Support2", "100"),)


def _label_of(node: Node) -> _Label:
    keys = (key for key in node.attributes if key in FURTHER_SUPPORTS)
    return _Label(node.support, tuple((key, node.attributes.text(key)) for key in keys))


def _recorded(record: Record | None) -> _Label:
    return _label_of(restored(record or BLANK)[0])


def rejoin_pairs(clades: list[Clade], branches: Branches, losses: Counter[str]) -> None:
    """Give each branch the further supports that were read with the support that it shows.

    Those that no branch is given are counted as lost.
    """
    shown = {node: _label_of(node) for _, _, node in clades}
    read = {node: _recorded(record) for _, record, node in clades}
    edited = {node for node in shown if shown[node].further != read[node].further}
    outdated = {span_of(record) for _, record, node in clades if node in edited} - {None}
    is_rerooted = branches.is_rerooted()
    displaced, written = [], set()
    for clade in clades:
        node, label = clade.node, shown[clade.node]
        right = _label_from_elsewhere(clade, read[node], branches, is_rerooted, outdated)
        if right is not None and right.further != label.further:
            # An edit could have been meant for either branch.
            _set_further(node, label, _Label(None, ()) if node in edited else right)
            displaced += [label if node in edited else read[node]] if label.further else []
        written.add(_label_of(node))
    losses[FURTHER_SUPPORT_LOST] += sum(label not in written for label in displaced)


def _label_from_elsewhere(
    clade: Clade, own: _Label, branches: Branches, is_rerooted: bool, outdated: set[Any]
) -> _Label | None:
    """What was read with the support that a clade shows. None if the clade is to keep its own."""
    host, own_record, node = clade
    if not (is_rerooted or span_of(own_record)):
        return None  # A clade of another tree, or one that the user made.
    is_own_branch = has_matches = False
    for record in branches.same_as(host):
        label = own if record is own_record else _recorded(record)
        if label.support == node.support and record is own_record:
            return None
        if label.support == node.support:
            return _Label(label.support, ()) if span_of(record) in outdated else label
        is_own_branch, has_matches = is_own_branch or record is own_record, True
    is_root = host.up is None
    was_moved = not (has_matches or is_rerooted or is_root)  # As a graft is, with its support.
    is_kept = is_own_branch or was_moved or own.support == node.support
    return None if is_kept else _Label(node.support, ())


def _set_further(node: Node, old: _Label, new: _Label) -> None:
    """They go first, as they must to share a label with the support."""
    others = [(key, v) for key, v in node.attributes.items() if key not in dict(old.further)]
    node.attributes.clear()
    for key, text in new.further:
        door.set_value(node.attributes, key, text)
    for key, value in others:
        node.attributes.set_exact(key, value)
