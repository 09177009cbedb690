"""Supports that a key or a label lends to a host's slot.

A BEAST tree has no supports of its own, only `[&posterior=0.4]`. The host shows 0.4 as that clade's
support, which is a view of the key. On the way back, an edit of either leaves the other alone.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from ..formats import door
from ..model.node import Node
from ..model.supports import support_in
from .host import Shown
from .record import LABEL, Route


class Loan(NamedTuple):
    lender: str  # A key, or `LABEL`.
    support: float  # What the host's slot showed at first.
    own: float | None = None  # The node's own support, which a key such as `prob` gives it too.
    hides_name: bool = False  # The name was a number, and the host showed it only as a support.


def lent_by(node: Node, lender: str) -> float | None:
    """The support that a node's key or name stands for."""
    if lender == LABEL:
        return support_in(node._name)
    return support_in(door.value_of(node, lender))


def loan_to(node: Node, route: Route, given: Sequence[Any]) -> Loan | None:
    """The loan to a node that has no support of its own, though the host was given one."""
    name, _, support, _, _ = given
    if name is None and node._name is not None and door.number(node._name) is not None:
        return Loan(LABEL, float(support), hides_name=True)
    return None if route.lender is None else Loan(route.lender, float(support))


def loan_of_own(node: Node, written: door.NodeText, given: Shown) -> Loan | None:
    """The loan to a node with a support of its own, which a key such as `prob` may have given."""
    support = float(given.support)
    if given.name is None and door.number(node._name or "") == support:
        return Loan(LABEL, support, node._support, hides_name=True)
    key = written.support_lender()
    return Loan(key, support, support) if key and lent_by(node, key) == support else None


def return_loans(root: Node, loans: dict[Node, Loan], is_written: Callable[[str], bool]) -> None:
    """Remove the supports that were lent for the host to show. Each node has its slot's support.

    A slot that was changed is a support of its own. The other clades then keep theirs too, since a
    key stands for the supports only in a tree that has none. They also keep them where the lender
    will not be written.
    """
    untouched = {node: loan for node, loan in loans.items() if node._support == loan.support}
    views = {node: loan.lender for node, loan in untouched.items() if _follows_lender(node, loan)}
    changed = loans.keys() - untouched.keys()
    for node in changed:
        if loans[node].hides_name and door.number(node._name or "") is not None:
            node._name = None  # That number is what the user has changed.
    keys = set(views.values()) - {LABEL}
    was_cleared = any(node._support is None for node in changed)
    keys_say_all = len(keys) == 1 and not was_cleared and not _has_other_supports(root, views)
    for node, lender in views.items():
        if (keys_say_all or lender == LABEL) and is_written(lender):
            node._support = None


def _follows_lender(node: Node, loan: Loan) -> bool:
    """Bring a slot that nobody has changed up to date with its lender.

    Returns whether the support is a mere view. If the lender is gone, the slot is all that is left.
    """
    if loan.hides_name:
        node._support = loan.own
    elif node._notes is None and loan.lender != LABEL:  # Nobody has touched its keys.
        return loan.own is None
    elif (now := lent_by(node, loan.lender)) is not None:
        node._support = now
        return loan.own is None
    return False


def _has_other_supports(root: Node, views: dict[Node, str]) -> bool:
    return any(n._support is not None and n._children and n not in views for n in root.nodes())
