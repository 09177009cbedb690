"""Making an attribute the label of each internal node."""

from __future__ import annotations

import re
from collections.abc import Mapping

from ..hybrids import hybrid_nodes
from ..node import Node
from ..supports import further_support_in, is_packed_label, support_labels, support_of_kind
from ..tree_like import TreeLike
from ..values import short_text, value_text
from .branches import FURTHER_SUPPORT
from .stripping import remove_keys

# What a support can hold exactly, and a label reads back as one. `007` is an identifier.
_SUPPORT = r"(?:0|[1-9][0-9]{0,14})(?:\.[0-9]+)?(?:[eE][-+]?[0-9]{1,2})?"
_SUPPORTS = re.compile(f"{_SUPPORT}(?:/{_SUPPORT})*")
_FURTHER_SUPPORT_OR_KIND = re.compile(f"{FURTHER_SUPPORT.pattern}|(?i:support[0-9]*_type)")


def label_from(tree: TreeLike, key: str) -> None:
    labels = labels_from(tree, key)
    if not any(labels.values()):
        raise no_label_error(key, has_packed_labels(tree))
    set_labels(labels, key)


def labels_from(tree: TreeLike, key: str) -> dict[Node, str | None]:
    """The label that `key` would give each internal node. A hybrid's must stay its tag."""
    hybrids = hybrid_nodes(tree.root)
    inner = (node for node in tree.root.nodes() if node._children and node not in hybrids)
    labels = support_labels(tree.root.nodes())
    return {node: _label_text(node, key) or _in_label(node, key, labels) for node in inner}


def _in_label(node: Node, key: str, labels: set[str]) -> str | None:
    """Supports that were read as a name, as `*/0.98` and `-0.3` are."""
    if node._name not in labels or not node._name or is_packed_label(node._name):
        return None
    return node._name if key == "support" else further_support_in(node._name, key)


def _label_text(node: Node, key: str) -> str | None:
    attributes = node.attributes
    if key in attributes:
        return attributes.text(key)
    if key == "support" and node.support is not None:
        further = filter(FURTHER_SUPPORT.fullmatch, attributes)
        return "/".join([value_text(node.support), *map(attributes.text, further)])
    value = getattr(node, key) if key in ("name", "length") else None
    if place := support_of_kind(node, key):
        if place != "support":
            return attributes.text(place) if place in attributes else None
        return None if node.support is None else short_text(node.support)
    return None if value is None else value_text(value)


def has_packed_labels(tree: TreeLike) -> bool:
    return any(is_packed_label(n._name) for n in tree.root.nodes() if n._name and n._children)


def no_label_error(key: str, are_packed: bool) -> ValueError:
    hint = "; the labels pack several values, which unpack_labels=True makes attributes"
    return ValueError(f"no internal node has the attribute {key!r}{hint if are_packed else ''}")


def set_labels(labels: Mapping[Node, str | None], key: str) -> None:
    """Put each label in place of the node's name and supports, and remove the key."""
    for node, label in labels.items():
        attributes = node.attributes
        if key in attributes:
            del attributes[key]
        if attributes._values:
            remove_keys(node, FURTHER_SUPPORT if key == "support" else _FURTHER_SUPPORT_OR_KIND)
        if label and _SUPPORTS.fullmatch(label):
            first, _, further = label.partition("/")
            node._name, node._support = None, float(first)
            if further:
                _put_first(node, further.split("/"))
        else:
            node._name, node._support = label or None, None


def _put_first(node: Node, further_supports: list[str]) -> None:
    """Only as the first attributes can they share the label with the support."""
    others = list(node.attributes.items())
    node.attributes.clear()
    for number, part in enumerate(further_supports, 2):
        node.attributes[f"Support{number}"] = int(part) if part.isdigit() else float(part)
    for other, value in others:
        node.attributes.set_exact(other, value)
