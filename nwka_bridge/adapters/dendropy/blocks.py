"""The taxa and comments of a NEXUS block, as DendroPy is to be given them."""

from __future__ import annotations

from typing import NamedTuple

from ...formats.door import Syntax
from ...formats.newick.header import bracket_bodies
from ...formats.newick.quoting import nwka_quoted
from ...formats.nexus.document import Block, Taxon
from ...formats.nexus.taxa import read_translation


def leading_bodies(text: str) -> list[str]:
    """The body of each bracket at the start of a text that has been read before."""
    return [body for body, _ in bracket_bodies(text, 0, len(text))[0]]


class DeclaredTaxon(NamedTuple):
    label: str  # As it was read, perhaps with spaces for its underscores.
    source: str  # A tip with its name as the file has it.
    brackets: list[str]


def declared_taxa(block: Block) -> list[DeclaredTaxon]:
    """The taxa of a TAXA block or a TRANSLATE command."""
    if block._taxa:
        return list(map(_declared, block._taxa))
    exact = read_translation(block._translate_text, Syntax(), lambda *repair: None).values()
    in_file = {name.replace("_", " "): name for name in exact} | {name: name for name in exact}
    labels = block._translation.values()
    return [DeclaredTaxon(label, nwka_quoted(in_file.get(label, label)), []) for label in labels]


def _declared(taxon: Taxon) -> DeclaredTaxon:
    spelling = taxon._spelling[1]
    name = spelling if spelling.replace("_", " ") == taxon.name else taxon.name
    brackets = leading_bodies(taxon.attributes._source) + taxon.comments
    return DeclaredTaxon(taxon.name, nwka_quoted(name), brackets)
