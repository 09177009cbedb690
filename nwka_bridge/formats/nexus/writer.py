"""Writing NEXUS in the style of BEAST and FigTree."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator

from ...model.tree import Tree, hybrid_tag
from ..newick.syntax import Syntax
from ..options import WriteOptions
from ..spool import Spool
from ..styles.annotated import NwkaStyle
from ..styles.base import BARE_CHARACTER
from ..styles.quoting import newick_quoted, sealed_quoted
from .document import Block, Command, Part, Remark, Taxon
from .reader import UNNAMED
from .taxa import read_taxlabels
from .words import name_key

_NTAX = re.compile(r"(ntax\s*=\s*)[0-9]+", re.I)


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
        self.count = 0
        self.tips: dict[str, str] = {}  # What stands in the trees for each name.
        taxa = block._linked._taxa if block._linked else []
        self.spellings = {t.name: t._spelling[1] for t in taxa if t._spelling[0] == t.name}
        self.numbers = {taxon.name: number for number, taxon in enumerate(taxa, 1)}
        self.last_number = len(taxa)
        self.translates = (
            bool(block._translation) if options.translate is None else options.translate
        )
        self.translation: dict[int, str] = {}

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
        name = f"tree_{self.count} [{UNNAMED}]" if tree.name is None else self._tree_name(tree.name)
        before = ["tree", name, self.attributes_bracket(tree.attributes), "="]
        after = self.tree_commands(tree) + self.comment_brackets(tree.comments, of_tree=True)
        return " ".join(filter(None, [*before, *after, self.nodes_text(tree)])) + ";"

    def _tree_name(self, name: str) -> str:
        return name if self.bare.fullmatch(name) else self.quoted(name)

    def taxon_text(self, taxon: Taxon) -> str:
        brackets = self.comment_brackets(taxon.comments, of_tree=True)
        return "".join(
            [self.word(taxon.name), self.attributes_bracket(taxon.attributes), *brackets]
        )

    def translate_command(self) -> str:
        lines = [
            f"\n\t\t{number} {self.word(name)}" for number, name in sorted(self.translation.items())
        ]
        return f"\n\ttranslate{','.join(lines)}\n\t\t;" if lines else ""


class _TreesBlock:
    """A TREES block whose trees wait in the spool, since its taxa must be written first."""

    def __init__(self, block: Block, style: NexusStyle) -> None:
        self.block = block
        self.style = style
        self.pieces = 0


def nexus_text(parts: Iterable[Part], options: WriteOptions, losses: Counter[str]) -> Iterator[str]:
    with Spool() as spool:
        outline: list[Block | _TreesBlock | Remark] = []
        remarks: list[Remark] = []
        for part in parts:
            if isinstance(part, Remark):
                remarks.append(part)
                continue
            is_tree = isinstance(part, Tree)
            if not is_tree or not (outline and isinstance(outline[-1], _TreesBlock)):
                block = part if isinstance(part, Block) else _new_trees_block(outline)
                is_trees = block.name == "TREES"
                outline.append(
                    _TreesBlock(block, NexusStyle(options, losses, block)) if is_trees else block
                )
            if isinstance(part, Tree):
                trees = outline[-1]
                assert isinstance(trees, _TreesBlock)
                spool.put(
                    "".join(f"\n\t{text}" for text in [*remarks, trees.style.tree_text(part)])
                )
                trees.pieces += 1
                remarks.clear()
        yield "#NEXUS"
        yield from _assembled(
            [*outline, *remarks], spool.items(), NexusStyle(options, losses, Block("TAXA"))
        )
        yield "\n"


def _new_trees_block(outline: list[Block | _TreesBlock | Remark]) -> Block:
    block = Block("trees")
    block._linked = next((b for b in reversed(outline) if isinstance(b, Block) and b._taxa), None)
    return block


def _assembled(
    outline: list[Block | _TreesBlock | Remark], trees: Iterator[str], style: NexusStyle
) -> Iterator[str]:
    trees_blocks = [part for part in outline if isinstance(part, _TreesBlock)]
    users: dict[Block | None, list[NexusStyle]] = {}
    for user in trees_blocks:
        users.setdefault(user.block._linked, []).append(user.style)
    if len(outline) == len(trees_blocks) == 1 and trees_blocks[0].style.tips:
        yield _taxa_text(Block("taxa"), [trees_blocks[0].style], style)
    for part in outline:
        if isinstance(part, Remark):
            yield "\n" + part
        elif isinstance(part, _TreesBlock):
            block = part.block
            yield "".join([block._begin, *map(str, block.commands), part.style.translate_command()])
            for _ in range(part.pieces):
                yield next(trees)
            yield block._end
        elif part.name == "TAXA" and part._taxa:
            yield _taxa_text(part, users.get(part, []), style)
        else:
            yield _verbatim(part, part.commands)


def _verbatim(block: Block, commands: list[Command]) -> str:
    return "".join([block._begin, *map(str, commands), block._end])


def _taxa_text(block: Block, users: list[NexusStyle], style: NexusStyle) -> str:
    """The block as it was, unless a taxon was edited or a tree has a tip that it lacks."""
    taxa = list(block._taxa)
    known = {name_key(taxon.name) for taxon in taxa}
    style.spellings = {t.name: t._spelling[1] for t in taxa if t._spelling[0] == t.name}
    for user in users:
        new = [
            n for n in user.tips if name_key(n) not in known and not (block._taxa and hybrid_tag(n))
        ]
        known.update(map(name_key, new))
        style.spellings.update((name, user.word(name)) for name in new)
        taxa += map(Taxon, new)
    as_read = block.command("taxlabels")
    if (
        as_read
        and style.wanted is None
        and taxa == read_taxlabels(as_read.text, Syntax(spaces=block._spaces))
    ):
        return _verbatim(block, block.commands)
    labels = "".join(f"\n\t\t{style.taxon_text(taxon)}" for taxon in taxa) + "\n\t\t"
    commands = block.commands or [Command("dimensions", " ntax=0"), Command("taxlabels", "")]
    rewritten = []
    for command in commands:
        text = labels if command.name.lower() == "taxlabels" else command.text
        if command.name.lower() == "dimensions":
            text = _NTAX.sub(rf"\g<1>{len(taxa)}", text)
        rewritten.append(command._replace(text=text))
    return _verbatim(block, rewritten)
