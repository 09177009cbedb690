"""Telling where a rerooted tree has each kind of value, from what its turned nodes show.

Each key is judged over all those nodes together. A node is `away` if the branch above it is not the
one that it was read with.
"""

from __future__ import annotations

from collections import Counter
from enum import Enum, auto
from typing import Any

from ..model.edits.branch_values import Branch
from ..model.node import Node
from ..model.values import same_value
from .as_read import TreeAsRead
from .branch_keys import NAME, SUPPORT, is_among, turned_round, values_of
from .host import Host
from .places import Places, Stretch


class Where(Enum):
    """Where the turned nodes have the values of one key."""

    AS_READ = auto()
    ON_THEIR_BRANCHES = auto()
    UNKNOWN = auto()


class Judgement:
    """`shown` has the branch above each node of the `stretches`, and `where` each key's verdict."""

    def __init__(
        self,
        host: Host,
        places: Places,
        as_read: TreeAsRead,
        stretches: list[Stretch],
        away: list[Node],
    ) -> None:
        self._host = host
        self._places = places
        self._as_read = as_read
        self._branches = as_read.branches
        self.shown = {node: self._branch_shown(node) for s in stretches for node in s.nodes}
        self.where: dict[str, Where] = {}
        self._judge(stretches, away)

    def _branch_shown(self, node: Node) -> Branch:
        """The branch above a node, without a support that only its record has."""
        branch, record = self._branches.above(node), self._places.held.get(node)
        is_away = record is not None and not self._places.is_at_home(node)
        if record and is_away and self._host.moves_supports and self._as_read.is_hidden(record):
            is_unseen = branch.support == record.support
            return branch._replace(support=None) if is_unseen else branch
        return branch

    def _judge(self, stretches: list[Stretch], away: list[Node]) -> None:
        branches = [self._as_read.branch(part.record) for s in stretches for part in s.parts]
        keys = {key for branch in (*branches, *self.shown.values()) for key in values_of(branch)}
        for key in keys:
            if all(self._is_as_read(node, key) for node in away):
                self.where[key] = Where.AS_READ
            elif self._are_on_their_branches(stretches, key) or self.host_moves(key):
                self.where[key] = Where.ON_THEIR_BRANCHES
            else:
                self.where[key] = Where.UNKNOWN

    def host_moves(self, key: str) -> bool:
        return key == SUPPORT and self._host.moves_supports

    def _is_as_read(self, node: Node, key: str) -> bool:
        shown = self.shown[node]
        if node not in self._places.held:
            return key not in values_of(shown)
        own = self._as_read.branch(self._places.held[node])
        either = own, own.with_length(shown.length)  # A key such as `dist` follows the length.
        return is_among(values_of(shown).get(key), [values_of(b).get(key) for b in either])

    def _are_on_their_branches(self, stretches: list[Stretch], key: str) -> bool:
        """Whether each value that a turned node shows is one that its present branch had."""
        for stretch in stretches:
            for node in stretch.nodes:
                value = values_of(self.shown[node]).get(key)
                is_open = value is not None and not self._places.is_at_home(node)
                if is_open and not is_among(value, self.values_in(stretch, key)):
                    return False
        return True

    def values_in(self, stretch: Stretch, key: str) -> list[Any]:
        """What a stretch's parts had under a key, as read and as they are to be."""
        read = [self._as_read.branch(part.record) for part in stretch.parts]
        at_home = [self.shown[node] for node in stretch.nodes if self._places.is_at_home(node)]
        turned = [turned_round(branch, Counter()) for branch in read]
        return [values_of(branch).get(key) for branch in (*read, *at_home, *turned)]

    def was_rearranged(self, stretches: list[Stretch], away: list[Node]) -> bool:
        """Whether clades were moved by hand, in a host whose own rerooting would look the same.

        That rerooting would have brought the supports along.
        """
        if not self._host.reuses_root or self._are_on_their_branches(stretches, SUPPORT):
            return False
        are_all_new = self._places.held.keys().isdisjoint(away)
        return are_all_new or self.where.get(SUPPORT) is Where.AS_READ

    def edited_keys(self) -> set[str]:
        """The keys that the user has changed on branches that were not turned."""
        edited = set()
        for node, record in self._places.held.items():
            if not self._places.is_at_home(node):
                continue
            was = self._as_read.node(record)
            edited |= {SUPPORT} if node._support != self._as_read.support(record) else set()
            edited |= {NAME} if node._children and node._name != was._name else set()
            for key in was._keys() if node._notes is not None else ():
                if not same_value(was.attributes[key], node.attributes.get(key)):
                    edited.add(key)
        return edited
