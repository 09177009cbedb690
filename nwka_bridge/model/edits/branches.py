"""Which of a node's values belong to the branch above it, and how they move to another node."""

from __future__ import annotations

import re
from collections.abc import Container, Iterable
from typing import Any, NamedTuple

from ..attributes import Decoder
from ..node import Node
from ..supports import is_supports, support_labels
from ..values import copy_value, same_value
from ..vocabulary import (
    OF_BRANCH,
    OF_EXTENT,
    OF_SUPPORT,
    Meaning,
    meaning_among,
    meaning_of,
    meaning_on,
)
from .decimals import difference, total
from .ledger import Ledger
from .mutations import in_sequence, undone

FURTHER_SUPPORT = re.compile(r"Support[0-9]+")
# A SIMMAP history runs from the top of its branch to the bottom, and sums to its length.
HISTORY = "simmap"
# FigTree heeds these only after a `!`, which the node's own spelling alone remembers.
_FIGTREE_KEYS = frozenset({"color", "font", "rotate", "collapse", "cartoon", "hilight"})
_OF_STATES = (".prob", ".set", ".confidence", ".entropy")


class Branch(NamedTuple):
    """A branch's values, apart from any node.

    `spelling` is the text of the node that had them, and `order` all the keys of that node.
    `label` is that node's name, if the name describes the branch.
    """

    spelling: tuple[str, Decoder | None, Any]
    order: tuple[str, ...]
    label: str | None
    length: float | None
    support: float | None
    values: dict[str, Any]
    texts: dict[str, str]

    def keys_of(self, meaning: Meaning) -> list[str]:
        return [key for key in self.values if meaning_of(key) is meaning]

    def without(self, keys: Iterable[str]) -> Branch:
        gone = set(keys)
        return self._replace(values={k: v for k, v in self.values.items() if k not in gone})


class Branches:
    """Takes the branches of one tree off nodes and puts them on others. Make it before the edit."""

    def __init__(self, root: Node, ledger: Ledger) -> None:
        self._ledger = ledger
        self._losses = ledger.losses
        self._support_labels = support_labels(root.postorder())
        self._has_all_names = bool(ledger.branch_keys.fullmatch("name"))

    def owns(self, node: Node, key: str) -> bool:
        """Whether this attribute of a node describes the branch above it."""
        if meaning_on(node, key) in OF_BRANCH and not is_plain_label(node, key):
            return True
        if self._ledger.support_keys.fullmatch(key) and node._children and not _is_state(node, key):
            return True
        return bool(self._ledger.branch_keys.fullmatch(key))

    def _is_support(self, key: str, keys: Container[str]) -> bool:
        return meaning_among(key, keys) in OF_SUPPORT or bool(
            self._ledger.support_keys.fullmatch(key)
        )

    def _label_of(self, node: Node) -> str | None:
        is_of_branch = self._has_all_names or node._name in self._support_labels
        return node._name if is_of_branch and node._children else None

    def above(self, node: Node) -> Branch:
        """The branch above a node, on its way to be turned, cut or joined."""
        attributes = node.attributes
        values = {key: value for key, value in attributes.items() if self.owns(node, key)}
        if values.pop(HISTORY, None) is not None:
            self._losses["SIMMAP history"] += 1
        texts = {key: attributes.text(key) for key in values}
        spelling, order = (node._source, node._decoder, node._text), tuple(attributes._values)
        label = self._label_of(node)
        return Branch(spelling, order, label, node._length, node._support, values, texts)

    def put(self, branch: Branch, node: Node) -> None:
        """Make `branch` the one above `node`, which keeps all that is its own."""
        if self._label_of(node) is not None:
            node._name = None
        if branch.label is not None:
            self._losses["name"] += node._name is not None  # A node has room for one.
            node._name = branch.label
        attributes = node.attributes
        own = {key: value for key, value in attributes.items() if not self.owns(node, key)}
        if own:
            self._losses["attribute"] += len(own.keys() & branch.values.keys())
        texts = {key: attributes.text(key) for key in own} | branch.texts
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
        node._length, node._support = branch.length, branch.support

    def turn(self, path: list[Node], branches: list[Branch]) -> None:
        """Give each node of a path the branch that led to the node before it, upside down.

        `branches` are those that were above the nodes. The first node gets the last, the root's.
        """
        self.put(branches[-1], path[0])
        for branch, node in zip(branches, path[1:], strict=False):
            for key in branch.keys_of(Meaning.MUTATIONS):
                branch.values[key] = undone(branch.values[key])
                del branch.texts[key]
            self.put(branch, node)

    def note_unknown_keys(self, node: Node) -> None:
        """Of a node whose branch is to be turned. They stay on it, which may be wrong."""
        for key in node._keys():
            is_unknown = meaning_of(key) is None or is_plain_label(node, key)
            if is_unknown and not self.owns(node, key) and not _is_state(node, key):
                self._ledger.keys_that_stayed.add(key)

    def cut(self, node: Node, upper: Node, distance: float | None = None) -> None:
        """Share the branch above `node` with its new parent, `distance` up it or else halfway.

        Both parts are the same bipartition and get its values, but a mutation happened only once.
        """
        branch = self.above(node)
        near = far = None if branch.length is None else branch.length / 2
        if distance is not None and branch.length is not None:
            near, far = distance, difference(branch.length, distance)
        self.put(branch._replace(length=near), node)
        self.put(branch.without(branch.keys_of(Meaning.MUTATIONS))._replace(length=far), upper)

    def set_length(self, node: Node, length: float | None) -> None:
        if length != node._length and HISTORY in node._keys():
            del node.attributes[HISTORY]
            self._losses["SIMMAP history"] += 1
        node._length = length

    def absorb(self, node: Node, parent: Node) -> None:
        """Join to the branch above `node` that above `parent`, which is leaving the tree."""
        lower, upper = self.above(node), self.above(parent)
        self._lose_own_values(parent)
        if not node._children or self._supports_clash(lower, upper):
            upper = self._without_supports(upper, lower)
        if upper.label is not None and (not node._children or node._name is not None):
            self._losses["name"] += upper.label != lower.label
            upper = upper._replace(label=None)
        self.put(self._joined(lower, upper), node)

    def dissolve(self, node: Node) -> None:
        """Count what leaves with a node whose branch is collapsed: all but supports and length."""
        self._lose_own_values(node)
        if label := self._label_of(node):  # GTDB's `91:g__Aus` is a name too.
            self._losses["name"] += label not in self._support_labels or ":" in label
        keys = [key for key in node._keys() if self.owns(node, key)]
        self._losses["attribute"] += sum(not self._is_support(key, keys) for key in keys)

    def _lose_own_values(self, node: Node) -> None:
        self._losses["name"] += node._name is not None and self._label_of(node) is None
        self._losses["attribute"] += sum(not self.owns(node, key) for key in node._keys())
        self._losses["comment"] += len(node.comments)

    def _supports_of(self, branch: Branch) -> dict[str | None, Any]:
        """By key, and under None the support itself or the label that holds it."""
        found: dict[str | None, Any] = {
            key: value
            for key, value in branch.values.items()
            if self._is_support(key, branch.values)
        }
        if branch.label in self._support_labels:
            found[None] = branch.label
        elif branch.support is not None:
            found[None] = branch.support
        return found

    def _supports_clash(self, lower: Branch, upper: Branch) -> bool:
        ours, theirs = self._supports_of(lower), self._supports_of(upper)
        return any(not same_value(ours[key], theirs[key]) for key in ours.keys() & theirs.keys())

    def _without_supports(self, upper: Branch, lower: Branch) -> Branch:
        """Those of two branches are never mixed, and a tip never takes those of a clade."""
        supports = self._supports_of(upper)
        if supports != self._supports_of(lower):
            self._losses["support"] += len(supports)
        label = None if upper.label in self._support_labels else upper.label
        return upper.without(filter(None, supports))._replace(support=None, label=label)

    def _joined(self, lower: Branch, upper: Branch) -> Branch:
        """Lengths and mutations add up. Where other values disagree, the lower branch's is kept."""
        values, texts = lower.values | upper.values | lower.values, upper.texts | lower.texts
        for key in values.copy():
            ours, theirs = lower.values.get(key), upper.values.get(key)
            meaning = meaning_of(key)
            if meaning is Meaning.MUTATIONS and (both := in_sequence(theirs, ours)) is not None:
                values[key] = both
                del texts[key]
            elif meaning in OF_EXTENT and not same_value(ours, theirs):
                del values[key]  # It would describe only a part of the branch.
                self._losses["attribute"] += (ours is not None) + (theirs is not None)
            elif ours is not None and theirs is not None and not same_value(ours, theirs):
                self._losses["attribute"] += 1
        model = upper if lower.support is None and upper.support is not None else lower
        label = upper.label if lower.label is None else lower.label
        length = total(lower.length, upper.length)
        return Branch(model.spelling, model.order, label, length, model.support, values, texts)


def _is_state(node: Node, key: str) -> bool:
    """An ancestral state has a key of the user's own, and is known by `host.prob` beside `host`."""
    return any(key + ending in node.attributes for ending in _OF_STATES)


def is_plain_label(node: Node, key: str) -> bool:
    """FigTree's `label` is whatever the Newick label was: mostly a support, at times a name."""
    if key.lower() != "label":
        return False
    value = node.attributes[key]
    return not node._children or not (value == "" or is_supports(value))
