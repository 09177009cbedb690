"""Making an attribute the label of each internal node."""

from __future__ import annotations

import re
from collections.abc import Mapping

from ..hybrids import hybrid_nodes
from ..node import Node
from ..tree_like import TreeLike
from ..values import value_text
from .branches import FURTHER_SUPPORT
from .stripping import remove_keys

# What a support can hold exactly, and a label reads back as one. `007` is an identifier.
_SUPPORT = re.compile(r"(0|[1-9][0-9]{0,14})(\.[0-9]+)?([eE][-+]?[0-9]{1,2})?")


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
        remove_keys(node, FURTHER_SUPPORT)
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
