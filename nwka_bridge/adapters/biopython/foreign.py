"""Data on Bio.Phylo objects that did not come from us: PhyloXML's, NeXML's and a user's own."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import Any

from ...formats.door import scalar
from ..way_back import free_key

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


def foreign_values(element: Any, losses: Counter[str]) -> dict[str, Any]:
    """Plain values become attributes; structures with no flat form are counted as lost."""
    values: dict[str, Any] = {}
    for field, content in vars(element).items():
        if field in _HANDLED or content is None or field.startswith("_"):
            continue
        for key, value in _flattened(field, content, losses):
            values[free_key(key, values)] = value
    return values


def _flattened(field: str, content: Any, losses: Counter[str]) -> Iterator[tuple[str, Any]]:
    if field == "confidences":
        yield from ((c.type or "confidence", c.value) for c in content[1:])
    elif field == "properties":
        for item in content:
            typed = any(kind in str(item.datatype).lower() for kind in _NUMERIC_TYPES)
            yield (
                item.ref,
                scalar(item.value) if typed and isinstance(item.value, str) else item.value,
            )
            losses["property unit"] += item.unit is not None
    elif field == "taxonomies":
        for taxonomy in content:
            yield from ((k, v) for k in _TAXONOMY_FIELDS if (v := getattr(taxonomy, k)))
            if taxonomy.id is not None:
                yield "taxonomy_id", taxonomy.id.value
            losses["taxonomy URI"] += taxonomy.uri is not None
    elif isinstance(content, (list, dict)) and not content:
        return
    elif _is_plain(content):
        yield field, content
    else:
        losses[field] += len(content) if isinstance(content, list) else 1


def _is_plain(value: Any) -> bool:
    if isinstance(value, (list, tuple)):
        return all(map(_is_plain, value))
    return isinstance(value, (str, int, float))
