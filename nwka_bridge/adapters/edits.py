"""Making in our node the changes that someone has made in a host's.

A host shows a node in three kinds of place: slots (its name, length and support), keys, and
comments. Each function here is given what one of those showed at first (`was`) and what it shows
`now`. The slots come last, so they win: someone who clears the annotation `prob=0.9` but leaves the
label 0.9 still has that support.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from ..formats import door
from ..model.node import Node
from ..model.tree import Tree
from ..model.values import plain_value, same_value
from .host import Host, Showing, Shown
from .record import NO_KEYS

_FIELDS = ("name", "length", "support")


class Slots(NamedTuple):
    """What a host's slots say of a node, once a label such as `95/100` has been split."""

    name: str | None = None
    length: float | None = None
    support: float | None = None
    further: Mapping[str, Any] = {}  # {"Support2": 100} for the label `95/100`


def merge(
    host: Host,
    node: Node,
    written: door.NodeText,
    was: Shown,
    now: Shown,
    is_tip: bool,
    losses: Counter[str],
) -> None:
    """Edit a node as the host's has been edited. `written` is the text that it was read from."""
    had_name = was.name is not None and ("/" not in was.name or was.name == node._name)
    is_name = is_tip or had_name or host.splits_labels
    before, after = _slots_in(was, is_name, losses), _slots_in(now, is_name, losses)
    if is_name and now.name == was.name is not None:  # The host may only spell it differently.
        after = after._replace(name=node._name if node._name is not None else after.name)
    if now.keys is not None:
        _merge_keys(node, written, was.keys or {}, now.keys, before)
    if list(now.comments) != list(was.comments):  # JSON makes lists of tuples.
        _merge_comments(host, node, was.comments, now.comments, before)
    _merge_slots(node, before, after)


def node_of(host: Host, shown: Showing, is_tip: bool, losses: Counter[str]) -> Node:
    """Our node for one that has no record. Its text is read as a file's would be."""
    name, length, support, keys, comments = shown
    label = ""
    if type(support) is str:
        label = support
    elif name and "/" in name and not (is_tip or support is not None or host.splits_labels):
        parts = door.label_fields(name)
        if parts[0] != name:
            label, (name, support, _) = name, parts
    if type(length) is not float and length is not None:
        length = number_or_loss(length, "length", losses)
    if type(support) is not float and support is not None:
        support = number_or_loss(support, "support", losses)
    node = door.node_of_values(keys or NO_KEYS, is_tip, name, length, support, label)
    if comments:
        merge_brackets(node, [], _bodies(host, comments), Slots(node.name, length, node.support))
    return node


def label_shown(label: str | None, given: Showing | None) -> tuple[str | None, Any]:
    """The name and the support in a clade's label, for a host that leaves labels as they are.

    A number is a support, unless it has taken the place of a name.
    """
    was_name, was_support = (given[0], given[2]) if given else (None, None)
    if label is None or label == was_name:
        return label, None
    if label == was_support:
        return None, label
    support = door.number(label)
    if support is None or (was_name is not None and "/" not in was_name):
        return label, None
    return None, support if support == was_support else label


def _slots_in(shown: Shown, is_name: bool, losses: Counter[str]) -> Slots:
    length = number_or_loss(shown.length, "length", losses)
    support = number_or_loss(shown.support, "support", losses)
    if is_name or support is not None or "/" not in (shown.name or ""):
        return Slots(shown.name, length, support)
    name, support, further = door.label_fields(shown.name or "")
    return Slots(name, length, support, further)


def _merge_slots(node: Node, was: Slots, now: Slots) -> None:
    for field, before, after in zip(_FIELDS, was, now, strict=False):
        if before is not None or after is not None:
            setattr(node, field, after)
    if was.further or now.further:
        still_held = {key: value for key, value in was.further.items() if key in node.attributes}
        merge_values(node, still_held, now.further)


def merge_values(owner: Node | Tree, was: Mapping[str, Any], now: Mapping[str, Any]) -> set[str]:
    """Set and delete attributes, and return their keys. The others keep their types and digits."""
    changed = {key for key in was if key not in now}
    for key in changed:
        if key in owner.attributes._values:  # Exactly this key, not one in another case.
            del owner.attributes[key]
    for key, value in now.items():
        if key not in was or not same_value(was[key], value):
            owner.attributes.set_exact(key, plain_value(value))
            changed.add(key)
    return changed


def _merge_keys(
    node: Node, written: door.NodeText, was: Mapping[str, Any], now: Mapping[str, Any], slots: Slots
) -> None:
    """Merge the attributes. A field that no slot shows follows its key, such as `prob`."""
    changed = merge_values(node, was, now)
    for role, key in written.field_keys.items():
        field = role.lower()
        if key in changed and getattr(slots, field) is None:
            text = None if now.get(key) is None else str(now[key])
            value = text if field == "name" or text is None else door.number(text)
            setattr(node, field, value)
            if key.lower() == field and value is not None:
                del node.attributes[key]  # It is the field itself.


def _merge_comments(
    host: Host, node: Node, was: Sequence[str], now: Sequence[str], slots: Slots
) -> None:
    if host.comment_is_bracket:
        merge_brackets(node, _bodies(host, was), _bodies(host, now), slots)
    elif (values := merge_remarks(node, list(was), list(now)))[0]:
        merge_brackets(node, *values, slots)


def _bodies(host: Host, comments: Sequence[str]) -> list[str]:
    """A comment that is a bracket may be several, each whole: `[&a=1][&b=2]`."""
    if host.comment_is_bracket and comments and comments[0].startswith("["):
        return door.bodies_in(comments[0]) or list(comments)
    return list(comments)


def merge_remarks(
    owner: Node | Tree, was: list[str], now: list[str]
) -> tuple[list[str], list[str]]:
    """Merge the comments that are mere words.

    A host's comment such as `[98]` stands for a value. Returns those of that kind that are gone,
    and the comments that came in their place, for the caller to read.
    """
    if now == was:
        return [], []
    values = [body for body in was if body not in owner.comments]
    gone = [body for body in values if body not in now]
    new = [body for body in now if body not in was] if gone else []
    _replace_comments(owner, was, [body for body in now if body not in values + new])
    return gone, new


def _replace_comments(owner: Node | Tree, was: list[str], now: list[str]) -> None:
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
        _replace_comments(node, old.comments, new.comments)
    for field in _FIELDS:
        if not same_value(getattr(old, field), getattr(new, field)):
            setattr(node, field, getattr(new, field))
    if has_new_keys or (old.support is None and new.support is not None):
        door.spell_as(node, new)


def free_key(key: str, taken: Mapping[str, Any]) -> str:
    """`key`, or if that is taken `key2` and so on, as the reader numbers a repeat."""
    free, count = key, 1
    while free in taken:
        count += 1
        free = f"{key}{count}"
    return free


def is_plain(value: Any) -> bool:
    """Whether a member of a host's object is text, a number or a list of those."""
    if isinstance(value, (list, tuple)):
        return all(map(is_plain, value))
    return isinstance(value, (str, int, float))


def number_or_loss(value: Any, kind: str, losses: Counter[str]) -> float | None:
    """The value as a float. One that is no number is counted as a lost `kind`."""
    try:
        return None if value is None else float(value)
    except (TypeError, ValueError):
        losses[f"{kind} that is no number"] += 1
        return None
