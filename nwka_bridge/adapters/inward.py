"""The way back from every host: compare what each node shows now with what it was given.

Whatever differs is the user's edit, and wins. All else comes from the record: the spelling, the
types, and the data that the host has no place for.
"""

from __future__ import annotations

from typing import Any

from ..model.garbage_collector import CollectorPaused
from ..model.node import Node
from ..model.tree import Tree
from . import released
from .edits import merge, node_of
from .findings import Findings
from .given import given_by
from .host import Host, Showing, Shown, host_of
from .loans import Loan, return_loans
from .places import Places
from .record import KEPT, LAYOUT, ROUTE, TREE, Packed


def tree_of(host: Host, thing: Any, findings: Findings) -> Tree:
    """Our tree for one of a host's trees or clades."""
    with CollectorPaused():
        findings.host = host_of(thing) or ""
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

            mend(host, places, way_back.loans, findings)
        findings.doubts |= places.doubts
        if way_back.loans:
            return_loans(root, way_back.loans, findings.is_written)
        return host.tree_around(root, places.is_rerooted)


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
        node, written, route, was, loan = given_by(
            host, record[KEPT], record[ROUTE], bool(children)
        )
        now = host.shown(native, was)
        if loan is not None:
            node._support, self.loans[node] = loan.support, loan
        # Python takes 1, 1.0 and True for equal, so typed values need the closer look.
        if (route.typed and now[3]) or not _are_equal(was, now):
            before, after = Shown(*was), Shown(*now)
            if before.keys is None and after.keys is not None:
                before = before._replace(keys=host.keys_on_demand(node, route))
            merge(host, node, written, before, after, not children, self._losses)
            if loan is not None and after.name not in (None, before.name):
                self._settle_named(node, loan)
        host.finish_node(node, native, record, now)
        if len(record) > TREE:
            self.records[node] = record
        return node

    def _settle_named(self, node: Node, loan: Loan) -> None:
        """A new name ends the loan of a number that named the clade, or of its only label."""
        if loan.hides_name or (self._host.has_one_label and node._support is None):
            del self.loans[node]
            node._support = loan.own if node._support is None else node._support


def _are_equal(was: Showing, now: Showing) -> bool:
    try:
        return was == now
    except ValueError:  # A NumPy array compares element by element.
        return False
