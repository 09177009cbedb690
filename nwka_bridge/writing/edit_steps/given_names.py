"""The names that an option gives, and finding them in each tree.

A list may be far longer than a gene tree, so the tree's names are looked up in the list.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Set
from itertools import islice
from typing import TYPE_CHECKING, NamedTuple
from unicodedata import normalize

from ...formats.newick.syntax import was_nexus
from ...formats.nexus.document import Block
from ...formats.nexus.words import name_key
from ...model.tree import Tree
from ...wording import some
from .step import Context

if TYPE_CHECKING:
    from ...formats.table.name_lists import ListedName

# How closely a spelling fits a node's name. Only NEXUS takes the last for a match.
_EXACT, _OTHER_UNICODE_FORM, _OTHER_CASE_OR_SPACE = range(3)
_MOST_NAMED = 5


class _Spelling(NamedTuple):
    text: str
    place: int  # Of its name among those given.
    order: int  # Among that name's spellings.
    is_for_tips: bool


class _Fit(NamedTuple):
    """The lowest is the best."""

    closeness: int
    order: int
    is_old_name: bool


def loose_key(name: str) -> str:
    return name_key(normalize("NFC", name))


class Names:
    """The names that an option gives, and which of them have been found, in any file."""

    def __init__(self, typed: Iterable[str], listed: Iterable[ListedName]) -> None:
        """Each of `typed` is one name, or else several between commas."""
        self.shown: list[str] = []
        self.found: set[int] = set()
        self.may_be_in_other_files = False
        self.parts: dict[int, range] = {}  # The places of `a` and `b`, by that of `a,b`.
        self.notes: set[int] = set()  # The cells after a row's first. They can name only a tip.
        self._optional: set[int] = set()
        self._spellings: dict[str, list[_Spelling]] = {}
        for name in listed:
            self._add_row(name)
        for text in typed:
            place = self._add([text])
            if (parts := [*filter(None, map(str.strip, text.split(",")))]) != [text]:
                self._optional.add(place)
                self.parts[place] = range(place + 1, place + 1 + len(parts))
                for part in parts:
                    self._add([part])
        self._are_notes_names = False
        self._require_all_but(self._optional | self.notes)

    def _add_row(self, name: ListedName) -> None:
        place = self._add(name.readings, name.sequence_id)
        cells = [self._add(cell.readings) for cell in name.cells]
        if cells:
            self._optional.add(place)
            self.parts[place] = range(cells[0], cells[-1] + 1)
            self.notes.update(cells[1:])
        if name.may_be_header:
            self._optional.update([place, *cells])

    def _add(self, readings: Iterable[str], sequence_id: str | None = None) -> int:
        place, texts = len(self.shown), list(readings)
        self.shown.append(texts[-1])
        for order, text in enumerate([*texts, sequence_id] if sequence_id else texts):
            spelling = _Spelling(text, place, order, is_for_tips=order == len(texts))
            self._spellings.setdefault(loose_key(text), []).append(spelling)
        return place

    def like(self, name: str) -> list[_Spelling]:
        return self._spellings.get(loose_key(name), [])

    def _require_all_but(self, optional: set[int]) -> None:
        self._required = set(range(len(self.shown))) - optional
        self.times_required = Counter(self.shown[place] for place in sorted(self._required))
        self.in_order = sorted(self.times_required)

    def note_found(self, places: Set[int]) -> None:
        """Once a note has named a tip, the list has several names to a row, and no notes."""
        self.found.update(places)
        if not (self._are_notes_names or self.notes.isdisjoint(places)):
            self._are_notes_names = True
            self._require_all_but(self._optional)

    def missing(self, found: Iterable[int]) -> Missing:
        """The names that ought to be among those `found`, and are not."""
        done = {*found}
        done.update(*(self.parts[place] for place in done & self.parts.keys()))
        times = Counter(self.shown[place] for place in done & self._required)
        return Missing(self, {name for name in times if times[name] == self.times_required[name]})


class Missing(Set[str]):
    """All of a list but the names that were found, in the list's order.

    It holds only those that were found, so that it costs no more than a tree's names do.
    """

    def __init__(self, names: Names, found: set[str]) -> None:
        self._names = names
        self._found = found

    def __contains__(self, name: object) -> bool:
        return name in self._names.times_required and name not in self._found

    def __iter__(self) -> Iterator[str]:
        return (name for name in self._names.times_required if name not in self._found)

    def __len__(self) -> int:
        return len(self._names.times_required) - len(self._found)

    def __str__(self) -> str:
        """The first few in alphabetical order, for a message."""
        first = islice((name for name in self._names.in_order if name in self), _MOST_NAMED + 1)
        return some(list(first), _MOST_NAMED)

    def joined(self, other: Missing | None) -> Missing:
        """The names that are missing here, or in `other`."""
        return self if other is None else Missing(self._names, self._found & other._found)


class GivenNames:
    """Finds `Names` in the trees of one file, by the nodes' new names or their old."""

    def __init__(self, context: Context, names: Names) -> None:
        self.names = names
        self._taxa: set[str] = set()  # Of a NEXUS file, which may tell `a` from `A` after all.
        self._context = context
        self._is_nexus = False
        self._has_doubted_note = False
        self._near_misses: dict[str, str] = {}  # The node's name, by the given one.
        self._old_names: dict[str, list[str]] = {}
        self._renames_seen = 0
        self._last_names: dict[str, bool] = {}
        self._last_matches: dict[int, str] = {}

    def note_taxa(self, block: Block) -> None:
        self._taxa.update([taxon.name for taxon in block._taxa], block._translation.values())

    def present(self, tree: Tree) -> list[str]:
        """The given names that this tree has, as it spells them."""
        return list(self._matches(tree).values())

    def looked_up(self, tree: Tree) -> tuple[list[str], Missing]:
        """The given names that this tree has, as it spells them, and those that it lacks."""
        matches = self._matches(tree)
        return list(matches.values()), self.names.missing(matches)

    def has_taxon(self, taxon: str) -> bool:
        return any(self._fits(taxon, is_tip=True))

    def in_no_tree(self) -> list[str]:
        names = self.names
        return [] if names.may_be_in_other_files else sorted(names.missing(names.found))

    def hint(self) -> str:
        """For a name that nearly fits a node's, or a list that is not one to a line."""
        given, spelled = next(iter(self._near_misses.items()), (None, None))
        if given is not None:
            return f"; {given!r} is {spelled!r} in the tree"
        is_by_commas = not self.names.found and all("," in name for name in self.names.in_order)
        return "; a file of names has one on each line" if is_by_commas else ""

    def _matches(self, tree: Tree) -> dict[int, str]:
        """By the place of each given name, the one name in the tree that fits it best."""
        self._is_nexus = self._is_nexus or was_nexus(next(tree.tips()))
        self._note_renames()
        is_tip: dict[str, bool] = {}
        for node in tree.postorder():
            if node._name and (not node._children or node._name not in is_tip):
                is_tip[node._name] = not node._children
        if is_tip != self._last_names:  # The trees of a sample all have the same.
            self._last_names, self._last_matches = is_tip, self._best_matches(is_tip)
        return self._last_matches

    def _best_matches(self, is_tip: dict[str, bool]) -> dict[int, str]:
        candidates: dict[int, list[tuple[_Fit, str]]] = {}
        for name in is_tip:
            for place, fit in self._fits(name, is_tip[name]):
                candidates.setdefault(place, []).append((fit, name))
        matches = {place: name for place in candidates if (name := _best(candidates[place]))}
        for place in matches.keys() & self.names.parts.keys():  # `a,b` is one name here.
            for part in self.names.parts[place]:
                matches.pop(part, None)
        self.names.note_found(matches.keys())
        for place in matches if self._near_misses else ():
            self._near_misses.pop(self.names.shown[place], None)
        return matches

    def _fits(self, name: str, is_tip: bool) -> Iterator[tuple[int, _Fit]]:
        for own in (name, *self._old_names.get(name, ())):
            for text, place, order, is_for_tips in self.names.like(own):
                closeness = _closeness(text, own)
                is_another_taxon = closeness != _EXACT and {text, own} <= self._taxa
                if is_another_taxon or (is_for_tips and not is_tip):
                    continue
                if place in self.names.notes and not is_tip:
                    self._doubt_note(own)
                elif closeness != _OTHER_CASE_OR_SPACE or self._is_nexus:
                    yield place, _Fit(closeness, order, own != name)
                elif place not in self.names.found:
                    self._near_misses.setdefault(self.names.shown[place], own)

    def _doubt_note(self, clade: str) -> None:
        """`Aus,Aves` may say what Aus is, or may ask for all of Aves."""
        if not self._has_doubted_note:
            self._has_doubted_note = True
            message = (
                f"{clade!r} stands beside a name in the list, and is taken for a note; "
                "if that clade is meant, give it a line of its own"
            )
            self._context.doubt(message, "clade that is named in a note", 1)

    def _note_renames(self) -> None:
        """More may turn up as the file is read. Only those are looked at."""
        renames = self._context.new_names
        if len(renames) > self._renames_seen:
            for old, new in islice(renames.items(), self._renames_seen, None):
                self._old_names.setdefault(new, []).append(old)
        self._renames_seen = len(renames)


def _closeness(text: str, name: str) -> int:
    if text == name:
        return _EXACT
    is_same = normalize("NFC", text) == normalize("NFC", name)
    return _OTHER_UNICODE_FORM if is_same else _OTHER_CASE_OR_SPACE


def _best(candidates: list[tuple[_Fit, str]]) -> str:
    """Empty if two names fit equally well."""
    best, name = min(candidates)
    return "" if any(fit == best and other != name for fit, other in candidates) else name
