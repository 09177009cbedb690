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
from ..records import BLANK, CONVERTED, DROP_IN, IN_ANNOTATION, RECORD, UNPARSED, Way
from ..supports import Loans, restored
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
    with_support_placed,
)
from .annotations import SUPPORT, LazyAnnotations, Pairs, annotations_of, as_values, native_pairs
from .build import comments_in
from .names import Speller, quote_underscores, respell


def owns(thing: object) -> bool:
    return isinstance(thing, (dendropy.Tree, dendropy.Node))


def from_host(thing: Any, losses: Counter[str], spell: Speller = quote_underscores) -> Tree:
    """`spell` says how to write the names that no drop-in reader read."""
    is_tree, loans = isinstance(thing, dendropy.Tree), Loans(losses)
    seed = thing.seed_node if is_tree else thing
    root = collect(seed, attrgetter("_child_nodes"), lambda host: _node(host, spell, loans, losses))
    loans.settle(root)
    if not any(hasattr(host, RECORD) for host in seed.preorder_iter()):
        door.name_numbered_clades(root)
    return _tree(thing, root, losses) if is_tree else Tree(root)


def _tree(host: Any, root: Node, losses: Counter[str]) -> Tree:
    record = getattr(host, RECORD, {})
    record = record if isinstance(record, dict) else released.dendropy_tree(record)
    tree = door.restore_header(record.get("header", {}), root)
    tree.rooted = host.is_rooted
    is_as_read = tree.name is not None and host.label == tree.name.replace("_", " ")
    if record.get("shows_name") if host.label is None else not is_as_read:
        tree.name = None if host.label is None else str(host.label)
    literal = set(tree.attributes)
    was = as_values(record.get("annotations", ()), literal)
    now = as_values(annotations_of(host), literal)
    merge_values(tree, was, now)
    for key, value in () if record else now.items():
        door.set_value(tree.attributes, key, value)
    gone, new = _merge_comments(tree, record.get("comments", []), host.comments)
    if gone:
        before, after = door.tree_of_brackets(gone), door.tree_of_brackets(new)
        merge_values(tree, before.attributes._values, after.attributes._values)
        tree.weight = tree.weight if before.weight is None else after.weight
        tree.comments += after.comments
    if host.weight is not None or record.get("shows_weight"):
        tree.weight = number_or_loss(host.weight, "weight", losses)
    return tree


def _node(host: Any, spell: Speller, loans: Loans, losses: Counter[str]) -> Node:
    record, taxon = getattr(host, RECORD, BLANK), host.taxon
    record = released.dendropy_record(record) if released.is_old(record) else record
    if record is BLANK:
        node = _own_node(host, losses)
    else:
        node, written, way = restored(record)
        if way.view != DROP_IN or way.support_place or not _is_as_read(host, written):
            loans.note(node, written, way)
            _merge(host, node, written, way, losses)
    respell(node, host, record, spell)
    if taxon is not None and (taxon.comments or taxon.has_annotations):
        losses["taxon annotation"] += len(annotations_of(taxon)) + len(taxon.comments)
    return node


def _own_node(host: Any, losses: Counter[str]) -> Node:
    """For a node that DendroPy read or made itself."""
    edge, labels = host._edge, _labels_of(host)
    now, others = _read_labels(host, labels, was_name=False)
    pairs = annotations_of(host) + annotations_of(edge) + [("label", label) for label in others]
    is_label = labels and now.name != str(labels[0])
    length = number_or_loss(edge.length, "length", losses)
    label, is_tip = str(labels[0]) if is_label else "", not host._child_nodes
    values = as_values(pairs) if pairs else {}
    node = door.node_of_values(values, is_tip, now.name, length, now.support, label)
    if host.comments or edge.comments:
        comments = [str(comment) for comment in (*host.comments, *edge.comments)]
        merge_brackets(node, [], comments, now._replace(name=node.name, support=node.support))
    return node


def _is_as_read(host: Any, written: door.NodeText) -> bool:
    """Whether nobody has touched a node since a drop-in reader made it, as holds for most."""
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


def _merge(host: Any, node: Node, written: door.NodeText, way: Way, losses: Counter[str]) -> None:
    edge = host._edge
    was, now, other_labels = _slots(host, node, written, way)
    pairs = annotations_of(edge) + [("label", label) for label in other_labels]
    if pairs or type(getattr(host, "_annotations", None)) is not LazyAnnotations:
        values = annotations_of(host) + pairs
        if way.support_place == IN_ANNOTATION:
            values, now = _take_support(values, now, losses)
        _merge_annotations(node, written, way, values, was, bool(host._child_nodes))
    if written.brackets or host.comments or edge.comments or way.view == CONVERTED:
        shown = _shown_comments(node, list(written.brackets or ()), way)
        gone, new = _merge_comments(node, shown, [*host.comments, *edge.comments])
        if gone:
            merge_brackets(node, gone, new, was)
    merge_slots(node, was, now._replace(length=number_or_loss(edge.length, "length", losses)))


def _slots(
    host: Any, node: Node, written: door.NodeText, way: Way
) -> tuple[Slots, Slots, list[Any]]:
    """What the node's label stood for at first, what it says now, and any labels beside it."""
    labels, is_read = _labels_of(host), way.view != CONVERTED
    first = str(labels[0]) if labels else None
    was = fields_shown(node, written) if is_read else Slots(node.name, node.length, node.support)
    is_split = is_read and written.shown_name not in (None, was.name)  # `n/97`
    if not is_split and (was.name is not None or not host._child_nodes):
        was = was._replace(support=None)  # The one label is the name.
    was_number = is_read and written.is_name_shown_as_support() and first != was.name
    was_name = was.name is not None and not (is_split or was_number)
    now, others = _read_labels(host, labels, was_name)
    if was.support is not None and first == repr(was.support):
        now = Slots(support=was.support)  # Even `nan`.
    return with_support_placed(was, node, way), now, others


def _labels_of(host: Any) -> list[Any]:
    labels = host.taxon and host.taxon.label, host._label, host._edge._label
    return [label for label in labels if label is not None]


def _read_labels(host: Any, labels: list[Any], was_name: bool) -> tuple[Slots, list[Any]]:
    """On a clade a number is a support, unless it has taken a name's place."""
    is_clade = bool(host._child_nodes)
    is_name = was_name or not is_clade or host.taxon is not None
    now, others = label_shown(str(labels[0]) if labels else None, is_name), []
    for label in labels[1:]:
        if now.support is None and is_clade and door.number(str(label)) is not None:
            now = now._replace(support=float(label))
        elif label != labels[0]:
            others.append(label)
    return now, others


def _take_support(pairs: Pairs, now: Slots, losses: Counter[str]) -> tuple[Pairs, Slots]:
    """Move a named clade's support from its annotations to its slots."""
    shown = dict(pairs).get(SUPPORT)
    support = number_or_loss(shown, "support", losses) if now.support is None else now.support
    return [pair for pair in pairs if pair[0] != SUPPORT], now._replace(support=support)


def _merge_annotations(
    node: Node, written: door.NodeText, way: Way, pairs: Pairs, slots: Slots, is_clade: bool
) -> None:
    was: dict[str, Any] = {}
    if way.view == CONVERTED:
        was = door.notes_of(node, way.typed)[0]
    elif way.view != UNPARSED and written.brackets is not None:
        was = as_values(native_pairs(written.source, way))
    if was or pairs:
        merge_keys(node, written, was, as_values(pairs, was), slots)
    counted = dict(pairs).get(SUPPORT)  # As `summarize_splits_on_tree` leaves it.
    if type(counted) is float and SUPPORT not in was and node.support is None and is_clade:
        node.support = node.attributes.pop(SUPPORT, counted)


def _shown_comments(node: Node, brackets: list[str], way: Way) -> list[str]:
    if way.view == CONVERTED:
        return door.notes_of(node, typed=True)[1]
    return brackets if way.view == UNPARSED else comments_in(brackets)


def _merge_comments(
    owner: Node | Tree, was: list[str], current: Any
) -> tuple[list[str], list[str]]:
    """Merge the remarks. A comment such as `[98]` stands for a value, and needs more.

    Returns those of that kind that are gone, and the comments that came in their place.
    """
    now = [str(comment) for comment in current]
    if now == was:
        return [], []
    stand_ins = [body for body in was if body not in owner.comments]
    gone = [body for body in stand_ins if body not in now]
    new = [body for body in now if body not in was] if gone else []
    merge_comments(owner, was, [body for body in now if body not in stand_ins + new])
    return gone, new
