"""Renaming taxa in the blocks of a NEXUS file."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from copy import copy

from ...files.spans import Fault
from ..newick.syntax import Syntax
from .document import Block, Command, Taxon
from .mentions import WITHOUT_TAXA, listed_taxa, plain_words, row_labels, spelled
from .words import PUNCTUATION, Word, name_key


class BlockRenamer:
    """Gives renamed copies of a file's blocks, and counts in `losses` the old names that stay.

    NEXUS ignores case and takes `_` as a space, so one taxon may be spelled several ways. `names`
    grows to hold each spelling that is met, and `found` holds the given names that were.
    """

    def __init__(self, names: Mapping[str, str], syntax: Syntax, losses: Counter[str]) -> None:
        self.names: dict[str, str] = {}
        self.found: set[str] = set()
        self._syntax = syntax
        self._losses = losses
        self._given: dict[str, str] = {}
        self._given_by_key: dict[str, list[str]] = {}
        self._taxa: set[str] = set()
        self._new_by_key: dict[str, str] = {}
        self._copies: dict[Block, Block] = {}
        self.add(names)

    def add(self, names: Mapping[str, str]) -> None:
        """Further names, for the blocks that are still to come."""
        for name in names:
            if name not in self._given:
                self._given_by_key.setdefault(name_key(name), []).append(name)
        self._given.update(names)
        self.names.update(names)

    def renamed(self, block: Block) -> Block:
        """A copy, since the reader still looks up the old names in the block itself."""
        twin = self._copies[block] = copy(block)
        self._meet([taxon.name for taxon in block._taxa])
        self._meet([name for name in block._translation.values() if not self.new_name(name)])
        twin._taxa = [self._taxon(taxon) for taxon in block._taxa]
        twin._translation = {key: self.new_name(n) or n for key, n in block._translation.items()}
        twin._linked = block._linked and self._copies[block._linked]
        _check_distinct([t.name for t in block._taxa], [t.name for t in twin._taxa])
        _check_distinct(block._translation.values(), twin._translation.values())
        if block.name != "TREES":
            twin.commands = [self._command(block, command) for command in block.commands]
        return twin

    def finish(self) -> None:
        """A TREES block comes before its trees, and so before its own end is read."""
        for block, twin in self._copies.items():
            twin._end = block._end

    def new_name(self, name: str) -> str | None:
        """What a word becomes, if it stands for a taxon that is renamed."""
        if name not in self._taxa and (new := self._new_by_key.get(name_key(name))):
            return self.names.setdefault(name, new)
        return self.names.get(name)

    def _meet(self, taxa: list[str]) -> None:
        self._taxa.update(taxa)
        for name in taxa:
            alike = self._given_by_key.get(name_key(name), [])
            given = [name] if name in self._given else [n for n in alike if n not in self._taxa]
            if len(given) == 1:
                self.found.update(given)
                self.names[name] = self._new_by_key[name_key(name)] = self._given[given[0]]

    def _taxon(self, taxon: Taxon) -> Taxon:
        twin = copy(taxon)
        if new := self.new_name(taxon.name):
            twin.name, twin._spelling = new, (new, spelled(new))
        return twin

    def _command(self, block: Block, command: Command) -> Command:
        keyword, text = command.name.lower(), command.text
        if keyword in WITHOUT_TAXA:
            return command
        taxa: list[Word] = []
        others: list[Word] = []
        try:
            if keyword == "matrix":
                taxa, others = row_labels(block, text, self._syntax)
            elif keyword == "taxlabels":
                taxa = plain_words(text, ",", self._syntax)
            else:
                taxa, others = listed_taxa(keyword, text, self._syntax)
        except Fault:
            self._losses[f"unreadable {keyword.upper()} command, left with its old names"] += 1
        pieces, position = [], 0
        for word in taxa:
            if new := self._new_for(word):
                pieces += [text[position : word.start], spelled(new)]
                position = word.end
            elif "-" in word.text and word.name(self._syntax.spaces) not in self._taxa:
                others += [word._replace(text=end) for end in word.text.split("-")]  # A range.
        stale = sum(bool(self._new_for(word)) and not word.text.isdigit() for word in others)
        self._losses[f"new name in the {block.name} block, which keeps the old"] += stale
        return command._replace(text="".join([*pieces, text[position:]]))

    def _new_for(self, word: Word) -> str | None:
        name = word.name(self._syntax.spaces)
        return None if word.kind == PUNCTUATION else self.new_name(name)


def _check_distinct(old_names: Iterable[str], new_names: Iterable[str]) -> None:
    first: dict[str, tuple[str, str]] = {}
    for old, new in zip(old_names, new_names, strict=True):
        other, its_new = first.setdefault(name_key(new), (old, new))
        if name_key(other) != name_key(old) or (other != old and its_new == new):
            raise ValueError(
                f"{other!r} and {old!r} would both be named {new!r}, and NEXUS taxa must differ"
            )
