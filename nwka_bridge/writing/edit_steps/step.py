"""What all steps have in common."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

from ...errors import InputWarning, warn
from ...formats.newick.syntax import Syntax
from ...formats.nexus.document import Block
from ...formats.nexus.words import name_key
from ...model.edits.ledger import Ledger
from ...model.tree import Tree
from ...options import ReadOptions


class Context:
    """What the steps of one file share."""

    def __init__(self, reading: ReadOptions, ledger: Ledger, remark: Callable[[str], None]) -> None:
        self.reading = reading
        self.syntax = Syntax.of(reading)
        self.ledger = ledger
        self.losses = ledger.losses
        self.remark = remark
        self.may_be_unfit = False  # Whether the user expects trees that an edit does not fit.
        self.new_names: Mapping[str, str] = {}  # So that later steps take a node's old name too.

    def doubt(self, message: str, kind: str, count: int) -> None:
        """A warning. Under `strict` it is also `count` losses of `kind`, and so a refusal."""
        warn(InputWarning(message))
        if self.reading.strict:
            self.losses[kind] += count


class Step:
    """One edit. A subclass overrides the methods that it needs."""

    def __init__(self, context: Context) -> None:
        self.context = context

    def edit(self, tree: Tree) -> None:
        """Change one tree in place, or raise ValueError before anything has changed."""

    def edited_block(self, block: Block) -> Block:
        """A NEXUS block as it is read, before the trees that follow it."""
        return block

    def fitted_block(self, block: Block, tips: Tips) -> Block | None:
        """The same block later, with the tips of the edited tree that is next to it in the file."""
        return block

    def finish(self) -> None:
        """Report what is known only after the last tree: a name or a key may be in just some."""


class Simple(Step):
    """An edit that needs nothing but the tree and the ledger."""

    def __init__(self, context: Context, edit: Callable[[Tree, Ledger], object]) -> None:
        super().__init__(context)
        self._edit = edit

    def edit(self, tree: Tree) -> None:
        self._edit(tree, self.context.ledger)


class Tips:
    """The names of some tips, in which to look for a NEXUS taxon however it is spelled."""

    def __init__(self, names: Iterable[str | None] = ()) -> None:
        self.names = set(filter(None, names))
        self.keys = set(map(name_key, self.names))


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
