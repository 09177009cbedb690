"""PhyloXML that we wrote and Bio.Phylo read: its properties give our keys and values again."""

from __future__ import annotations

import json
from typing import Any

from ...formats.newick.literals import scalar
from ...formats.phyloxml.confidences import OWN, UNKNOWN_TYPE, Confidence, keys_to_read
from ...formats.phyloxml.equivalents import with_originals
from ...formats.phyloxml.properties import JSON_PREFIX
from ...formats.structured.typed_values import attribute_value, restore_extras
from ...formats.structured.xml_values import EXTRA_PREFIX, KEY_PREFIX, key_of_name, typed_value
from ...model.node import Node
from ...model.tree import Tree
from ...model.values import short_text
from ..edits import free_key

_EVENT_FIELDS = {"event_type": "type"} | {k: k for k in ("duplications", "speciations", "losses")}


def our_pair(item: Any) -> tuple[str, Any] | None:
    """The key and the value of a property that holds one of our attributes, or else None."""
    prefix, _, name = str(item.ref).partition(":")
    if prefix == JSON_PREFIX:
        return key_of_name(name), _from_json(str(item.value))
    if prefix == KEY_PREFIX:
        return key_of_name(name), typed_value(str(item.datatype), str(item.value))
    return None


def is_our_note(item: Any) -> bool:
    """Whether a property says how the others are to be read, or holds comments or a weight."""
    return str(item.ref).startswith(EXTRA_PREFIX + ":")


def further_confidences(confidences: list[Any]) -> dict[str, Any]:
    """All but the first, each under its type. One of no known type is `Support2`, and so on."""
    found: dict[str, Any] = {}
    for number, confidence in enumerate(confidences[1:], 2):
        if confidence.type == UNKNOWN_TYPE and confidence.value is not None:
            found[f"Support{number}"] = _number_in(confidence)
        else:
            found[free_key(confidence.type or "confidence", found)] = confidence.value
    return found


def _number_in(confidence: Any) -> Any:
    return scalar(short_text(float(confidence.value)))


def our_events(element: Any) -> dict[str, Any]:
    """A clade's events under our reader's keys, if they stand for a key such as NHX's `D`."""
    if not any(map(is_our_note, element.properties)):
        return {}
    values = {key: getattr(element.events, field) for key, field in _EVENT_FIELDS.items()}
    return {key: value for key, value in values.items() if value is not None}


def _from_json(text: str) -> Any:
    try:
        value = attribute_value(json.loads(text))
    except (ValueError, RecursionError):
        return text
    return text if value is None else value


def apply_notes(owner: Node | Tree, element: Any) -> None:
    """Do to a node's or a tree's attributes what our notes among its properties say."""
    items = filter(is_our_note, getattr(element, "properties", ()))
    notes = {item.ref.partition(":")[2]: _from_json(str(item.value)) for item in items}
    if not notes:
        return
    restore_extras(owner, notes)
    values = dict(owner.attributes)
    if isinstance(owner, Tree):
        owner.rooted = (
            None if notes.get("rooting") == "unknown" and not owner.rooted else owner.rooted
        )
    elif "confidences" in notes:
        values = _with_confidences(owner, element.confidences, values, notes)
    if isinstance(order := notes.get("order"), list):
        values = {key: values[key] for key in [*map(str, order), *values] if key in values}
    if isinstance(originals := notes.get("originals"), list):
        values = with_originals(values, originals)
    owner.attributes = values


def _with_confidences(
    node: Node, confidences: list[Any], values: dict[str, Any], notes: dict[str, Any]
) -> dict[str, Any]:
    """A clade's values, with each confidence under the key that it had, such as `posterior`."""
    kinds = [confidence.type or UNKNOWN_TYPE for confidence in confidences]
    keys = keys_to_read(kinds, notes["confidences"])
    found: dict[str, Any] = {}
    for confidence, key, kind in zip(confidences, keys, kinds, strict=True):
        found |= {} if key == OWN else {key: _number_in(confidence)}
        found |= Confidence(key, kind, confidence.value).companions()
    if OWN not in keys and not notes.get("first_is_support"):
        node.support = None
    further = further_confidences(confidences)
    return found | {key: value for key, value in values.items() if key not in further}
