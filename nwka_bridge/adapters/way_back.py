"""The way back from every host: what the host shows wins, and the record gives the rest.

A host shows a node in three kinds of place: slots (its name, length and support), keys, and the
text of brackets. Each `merge_` function is given what one of those showed at first (`was`) and what
it shows `now`, and makes the same change to our node. The slots are merged last, so they win:
someone who clears the annotation `prob=0.9` but leaves the label 0.9 still has that support.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from ..formats import door
from ..model.garbage_collector import CollectorPaused
from ..model.node import Node
from ..model.tree import Tree
from ..model.values import copy_value, same_value
from .records import HIDDEN, Way

_FIELDS = ("name", "length", "support")


class Slots(NamedTuple):
    """What a host's slots show of a node. None is "not shown here"."""

    name: str | None = None
    length: float | None = None
    support: float | None = None
    further: Mapping[str, Any] = {}  # {"Support2": 100} for the label `95/100`


def merge_slots(node: Node, was: Slots, now: Slots) -> None:
    for field, before, after in zip(_FIELDS, was, now, strict=False):
        has_slot = before is not None or after is not None
        if has_slot and not same_value(getattr(node, field), after):
            setattr(node, field, after)
    if was.further or now.further:
        still_held = {key: value for key, value in was.further.items() if key in node.attributes}
        merge_values(node, still_held, now.further)


def merge_values(owner: Node | Tree, was: Mapping[str, Any], now: Mapping[str, Any]) -> set[str]:
    """An attribute that is as it was shown keeps its type and digits. Returns the other keys."""
    changed = {key for key in was if key not in now}
    for key in changed:
        if key in owner.attributes._values:  # Exactly this key, not one in another case.
            del owner.attributes[key]
    for key, value in now.items():
        if key not in was or not same_value(was[key], value):
            owner.attributes.set_exact(key, copy_value(value))
            changed.add(key)
    return changed


def merge_keys(
    node: Node, written: door.NodeText, was: Mapping[str, Any], now: Mapping[str, Any], slots: Slots
) -> None:
    """The same, and a field with no slot follows the key that gave it, as a support does `prob`."""
    changed = merge_values(node, was, now)
    for role, key in written.field_keys.items():
        field = role.lower()
        if key in changed and getattr(slots, field) is None:
            text = None if now.get(key) is None else str(now[key])
            value = text if field == "name" or text is None else door.number(text)
            setattr(node, field, value)
            if key.lower() == field and value is not None:
                del node.attributes[key]  # It is the field itself.


def merge_comments(owner: Node | Tree, was: list[str], now: list[str]) -> None:
    owner.comments = [comment for comment in owner.comments if comment not in was] + now


def merge_brackets(node: Node, was: list[str], now: list[str], slots: Slots) -> None:
    """Replace what the old brackets said with what the new say.

    They are read beside the `slots`: `[87]` is the support, unless a slot holds one already.
    """
    supports = (slots.support is not None) + len(slots.further)
    old, new = (door.node_of_brackets(b, slots.name is not None, supports) for b in (was, now))
    has_new_keys = any(key not in node.attributes for key in new.attributes.keys() - old.attributes)
    merge_values(node, old.attributes._values, new.attributes._values)
    if old.comments != new.comments:
        merge_comments(node, old.comments, new.comments)
    for field in _FIELDS:
        if not same_value(getattr(old, field), getattr(new, field)):
            setattr(node, field, getattr(new, field))
    if has_new_keys or (old.support is None and new.support is not None):
        door.spell_as(node, new)


def label_shown(label: str | None, is_name: bool) -> Slots:
    """What a clade's label says, where the host has it whole: `95/100` is two supports."""
    if label is None or is_name:
        return Slots(label)
    name, support, further = door.label_fields(label)
    return Slots(name, None, support, further)


def with_support_placed(was: Slots, node: Node, way: Way) -> Slots:
    """The slots as they were at first, for a node whose record says where its support went."""
    if way.support_place is None:
        return was
    return was._replace(support=None if way.support_place == HIDDEN else node.support)


def is_as_written(written: door.NodeText, label: Any, length: Any, support: Any) -> bool:
    """Whether a host that shows labels whole still has just what its reader would find."""
    shown = written.shown_support
    has_support = (
        support is None if shown is None else support is not None and support == written.support
    )
    return label == written.shown_name and length == written.length and has_support


def fields_shown(node: Node, written: door.NodeText) -> Slots:
    """The part of a node that a reader such as DendroPy's or Bio.Phylo's finds in its text."""
    name, support = written.shown_name, written.shown_support
    if written.is_name_shown_as_support():
        return Slots(node.name, node.length)
    if name is not None and name != written.name and "/" in name:
        return label_shown(name, is_name=False)._replace(length=node.length)
    return Slots(
        None if name is None else node.name, node.length, None if support is None else node.support
    )


def with_node_number(now: Slots, was: Slots, written: door.NodeText) -> Slots:
    """A host takes a node's number for a support. While that is unchanged, it is the name again."""
    number = written.name if now.name is None and written.is_name_shown_as_support() else None
    if number and number.isdigit() and now.support == float(number):
        return now._replace(name=number, support=was.support)
    return now


def collect(
    root: Any, children_of: Callable[[Any], Sequence[Any]], read: Callable[[Any], Node]
) -> Node:
    """Our tree for a host's. `read` makes one node of ours from one of the host's."""
    with CollectorPaused():
        top = read(root)
        waiting = [(root, top)]
        for host, parent in waiting:
            nodes = []
            for child in children_of(host):
                nodes.append(node := read(child))
                node.parent = parent
                if children_of(child):
                    waiting.append((child, node))
            parent._children = nodes
        return top


def free_key(key: str, taken: Mapping[str, Any]) -> str:
    """`key`, numbered as the reader numbers a repeat."""
    free, count = key, 1
    while free in taken:
        count += 1
        free = f"{key}{count}"
    return free


def number_or_loss(value: Any, kind: str, losses: Counter[str]) -> float | None:
    try:
        return None if value is None else float(value)
    except (TypeError, ValueError):
        losses[f"{kind} that is no number"] += 1
        return None
