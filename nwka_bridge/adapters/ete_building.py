"""What is done to a new ETE3 or ETE4 tree once all its nodes are made."""

from __future__ import annotations

from abc import ABC, abstractmethod
from itertools import chain
from operator import attrgetter
from typing import Any

from ..model.node import Node
from .ete import preorder
from .ete_branches import placed_records
from .ete_pairs import has_further_supports
from .records import Record
from .supports import Clade, Offer, offers_of_key, offers_of_names, restored
from .way_back import collect


class Builder(ABC):
    """Makes one tree. A subclass notes in these two fields what it meets on the clades."""

    def __init__(self) -> None:
        self.annotated: list[Clade] = []
        self.has_supports_in_names = False

    @abstractmethod
    def has_support(self, host: Any) -> bool: ...

    @abstractmethod
    def lend(self, root: Any, offers: list[Offer]) -> None:
        """Show these supports, and note whose they are."""

    @abstractmethod
    def record_of(self, host: Any) -> Record:
        """A node's record, or a sketch of it if it has none."""

    @abstractmethod
    def put_record(self, host: Any, record: Record) -> None: ...

    def show_supports(self, root: Any, ours: Node | None) -> None:
        """Show what stands for the supports. `ours` is the tree that was converted, if one was."""
        if offers := self._offers_of_key(root) or self._offers_of_names(root, ours):
            self.lend(root, offers)
        keys = set(chain.from_iterable(values for _, values, _ in self.annotated))
        if has_further_supports(keys):
            self.note_places(root)

    def note_places(self, root: Any) -> None:
        for host, record in placed_records(root, self.record_of).items():
            self.put_record(host, record)

    def _offers_of_key(self, root: Any) -> list[Offer]:
        if not self.annotated or self.has_support(self.annotated[0][0]):
            return []
        offers = offers_of_key(self.annotated)
        clades = (host for host in preorder(root) if host._children) if offers else ()
        return [] if any(map(self.has_support, clades)) else offers

    def _offers_of_names(self, root: Any, ours: Node | None) -> list[Offer]:
        if not self.has_supports_in_names:
            return []
        if ours is None:
            ours = collect(root, attrgetter("_children"), lambda h: restored(self.record_of(h))[0])
        offers = offers_of_names(preorder(root), ours)
        return [offer for offer in offers if not self.has_support(offer[0])]
