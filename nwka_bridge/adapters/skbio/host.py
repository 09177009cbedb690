"""scikit-bio's `TreeNode`: it has a name, a length and a support, and we add `attributes`.

A tip is given no support, since scikit-bio's writer would put it into the name: `'1.0:Aus'`.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping
from operator import attrgetter
from typing import Any

from skbio import TreeNode

from ...formats import door
from ...model.node import Node
from ...model.tree import Tree
from ...model.values import plain_value
from ..as_read import given_for
from ..edits import is_plain, label_shown
from ..headers import header_of_root, put_header, tree_with
from ..host import Host, Showing
from ..outward import Builder
from ..places import Places
from ..record import NO_KEYS, SPACED, Route

_MEMBERS = frozenset([*vars(TreeNode()), "attributes"])


class ScikitBio(Host):
    moves_supports = True

    def __init__(self, kind: Any = TreeNode) -> None:
        """A tree is built of the class `kind`."""
        self._kind = kind

    @staticmethod
    def owns(thing: object) -> bool:
        return isinstance(thing, TreeNode)

    children_of: Any = attrgetter("children")

    def given_by_text(self, text: door.NodeText, route: Route) -> Showing:
        """A label such as `95` stays in `name`, as text, for `assign_supports` to find there."""
        name = text.shown_name
        support: Any = text.support
        if name is None:
            name = None if text.shown_support else text.name
            support = text.shown_support or support
        elif name != text.name:  # `95/100`
            support = None
        if text.source[:1] != ")":
            support = None
        if name and route.maker == SPACED and not text.name_is_quoted:
            name = name.replace("_", " ")
        if text.brackets is None or text.has_only_supports:
            return name, text.length, support, NO_KEYS, ()
        keys = text.nhx_texts
        if keys is None or text.field_keys:
            keys = route.syntax.notes(text.source, text, route.typed)[0]
        return name, text.length, support, keys, ()

    def given_by_node(self, node: Node, route: Route, is_clade: bool) -> Showing:
        support = node._support if is_clade else None
        return node._name, node._length, support, door.notes_of(node, route.typed)[0], ()

    def tree_from(self, tree: Tree, typed: bool) -> Any:
        root = Builder(self, self._kind, typed).from_nodes(tree.root)
        put_header(self, root, tree, vars)
        return root

    def read(self, text: door.TreeText, typed: bool, maker: str) -> Any:
        """The tree of a text, as the drop-in reader gives it."""
        root = Builder(self, self._kind, typed).from_text(text, maker)
        put_header(self, root, text.header, vars)
        return root

    def maker(self, route: Route, record_for: Any) -> Callable[..., Any]:

        def make(
            text: door.NodeText, children: Any, depth: int, blank: Any, given: Any = None
        ) -> Any:
            name, length, support, keys, _ = given = given or self.given_by_text(text, route)
            if type(support) is str:
                name, support = support, None
            native = self._kind.__new__(self._kind) if blank is None else blank
            native.__init__(name, length, support)
            native.attributes = dict(keys or ())
            native._nwka = record_for(native, text, given, children, depth)
            if children:  # `extend` would clear the caches up to the root.
                native.children = children
                for child in children:
                    child.parent = native
            return native

        return make

    def show_support(
        self, native: Any, support: float | None, lender: str | None
    ) -> tuple[str | None, Any]:
        native.support = support
        return native.name, support

    def open(self, thing: Any, losses: Counter[str]) -> tuple[Any, bool]:
        self._top, self._losses, self._has_records = thing, losses, False
        self._not_data = _MEMBERS.union(getattr(thing.root(), "_registered_caches", ()))
        return thing, thing.parent is None

    def shown(self, native: Any, given: Showing | None) -> Showing:
        name, support = None if native.name is None else str(native.name), native.support
        if name and support is None and native.children and (not given or type(given[2]) is str):
            name, support = label_shown(name, given)
        elif given and name == given[2]:  # The label `95` is no name, though `support` is set too.
            name = None
        members = vars(native)
        keys = members.get("attributes")
        keys = keys if isinstance(keys, Mapping) else {}
        if len(members) > len(_MEMBERS) + 1 or given is None:
            keys = {str(key): value for key, value in keys.items()} | self._other_values(members)
        self._has_records |= given is not None
        return name, native.length, support, keys, ()

    def _other_values(self, members: dict[str, Any]) -> dict[str, Any]:
        """What someone has set on a node, as in `node.rate = 2`."""
        values = {}
        for key, value in members.items():
            if key in self._not_data or key.startswith("_") or value is None:
                continue
            if is_plain(value := plain_value(value)):
                values[key] = value
            else:
                self._losses[key] += 1
        return values

    def finish_nodes(self, root: Node, places: Places) -> None:
        if not self._has_records:
            door.name_numbered_clades(root)
        elif not (places.is_as_built or places.is_doubled):
            _take_moved_labels(places)
            _undo_shared_supports(places)

    def tree_around(self, root: Node, is_rerooted: bool) -> Tree:
        top, header = self._top, {}
        if top.parent is None:
            header = header_of_root(self, top, vars, bool(top.length), self._losses)
        return tree_with(header, root, is_rerooted)


def _take_moved_labels(places: Places) -> None:
    """`root_at(branch_attrs=["name"])` moves a label such as `95` to a node that had none."""
    for stretch in places.stretches if places.is_rerooted else ():
        for node in stretch.nodes:
            if node._name and node._support is None and not places.is_at_home(node):
                labels = [given_for(part.record, places).support for part in stretch.parts]
                if node._name in labels:
                    node._name, node._support = None, door.number(node._name or "")


def _undo_shared_supports(places: Places) -> None:
    """Give a node its own support again, if it shows that of another part of the same branch.

    scikit-bio's rooting and unrooting copy the support of one half of a root's branch to the other,
    even to a tip. That is no edit of the user's.
    """
    for stretch in (stretch for stretch in places.stretches if len(stretch.parts) > 1):
        given = [given_for(part.record, places).support for part in stretch.parts]
        shown = [node._support for node in stretch.nodes]
        is_shared = len(shown) == 2 and shown[0] == shown[1] and places.root not in places.held
        for node in filter(places.is_at_home, stretch.nodes):
            record = places.held[node]
            own = given_for(record, places).support
            if (is_shared or node.is_tip) and node._support in set(given) - {own}:
                node._support = record.support if own is None else float(own)


HOST = ScikitBio
