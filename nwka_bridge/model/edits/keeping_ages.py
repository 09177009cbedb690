"""Keeping every node at its age, and writing the ages down."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from itertools import islice

from ...errors import count_lost
from ..ages import ages_of, lacking_lengths, states_ages, times_from
from ..dates import time_in
from ..node import Node
from ..tree_like import TreeLike
from ..values import same_value
from ..vocabulary import OF_AGE, meaning_of
from .ledger import Ledger, Notice, Why

_AGE, _SECOND_CHOICE = "age", "height"
_CLADES_LOOKED_AT = 5  # A program that dates one clade dates nearly all.
_ROUNDING = 1e-4  # Of the root's age. Living tips differ by less, as lengths are rounded.


@contextmanager
def ages_kept(tree: TreeLike, ledger: Ledger) -> Iterator[None]:
    """Round an edit that removes tips.

    RevBayes's and LSD2's trees give intervals of ages, but only their youngest tip shows where the
    present is. If that tip goes, the root is given its age.
    """
    is_dated = ledger.keeps_ages and _speaks_of_ages(tree.root) and not lacking_lengths(tree.root)
    ages, doubt = ages_of(tree, None) if is_dated else ({}, None)
    yield
    if doubt or not ages:
        return
    if min(ages[tip] for tip in tree.root.tips()) <= _ROUNDING * max(ages.values()):
        return
    if not states_ages(times_from(tree)):
        is_taken = any(_AGE in node.attributes for node in tree.root.nodes())
        key = _SECOND_CHOICE if is_taken else _AGE
        _set_age(tree.root, key, ages[tree.root], ledger)
        ledger.note(Notice.AGE_OF_ROOT, key)


def _speaks_of_ages(root: Node) -> bool:
    """Decoding every node would slow the pruning of a large sample."""
    keys = (
        node._keys()
        for node in (root, *root.postorder())
        if node._children and (node._notes is not None or "=" in node._source)
    )
    first = islice(filter(None, keys), _CLADES_LOOKED_AT)
    return any(meaning_of(key) in OF_AGE for own in first for key in own)


def add_ages(tree: TreeLike, ages: Mapping[Node, float], ledger: Ledger) -> None:
    """A node that is not among `ages` resolves a polytomy, and is as old as its parent."""
    known = dict(ages)
    for node in tree.root.nodes():
        if node not in known and node.parent is not None:
            known[node] = known[node.parent]
        _set_age(node, _AGE, known[node], ledger)


def _set_age(node: Node, key: str, age: float, ledger: Ledger) -> None:
    """A value that says the same keeps its digits. Another, such as a patient's age, is lost."""
    if key in node.attributes:
        if same_value(time_in(node.attributes[key]), age, _ROUNDING):
            return
        count_lost(ledger.losses, "attribute", [key], Why.NO_ROOM)
    node.attributes[key] = age
