"""The TAXA block: as it was read if it is sound and still true, and otherwise made anew."""

from __future__ import annotations

import re
from collections import Counter

from ...errors import count_lost
from ...files.spans import Fault
from ...model.tree import hybrid_tag
from ..newick.syntax import Syntax
from .document import Block, Command, Taxon
from .taxa import matrix_taxa, read_taxlabels, settings
from .tree_writer import NexusStyle
from .words import PUNCTUATION, name_key, words

_NTAX = re.compile(r"(ntax\s*=\s*)[^\s\[]*", re.I)
_NESTING = Syntax().max_nesting


def taxa_of(block: Block, users: list[NexusStyle], losses: Counter[str]) -> list[Taxon]:
    """A block's own taxa, each once, then those that the trees of `users` add."""
    own: dict[str, Taxon] = {}
    for taxon in block._taxa:
        if own.setdefault(taxon.name, taxon) != taxon:
            lose_notes([taxon], losses)
    known = set(map(name_key, own))
    taxa = list(own.values())
    for user in users:
        names = dict.fromkeys([*user.translated_names(), *user.tips] if not own else user.tips)
        new = [n for n in names if name_key(n) not in known and not (own and hybrid_tag(n))]
        known.update(map(name_key, new))
        for name in new:
            taxa.append(Taxon(name))
            taxa[-1]._spelling = name, user.word(name)
    return taxa


def lose_notes(taxa: list[Taxon], losses: Counter[str]) -> None:
    count_lost(losses, "taxon attribute", [key for taxon in taxa for key in taxon.attributes])
    losses["comment"] += sum(len(taxon.comments) for taxon in taxa)


def taxa_as_read(block: Block) -> list[Taxon]:
    labels = block.command("taxlabels")
    return read_taxlabels(labels.text, Syntax(spaces=block._spaces)) if labels else []


def taxa_commands(block: Block, taxa: list[Taxon], style: NexusStyle) -> list[Command]:
    commands = list(block.commands)
    labels = block.command("taxlabels")
    if labels is None:
        labels = Command("Taxlabels", "")
        commands.append(labels)
    place = commands.index(labels)
    has_commas = "," in labels.text and any(
        word.kind == PUNCTUATION for word in words(labels.text, _NESTING, ",")
    )
    is_respelled = style.wanted is not None or style.options.quote != "auto"
    if has_commas or is_respelled or taxa != taxa_as_read(block):
        text = "".join(f"\n\t\t{style.taxon_text(taxon)}" for taxon in taxa) + "\n\t\t"
        commands[place] = labels._replace(text=text)
    return with_ntax(commands, len(taxa), place)


def with_ntax(commands: list[Command], count: int, place: int) -> list[Command]:
    """The commands with a DIMENSIONS that gives `count`, at `place` or before it."""
    found = next((c for c in commands if c.name.lower() == "dimensions"), None)
    dimensions = found or Command("Dimensions", "")
    text, replaced = _NTAX.subn(rf"\g<1>{count}", dimensions.text)
    others = [command for command in commands if command is not found]
    place = min(place, commands.index(found)) if found else place
    dimensions = dimensions._replace(text=text if replaced else f" ntax={count}{text}")
    return [*others[:place], dimensions, *others[place:]]


def uses_taxa_block(block: Block) -> bool:
    """Whether it is a matrix whose rows are the taxa of an earlier block."""
    return block.command("matrix") is not None and not block._taxa


def is_linked(matrix: Block, taxa: Block, is_latest: bool) -> bool:
    title = settings(matrix, "link", _NESTING).get("taxa")
    if title is None or taxa._title is None:
        return is_latest
    return name_key(title) == name_key(taxa._title)


def matrix_commands(
    matrix: Block, before: list[Taxon], taxa: list[Taxon], losses: Counter[str]
) -> list[Command]:
    """The commands of a matrix that was read beside the taxa `before`, and now follows `taxa`."""
    old, new = ({name_key(taxon.name) for taxon in each} for each in (before, taxa))
    if old == new:
        return matrix.commands
    try:
        rows = {name_key(row.name) for row in matrix_taxa(matrix, Syntax(spaces=matrix._spaces))}
    except Fault:
        rows = set()
    if rows == new:
        return matrix.commands
    losses[f"TAXA block that fits its {matrix.name} block"] += 1
    # NEXUS lets a matrix have rows for some of the taxa, if it says for how many.
    is_subset = rows and rows < new and "ntax" not in settings(matrix, "dimensions", _NESTING)
    if is_subset and (dimensions := matrix.command("dimensions")):
        return with_ntax(matrix.commands, len(rows), matrix.commands.index(dimensions))
    return matrix.commands
