"""ETE3's nodes: attributes are features, and an absent length or support is ETE3's 1.0."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable
from functools import cache
from operator import attrgetter
from typing import Any

import ete3
from ete3.coretype.tree import DEFAULT_DIST, DEFAULT_SUPPORT

from ...formats import door
from ...model.node import Node
from ...model.tree import Tree
from ..ete.nodes import FIELD_OF_KEY, EteHost
from ..headers import ON_ROOT, header_in, put_header, tree_with
from ..host import Showing
from ..outward import Builder
from ..places import Places
from ..record import DROP_IN, NO_KEYS, OVERRIDE, RECORD, ROUTE, Packed, Route, route_of
from . import subclasses
from .stand_ins import StandIns

_NODE_DATA = ("features", "_children", "_up", "_dist", "_support", "_img_style")
_FIELDS = frozenset(FIELD_OF_KEY)
_Node, _new = ete3.TreeNode, object.__new__


@cache
def _reserved_keys(kind: Any) -> frozenset[str]:
    """The keys that would break a node of this class."""
    # A subclass's properties, such as PhyloTree's `species`, are there to be set.
    members = (key for key in dir(kind) if not getattr(getattr(kind, key, None), "fset", None))
    return frozenset([*dir(_Node), *members, *FIELD_OF_KEY, *_NODE_DATA, RECORD, ON_ROOT])


class Ete3(EteHost):
    reuses_root = True

    def __init__(self, root: Any = None) -> None:
        """A tree is built on `root`, and of its class, if one is given."""
        self._root = root
        super().__init__(_reserved_keys(_Node if root is None else root.__class__))

    @staticmethod
    def owns(thing: object) -> bool:
        return isinstance(thing, _Node)

    children_of: Any = attrgetter("_children")

    def can_show(self, key: str) -> bool:
        return key not in self.reserved and key[:2] != "__"

    def tree_from(self, tree: Tree, typed: bool) -> Any:
        self._root = ete3.Tree(dist=0.0) if self._root is None else self._root
        Builder(self, _Node, typed).from_nodes(tree.root)
        put_header(self, self._root, tree, vars)
        return self._root

    def read(self, text: door.TreeText, typed: bool) -> Any:
        """The tree of a text, as the drop-in reader gives it."""
        Builder(self, _Node, typed).from_text(text, DROP_IN)
        put_header(self, self._root, text.header, vars)
        return self._root

    def maker(self, route: Route, record_for: Any) -> Callable[..., Any]:
        given_by_text, is_plain_class = self.given_by_text, type(self._root) is _Node

        def make(
            text: door.NodeText, children: Any, depth: int, blank: Any, given: Any = None
        ) -> Any:
            if given is None and text.is_plain:
                name, length, support, keys = text.name, text.length, text.support, None
            else:
                name, length, support, keys, _ = given = given or given_by_text(text, route)
            if depth and is_plain_class:
                # What TreeNode() does, in a third of the time.
                native = _new(_Node) if blank is None else blank
                native._children = children or []
                native._up = None
                native._dist = DEFAULT_DIST if length is None else length
                native._support = DEFAULT_SUPPORT if support is None else support
                native._img_style = None
                native.features = {"dist", "support", "name"}
                native.name = name or ""
            else:
                native = self._by_constructor(depth, children, name, length, support)
            native._nwka = record_for(native, text, given, children, depth)
            if children:
                for child in children:
                    child._up = native
            if keys:
                native.features.update(keys)
                for key, value in keys.items():
                    setattr(native, key, value)
            return native

        return make

    def _by_constructor(self, depth: int, children: Any, name: Any, dist: Any, support: Any) -> Any:
        native = type(self._root)() if depth else self._root
        native._children += children or ()
        if name is not None:
            native.name = name
        if dist is not None:
            native.dist = dist
        if support is not None:
            native.support = support
        return native

    def show_support(
        self, native: Any, support: float | None, lender: str | None
    ) -> tuple[str | None, Any]:
        native._support = DEFAULT_SUPPORT if support is None else support
        return native.name or None, support

    def open(self, thing: Any, losses: Counter[str]) -> tuple[Any, bool]:
        self._root, self.losses = thing, losses
        self.reserved = _reserved_keys(thing.__class__)
        self._stand_ins = StandIns(thing)
        if subclasses.has_own_storage(thing.__class__):
            self.children_of = attrgetter("children")
            subclasses.count_other_data(thing, losses)
        return thing, thing.up is None

    def shown(self, native: Any, given: Showing | None) -> Showing:
        name = native.name
        if given is None or name != given[0]:
            name = _name_of(native, given) if name != "" else None
        length, support = self._stand_ins.real_values(native, given)
        keys = NO_KEYS if native.features == _FIELDS else _features_of(native, given is not None)
        if native._img_style is not None:
            self.losses["style or face"] += 1
        return name, length, support, keys, ()

    def finish_node(self, node: Node, native: Any, record: Packed | None, now: Showing) -> None:
        EteHost.finish_node(self, node, native, record, now)
        if record is None and self._stand_ins.is_taxon_id(native, node._name):
            door.relabel(node, node._name or "", is_name=True)

    def finish_nodes(self, root: Node, places: Places) -> None:
        self._stand_ins.undo_ete3s_work(self, places)

    def tree_around(self, root: Node, is_rerooted: bool) -> Tree:
        self.split_pairs(root)
        return tree_with(header_in(vars(self._root)), root, is_rerooted)


def _name_of(native: Any, given: Showing | None) -> str | None:
    """ETE3 has "" for no name. Its own reader leaves the quotes on, and so does the override."""
    name = None if native.name is None else str(native.name)
    if not name:
        return None
    has_quote = name[0] in "'\""
    if has_quote and (given is None or route_of(native._nwka[ROUTE]).maker == OVERRIDE):
        return door.unquoted(name)
    return name


def _features_of(native: Any, is_ours: bool) -> dict[str, Any]:
    # `features` is a set, but the node's dict remembers the order.
    own, features = vars(native), native.features - _FIELDS
    values = {key: value for key, value in own.items() if key in features}
    for key in sorted(features - own.keys()) if len(values) < len(features) else ():
        try:  # A subclass may work it out, and may lack what that takes, as ClusterTree does.
            value = getattr(native, key)
        except Exception:
            continue
        if value is not None and not (isinstance(value, float) and math.isnan(value)):
            values[key] = value
    return values if type(native) is _Node else subclasses.users_features(native, values, is_ours)


HOST = Ete3
