"""ETE3's nodes: attributes are features, and an absent length or support is ETE3's 1.0."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

import ete3
from ete3.coretype.tree import DEFAULT_DIST, DEFAULT_SUPPORT

from ...formats import door
from ...model.node import Node
from ...model.supports import is_support_label
from ...model.tree import Tree
from ..building import build
from ..ete import FIELD_OF_KEY, TREE_RECORD, tree_record
from ..ete_branches import FIRST_TIP
from ..ete_building import Builder
from ..records import DROP_IN, IN_SLOT, PLACE, RECORD, Record, converted, way_text, with_support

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
    builder = Ete3Builder(ete3.Tree(dist=0.0), door.Syntax(), typed)
    build(tree.root, builder.convert, ete3.TreeNode)
    return builder.finish(tree, tree.root)


class Ete3Builder(Builder):
    """Makes the nodes of one tree as ETE3's own reader does, on a `root` that it was given."""

    def __init__(self, root: Any, syntax: door.Syntax, typed: bool) -> None:
        super().__init__()
        self.root = root
        self._syntax = syntax
        self._typed = typed
        self._way = way_text(DROP_IN, typed, syntax)
        self._reserved = reserved_keys(type(root)).names
        self._is_plain_class = type(root) is ete3.TreeNode
        self._last_tip = -1

    def convert(self, node: Node, children: list[Any] | None, depth: int, blank: Any) -> Any:
        """Makes one from a node of ours."""
        name, (kept, way) = node._name, converted(node, self._typed)
        host = self._node(children, depth, blank, name, node._length, node._support, kept, way)
        if children and name and is_support_label(name):
            self.has_supports_in_names = True
        if values := door.notes_of(node, self._typed)[0]:
            self._add_features(host, values)
        return host

    def make(self, text: door.NodeText, children: list[Any] | None, depth: int, blank: Any) -> Any:
        """Makes one from its text."""
        name, support, syntax = text.name, text.support, self._syntax
        if children and name and not syntax.names:
            if text.is_name_shown_as_support():
                support, name = float(name), None
            elif is_support_label(name):
                self.has_supports_in_names = True
        host = self._node(
            children, depth, blank, name, text.length, support, text.source, self._way
        )
        if text.brackets is None:
            return host
        if (texts := text.nhx_texts) and self._reserved.isdisjoint(texts):
            self._add_features(host, texts)
        elif not (text.has_only_supports and text.brackets):  # `[98]` is no attribute.
            self._add_features(host, syntax.notes(text.source, text, self._typed)[0])
            for key, value in door.nhx_fields(text, syntax).items():
                setattr(host, key, value)
        return host

    def _node(
        self,
        children: list[Any] | None,
        depth: int,
        blank: Any,
        name: str | None,
        length: float | None,
        support: float | None,
        kept: door.Kept,
        way: str,
    ) -> Any:
        if depth and self._is_plain_class:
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
            host = type(self.root)() if depth else self.root
            host._children += children or ()
            for field, value in (("name", name), ("dist", length), ("support", support)):
                if value is not None:
                    setattr(host, field, value)
        if children:
            first_tip = children[0]._nwka[PLACE][FIRST_TIP]
            if support is not None:
                self.has_own_supports = True
            for child in children:
                child._up = host
        else:
            first_tip = self._last_tip = self._last_tip + 1
        # ETE3's default comes last, and `back` explains why.
        host._nwka = kept, way, (first_tip, self._last_tip), DEFAULT_DIST
        return host

    def _add_features(self, host: Any, values: Mapping[str, Any]) -> None:
        reserved, add = self._reserved, host.features.add
        for key, value in values.items():
            if key not in reserved and key[:2] != "__":
                setattr(host, key, value)
                add(key)
        if host._children:
            self.note_values(host, values)

    def finish(self, header: Tree | None, ours: Node | None = None) -> Any:
        """Returns the root. `header` holds what is said of the tree itself."""
        if self.annotated or self.has_supports_in_names:
            self.show_supports(self.root, ours)
        if record := tree_record(header, len(self.root._children)):
            setattr(self.root, TREE_RECORD, record)
        return self.root

    def has_support(self, host: Any) -> bool:
        return host._support is not DEFAULT_SUPPORT

    def lend(self, root: Any, lender: str, supports: dict[Any, float]) -> None:
        for host, support in supports.items():
            host._support = support
            host._nwka = with_support(host._nwka, IN_SLOT, lender)

    def length_of(self, host: Any) -> float | None:
        return None if host._dist is DEFAULT_DIST else float(host._dist)

    def record_of(self, host: Any) -> Record:
        record: Record = host._nwka
        return record

    def put_record(self, host: Any, record: Record) -> None:
        host._nwka = record
