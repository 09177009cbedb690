"""ETE3's nodes: attributes are features, and what is absent is ETE3's stand-in for it."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Any

import ete3
from ete3.coretype.tree import DEFAULT_DIST, DEFAULT_SUPPORT

from ...formats import door
from ...model.node import Node
from ...model.tree import Tree
from ..ete import FIELD_OF_KEY, TREE_RECORD, tree_record
from ..records import DEPTH, DROP_IN, RECORD, converted, way_text

_NODE_DATA = ("features", "_children", "_up", "_dist", "_support", "_img_style")


class _Reserved:
    """The keys that would break a node of one class."""

    def __init__(self, kind: Any) -> None:
        # A subclass's properties, such as PhyloTree's `species`, are there to be set.
        members = (key for key in dir(kind) if not getattr(getattr(kind, key, None), "fset", None))
        ours = (*FIELD_OF_KEY, *_NODE_DATA, RECORD, TREE_RECORD)
        self.names = frozenset([*dir(ete3.TreeNode), *members, *ours])

    def __contains__(self, key: object) -> bool:
        return key in self.names or str(key).startswith("__")


reserved_keys: Callable[[Any], _Reserved] = cache(_Reserved)


def to_host(tree: Tree, typed: bool = True) -> Any:
    root = ete3.Tree(dist=0.0)

    def make(node: Node, children: list[Any] | None, depth: int, blank: Any) -> Any:
        record = *converted(node, typed), depth, DEFAULT_DIST
        host = _node(root, children, node.name, node.length, node.support, record, blank)
        if values := door.notes_of(node, typed)[0]:
            _add_features(host, values)
        return host

    door.fold(tree.root, make, ete3.TreeNode)
    note_tree(root, tree)
    return root


def maker(root: Any, syntax: door.Syntax, typed: bool) -> door.Maker:
    """Makes nodes as ETE3's own reader does, on a root that it was given."""
    way, reserved = way_text(DROP_IN, typed, syntax), reserved_keys(type(root)).names

    def make(text: door.NodeText, children: list[Any] | None, depth: int, blank: Any) -> Any:
        name, support = text.name, text.support
        if name and name == text.shown_support and door.is_shown_as_support(text):
            support, name = float(name), None
        record = text.source, way, depth, DEFAULT_DIST
        host = _node(root, children, name, text.length, support, record, blank)
        if text.brackets is None:
            return host
        if (texts := text.nhx_texts) and reserved.isdisjoint(texts) and "__" not in text.source:
            for key, value in texts.items():
                setattr(host, key, value)
            host.features.update(texts)
        elif not (text.has_only_supports and text.brackets):  # `[98]` is no attribute.
            text = syntax.decoded(text.source, text)
            _add_features(host, door.notes_in(text, typed)[0])
            for key, value in door.nhx_fields(text, syntax).items():
                setattr(host, key, value)
        return host

    return make


def _node(
    root: Any,
    children: list[Any] | None,
    name: str | None,
    length: float | None,
    support: float | None,
    record: tuple[Any, ...],
    blank: Any,
) -> Any:
    """The record ends with the depth, and with ETE3's default, which `back` explains."""
    if record[DEPTH] and type(root) is ete3.TreeNode:
        # What TreeNode() does, in a third of the time.
        host = object.__new__(ete3.TreeNode) if blank is None else blank
        host._children = children or []
        host._up = None
        host._dist = DEFAULT_DIST if length is None else length
        host._support = DEFAULT_SUPPORT if support is None else support
        host._img_style = None
        host.features = {"dist", "support", "name"}
        host.name = name or ""
    else:
        host = type(root)() if record[DEPTH] else root
        host._children += children or ()
        for field, value in (("name", name), ("dist", length), ("support", support)):
            if value is not None:
                setattr(host, field, value)
    host._nwka = record
    if children:
        for child in children:
            child._up = host
    return host


def _add_features(host: Any, values: dict[str, Any]) -> None:
    reserved, add = reserved_keys(type(host)).names, host.features.add
    for key, value in values.items():
        if key not in reserved and key[:2] != "__":
            setattr(host, key, value)
            add(key)


def note_tree(root: Any, header: Tree | None) -> None:
    if record := tree_record(header, len(root._children)):
        setattr(root, TREE_RECORD, record)
