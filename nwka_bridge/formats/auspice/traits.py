"""A node's `node_attrs` and `branch_attrs` as flat attributes, and back.

A member of an object is named after both, `country.entropy`, and its `value` after the object.
"""

from __future__ import annotations

import decimal
import math
import re
from collections.abc import Callable
from typing import Any

from ...model.values import is_number
from ..structured.tree_parts import LeftOut, Values
from ..structured.typed_values import attribute_value, json_text, json_value
from ..table.cells import ATTRIBUTE_PREFIX

# Wide enough for the sum of any floats, so that a length comes back from divergences exactly.
EXACT = decimal.Context(prec=700, traps=[])

_Check = Callable[[Any], bool]


def flattened(sections: list[dict[str, Any]], left_out: LeftOut, place: int) -> Values:
    values = Values()
    waiting = [
        (key.removeprefix(ATTRIBUTE_PREFIX), value)
        for section in sections
        for key, value in section.items()
    ][::-1]
    while waiting:
        key, value = waiting.pop()
        if isinstance(value, dict):
            waiting += reversed(_members(key, value, left_out, place))
        elif (plain := attribute_value(value)) is not None:
            values.add(key, plain)
        elif value is not None:
            left_out.add(f"{key[:40]!r}, a list with objects or nulls", place)
    return values


def _members(key: str, said: dict[str, Any], left_out: LeftOut, place: int) -> list[Any]:
    members = dict(said)
    value = members.pop("value", None)
    if isinstance(value, str) and members.get("json") is True:
        value = json_value(left_out.buffer, value, place)
        del members["json"]
    if isinstance(members.get("confidence"), dict):  # One key, however many states there are.
        members["confidence"] = list(map(list, members["confidence"].items()))
    return [(key, value), *((f"{key}.{name}", member) for name, member in members.items())]


def _text(pattern: str = "(?s).*") -> _Check:
    return lambda value: isinstance(value, str) and bool(re.fullmatch(pattern, value))


def _list_of(check: _Check) -> _Check:
    return lambda value: isinstance(value, list) and all(map(check, value))


def _is_finite(value: Any) -> bool:
    return is_number(value) and (isinstance(value, int) or math.isfinite(value))


def _is_bool(value: Any) -> bool:
    return isinstance(value, bool)


def _is_range(value: Any) -> bool:
    return _list_of(_is_finite)(value) and len(value) == 2


def _is_chances(value: Any) -> bool:
    def is_pair(pair: Any) -> bool:
        is_two = isinstance(pair, list) and len(pair) == 2
        return is_two and isinstance(pair[0], str) and _is_finite(pair[1]) and 0 <= pair[1] <= 1

    return _list_of(is_pair)(value) and len(dict(value)) == len(value)


# What the schema allows where. A value that it does not allow there is a trait like any other.
_URL, _DATE = _text("https?://.+"), _text("[0-9X]{4}-[0-9X]{2}-[0-9X]{2}")
_BARE = {
    "hidden": _text("always|timetree|divtree"),
    "url": _URL,
    "accession": _text(r"(?a)[\w.-]+"),
}
_TYPED = {"num_date": _is_finite, "author": _text()}
_RESERVED = {*_BARE, *_TYPED, "div", "vaccine", "none", "support", "gt", ""}
_RESERVED_STARTS = (ATTRIBUTE_PREFIX, "gt-")  # Auspice takes `gt-...` for a genotype, and fails.
_ANY_TRAITS_MEMBERS: dict[str, _Check] = {
    "confidence": lambda value: _is_range(value) or _is_chances(value),
    "entropy": _is_finite,
    "url": _URL,
}
_MEMBERS: dict[str, dict[str, _Check]] = {
    "num_date": {"confidence": _is_range, "inferred": _is_bool, "raw_value": _text()},
    "author": {"author": _text(), "title": _text(), "journal": _text(), "paper_url": _URL},
    "vaccine": {"serum": _is_bool, "selection_date": _DATE, "start_date": _DATE, "end_date": _DATE},
}
are_nucleotide_changes = _list_of(_text("[ATCGNYRWSKMDVHB-][0-9]+[ATCGNYRWSKMDVHB-]"))
_AMINO_ACID_CHANGES = _list_of(_text("[A-Z*-][0-9]+[A-Z*-]"))
_GENE = _text(r"[a-zA-Z0-9*_.()-]+")


def nested(values: dict[str, Any]) -> tuple[dict[str, Any], dict[str, Any], list[str]]:
    """The `node_attrs` and the `branch_attrs`, and the keys in the order that these have."""
    node: dict[str, Any] = {}
    branch: dict[str, Any] = {}
    keys: dict[tuple[bool, str], list[str]] = {}
    for key, value in values.items():
        group, _, member = key.partition(".")
        owner, _, last = key.rpartition(".")
        if on_branch := _is_of_branch(group, member, value):
            home = group
            branch.setdefault(group, {})[member] = value
        elif _is_member(owner, last, value, node):
            home = owner
            is_chances = last == "confidence" and not _is_range(value)
            node.setdefault(owner, {})[last] = dict(value) if is_chances else value
        else:
            home, node_value = _trait(key, value)
            node[home] = node_value
        keys.setdefault((on_branch, home), []).append(key)
    return node, branch, [key for home in sorted(keys, key=lambda h: h[0]) for key in keys[home]]


def _is_of_branch(group: str, member: str, value: Any) -> bool:
    if group == "labels":
        return member not in ("", "none", "value") and isinstance(value, str)
    changes = are_nucleotide_changes if member == "nuc" else _AMINO_ACID_CHANGES
    return group == "mutations" and _GENE(member) and member != "value" and changes(value)


def _is_member(owner: str, member: str, value: Any, node: dict[str, Any]) -> bool:
    check = _MEMBERS.get(owner, _ANY_TRAITS_MEMBERS).get(member)
    has_home = owner == "vaccine" or isinstance(node.get(owner), dict)
    return (
        check is not None and has_home and not owner.startswith(ATTRIBUTE_PREFIX) and check(value)
    )


def _trait(key: str, value: Any) -> tuple[str, Any]:
    if key in _BARE and _BARE[key](value):
        return key, value
    is_typed = key in _TYPED and _TYPED[key](value)
    if not is_typed and (key in _RESERVED or key.startswith(_RESERVED_STARTS)):
        key = ATTRIBUTE_PREFIX + key
    return key, wrapped(value)


def wrapped(value: Any) -> dict[str, Any]:
    """A trait's value is text, a bool or a finite number, so any other is given as JSON text."""
    if isinstance(value, (str, bool)) or _is_finite(value):
        return {"value": value}
    return {"value": json_text(value), "json": True}


def can_colour(trait: Any) -> bool:
    return isinstance(trait, dict) and "value" in trait and "json" not in trait
