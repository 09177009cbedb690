"""The way back from every host: compare what each node shows now with what it was given.

Whatever differs is the user's edit, and wins. All else comes from the record: the spelling, the
types, and the data that the host has no place for. A node that nobody has touched is not decoded.
"""

from __future__ import annotations

from typing import Any

from ..formats.door import node_in
from ..model.garbage_collector import CollectorPaused
from ..model.node import Node
from ..model.tree import Tree
from . import released
from .edits import merge, node_of
from .findings import Findings
from .host import Host, Showing, Shown, host_of
from .loans import Loan, loan_of_own, loan_to, return_loans
from .places import Places
from .record import (
    GIVEN,
    KEPT,
    LAYOUT,
    LENGTH,
    NAME,
    NO_KEYS,
    ROUTE,
    SUPPORT,
    TREE,
    Packed,
    Route,
    route_of,
)


def tree_of(host: Host, thing: Any, findings: Findings) -> Tree:
    """Our tree for one of a host's trees or clades."""
    with CollectorPaused():
        top, is_whole = host.open(thing, findings.losses)
        way_back = _WayBack(host, findings)
        try:
            root = way_back.nodes(top)
        except _OldRecord:
            released.upgrade(host, top)
            root = (way_back := _WayBack(host, findings)).nodes(top)
        places = Places(root, way_back.records, is_whole, host.reuses_root)
        host.finish_nodes(root, places)
        if not places.is_as_built:
            from .rerooted import mend

            findings.host = host_of(thing) or ""
            mend(host, places, way_back.loans, findings)
        findings.doubts |= places.doubts
        if way_back.loans:
            return_loans(root, way_back.loans, findings.is_written)
        return host.tree_around(root, not places.is_as_built and places.is_rerooted)


class _OldRecord(Exception):
    """A node has the record of an earlier release."""


class _WayBack:
    """Makes our nodes for one tree of a host's."""

    def __init__(self, host: Host, findings: Findings) -> None:
        self._host = host
        self._losses = findings.losses
        self.records: dict[Node, Packed] = {}  # Of the nodes that know where they stood.
        self.loans: dict[Node, Loan] = {}

    def nodes(self, top: Any) -> Node:
        """Our nodes for `top` and all below it. Returns the root."""
        children_of, node_for = self._host.children_of, self._node
        below = children_of(top)
        root = node_for(top, below)
        waiting = [(root, below)] if below else []
        for parent, natives in waiting:
            parent._children = children = []
            for native in natives:
                below = children_of(native)
                children.append(node := node_for(native, below))
                node.parent = parent
                if below:
                    waiting.append((node, below))
        return root

    def _node(self, native: Any, children: Any) -> Node:
        host = self._host
        record = host.record_of(native)
        if not record:
            now = host.shown(native, None)
            node = node_of(host, now, not children, self._losses)
            host.finish_node(node, native, None, now)
            return node
        if record[0] != LAYOUT:
            raise _OldRecord
        route = route_of(record[ROUTE])
        name, length, support = record[NAME], record[LENGTH], record[SUPPORT]
        node = node_in(record[KEPT], name, length, support, route.syntax)
        was = record[GIVEN] or (name, length, support, NO_KEYS, ())
        if support is None and was[2] is not None:
            self._lend(node, loan_to(node, route, was))
        now = host.shown(native, was)
        if was[3] is None and now[3] is not None:  # The record has left the keys to its text.
            was = was[0], was[1], was[2], host.keys_given(node, route), was[4]
        try:
            # To `==`, typed values such as 1 and True are the same.
            is_untouched = now == was and not (route.typed and now[3])
        except ValueError:  # A NumPy array compares element by element.
            is_untouched = False
        if not is_untouched:
            self._merge(node, route, was, now, not children)
        host.finish_node(node, native, record, now)
        if len(record) > TREE:
            self.records[node] = record
        return node

    def _lend(self, node: Node, loan: Loan | None) -> None:
        if loan is not None:
            node._support, self.loans[node] = loan.support, loan

    def _merge(self, node: Node, route: Route, given: Any, shown: Showing, is_tip: bool) -> None:
        was, now = Shown(*given), Shown(*shown)
        written = node._text = route.syntax.node_text(node._source)
        if was.support is not None and node not in self.loans:
            self._lend(node, loan_of_own(node, written, was))
        merge(self._host, node, written, was, now, is_tip, self._losses)
        # A new name ends the loan of a number that named the clade, or of its only label.
        loan = self.loans.get(node) if now.name not in (None, was.name) else None
        if loan and (loan.hides_name or (self._host.has_one_label and node._support is None)):
            del self.loans[node]
            node._support = loan.own if node._support is None else node._support
