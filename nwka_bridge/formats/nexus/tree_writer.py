"""The TREE commands of NEXUS, in the style of BEAST and FigTree."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator

from ...model.node import Node
from ...model.tree import Tree, hybrid_tag
from ...options import WriteOptions
from ..newick.entries import NAME, Form
from ..newick.node_text import WrittenBrackets
from ..newick.quoting import newick_quoted, sealed_quoted
from ..newick.syntax import Syntax, text_of
from ..newick.writing.nwka import NwkaStyle
from ..newick.writing.outgoing import OutgoingNode
from ..newick.writing.style import BARE_CHARACTER, Style, is_safe_float
from .document import Block, Taxon
from .taxa import read_taxlabels
from .tree_command import UNNAMED, has_keys_on_clades

# Quotes round such a name mean nothing to any reader, and MrBayes and ape cannot take them.
_PLAIN_NAME = re.compile(r"[A-Za-z0-9.|#%@]+")
_MRBAYES_BRACKETS = "[&B ", "[&E "  # They declare what each branch of a clock tree will have.
_WHOLE_SUPPORT = re.compile(r"'[^']*'|\[[^\]]*\]|(\)[0-9]+)(?=[:,)\[;])")


class NexusStyle(NwkaStyle):
    """Writes the trees of one TREES block, and collects the tips' names for what goes before."""

    bare = re.compile(BARE_CHARACTER % "/*`+<>\\-\\x7f" + "+")  # All but NEXUS's punctuation.
    bare_key = re.compile(
        r"(?![&!0-9.+-]+[:/;]|[&!])" + BARE_CHARACTER.replace("()", "") % "" + "+"
    )
    quoted = staticmethod(newick_quoted)
    keeps_unnamed_supports = words_go_bare = False
    keeps_brackets_after_colon = True
    length_key, other_length_key = "length", '"length"='

    def __init__(
        self, options: WriteOptions, losses: Counter[str], block: Block, is_loose: bool = False
    ) -> None:
        """`is_loose`: the trees were not read with the block, and may come from any format."""
        super().__init__(options, losses)
        self.block = block
        self.count = 0
        self.tips: dict[str, str] = {}  # What stands in the trees for each name.
        self.translates = (
            bool(block._translation) if options.translate is None else options.translate
        )
        taxa = block._linked._taxa if block._linked else []
        self.spellings = _table_spellings(block) | spellings_of(taxa)
        self._keeps_bare_names = options.quote == "auto" and not is_loose
        # A table that is made for other trees too could come to have a clade's number as a key.
        self.keeps_node_numbers_bare = not is_loose
        self.keeps_mrbayes_brackets = options.program is None
        # Readers would take a tip named `2` for the second taxon, unless there is a table.
        self._may_start_table = options.translate is None and block._keyword == "tree"
        self._has_numbered_tip = False
        self._tree: Tree | None = None
        self._tips_by_name: dict[str | None, Node] = {}
        # A table that was read keeps its entries and their order, whichever trees are written.
        translated = dict.fromkeys(block._translation.values() if self.translates else ())
        names = dict.fromkeys(taxon.name for taxon in taxa) | translated
        self.numbers = {name: number for number, name in enumerate(names, 1)}
        self.last_number = max(len(names), len(taxa))
        self.translation = {self.numbers[name]: name for name in translated}

    def quoted_value(self, text: str) -> str:
        return sealed_quoted(text)

    def word(self, name: str) -> str:
        """The name in a TAXA block or a TRANSLATE table."""
        spelling = self.spellings.get(name)
        if spelling and self.options.quote == "auto":
            return name if _PLAIN_NAME.fullmatch(name) else spelling
        return super().tip_label(name, quote=bool(spelling) and spelling != name)

    def tip_label(self, name: str, quote: bool) -> str:
        label = self.tips.get(name)
        if label is None:
            label = self.tips[name] = self._new_label(name, quote)
        return label

    def _came_bare(self, name: str) -> bool:
        """What NEXUS gave bare stays so, even `Aus-1`, which MrBayes takes in no other way."""
        if self._tree is not None:  # Looked through at most once, and only for such a name.
            self._tips_by_name = {tip.name: tip for tip in self._tree.tips()}
            self._tree = None
        tip = self._tips_by_name.get(name)
        if tip is None or (as_read := text_of(tip)).name_is_quoted:
            return False
        is_label = as_read.name_text == name and not as_read.field_keys.get(NAME)
        return is_label and bool(Style.bare.fullmatch(name))

    def _new_label(self, name: str, quote: bool) -> str:
        if quote and not _PLAIN_NAME.fullmatch(name):
            self.spellings.setdefault(name, self.quoted(name))
        word = self.word(name)
        if word != name and self._keeps_bare_names and self._came_bare(name):
            word = name
            self.spellings.setdefault(name, name)
        if name not in self.numbers and hybrid_tag(name):
            return word  # Network readers look for the tag in the tree itself.
        if not self.translates and self._may_start_table and name.isdigit():
            self._has_numbered_tip = True
            return word
        # Untranslated, a numeric name that is no taxon's would be read as a taxon's number.
        if not (self.translates or (self.numbers and name not in self.numbers and name.isdigit())):
            return word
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
        self._tree = tree
        # MrBayes cannot read the star.
        has_star = tree._is_default and self.options.program != "mrbayes"
        keyword = self.block._keyword + " *" * has_star
        if tree.name is None:  # TreeSwift and toytree look for `tree` at the start of a line.
            start = f"[{UNNAMED}]\n\t{keyword} tree_{self.count}"
        else:
            start = f"{keyword} {super().tip_label(tree.name, quote=False)}"
        before, after = [self.attributes_bracket(tree.attributes)], self.tree_commands(tree)
        comments = self.comment_brackets(tree.comments, of_tree=True)
        if before[0].startswith("[&clockrate="):  # MrBayes takes each on its own side only.
            after.append(before.pop())
        while comments and comments[0].startswith(_MRBAYES_BRACKETS):
            before.append(comments.pop(0))
        nodes = self.nodes_text(tree)
        if self._has_numbered_tip:
            nodes = self._again_with_table(tree)
        return " ".join(filter(None, [start, *before, "=", *after, *comments, nodes])) + ";"

    def _again_with_table(self, tree: Tree) -> str:
        """The tree's nodes, now with a TRANSLATE table for all tips so far."""
        self.translates, self._has_numbered_tip = True, False
        self.tips = {name: self._new_label(name, quote=False) for name in self.tips}
        losses, self.losses = self.losses, Counter()  # They have been counted once.
        nodes = self.nodes_text(tree)
        self.losses = losses
        return nodes

    def finished(self, texts: Iterator[str]) -> Iterator[str]:
        """The trees' texts, once the table is complete.

        Supports that happen to be the keys of other trees' tips would be read as names, so in such
        a tree they get a decimal point.
        """
        if len(self.translation) <= len(self.block._translation) or self.count < 2:
            return texts
        keys = set(map(str, self.translation))
        return (_with_decimal_supports(t) if has_keys_on_clades(t, keys) else t for t in texts)

    def taxon_text(self, taxon: Taxon) -> str:
        if not (taxon.attributes._values or taxon.comments):
            return self.word(taxon.name)
        brackets = self.comment_brackets(taxon.comments, of_tree=True)
        return "".join(
            [self.word(taxon.name), self.attributes_bracket(taxon.attributes), *brackets]
        )

    def translated_names(self) -> list[str]:
        return [name for _, name in sorted(self.translation.items())]

    def translate_command(self) -> str:
        lines = [
            f"\n\t\t{number} {self.word(name)}" for number, name in sorted(self.translation.items())
        ]
        return f"\n\tTranslate{','.join(lines)}\n\t\t;" if lines else ""


class NetworkStyle(NexusStyle):
    """PhyloNet reads a support and an inheritance only as `:length:support:gamma`."""

    def copied_brackets(self, written: WrittenBrackets, form: str) -> None:
        return None

    def spelled_out(self, node: OutgoingNode) -> str:
        support = gamma = ""
        if node.as_read.support_form == Form.RICH:
            support, node.support = self.support_text(node.support, node.as_read), None
        for item in node.items:
            if item.key == "gamma" and (is_safe_float(item.value) or type(item.value) is int):
                gamma = self.number_text(item)
                node.items = [other for other in node.items if other is not item]
        fields = f"{':' * (node.length is None)}:{support}:{gamma}".rstrip(":")
        return super().spelled_out(node) + fields


def _with_decimal_supports(text: str) -> str:
    return _WHOLE_SUPPORT.sub(lambda match: match[0] + ".0" if match[1] else match[0], text)


def _table_spellings(block: Block) -> dict[str, str]:
    """A TRANSLATE table reads as a list of taxa, with a key before each name."""
    return spellings_of(read_taxlabels(block._translate_text, Syntax(spaces=block._spaces))[1::2])


def spellings_of(taxa: list[Taxon]) -> dict[str, str]:
    """How each name stands in the blocks that are written as they were."""
    return {taxon.name: taxon._spelling[1] for taxon in taxa if taxon._spelling[0] == taxon.name}
