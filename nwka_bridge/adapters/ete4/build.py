"""ETE4's nodes: attributes are props. A node takes no other data, so a record is a prop too.

ETE4's writer can write every prop, so a node has a record only where its props do not say all.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import ete4

from ...formats import door
from ...model.node import Node
from ...model.supports import is_support_label
from ...model.tree import Tree
from ...model.vocabulary import supports_among
from ..building import build
from ..ete import FIELD_OF_KEY, TREE_RECORD, tree_record
from ..ete_building import Builder
from ..records import (
    DROP_IN,
    HIDDEN,
    IN_SLOT,
    RECORD,
    SKETCH,
    Record,
    converted,
    way_text,
    with_support,
)
from ..supports import NAME, total

ORIGIN = "_nwka_from"  # On each tip: what was said of the tree that it was read in.
RESERVED = frozenset([*FIELD_OF_KEY, RECORD, TREE_RECORD, ORIGIN])
_TELLING = RESERVED | {"Support2", "prob"}  # Keys that are more than attributes.
_SKETCH_WAY = way_text(SKETCH, True, door.Syntax())
_Tree, _new = ete4.Tree, ete4.Tree.__new__


def to_host(tree: Tree, typed: bool = True) -> Any:
    builder = Ete4Builder(door.Syntax(), typed)
    return builder.finish(build(tree.root, builder.convert, _Tree), tree, tree.root)


class Ete4Builder(Builder):
    """Makes the nodes of one tree as ETE4's own reader does."""

    def __init__(self, syntax: door.Syntax, typed: bool) -> None:
        super().__init__()
        self._syntax = syntax
        self._typed = typed
        # For the tree's record: "loan", and "text_keys" if NHX's keys gave `dist` or `support`.
        self._more: dict[str, Any] = {}

    def convert(self, node: Node, children: list[Any] | None, depth: int, blank: Any) -> Any:
        """Makes one from a node of ours."""
        fields = door.NodeText()
        fields.name, fields.length, fields.support = node.name, node.length, node.support
        host = self.make(fields, children, depth, blank)
        values, comments = door.notes_of(node, self._typed)
        if values:
            self._add_props(host, values)
        is_all_shown = not comments and RECORD not in host.props and _TELLING.isdisjoint(values)
        if not (is_all_shown and (self._typed or not values) and door.values_say_all(node, values)):
            host.props[RECORD] = *converted(node, self._typed), None
        if not depth and node.support == 1:  # It says nothing, and ETE4 would refuse to reroot.
            del host.props["support"]
            host.props[RECORD] = with_support((*converted(node, self._typed), None), HIDDEN)
        return host

    def make(self, text: door.NodeText, children: list[Any] | None, depth: int, blank: Any) -> Any:
        """Makes one from its text."""
        host = (
            _new(_Tree) if blank is None else blank
        )  # Its __init__ takes as long as all the rest.
        props: dict[str, Any] = {}
        name, support = text.name, text.support
        if name is not None:
            props["name"] = name
            if not name:
                props[RECORD] = self._record(text)
            elif not children or self._syntax.names:
                pass
            elif text.is_name_shown_as_support():
                support, props = float(name), {RECORD: self._record(text)}
            elif is_support_label(name):
                self.has_supports_in_names, props[RECORD] = True, self._record(text)
        if support is not None:
            props["support"] = support
            if children:
                self.has_own_supports = True
        if text.length is not None:
            props["dist"] = text.length
        host.props = props
        host._children = children or []
        if children:
            for child in children:
                child.up = host
        if text.brackets is None:
            return host
        if (texts := text.nhx_texts) and _TELLING.isdisjoint(texts):
            props |= texts
            if children:
                self.annotated[host] = texts
        elif self._typed or not (text.has_only_supports and text.brackets):  # `[98]` is no prop.
            self._annotate(host, text)
        return host

    def _annotate(self, host: Any, text: door.NodeText) -> None:
        texts = None if self._typed else door.texts_that_say_all(text, self._syntax)
        if texts and host._children and "[&&" not in text.source and supports_among(texts):
            texts = None  # Only a record tells for sure whether the key or the slot is edited.
        if texts is not None and self._make_room(host.props, texts):
            host.props.update(texts)
            self._add_props(host, texts)
            return
        self._add_props(host, self._syntax.notes(text.source, text, self._typed)[0])
        for key, value in door.nhx_fields(text, self._syntax).items():
            host.props[key] = float(value) if self._typed and key != "name" else value
        host.props[RECORD] = self._record(text)

    def _make_room(self, props: dict[str, Any], texts: Mapping[str, str]) -> bool:
        """NHX's `dist` and `support` take the place of those props, as text and in their order."""
        keys = RESERVED.intersection(texts)
        if not all(k in ("dist", "support") and door.number(texts[k]) is not None for k in keys):
            return False
        for key in keys:
            props.pop(key, None)
        if keys:
            self._more["text_keys"] = sorted(keys.union(self._more.get("text_keys", ())))
        return True

    def _record(self, text: door.NodeText) -> Record:
        return text.source, way_text(DROP_IN, self._typed, self._syntax), None

    def _add_props(self, host: Any, values: Mapping[str, Any]) -> None:
        for key, value in values.items():
            if key not in RESERVED:
                host.props[key] = value
        if host._children:
            self.note_values(host, values)

    def finish(self, root: Any, header: Tree | None, ours: Node | None = None) -> Any:
        """Returns the root. `header` holds what is said of the tree itself."""
        if self.annotated or self.has_supports_in_names:
            self.show_supports(root, ours)
        if header is not None and (record := tree_record(header, len(root._children))):
            if header.rooted is False and record["forks"]:
                self.note_places(root)  # Nothing else would show that it has been given a root.
            for tip in root.leaves():  # Rerooting may discard the root's props.
                tip.props[ORIGIN] = record
            self._more |= record
        if self._more:
            root.props[TREE_RECORD] = self._more
        return root

    def has_support(self, host: Any) -> bool:
        return "support" in host.props

    def lend(self, root: Any, lender: str, supports: dict[Any, float]) -> None:
        """The root is given none, since ETE4 refuses to reroot a tree whose root has a support."""
        if lender != NAME:
            self._more["loan"] = lender, total(supports.values()), supports.get(root)
        supports.pop(root, None)
        for host, support in supports.items():
            props = host.props
            props["support"] = support
            if RECORD in props:
                props[RECORD] = with_support(props[RECORD], IN_SLOT, lender)

    def length_of(self, host: Any) -> float | None:
        length: float | None = host.dist
        return length

    def record_of(self, host: Any) -> Record:
        sketch = ("", host.name, None, host.support), _SKETCH_WAY, None
        record: Record = host.props.get(RECORD, sketch)
        return record

    def put_record(self, host: Any, record: Record) -> None:
        host.props[RECORD] = record
