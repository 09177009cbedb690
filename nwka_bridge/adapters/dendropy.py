"""DendroPy: tips have taxa, a support is an internal label, attributes are annotations."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from operator import attrgetter
from typing import Any

from ..errors import require
from ..formats.newick.entries import SUPPORT
from ..formats.newick.literals import number
from ..formats.newick.syntax import split_label
from ..model.node import Node
from ..model.tree import Tree, header_of, restore_tree
from ..model.values import copy_value
from .dendropy_taxa import Taxa
from .dendropy_values import (
    LazyAnnotations,
    Slots,
    annotate,
    annotations_of,
    native_slots,
    take_annotations,
)
from .dropin import reading_of
from .records import (
    RECORD,
    SHOWN,
    TYPED,
    collect,
    comments_of,
    mapping_values,
    mirror,
    node_in,
    number_or_loss,
    recorder,
    shown_values,
    take_comments,
    take_field,
)

dendropy = require("dendropy", "dendropy")
_Node, _Edge = dendropy.Node, dendropy.Edge

# What a record notes of the annotations: made by a converter, by the drop-in reader, or not at all.
CONVERTED, NATIVE, UNSHOWN = range(3)
_BLANK = recorder(True)(Node(), UNSHOWN, None, None, None)
_LAYOUT_IS_KNOWN = " ".join([*vars(_Node()), *vars(_Edge())]) == (
    "_label taxon age _edge _child_nodes _parent_node comments "
    "_label _head_node rootedge length _bipartition comments"
)


def owns(thing: object) -> bool:
    return isinstance(thing, (dendropy.Tree, dendropy.Node))


def to_host(tree: Tree, typed: bool = True, taxon_namespace: Any = None) -> Any:
    if taxon_namespace is None:
        names = {tip._name for tip in tree.tips() if tip._name}
        clash = len({name.lower() for name in names}) < len(names)
        taxon_namespace = dendropy.TaxonNamespace(is_case_sensitive=clash)
    host_tree = dendropy.Tree(taxon_namespace=taxon_namespace)
    labels = [tip._name for tip in tree.tips() if tip._name is not None]
    taxa = iter(Taxa(taxon_namespace, fold_case=False).for_labels(labels))

    new_child, record_of = node_maker(host_tree), recorder(typed)

    def make(node: Node, parent: Any) -> Any:
        host = new_child(parent)
        label = node._name
        if node._children:
            host._label = label = _support_label(node) if label is None else label
        elif label is not None:
            host.taxon = next(taxa)
        host._edge.length = node._length
        if values := shown_values(node, typed):
            annotate(host, values.items())
        if node._notes:
            host.comments = comments_of(node)
        host._nwka = record_of(node, CONVERTED, label, node._length, None)
        return host

    mirror(tree.root, make)
    host_tree.label, host_tree.is_rooted, host_tree.weight = tree.name, tree.rooted, tree.weight
    host_tree.comments = list(tree.comments)
    values = mapping_values(tree.attributes, typed)
    note_tree(host_tree, tree, [(key, value, key) for key, value in values.items()], CONVERTED)
    return host_tree


def _support_label(node: Node) -> str | None:
    if node._support is None:
        return None
    if node._notes is None and (label := split_label(node._source)[0][1:]):
        return label
    reading = reading_of(node)
    entry = reading.fields.get(SUPPORT) if reading else None
    as_read = entry and entry.key is None and number(entry.text) == node._support
    return entry.text if entry and as_read else repr(node._support).removesuffix(".0")


def node_maker(host_tree: Any) -> Callable[[Any], Any]:
    """A function that gives a parent a new last child, and for no parent the tree's root."""
    root, new = host_tree.seed_node, object.__new__

    def by_factory(parent: Any) -> Any:
        if parent is None:
            return root
        host = host_tree.node_factory()
        host._parent_node = parent
        parent._child_nodes.append(host)  # add_child scans the siblings.
        return host

    def directly(parent: Any) -> Any:
        """The same for DendroPy's own class, in a quarter of the time."""
        if parent is None:
            return root
        host = new(_Node)
        host._label = host.taxon = host.age = None
        host._edge = edge = new(_Edge)
        host._child_nodes = []
        host._parent_node = parent
        host.comments = []
        edge._label = None
        edge._head_node = host
        edge.rootedge = edge.length = edge._bipartition = None
        edge.comments = []
        parent._child_nodes.append(host)
        return host

    return directly if type(root) is _Node and _LAYOUT_IS_KNOWN else by_factory


def note_tree(host_tree: Any, tree: Tree, slots: Slots, mode: int) -> None:
    """Annotate a tree whose other fields are set, and record what it shows."""
    for name, value, _ in slots:
        host_tree.annotations.add(dendropy.datamodel.basemodel.Annotation(name, copy_value(value)))
    shown = host_tree.label, host_tree.is_rooted, host_tree.weight, host_tree.comments[:], slots
    host_tree._nwka = header_of(tree), mode, shown


def from_host(thing: Any, losses: Counter[str]) -> Tree:
    is_tree = isinstance(thing, dendropy.Tree)
    seed = thing.seed_node if is_tree else thing
    root = collect(seed, attrgetter("_child_nodes"), lambda host: _node_back(host, losses))
    if not is_tree:
        return Tree(root)
    blank: Any = header_of(Tree()), CONVERTED, (None, None, None, [], [])
    header, mode, (name, rooted, weight, comments, slots) = getattr(thing, RECORD, blank)
    tree = restore_tree(root, header)
    if thing.label is not None or mode == CONVERTED:  # Tree.get() wipes the label it was read with.
        take_field(tree, "name", name, None if thing.label is None else str(thing.label))
    take_field(tree, "rooted", rooted, thing.is_rooted)
    take_field(tree, "weight", weight, number_or_loss(thing.weight, "weight", losses))
    take_annotations(tree, slots, annotations_of(thing))
    take_comments(tree, tree.comments, comments, thing.comments)
    return tree


def _node_back(host: Any, losses: Counter[str]) -> Node:
    edge, taxon = host._edge, host.taxon
    record = getattr(host, RECORD, _BLANK)
    node, typed, (mode, label, length, comments) = node_in(record), record[TYPED], record[SHOWN:]
    slots: Slots = []
    annotations = annotations_of(edge)
    if type(getattr(host, "_annotations", None)) is not LazyAnnotations:  # Or nobody has looked.
        annotations = annotations_of(host) + annotations
        if mode == CONVERTED:
            slots = [(key, value, key) for key, value in shown_values(node, typed).items()]
        elif mode == NATIVE:
            slots = native_slots(node, reading_of(node), typed)
    original = comments_of(node)
    labels = [x for x in (taxon and taxon.label, host.label, edge.label) if x is not None]
    if labels[:1] != ([] if label is None else [label]):
        _take_label(
            node, label, labels[0] if labels else None, bool(host._child_nodes) and not taxon
        )
    for further in labels[1:]:
        if node.support is None and host._child_nodes and number(str(further)) is not None:
            node.support = float(further)
        elif further != labels[0]:
            annotations.append(("label", further))
    if edge.length != length:
        take_field(node, "length", length, number_or_loss(edge.length, "length", losses))
    if slots or annotations:
        take_annotations(node, slots, annotations)
    shown_comments = original if comments is None else comments
    take_comments(node, original, shown_comments, [*host.comments, *edge.comments])
    if taxon is not None:
        losses["taxon annotation"] += len(annotations_of(taxon)) + len(taxon.comments)
    return node


def _take_label(node: Node, shown: str | None, label: Any, may_be_support: bool) -> None:
    """A number is a support unless it takes a name's place; a new name leaves the support be."""
    showed_name = shown is not None and node.name is not None
    if label is None:
        node.name, node.support = None, node.support if showed_name else None
    elif may_be_support and not showed_name and number(str(label)) is not None:
        node.support = float(label)
    else:
        node.name = str(label)
