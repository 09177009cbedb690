"""Giving nodes names that every program takes."""

from __future__ import annotations

import re
from collections.abc import Iterable

from ..hybrids import hybrid_nodes, hybrid_tag
from ..node import Node
from ..paml import is_calibration, is_mark
from ..supports import support_labels
from ..tree_like import TreeLike

_UNSAFE = re.compile(r"[^A-Za-z0-9_.-]")


def cleaned(name: str) -> str:
    return _UNSAFE.sub("_", name)


class NameCleaner:
    """For the trees of one file, in which a clean name must stand for just one old name."""

    def __init__(self) -> None:
        self._old_names: dict[str, str] = {}  # By the clean name.

    def clean(self, tree: TreeLike) -> dict[str, str]:
        """Clean the names of a tree and its nodes. Returns the nodes' new names, by the old.

        Supports, PAML's labels and hybrids' tags stay.
        """
        nodes = list(tree.root.nodes())
        labels, hybrids = support_labels(nodes), hybrid_nodes(tree.root)
        parts = {}  # The part of each node's name that is to be cleaned, and the rest.
        for node in nodes:
            tag = f"#{hybrid_tag(node._name)}" if node in hybrids else ""
            if node._name and not _is_other_label(node, node._name, labels):
                parts[node] = node._name.removesuffix(tag), tag
        new = self.new_names(name for name, _ in parts.values())
        for node, (name, tag) in parts.items():
            if name in new:
                node._name = new[name] + tag
        tree.name = tree.name and cleaned(tree.name)
        return new

    def new_names(self, names: Iterable[str]) -> dict[str, str]:
        """The clean form of each name that changes, in one tree or one list of taxa."""
        old_names: dict[str, str] = {}
        for name in names:
            clean = cleaned(name)
            # From tree to tree, a file may spell one taxon with a space or with `_`.
            earlier = self._old_names.get(clean, name)
            is_same = earlier.replace(" ", "_") == name.replace(" ", "_")
            other = old_names.setdefault(clean, name) if is_same else earlier
            if other != name:
                raise ValueError(
                    f"{other!r} and {name!r} would both be named {clean!r}: rename one first"
                )
        self._old_names |= old_names
        return {name: clean for clean, name in old_names.items() if clean != name}


def _is_other_label(node: Node, name: str, supports: set[str]) -> bool:
    return bool(node._children) and (name in supports or is_mark(name) or is_calibration(name))
