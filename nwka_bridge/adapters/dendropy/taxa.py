"""Finding taxa in a namespace in constant time, which DendroPy's own look-up does not."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from typing import Any

from dendropy import Taxon, TaxonNamespace

from ...model.tree import Tree

_LAYOUT_IS_KNOWN = vars(Taxon()).keys() == {"_label", "_lower_cased_label", "comments"}


class Taxa:
    """Gives the nodes of one tree after another their Taxon objects.

    No two nodes of a tree share one, since DendroPy would take them for the same tip. A name
    joins a taxon that differs only in `_` for a space, unless the tree has both or `is_exact`.
    """

    def __init__(self, namespace: Any, fold_case: bool, is_exact: bool = False) -> None:
        self._is_exact = is_exact
        self.namespace = namespace
        self.fold_case = fold_case and not namespace.is_case_sensitive
        self._given = namespace._taxa[:]
        self._known = 0
        self._exact: dict[str, Any] = {}
        self._folded: dict[str, Any] = {}
        self._namesakes: dict[str, list[Any]] = {}

    @classmethod
    def new_for(cls, trees: Iterable[Tree]) -> Taxa:
        """Taxa in a new namespace, which heeds case if the names of these trees need that."""
        labels = {tip._name for tree in trees for tip in tree.tips() if tip._name is not None}
        has_clash = len(set(map(str.lower, labels))) < len(labels)
        return cls(TaxonNamespace(is_case_sensitive=has_clash), fold_case=False)

    def for_labels(self, labels: list[str]) -> list[Any]:
        """A taxon for each label of one tree, added to the namespace in order where new."""
        if self._known != len(self.namespace):  # Someone else has changed it.
            self._exact, self._folded, self._namesakes, self._known = {}, {}, {}, 0
            for taxon in self.namespace:
                self._learn(str(taxon.label), taxon)
        distinct = set(labels)
        if len(distinct) == len(labels):
            if self._exact.keys() >= distinct:
                return [self._exact[label] for label in labels]
            if not self._known:
                return self._added(labels)
        uses: dict[str, int] = {}
        return [self._one(label, distinct, uses) for label in labels]

    def repeated(self, labels: list[str]) -> str | None:
        """A label that DendroPy's own reader would give the same taxon as another."""
        keys = list(map(str.lower, labels)) if self.fold_case else labels
        if len(set(keys)) == len(keys):
            return None
        return labels[keys.index(Counter(keys).most_common(1)[0][0])]

    def by_number(self, labels: list[str]) -> list[str]:
        """In NEXUS, a number that is no label counts the taxa that the namespace came with."""
        if not self._given or not any(map(str.isdigit, labels)):
            return labels
        numbered = {str(number): str(taxon.label) for number, taxon in enumerate(self._given, 1)}
        known = {taxon.label for taxon in self.namespace}
        return [label if label in known else numbered.get(label, label) for label in labels]

    def declare(self, labels: Iterable[str]) -> list[Any]:
        """The taxa of a TAXA block or a TRANSLATE command, where a repeat is the same taxon."""
        labels = list(labels)
        distinct = list(dict.fromkeys(labels))
        found = dict(zip(distinct, self.for_labels(distinct), strict=True))
        return [found[label] for label in labels]

    def _one(self, label: str, in_tree: set[str], uses: dict[str, int]) -> Any:
        taxon = self._exact.get(label)
        if taxon is None:
            taxon = self._folded.get(self._key(label))
            is_taken = taxon is not None and taxon.label in uses and label not in uses
            if taxon is not None and (taxon.label in in_tree or is_taken):
                taxon = None
        key = label if taxon is None else taxon.label
        earlier = uses.get(key, 0)
        uses[key] = earlier + 1
        if earlier:
            namesakes = self._namesakes.get(label, ())
            taxon = namesakes[earlier - 1] if earlier <= len(namesakes) else None
        if taxon is None:
            taxon = self.namespace.new_taxon(label)
            self._learn(label, taxon)
        return taxon

    def _learn(self, label: str, taxon: Any) -> None:
        self._known += 1
        if self._exact.setdefault(label, taxon) is not taxon:
            self._namesakes.setdefault(label, []).append(taxon)
        else:
            self._folded.setdefault(self._key(label), taxon)

    def _key(self, label: str) -> str:
        """What the spellings of one name have in common."""
        label = label if self._is_exact else label.replace("_", " ")
        return label.lower() if self.fold_case else label

    def _added(self, labels: list[str]) -> list[Any]:
        """What `new_taxon` does for each, in a third of the time. They are learnt when needed."""
        namespace = self.namespace
        if not (namespace.is_mutable and type(namespace) is TaxonNamespace and _LAYOUT_IS_KNOWN):
            return [namespace.new_taxon(label) for label in labels]
        taxa = []
        for label in labels:
            taxon = object.__new__(Taxon)
            taxon._label = label
            taxon._lower_cased_label = None
            taxon.comments = []
            taxa.append(taxon)
        first = namespace._current_accession_count
        indices = range(first, first + len(taxa))
        namespace._taxa += taxa
        namespace._accession_index_taxon_map.update(zip(indices, taxa, strict=True))
        namespace._taxon_accession_index_map.update(zip(taxa, indices, strict=True))
        namespace._current_accession_count = indices.stop
        return taxa
