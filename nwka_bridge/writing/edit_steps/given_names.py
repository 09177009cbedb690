"""The names that an option gives, and finding them in each tree."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

from ...formats.nexus.words import name_key
from ...model.tree import Tree
from .step import Context


class Names(NamedTuple):
    """Each of `texts` is one name or several between commas. Each of `exact` is one name."""

    texts: list[str]
    exact: list[str]


class GivenNames:
    """The names that an option gives, and which of them the trees turn out to lack."""

    def __init__(self, context: Context, names: Names) -> None:
        self._context = context
        self._texts, self._exact = names
        self._trees = 0
        self._spellings: dict[str, str] = {}
        self._absent: Counter[str] = Counter()  # How many trees lack each name.

    def looked_up(self, tree: Tree) -> tuple[list[str], list[str]]:
        """Those that this tree has, by their new names or their old, and those that it lacks."""
        known, new_names = {node._name for node in tree.postorder()}, self._context.new_names
        names = list(self._exact)
        for text in self._texts:
            is_one_name = text in known or text in new_names
            names += [text] if is_one_name else filter(None, map(str.strip, text.split(",")))
        names = [name if name in known else new_names.get(name, name) for name in names]
        absent = [name for name in names if name not in known]
        if absent and not self._trees:
            self._spellings = {name_key(name): name for name in known if name}
        self._trees += 1
        self._absent.update(set(absent))
        return [name for name in names if name in known], absent

    def in_no_tree(self) -> list[str]:
        return sorted(name for name, count in self._absent.items() if count == self._trees)

    def hint(self, names: list[str]) -> str:
        """For a name that differs from a node's only in case, or in `_` for a space."""
        near = next((name for name in names if name_key(name) in self._spellings), None)
        return f"; {near!r} is {self._spellings[name_key(near)]!r} in the tree" if near else ""
