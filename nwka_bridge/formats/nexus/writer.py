"""Writing a NEXUS file: its blocks in order, with the trees among them."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice

from ...model.tree import Tree, hybrid_tag
from ..files.spool import Spool
from ..newick.syntax import Syntax
from ..write_options import WriteOptions
from .document import Block, Command, Part, Remark, Taxon
from .taxa import read_taxlabels
from .tree_writer import NexusStyle, spellings_of
from .words import name_key

_NTAX = re.compile(r"(ntax\s*=\s*)[0-9]+", re.I)


def nexus_text(parts: Iterable[Part], options: WriteOptions, losses: Counter[str]) -> Iterator[str]:
    """Trees wait in a spool, since the taxa that they use must be written before them."""
    blocks: list[Block] = []
    styles: dict[Block, NexusStyle] = {}  # Of the TREES blocks.
    remarks: list[Remark] = []
    with Spool() as spool:
        for part in parts:
            if isinstance(part, Remark):
                remarks.append(part)
                continue
            if isinstance(part, Block):
                blocks.append(part)
            elif not blocks or blocks[-1].name != "TREES":
                blocks += _blocks_for_loose_trees(blocks)
            if blocks[-1].name == "TREES" and blocks[-1] not in styles:
                styles[blocks[-1]] = NexusStyle(options, losses, blocks[-1])
            if isinstance(part, Tree):
                texts = [*remarks, styles[blocks[-1]].tree_text(part)]
                spool.put("".join(f"\n\t{text}" for text in texts))
                remarks.clear()
        trees = spool.items()
        yield "#NEXUS"
        for block in blocks:
            if style := styles.get(block):
                yield "".join([block._begin, *map(str, block.commands), style.translate_command()])
                yield from islice(trees, style.count)
                yield block._end
            elif block.name == "TAXA":
                users = [style for style in styles.values() if style.block._linked is block]
                yield _taxa_text(block, users, NexusStyle(options, losses, block))
            else:
                yield _verbatim(block, block.commands)
        yield "".join(f"\n{remark}" for remark in remarks) + "\n"


def _blocks_for_loose_trees(blocks: list[Block]) -> list[Block]:
    trees, known = Block("trees"), [block for block in blocks if block._taxa]
    trees._linked = known[-1] if known else Block("taxa")
    return [trees] if known else [trees._linked, trees]


def _verbatim(block: Block, commands: list[Command]) -> str:
    return "".join([block._begin, *map(str, commands), block._end])


def _taxa_text(block: Block, users: list[NexusStyle], style: NexusStyle) -> str:
    """The block as it was, unless a taxon was edited or a tree has a tip that it lacks."""
    taxa = list(block._taxa)
    known = {name_key(taxon.name) for taxon in taxa}
    style.spellings = spellings_of(taxa)
    for user in users:
        new = [
            n for n in user.tips if name_key(n) not in known and not (block._taxa and hybrid_tag(n))
        ]
        known.update(map(name_key, new))
        style.spellings.update((name, user.word(name)) for name in new)
        taxa += map(Taxon, new)
    if not taxa:
        return _verbatim(block, block.commands) if block.commands else ""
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
