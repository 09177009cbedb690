"""Attributes as DendroPy's annotations, and back."""

from __future__ import annotations

from collections.abc import Container, Iterable
from threading import Lock
from typing import Any

from dendropy.datamodel.basemodel import Annotation, AnnotationSet

from ...formats import door
from ...model.values import copy_value
from ..records import OVERRIDE, Record, Way, way_of
from ..way_back import free_key

Pairs = list[tuple[str, Any]]

_BOOLS = {"true": True, "false": False}
_decoding = Lock()


def annotate(target: Any, pairs: Iterable[tuple[str, Any]]) -> None:
    target._annotations = object.__new__(AnnotationSet)
    vars(target._annotations).update(_members(pairs), target=target)


def _members(pairs: Iterable[tuple[str, Any]]) -> dict[str, Any]:
    """What `add(Annotation(name, value))` does for each, several times faster."""
    items = []
    for name, value in pairs:
        item = object.__new__(Annotation)
        item._value = value
        item.is_attribute = False
        item.name = name
        item._name_prefix = item.datatype_hint = item._namespace = None
        item.annotate_as_reference = item.is_hidden = False
        item.real_value_format_specifier = None
        items.append(item)
    return {"_item_list": items, "_item_set": set(items)}


class LazyAnnotations(AnnotationSet):  # type: ignore[misc]
    """Turns into a plain AnnotationSet when first used. Five annotations cost 1.7 kB a node."""

    def __init__(self, target: Any, record: Record) -> None:
        self.target = target
        self._record = record

    def __getattribute__(self, name: str) -> Any:
        with _decoding:
            if type(self) is LazyAnnotations:  # Another thread may have come first.
                members = object.__getattribute__(self, "__dict__")
                source, way = members.pop("_record")
                members.update(_members(native_pairs(source, way_of(way))))
                self.__class__ = AnnotationSet
        return getattr(self, name)


def native_pairs(source: str, way: Way) -> Pairs:
    """The annotations that DendroPy's own reader would make: `!` kept, fields left in place."""
    return pairs_of(door.keyed_values(source, way.syntax, way.view == OVERRIDE), way.typed)


def pairs_of(keyed: list[door.Keyed], typed: bool) -> Pairs:
    if typed:
        return [(key, copy_value(value)) for key, value, _, _ in keyed]
    return [(key, text if is_quoted else _from_bare(text)) for key, _, text, is_quoted in keyed]


def _from_bare(text: str) -> Any:
    if text[:1] != "{":
        return _BOOLS.get(text.lower(), text) if len(text) < 6 else text
    # DendroPy splits at commas and no more, which is right only for a flat list.
    split = text[1:-1].split(",")
    if '"' not in text and "'" not in text and "{" not in text[1:] and text != "{}":
        return split
    items = door.list_texts(text)
    is_flat = items is not None and len(items) == len(split) and "{" not in text[1:]
    return split if is_flat else text if items is None else items


def annotations_of(target: Any) -> Pairs:
    return [(str(a.name), a.value) for a in target.annotations] if target.has_annotations else []


def as_values(pairs: Iterable[tuple[str, Any]], literal: Container[str] = ()) -> dict[str, Any]:
    """By the keys that our reader would give them. A `literal` key keeps its `!`."""
    values: dict[str, Any] = {}
    for name, value in pairs:
        values[free_key(name if name in literal else name.removeprefix("!"), values)] = value
    return values
