"""Finding taxa in a namespace in constant time, which DendroPy's own look-up does not."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ..model.tree import Tree


class Taxa:
    """Gives the tips of one tree after another their Taxon objects.

    No two tips of a tree share one, since DendroPy would take them for the same tip.
    """

    def __init__(self, namespace: Any, fold_case: bool) -> None:
        self.namespace = namespace
        self.fold_case = fold_case and not namespace.is_case_sensitive
        self._known = -1
        self._exact: dict[str, Any] = {}
        self._folded: dict[str, Any] = {}
        self._namesakes: dict[str, list[Any]] = {}
        self._uses: dict[str, int] = {}
        self._tree: Tree | None = None
        self._names: set[str | None] | None = None

    def start(self, tree: Tree | None) -> None:
        if self._known != len(self.namespace):  # Someone else has added taxa.
            self._exact, self._folded, self._namesakes, self._known = {}, {}, {}, 0
            for taxon in self.namespace:
                self._learn(str(taxon.label), taxon)
        self._uses, self._tree, self._names = {}, tree, None

    def _learn(self, label: str, taxon: Any) -> None:
        self._known += 1
        if self._exact.setdefault(label, taxon) is not taxon:
            self._namesakes.setdefault(label, []).append(taxon)
        elif self.fold_case:
            self._folded.setdefault(label.lower(), taxon)

    def declare(self, labels: Iterable[str]) -> list[Any]:
        """The taxa of a TAXA block or a TRANSLATE command, added in order where new."""
        labels = list(labels)
        self.start(None)
        self._names = set(labels)
        found = {label: self.taxon(label) for label in dict.fromkeys(labels)}
        return [found[label] for label in labels]

    def taxon(self, label: str) -> Any:
        taxon = self._exact.get(label)
        if taxon is None and self.fold_case:
            taxon = self._folded.get(label.lower())
            if taxon is not None and self._is_in_tree(taxon.label):
                taxon = None
        key = label if taxon is None else taxon._label
        uses = self._uses.get(key, 0)
        self._uses[key] = uses + 1
        if uses and taxon is not None:
            namesakes = self._namesakes.get(label, ())
            taxon = namesakes[uses - 1] if uses <= len(namesakes) else None
        if taxon is None:
            taxon = self.namespace.new_taxon(label)
            self._learn(label, taxon)
        return taxon

    def _is_in_tree(self, label: str) -> bool:
        if self._names is None:
            self._names = {tip.name for tip in self._tree.tips()} if self._tree else set()
        return label in self._names
