"""What is done to a new ETE3 or ETE4 tree once all its nodes are made."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping
from functools import lru_cache
from operator import attrgetter
from typing import Any

from ..model.node import Node
from ..model.vocabulary import Meaning, meaning_of
from .ete import preorder
from .ete_branches import placed_records
from .ete_pairs import FURTHER_SUPPORTS
from .records import Record
from .supports import NAME, Annotated, lent_by_key, lent_by_names, restored
from .way_back import collect


@lru_cache(maxsize=4096)
def _may_be_support(key: str) -> bool:
    return meaning_of(key) is Meaning.SUPPORT


class Builder(ABC):
    """Makes one tree. A subclass notes what it meets on the clades."""

    def __init__(self) -> None:
        self.annotated: Annotated = {}
        self.has_own_supports = False
        self.has_supports_in_names = False
        self._has_pairs = False

    @abstractmethod
    def has_support(self, host: Any) -> bool: ...

    @abstractmethod
    def length_of(self, host: Any) -> float | None: ...

    @abstractmethod
    def lend(self, root: Any, lender: str, supports: dict[Any, float]) -> None:
        """Show these supports, and note whose they are."""

    @abstractmethod
    def record_of(self, host: Any) -> Record:
        """A node's record, or a sketch of it if it has none."""

    @abstractmethod
    def put_record(self, host: Any, record: Record) -> None: ...

    def note_values(self, clade: Any, values: Mapping[str, Any]) -> None:
        if any(map(_may_be_support, values)):
            self.annotated[clade] = values
            self._has_pairs |= not FURTHER_SUPPORTS.isdisjoint(values)

    def show_supports(self, root: Any, ours: Node | None) -> None:
        """Show what stands for the supports. `ours` is the tree that was converted, if one was."""
        key, supports = lent_by_key({} if self.has_own_supports else self.annotated, self.length_of)
        if supports:
            self.lend(root, key, supports)
        elif self.has_supports_in_names:
            self.lend(root, NAME, self._supports_in_names(root, ours))
        if self._has_pairs:
            self.note_places(root)

    def note_places(self, root: Any) -> None:
        for host, record in placed_records(root, self.record_of).items():
            self.put_record(host, record)

    def _supports_in_names(self, root: Any, ours: Node | None) -> dict[Any, float]:
        if ours is None:
            ours = collect(root, attrgetter("_children"), lambda h: restored(self.record_of(h))[0])
        supports = lent_by_names(preorder(root), ours)
        return {host: support for host, support in supports.items() if not self.has_support(host)}
