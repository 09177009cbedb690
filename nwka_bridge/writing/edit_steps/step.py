"""What all steps have in common."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping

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
        """Fit a NEXUS block to the `tips` of the edited tree that is next to it in the file."""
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
