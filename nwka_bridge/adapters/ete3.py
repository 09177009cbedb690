"""ETE3: attributes are features; what is absent, or has no slot, is noted in the record."""

from __future__ import annotations

from collections import Counter
from functools import cache
from operator import attrgetter
from typing import Any

from ..errors import require
from ..model.node import Node
from ..model.tree import Tree
from .ete import (
    FIELDS,
    Fields,
    header_if_any,
    may_differ,
    native_fields,
    node_back,
    shown_fields,
    tree_around,
)
from .records import RECORD, Memo, collect, mirror, recorder, shown_values

ete3 = require("ete3", "ete3")
_core = require("ete3.coretype.tree", "ete3")
# ETE3 has no None. A value that is still this very object was never set.
_DEFAULT: float = _core.DEFAULT_DIST
_DEFAULT_SUPPORT: float = _core.DEFAULT_SUPPORT
# The record ends with the default. Pickling, as in copy(), makes new floats, and this shows it.
_WITNESS = -1
_NODE_DATA = ("features", "_children", "_up", "_dist", "_support", "_img_style")


class _Reserved:
    """The keys that would break a node of one class."""

    def __init__(self, kind: Any) -> None:
        # A subclass's properties, such as PhyloTree's `species`, are there to be set.
        members = (
            name for name in dir(kind) if not getattr(getattr(kind, name, None), "fset", None)
        )
        self._names = {*dir(ete3.TreeNode), *members, *FIELDS, *_NODE_DATA, RECORD}

    def __contains__(self, key: object) -> bool:
        return key in self._names or str(key).startswith("__")


_reserved = cache(_Reserved)


def owns(thing: object) -> bool:
    return isinstance(thing, ete3.TreeNode)


def to_host(tree: Tree, typed: bool = True) -> Any:
    return fill(ete3.Tree(dist=0.0), tree, typed, native=False)


def fill(root: Any, tree: Tree, typed: bool, native: bool) -> Any:
    """Build the tree on a root. `native`: as ETE3's own reader would, using the tree up."""
    kind: Any = type(root)
    reserved = _reserved(kind)
    new, is_own_class = object.__new__, kind is ete3.TreeNode
    header, record_of = header_if_any(tree), recorder(typed)
    # Each key's one shared str, or None for a key that has no place on a node.
    feature_of = Memo(lambda key: None if key in reserved else key)

    def make(node: Node, parent: Any) -> Any:
        if parent is None:
            host = root
        elif is_own_class:  # What TreeNode() does, in a third of the time.
            host = new(kind)
            host._children = []
            host._up = parent
            host._dist = _DEFAULT
            host._support = _DEFAULT_SUPPORT
            host._img_style = None
            host.features = {"dist", "support", "name"}
            host.name = ""
            parent._children.append(host)
        else:
            host = kind()
            host._up = parent
            parent._children.append(host)
        name, length, support = node._name, node._length, node._support
        annotated = node._notes or "[" in node._source
        shown = None
        if native and (annotated or (name and node._children)) and may_differ(node):
            fields = native_fields(node)[0]
            if fields != (name, length, support):
                name, length, support = shown = fields
        if name is not None:
            host.name = name
        if length is not None:
            host._dist = length
        if support is not None:
            host._support = support
        host._nwka = record_of(node, shown, header if parent is None else None, None, _DEFAULT)
        if annotated:
            add_feature = host.features.add
            for key, value in shown_values(node, typed).items():
                if (feature := feature_of[key]) is not None:
                    setattr(host, feature, value)
                    add_feature(feature)
        return host

    return mirror(tree.root, make, consume=native)


def from_host(root: Any, losses: Counter[str]) -> Tree:
    placeholders = _Placeholders(root)
    reserved = _reserved(root.__class__)

    def read(host: Any) -> Node:
        record = getattr(host, RECORD, None)
        features = host.features
        # `features` is a set, but the node's dict remembers the order.
        keys = [
            *(key for key in vars(host) if key in features),
            *sorted(features - vars(host).keys()),
        ]
        values = {k: getattr(host, k) for k in keys if k not in FIELDS and hasattr(host, k)}
        losses["style or face"] += host._img_style is not None
        return node_back(record, placeholders.fields(host, record), values, reserved)

    record = getattr(root, RECORD, None)
    return tree_around(collect(root, attrgetter("_children"), read), record)


class _Placeholders:
    """Tells ETE3's stand-ins for an absent name, length or support from real values."""

    def __init__(self, root: Any) -> None:
        own = [node for node in root.traverse() if not hasattr(node, RECORD)]
        intact = any(n._dist is _DEFAULT or n._support is _DEFAULT_SUPPORT for n in own)
        # In a copy of a tree that ETE3 made, all that is left to go by is that no value differs.
        self.no_lengths = not intact and all(n._dist == 1 or n.up is None for n in own)
        self.no_supports = not intact and all(n._support == 1 for n in own)
        self.intact = intact

    def fields(self, host: Any, record: Any) -> Fields:
        length, support = host._dist, host._support
        name = None if host.name is None else str(host.name)
        no_length, no_support = length is _DEFAULT, support is _DEFAULT_SUPPORT
        if record is None:
            shown: Fields = None, None, None
            no_length |= length == 1 and self.no_lengths
            at_an_end = not (self.intact or (host._children and host.up is not None))
            no_support |= support == 1 and (self.no_supports or at_an_end)
        else:
            shown = shown_fields(record)
            if record[_WITNESS] is not _DEFAULT:
                no_length |= length == 1 and shown[1] is None
                no_support |= support == 1 and shown[2] is None
        no_length |= length == 0 and host.up is None and shown[1] is None
        return (
            name if name or shown[0] == "" else None,
            None if no_length else length,
            None if no_support else support,
        )
