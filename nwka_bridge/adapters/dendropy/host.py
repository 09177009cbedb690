"""DendroPy's nodes: tips have taxa, a support is an internal label, attributes are annotations."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping
from operator import attrgetter
from typing import Any

import dendropy

from ...formats import door
from ...formats.newick.syntax import text_of
from ...model.node import Node
from ...model.tree import Tree
from ...model.values import short_text
from ..edits import label_shown
from ..host import Host, Showing
from ..outward import Builder
from ..places import Places
from ..record import (
    CONVERTED,
    KEPT,
    LABEL,
    NO_KEYS,
    RECORD,
    ROUTE,
    UNPARSED,
    Packed,
    Route,
    route_of,
)
from . import trees
from .annotations import (
    SUPPORT,
    LazyAnnotations,
    annotate,
    annotations_of,
    as_values,
    comments_in,
    native_pairs,
)
from .names import Speller, give_taxa, name_on_taxon, quote_underscores, respell
from .taxa import Taxa

_Node, _Edge, _new = dendropy.Node, dendropy.Edge, object.__new__
_LAYOUT_IS_KNOWN = " ".join([*vars(_Node()), *vars(_Edge())]) == (
    "_label taxon age _edge _child_nodes _parent_node comments "
    "_label _head_node rootedge length _bipartition comments"
)


class Dendropy(Host):
    decodes_keys_on_demand = has_tree_object = has_one_label = True

    def __init__(self, taxa: Taxa | None = None, spell: Speller = quote_underscores) -> None:
        """A tree's tips get their taxa from `taxa`. `spell` writes names that no file spelled."""
        self._taxa = taxa
        self._spell = spell
        self.named: list[Any] = []  # Until it is given its taxon, such a node has its name there.

    @staticmethod
    def owns(thing: object) -> bool:
        return isinstance(thing, (dendropy.Tree, _Node))

    children_of: Any = attrgetter("_child_nodes")

    def given_by_text(self, text: door.NodeText, route: Route) -> Showing:
        name, brackets = text.shown_name, text.brackets
        support: Any = None
        if name is None and text.source[:1] == ")":
            support = text.shown_support
        if brackets is None:
            return name, text.length, support, NO_KEYS, ()
        if text.has_only_supports or route.maker == UNPARSED:
            return name, text.length, support, NO_KEYS, tuple(brackets)
        if (
            route.syntax.support_from
            and text.source[:1] == ")"
            and text.has_asked_support(route.syntax)
        ):
            support = text.support if name and route.typed else text.support_text
        return name, text.length, support, None, comments_in(brackets)

    def given_by_node(self, node: Node, route: Route, is_clade: bool) -> Showing:
        keys, comments = door.notes_of(node, route.typed)
        support: Any = None
        if node._support is not None and is_clade and (node._name is None or SUPPORT not in keys):
            support = node._support if node._name and route.typed else _support_text(node)
        return node._name, node._length, support, keys or NO_KEYS, tuple(comments)

    def keys_given(self, node: Node, route: Route) -> Mapping[str, Any]:
        if route.maker == CONVERTED:
            return door.notes_of(node, route.typed)[0]
        return as_values(native_pairs(node._source, route))

    def tree_from(self, tree: Tree, typed: bool) -> Any:
        taxa = self._taxa or Taxa.new_for([tree])
        self.start(dendropy.Tree(taxon_namespace=taxa.namespace))
        self._typed = typed
        Builder(self, _Node, typed).from_nodes(tree.root)
        give_taxa(self.named, taxa.for_labels([native.taxon for native in self.named]))
        return trees.described(self._tree, tree, typed)

    def start(self, tree: Any) -> None:
        """The next nodes are for this empty tree."""
        self._tree, self.named = tree, []
        self._is_plain_class = type(tree.seed_node) is _Node and _LAYOUT_IS_KNOWN

    def maker(self, route: Route, record_for: Any) -> Callable[..., Any]:
        given_by_text, named = self.given_by_text, self.named
        is_plain_class = self._is_plain_class

        def make(
            text: door.NodeText, children: Any, depth: int, blank: Any, given: Any = None
        ) -> Any:
            keys: Mapping[str, Any] | None
            comments: tuple[str, ...]
            if given is None and text.is_plain:
                name, length, support = text.name, text.length, text.shown_support
                keys, comments = NO_KEYS, ()
            else:
                name, length, support, keys, comments = given = given or given_by_text(text, route)
            if depth and is_plain_class:
                # What Node() makes, in a quarter of the time.
                native = _new(_Node) if blank is None else blank
                native._label = native.taxon = native.age = None
                native._edge = edge = _new(_Edge)
                native._child_nodes = children or []
                native._parent_node = None
                native.comments = []
                edge._label = None
                edge._head_node = native
                edge.rootedge = None
                edge.length = length
                edge._bipartition = None
                edge.comments = []
            else:
                native = self._tree.node_factory() if depth else self._tree.seed_node
                native._child_nodes, native._edge.length = children or [], length
            native._nwka = record = record_for(native, text, given, children, depth)
            if comments:
                native.comments += comments
            if keys is None:
                native._annotations = LazyAnnotations(native, text.source, record[ROUTE])
            elif keys:
                annotate(native, keys.items())
            if children:
                for child in children:  # `add_child` would scan the siblings.
                    child._parent_node = native
                native._label = support if name is None else name
                if support is not None and name is not None:
                    native.annotations.add_new(SUPPORT, support)
            elif name is not None:
                native.taxon = name
                named.append(native)
            return native

        return make

    def decode_keys(self, native: Any) -> None:
        annotations_of(native)

    def show_support(
        self, native: Any, support: float | None, lender: str | None
    ) -> tuple[str | None, Any]:
        """As a clade's label; if that is taken by a name, as the annotation `support`."""
        name = native._label
        if support is None or lender == LABEL:
            return name, None
        if name is None:
            native._label = short_text(support)
            return None, native._label
        if native.annotations.find(name=SUPPORT) is not None:
            return name, None
        shown = support if self._typed else short_text(support)
        native.annotations.add_new(SUPPORT, shown)
        return name, shown

    def open(self, thing: Any, losses: Counter[str]) -> tuple[Any, bool]:
        self._thing, self._losses, self._has_records = thing, losses, False
        top = thing.seed_node if isinstance(thing, dendropy.Tree) else thing
        return top, top._parent_node is None

    def shown(self, native: Any, given: Showing | None) -> Showing:
        edge, taxon = native._edge, native.taxon
        name, support = native._label, None
        other_labels: list[Any] = []
        if edge._label is not None or (taxon is not None and name is not None):
            name, support, other_labels = _read_labels(native, given)
        elif taxon is not None:
            name = name_on_taxon(native, given)
        elif name is not None:
            name, support = (
                label_shown(str(name), given) if native._child_nodes else (str(name), None)
            )
        keys: Mapping[str, Any] | None = NO_KEYS
        annotations = getattr(native, "_annotations", None)
        has_others = other_labels or hasattr(edge, "_annotations")
        if type(annotations) is LazyAnnotations and not has_others:
            keys = None
        elif annotations is not None or has_others:
            pairs = annotations_of(native) + annotations_of(edge)
            keys = as_values(
                pairs + [("label", label) for label in other_labels], _exact_keys(native)
            )
            if given and given[0] is not None and given[2] is not None:  # It was a named clade's.
                support = keys.pop(SUPPORT, None) if support is None else support
                keys.pop(SUPPORT, None)
        if not (native.comments or edge.comments):
            return name, edge.length, support, keys, ()
        return name, edge.length, support, keys, tuple(map(str, [*native.comments, *edge.comments]))

    def finish_node(self, node: Node, native: Any, record: Packed | None, now: Showing) -> None:
        if record:
            self._has_records = True
            if now[3] and node._support is None and native._child_nodes:
                _take_counted_support(node, now[3], record)
        if node._name and (" " in node._name or "_" in node._name):
            respell(node, native, record, self._spell)
        taxon = native.taxon
        if taxon is not None and (taxon.comments or taxon.has_annotations):
            self._losses["taxon annotation"] += len(annotations_of(taxon)) + len(taxon.comments)

    def finish_nodes(self, root: Node, places: Places) -> None:
        if not self._has_records:
            door.name_numbered_clades(root)

    def tree_around(self, root: Node, is_rerooted: bool) -> Tree:
        if not isinstance(self._thing, dendropy.Tree):
            return Tree(root)
        return trees.tree_around(root, self._thing, self._losses)


def _support_text(node: Node) -> str:
    """A node's support, with the digits that were read if they still hold."""
    text = text_of(node)
    holds = text.shown_support is not None and text.support == node._support
    return (text.support_text if holds else None) or short_text(node._support or 0.0)


def _exact_keys(native: Any) -> Mapping[str, Any]:
    """The keys that the converter gave a node, in which a `!` is the key's own, not FigTree's."""
    record = getattr(native, RECORD, None)
    if not (record and any(str(note.name)[:1] == "!" for note in native.annotations)):
        return NO_KEYS
    route = route_of(record[ROUTE])
    node = door.restore(record[KEPT], route.syntax)[0]
    return node.attributes._values if route.maker == CONVERTED else NO_KEYS


def _read_labels(native: Any, given: Showing | None) -> tuple[str | None, Any, list[Any]]:
    """The name, the support and any further labels, among those of a taxon, a node and an edge."""
    on_taxon = native.taxon and name_on_taxon(native, given)
    first, *rest = (
        label for label in (on_taxon, native._label, native._edge._label) if label is not None
    )
    is_name = native.taxon is not None or not native._child_nodes
    name, support = (str(first), None) if is_name else label_shown(str(first), given)
    others = []
    for label in rest:
        if support is None and native._child_nodes and door.number(str(label)) is not None:
            support = float(label)
        elif label != first:
            others.append(label)
    return name, support, others


def _take_counted_support(node: Node, keys: Mapping[str, Any], record: Packed) -> None:
    """`summarize_splits_on_tree` leaves a clade's support in an annotation, as a float."""
    counted = keys.get(SUPPORT)
    if type(counted) is float and node._notes is not None:
        route = route_of(record[ROUTE])
        if SUPPORT not in door.restore(record[KEPT], route.syntax)[0].attributes:
            node.support = node.attributes.pop(SUPPORT, counted)


HOST = Dendropy

# Python stores instances compactly only under names that it met early in their class's life,
# and one more. So the record's comes first.
Dendropy().tree_from(Tree(Node(children=[Node()])), typed=True)
