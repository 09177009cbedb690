"""Putting each value back on its branch, after a host has rerooted or unrooted a tree.

A host's rerooting turns branches round, but leaves their values on the nodes that had them. Each
kind of value is judged over all the turned nodes together. If all are still as they were read, they
are moved as `Tree.reroot` would move them. If they are on the right branches, the host or the user
has moved them. Otherwise we cannot tell, and they stay as the host shows them.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from typing import Any

from ..errors import loss_key
from ..model.edits.branch_values import Branch
from ..model.edits.branches import Branches
from ..model.edits.decimals import total
from ..model.edits.genotypes import genotype_of, give_genotype
from ..model.edits.joining import joined, without_supports
from ..model.edits.ledger import Ledger, Notice, Why
from ..model.edits.marks import MARK_KEY
from ..model.edits.order_of_children import note_new_order
from ..model.node import Node
from ..model.values import same_value
from ..model.vocabulary import OF_SUPPORT, Meaning, meaning_of
from .as_read import TreeAsRead
from .branch_keys import SUPPORT, Values, is_among, turned_round, values_of, with_values
from .findings import Findings
from .host import Host
from .judgement import Judgement, Where
from .loans import Loan
from .places import Part, Places, Stretch


def mend(host: Host, places: Places, loans: dict[Node, Loan], findings: Findings) -> None:
    """Mend our tree for a host's. Its nodes have what the host shows, lent supports included."""
    if places.unplaced:
        keys = _keys_of_branches(places.root, places.unplaced)
        findings.unsure |= keys - ({SUPPORT} if host.moves_supports else set())
    elif not places.is_doubled:
        stretches = [
            side for s in places.stretches for side in s.sides() if _is_disturbed(side, places)
        ]
        if places.is_rerooted or stretches:
            _Mender(host, places, loans, findings).mend(stretches)
        elif places.root_stands_for_another:
            Branches(places.root, findings.ledger).note_old_root([places.root])


def _keys_of_branches(root: Node, nodes: Iterable[Node]) -> set[str]:
    branches = Branches(root, Ledger())
    return {key for node in nodes for key in values_of(branches.of(node))}


def _is_disturbed(stretch: Stretch, places: Places) -> bool:
    """Whether a stretch has values on other nodes, or has lost half of the old root's branch."""
    nodes, parts = stretch
    if len(nodes) == 1 and any(part.is_turned and not part.holder for part in parts):
        return True
    is_away = any(part.holder and part.holder not in nodes for part in parts)
    return places.is_rerooted and (is_away or not all(map(places.is_at_home, nodes)))


class _Mender:
    """Mends the disturbed stretches of one tree. A node is `away` if its branch is not its own."""

    def __init__(
        self, host: Host, places: Places, loans: dict[Node, Loan], findings: Findings
    ) -> None:
        self._host = host
        self._places = places
        self._loans = loans
        self._findings = findings
        self._as_read = TreeAsRead(places, findings.ledger)
        self._branches = self._as_read.branches
        self._above_cut: Branch | None = None  # The part of a cut branch that led to the old root.

    def mend(self, stretches: list[Stretch]) -> None:
        places = self._places
        if not places.is_rerooted and self._was_collapsed():
            return
        if places.is_rerooted and not places.is_at_home(places.root):
            stretches = [*stretches, places.stem]
        away = [node for s in stretches for node in s.nodes if not places.is_at_home(node)]
        self._judged = judged = Judgement(self._host, places, self._as_read, stretches, away)
        if judged.was_rearranged(stretches, away):
            return
        self._findings.unsure |= {k for k, where in judged.where.items() if where is Where.UNKNOWN}
        self._note_old_root(away)
        edited = judged.edited_keys()
        turned = self._turned_parts(stretches)
        if judged.where.get(MARK_KEY) is Where.AS_READ:
            self._hand_down_marks(turned)
        for stretch in stretches:
            self._put(stretch, self._right_branches(stretch, edited), edited)
        self._give_genotype(turned)

    def _was_collapsed(self) -> bool:
        """Whether the clade that the root has lost gave its length to its children.

        Unrooting gives it to the other side, or drops it.
        """
        children = [child for child in self._places.root._children if child in self._places.held]
        records = [(child, self._places.held[child]) for child in children]
        lifted = [(child, self._as_read.node(r)) for child, r in records if r.depth > 1]
        return bool(lifted) and all(now._length != was._length for now, was in lifted)

    # Working out the right branches.

    def _right_branches(self, stretch: Stretch, edited: set[str]) -> dict[Node, Branch]:
        """What `Tree.reroot` would leave above each node of a stretch."""
        nodes, shown = stretch.nodes, self._judged.shown
        right = {node: shown[node].with_only(()) for node in nodes}
        if not stretch.parts:
            return right
        whole = self._joined(stretch, edited)
        halves = [node for node in nodes if node.parent is self._places.root]
        if len(halves) == 2 and halves[0] is nodes[0]:
            right |= self._cut(whole, *halves)
        else:
            right[next(filter(self._places.is_at_home, nodes), nodes[0])] = whole
        return {node: branch.with_length(node._length) for node, branch in right.items()}

    def _joined(self, stretch: Stretch, edited: set[str]) -> Branch:
        nodes, parts = stretch
        # If the host itself has deleted the other half, no value that it shows is dropped.
        drops_nothing = all(map(self._places.is_at_home, nodes)) and all(
            part.holder in (None, *nodes) for part in parts
        )
        losses = Counter[str]() if drops_nothing else self._findings.ledger.losses
        branches = [self._part_branch(part, stretch, edited, losses) for part in parts]
        support = self._support_shown(stretch)
        if support is not None and any(branch.support == support for branch in branches):
            branches = [
                b if b.support in (None, support) else _outranked(b, losses) for b in branches
            ]
        are_halves = len({part.is_turned for part in parts}) > 1
        whole = joined(branches, losses, to_tip=nodes[0].is_tip, are_halves=are_halves)
        if drops_nothing:
            own = self._judged.shown[nodes[0]]
            return with_values(whole, values_of(own) | values_of(whole), own)
        return whole

    def _part_branch(
        self, part: Part, stretch: Stretch, edited: set[str], losses: Counter[str]
    ) -> Branch:
        """One part of a stretch, the right way up."""
        branch = self._as_read.branch(part.record)
        if part.holder in stretch.nodes and self._places.is_at_home(part.holder):
            branch = self._judged.shown[part.holder].with_length(branch.length)
        elif part.holder is None:  # The user may have changed it too, before the host deleted it.
            kept = {
                key: value
                for key, value in values_of(branch).items()
                if key not in edited or is_among(value, self._shown_in(stretch, key))
            }
            branch = with_values(branch, kept, branch)
        return turned_round(branch, losses) if part.is_turned else branch

    def _shown_in(self, stretch: Stretch, key: str) -> list[Any]:
        values = (values_of(self._judged.shown[node]).get(key) for node in stretch.nodes)
        return [value for value in values if value is not None]

    def _support_shown(self, stretch: Stretch) -> float | None:
        """The support that a stretch shows, if the supports are known to be on their branches."""
        is_right = self._judged.where.get(SUPPORT) is Where.ON_THEIR_BRANCHES or all(
            self._places.is_at_home(node) and all(p.holder in (None, node) for p in stretch.parts)
            for node in stretch.nodes
        )
        return next(iter(self._shown_in(stretch, SUPPORT)), None) if is_right else None

    def _cut(self, whole: Branch, lower: Node, upper: Node) -> dict[Node, Branch]:
        """Share a branch between the two children of the root."""
        whole = whole.with_length(total(lower._length, upper._length))
        near, far = self._branches.halves(whole, lower._length)
        self._above_cut = far
        return {lower: near, upper: turned_round(far, self._findings.ledger.losses)}

    # Putting them on the nodes.

    def _put(self, stretch: Stretch, right: dict[Node, Branch], edited: set[str]) -> None:
        new = {node: self._new_values(node, right[node], stretch, edited) for node in right}
        for key in self._judged.where:
            before = self._shown_in(stretch, key)
            after = [values[key] for values in new.values() if key in values]
            is_same = all(is_among(v, after) for v in before) and bool(before) == bool(after)
            if not (is_same or self._is_no_value(key, stretch)):
                self._findings.moved.add(key)
        for node, values in new.items():
            shown = self._judged.shown[node]
            if not same_value(sorted(values.items()), sorted(values_of(shown).items())):
                self._branches.put(with_values(right[node], values, shown), node)
            node._support = values.get(SUPPORT)
            self._move_loan(node, stretch, right[node])

    def _is_no_value(self, key: str, stretch: Stretch) -> bool:
        """A copy of the length is none, and nor is a node's number that was shown as a support."""
        if key != SUPPORT:
            return meaning_of(key) is Meaning.LENGTH
        loans = [self._as_read.loan(part.record) for part in stretch.parts]
        loans += [self._loans.get(node) for node in stretch.nodes]
        return any(loan and loan.hides_name for loan in loans)

    def _new_values(self, node: Node, right: Branch, stretch: Stretch, edited: set[str]) -> Values:
        shown, due = values_of(self._judged.shown[node]), values_of(right)
        values = {}
        for key in due | shown:
            where = self._judged.where.get(key, Where.AS_READ)
            if where is Where.ON_THEIR_BRANCHES and self._agrees(key, stretch, edited):
                where = Where.AS_READ
            values[key] = (due if where is Where.AS_READ else shown).get(key)
        return {key: value for key, value in values.items() if value is not None}

    def _agrees(self, key: str, stretch: Stretch, edited: set[str]) -> bool:
        """For a key that is on its branches: whether a stretch shows no edit of the user's.

        A host that joins two branches keeps the support of one, and that may be the one with none.
        """
        had = self._judged.values_in(stretch, key)
        if shown := self._shown_in(stretch, key):
            return all(is_among(value, had) for value in shown)
        was_unseen = any(self._as_read.is_hidden(part.record) for part in stretch.parts)
        return self._judged.host_moves(key) and (None in had or was_unseen) and key not in edited

    def _move_loan(self, node: Node, stretch: Stretch, right: Branch) -> None:
        """A loan goes with the support that it showed."""
        if self._judged.where.get(SUPPORT) is Where.UNKNOWN:
            return
        self._loans.pop(node, None)
        loans = [loan for part in stretch.parts if (loan := self._as_read.loan(part.record))]
        is_cleared = node._support is None and right.support is not None
        if loans and (node._support is not None or is_cleared):
            loan = next((loan for loan in loans if loan.support == node._support), loans[0])
            if self._judged.where.get(loan.lender) is not Where.UNKNOWN:
                self._loans[node] = loan

    # What depends on the root.

    def _turned_parts(self, stretches: list[Stretch]) -> list[Node]:
        """The nodes as they were read, from the new root up to the old, whose branch is turned."""
        parts = [p for s in stretches if len(s.nodes) == 1 for p in s.parts if p.is_turned]
        return [self._as_read.node(p.record) for p in sorted(parts, key=lambda p: p.record.last)]

    def _note_old_root(self, away: list[Node]) -> None:
        root, held = self._places.root, self._places.held
        self._branches.note_old_root([*away, root])
        for node in away:
            if node in held:
                self._branches.note_what_stays(self._as_read.node(held[node]))
            note_new_order(node, self._findings.ledger)

    def _hand_down_marks(self, turned: list[Node]) -> None:
        """Give PAML's `$1` on a turned clade to the clades that hang from it."""
        marks, places = self._branches.marks, self._places
        at_home = {n: self._as_read.node(r) for n, r in places.held.items() if places.is_at_home(n)}
        unmarked = [node for node, was in at_home.items() if not marks.of(node) + marks.of(was)]
        for node in reversed(turned):
            mark = marks.of(node)
            if marks.hand_down(node):
                self._findings.ledger.note(Notice.CLADE_MARK, mark)
        self._as_read.forget_branches()
        for node in unmarked:
            if mark := marks.of(at_home[node]):
                marks.give(node, mark)
                if node in self._judged.shown:
                    self._judged.shown[node] = self._branches.above(node)

    def _give_genotype(self, turned: list[Node]) -> None:
        """The new root takes over the mutations that led to it, so each tip keeps its sequence."""
        if not self._places.is_rerooted:
            return
        path = [Node(attributes=self._above_cut.values)] if self._above_cut else []
        path += turned + [self._as_read.node(part.record) for part in self._places.stem.parts]
        genotype = genotype_of(path)
        if all(self._judged.where.get(key) is Where.AS_READ for key in genotype):
            give_genotype(self._places.root, genotype)


def _outranked(branch: Branch, losses: Counter[str]) -> Branch:
    """A part without its supports, since the host has kept those of another."""
    losses[loss_key("support", why=Why.PART)] += len(branch.keys_of(OF_SUPPORT))
    return without_supports(branch)
