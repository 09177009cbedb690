"""The steps that take lengths or labels from an attribute."""

from __future__ import annotations

from ...model.edits.labels import has_packed_labels, labels_from, no_label_error, set_labels
from ...model.edits.lengths import lengths_from, negative_lengths_doubt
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
