"""Which branch of the tree as it was read each node of a host's tree stands on now.

Rerooting turns round the branches between the old root and the new, and pruning joins branches. But
a branch always parts the same tips, and each record says which tips were below its node.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from functools import cached_property
from itertools import accumulate, pairwise
from random import Random
from typing import NamedTuple

from ..model.node import Node
from .record import FIRST, LAST, TREE, Child, Packed, Record, children_in, clades_below, route_of


class Part(NamedTuple):
    """A branch of the tree as it was read."""

    record: Record
    holder: Node | None  # The node that has this record; None if the host has deleted it.
    is_turned: bool = False  # Its upper end is now the lower end of its stretch.


class Stretch(NamedTuple):
    """Branches of the present tree that part the same tips, and what they are made of.

    `nodes` are their lower ends: mostly one, and two for the halves on either side of a root. Both
    lists run upwards from the first node.
    """

    nodes: list[Node]
    parts: list[Part]

    def reversed(self) -> Stretch:
        """This stretch, seen from its other end."""
        parts = [part._replace(is_turned=not part.is_turned) for part in self.parts]
        return Stretch(self.nodes[::-1], parts[::-1])

    def sides(self) -> list[Stretch]:
        """Each of the two halves beside a root, if it stands between two of the parts."""
        nodes, parts = self
        if len(nodes) != 2 or len(parts) < 2 or nodes[0].parent is not nodes[1].parent:
            return [self]
        rising = sum(not part.is_turned for part in parts)
        if rising in (0, len(parts)) and nodes[0]._length == nodes[1]._length:
            lower = parts[0 if rising else -1].record
            if nodes[0]._length not in (None, lower.length):
                return [self]  # Pruning joined the parts, and then rooting halved them.
        cut = 1 if rising == len(parts) else rising or len(parts) - 1
        return [Stretch(nodes[:1], parts[:cut]), Stretch(nodes[1:], parts[cut:]).reversed()]


class Places:
    """Matches the branches of one tree with those that were read.

    `records` are those of its nodes that have one. `is_whole`: the root is no clade of a larger
    tree. `reuses_root`: the host's rerooting leaves the old root's record on the new root.
    """

    def __init__(
        self, root: Node, records: dict[Node, Packed], is_whole: bool, reuses_root: bool
    ) -> None:
        self.root = root
        self.records = records
        self.doubts: set[str] = set()  # For a host to add warnings to.
        self._is_whole = is_whole
        self._reuses_root = reuses_root
        self.is_as_built = self._are_nested() and not (root in records and self._has_lost_child())

    def _are_nested(self) -> bool:
        """Whether every node still hangs from one of its ancestors. That holds for most trees."""
        record_of, root = self.records.get, self.root
        for node, record in self.records.items():
            above = record_of(node.parent)  # type: ignore[arg-type]
            is_inside = above and above[FIRST] <= record[FIRST] and record[LAST] < above[LAST]
            if not is_inside and node is not root:
                return False
        return True

    def _has_lost_child(self) -> bool:
        """Whether a clade that hung from the root is gone, as one is after unrooting."""
        records = self.records
        now = {records[child][LAST] for child in self.root._children if child in records}
        return not now.issuperset(clades_below(records[self.root]))

    @cached_property
    def held(self) -> dict[Node, Record]:
        """The records of the tree that most nodes are from. The rest are grafts."""
        trees = Counter(record[TREE] for record in self.records.values())
        main = trees.most_common(1)[0][0] if trees else None
        return {node: Record.of(r) for node, r in self.records.items() if r[TREE] == main}

    @cached_property
    def parts(self) -> dict[int, Part]:
        """Every branch that some node remembers, by its number."""
        parts = {record.last: Part(record, node) for node, record in self.held.items()}
        for node, record in self.held.items():
            for child in children_in(self.records[node]):
                if child.last not in parts:
                    parts[child.last] = Part(child.record_below(record), None)
        return parts

    def is_parent_forgotten(self, record: Record) -> bool:
        """Whether the clade that a node hung from is gone, and no node remembers it."""
        return record.depth > 1 and record.last not in self._with_known_parent

    @cached_property
    def _with_known_parent(self) -> set[int]:
        found: set[int] = set()
        tops: list[Record] = []
        for _, (record, *_) in sorted(self.parts.items()):
            while tops and tops[-1].first >= record.first:
                if (below := tops.pop()).depth == record.depth + 1:
                    found.add(below.last)
            tops.append(record)
        return found

    @cached_property
    def lender(self) -> str | None:
        """The key or the label that was shown as the tree's supports, if any was."""
        lenders = (route_of(record.route).lender for record in self.held.values())
        return next((lender for lender in lenders if lender is not None), None)

    # A set of tips is held as the sum of a random number for each, which is quick to compare.

    @cached_property
    def _tip_numbers(self) -> list[int]:
        return sorted({record.last for record in self.held.values() if record.is_of_tip})

    @cached_property
    def _sums(self) -> list[int]:
        chance = Random(0)
        return [0, *accumulate(chance.getrandbits(64) + 1 for _ in self._tip_numbers)]

    def _tips_of(self, record: Record | Child) -> int:
        """The tips that were below a node when it was read, and are still in the tree."""
        start = bisect_left(self._tip_numbers, record.first)
        return self._sums[bisect_right(self._tip_numbers, record.last)] - self._sums[start]

    @cached_property
    def _below(self) -> dict[Node, int]:
        """The tips below each node now, in postorder."""
        below: dict[Node, int] = {}
        for node in self.root.postorder():
            record = self.held.get(node)
            own = self._tips_of(record) if record and record.is_of_tip else 0
            below[node] = own + sum([below[child] for child in node._children])
        return below

    @cached_property
    def _parts_by_tips(self) -> dict[int, list[Part]]:
        """Branches with the same tips below them, from the lowest up."""
        found: dict[int, list[Part]] = defaultdict(list)
        for number in sorted(self.parts):
            found[self._tips_of(self.parts[number].record)].append(self.parts[number])
        return dict(found)

    def is_at_home(self, node: Node) -> bool:
        """Whether a node has a record, and still has that record's tips below it."""
        return node in self.held and self._tips_of(self.held[node]) == self._below[node]

    @cached_property
    def stretches(self) -> list[Stretch]:
        """All the branches of the present tree that were in the tree as it was read."""
        everyone, by_tips = self._sums[-1], self._parts_by_tips
        nodes: dict[int, list[Node]] = defaultdict(list)
        for node, tips in self._below.items():
            if 0 < tips < everyone:
                nodes[tips].append(node)
        found = []
        for tips, lower in nodes.items():
            others = everyone - tips
            if others in nodes and others < tips:
                continue  # Both sides of the root are taken together, once.
            parts = [*by_tips.get(tips, ())]
            parts += [part._replace(is_turned=True) for part in by_tips.get(others, [])[::-1]]
            if parts:
                found += self._cut_at_nodes(lower + nodes.get(others, [])[::-1], parts, len(lower))
        return found

    def _cut_at_nodes(self, nodes: list[Node], parts: list[Part], rising: int) -> list[Stretch]:
        """Cut a run of branches wherever a node with one child still stands between two parts.

        The first `rising` nodes lead up to the root, and the others down from it.
        """
        cuts = [(0, 0)]
        for index in range(1, len(nodes)):
            between = nodes[index] if index < rising else nodes[index - 1]
            cut = self._parts_below(self.root if index == rising else between, parts)
            if cuts[-1][1] < cut < len(parts):
                cuts.append((index, cut))
        cuts.append((len(nodes), len(parts)))
        found = []
        for (start, first), (end, last) in pairwise(cuts):
            stretch = Stretch(nodes[start:end], parts[first:last])
            starts_at_home = self.is_at_home(stretch.nodes[0]) or end <= rising
            found.append(stretch if start < rising and starts_at_home else stretch.reversed())
        return found

    def _parts_below(self, node: Node, parts: list[Part]) -> int:
        """How many of the parts come before a node that stands among them; 0 if that is unknown."""
        for index, part in enumerate(parts):
            if part.holder is node:
                return index + part.is_turned
        is_old_root = node is not self.root and any(p.holder is node for p in self.stems)
        return sum(not part.is_turned for part in parts) if is_old_root else 0

    @property
    def stems(self) -> list[Part]:
        """The branches that had all the present tips below them, from the lowest up."""
        return self._parts_by_tips.get(self._sums[-1], [])

    @property
    def pruned(self) -> list[Part]:
        """The branches that have none of the present tips below them."""
        return self._parts_by_tips.get(0, [])

    @cached_property
    def stem(self) -> Stretch:
        """The branch above the root. A rerooted tree's new root takes that of the old one."""
        root = self.root
        if self.is_at_home(root):
            return Stretch([root], [self.parts[self.held[root].last]])
        if not self._is_whole and root in self.held:  # Its branch led to a child that is outside.
            children = children_in(self.records[root])
            outside = [self.parts[child.last] for child in children if not self._tips_of(child)]
            if len(outside) == 1:
                return Stretch([root], [outside[0]._replace(is_turned=True)])
        return Stretch(
            [root], [p for p in self.stems if p.holder and not self.is_at_home(p.holder)][-1:]
        )

    @property
    def root_stands_for_another(self) -> bool:
        """Whether pruning has deleted the tips' common ancestor, and kept the old root for it."""
        return self.is_at_home(self.root) and self.stems[0].holder is None

    @cached_property
    def is_rerooted(self) -> bool:
        """Whether the root stands elsewhere than it did. Moving a clade does not make it so."""
        root = self.root
        if self.is_as_built or (self.is_at_home(root) and not self._reuses_root):
            return False
        if (root in self.held and not self.is_at_home(root)) or self._is_rooted_in_graft:
            return True
        nodes = (node for stretch in self.stretches for node in stretch.nodes)
        return any(map(self._is_turned, nodes)) or any(map(self._hangs_upside_down, self.held))

    @cached_property
    def _is_rooted_in_graft(self) -> bool:
        """Whether a clade that had only some of the tips now has all, and hangs beside others."""
        tops = (node for node in self.held if self._below[node] == self._sums[-1])
        turned = (node for node in tops if not self.is_at_home(node))
        return any(len(above._children) > 1 for node in turned for above in node.ancestors())

    def _is_turned(self, node: Node) -> bool:
        """Whether a node has just the tips that were outside some branch.

        A new node counts only beside the root, where it may stand for the old root.
        """
        is_candidate = node in self.held or node.parent is self.root
        return is_candidate and self._below[node] not in self._parts_by_tips

    def _hangs_upside_down(self, node: Node) -> bool:
        """Whether a node now hangs from what was below it."""
        record, above = self.records[node], self.records.get(node.parent)  # type: ignore[arg-type]
        if above is None or above[TREE] != record[TREE]:
            return False
        return bool(record[FIRST] <= above[FIRST] and above[LAST] < record[LAST])

    @cached_property
    def is_doubled(self) -> bool:
        """Whether a part of the tree is in it twice, as after a graft from its own copy."""
        return len({record.last for record in self.held.values()}) < len(self.held)

    @cached_property
    def unplaced(self) -> list[Node]:
        """Nodes whose branch may have been turned, and cannot be told.

        They are in a rerooted graft, in a tree that was rooted inside a graft, or in one that was
        rerooted and also had clades moved.
        """
        unknown = [n for n in self.records if self.is_doubled or n not in self.held]
        turned = [node for node in unknown if self._hangs_upside_down(node)]
        ends = [end for node in turned for end in (node, node.parent or node)]
        if self.is_doubled or not self.is_rerooted:
            return ends
        placed = {node for stretch in self.stretches for node in stretch.nodes}
        away = [n for n in self.held if self._below[n] and not self.is_at_home(n)]
        is_stray = any(self._below[node] < self._sums[-1] and node not in placed for node in away)
        return ends + away if ends or is_stray or self._is_rooted_in_graft else []
