"""The tree as it was read, put together again from the records that a host's tree still has."""

from __future__ import annotations

from ..model.edits.branch_values import Branch
from ..model.edits.branches import Branches
from ..model.edits.ledger import Ledger
from ..model.node import Node
from ..model.vocabulary import OF_DIRECTION
from .given import given_by
from .host import Host
from .loans import Loan
from .places import Places
from .record import HIDDEN, Record


class TreeAsRead:
    """Its nodes are found by their records. Each has the support that the host was given for it."""

    def __init__(self, host: Host, places: Places, ledger: Ledger) -> None:
        self._nodes: dict[int, Node] = {}
        self._loans: dict[int, Loan] = {}
        self._hidden: set[int] = set()
        tops: list[tuple[int, Node]] = []
        for number, (record, *_) in sorted(places.parts.items()):
            node = self._restore(host, record)
            while tops and tops[-1][0] >= record.first:
                node.children.append(tops.pop()[1])
            if not (record.is_of_tip or node._children):
                node.children.append(Node())  # Its children are forgotten, but it is a clade.
            tops.append((number, node))
        self.branches = Branches(Node(children=[node for _, node in tops]), ledger)
        # Only now: a support beside a label such as '91' would make that look like an id.
        for number, loan in self._loans.items():
            self._nodes[number]._support = loan.support

    def _restore(self, host: Host, record: Record) -> Node:
        node, _, route, _, loan = given_by(host, record.kept, record.route, not record.is_of_tip)
        self._nodes[record.last] = node
        if loan is not None:
            self._loans[record.last] = loan
        if route.support_place == HIDDEN:
            self._hidden.add(record.last)
        return node

    def node(self, record: Record) -> Node:
        return self._nodes[record.last]

    def loan(self, record: Record) -> Loan | None:
        return self._loans.get(record.last)

    def is_hidden(self, record: Record) -> bool:
        """Whether the host was never shown this node's support."""
        return record.last in self._hidden

    def branch(self, record: Record) -> Branch:
        """The branch above a node, less what holds only for one direction, such as a history.

        The loss of that is counted where the host shows it.
        """
        branch = self.branches.of(self.node(record))
        return branch.without(branch.keys_of(OF_DIRECTION))
