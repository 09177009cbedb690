"""The nodes of a network, which a tree holds as several nodes with one tag."""

from __future__ import annotations

import re

from .node import Node

_HYBRID_TAG = re.compile(r"#([A-Za-z]*[0-9]+)\Z")


def hybrid_tag(name: str | None) -> str | None:
    match = _HYBRID_TAG.search(name) if name and "#" in name else None
    return match[1] if match else None


def hybrids(root: Node) -> dict[str, list[Node]]:
    groups: dict[str, list[Node]] = {}
    for node in root.nodes():
        if node._name and "#" in node._name and (tag := hybrid_tag(node._name)):
            groups.setdefault(tag, []).append(node)
    return {
        tag: nodes for tag, nodes in groups.items() if len(nodes) > 1 and not _are_marks(tag, nodes)
    }


def _are_marks(tag: str, nodes: list[Node]) -> bool:
    """PAML's `#1` may stand on many clades and names. A hybrid has one subtree and one name."""
    clades = [node for node in nodes if not node.is_tip]
    # A hybrid's other places may leave its name out, but the one with the subtree does not.
    names = {node._name for node in nodes if node._name != f"#{tag}" or not node.is_tip}
    return tag.isdigit() and (len(clades) > 1 or len(names) > 1)


def hybrid_nodes(root: Node) -> set[Node]:
    return {node for nodes in hybrids(root).values() for node in nodes}
