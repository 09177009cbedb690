"""Keeping TREESET, TREEPARTITION and a note's `TREE=` true when trees are left out or moved.

These commands give trees by their place in a TREES block, counted from 1, or by name.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import NamedTuple

from ...files.spans import Fault
from ...model.tree import Tree
from ..newick.syntax import Syntax
from .document import Block, Command, TreesRead
from .mentions import list_items, plain_words, spelled
from .words import PUNCTUATION, WORD, Word, name_key

_SETS = ("treeset", "treepartition")
_NUMBER = re.compile(r"[0-9]{1,18}")
_WHATEVER_THERE_IS = ("all", "remainder")


class WrittenTree(NamedTuple):
    """`number` and `old_name` are as read. The number is 0 for a tree from somewhere else."""

    number: int
    old_name: str | None
    name: str | None

    @classmethod
    def of(cls, tree: Tree, home: Block) -> WrittenTree:
        trees_read, number, old_name = tree._origin or (None, 0, None)
        is_own = trees_read is not None and trees_read is home._trees_read
        return cls(number, old_name, tree.name) if is_own else cls(0, None, tree.name)


class _CannotFollow(Exception):
    """A command would be wrong about the trees that are written, and cannot be put right."""


def counts_trees(block: Block, command: Command) -> bool:
    if block.name == "NOTES" and "tree" in command.text.lower():  # Most are about characters.
        return bool(_setting(command, "tree"))
    return command.name.lower() in _SETS


def title_of_trees(block: Block, command: Command) -> str | None:
    """The title of the TREES block that a command is about, if it or its block's LINK gives one."""
    for each in filter(None, [command, block.command("link")]):
        if value := _setting(each, "trees"):
            return value[0].text
    return None


def lose_commands(commands: Iterable[Command], losses: Counter[str]) -> None:
    losses.update(f"{c.name.upper()} command about trees that are left out" for c in commands)


class Renumbering:
    """From the trees that one TREES block had, to those that are written in it."""

    def __init__(self, read: TreesRead, written: Iterable[WrittenTree]) -> None:
        self._count = read.count
        self._written = list(written)
        self._places: dict[int, list[int]] = {}  # The new numbers, by the old.
        self._by_name: dict[str, WrittenTree] = {}
        self._sets: set[str] = set()  # The names of those that stay, which later sets may use.
        for place, tree in enumerate(self._written, 1):
            self._places.setdefault(tree.number, []).append(place)
            self._by_name.setdefault(name_key(tree.old_name or ""), tree)
        self._is_unchanged = len(self._written) == self._count and all(
            not tree.number or (tree.number, tree.old_name) == (place, tree.name)
            for place, tree in enumerate(self._written, 1)
        )

    def command(self, old: Command) -> Command | None:
        """None if none of its trees is left, or if it cannot be told which are."""
        if self._is_unchanged:
            return old
        try:
            text = self._set_text(old) if old.name.lower() in _SETS else self._note_text(old)
        except _CannotFollow:
            return None
        return old._replace(text=text)

    def _note_text(self, note: Command) -> str:
        found = _setting(note, "tree")
        return note.text[: found[0].start] + self._list(found) + note.text[found[-1].end :]

    def _set_text(self, command: Command) -> str:
        head, body = _head_and_body(_words(command))
        is_partition = command.name.lower() == "treepartition"
        if any(word.text.lower() == "vector" for word in head[1:]):
            text = self._vector(body, is_partition)
        else:
            text = self._partition(body) if is_partition else self._list(body)
        if not is_partition:
            self._sets.add(name_key(next((w.text for w in head if w.text != "*"), "")))
        return command.text[: body[0].start] + text + command.text[body[-1].end :]

    def _vector(self, body: list[Word], is_partition: bool) -> str:
        """A vector has an entry for each tree: 0 or 1, or in a partition the name of a subset."""
        entries, between = [spelled(word.text) for word in body], " "
        if len(entries) != self._count:
            entries, between = [*"".join(word.text for word in body)], ""
        if len(entries) != self._count or (is_partition and 0 in self._places):
            raise _CannotFollow
        kept = [entries[tree.number - 1] if tree.number else "0" for tree in self._written]
        if not kept or not (is_partition or "1" in kept):
            raise _CannotFollow
        return between.join(kept)

    def _partition(self, body: list[Word]) -> str:
        subsets = []
        for is_comma, group in groupby(body, lambda word: _is_mark(word, ",")):
            if is_comma:
                continue
            name, *rest = group
            if not (rest and _is_mark(rest[0], ":")):
                raise _CannotFollow
            if members := self._members(rest[1:]):
                subsets.append(f"{spelled(name.text)}: {members}")
        if not subsets:
            raise _CannotFollow
        return ", ".join(subsets)

    def _list(self, found: list[Word]) -> str:
        if members := self._members(found):
            return members
        raise _CannotFollow

    def _members(self, found: list[Word]) -> str:
        """A set's trees that are written, by their names or new numbers. Empty if none is."""
        names, places = [], []
        for item in list_items(found):
            key = name_key(item[0].text) if len(item) == 1 else None
            tree = None if key is None or _NUMBER.fullmatch(key) else self._by_name.get(key)
            if tree and tree.name != tree.old_name:
                places += self._places[tree.number]
            elif tree or key in self._sets or (key in _WHATEVER_THERE_IS and self._written):
                names.append(spelled(item[0].text))
            else:
                places += self._places_of(self._old_numbers(item))
        return " ".join([*_as_ranges(places), *names])

    def _old_numbers(self, item: list[Word]) -> range:
        """Of `3`, `3-9`, `first-.` or `1-9\\2`. Any other name is that of a tree that is gone."""
        parts = [part for word in item for part in _range_parts(word)]
        match parts:
            case [only]:
                number = self._old_number(only)
                return range(number, number + 1) if number else range(0)
            case [first, "-", last]:
                step = "1"
            case [first, "-", last, "\\", step] if _NUMBER.fullmatch(step) and int(step):
                pass
            case _:
                raise _CannotFollow
        start, end = self._old_number(first), self._old_number(last)
        if not (start and end):
            raise _CannotFollow
        return range(start, min(end, self._count) + 1, int(step))

    def _old_number(self, word: str) -> int:
        """0 for the name of no tree that is written."""
        if _NUMBER.fullmatch(word):
            return int(word)
        tree = self._by_name.get(name_key(word))
        return self._count if word == "." else tree.number if tree else 0

    def _places_of(self, old: range) -> list[int]:
        # A range may cover a whole sample, of which `split` writes one tree at a time.
        numbers = old if len(old) < len(self._places) else (n for n in self._places if n in old)
        return [place for number in numbers for place in self._places.get(number, ())]


def _words(command: Command) -> list[Word]:
    try:
        return plain_words(command.text, ",=:()", Syntax())
    except Fault:
        return []


def _is_mark(word: Word, marks: str) -> bool:
    return word.kind == PUNCTUATION and word.text in marks


def _setting(command: Command, key: str) -> list[Word]:
    """The words after `key=`, up to the next setting, less parentheses. Empty if it has none."""
    found = _words(command)
    keys = [place for place, following in enumerate(found[1:]) if _is_mark(following, "=")]
    for start, end in zip(keys, [*keys[1:], len(found)], strict=False):
        if found[start].kind == WORD and found[start].text.lower() == key:
            return [word for word in found[start + 2 : end] if not _is_mark(word, "()")]
    return []


def _head_and_body(found: list[Word]) -> tuple[list[Word], list[Word]]:
    """Before and after the `=` of `name (options) = trees`. The options may have a `=` too."""
    depth = 0
    for place, word in enumerate(found[:-1]):
        depth += _is_mark(word, "(") - _is_mark(word, ")")
        if not depth and _is_mark(word, "="):
            return found[:place], found[place + 1 :]
    raise _CannotFollow


def _range_parts(word: Word) -> list[str]:
    return re.findall(r"[-\\]|[^-\\]+", word.text) if word.kind == WORD else [word.text]


def _as_ranges(numbers: Iterable[int]) -> Iterator[str]:
    for _, run in groupby(enumerate(sorted(set(numbers))), lambda pair: pair[1] - pair[0]):
        first, *others = (number for _, number in run)
        yield f"{first}-{others[-1]}" if others else str(first)
