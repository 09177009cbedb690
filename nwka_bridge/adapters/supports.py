"""Supports that a key or a label lends to a host's slot.

A BEAST tree has no supports of its own, only `[&posterior=0.4]`. The host is given 0.4 as that
clade's support. On the way back the loan is returned, so that an untouched tree is as it was.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache
from typing import Any, NamedTuple

from ..formats import door
from ..model.node import Node
from ..model.supports import support_in, support_key_in, support_labels
from .records import KEPT, WAY, Record, Way, way_of

NAME = ""  # In place of a lending key: the clade's name, such as ASTRAL's `'[pp1=0.9;q1=0.8]'`.
FURTHER_SUPPORT_LOST = "further support that rerooting parted from its branch"

Annotated = dict[Any, Mapping[str, Any]]  # A host's clades, each with its attributes.

_support_in = lru_cache(maxsize=2048)(support_in)  # A tree has few different supports.


def lent_by_key(
    clades: Annotated, length_of: Callable[[Any], float | None]
) -> tuple[str, dict[Any, float]]:
    """For a tree with no supports of its own: the key that stands for them, and each clade's."""
    key = support_key_in(clades.values(), map(length_of, clades))
    if key is None:
        return "", {}
    supports = {}
    for host, values in clades.items():
        if (support := _support_in(values.get(key))) is not None:
            supports[host] = support
    return key, supports


def lent_by_names(hosts: Iterable[Any], root: Node) -> dict[Any, float]:
    """The supports that the names of clades hold. `hosts` are the host's nodes, in preorder."""
    labels = support_labels(root.nodes())
    pairs = zip(hosts, root.nodes(), strict=True)
    found = ((host, support_in(n.name)) for host, n in pairs if n.name in labels and not n.is_tip)
    return {host: support for host, support in found if support is not None}


def has_own_supports(root: Node) -> bool:
    return any(node._support is not None and node._children for node in root.nodes())


def is_asked_support(text: door.NodeText, syntax: door.Syntax) -> bool:
    """Whether a node's support came from a key that the option `support_from` named."""
    key = text.support_lender()
    return key is not None and key.casefold() in map(str.casefold, syntax.support_from)


def restored(record: Record) -> tuple[Node, door.NodeText, Way]:
    """A record's node with any support that it was lent, what its source says, and its way."""
    way = way_of(record[WAY])
    node, written = door.restore(record[KEPT], way.syntax)
    if way.lender is not None:
        node.support = _lent(node, way.lender)
    return node, written, way


def _lent(node: Node, lender: str) -> float | None:
    return support_in(node.name if lender == NAME else node.attributes.get(lender))


class _Loan(NamedTuple):
    node: Node
    lender: str
    support: float | None  # What the host was given.
    name: str | None
    is_own: bool = False  # Our reader has this support too, as it has `prob`'s.


class Loans:
    """The nodes of one tree whose support stands in two places: in the slot, and in its lender."""

    def __init__(self, losses: Counter[str]) -> None:
        self._losses = losses
        self._loans: list[_Loan] = []

    def note(self, node: Node, written: door.NodeText, way: Way) -> None:
        """Call it on a `restored` node, before the host's edits are laid over it."""
        if way.lender is not None:
            self._loans.append(_Loan(node, way.lender, node.support, node.name))
        elif (key := written.support_lender()) and _lent(node, key) == node.support:
            self._loans.append(_Loan(node, key, node.support, node.name, is_own=True))

    def note_by_totals(self, root: Node, key: str, was: float, on_root: float | None) -> None:
        """For ETE4's clades with no record. A total that is as it `was` shows what nobody edited.

        Where neither total tells, a clade keeps both its key and its slot. `on_root` is the support
        that the root was not given.
        """
        clades = [node for node in root.nodes() if not node.is_tip]
        slots = [on_root, *(node.support for node in clades)]
        are_keys_same = total(_lent(node, key) for node in clades) == was
        are_slots_same, in_slots = total(slots) == was, set(slots)
        noted = {root, *(loan.node for loan in self._loans)}
        for node in clades:
            if node not in noted and key in node.attributes:
                is_key_new = are_slots_same and _lent(node, key) not in in_slots
                given = (
                    _lent(node, key) if are_keys_same else node.support if is_key_new else math.nan
                )
                self._loans.append(_Loan(node, key, given, node.name))

    def settle(self, root: Node) -> None:
        """Return the loans. If the key no longer tells every support, the nodes keep theirs."""
        for loan in self._loans:
            self._follow_the_edit(loan)
        lent = {
            node: lender
            for node, lender, _, _, is_own in self._loans
            if not is_own and node.support == _lent(node, lender)
        }
        tells_all = len(set(lent.values())) == 1 and all(
            node.support is None or node.is_tip or node in lent for node in root.nodes()
        )
        for node, lender in lent.items():
            if tells_all or lender == NAME:
                node.support = None

    def _follow_the_edit(self, loan: _Loan) -> None:
        """If just one of the two places was changed, the other follows it."""
        node, lender, was, name, _ = loan
        now = _lent(node, lender)
        if node.support is None and node.name != name:
            return  # In DendroPy, a name has taken the label.
        if node.support == was:
            node.support = was if now is None else now
        elif now == was and lender != NAME:
            old = node.attributes[lender]
            self._losses[FURTHER_SUPPORT_LOST] += "/" in str(old)  # `label="95/100"`
            if node.support is None:
                del node.attributes[lender]
            else:
                is_whole = "." not in str(old) and node.support.is_integer()
                node.attributes[lender] = int(node.support) if is_whole else node.support


def total(supports: Iterable[float | None]) -> float:
    """Their sum, in whatever order they come."""
    return sum(sorted(filter(None, supports)))
