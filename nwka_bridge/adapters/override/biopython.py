"""Standing in for Bio.Phylo's own Newick and NEXUS readers."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from types import SimpleNamespace
from typing import Any

from Bio.Nexus.Nexus import NexusError
from Bio.Nexus.Trees import TreeError
from Bio.Phylo._io import supported_formats
from Bio.Phylo.NewickIO import NewickError

from ...formats import door
from ...formats.newick.entries import Form
from ...reading.stream import open_trees
from ..biopython.host import confidence
from ..biopython.reader import Reading, parts_of, trees_among
from ..dropin import underlying
from ..outward import Wrap
from ..record import GIVEN, OVERRIDE, given_in
from .fallback import text_of_other_format, with_fallback, without_networks


def plug_in() -> Callable[[], None]:
    replaced = {name: supported_formats[name] for name in ("newick", "nexus")}
    for name, own in replaced.items():
        supported_formats[name] = SimpleNamespace(parse=partial(_parse, name, own), write=own.write)
    return lambda: supported_formats.update(replaced)


def _parse(format: str, own: Any, handle: Any, **keywords: Any) -> Iterator[Any]:
    errors = (NewickError,) if format == "newick" else (NexusError, TreeError)
    ours = _our_trees(handle, format, own, dict(keywords))
    return with_fallback(handle, ours, partial(own.parse, handle, **keywords), *errors)


def _our_trees(handle: Any, format: str, own: Any, keywords: dict[str, Any]) -> Iterator[Any]:
    reading = Reading(keywords)
    with open_trees(underlying(handle), reading.options) as stream:
        if other := text_of_other_format(stream, (format,)):
            yield from own.parse(other, **reading.own_options)
            return
        for pending in trees_among(without_networks(parts_of(stream))):
            text = door.tree_text(pending, as_host=True, whole_labels=True)
            mend = _as_its_nexus if text.syntax.nexus else _as_its_newick
            tree = reading.tree(text, OVERRIDE, partial(_then, mend, reading.wrap))
            tree.attributes = dict(tree.attributes)  # Its pickles must open without us.
            yield tree


def _then(mend: Callable[..., None], wrap: Wrap | None, usual: door.Maker) -> door.Maker:
    first = wrap(usual) if wrap else usual

    def make(text: door.NodeText, *place: Any) -> Any:
        clade = first(text, *place)
        if text.support_form == Form.RICH and text.source.count(":") == 2:
            _with_support_first(clade, text)
        mend(clade, text)
        return clade

    return make


def _with_support_first(clade: Any, text: door.NodeText) -> None:
    """Old Biopython wrote `:99.00:0.07`, where Rich Newick has the length first.

    Its Newick reader takes the last for the length, and has no place for the other. It is given as
    the confidence, which is what its NEXUS reader does.
    """
    if text.length is not None:
        clade.branch_length, clade.confidence = text.support, text.length


def _as_its_nexus(clade: Any, text: door.NodeText) -> None:
    """Its NEXUS reader gives floats. Programs written for it add lengths up unchecked."""
    if clade.branch_length is None:
        clade.branch_length = 0.0
        if text.length is None:  # The record says so too, or the 0 would come back as a length.
            name, _, *rest = given_in(clade._nwka)
            clade._nwka = (*clade._nwka[:GIVEN], (name, 0.0, *rest), *clade._nwka[GIVEN + 1 :])
    if clade.confidence is not None:
        clade.confidence = float(clade.confidence)


def _as_its_newick(clade: Any, text: door.NodeText) -> None:
    """Its Newick reader joins the lines of a file, inside comments too."""
    if clade.clades and clade.name and not text.name_is_quoted and text.support is not None:
        support = confidence(clade.name)
        if support == text.support:  # `90[&&NHX:support=90.0]` is no taxon id.
            clade.name, clade.confidence = None, support
    if clade.comment and "\n" in clade.comment:
        *lines, last = clade.comment.split("\n")
        clade.comment = "".join(map(str.rstrip, lines)) + last
