"""DendroPy's nodes: tips have taxa, a support is an internal label, attributes are annotations."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from operator import attrgetter
from typing import Any

import dendropy
from dendropy.dataio.nexusprocessing import process_comments_for_item

from ...formats import door
from ...model.node import Node
from ...model.tree import Tree
from ...model.values import copy_value, short_text
from ..building import build
from ..records import IN_ANNOTATION, IN_SLOT, converted, way_text, with_support
from ..supports import Annotated, has_own_supports, is_asked_support, lent_by_key
from .annotations import SUPPORT, LazyAnnotations, Pairs, annotate
from .taxa import Taxa

_Node, _Edge, _new = dendropy.Node, dendropy.Edge, object.__new__
_LAYOUT_IS_KNOWN = " ".join([*vars(_Node()), *vars(_Edge())]) == (
    "_label taxon age _edge _child_nodes _parent_node comments "
    "_label _head_node rootedge length _bipartition comments"
)

NewNode = Callable[[list[Any] | None, Any, Any], Any]


def to_host(tree: Tree, typed: bool = True, taxon_namespace: Any = None) -> Any:
    labels = [tip.name for tip in tree.tips() if tip.name is not None]
    if taxon_namespace is None:
        clash = len({label.lower() for label in labels}) < len(set(labels))
        taxon_namespace = dendropy.TaxonNamespace(is_case_sensitive=clash)
    host_tree = dendropy.Tree(taxon_namespace=taxon_namespace)
    taxa = iter(Taxa(taxon_namespace, fold_case=False).for_labels(labels))
    new_node = _node_factory(host_tree)
    annotated: Annotated = {}

    def make(node: Node, children: list[Any] | None, depth: int, blank: Any) -> Any:
        host = new_node(children, node.length, blank)
        host._nwka = converted(node, typed)
        if children:
            host._label = node.name
        elif node.name is not None:
            host.taxon = next(taxa)
        values, host.comments = door.notes_of(node, typed)
        if values:
            annotate(host, values.items())
        if children and node.support is not None:
            _show_support(host, node.support, door.support_text(node), typed)
        elif children and values:
            annotated[host] = values
        return host

    host_tree.seed_node = build(tree.root, make, _Node)
    lenders = {} if has_own_supports(tree.root) else annotated
    key, supports = lent_by_key(lenders, attrgetter("edge.length"))
    for host, support in supports.items():
        _show_support(host, support, short_text(support), typed, key)
    host_tree.label, host_tree.is_rooted, host_tree.weight = tree.name, tree.rooted, tree.weight
    host_tree.comments = list(tree.comments)
    note_tree(host_tree, tree, list(door.notes_of(tree, typed)[0].items()))
    return host_tree


def _show_support(
    host: Any, support: float, text: str | None, typed: bool, lender: str | None = None
) -> None:
    """As a clade's label; if that is taken by a name, as the annotation `support`."""
    if host._label is None and host._edge._label is None and host.taxon is None:
        host._label, place = text, IN_SLOT
    elif host.annotations.find(name=SUPPORT) is None:
        host.annotations.add_new(SUPPORT, support if typed else text)
        place = IN_ANNOTATION
    else:
        return
    host._nwka = with_support(host._nwka, place, lender)


def note_tree(host_tree: Any, header: Tree, pairs: Pairs, shows_name: bool = True) -> None:
    """Give a tree its annotations and its record. Its other fields must be set already."""
    if pairs:
        annotate(host_tree, [(name, copy_value(value)) for name, value in pairs])
    host_tree._nwka = {
        "header": door.keep_header(header),
        "annotations": pairs,
        "comments": host_tree.comments[:],
        "shows_weight": host_tree.weight is not None,
        "shows_name": shows_name,
    }


def _node_factory(host_tree: Any) -> NewNode:
    """Makes a node over its children, with a length. `add_child` would scan the siblings."""

    def by_factory(children: list[Any] | None, length: Any, _blank: Any) -> Any:
        return _filled(host_tree.node_factory(), children, length)

    is_own_class = type(host_tree.seed_node) is _Node and _LAYOUT_IS_KNOWN
    return _own_node if is_own_class else by_factory


def _filled(host: Any, children: list[Any] | None, length: Any) -> Any:
    host._child_nodes, host._edge.length = children or [], length
    for child in children or ():
        child._parent_node = host
    return host


def _own_node(children: list[Any] | None, length: Any, blank: Any) -> Any:
    """What Node() makes, in a quarter of the time."""
    host = _new(_Node) if blank is None else blank
    host._label = host.taxon = host.age = None
    host._edge = edge = _new(_Edge)
    host._child_nodes = children or []
    host._parent_node = None
    host.comments = []
    edge._label = None
    edge._head_node = host
    edge.rootedge = None
    edge.length = length
    edge._bipartition = None
    edge.comments = []
    if children:
        for child in children:
            child._parent_node = host
    return host


def comments_in(brackets: Sequence[str]) -> list[str]:
    """To DendroPy, every bracket but `[&key=value]` is a comment."""
    comments = []
    for body in brackets:  # Quicker than a comprehension, for one or two.
        if "=" not in body or body[0] != "&":
            comments.append(body)
    return comments


def maker(
    host_tree: Any, settings: Any, view: str, typed: bool, syntax: door.Syntax, named: list[Any]
) -> door.Maker:
    """Makes nodes as DendroPy's own reader does, under the `settings` that it holds.

    Taxa are given out later. Until then `node.taxon` is the label, and the node waits in `named`.
    """
    new_node = _node_factory(host_tree)
    ways = way_text(view, typed, syntax), way_text(view, typed, syntax.of_only_pairs())
    tip_taxa = not settings.suppress_leaf_node_taxa
    inner_taxa = not settings.suppress_internal_node_taxa
    on_edges, extract = (
        settings.is_assign_internal_labels_to_edges,
        settings.extract_comment_metadata,
    )
    has_floats = settings.edge_length_type is float and not settings.suppress_edge_lengths

    def make(text: door.NodeText, children: list[Any] | None, depth: int, blank: Any) -> Any:
        length, label, brackets = text.length, text.shown_name, text.brackets
        if not has_floats and text.length_text is not None:
            length = _length_under(settings, text.length_text)
        if depth:
            host = new_node(children, length, blank)
        else:
            host = _filled(host_tree.seed_node, children, length)
        host._nwka = record = text.source, ways[text.has_only_pairs]
        if label is None and children:
            label = text.shown_support
        if label is None:
            pass
        elif inner_taxa if children else tip_taxa:
            host.taxon = label
            named.append(host)
        elif on_edges:
            host._edge._label = label
        else:
            host._label = label
        if brackets is None:
            pass
        elif extract is True and text.has_only_supports:
            host.comments += brackets
        elif extract is True:
            if brackets:
                host.comments = comments_in(brackets)
            host._annotations = LazyAnnotations(host, record)
        else:
            process_comments_for_item(host, brackets, extract)
            if extract:  # A function of the caller's says what the attributes are.
                del host._nwka
                return host
        if syntax.support_from and children and is_asked_support(text, syntax):
            _show_support(host, text.support or 0.0, text.support_text, typed)
        return host

    return make


def _length_under(settings: Any, text: str) -> Any:
    if settings.suppress_edge_lengths:
        return None
    try:
        return settings.edge_length_type(text)
    except ValueError:
        malformed = type(settings).NewickReaderMalformedStatementError
        raise malformed(message=f"Invalid edge length: '{text}'") from None


# Python stores instances compactly only under names that it met early in their class's life,
# and one more. So the record's comes first.
to_host(Tree(Node(comments=[""])))
