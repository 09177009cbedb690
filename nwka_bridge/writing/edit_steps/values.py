"""The steps that take lengths or labels from an attribute, or add one."""

from __future__ import annotations

from ...errors import InputWarning, warn
from ...model.ages import ages_of
from ...model.edits.keeping_ages import add_ages
from ...model.edits.labels import has_packed_labels, labels_from, no_label_error, set_labels
from ...model.edits.ledger import Ledger
from ...model.edits.lengths import lengths_from, negative_lengths_doubt
from ...model.node import Node
from ...model.tree import Tree
from ...reading.unknown_keys import KeyWatch
from .step import Context, Step


class WatchKeys(Step):
    """Changes nothing. Warns of a key of the branch that no node has."""

    def __init__(self, context: Context, branch_keys: tuple[str, ...]) -> None:
        super().__init__(context)
        self._watch = KeyWatch(branch_keys=filter(_is_attribute, branch_keys))

    def edit(self, tree: Tree) -> None:
        self._watch.look_at(tree)

    def finish(self) -> None:
        self._watch.report()


def _is_attribute(key: str) -> bool:
    return key not in ("name", "length", "support") and "*" not in key


class LengthsFrom(Step):
    def __init__(self, context: Context, key: str) -> None:
        super().__init__(context)
        self._key = key
        self._negative = 0

    def edit(self, tree: Tree) -> None:
        self._negative += lengths_from(tree, self._key, self.context.ledger)

    def finish(self) -> None:
        if self._negative:
            doubt = negative_lengths_doubt(self._key, self._negative)
            self.context.doubt(doubt, "negative length", self._negative)


class MeasureAges(Step):
    """Changes nothing. It comes before pruning, which may remove the youngest tip."""

    def __init__(self, context: Context, youngest: float | None) -> None:
        super().__init__(context)
        self._youngest = youngest
        self._ages: dict[Node, float] = {}
        self._first_doubt: str | None = None

    def edit(self, tree: Tree) -> None:
        self._ages = {}
        self._ages, doubt = ages_of(tree, self._youngest)
        self._first_doubt = self._first_doubt or doubt

    def add(self, tree: Tree, ledger: Ledger) -> None:
        """Write the ages on the nodes that the other edits have left."""
        if self._ages:  # Or else it is a tree that is kept, though it lacks lengths.
            add_ages(tree, self._ages, ledger)

    def finish(self) -> None:
        if self._first_doubt:
            warn(InputWarning(self._first_doubt))


class LabelFrom(Step):
    def __init__(self, context: Context, key: str) -> None:
        super().__init__(context)
        self._key = key
        self._watch = KeyWatch(label_from=filter(_is_attribute, [key]))
        self._has_labels = self._are_packed = False

    def edit(self, tree: Tree) -> None:
        labels = labels_from(tree, self._key)
        self._has_labels = self._has_labels or any(labels.values())
        if not self._has_labels:
            self._watch.look_at(tree)
            self._are_packed = self._are_packed or has_packed_labels(tree)
        set_labels(labels, self._key)

    def finish(self) -> None:
        if not self._has_labels:
            self._watch.report()
            raise no_label_error(self._key, self._are_packed)
