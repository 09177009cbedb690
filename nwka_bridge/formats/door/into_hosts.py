"""Trees and taxa on their way into a host."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

from ...errors import report_losses
from ...options import WriteOptions
from ..newick.quoting import nwka_quoted
from ..newick.reading.tree_text import TreeText
from ..newick.syntax import Syntax
from ..newick.writing.nwka import NwkaStyle
from ..nexus.document import Block, Taxon
from ..nexus.taxa import read_translation
from ..pending_tree import PendingTree
from .host_text import leading_bodies
from .snapshots import NWKA


def tree_text(pending: PendingTree, **rules: bool) -> TreeText:
    """A tree of any format, ready to `make` its nodes under these further `Rules`."""
    if isinstance(pending, TreeText):
        if rules:
            pending.syntax = pending.syntax._replace(**rules)  # type: ignore[arg-type]
        if not pending.syntax.names:
            pending.settled_syntax()
        return pending
    tree, losses = pending.build(), Counter[str]()
    name, tree.name = tree.name, None
    written = NwkaStyle(WriteOptions(), losses).tree_text(tree)
    report_losses("a host's tree", losses, pending.buffer.options.strict)
    text = TreeText(pending.buffer.inner(written, pending.start), Syntax(), 0, len(written), True)
    text.name = name
    return text


class DeclaredTaxon(NamedTuple):
    label: str  # As it was read, perhaps with spaces for its underscores.
    source: str  # A tip with its name as the file has it.
    brackets: list[str]


def declared_taxa(block: Block) -> list[DeclaredTaxon]:
    """The taxa of a TAXA block or a TRANSLATE command."""
    if block._taxa:
        return list(map(_declared, block._taxa))
    exact = read_translation(block._translate_text, NWKA, lambda *repair: None).values()
    in_file = {name.replace("_", " "): name for name in exact} | {name: name for name in exact}
    labels = block._translation.values()
    return [DeclaredTaxon(label, nwka_quoted(in_file.get(label, label)), []) for label in labels]


def _declared(taxon: Taxon) -> DeclaredTaxon:
    spelling = taxon._spelling[1]
    name = spelling if spelling.replace("_", " ") == taxon.name else taxon.name
    brackets = leading_bodies(taxon.attributes._source) + taxon.comments
    return DeclaredTaxon(taxon.name, nwka_quoted(name), brackets)
