"""Working out the lengths from dates, ages or divergences."""

from __future__ import annotations

from ...wording import counted
from ..dates import time_in
from ..node import Node
from ..tree_like import TreeLike
from ..vocabulary import Meaning, meaning_of
from .branches import Branches
from .choosing import listed
from .decimals import difference
from .ledger import Ledger

_DIRECTIONS = {Meaning.DATE: 1, Meaning.DIVERGENCE: 1, Meaning.AGE: -1}


def lengths_from(tree: TreeLike, key: str, ledger: Ledger) -> int:
    """Returns how many came out negative. A value of the branch is its length as it stands."""
    branches, nodes = Branches(tree.root, ledger), list(tree.root.nodes())
    if any(key in node.attributes and branches.owns(node, key) for node in nodes):
        lengths = _numbers(nodes[1:], key)
        _check_complete(lengths, nodes[1:], key)
    else:
        lengths = _steps(nodes, key)
    for node, length in lengths.items():
        branches.set_length(node, length)
    if tree.root._length:  # It is in the old unit.
        ledger.losses["length above the root"] += 1
        branches.set_length(tree.root, None)
    return sum(length < 0 for length in lengths.values())


def negative_lengths_doubt(key: str, count: int) -> str:
    return f"{key!r} gives {counted(count, 'negative length')}"


def _steps(nodes: list[Node], key: str) -> dict[Node, float]:
    """How far each node's value is from its parent's. An unknown key grows as it mostly does."""
    values = _numbers(nodes, key)
    for node in nodes:  # LSD2 gives no date to a node on a branch of length 0.
        if node._length == 0 and key not in node.attributes and node.parent in values:
            values[node] = values[node.parent]
    _check_complete(values, nodes, key)
    steps = {
        child: difference(values[child], values[node]) for node in nodes for child in node._children
    }
    meaning = meaning_of(key)
    direction = _DIRECTIONS.get(meaning) if meaning else None
    direction = direction or (1 if sum(steps.values()) >= 0 else -1)
    return {node: direction * step + 0.0 for node, step in steps.items()}  # Never -0.0.


def _numbers(nodes: list[Node], key: str) -> dict[Node, float]:
    found = ((node, time_in(node.attributes.get(key))) for node in nodes)
    return {node: number for node, number in found if number is not None}


def _check_complete(found: dict[Node, float], nodes: list[Node], key: str) -> None:
    if lacking := [node for node in nodes if node not in found]:
        names = [node._name for node in lacking if node._name]
        raise ValueError(
            f"{key!r} is no number or date on {len(lacking):,} of {counted(len(nodes), 'node')}"
            + (f", such as {listed(names[:3])}" if names else "")
        )
