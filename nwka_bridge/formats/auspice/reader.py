"""Reading Auspice's JSON. The file is held whole."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal
from functools import partial
from typing import Any

from ...files.buffer import Buffer
from ...model.garbage_collector import CollectorPaused
from ...model.node import Node
from ...model.tree import Tree
from ..not_trees import AUSPICE_1, looks_like
from ..structured.tree_parts import FoundTree, LeftOut, Parts
from ..structured.typed_values import json_text, restore_extras
from .equivalents import Equivalents
from .scanner import Found, Scanner
from .settings import (
    EXTENSION,
    NO_DIVERGENCE,
    SETTINGS_KEY,
    UNCOLOURED,
    coloured_keys,
    member,
    take_notes,
)
from .traits import EXACT, can_colour, flattened

_NODE_MEMBERS = {"name": (str, int), "node_attrs": dict, "branch_attrs": dict, "children": list}


def trees(buffer: Buffer) -> Iterator[FoundTree]:
    with CollectorPaused():
        found, settings = Scanner(buffer).file()
    _check_version(buffer, settings.pop("version", "v2"), found)
    remarks = _remarks([node for nodes in found for node in nodes], settings)
    meta = member(settings, "meta", {})
    notes = take_notes(meta)
    if len(notes) != len(found):
        notes = [{} for _ in found]
    if len(found) == 1 and isinstance(meta.get("title"), str):
        notes[0]["name"] = meta.pop("title")
    if remarks:
        settings = {"meta": {}} | settings | {EXTENSION: remarks}
    rest = json_text(settings) if settings not in ({}, {"meta": {}}) else None
    left_out = LeftOut(buffer)
    for nodes, note in zip(found, notes, strict=True):
        yield FoundTree(left_out, nodes[0].place, partial(_tree, nodes, note, rest, left_out))


def _check_version(buffer: Buffer, version: Any, found: list[list[Found]]) -> None:
    if not any("node_attrs" in nodes[0].members for nodes in found):
        if any(nodes[0].members.keys() & {"strain", "attr"} for nodes in found):
            raise looks_like(buffer, AUSPICE_1, buffer.position)
        if version != "v2":
            message = f"this JSON's version is {version!r:.40}, and Auspice's is 'v2'"
            raise buffer.error(f"no tree found: {message}", buffer.position)
    if not any(nodes[0].members.keys() & _NODE_MEMBERS or nodes[1:] for nodes in found):
        raise buffer.error("no tree found: this JSON has no node of Auspice's", buffer.position)


def _remarks(nodes: list[Found], settings: dict[str, Any]) -> dict[str, Any]:
    """What this dataset does without, and our writer is therefore not to add."""
    keys: dict[str, bool] = {}  # And whether each could have a coloring.
    for node in nodes:
        for key, trait in member(node.members, "node_attrs", {}).items():
            if trait is not None and not keys.get(key):
                keys[key] = can_colour(trait)
    coloured = coloured_keys(settings)
    remarks = {
        NO_DIVERGENCE: "num_date" in keys and "div" not in keys,
        UNCOLOURED: sorted(key for key, could in keys.items() if could and key not in coloured),
    }
    return {word: remark for word, remark in remarks.items() if remark}


def _tree(
    nodes: list[Found], note: dict[str, Any], rest: str | None, left_out: LeftOut, parts: Parts
) -> Tree:
    for found in nodes:
        _check_members(found, left_out)
    traits = [dict(member(found.members, "node_attrs", {})) for found in nodes]
    lengths = _lengths(nodes, traits, left_out.buffer)
    names, no_length = member(note, "names", {}), set(map(str, member(note, "no_length", [])))
    equivalents = Equivalents(note)
    if lengths[0] == 0 and not note.get("root_length"):
        lengths[0] = None
    made: list[Node] = []
    for found, own, length in zip(nodes, traits, lengths, strict=True):
        name = None if found.members.get("name") is None else str(found.members["name"])
        if length == 0 and name in no_length:
            length = None
        support = _take_support(own)
        sections = [own, member(found.members, "branch_attrs", {})]
        attributes = equivalents.as_they_were(flattened(sections, left_out, found.place), name)
        if name is not None and isinstance(was := names.get(name, name), str | None):
            name = was
        made.append(Node(name, length, support, attributes=attributes))
        parts.add(made[-1], found.place, None if found.parent is None else made[found.parent])
    return _described(note, rest, left_out, nodes[0].place)


def _described(note: dict[str, Any], rest: str | None, left_out: LeftOut, place: int) -> Tree:
    name, rooted = note.get("name"), note.get("rooted", True)
    tree = Tree(
        name=name if isinstance(name, str) else None,
        rooted=rooted if isinstance(rooted, bool) else None,
        attributes=flattened([member(note, "attributes", {})], left_out, place),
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
    divergence = member(found.members, "node_attrs", {}).get("div")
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


def _lengths(
    nodes: list[Found], traits: list[dict[str, Any]], buffer: Buffer
) -> list[float | None]:
    """From the divergences, which are taken out of `traits`; with none, from the dates.

    A node with none has no length, and its children's reach up to the ancestor that has one.
    """
    heights = [_number(own.pop("div", None)) for own in traits]
    key = "div"
    above_root: Decimal | None = Decimal(0)
    if all(height is None for height in heights):
        heights = [_number(own.get("num_date")) for own in traits]
        if any(height is not None for height in heights):
            key, above_root = "num_date", None
    if None in heights and len(nodes) > 1:
        message = f"this node has no {key}, so its length is unknown, and is added to those below"
        buffer.repair_once(message, nodes[heights.index(None)].place)
    lengths: list[float | None] = []
    for at, (found, height) in enumerate(zip(nodes, heights, strict=True)):
        above = above_root if found.parent is None else heights[found.parent]
        if height is None:
            heights[at] = above
        lengths.append(
            None if height is None or above is None else float(EXACT.subtract(height, above))
        )
    return lengths
