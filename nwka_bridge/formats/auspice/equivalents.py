"""Other programs' attributes as Auspice says them.

A decimal `date` is `num_date`, and TreeTime's `mutations="A1T,C5G"` are the branch's
`mutations.nuc`. The writer notes that it has put them so, and the reader gives them back.
"""

from __future__ import annotations

import re
from collections.abc import Collection
from typing import Any

from ...model.values import is_number
from ...model.vocabulary import Meaning, meaning_of
from .traits import are_nucleotide_changes

_DATE, _CHANGES = "num_date", "mutations.nuc"
_DECIMAL_YEAR = re.compile(r"-?[0-9]{1,4}\.[0-9]+|[0-9]{4}")
_LAST_YEAR = 9999  # 20200131 is no decimal date.


def _year(value: Any) -> float | None:
    if isinstance(value, str):  # LSD2 quotes its dates.
        return float(value) if _DECIMAL_YEAR.fullmatch(value) else None
    return value if is_number(value) and value <= _LAST_YEAR and value > float("-inf") else None


def _changes(value: Any) -> list[str] | None:
    changes = (value.split(",") if value else []) if isinstance(value, str) else None
    return changes if are_nucleotide_changes(changes) else None


class Equivalents:
    """Which keys of one tree are put in Auspice's terms. `note` is what the file keeps of that."""

    def __init__(self, note: dict[str, Any]) -> None:
        def noted(word: str, kind: type) -> Any:
            return note[word] if isinstance(note.get(word), kind) else kind()

        self._date_key: str = noted("date", str)
        self._date_texts: dict[str, Any] = noted("date_texts", dict)  # By the node's name.
        self._mutations_key: str = noted("mutations", str)
        self._after_mutations = dict.fromkeys(map(str, noted("after_mutations", list)))

    @classmethod
    def among(cls, nodes: Collection[dict[str, Any]], settled: Collection[str]) -> Equivalents:
        """For a tree whose nodes have these values. The keys in `settled` stay as they are."""
        found = cls({})
        keys = dict.fromkeys(key for values in nodes for key in values)
        for key in keys:
            meaning = None if key in settled else meaning_of(key)
            held = (values[key] for values in nodes if key in values)
            if meaning is Meaning.DATE and not any(other.startswith(_DATE) for other in keys):
                is_decimal = any(_year(value) is not None for value in held)
                found._date_key = found._date_key or key * is_decimal
            # Changes of amino acids can look like those of nucleotides, but not all of a tree's.
            elif meaning is Meaning.MUTATIONS and "." not in key and _CHANGES not in keys:
                are_changes = all(_changes(value) is not None for value in held)
                found._mutations_key = found._mutations_key or key * are_changes
        for values in nodes if found._mutations_key else ():
            if found._mutations_key in (own := list(values)):
                found._after_mutations |= dict.fromkeys(own[own.index(found._mutations_key) + 1 :])
        return found

    def note(self) -> dict[str, Any]:
        note = {"date": self._date_key, "date_texts": self._date_texts}
        note |= {"mutations": self._mutations_key, "after_mutations": list(self._after_mutations)}
        return {word: value for word, value in note.items() if value}

    def in_own_terms(self, values: dict[str, Any], name: str) -> dict[str, Any]:
        said: dict[str, Any] = {}
        for key, value in values.items():
            if key and key == self._date_key and (year := _year(value)) is not None:
                said[_DATE] = year
                if isinstance(value, str):
                    self._date_texts[name] = value
            elif key and key == self._mutations_key:
                said[_CHANGES] = _changes(value)
            else:
                said[key] = value
        return said

    def as_they_were(self, values: dict[str, Any], name: str | None) -> dict[str, Any]:
        """Undo `in_own_terms`, for a node's values in the order that the file has them."""
        items = list(values.items())
        if self._date_key and _DATE in values and self._date_key not in values:
            year, text = values[_DATE], self._date_texts.get(name or "")
            date = text if text is not None and _year(text) == year else year
            items[list(values).index(_DATE)] = self._date_key, date
        key, changes = self._mutations_key, values.get(_CHANGES, "")
        if key and key not in values and are_nucleotide_changes(changes):
            del items[list(values).index(_CHANGES)]
            later = (at for at, item in enumerate(items) if item[0] in self._after_mutations)
            items.insert(next(later, len(items)), (key, ",".join(changes)))
        return dict(items)
