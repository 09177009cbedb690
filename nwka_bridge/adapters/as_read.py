"""The tree as it was read, put together again from the records that a host's tree still has."""

from __future__ import annotations

from ..formats import door
from ..model.edits.branch_values import Branch
from ..model.edits.branches import Branches
from ..model.edits.ledger import Ledger
from ..model.node import Node
from ..model.vocabulary import OF_DIRECTION
from .host import Shown
from .loans import Loan, lent_by, loan_of_own, loan_to
from .places import Places
from .record import Record, route_of


def node_in(record: Record) -> Node:
    """Our node as it was read."""
    syntax = route_of(record.route).syntax
    return door.node_in(record.kept, record.name, record.length, record.support, syntax)


def given_for(record: Record, places: Places) -> Shown:
    """The name, length and support that the host was given for a node, living or deleted."""
    if record.given is not None:
        return Shown(*record.given)
    support = record.support
    if support is None and places.lender is not None and not record.is_of_tip:
        support = lent_by(node_in(record), places.lender)
    return Shown(record.name, record.length, support, None, ())


class TreeAsRead:
    """Its nodes are found by their records. Each has the support that the host was given for it."""

    def __init__(self, places: Places, ledger: Ledger) -> None:
        self._places = places
        self._nodes: dict[int, Node] = {}
        self._branches: dict[int, Branch] = {}
        tops: list[tuple[int, Node]] = []
        for number, (record, *_) in sorted(places.parts.items()):
            node = self._nodes[number] = node_in(record)
            while tops and tops[-1][0] >= record.first:
                node.children.append(tops.pop()[1])
            if not (record.is_of_tip or node._children):
                node.children.append(Node())  # Its children are forgotten, but it is a clade.
            tops.append((number, node))
        self.branches = Branches(Node(children=[node for _, node in tops]), ledger)

    def node(self, record: Record) -> Node:
        return self._nodes[record.last]

    def support(self, record: Record) -> float | None:
        """A node's own support, or the one that it was lent."""
        loan = self.loan(record) if record.support is None or record.name else None
        return record.support if loan is None else loan.support

    def loan(self, record: Record) -> Loan | None:
        node, given = self.node(record), given_for(record, self._places)
        if given.support is None:
            return None
        if record.support is None:
            return loan_to(node, route_of(record.route)._replace(lender=self._places.lender), given)
        return loan_of_own(node, route_of(record.route).syntax.node_text(node._source), given)

    def is_hidden(self, record: Record) -> bool:
        """Whether the host was never shown this node's support, or the one that its key gives."""
        unseen = given_for(record._replace(given=None), self._places).support
        return unseen is not None and given_for(record, self._places).support is None

    def branch(self, record: Record) -> Branch:
        """The branch above a node, less what holds only for one direction, such as a history.

        The loss of that is counted where the host shows it.
        """
        if record.last not in self._branches:
            branch = self.branches.of(self.node(record))._replace(support=self.support(record))
            self._branches[record.last] = branch.without(branch.keys_of(OF_DIRECTION))
        return self._branches[record.last]

    def forget_branches(self) -> None:
        """Call this once its nodes have been changed."""
        self._branches.clear()
