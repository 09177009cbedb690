"""Taking ETE3's stand-in 1.0 out of the lengths that its rerooting and pruning work out.

Rooting `((a,b),c,d)` on `a` gives it the length 0.5, and pruning adds 1 for each branch that had no
length. A length is corrected only if its branch has changed, and only if it is what that arithmetic
gives. Any other is the user's.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise
from typing import Any

from ete3.coretype.tree import DEFAULT_DIST

from ...model.edits.decimals import total
from ...model.node import Node
from ..as_read import given_for
from ..places import Part, Places, Stretch
from ..record import Record, children_in

Given = list[float | None]  # The lengths that some branches were read with.

_MOST_PARTS = 12  # Pruning can make one branch of thousands. Only a few are remembered.
_DOUBT = (
    "ETE3 has added up branches of which only some had a length, and counts 1 for the others, so "
    "some lengths may be too long: prune with Tree.keep_tips instead"
)


class Lengths:
    """Corrects the branch lengths of one tree. `natives` are ETE3's nodes for ours."""

    def __init__(self, places: Places, natives: dict[Node, Any]) -> None:
        self._places = places
        self._natives = natives

    def correct(self) -> None:
        places = self._places
        root = Stretch([places.root], places.stems if places.is_at_home(places.root) else [])
        changed: list[Stretch] = []
        others: list[Stretch] = []
        for stretch in [*(side for s in places.stretches for side in self._sides(s)), root]:
            if stretch.parts:
                (changed if self._has_changed(stretch) else others).append(stretch)
        if self._was_rerooted():  # Two halves of a stand-in may have been joined again.
            changed += [stretch for stretch in others if stretch.nodes[0]._length == 1]
            others = [stretch for stretch in others if stretch.nodes[0]._length != 1]
        if changed and not self._user_has_set_lengths(others):
            for stretch in changed:
                self._correct(stretch)

    def _was_rerooted(self) -> bool:
        """ETE3's rerooting gives the root's two children the very same object as a length."""
        lengths = [self._natives[child]._dist for child in self._places.root._children]
        is_shared = len(lengths) == 2 and lengths[0] is lengths[1] is not DEFAULT_DIST
        return is_shared or self._places.is_rerooted

    def _sides(self, stretch: Stretch) -> list[Stretch]:
        """The halves beside the root, each alone, unless ETE3 has shared a length between them."""
        sides = stretch.sides()
        if len(sides) == 1 or not all(map(self._places.is_at_home, stretch.nodes)):
            return [stretch]
        one, other = (self._natives[node]._dist for node in stretch.nodes)
        if one is other is not DEFAULT_DIST:
            return [stretch]
        as_given = (s.nodes[0]._length == self._given(s.parts[0].record) for s in sides)
        explained = (
            any(_explanations(length, self._lengths_in(side)))
            for side, length in zip(sides, (one, other), strict=True)
        )
        if all(explained):
            return sides
        is_sum = any(_explanations(one + other, self._lengths_in(stretch)))
        may_have_moved = self._places.is_rerooted or self._clades_have_lengths == {False}
        may_be_sum = is_sum or (may_have_moved and self._may_have_forgotten(stretch))
        return sides if any(as_given) and not may_be_sum else [stretch]

    def _given(self, record: Record) -> float | None:
        length: float | None = given_for(record, self._places).length
        return length

    def _has_changed(self, stretch: Stretch) -> bool:
        node, record = stretch.nodes[0], stretch.parts[0].record
        if len(stretch.nodes) > 1 or len(stretch.parts) > 1 or not self._places.is_at_home(node):
            return True
        if node is self._places.root:
            return self._was_pruned or bool(self._collapsed_below(node))
        is_lifted = node.parent is self._places.root and not self._has_known_parent(record)
        return is_lifted or bool(self._collapsed_below(node))

    @cached_property
    def _was_pruned(self) -> bool:
        """Whether nodes are missing. The root then has the lengths of any that it replaces."""
        top = self._places.held.get(self._places.root)
        return top is not None and len(self._places.parts) <= top.last - top.first

    def _has_known_parent(self, record: Record) -> bool:
        """Whether a node's parent is in the tree, and has it at the same depth below the root."""
        top = self._places.held.get(self._places.root)
        return top is not None and record.depth == top.depth + 1

    def _collapsed_below(self, node: Node) -> list[Record]:
        """ETE3's `delete` adds a clade's length to that of its parent."""
        if not node._children or node not in self._places.held:
            return []
        parts = (
            self._places.parts[child.last] for child in children_in(self._places.records[node])
        )
        gone = [part.record for part in parts if not part.holder]
        return [record for record in gone if record.last not in self._in_stretches]

    @cached_property
    def _in_stretches(self) -> set[int]:
        """The numbers of the branches that live on, as a part of another or as nothing at all."""
        places = self._places
        joined = {part.record.last for stretch in places.stretches for part in stretch.parts}
        return joined | {part.record.last for part in (*places.stems, *places.pruned)}

    def _user_has_set_lengths(self, unchanged: list[Stretch]) -> bool:
        """Whether the branches that had no length, and that ETE3 has left alone, all have one."""
        below_root = (s for s in unchanged if s.nodes[0] is not self._places.root)
        lacked = (s.nodes[0] for s in below_root if self._given(s.parts[0].record) is None)
        first = next(lacked, None)
        return first is not None and all(node._length is not None for node in (first, *lacked))

    def _correct(self, stretch: Stretch) -> None:
        nodes = stretch.nodes
        shown = [self._natives[node]._dist for node in nodes]
        if all(length is DEFAULT_DIST for length in shown):
            return
        given = self._lengths_in(stretch)
        whole = sum(shown)
        real = next(_explanations(whole, given), None) or self._with_forgotten(
            whole, given, stretch
        )
        for node, length in zip(nodes, shown, strict=True):
            if real is None:  # The user has set one half, or ETE3 has deleted the other.
                halved = next(_explanations(2 * length, given), None)
                node._length = node._length if halved is None else _share(halved[0], 0.5)
            elif real[0] == whole:
                node._length = length if whole or node.parent else node._length
            else:
                node._length = _share(real[0], length / whole if whole else 0)

    def _lengths_in(self, stretch: Stretch) -> Given:
        records = [part.record for part in stretch.parts]
        records += [record for node in stretch.nodes for record in self._collapsed_below(node)]
        lengths = [(self._given(record), record.depth) for record in records[:_MOST_PARTS]]
        return [length for length, depth in lengths if depth or length is not None]  # A root has 0.

    def _with_forgotten(
        self, whole: float, given: Given, stretch: Stretch
    ) -> tuple[float | None] | None:
        """The real length of a branch that may have parts that no node remembers."""
        known = sum(1.0 if length is None else length for length in given)
        if whole <= known or not self._may_have_forgotten(stretch):
            return None
        with_lengths = self._clades_have_lengths
        if with_lengths == {False}:
            return (_sum_of(given),) if float(2 * round(whole - known, 9)).is_integer() else None
        if False in with_lengths:
            self._places.doubts.add(_DOUBT)
        return (round(whole - given.count(None), 12) if None in given else whole,)

    def _may_have_forgotten(self, stretch: Stretch) -> bool:
        parts = stretch.parts
        if stretch.nodes[0] is self._places.root:
            return parts[0].holder is None or self._was_pruned
        for lower, upper in pairwise(parts):
            step = abs(lower.record.depth - upper.record.depth)
            if step > 1 and lower.is_turned == upper.is_turned:
                return True
        return any(self._places.is_parent_forgotten(part.record) for part in _tops_of(parts))

    @cached_property
    def _clades_have_lengths(self) -> set[bool]:
        records = (part.record for part in self._places.parts.values())
        return {self._given(r) is not None for r in records if r.depth and not r.is_of_tip}


def _tops_of(parts: list[Part]) -> list[Part]:
    """The highest of the parts that led up to the old root, from either side."""
    rising = [part for part in parts if not part.is_turned]
    return rising[-1:] + [part for part in parts if part.is_turned][:1]


def _explanations(length: float, given: Given) -> Iterator[tuple[float | None]]:
    """The real length, for each run of branches that ETE3 would have added up to this."""
    for start in range(len(given)):
        for end in range(len(given), start, -1):
            run = given[start:end]
            if math.isclose(length, sum(1.0 if part is None else part for part in run)):
                yield (_sum_of(run) if None in run else length,)


def _sum_of(lengths: Given) -> float | None:
    found = None
    for length in lengths:
        found = total(found, length)
    return found


def _share(length: float | None, fraction: float) -> float | None:
    return None if length is None else length * fraction
