"""Removing taxa from the blocks of a NEXUS file."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from copy import copy

from ...files.spans import Fault
from ..newick.syntax import Syntax
from .document import Block, Command, Taxon
from .mentions import WITHOUT_TAXA, list_items, listed_taxa, plain_words, row_labels, spelled
from .taxa import settings
from .taxa_writer import with_ntax
from .words import PUNCTUATION, WORD, Word, name_key


class _CannotFollow(Exception):
    """A command would be wrong without the removed taxa, and cannot be put right."""


class BlockPruner:
    """Gives copies of a file's blocks without some taxa, and counts in `losses` what goes too."""

    def __init__(self, syntax: Syntax, losses: Counter[str]) -> None:
        self.removed: dict[str, Taxon] = {}  # By `name_key`.
        self._syntax = syntax
        self._losses = losses
        self._is_gone: dict[str, bool] = {}
        self._numbered: list[str] = []  # The latest taxa, which commands may give by number.
        self._places: dict[str, int] = {}
        self._copies: dict[Block, Block] = {}

    def pruned(self, block: Block, is_gone: Callable[[str], bool]) -> Block | None:
        """None if the block cannot stay. `is_gone` is asked once of each taxon."""
        self._meet(block, is_gone)
        twin = self._copies[block] = copy(block)
        twin._taxa = [taxon for taxon in block._taxa if not self._is_gone[taxon.name]]
        twin._translation = {k: n for k, n in block._translation.items() if not self._is_gone[n]}
        twin._linked = block._linked and self._copies[block._linked]
        if block.name == "TREES" or not any(self._is_gone.values()):
            return twin
        twin.commands = [new for old in block.commands if (new := self._command(block, old))]
        try:
            twin.commands = self._with_fewer_rows(block, twin.commands)
        except (_CannotFollow, Fault):
            if not block._taxa:  # Its rows would no longer be those of the TAXA block.
                self._losses[f"{block.name} block"] += 1
                return None
            stale = len(block._taxa) - len(twin._taxa)
            self._losses[f"removal of a taxon from the {block.name} block, which keeps it"] += stale
            twin._taxa = block._taxa
        return twin

    def finish(self) -> None:
        """A TREES block comes before its trees, and so before its own end is read."""
        for block, twin in self._copies.items():
            twin._end = block._end

    def _meet(self, block: Block, is_gone: Callable[[str], bool]) -> None:
        if block._taxa:
            self._numbered = [taxon.name for taxon in block._taxa]
            self._places = {name_key(name): place for place, name in enumerate(self._numbered)}
        for taxon in [*block._taxa, *map(Taxon, block._translation.values())]:
            if taxon.name not in self._is_gone:
                self._is_gone[taxon.name] = is_gone(taxon.name)
                if self._is_gone[taxon.name]:
                    self.removed.setdefault(name_key(taxon.name), taxon)

    def _names_removed(self, word: Word) -> bool:
        name = word.name(self._syntax.spaces)
        return word.kind != PUNCTUATION and self._is_gone.get(name, name_key(name) in self.removed)

    def _with_fewer_rows(self, block: Block, commands: list[Command]) -> list[Command]:
        matrix = block.command("matrix")
        if matrix is None:
            return commands
        labels, unsure = row_labels(block, matrix.text, self._syntax)
        gone = {word.text for word in labels + unsure if self._names_removed(word)}
        if not gone and (labels or unsure):
            return commands
        layout = settings(block, "format", self._syntax.max_nesting)
        kept = {word.text for word in labels} - gone
        # The other rows are spelled against the first, or each has a cell for every taxon.
        if not kept or block.name == "DISTANCES" or _needs_row(labels[0], gone, layout, matrix):
            raise _CannotFollow
        ends = [word.start for word in labels[1:]] + [len(matrix.text)]
        rows = (
            matrix.text[word.start : end]
            for word, end in zip(labels, ends, strict=True)
            if word.text in kept
        )
        text = matrix.text[: labels[0].start] + "".join(rows)
        text = text.rstrip().removesuffix(",") + "\n" if block.name == "UNALIGNED" else text
        self._losses[f"row of the {block.name} block"] += len(gone)
        commands = [c._replace(text=text) if c is matrix else c for c in commands]
        if "ntax" in settings(block, "dimensions", self._syntax.max_nesting):
            return with_ntax(commands, len(kept), len(commands))
        return commands

    def _command(self, block: Block, command: Command) -> Command | None:
        keyword = command.name.lower()
        if keyword in (*WITHOUT_TAXA, "matrix") or (keyword, block.name) == ("taxlabels", "TAXA"):
            return command  # The writer lists a TAXA block's taxa anew.
        try:
            if keyword == "taxlabels":
                return self._with_fewer_taxa(command, plain_words(command.text, ",", self._syntax))
            taxa, others = listed_taxa(keyword, command.text, self._syntax)
            if taxa:
                return self._with_fewer_taxa(command, taxa)
        except (_CannotFollow, Fault):
            self._losses[f"{keyword.upper()} command"] += 1
            return None
        # A NOTES block has `taxon=3`, and the numbers have changed.
        stale = (self._names_removed(word) or word.text.lower() == "taxon" for word in others)
        self._losses[f"change of taxa in the {block.name} block, which keeps the old"] += any(stale)
        return command

    def _with_fewer_taxa(self, command: Command, taxa: list[Word]) -> Command:
        """Numbers and ranges become names, since the taxa are numbered anew."""
        text, pieces, position, left = command.text, [], 0, 0
        if "vector" in text.partition("=")[0].lower().partition("(")[2]:
            raise _CannotFollow  # It has an entry for each taxon, and names none.
        is_nested = "(" in text  # A tree, which stays one only if each word stays one taxon.
        for item in list_items(taxa):
            if item[0].kind == PUNCTUATION:
                if item[0].text == "," and not left:
                    raise _CannotFollow  # An empty subset.
                left = 0
                continue
            names = self._taxa_in(item)
            kept = [name for name in names or () if not self._is_gone[name]]
            left += 1 if names is None else len(kept)
            if names is not None and is_nested and len(kept) != 1:
                raise _CannotFollow
            if names is not None:
                pieces += [text[position : item[0].start], " ".join(map(spelled, kept))]
                position = item[-1].end
        if not left:
            raise _CannotFollow
        return command._replace(text="".join([*pieces, text[position:]]))

    def _taxa_in(self, item: list[Word]) -> list[str] | None:
        """None for words that can stay as they are: a taxon that is kept, or the name of a set."""
        names = [word.name(self._syntax.spaces) for word in item]
        if len(item) == 1 and self._names_removed(item[0]):
            return []
        if len(item) == 1 and (name_key(names[0]) in self._places or names[0] in self._is_gone):
            return None
        ends = [
            end
            for word, name in zip(item, names, strict=True)
            for end in (name.split("-") if word.kind == WORD else [name])
            if end
        ]
        places = [self._place(end) for end in ends]
        if places == [None] and not ends[0].isdigit() and "\\" not in ends[0]:
            return None
        first, last = (places[0], places[-1]) if places else (None, None)
        if first is None or last is None or len(places) > 2:
            raise _CannotFollow
        return self._numbered[first : last + 1]

    def _place(self, word: str) -> int | None:
        """Of a taxon that is given by its name, by its number, or as `.`, the last."""
        count = len(self._numbered)
        number = count if word == "." else int(word) if word.isdecimal() and len(word) < 10 else 0
        return self._places.get(name_key(word), number - 1 if 0 < number <= count else None)


def _needs_row(first: Word, gone: set[str], layout: dict[str, str], matrix: Command) -> bool:
    """Whether the first row is to go while others say, by MATCHCHAR, that they are the same."""
    match = layout.get("matchchar")
    return first.text in gone and match is not None and match in matrix.text
