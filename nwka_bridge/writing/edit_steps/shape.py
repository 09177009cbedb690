"""The steps that move the root or collapse branches."""

from __future__ import annotations

from ...formats.nexus.document import Block
from ...model.edits.rerooting import reroot
from ...model.edits.weak_branches import collapse, short_branches, weak_branches
from ...model.node import Node
from ...model.thresholds import Threshold
from ...model.tree import Tree
from ...wording import counted, some
from .given_names import GivenNames, Missing
from .step import Context, Step


class Reroot(Step):
    def __init__(self, context: Context, outgroup: GivenNames) -> None:
        super().__init__(context)
        self._outgroup = outgroup
        self._lacking: Missing | None = None  # In trees that were rooted on the rest.
        self._count = 0

    def edited_block(self, block: Block) -> Block:
        self._outgroup.note_taxa(block)
        return block

    def edit(self, tree: Tree) -> None:
        present, absent = self._outgroup.looked_up(tree)
        reroot(tree, present or absent, self.context.ledger)
        self._lacking = absent.joined(self._lacking)
        self._count += len(absent)

    def finish(self) -> None:
        nowhere = self._outgroup.in_no_tree()
        if nowhere and not self.context.may_be_unfit:
            raise ValueError(f"the outgroup is not in any tree: no node is named {some(nowhere)}")
        if self._lacking:
            message = f"some trees lack {self._lacking}, and are rooted on the others"
            self.context.doubt(message, "absent tip of the outgroup", self._count)


class Collapse(Step):
    """Collapses what the steps before it have chosen, so that all judge the tree as it was."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.chosen: set[Node] = set()
        self._count = 0

    def edit(self, tree: Tree) -> None:
        nodes = self.chosen.intersection(tree.nodes())  # A skipped tree may have left some.
        self.chosen.clear()
        self._count += collapse(tree, nodes, self.context.ledger)

    def finish(self) -> None:
        self.context.remark(f"collapsed {self._count:,} branch{'' if self._count == 1 else 'es'}")


class ChooseWeak(Step):
    def __init__(self, context: Context, least: Threshold, chosen: set[Node]) -> None:
        super().__init__(context)
        self._least, self._chosen = least, chosen
        self._trees = self._doubted = 0
        self._first_doubt = ""

    def edit(self, tree: Tree) -> None:
        weak = weak_branches(tree, self._least)
        self._chosen |= weak.nodes
        self._trees += 1
        if weak.doubt:
            self._doubted += 1
            self._first_doubt = self._first_doubt or weak.doubt

    def finish(self) -> None:
        if self._doubted:
            where = f"in {self._doubted:,} of {counted(self._trees, 'tree')}, " * (self._trees > 1)
            kind = "tree with supports on another scale"
            self.context.doubt(where + self._first_doubt, kind, self._doubted)


class ChooseShort(Step):
    def __init__(self, context: Context, least: float, chosen: set[Node]) -> None:
        super().__init__(context)
        self._least, self._chosen = least, chosen

    def edit(self, tree: Tree) -> None:
        self._chosen |= short_branches(tree, self._least)
