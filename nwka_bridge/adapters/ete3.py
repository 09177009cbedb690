"""ETE3: attributes are features; what is absent, or has no slot, is noted in the record."""

from __future__ import annotations

from collections import Counter
from functools import cache
from operator import attrgetter
from typing import Any

from ..errors import require
from ..model.node import Node, state_of
from ..model.tree import Tree
from .ete import FIELDS, Fields, header_if_any, native_fields, node_back, tree_around
from .records import RECORD, collect, mirror, shown_values

ete3 = require("ete3", "ete3")
_core = require("ete3.coretype.tree", "ete3")
# ETE3 has no None. A value that is still this very object was never set.
_DEFAULT: float = _core.DEFAULT_DIST
_DEFAULT_SUPPORT: float = _core.DEFAULT_SUPPORT
# Pickling, as in copy(), makes new floats; this one, kept beside the record, then shows it.
_WITNESS = "_nwka_default"
_NOTHING_MORE = None, None


class _Reserved(frozenset[str]):
    def __contains__(self, key: object) -> bool:
        return super().__contains__(key) or str(key).startswith("__")


@cache
def _reserved(kind: Any) -> _Reserved:
    """Keys that would break a node. A subclass's properties, such as `species`, are for setting."""
    added = (name for name in dir(kind) if not getattr(getattr(kind, name, None), "fset", None))
    return _Reserved([*dir(ete3.TreeNode()), *added, RECORD, _WITNESS])


def owns(thing: object) -> bool:
    return isinstance(thing, ete3.TreeNode)


def to_host(tree: Tree, typed: bool = True) -> Any:
    return fill(ete3.Tree(dist=0.0), tree, typed, native=False)


def fill(root: Any, tree: Tree, typed: bool, native: bool) -> Any:
    """Build the tree on a root. `native`: give the fields as ETE3's own reader does."""
    kind: Any = type(root)
    reserved = _reserved(kind)
    new = _new_node if kind is ete3.TreeNode else kind
    header = header_if_any(tree)

    def make(node: Node, parent: Any) -> Any:
        if parent is None:
            host = root
        else:
            host = new()
            host._up = parent
            parent._children.append(host)
        fields = node._name, node._length, node._support
        notes: tuple[Any, Any] = _NOTHING_MORE
        if native and (shown := native_fields(node)[0]) != fields:
            fields, notes = shown, (shown, None)
        name, length, support = fields
        if name is not None:
            host.name = name
        if length is not None:
            host._dist = length
        if support is not None:
            host._support = support
        if values := shown_values(node, typed):
            if not reserved.isdisjoint(values) or "__" in "".join(values):
                values = {key: value for key, value in values.items() if key not in reserved}
            host.features.update(values)
            for key, value in values.items():
                setattr(host, key, value)
        host._nwka = state_of(node), typed, notes if parent is not None else (notes[0], header)
        host._nwka_default = _DEFAULT
        return host

    return mirror(tree.root, attrgetter("_children"), make)


def _new_node() -> Any:
    """What `TreeNode()` makes, in a third of the time."""
    host = object.__new__(ete3.TreeNode)
    host._children = []
    host._up = None
    host._dist = _DEFAULT
    host._support = _DEFAULT_SUPPORT
    host._img_style = None
    host.features = {"dist", "support", "name"}
    host.name = ""
    return host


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
    return tree_around(collect(root, attrgetter("_children"), read), record and record[2][1])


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
            shown = record[2][0] or record[0][:3]
            if getattr(host, _WITNESS, None) is not _DEFAULT:
                no_length |= length == 1 and shown[1] is None
                no_support |= support == 1 and shown[2] is None
        no_length |= length == 0 and host.up is None and shown[1] is None
        return (
            name if name or shown[0] == "" else None,
            None if no_length else length,
            None if no_support else support,
        )
