"""Keeping each tip's sequence when another node becomes the root.

In Auspice, that is the dataset's `root_sequence` with every mutation on the way down, the root's
own included. So a new root takes over the mutations that led to it, and the dataset's sequence,
which may be in another file, stays true.
"""

from __future__ import annotations

from typing import Any

from ..node import Node
from .mutations import net

_OF_A_GENE = "mutations."  # `mutations.nuc`, `mutations.HA1`

Genotype = dict[str, list[Any]]


def genotype_of(path: list[Node]) -> Genotype:
    """The mutations, by gene, that lead from the root down to the first node of a path."""
    found: Genotype = {}
    for node in reversed(path):
        for key in tuple(node._keys()):
            if key.startswith(_OF_A_GENE) and isinstance(node.attributes[key], list):
                found.setdefault(key, []).extend(node.attributes[key])
    return found


def give_genotype(root: Node, genotype: Genotype) -> None:
    for key, mutations in genotype.items():
        if mutations == root.attributes.get(key, []):
            continue
        if changes := net(mutations):
            root.attributes.set_exact(key, changes)
        else:
            root.attributes.pop(key, None)
