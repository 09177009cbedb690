"""DendroPy's `Tree`: what is said of a tree itself, on the way there and back."""

from __future__ import annotations

from collections import Counter
from typing import Any

from ...formats import door
from ...model.node import Node
from ...model.tree import Tree
from ...model.values import copy_value
from ..edits import merge_remarks, merge_values, number_or_loss
from ..released import dendropy_tree
from .annotations import Pairs, annotate, annotations_of, as_values


def described(native: Any, tree: Tree, typed: bool) -> Any:
    """Give DendroPy's tree the name, rooting, weight, comments and attributes of ours."""
    native.label, native.is_rooted, native.weight = tree.name, tree.rooted, tree.weight
    native.comments = list(tree.comments)
    note_tree(native, tree, list(door.notes_of(tree, typed)[0].items()))
    return native


def note_tree(native: Any, header: Tree, pairs: Pairs, shows_name: bool = True) -> None:
    """Give a tree its annotations and its record. Its other fields must be set already."""
    if pairs:
        annotate(native, [(name, copy_value(value)) for name, value in pairs])
    native._nwka = {
        "header": door.keep_header(header),
        "annotations": pairs,
        "comments": native.comments[:],
        "shows_weight": native.weight is not None,
        "shows_name": shows_name,
    }


def tree_around(root: Node, native: Any, losses: Counter[str]) -> Tree:
    """Our tree over `root`, with what DendroPy's tree says of itself."""
    record = dendropy_tree(native)
    tree = door.restore_header(record.get("header", {}), root)
    tree.rooted = native.is_rooted
    is_as_read = tree.name is not None and native.label == tree.name.replace("_", " ")
    if record.get("shows_name") if native.label is None else not is_as_read:
        tree.name = None if native.label is None else str(native.label)
    literal = set(tree.attributes)
    now = as_values(annotations_of(native), literal)
    merge_values(tree, as_values(record.get("annotations", ()), literal), now)
    for key, value in () if record else now.items():
        door.set_value(tree.attributes, key, value)
    gone, new = merge_remarks(tree, record.get("comments", []), list(map(str, native.comments)))
    if gone:
        before, after = door.tree_of_brackets(gone), door.tree_of_brackets(new)
        merge_values(tree, before.attributes._values, after.attributes._values)
        tree.weight = tree.weight if before.weight is None else after.weight
        tree.comments += after.comments
    if native.weight is not None or record.get("shows_weight"):
        tree.weight = number_or_loss(native.weight, "weight", losses)
    return tree
