"""Reading Auspice's JSON. The file is held whole."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal
from functools import partial
from typing import Any, TypeVar

from ...files.buffer import Buffer
from ...model.garbage_collector import CollectorPaused
from ...model.node import Node
from ...model.tree import Tree
from ..structured.tree_parts import FoundTree, LeftOut, Parts
from ..structured.typed_values import json_text, restore_extras
from .scanner import Found, Scanner
from .traits import EXACT, EXTENSION, SETTINGS_KEY, flattened

_Kind = TypeVar("_Kind", dict[str, Any], list[Any])
_NODE_MEMBERS = {"name": (str, int), "node_attrs": dict, "branch_attrs": dict, "children": list}


def trees(buffer: Buffer) -> Iterator[FoundTree]:
    with CollectorPaused():
        found, settings = Scanner(buffer).file()
    version = settings.pop("version", "v2")
    if version != "v2" and not any("node_attrs" in nodes[0].members for nodes in found):
        message = f"no tree found: this JSON's version is {version!r:.40}, and Auspice's is 'v2'"
        raise buffer.error(message, buffer.position)
    if not any(nodes[0].members.keys() & _NODE_MEMBERS or nodes[1:] for nodes in found):
        raise buffer.error("no tree found: this JSON has no node of Auspice's", buffer.position)
    meta = _member(settings, "meta", {})
    notes = _take_notes(meta)
    if len(notes) != len(found):
        notes = [{} for _ in found]
    if len(found) == 1 and isinstance(meta.get("title"), str):
        notes[0]["name"] = meta.pop("title")
    rest = json_text(settings) if settings not in ({}, {"meta": {}}) else None
    left_out = LeftOut(buffer)
    for nodes, note in zip(found, notes, strict=True):
        yield FoundTree(left_out, nodes[0].place, partial(_tree, nodes, note, rest, left_out))


def _member(owner: dict[str, Any], key: str, empty: _Kind) -> _Kind:
    value = owner.get(key)
    return value if isinstance(value, type(empty)) else empty


def _take_notes(meta: dict[str, Any]) -> list[dict[str, Any]]:
    """Take out of `meta` what our writer added, and return its notes on each tree."""
    extensions = _member(meta, "extensions", {})
    ours = _member(extensions, EXTENSION, {})
    if not ours:
        return []
    del extensions[EXTENSION]
    colorings = _member(meta, "colorings", [])
    added = set(map(json_text, _member(ours, "colorings", [])))
    colorings[:] = [coloring for coloring in colorings if json_text(coloring) not in added]
    for key, value in _member(ours, "defaults", {}).items():
        if key in meta and meta[key] == value:
            del meta[key]
    return [note for note in _member(ours, "trees", []) if isinstance(note, dict)]


def _tree(
    nodes: list[Found], note: dict[str, Any], rest: str | None, left_out: LeftOut, parts: Parts
) -> Tree:
    for found in nodes:
        _check_members(found, left_out)
    traits = [dict(_member(found.members, "node_attrs", {})) for found in nodes]
    lengths = _lengths(nodes, traits)
    names, no_length = _member(note, "names", {}), set(map(str, _member(note, "no_length", [])))
    if lengths[0] == 0 and not note.get("root_length"):
        lengths[0] = None
    made: list[Node] = []
    for found, own, length in zip(nodes, traits, lengths, strict=True):
        name = None if found.members.get("name") is None else str(found.members["name"])
        if length == 0 and name in no_length:
            length = None
        if name is not None and isinstance(was := names.get(name, name), str | None):
            name = was
        support = _take_support(own)
        sections = [own, _member(found.members, "branch_attrs", {})]
        attributes = flattened(sections, left_out, found.place)
        made.append(Node(name, length, support, attributes=attributes))
        parts.add(made[-1], found.place, None if found.parent is None else made[found.parent])
    return _described(note, rest, left_out, nodes[0].place)


def _described(note: dict[str, Any], rest: str | None, left_out: LeftOut, place: int) -> Tree:
    name, rooted = note.get("name"), note.get("rooted", True)
    tree = Tree(
        name=name if isinstance(name, str) else None,
        rooted=rooted if isinstance(rooted, bool) else None,
        attributes=flattened([_member(note, "attributes", {})], left_out, place),
    )
    if rest:
        tree.attributes.set_exact(SETTINGS_KEY, rest)
    restore_extras(tree, note)
    return tree


def _check_members(found: Found, left_out: LeftOut) -> None:
    for key, value in found.members.items():
        kind: Any = _NODE_MEMBERS.get(key)
        if kind is None:
            left_out.add(f"a node's {key[:40]!r}", found.place)
        elif value is not None and not isinstance(value, kind):
            raise left_out.buffer.error(f"this node's {key!r} is of the wrong type", found.place)
    divergence = _member(found.members, "node_attrs", {}).get("div")
    if divergence is not None and _number(divergence) is None:
        message = f"this node's div must be a number, not {divergence!r:.40}"
        raise left_out.buffer.error(message, found.place)


def _number(trait: Any) -> Decimal | None:
    value: Any = trait.get("value") if isinstance(trait, dict) else trait
    return Decimal(value) if type(value) in (int, Decimal) else None


def _take_support(traits: dict[str, Any]) -> float | None:
    trait = traits.get("support")
    if (support := _number(trait)) is None:
        return None
    traits["support"] = {**trait, "value": None} if isinstance(trait, dict) else None
    return float(support)


def _lengths(nodes: list[Found], traits: list[dict[str, Any]]) -> list[float | None]:
    """From the divergences, which are taken out of `traits`; with none, from the dates."""
    heights = [_number(own.get("div")) for own in traits]
    dated = all(height is None for height in heights)
    if dated:
        heights = [_number(own.get("num_date")) for own in traits]
    lengths: list[float | None] = []
    for found, own, height in zip(nodes, traits, heights, strict=True):
        at_root = None if dated else Decimal(0)
        above = at_root if found.parent is None else heights[found.parent]
        if height is None or above is None:
            lengths.append(None)
        else:
            lengths.append(float(EXACT.subtract(height, above)))
            if not dated:
                del own["div"]
    return lengths
