"""Attributes as DendroPy annotations, and back."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from typing import Any

from ..errors import require
from ..formats.newick.entries import Entry, Form
from ..formats.newick.labels import Reading
from ..formats.newick.literals import parse_list
from ..formats.newick.syntax import simple_pairs
from ..model.node import Node
from ..model.values import copy_value, same_value
from .records import TYPED, Record, free_key, node_in

_basemodel = require("dendropy.datamodel.basemodel", "dendropy")
_Annotation, _AnnotationSet = _basemodel.Annotation, _basemodel.AnnotationSet
_BOOLS = {"true": True, "false": False}

Pairs = list[tuple[str, Any]]
# An annotation's name and value, and the attribute that it shows: None for a standard field.
Slots = list[tuple[str, Any, str | None]]


def annotate(target: Any, pairs: Iterable[tuple[str, Any]]) -> None:
    target._annotations = object.__new__(_AnnotationSet)
    target._annotations.target = target
    _fill(target._annotations, pairs)


def _fill(annotations: Any, pairs: Iterable[tuple[str, Any]]) -> None:
    """What `add(Annotation(name, value))` does for each, several times faster."""
    new = object.__new__
    items = []
    for name, value in pairs:
        item = new(_Annotation)
        item._value = value
        item.is_attribute = False
        item.name = name
        item._name_prefix = item.datatype_hint = item._namespace = None
        item.annotate_as_reference = item.is_hidden = False
        item.real_value_format_specifier = None
        items.append(item)
    annotations._item_list = items
    annotations._item_set = set(items)


class LazyAnnotations(_AnnotationSet):  # type: ignore[misc,valid-type]
    """Turns into a plain AnnotationSet when first used. Five annotations cost 1.7 kB a node."""

    def __init__(self, target: Any, record: Record) -> None:
        self.target = target
        self._record = record

    def __getattribute__(self, name: str) -> Any:
        self.__class__ = _AnnotationSet
        node, typed = node_in(self._record), self._record[TYPED]
        del self._record
        _fill(self, native_pairs(node, None, typed))
        return getattr(self, name)


def annotations_of(target: Any) -> Pairs:
    return [(str(a.name), a.value) for a in target.annotations] if target.has_annotations else []


def native_pairs(node: Node, reading: Reading | None, typed: bool) -> Pairs:
    """The annotations that DendroPy's own reader would make: `!` kept, fields left in place."""
    if reading or typed:
        return [slot[:2] for slot in native_slots(node, reading, typed)]
    pairs: Pairs = simple_pairs(node._source, as_written=True)
    lowered = node._source.lower()
    if '"' in lowered or "{" in lowered or "=true" in lowered or "=false" in lowered:
        return [(name, _simple_native(raw)) for name, raw in pairs]
    return pairs


def _simple_native(raw: str) -> Any:
    if raw[:1] == '"':
        return raw[1:-1]
    if raw[:1] == "{":
        return _native_list(raw)
    return _BOOLS.get(raw.lower(), raw) if len(raw) < 6 else raw


def _native_list(raw: str) -> Any:
    """DendroPy splits at commas and no more, which is right only for a flat list."""
    split = raw[1:-1].split(",")
    if '"' not in raw and "'" not in raw and "{" not in raw[1:] and raw != "{}":
        return split
    items = parse_list(raw, spec=False, typed=False) or []
    return split if len(items) == len(split) and "{" not in raw[1:] else items


def native_slots(node: Node, reading: Reading | None, typed: bool) -> Slots:
    if "[" not in node._source and reading is None:
        return []
    reading = reading or node._decoder.read(node._source)  # type: ignore[union-attr]
    assert reading is not None
    kept = node._notes[0]._values if node._notes else reading.entries
    fields = (e for e in reading.fields.values() if e.key and e.form in (Form.AMPERSAND, Form.NHX))
    keys: dict[Entry, str | None] = dict.fromkeys(fields)
    # A label such as `95/100` is shown whole, so its parts are not shown again.
    whole_label = "/" in (reading.label or "") and not any(
        c in (reading.label or "") for c in "='\""
    )
    for key, entry in reading.entries.items():
        if key in kept and not (whole_label and entry.form is Form.LABEL):
            keys[entry] = key
    return entry_slots(dict(sorted(keys.items(), key=lambda item: item[0].order)), typed)


def entry_slots(keys: dict[Entry, str | None], typed: bool) -> Slots:
    return [
        ("!" * entry.bang + (entry.key or key or ""), _native_value(entry, typed), key)
        for entry, key in keys.items()
    ]


def _native_value(entry: Entry, typed: bool) -> Any:
    if typed:
        return copy_value(entry.value)
    if isinstance(entry.value, list) and entry.form is not Form.SIMMAP:
        return _native_list(entry.raw)
    return entry.text if entry.quoted else _BOOLS.get(entry.text.lower(), entry.text)


def take_annotations(owner: Any, slots: Slots, current: Pairs) -> None:
    """Apply the host's edits. Annotations of one name are matched in order."""
    waiting: dict[str, Slots] = {}
    for slot in reversed(slots):
        waiting.setdefault(slot[0], []).append(slot)
    added = []
    for name, value in current:
        _, shown, key = waiting[name].pop() if waiting.get(name) else (name, _NEW, None)
        if not same_value(shown, value):
            added.append((key, name, value))
    for _, _, key in (slot for unmatched in waiting.values() for slot in unmatched):
        if key is not None:
            del owner.attributes[key]
    repeats: Counter[str] = Counter()
    for key, name, value in added:
        base = name.removeprefix("!")
        repeats[base] += key is None
        start = base if repeats[base] < 2 else f"{base}{repeats[base]}"
        owner.attributes.set_exact(
            key or free_key(start, owner.attributes._values), copy_value(value)
        )


_NEW = object()
