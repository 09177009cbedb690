"""Attributes as DendroPy's annotations, and back."""

from __future__ import annotations

from collections.abc import Container, Iterable, Sequence
from threading import Lock
from typing import Any

from dendropy.datamodel.basemodel import Annotation, AnnotationSet

from ..edits import free_key
from ..record import OVERRIDE, Route, route_of
from .native_annotations import node_annotations

Pairs = list[tuple[str, Any]]

SUPPORT = "support"  # Where DendroPy's own summaries put a clade's support.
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

    def __init__(self, target: Any, source: str, route: str) -> None:
        self.target = target
        self._source = source
        self._route = route

    def __getattribute__(self, name: str) -> Any:
        with _decoding:
            if type(self) is LazyAnnotations:  # Another thread may have come first.
                members = object.__getattribute__(self, "__dict__")
                source, route = members.pop("_source"), route_of(members.pop("_route"))
                members.update(_members(native_pairs(source, route)))
                self.__class__ = AnnotationSet
        return getattr(self, name)


def native_pairs(source: str, route: Route) -> Pairs:
    """The annotations that DendroPy's own reader would make of a node's text."""
    return node_annotations(source, route.syntax, route.typed, route.maker == OVERRIDE)


def annotations_of(target: Any) -> Pairs:
    return [(str(a.name), a.value) for a in target.annotations] if target.has_annotations else []


def as_values(
    pairs: Iterable[tuple[str, Any]], literal: Container[str] | None = None
) -> dict[str, Any]:
    """Annotations by the keys that our reader would give them. A `literal` key keeps its `!`."""
    values: dict[str, Any] = {}
    for name, value in pairs:
        values[free_key(name if name in (literal or ()) else name.removeprefix("!"), values)] = (
            value
        )
    return values


def comments_in(brackets: Sequence[str]) -> tuple[str, ...]:
    """To DendroPy, every bracket but `[&key=value]` is a comment."""
    comments = []
    for body in brackets:  # Quicker than a comprehension, for one or two.
        if "=" not in body or body[0] != "&":
            comments.append(body)
    return tuple(comments)
