"""Writing a NEXUS file: its blocks in order, with the trees among them."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice

from ...files.spool import Spool
from ...model.tree import Tree
from ...options import WriteOptions
from .document import Block, Command, Part, Remark, Taxon, TreesRead
from .taxa_writer import (
    is_linked,
    lose_notes,
    matrix_commands,
    taxa_as_read,
    taxa_commands,
    taxa_of,
    uses_taxa_block,
)
from .tree_sets import Renumbering, WrittenTree, lose_commands
from .tree_writer import NetworkStyle, NexusStyle, spellings_of
from .words import name_key

# After a backslash, a lone CR is part of a name.
_OTHER_LINE_END = re.compile(r"\r\n|(?<!\\)\r")


def nexus_text(parts: Iterable[Part], options: WriteOptions, losses: Counter[str]) -> Iterator[str]:
    """Trees wait in a spool, since the taxa that they use must be written before them."""
    remarks: list[str] = []
    with Spool() as spool, Spool() as written:
        layout = _Layout(options, losses, written)
        for part in parts:
            if isinstance(part, Remark):
                remarks.append(_with_line_feeds(part))
            elif isinstance(part, Block):
                layout.add(part)
            else:
                texts = [*remarks, layout.tree_text(part)]
                spool.put("".join(f"\n\t{text}" for text in texts))
                remarks.clear()
        yield "#NEXUS"
        yield from layout.texts(spool.items())
        yield "".join(f"\n{remark}" for remark in remarks) + "\n"


def new_block(name: str) -> Block:
    """Spelled as BEAST spells it, since some readers know no other way."""
    block = Block(name)
    block._begin, block._end = f"\n\nBegin {name};", "\nEnd;"
    return block


class _Layout:
    """The blocks of one file. Those that it is given are never changed."""

    def __init__(self, options: WriteOptions, losses: Counter[str], written: Spool) -> None:
        self.options = options
        self.losses = losses
        self.written = written  # A `WrittenTree` for each tree, of which there may be millions.
        self.renumberings: dict[TreesRead, Renumbering] = {}
        self.blocks: list[Block] = []
        self.styles: dict[Block, NexusStyle] = {}  # Of the TREES blocks.
        self.users: dict[Block, list[NexusStyle]] = {}  # Of each TAXA block.
        self.taxa: dict[Block, list[Taxon]] = {}  # Of the TAXA blocks that are written so far.

    def add(self, block: Block, is_loose: bool = False) -> None:
        if block.name == "TREES":
            kind = NetworkStyle if block._keyword == "network" else NexusStyle
            style = self.styles[block] = kind(self.options, self.losses, block, is_loose)
            if home := block._linked or self._home_for_taxa(is_loose):
                self.users.setdefault(home, []).append(style)
        self.blocks.append(block)

    def _home_for_taxa(self, is_loose: bool) -> Block | None:
        """For trees with no known taxa: a TAXA block that lists none, if need be a new one."""
        empty = (block for block in self.blocks if block.name == "TAXA" and not block._taxa)
        home = next(empty, None)
        if home is None and (is_loose or self.options.taxa_block):
            self.blocks.append(home := new_block("taxa"))
        return home

    def tree_text(self, tree: Tree) -> str:
        if not self.blocks or self.blocks[-1].name != "TREES":
            trees = new_block("trees")
            trees._linked = next((block for block in reversed(self.blocks) if block._taxa), None)
            self.add(trees, is_loose=True)
        self.written.put(tuple(WrittenTree.of(tree, self.blocks[-1])))
        return self.styles[self.blocks[-1]].tree_text(tree)

    def texts(self, trees: Iterator[str]) -> Iterator[str]:
        without_taxa = self.options.taxa_block is False
        for block in self.blocks:
            if style := self.styles.get(block):
                commands = [c for c in self._commands(block) if not (without_taxa and _is_link(c))]
                start = "".join([block._begin, *map(str, commands), style.translate_command()])
                yield _with_line_feeds(start)
                yield from style.finished(islice(trees, style.count))
                yield _with_line_feeds(block._end)
            elif block.name == "TAXA":
                yield self._lose_taxa(block) if without_taxa else self._taxa_text(block)
            elif not uses_taxa_block(block):
                yield _text(block, self._commands(block))
            elif without_taxa:
                self.losses[f"{block.name} block"] += 1
            else:
                yield self._matrix_text(block)

    def _commands(self, block: Block) -> list[Command]:
        """The block's, with those such as TREESET made true of the trees that are written."""
        commands = []
        for old in block.commands:
            read = block._about_trees.get(old)
            new = old if read is None else self._renumbering(read).command(old)
            if new is None:
                lose_commands([old], self.losses)
            else:
                commands.append(new)
        return commands

    def _renumbering(self, read: TreesRead) -> Renumbering:
        if read not in self.renumberings:
            homes = (home for home, style in self.styles.items() for _ in range(style.count))
            trees = zip(homes, map(WrittenTree._make, self.written.items()), strict=True)
            own = (tree for home, tree in trees if home._trees_read is read)
            self.renumberings[read] = Renumbering(read, own)
        return self.renumberings[read]

    def _taxa_text(self, block: Block) -> str:
        taxa = taxa_of(block, self.users.get(block, []), self.losses)
        if not taxa:  # NEXUS has no way to list none.
            self.losses["empty TAXA block"] += bool(block.commands)
            return ""
        self.taxa[block] = taxa
        style = NexusStyle(self.options, self.losses, block)
        style.spellings = spellings_of(taxa)
        return _text(block, taxa_commands(block, taxa, style))

    def _lose_taxa(self, block: Block) -> str:
        lose_notes(block._taxa, self.losses)
        users = self.users.get(block, [])
        used = {name_key(n) for user in users for n in [*user.tips, *user.translated_names()]}
        self.losses["taxon"] += sum(name_key(taxon.name) not in used for taxon in block._taxa)
        return ""

    def _matrix_text(self, block: Block) -> str:
        commands = block.commands
        for age, (home, taxa) in enumerate(reversed(self.taxa.items())):
            if is_linked(block, home, is_latest=not age):
                commands = matrix_commands(block, taxa_as_read(home), taxa, self.losses)
                break
        return _text(block, commands)


def _is_link(command: Command) -> bool:
    return command.name.lower() == "link"


def _text(block: Block, commands: list[Command]) -> str:
    return _with_line_feeds("".join([block._begin, *map(str, commands), block._end]))


def _with_line_feeds(text: str) -> str:
    """Text that is copied from a file gets the line ends of all that is written anew."""
    return _OTHER_LINE_END.sub("\n", text) if "\r" in text else text
