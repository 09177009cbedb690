"""From DendroPy's nodes to ours."""

from __future__ import annotations

from collections import Counter
from operator import attrgetter
from typing import Any

import dendropy

from ...formats import door
from ...model.node import Node
from ...model.tree import Tree
from .. import released
from ..records import BLANK, CONVERTED, DROP_IN, RECORD, UNPARSED, Way, way_of
from ..way_back import (
    Slots,
    collect,
    fields_shown,
    is_as_written,
    label_shown,
    merge_brackets,
    merge_comments,
    merge_keys,
    merge_slots,
    merge_values,
    number_or_loss,
)
from .annotations import LazyAnnotations, Pairs, annotations_of, as_values, native_pairs
from .build import comments_in


def owns(thing: object) -> bool:
    return isinstance(thing, (dendropy.Tree, dendropy.Node))


def from_host(thing: Any, losses: Counter[str]) -> Tree:
    is_tree = isinstance(thing, dendropy.Tree)
    seed = thing.seed_node if is_tree else thing
    root = collect(seed, attrgetter("_child_nodes"), lambda host: _node(host, losses))
    if not is_tree:
        return Tree(root)
    record = getattr(thing, RECORD, {})
    record = record if isinstance(record, dict) else released.dendropy_tree(record)
    tree = door.restore_header(record.get("header", {}), root)
    tree.rooted = thing.is_rooted
    if thing.label is not None or record.get("shows_name"):
        tree.name = None if thing.label is None else str(thing.label)
    literal = set(tree.attributes)
    was = as_values(record.get("annotations", ()), literal)
    merge_values(tree, was, as_values(annotations_of(thing), literal))
    gone, new = _merge_comments(tree, record.get("comments", []), thing.comments)
    if gone:
        before, after = door.tree_of_brackets(gone), door.tree_of_brackets(new)
        merge_values(tree, before.attributes._values, after.attributes._values)
        tree.weight = tree.weight if before.weight is None else after.weight
        tree.comments += after.comments
    if thing.weight is not None or record.get("shows_weight"):
        tree.weight = number_or_loss(thing.weight, "weight", losses)
    return tree


def _node(host: Any, losses: Counter[str]) -> Node:
    record = getattr(host, RECORD, BLANK)
    kept, way_text = released.dendropy_record(record) if released.is_old(record) else record
    way, taxon = way_of(way_text), host.taxon
    node, written = door.restore(kept, way.syntax)
    if way.view != DROP_IN or not _is_as_read(host, written):
        _merge(host, node, kept, written, way, losses)
    # DendroPy reads a bare underscore as a space, so one that it shows was in quotes.
    if node.name and "_" in node.name and (record is BLANK or way.syntax.spaces):
        door.quote_name(node)
    if taxon is not None and (taxon.comments or taxon.has_annotations):
        losses["taxon annotation"] += len(annotations_of(taxon)) + len(taxon.comments)
    return node


def _is_as_read(host: Any, written: door.NodeText) -> bool:
    """A quick test that spares most nodes the merge."""
    edge, annotations = host._edge, getattr(host, "_annotations", None)
    if edge._label is not None or edge.comments or hasattr(edge, "_annotations"):
        return False
    # A copy of a node whose annotations were cleared has no set of them at all.
    had_annotations = written.brackets is not None and not written.has_only_supports
    if (had_annotations or annotations is not None) and type(annotations) is not LazyAnnotations:
        return False
    if host.comments != (comments_in(written.brackets) if written.brackets else []):
        return False
    if host.taxon is not None:
        return host._label is None and is_as_written(written, host.taxon.label, edge.length, None)
    label = written.shown_support if written.shown_name is None else written.shown_name
    return bool(host._label == label and edge.length == written.length)


def _merge(
    host: Any, node: Node, kept: door.Kept, written: door.NodeText, way: Way, losses: Counter[str]
) -> None:
    edge = host._edge
    was_label, now_label, other_labels = _labels(host, node, written, way)
    pairs = annotations_of(edge) + [("label", label) for label in other_labels]
    if pairs or type(getattr(host, "_annotations", None)) is not LazyAnnotations:
        _merge_annotations(node, kept, way, annotations_of(host) + pairs, was_label)
    if written.brackets or host.comments or edge.comments or way.view == CONVERTED:
        shown = _shown_comments(node, list(written.brackets or ()), way)
        gone, new = _merge_comments(node, shown, [*host.comments, *edge.comments])
        if gone:
            merge_brackets(node, gone, new, was_label)
    length = number_or_loss(edge.length, "length", losses)
    merge_slots(node, was_label, now_label._replace(length=length))


def _labels(
    host: Any, node: Node, written: door.NodeText, way: Way
) -> tuple[Slots, Slots, list[Any]]:
    """What the one label stood for, what it says now, and any labels beside it."""
    taxon, is_clade = host.taxon, bool(host._child_nodes)
    labels = [x for x in (taxon and taxon.label, host._label, host._edge._label) if x is not None]
    if way.view != CONVERTED:
        was = fields_shown(node, written)
    else:
        was = Slots(node.name, node.length, node.support)
    is_split = way.view != CONVERTED and written.shown_name not in (None, was.name)
    if not is_split and (was.name is not None or not is_clade):
        was = was._replace(support=None)  # The one label is the name.
    # A number is a support, unless it takes a name's place.
    first = str(labels[0]) if labels else None
    was_number = way.view != CONVERTED and door.is_shown_as_support(written) and first != was.name
    had_name = was.name is not None and not (is_split or was_number)
    now = label_shown(first, is_name=not is_clade or taxon is not None or had_name)
    if was.support is not None and first == repr(was.support):
        now = Slots(support=was.support)  # Even `nan`.
    others = []
    for label in labels[1:]:
        if now.support is None and is_clade and door.number(str(label)) is not None:
            now = now._replace(support=float(label))
        elif label != labels[0]:
            others.append(label)
    return was, now, others


def _merge_annotations(node: Node, kept: door.Kept, way: Way, pairs: Pairs, slots: Slots) -> None:
    was: dict[str, Any] = {}
    if way.view == CONVERTED:
        was = door.notes_of(node, way.typed)[0]
    elif way.view != UNPARSED and door.has_notes(node):
        was = as_values(native_pairs(kept if isinstance(kept, str) else kept[0], way))
    if was or pairs:
        merge_keys(node, was, as_values(pairs, was), slots)


def _shown_comments(node: Node, brackets: list[str], way: Way) -> list[str]:
    if way.view == CONVERTED:
        return door.notes_of(node, typed=True)[1]
    return brackets if way.view == UNPARSED else comments_in(brackets)


def _merge_comments(
    owner: Node | Tree, was: list[str], current: Any
) -> tuple[list[str], list[str]]:
    """Some comments stand for values, as `[98]` does. Returns any that are gone, and the new."""
    now = [str(comment) for comment in current]
    if now == was:
        return [], []
    stand_ins = [body for body in was if body not in owner.comments]
    gone = [body for body in stand_ins if body not in now]
    new = [body for body in now if body not in was] if gone else []
    merge_comments(owner, was, [body for body in now if body not in stand_ins + new])
    return gone, new
