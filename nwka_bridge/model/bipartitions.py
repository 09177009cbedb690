"""Telling which branches of two trees divide the tips alike, in linear time.

A set of tips is known by its fingerprint: the sum of a 128-bit hash of each name. So a clade's is
the sum of its children's, and the rest of the tree's is what the clade leaves of the whole.
"""

from __future__ import annotations

from collections.abc import Mapping
from hashlib import blake2b
from typing import NamedTuple

from .node import Node
from .tree import Tree


class Bipartition(NamedTuple):
    """The branch above `node`, and the fingerprints of the tips on its two sides."""

    node: Node
    below: int
    above: int
    is_trivial: bool  # One tip stands alone above it, so that every tree has this branch.


def tip_names(tree: Tree, called: str) -> list[str]:
    """Refuses a tree whose branches cannot be told by their tips. `called` names it for that."""
    if tree.hybrids():
        raise ValueError(f"{called} is a network, whose branches do not divide its tips in two")
    names: dict[str, None] = {}
    for tip in tree.tips():
        if not tip.name or tip.name in names:
            fault = f"two tips named {tip.name!r}" if tip.name else "a tip with no name"
            raise ValueError(f"{called} has {fault}, so its branches cannot be matched")
        names[tip.name] = None
    return list(names)


def bipartitions(tree: Tree, aliases: Mapping[str, str]) -> list[Bipartition]:
    """Of each clade that has several tips but not all, children before their parent.

    A tip whose name is in `aliases` counts under the name that stands there.
    """
    clades: list[tuple[Node, int, int]] = []
    waiting: dict[Node, tuple[int, int]] = {}  # A fingerprint and a number of tips.
    for node in tree.postorder():
        if node.is_tip:
            name = node.name or ""
            waiting[node] = _hash(aliases.get(name, name)), 1
            continue
        fingerprints, sizes = zip(*map(waiting.pop, node._children), strict=True)
        waiting[node] = sum(fingerprints), sum(sizes)
        clades.append((node, *waiting[node]))
    whole, tips = waiting[tree.root]
    return [
        Bipartition(node, below, whole - below, size == tips - 1)
        for node, below, size in clades
        if 1 < size < tips
    ]


def _hash(name: str) -> int:
    digest = blake2b(name.encode(errors="surrogatepass"), digest_size=16).digest()
    return int.from_bytes(digest, "big")
