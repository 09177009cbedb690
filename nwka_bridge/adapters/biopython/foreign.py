"""Data on Bio.Phylo objects that did not come from us: PhyloXML's, NeXML's and a user's own."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

from ...formats.newick.literals import scalar
from ...model.node import Node
from ...model.tree import Tree
from ...model.values import plain_value
from ..edits import free_key, is_plain, merge_values
from .phyloxml import apply_notes, further_confidences, is_our_note, our_events, our_pair

_HANDLED = frozenset(
    [
        "name",
        "branch_length",
        "confidence",
        "comment",
        "clades",
        "attributes",
        "root",
        "rooted",
        "weight",
    ]
)
_TAXONOMY_FIELDS = ("scientific_name", "code", "rank", "authority", "common_names", "synonyms")
_NUMERIC_TYPES = ("decimal", "float", "double", "int", "long", "short", "byte", "boolean")


def given_attributes(element: Any) -> dict[str, Any]:
    """What a clade or a tree has in its dict `attributes`."""
    values = getattr(element, "attributes", None)
    return {str(key): v for key, v in values.items()} if isinstance(values, Mapping) else {}


def add_foreign_values(owner: Node | Tree, element: Any, losses: Counter[str]) -> None:
    """Plain members become attributes; structures with no flat form are counted as lost."""
    values: dict[str, Any] = {}
    for field, content in vars(element).items():
        if field in _HANDLED or content is None or field.startswith("_"):
            continue
        for key, value in _flattened(element, field, losses):
            values[free_key(key, values)] = value
    merge_values(owner, {}, values)
    apply_notes(owner, element)


def _flattened(element: Any, field: str, losses: Counter[str]) -> Iterator[tuple[str, Any]]:
    content = vars(element)[field]
    if field == "confidences":
        yield from further_confidences(content).items()
    elif field == "events" and hasattr(element, "properties") and (events := our_events(element)):
        yield from events.items()
    elif field == "properties":
        for item in content:
            if not is_our_note(item):
                yield our_pair(item) or (item.ref, _value_of(item))
            losses["property unit"] += item.unit is not None
    elif field == "taxonomies":
        for taxonomy in content:
            yield from ((k, v) for k in _TAXONOMY_FIELDS if (v := getattr(taxonomy, k)))
            if taxonomy.id is not None:
                yield "taxonomy_id", taxonomy.id.value
            losses["taxonomy URI"] += taxonomy.uri is not None
    elif isinstance(content, (list, dict)) and not content:
        return
    elif is_plain(plain := plain_value(content)):
        yield field, plain
    else:
        losses[field] += len(content) if isinstance(content, list) else 1


def _value_of(item: Any) -> Any:
    is_number = any(kind in str(item.datatype).lower() for kind in _NUMERIC_TYPES)
    return scalar(item.value) if is_number and isinstance(item.value, str) else item.value
