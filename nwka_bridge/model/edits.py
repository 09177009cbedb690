"""Small edits of a whole tree. Tree's methods of the same names say what each does."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping

from ..errors import check_choice
from .branches import FURTHER_LENGTH, FURTHER_SUPPORT, HISTORY, SUPPORT_KEY, Branches
from .hybrids import hybrid_nodes, hybrid_tag
from .node import Node, checked_name
from .tree_like import TreeLike
from .values import value_text

STRIPPABLE = ("lengths", "supports", "internal-names")

# What a support can hold exactly, and a label reads back as one. `007` is an identifier.
_SUPPORT = re.compile(r"(0|[1-9][0-9]{0,14})(\.[0-9]+)?([eE][-+]?[0-9]{1,2})?")
_LENGTH_KEY = re.compile(f"{FURTHER_LENGTH.pattern}|{HISTORY}")


def rename(tree: TreeLike, names: Mapping[str, str]) -> set[str]:
    old = {node: name for node in tree.root.nodes() if (name := node.name) and name in names}
    new = {node: checked_name(names[name]) for node, name in old.items()}
    for node, name in new.items():
        node.name = name
    return set(old.values())


def strip(tree: TreeLike, what: Collection[str]) -> None:
    for kind in what:
        check_choice("what to strip", kind, STRIPPABLE)
    hybrids = hybrid_nodes(tree.root) if "internal-names" in what else set()
    for node in tree.root.nodes():
        if "lengths" in what:
            node.length = None
            _remove(node, _LENGTH_KEY)
        if "supports" in what:
            node.support = None
            _remove(node, SUPPORT_KEY)
        if "internal-names" in what and not node.is_tip:
            node.name = f"#{hybrid_tag(node.name)}" if node in hybrids else None


def _remove(node: Node, keys: re.Pattern[str]) -> None:
    for key in list(filter(keys.fullmatch, node.attributes)):
        del node.attributes[key]


def labels_from(tree: TreeLike, key: str) -> dict[Node, str | None]:
    """The label that `key` would give each internal node. A hybrid's must stay its tag."""
    hybrids = hybrid_nodes(tree.root)
    inner = (node for node in tree.root.nodes() if not node.is_tip and node not in hybrids)
    return {node: _label_text(node, key) for node in inner}


def _label_text(node: Node, key: str) -> str | None:
    if key in node.attributes:
        return node.attributes.text(key)
    if key == "support" and node.support is not None:
        further = filter(FURTHER_SUPPORT.fullmatch, node.attributes)
        return "/".join([value_text(node.support), *map(node.attributes.text, further)])
    value = getattr(node, key) if key in ("name", "length") else None
    return None if value is None else value_text(value)


def set_labels(labels: Mapping[Node, str | None], key: str) -> None:
    for node, label in labels.items():
        node.attributes.pop(key, None)
        node.name = node.support = None
        _remove(node, FURTHER_SUPPORT)
        parts = label.split("/") if label else []
        if not (parts and all(map(_SUPPORT.fullmatch, parts))):
            node.name = label or None
            continue
        node.support = float(parts[0])
        others = list(node.attributes.items())
        node.attributes.clear()
        for number, part in enumerate(parts[1:], 2):
            node.attributes[f"Support{number}"] = int(part) if part.isdigit() else float(part)
        for other, value in others:
            node.attributes.set_exact(other, value)


def collapse_unary(tree: TreeLike, branch_keys: Iterable[str], losses: Counter[str]) -> None:
    branches = Branches(branch_keys, losses)
    hybrids = hybrid_nodes(tree.root)

    def collapsed(node: Node) -> Node:
        # A hybrid has one child by nature, and the branches into it are not alike to join.
        if node.is_tip or len(node.children) > 1 or hybrids & {node, node.children[0]}:
            return node
        return without_unary(node, branches)

    for node in tree.root.postorder():
        if not node.is_tip:
            node.children[:] = map(collapsed, node.children)
    tree.root = collapsed(tree.root)


def without_unary(node: Node, branches: Branches) -> Node:
    """Take out a node with one child, and return that child for the caller to put in its place."""
    child = node.children[0]
    branches.absorb(child, node)
    node.children.clear()
    child.parent, node.parent = node.parent, None
    return child
