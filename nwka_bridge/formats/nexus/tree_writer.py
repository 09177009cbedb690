"""The TREE commands of NEXUS, in the style of BEAST and FigTree."""

from __future__ import annotations

import re
from collections import Counter

from ...model.tree import Tree, hybrid_tag
from ..newick.nwka_writer import NwkaStyle
from ..newick.quoting import newick_quoted, sealed_quoted
from ..newick.writer import BARE_CHARACTER
from ..write_options import WriteOptions
from .document import Block, Taxon
from .reader import UNNAMED


class NexusStyle(NwkaStyle):
    """Writes the trees of one TREES block, and collects the tips' names for what goes before."""

    bare = re.compile(r"[A-Za-z0-9_.|#%@]+")
    bare_key = re.compile(
        r"(?![&!0-9.+-]+[:/;]|[&!])" + BARE_CHARACTER.replace("()", "") % "" + "+"
    )
    quoted = staticmethod(newick_quoted)
    keeps_unnamed_supports = False

    def __init__(self, options: WriteOptions, losses: Counter[str], block: Block) -> None:
        super().__init__(options, losses)
        self.block = block
        self.count = 0
        self.tips: dict[str, str] = {}  # What stands in the trees for each name.
        self.translates = (
            bool(block._translation) if options.translate is None else options.translate
        )
        taxa = block._linked._taxa if block._linked else []
        self.spellings = spellings_of(taxa)
        # A table that was read keeps its entries and their order, whichever trees are written.
        translated = dict.fromkeys(block._translation.values() if self.translates else ())
        names = dict.fromkeys(taxon.name for taxon in taxa) | translated
        self.numbers = {name: number for number, name in enumerate(names, 1)}
        self.last_number = max(len(names), len(taxa))
        self.translation = {self.numbers[name]: name for name in translated}

    def quoted_value(self, text: str) -> str:
        return sealed_quoted(text)

    def word(self, name: str) -> str:
        return self.spellings.get(name) or super().tip_label(name, quote=False)

    def tip_label(self, name: str, quote: bool) -> str:
        label = self.tips.get(name)
        if label is None:
            label = self.tips[name] = self._new_label(name, quote)
        return label

    def _new_label(self, name: str, quote: bool) -> str:
        if quote and name not in self.spellings and "_" in name:
            self.spellings[name] = self.quoted(name)
        if name not in self.numbers and hybrid_tag(name):
            return self.word(name)  # Network readers look for the tag in the tree itself.
        # Untranslated, a numeric name that is no taxon's would be read as a taxon's number.
        if not (self.translates or (self.numbers and name not in self.numbers and name.isdigit())):
            return self.word(name)
        number = self.numbers.get(name) or self._unused_number()
        self.translation[number] = name
        return str(number)

    def _unused_number(self) -> int:
        self.last_number += 1
        while not self.translates and str(self.last_number) in self.numbers:
            self.last_number += 1
        return self.last_number

    def tree_text(self, tree: Tree) -> str:
        self.count += 1
        if tree.name is None:
            start = f"[{UNNAMED}] tree tree_{self.count}"
        else:
            start = "tree " + super().tip_label(tree.name, quote=False)
        before = [start, self.attributes_bracket(tree.attributes), "="]
        after = self.tree_commands(tree) + self.comment_brackets(tree.comments, of_tree=True)
        return " ".join(filter(None, [*before, *after, self.nodes_text(tree)])) + ";"

    def taxon_text(self, taxon: Taxon) -> str:
        if not (taxon.attributes._values or taxon.comments):
            return self.word(taxon.name)
        brackets = self.comment_brackets(taxon.comments, of_tree=True)
        return "".join(
            [self.word(taxon.name), self.attributes_bracket(taxon.attributes), *brackets]
        )

    def translate_command(self) -> str:
        lines = [
            f"\n\t\t{number} {self.word(name)}" for number, name in sorted(self.translation.items())
        ]
        return f"\n\ttranslate{','.join(lines)}\n\t\t;" if lines else ""


def spellings_of(taxa: list[Taxon]) -> dict[str, str]:
    """How each name stands in the blocks that are written as they were."""
    return {taxon.name: taxon._spelling[1] for taxon in taxa if taxon._spelling[0] == taxon.name}
