"""The trees of several files as those of one TREES block."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator

from ...model.node import Node
from ...model.tree import Tree
from .document import Block, Part, Remark, Taxon
from .tree_writer import NexusStyle
from .words import BRACKET, name_key, words
from .writer import new_block


class Merger:
    """The first block of trees gives the taxa and the TRANSLATE table; the writer adds to both.

    Other blocks speak of one input's taxa and trees, and are counted in `losses`.
    """

    def __init__(self, max_nesting: int, losses: Counter[str]) -> None:
        self._max_nesting = max_nesting
        self._losses = losses
        self._has_begun = False
        self._has_block = False
        self._requoted: set[str] = set()
        self._kept: dict[str, Taxon] = {}
        self._others: list[Taxon] = []
        self._unused: set[str] = set()  # Taxa that no tip has brought into the file yet.
        self._comments: list[Remark] = []

    def merged(self, parts: Iterable[Part]) -> Iterator[Part]:
        for part in parts:
            if isinstance(part, Block):
                yield from self._block(part)
            elif isinstance(part, Remark):
                self._comments.append(part)
            else:
                self._has_begun = True
                self._use(part)
                yield from self._comments
                self._comments.clear()
                yield part
        yield from self._comments
        self._losses["taxon that is in no tree"] += len(self._unused - self._kept.keys())
        for taxon in self._others:
            kept = self._kept.get(name_key(taxon.name), Taxon(taxon.name))
            lost = [
                item for item in taxon.attributes.items() if item not in kept.attributes.items()
            ]
            self._losses["taxon attribute"] += len(lost)
            self._losses["comment"] += len(set(taxon.comments) - set(kept.comments))

    def admit(self, tree: Tree) -> None:
        """Ready a tree of another format to join a block that was read from NEXUS.

        There the writer leaves a name bare if it first meets it bare, and Newick's `A-1` is three
        words in NEXUS. So the first tip of such a name is made anew, with no spelling.
        """
        for tip in list(tree.tips()) if self._has_block else ():
            name, parent = tip.name, tip.parent
            if (
                name
                and parent
                and name not in self._requoted
                and not NexusStyle.bare.fullmatch(name)
            ):
                self._requoted.add(name)
                twin = Node(name, tip.length, tip.support)
                twin.attributes, twin.comments, twin.parent = tip.attributes, tip.comments, parent
                parent.children[parent.children.index(tip)] = twin

    def _use(self, tree: Tree) -> None:
        if self._unused:
            self._unused.difference_update(name_key(tip.name or "") for tip in tree.tips())

    def _block(self, block: Block) -> Iterator[Block]:
        self._others += [taxon for taxon in block._taxa if taxon.attributes or taxon.comments]
        self._unused |= {name_key(taxon.name) for taxon in block._taxa} - self._kept.keys()
        if block.name not in ("TAXA", "TREES"):
            self._losses[f"{block.name} block"] += 1
            return
        for text in (block._begin, *(command.leading for command in block.commands)):
            found = (word for word in words(text, self._max_nesting) if word.kind == BRACKET)
            self._comments += [Remark(f"[{word.text}]") for word in found]
        for keyword in (command.name.upper() for command in block.commands):
            is_remade = keyword in ("DIMENSIONS", "TAXLABELS", "TITLE", "LINK")
            self._losses[f"{keyword} command"] += not is_remade
        if block.name == "TREES" and not self._has_begun:
            self._has_begun = self._has_block = True
            yield from self._opening(block)

    def _opening(self, first: Block) -> list[Block]:
        trees = new_block("trees")
        trees._translation, trees._translate_text = first._translation, first._translate_text
        # MrBayes's samples have only a TRANSLATE table, and a TAXA block would delete its matrix.
        if first._linked or not first._translation:
            trees._linked = new_block("taxa")
            trees._linked._taxa = first._linked._taxa if first._linked else []
            self._kept = {name_key(taxon.name): taxon for taxon in trees._linked._taxa}
            self._unused -= self._kept.keys()
        blocks = [trees._linked, trees] if trees._linked else [trees]
        # MrBayes looks for its `[ID: ...]` before the block.
        blocks[0]._begin = "".join(f"\n{text}" for text in self._comments) + blocks[0]._begin
        self._comments.clear()
        return blocks
