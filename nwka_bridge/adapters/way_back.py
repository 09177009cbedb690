"""The way back from every host: what the host shows wins, and the record gives the rest."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from ..formats import door
from ..model.garbage_collector import CollectorPaused
from ..model.node import Node
from ..model.tree import Tree
from ..model.values import copy_value, same_value

_FIELDS = ("name", "length", "support")


class Shown(NamedTuple):
    """What one of a host's slots, or several, show of a node. None is "not shown here"."""

    name: str | None = None
    length: float | None = None
    support: float | None = None
    values: Mapping[str, Any] | None = None
    comments: list[str] | None = None


def merge(node: Node, was: Shown, now: Shown) -> None:
    """Give a recorded node what the host shows `now`. `was` is the part of it that had a slot.

    So whatever the host shows, or has cleared, comes back so, and only the rest is the record's.
    """
    if was.values or now.values:
        changed = merge_values(node, was.values or {}, now.values or {})
        for key, field in door.field_keys(node).items() if changed else ():
            if key in changed and getattr(was, field) is None:  # With a slot, it is the slot's.
                _follow_key(node, key, field, (now.values or {}).get(key))
    if was.comments != now.comments:
        merge_comments(node, was.comments or [], now.comments or [])
    if was[:3] != now[:3]:
        for field, before, after in zip(_FIELDS, was, now, strict=False):
            if not same_value(before, after):
                setattr(node, field, after)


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


def _follow_key(node: Node, key: str, field: str, value: Any) -> None:
    """A field that a key gave, as `prob` gives the support, follows that key."""
    text = None if value is None else str(value)
    setattr(node, field, text if field == "name" or text is None else door.length_number(text))
    if key.lower() == field and getattr(node, field) is not None:
        del node.attributes[key]  # It is the field itself.


def merge_comments(owner: Node | Tree, was: list[str], now: list[str]) -> None:
    owner.comments = [comment for comment in owner.comments if comment not in was] + now


def merge_brackets(node: Node, was: list[str], now: list[str]) -> None:
    """For a host that shows brackets as text: replace what the old said with what the new say."""
    old, new = door.node_of_brackets(was), door.node_of_brackets(now)
    has_new_keys = any(key not in node.attributes for key in new.attributes)
    merge(node, _all_of(old), _all_of(new))
    if has_new_keys:
        door.spell_as(node, new)


def _all_of(node: Node) -> Shown:
    return Shown(node.name, node.length, node.support, node.attributes._values, node.comments)


def label_shown(label: str | None, is_name: bool) -> Shown:
    """What a clade's label says, where the host has it whole: `95/100` is two supports."""
    if label is None or is_name:
        return Shown(label)
    name, support, further = door.label_fields(label)
    return Shown(name, None, support, further)


def is_as_written(written: door.NodeText, label: Any, length: Any, support: Any) -> bool:
    """Whether a host that shows labels whole still has just what its reader would find."""
    shown = written.shown_support
    has_support = (
        support is None if shown is None else support is not None and support == written.support
    )
    return label == written.shown_name and length == written.length and has_support


def fields_shown(node: Node, written: door.NodeText) -> Shown:
    """The part of a node that a reader such as DendroPy's or Bio.Phylo's finds in its text."""
    name, support = written.shown_name, written.shown_support
    if name is not None and name != written.name and "/" in name:
        return label_shown(name, is_name=False)._replace(length=node.length)
    has_name = name is not None or (support is not None and door.is_odd_number(support))
    shown_support = None if support is None else node.support
    return Shown(node.name if has_name else None, node.length, shown_support)


def collect(
    root: Any, children_of: Callable[[Any], Sequence[Any]], read: Callable[[Any], Node]
) -> Node:
    """Our nodes for a host's."""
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
