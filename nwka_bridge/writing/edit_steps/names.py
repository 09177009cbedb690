"""The steps that give nodes new names."""

from __future__ import annotations

from collections import Counter
from typing import TYPE_CHECKING

from ...formats.nexus.document import Block
from ...formats.nexus.renaming import BlockRenamer
from ...model.edits.clean_names import NameCleaner, cleaned
from ...model.edits.tip_names import names_from, set_names, shared_names_doubt
from ...model.tree import Tree
from ...wording import counted, some
from .given_names import loose_key
from .step import Context, Step, Tips

if TYPE_CHECKING:
    from ...formats.table.renames import Renames


class Rename(Step):
    def __init__(self, context: Context, table: Renames) -> None:
        super().__init__(context)
        self._table = table
        self._renamer = BlockRenamer(table.names, context.syntax, context.losses)
        context.new_names = self._renamer.names
        self._old_names: set[str] = set()
        self._shared_names: set[str] = set()  # New names that several tips of one tree now have.

    def edit(self, tree: Tree) -> None:
        self._old_names.update(node.name for node in tree.nodes() if node.name)
        tips = {tip.name for tip in tree.tips() if tip.name}
        counts = Counter(self._renamer.new_name(name) or name for name in tips)
        self._shared_names.update(name for name, count in counts.items() if count > 1)
        self._renamer.found |= tree.rename(self._renamer.names)

    def edited_block(self, block: Block) -> Block:
        return self._renamer.renamed(block)

    def finish(self) -> None:
        self._renamer.finish()
        if lone := sorted(self._table.titles & self._old_names):
            raise ValueError(f"the table gives no new name for {some(lone)}")
        found = self._renamer.found & self._table.names.keys()
        self._report_unmatched_rows(found)
        if shared := self._shared_names:
            self.context.doubt(shared_names_doubt(shared), "name of several tips", len(shared))
        self.context.remark(f"changed {counted(len(found), 'name')}")

    def _report_unmatched_rows(self, found: set[str]) -> None:
        names, optional = self._table.names, self._table.optional
        unmatched = [name for name in names if name not in found and name not in optional]
        alike = {loose_key(name): name for name in self._old_names - found}
        near = next((name for name in unmatched if loose_key(name) in alike), None)
        # Escapes show what the eye cannot: `ü` may be one character or two.
        hint = "" if near is None else f"; {near!a} is {alike[loose_key(near)]!a} in the tree"
        if not found:
            rows, nodes = some(list(names)), some(sorted(self._old_names))
            raise ValueError(
                f"no row names a node: the old names are {rows}, the nodes {nodes}{hint}"
            )
        if unmatched:
            message = f"no node for {counted(len(unmatched), 'row')}: {some(unmatched)}{hint}"
            self.context.doubt(message, "row that names no node", len(unmatched))


class NameFrom(Step):
    """A NEXUS file's taxa take the names that they have the key for, or get in the first tree."""

    def __init__(self, context: Context, key: str) -> None:
        super().__init__(context)
        self._key = key
        self._of_taxa: dict[str, str] = {}
        self._of_tips: dict[str, str] = {}
        self._taxa: set[str] = set()
        self._renamer: BlockRenamer | None = None
        self._shared_names: set[str] = set()
        self._without_key = 0

    def edited_block(self, block: Block) -> Block:
        self._taxa.update([taxon.name for taxon in block._taxa], block._translation.values())
        for taxon in block._taxa:
            if self._key in taxon.attributes and (name := taxon.attributes.text(self._key)):
                self._of_taxa[taxon.name] = name
        return block

    def edit(self, tree: Tree) -> None:
        names = names_from(tree, self._key, self._of_taxa)
        self._of_tips.update((tip.name, name) for tip, name in names.items() if tip.name)
        self._without_key += sum(tip not in names for tip in tree.tips())
        self._shared_names |= set_names(tree, names, self.context.ledger)

    def fitted_block(self, block: Block, tips: Tips) -> Block:
        if self._renamer is None:
            names = self._of_taxa | self._of_tips
            self._renamer = BlockRenamer(names, self.context.syntax, self.context.losses)
        return self._renamer.renamed(block)

    def finish(self) -> None:
        if self._renamer is not None:
            self._renamer.finish()
            new, renamed = self._of_tips, self._renamer.names
            stale = sum(new[old] != renamed.get(old, old) for old in self._taxa & new.keys())
            self.context.losses["new name among the taxa, which keep the old"] += stale
        if shared := self._shared_names:
            self.context.doubt(shared_names_doubt(shared), "name of several tips", len(shared))
        if self._without_key:
            tips = counted(self._without_key, "tip")
            self.context.remark(f"left {tips} without {self._key!r} unchanged")


class CleanNames(Step):
    """The blocks of a NEXUS file follow last, since `NameFrom` names their taxa only then."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._cleaner = NameCleaner()
        self._renamer = BlockRenamer({}, context.syntax, context.losses)
        self._new_names = {old: cleaned(new) for old, new in context.new_names.items()}
        context.new_names = self._new_names
        self._changed: set[str] = set()

    def edit(self, tree: Tree) -> None:
        new = self._cleaner.clean(tree)
        self._changed.update(new)
        self._new_names.update(new)

    def fitted_block(self, block: Block, tips: Tips) -> Block:
        taxa = [*(taxon.name for taxon in block._taxa), *block._translation.values()]
        self._renamer.add(self._cleaner.new_names(taxa))
        return self._renamer.renamed(block)

    def finish(self) -> None:
        self._renamer.finish()
        self.context.remark(f"cleaned {counted(len(self._changed), 'name')}")
