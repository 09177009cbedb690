"""A branch apart from any node, and what becomes of its values when it is turned or cut."""

from __future__ import annotations

from collections import Counter
from collections.abc import Container, Iterable, Mapping
from typing import Any, NamedTuple

from ...errors import count_lost
from ..attributes import Decoder
from ..values import same_value
from ..vocabulary import Meaning, repeats_length
from .amounts import nothing_like, shared_out
from .decimals import difference
from .ledger import Why
from .marks import MARK_KEY
from .mutations import parted, undone


class Branch(NamedTuple):
    """`spelling` is the text of the node that had the values, and `order` all that node's keys.

    `label` is that node's name, if the name describes the branch.
    """

    spelling: tuple[str, Decoder | None, Any]
    order: tuple[str, ...]
    label: str | None
    label_is_support: bool
    length: float | None
    support: float | None
    values: dict[str, Any]
    texts: dict[str, str]
    meanings: dict[str, Meaning | None]

    def keys_of(self, meanings: Container[Meaning | None]) -> list[str]:
        return [key for key in self.values if self.meanings[key] in meanings]

    def without(self, keys: Iterable[str]) -> Branch:
        return self.with_values(dict.fromkeys(keys))

    def with_only(self, keys: Container[str]) -> Branch:
        """This branch with nothing but its length and the values of these keys."""
        rest = self.without([key for key in self.values if key not in keys])
        return rest._replace(label=None, label_is_support=False, support=None)

    def with_values(self, new: Mapping[str, Any]) -> Branch:
        """None removes a key. A value that has not changed keeps its digits."""
        changed = {k: v for k, v in new.items() if not same_value(v, self.values.get(k))}
        if not changed:
            return self
        values = {key: value for key, value in (self.values | changed).items() if value is not None}
        texts = {key: text for key, text in self.texts.items() if key not in changed}
        return self._replace(values=values, texts=texts)

    def count_lost(self, keys: Iterable[str], losses: Counter[str], why: str) -> None:
        """One of PAML's marks is named with its value, since that is all that a file shows."""
        names = (f"{key}={self.values[key]}" if key == MARK_KEY else key for key in keys)
        count_lost(losses, "attribute", names, why)

    def copies_of_length(self) -> list[str]:
        """The keys that only repeat the length, such as ETE's `dist` and GeneRax's `B`."""
        keys = self.keys_of({Meaning.LENGTH})
        return [key for key in keys if repeats_length(self.values[key], self.length)]

    def with_length(self, length: float | None) -> Branch:
        if length == self.length:
            return self
        copies = dict.fromkeys(self.copies_of_length(), length)
        return self.with_values(copies)._replace(length=length)

    def turned(self, losses: Counter[str]) -> Branch:
        keys = self.keys_of({Meaning.MUTATIONS})
        mutations = {key: undone(self.values[key], self.length) for key in keys}
        self.count_lost([key for key in keys if mutations[key] is None], losses, Why.CHANGED)
        return self.with_values(mutations)

    def cut(self, distance: float | None) -> tuple[Branch, Branch]:
        """The lower and the upper part, cut `distance` up it or else halfway.

        Both are the same bipartition and get its values, but not twice of what adds up.
        """
        near = far = None if self.length is None else self.length / 2
        if distance is not None and self.length is not None:
            near, far = distance, difference(self.length, distance)
        lower, upper = {}, {}
        for key in self.keys_of({Meaning.MUTATIONS}):
            lower[key], upper[key] = parted(self.values[key], far)
        for key in self.keys_of({Meaning.COUNT}):
            lower[key], upper[key] = self.values[key], nothing_like(self.values[key])
        share = near / self.length if near is not None and self.length else 0.5
        for key in self.keys_of({Meaning.EFFECTIVE_LENGTH}):
            lower[key], upper[key] = shared_out(self.values[key], share)
        return self.with_values(lower).with_length(near), self.with_values(upper).with_length(far)
