"""Naming the tips after an attribute."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping

from ...wording import some
from ..hybrids import hybrid_nodes
from ..node import Node
from ..tree_like import TreeLike
from .ledger import Ledger


def name_from(tree: TreeLike, key: str, ledger: Ledger) -> set[str]:
    return set_names(tree, names_from(tree, key, {}), ledger)


def names_from(tree: TreeLike, key: str, of_taxa: Mapping[str, str]) -> dict[Node, str]:
    """The name that `key` gives each tip that has it. A hybrid's must stay its tag.

    `of_taxa` has, by the old name, the values of a NEXUS file's taxa.
    """
    hybrids, names = hybrid_nodes(tree.root), {}
    for tip in tree.root.tips():
        attributes = tip.attributes
        name = attributes.text(key) if key in attributes else of_taxa.get(tip._name or "")
        if name and tip not in hybrids:
            names[tip] = name
    if not names:
        raise ValueError(f"no tip has the attribute {key!r}")
    return names


def set_names(tree: TreeLike, names: Mapping[Node, str], ledger: Ledger) -> set[str]:
    """Give the tips their new names, and return those that several tips now share."""
    for tip, name in names.items():
        ledger.losses["name"] += tip._name not in (None, name)
        tip._name = name
    counts = Counter(tip._name for tip in tree.root.tips())
    return {name for name in names.values() if counts[name] > 1}


def shared_names_doubt(names: set[str]) -> str:
    return f"tips that differed now share a name: {some(sorted(names))}"
