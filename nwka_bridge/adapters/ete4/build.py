"""ETE4's nodes: attributes are props. A node takes no other data, so a record is a prop too.

ETE4's writer can write every prop, so a node has a record only where its props do not say all.
"""

from __future__ import annotations

from typing import Any

import ete4

from ...formats import door
from ...model.node import Node
from ...model.tree import Tree
from ..ete import FIELD_OF_KEY, TREE_RECORD, tree_record
from ..records import BLANK, DROP_IN, RECORD, Record, converted, way_text

ORIGIN = "_nwka_from"  # On each tip: what was said of the tree that it was read in.
RESERVED = frozenset([*FIELD_OF_KEY, RECORD, TREE_RECORD, ORIGIN])
_TELLING = RESERVED | {"Support2"}
_Tree, _new = ete4.Tree, ete4.Tree.__new__


def to_host(tree: Tree, typed: bool = True) -> Any:
    builder = Builder(door.Syntax(), typed)

    def make(node: Node, children: list[Any] | None, depth: int, blank: Any) -> Any:
        fields = door.NodeText()
        fields.name, fields.length, fields.support = node.name, node.length, node.support
        host = builder.make(fields, children, depth, blank)
        if door.has_notes(node):
            values, comments = door.notes_of(node, typed)
            builder.add(host, values)
            is_all_shown = typed and not comments and RESERVED.isdisjoint(values)
            if not is_all_shown or door.is_spelled(node) or builder.has_further_supports:
                host.props[RECORD] = *converted(node, typed), depth
        return host

    root = door.fold(tree.root, make, _Tree)
    builder.finish(root, tree)
    return root


class Builder:
    """Makes the nodes of one tree as ETE4's own reader does."""

    def __init__(self, syntax: door.Syntax, typed: bool) -> None:
        self.syntax = syntax
        self.typed = typed
        self.text_keys: dict[str, str] = {}  # Whose text, on a node with no record, is a file's.
        self.has_further_supports = self.is_beyond_nhx = False

    def make(self, text: door.NodeText, children: list[Any] | None, depth: int, blank: Any) -> Any:
        # Its __init__ takes as long as all the rest.
        host = _new(_Tree) if blank is None else blank
        props: dict[str, Any] = {}
        name, support = text.name, text.support
        if name is not None:
            if name == text.shown_support and door.is_shown_as_support(text):
                support = float(name)
                props[RECORD] = self._record(text, depth)
            else:
                props["name"] = name
        if support is not None:
            props["support"] = support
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
            self.text_keys |= texts
        elif self.typed or not (text.has_only_supports and text.brackets):  # `[98]` is no prop.
            self._annotate(host, self.syntax.decoded(text.source, text), depth)
        return host

    def _annotate(self, host: Any, text: door.NodeText, depth: int) -> None:
        texts = None if self.typed else door.says_all_as_text(text, self.syntax)
        if texts is not None and (RESERVED.isdisjoint(texts) or _make_room(host.props, texts)):
            host.props.update(texts)
            self.text_keys.update(texts)
            self.is_beyond_nhx |= RESERVED.isdisjoint(texts)
            return
        self.add(host, door.notes_in(text, self.typed)[0])
        for key, value in door.nhx_fields(text, self.syntax).items():
            host.props[key] = float(value) if self.typed and key != "name" else value
        host.props[RECORD] = self._record(text, depth)

    def _record(self, text: door.NodeText, depth: int) -> Record:
        return text.source, way_text(DROP_IN, self.typed, self.syntax), depth

    def add(self, host: Any, values: dict[str, Any]) -> None:
        for key, value in values.items():
            if key not in RESERVED:
                host.props[key] = value
                self.has_further_supports |= door.is_further_support(key)

    def finish(self, root: Any, header: Tree | None) -> None:
        # Such a tree looks the same once it is rooted on an outgroup, which must end its `[&U]`.
        is_unrooted_fork = (
            header is not None and header.rooted is False and len(root._children) == 2
        )
        if self.has_further_supports or is_unrooted_fork:
            _record_every_clade(root)
        if header is None and not self.text_keys:
            return
        # Rerooting discards the root's props, so tips carry them too. But ETE4's writer would show
        # them, and must give for NHX just what it gives after its own reader.
        if record := tree_record(header, len(root._children)):
            root.props[TREE_RECORD] = record
            for tip in root.leaves():
                tip.props[ORIGIN] = record
        if self.text_keys:
            keys = {"text_keys": list(self.text_keys)}
            for tip in _end_tips(root) if record or self.is_beyond_nhx else ():
                tip.props[TREE_RECORD] = keys
            root.props[TREE_RECORD] = record | keys


def _make_room(props: dict[str, Any], texts: dict[str, str]) -> bool:
    """NHX's `dist` and `support` take the place of those props, as text and in their own order."""
    keys = RESERVED.intersection(texts)
    if not all(key in ("dist", "support") and door.number(texts[key]) is not None for key in keys):
        return False
    for key in keys:
        props.pop(key, None)
    return True


def _end_tips(root: Any) -> list[Any]:
    first = last = root
    while first._children:
        first = first._children[0]
    while last._children:
        last = last._children[-1]
    return [first, last]


def _record_every_clade(root: Any) -> None:
    """Their depths show which branches rerooting has turned."""
    stack = [(root, 0)]
    for host, depth in stack:
        if host._children:
            host.props.setdefault(RECORD, (*BLANK, depth))
            stack += ((child, depth + 1) for child in host._children)
