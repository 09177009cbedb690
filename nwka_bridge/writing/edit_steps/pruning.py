"""The steps that remove tips. The taxa of a NEXUS file follow."""

from __future__ import annotations

from ...formats.nexus.document import Block
from ...formats.nexus.pruning import BlockPruner
from ...formats.nexus.taxa_writer import lose_notes
from ...formats.nexus.words import name_key
from ...model.edits.choosing import no_node_named
from ...model.edits.pruning import drop_tips, keep_clade, keep_tips
from ...model.tree import Tree
from ...wording import counted, some
from .given_names import GivenNames
from .step import Context, Step, Tips


class _Pruning(Step):
    def __init__(self, context: Context, given: GivenNames) -> None:
        super().__init__(context)
        self._given = given
        self._removed: list[str | None] = []  # The tips that the latest tree lost.
        self._count = 0
        self._pruner = BlockPruner(context.syntax, context.losses)

    def _prune(self, tree: Tree) -> None:
        raise NotImplementedError

    def _is_unwanted(self, is_named: bool) -> bool:
        """Of a taxon that is not in the tree at hand. Another tree may have it."""
        raise NotImplementedError

    def edited_block(self, block: Block) -> Block:
        self._given.note_taxa(block)
        return block

    def edit(self, tree: Tree) -> None:
        self._removed = []
        before = list(tree.tips())
        try:
            self._prune(tree)
        except ValueError as error:
            raise ValueError(f"{error}{self._given.hint()}") from None
        finally:
            self._lose_notes_of_returning_taxa(tree)
        after = set(tree.tips())
        self._removed = [tip._name for tip in before if tip not in after]
        self._count += len(self._removed)

    def _lose_notes_of_returning_taxa(self, tree: Tree) -> None:
        """The writer lists such a taxon again, but only by its name."""
        removed = self._pruner.removed
        keys = {name_key(tip._name or "") for tip in tree.tips()} if removed else set()
        lose_notes([removed.pop(key) for key in keys & removed.keys()], self.context.losses)

    def fitted_block(self, block: Block, tips: Tips) -> Block | None:
        removed = Tips(self._removed)

        def is_gone(taxon: str) -> bool:
            if taxon in tips.names or taxon in removed.names:
                return taxon not in tips.names
            if name_key(taxon) in tips.keys:
                return False
            return name_key(taxon) in removed.keys or self._is_unwanted(
                self._given.has_taxon(taxon)
            )

        return self._pruner.pruned(block, is_gone)

    def finish(self) -> None:
        self._pruner.finish()
        if nowhere := self._given.in_no_tree():
            message = f"no node is named {some(nowhere)}{self._given.hint()}"
            if not (self._given.names.found or self.context.may_be_unfit):
                raise ValueError(message)
            self.context.doubt(message, "name that no node has", len(nowhere))
        self.context.remark(f"removed {counted(self._count, 'tip')}")


class KeepClade(_Pruning):
    def _prune(self, tree: Tree) -> None:
        present, absent = self._given.looked_up(tree)
        if absent:  # With fewer names it might be another clade.
            raise no_node_named(absent)
        keep_clade(tree, present, self.context.ledger)

    def _is_unwanted(self, is_named: bool) -> bool:
        return True


class KeepTips(_Pruning):
    def _prune(self, tree: Tree) -> None:
        present = self._given.present(tree)
        if not present:
            raise no_node_named(self._given.names.missing(()))
        keep_tips(tree, present, self.context.ledger)

    def _is_unwanted(self, is_named: bool) -> bool:
        return not is_named


class DropTips(_Pruning):
    def _prune(self, tree: Tree) -> None:
        drop_tips(tree, self._given.present(tree), self.context.ledger)

    def _is_unwanted(self, is_named: bool) -> bool:
        return is_named
