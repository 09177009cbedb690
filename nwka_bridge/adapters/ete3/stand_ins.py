"""ETE3 has no None: an absent length or support is 1.0. This tells those from real values.

One that nobody has set is still ETE3's own default object. A pickle, and so `copy()`, has new
objects, and then a 1.0 is real if the branch had a value when it was read.
"""

from __future__ import annotations

import sys
from functools import cached_property
from operator import attrgetter
from typing import Any, NamedTuple

from ete3.coretype.tree import DEFAULT_DIST, DEFAULT_SUPPORT

from ...model.node import Node
from ..as_read import given_for
from ..host import Host, Showing, preorder
from ..places import Places, Stretch
from ..record import RECORD
from .lengths import Lengths
from .subclasses import has_own_storage

_DIST = sys.intern("dist")


def _is_unpickled(native: Any) -> bool:
    """The names in a new node's `features` are Python's shared strings, and a pickle's are not."""
    return id(_DIST) not in map(id, native.features)


def _may_have_been_rooted_on(stretch: Stretch, places: Places) -> bool:
    """Not a clade's branch that pruning alone has joined, which leaves the support as it is."""
    nodes, parts = stretch
    if not all(map(places.is_at_home, nodes)):
        return True
    has_both_halves = len(nodes) > 1 or any(part.is_turned for part in parts)
    return len(parts) > 1 and (has_both_halves or nodes[0].is_tip or places.is_rerooted)


class _OwnTree(NamedTuple):
    """What the nodes that ETE3 made itself show, taken together."""

    has_defaults: bool
    has_lengths: bool
    has_supports: bool
    has_only_zeros: bool  # PhyloxmlTree and NexmlTree have 0 for no length.


class StandIns:
    """Tells which lengths and supports of 1.0 in one ETE3 tree only stand for "absent"."""

    def __init__(self, root: Any) -> None:
        self._root = root
        self._has_own_storage = has_own_storage(root.__class__)
        fields = ("dist", "support") if self._has_own_storage else ("_dist", "_support")
        self._values_of = attrgetter(*fields)
        self._is_copy = self._has_new_lengths = False

    def real_values(self, native: Any, given: Showing | None) -> tuple[float | None, float | None]:
        """A node's length and support, as far as the node itself tells."""
        length, support = self._values_of(native)
        if given is None:
            return self._of_own_node(native, length, support)
        if length is DEFAULT_DIST:
            length = None
        elif length != given[1]:
            is_bare_root = length == 0 and given[1] is None and native._up is None
            if is_bare_root or (length == 1 and given[1] is None and self._is_copied(native)):
                length = None
            else:
                self._has_new_lengths = True
        if support is DEFAULT_SUPPORT:
            return length, None
        is_stand_in = support == 1 and self._is_copied(native) and given[2] is None
        return length, None if is_stand_in else support

    def _is_copied(self, native: Any) -> bool:
        is_copy = _is_unpickled(native)
        self._is_copy |= is_copy
        return is_copy

    def _of_own_node(self, native: Any, length: Any, support: Any) -> tuple[Any, Any]:
        is_root = native.up is None
        length = None if self._is_no_length(length, is_root) else length
        self._has_new_lengths |= length is not None
        if support is DEFAULT_SUPPORT:
            return length, None
        if support == 1 and not self._own.has_defaults:
            is_inner = bool(native.children) and not is_root
            return length, support if is_inner and self._own.has_supports else None
        return length, support

    def _is_no_length(self, length: Any, is_root: bool) -> bool:
        if length == 0:
            return is_root or (self._has_own_storage and self._own.has_only_zeros)
        if length == 1 and length is not DEFAULT_DIST:
            return not (self._own.has_defaults or self._own.has_lengths)
        return length is DEFAULT_DIST

    @cached_property
    def _own(self) -> _OwnTree:
        """In a copy of a tree that ETE3 made, all that shows is whether any value differs."""
        nodes = [node for node in self._root.traverse() if not hasattr(node, RECORD)]
        values = [self._values_of(node) for node in nodes]
        lengths = {node.dist for node in nodes if node.up is not None}
        return _OwnTree(
            any(length is DEFAULT_DIST or support is DEFAULT_SUPPORT for length, support in values),
            bool(lengths - {1}),
            any(support != 1 for _, support in values),
            lengths <= {0},
        )

    def is_taxon_id(self, native: Any, name: str | None) -> bool:
        """Whether ETE3 read a clade's name from text like ProPhyle's `561[&&NHX:support=1.0]`."""
        if not (name and name.isdigit() and native.children) or self._has_own_storage:
            return False
        is_set = native._support is not DEFAULT_SUPPORT
        return is_set and (len(native.features) > 3 or not _is_unpickled(native))

    def undo_ete3s_work(self, host: Host, places: Places) -> None:
        """Correct our nodes where ETE3 has moved a stand-in, or has reckoned with one."""
        if not places.records or places.is_doubled or (places.is_as_built and not self._may_differ):
            return
        natives = dict(zip(places.root.nodes(), preorder(host, self._root), strict=True))
        for stretch in [*places.stretches, places.stem]:
            if _may_have_been_rooted_on(stretch, places):
                self._correct_supports(stretch, places, natives)
        Lengths(places, natives).correct()

    @property
    def _may_differ(self) -> bool:
        """Whether a tree of the same shape may have been worked on, as by rooting at its root."""
        children = self._root._children
        return self._has_new_lengths or (
            len(children) == 2 and children[0].dist == children[1].dist
        )

    def _correct_supports(self, stretch: Stretch, places: Places, natives: dict[Node, Any]) -> None:
        given = {
            part.holder or part.record.last: given_for(part.record, places).support
            for part in stretch.parts
        }
        for node in stretch.nodes:
            support = natives[node]._support
            if places.is_at_home(node):
                if node in given and self._was_evened_out(node, stretch, natives, given):
                    node._support = given[node]
            elif support == 1 and support is not DEFAULT_SUPPORT:
                had_one = 1 in given.values() or (given and None not in given.values())
                node._support = 1.0 if had_one or not self._is_copy else None

    def _was_evened_out(
        self, node: Node, stretch: Stretch, natives: dict[Node, Any], given: dict[Any, float | None]
    ) -> bool:
        """Whether a node shows the support of the other half of the root's branch.

        Rooting on one half gives the other the same support, and both the same length.
        """
        others = [support for holder, support in given.items() if holder is not node]
        support = natives[node]._support
        is_blank = support is DEFAULT_SUPPORT or (self._is_copy and support == 1)
        if support == given[node] or not (support in others or (is_blank and None in others)):
            return False
        if node.is_tip or support is DEFAULT_SUPPORT:
            return True
        if len(stretch.nodes) != 2:
            return not is_blank
        one, other = (natives[half] for half in stretch.nodes)
        return bool(one._support == other._support and self.are_even(one, other))

    def are_even(self, one: Any, other: Any) -> bool:
        """Whether two nodes have the one length that ETE3 gives both children of a new root."""
        is_copy = _is_unpickled(one) or _is_unpickled(other)
        return bool(
            one._dist == other._dist if is_copy else one._dist is other._dist is not DEFAULT_DIST
        )
