"""Which of a node's values belong to the branch above it, and how they move to another node."""

from __future__ import annotations

import re
from collections.abc import Container
from functools import cached_property

from ...errors import count_lost, loss_key
from ..node import Node
from ..paml import is_calibration
from ..supports import doubtful_ids, is_support_label, may_be_supports, support_labels, taxon_in
from ..values import copy_value
from ..vocabulary import (
    ADDING_UP,
    ALONG_BRANCH,
    OF_BRANCH,
    OF_DIRECTION,
    OF_DIVERGENCE,
    OF_EXTENT,
    OF_SUPPORT,
    OF_TIME,
    Meaning,
    meaning_of,
    meaning_on,
    summarised_by,
)
from .branch_values import Branch
from .decimals import total
from .joining import joined
from .ledger import Ledger, Notice, Why
from .marks import MARK_KEY, Marks
from .mutations import are_timed

FURTHER_SUPPORT = re.compile(r"Support[0-9]+")
# FigTree heeds these only after a `!`, which the node's own spelling alone remembers.
_FIGTREE_KEYS = frozenset({"color", "font", "rotate", "collapse", "cartoon", "hilight"})
_OF_STATES = (".prob", ".set", ".confidence", ".entropy")


class Branches:
    """Takes the branches of one tree off nodes and puts them on others. Make it before the edit."""

    def __init__(self, root: Node, ledger: Ledger) -> None:
        nodes = list(root.postorder())
        self.marks = Marks(root, {node._name for node in nodes if node._name and node._children})
        self.ledger = ledger
        self._losses = ledger.losses
        self._support_labels = support_labels(nodes)
        self._nodes = nodes
        self._has_all_names = bool(ledger.branch_keys.fullmatch("name"))

    @cached_property
    def _doubtful_ids(self) -> set[str]:
        return doubtful_ids(self._nodes)

    def owns(self, node: Node, key: str) -> bool:
        """Whether this attribute of a node describes the branch above it."""
        if meaning_on(node, key) in OF_BRANCH and not is_plain_label(node, key):
            return True
        if self.ledger.support_keys.fullmatch(key) and node._children and not _is_state(node, key):
            return True
        is_given = self.ledger.branch_keys.fullmatch
        return bool(is_given(key) or is_given(summarised_by(key) or key))

    def _meaning(self, node: Node, key: str) -> Meaning | None:
        return Meaning.SUPPORT if self.ledger.support_keys.fullmatch(key) else meaning_on(node, key)

    def _label_of(self, node: Node) -> str | None:
        is_of_branch = self._has_all_names or node._name in self._support_labels
        is_label = is_of_branch and node._children and not self.marks.label_of(node)
        return node._name if is_label else None

    def _own_name(self, node: Node) -> str | None:
        return None if self._label_of(node) or self.marks.label_of(node) else node._name

    def above(self, node: Node) -> Branch:
        """The branch above a node, on its way to be turned, cut or joined."""
        self._drop(node, OF_DIRECTION)
        return self.of(node)

    def of(self, node: Node) -> Branch:
        """The branch above a node, only to be looked at."""
        attributes = node.attributes
        values, texts, meanings = {}, {}, {}
        for key, value in attributes.items():
            if self.owns(node, key):
                values[key], texts[key] = value, attributes.text(key)
                meanings[key] = self._meaning(node, key)
        if mark := self.marks.label_of(node):
            values[MARK_KEY], meanings[MARK_KEY] = mark, meaning_of(MARK_KEY)
        label = self._label_of(node)
        return Branch(
            spelling=(node._source, node._decoder, node._text),
            order=tuple(attributes._values),
            label=label,
            label_is_support=label in self._support_labels,
            length=node._length,
            support=node._support,
            values=values,
            texts=texts,
            meanings=meanings,
        )

    def put(self, branch: Branch, node: Node) -> None:
        """Make `branch` the one above `node`, which keeps all that is its own."""
        node._name = self._own_name(node)
        if branch.label is not None:
            count_lost(self._losses, "name", filter(None, [node._name]), Why.NO_ROOM)
            node._name = branch.label
            if branch.label_is_support:
                self._support_labels.add(branch.label)
        self._put_values(branch, node)
        node._length, node._support = branch.length, branch.support
        self.marks.restore_form(node)

    def _put_values(self, branch: Branch, node: Node) -> None:
        attributes = node.attributes
        own = {key: value for key, value in attributes.items() if not self.owns(node, key)}
        replaced = [key for key in own if key in branch.values]
        count_lost(self._losses, "attribute", replaced, Why.NO_ROOM)
        texts = {key: attributes.text(key) for key in own if key not in branch.values}
        texts |= branch.texts
        keys = tuple(attributes._values)
        if node._children and _FIGTREE_KEYS.isdisjoint(own):
            (node._source, node._decoder, node._text), keys = branch.spelling, branch.order
        values = own | {key: copy_value(value) for key, value in branch.values.items()}
        # Further supports stay first, as they must be to share a label with the support.
        order = [*filter(FURTHER_SUPPORT.fullmatch, values), *keys, *values]
        attributes.clear()
        for key in dict.fromkeys(order):
            if key in values:
                attributes.set_exact(key, values[key])
                if key in texts:
                    attributes._spell(key, texts[key])

    def turn(self, path: list[Node], branches: list[Branch]) -> None:
        """Give each node of a path the branch that led to the node before it, upside down.

        `branches` are those that were above the nodes. The first node gets the last, the root's.
        """
        stem = branches[-1]
        # Away from the old root's other keys, GeneRax's `B` would pass for a support.
        unclear = [key for key in stem.keys_of({Meaning.LENGTH}) if meaning_of(key) in OF_SUPPORT]
        self.put(stem.without(unclear), path[0])
        for branch, node in zip(branches, path[1:], strict=False):
            self.put(branch.turned(self._losses), node)

    def note_what_stays(self, node: Node) -> None:
        """Of a node whose branch is to be turned. Its own values stay on it, which may be wrong."""
        for key in node._keys():
            is_unknown = meaning_on(node, key) is None or is_plain_label(node, key)
            if is_unknown and not self.owns(node, key) and not _is_state(node, key):
                self.ledger.note(Notice.UNKNOWN_KEY, key)
        if (name := self._own_name(node)) and is_calibration(name):
            self.ledger.note(Notice.CALIBRATION, name)
        elif name and (name in self._doubtful_ids if name.isdigit() else may_be_supports(name)):
            self.ledger.note(Notice.UNKNOWN_LABEL, name)

    def note_old_root(self, path: list[Node]) -> None:
        """The root is to move along this path, and what was counted from it is not worked out anew.

        The date of a tip is that of its sample, and holds under any root.
        """
        for node in (path[-1], *(child for parent in path for child in parent._children)):
            for key in node._keys():
                meaning = meaning_of(key)
                if meaning in OF_DIVERGENCE or (meaning in OF_TIME and node._children):
                    self.ledger.note(Notice.OLD_ROOT, key)

    def cut(self, node: Node, upper: Node, distance: float | None = None) -> None:
        """Share the branch above `node` with its new parent, `distance` up it or else halfway."""
        for part, end in zip(self.halves(self.above(node), distance), (node, upper), strict=True):
            self.put(part, end)

    def halves(self, whole: Branch, distance: float | None) -> tuple[Branch, Branch]:
        """The lower and the upper part of a branch that a new root cuts."""
        for key in set(whole.keys_of(OF_EXTENT - ADDING_UP)).difference(whole.copies_of_length()):
            self.ledger.note(Notice.WHOLE_BRANCH, key)
        return whole.cut(distance)

    def move_top(self, node: Node, length: float | None) -> None:
        """Give a branch the length that it has once its upper end has moved."""
        self._note_times(node)
        branch = self.above(node).with_length(length)
        stale = [key for key in branch.keys_of(OF_EXTENT) if key not in branch.copies_of_length()]
        branch.count_lost(stale, self._losses, Why.CHANGED)
        self.put(branch.without(stale), node)

    def set_length(self, node: Node, length: float | None) -> None:
        """Measure the same branch in another way."""
        if length != node._length:
            self._drop(node, {Meaning.HISTORY})
            self._note_times(node)
        node._length = length

    def _drop(self, node: Node, meanings: Container[Meaning | None]) -> None:
        """Take off the values that hold only for the branch as it is."""
        for key in [key for key in node._keys() if meaning_of(key) in meanings]:
            meaning = meaning_on(node, key)
            if meaning is Meaning.HISTORY:
                self._losses[loss_key("SIMMAP history", why=Why.CHANGED)] += 1
            elif meaning in meanings:
                count_lost(self._losses, "attribute", [key], Why.CHANGED)
            else:
                continue
            del node.attributes[key]

    def _note_times(self, node: Node) -> None:
        for key in node._keys():
            if meaning_of(key) is Meaning.MUTATIONS and are_timed(node.attributes[key]):
                self.ledger.note(Notice.OLD_LENGTH, key)

    def absorb(self, node: Node, leaving: list[Node], are_halves: bool = False) -> None:
        """Join to the branch above `node` those above its parent and so on, which are `leaving`."""
        for parent in reversed(leaving):
            self.marks.hand_down(parent)
        parts = [self.above(node)]
        is_named = bool(node._children) and self._own_name(node) is not None
        for parent in leaving:
            self._lose_own_values(parent)
            self._lose_comments(parent)
            part = self.above(parent)
            if is_named and part.label is not None:
                count_lost(self._losses, "name", [part.label], Why.NO_ROOM)
                part = part._replace(label=None, label_is_support=False)
            parts.append(part)
        whole = joined(parts, self._losses, to_tip=node.is_tip, are_halves=are_halves)
        self.put(whole, node)

    def dissolve(self, node: Node) -> None:
        """Collapse the branch above a node. Its length and all that adds up go to each below.

        So no tip moves nearer the root, or changes its sequence.
        """
        self._lose_comments(node)
        amounts = self._lose_all_but_amounts(node) if node._name or node._keys() else []
        for child in node._children if node._length or amounts else ():
            length = None if child._length is None else total(child._length, node._length)
            if amounts or any(meaning_on(child, key) in ALONG_BRANCH for key in child._keys()):
                upper = self.above(node).with_only(amounts)
                self.put(joined([self.above(child), upper], self._losses), child)
            child._length = length

    def _lose_all_but_amounts(self, node: Node) -> list[str]:
        """Returns the keys of what adds up. The supports of a collapsed branch are no loss."""
        self.marks.hand_down(node)
        self._lose_own_values(node)
        branch = self.above(node)
        name = taxon_in(branch.label or "") if branch.label_is_support else branch.label
        count_lost(self._losses, "name", filter(None, [name]), Why.COLLAPSED)
        amounts = branch.keys_of(ADDING_UP)
        no_loss = {*amounts, *branch.keys_of(OF_SUPPORT), *branch.copies_of_length()}
        lost = [key for key in branch.values if key not in no_loss]
        branch.count_lost(lost, self._losses, Why.COLLAPSED)
        return amounts

    def _lose_own_values(self, node: Node) -> None:
        count_lost(self._losses, "name", filter(None, [self._own_name(node)]), Why.NODE_GONE)
        own = [key for key in node._keys() if not self.owns(node, key)]
        count_lost(self._losses, "attribute", own, Why.NODE_GONE)

    def _lose_comments(self, node: Node) -> None:
        if node.comments:
            self._losses[loss_key("comment", why=Why.NODE_GONE)] += len(node.comments)


def _is_state(node: Node, key: str) -> bool:
    """An ancestral state has a key of the user's own, and is known by `host.prob` beside `host`."""
    return any(key + ending in node.attributes for ending in _OF_STATES)


def is_plain_label(node: Node, key: str) -> bool:
    """FigTree's `label` is whatever the Newick label was: mostly a support, at times a name."""
    if key.lower() != "label":
        return False
    value = node.attributes[key]
    return not node._children or not (value == "" or is_support_label(value))
