"""Giving nodes new names."""

from __future__ import annotations

from collections.abc import Mapping

from ..node import checked_name
from ..tree_like import TreeLike


def rename(tree: TreeLike, names: Mapping[str, str]) -> set[str]:
    old = {node: name for node in tree.root.nodes() if (name := node.name) and name in names}
    new = {node: checked_name(names[name]) for node, name in old.items()}
    for node, name in new.items():
        node.name = name
    return set(old.values())
