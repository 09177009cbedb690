"""Underscores and spaces in names. DendroPy reads `Aus_bus` as `Aus bus`, and `'Aus_bus'` as it is.

A name that nobody has changed comes back as the file had it. Both the node and its taxon know how
that was, since `extract_tree` makes new nodes and a new `TreeList` makes new taxa.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import Any

from ...formats import door
from ...formats.door.snapshots import syntax_of
from ...formats.newick.quoting import nwka_quoted
from ...model.node import Node
from ..host import Showing
from ..record import CONVERTED, KEPT, RECORD, ROUTE, Packed, route_of, source_in
from ..released import kept_and_route

Spelling = tuple[door.Kept, str]  # The text of a tip with some name, and its route.
Speller = Callable[[Node, Packed | None], None]  # For a node whose name no file spelled.

_BARE_LABEL = re.compile(r"""\A(\)?)\s*[^\s()\[\]{}:;,'"\\]*""")


def give_taxa(natives: list[Any], taxa: list[Any]) -> None:
    """Give nodes their taxa, in place of the names that they have there.

    A node that joins the taxon of another spelling, `Aus bus` for `Aus_bus`, remembers both.
    """
    for native, taxon in zip(natives, taxa, strict=True):
        name, native.taxon = native.taxon, taxon
        if taxon._label != name and str(taxon._label).replace("_", " ") == name.replace("_", " "):
            native._nwka_joined = taxon._label, name


def name_on_taxon(native: Any, given: Showing | None) -> str | None:
    """The label of a node's taxon; while that is as it was, in the spelling that the node had."""
    label = native.taxon._label
    if label is None or (given and label == given[0]):
        return None if label is None else str(label)
    joined, own = getattr(native, "_nwka_joined", (None, None))
    return str(own if label == joined else label)


def note_spelling(taxon: Any, spelling: Spelling) -> None:
    label = str(taxon._label)
    if " " in label or "_" in label:
        taxon._nwka = spelling


def share_spelling(native: Any, is_nexus: bool) -> None:
    """Between a node and its taxon. In NEXUS, a node's text may be only a number."""
    taxon, record = native.taxon, getattr(native, RECORD, None)
    if record and not hasattr(taxon, RECORD):
        note_spelling(taxon, (source_in(record[KEPT]), record[ROUTE]))
    elif record and is_nexus:
        native._nwka_taxon = taxon._nwka


def respell(node: Node, native: Any, record: Packed | None, spell_other: Speller) -> None:
    """Give a node its name as the file had it, or else leave that to `spell_other`."""
    shown = node._name or ""
    for kept, route in _spellings(native):
        maker, _, syntax, *_ = route_of(route)
        name = syntax._replace(spaces=False).node_text(source_in(kept)).name
        if maker == CONVERTED:
            if kept[1] == shown and source_in(kept):  # It was read from a file, by us.
                return
            break
        if name is not None and shown in (name, name.replace("_", " ")):
            spell_name(node, name, in_quotes=syntax.spaces and "_" in shown)
            return
    spell_other(node, record)


def _spellings(native: Any) -> Iterator[Spelling]:
    own = native if hasattr(native, RECORD) else getattr(native, "extraction_source", native)
    if hasattr(own, RECORD):
        yield kept_and_route(own, own._nwka)
    for spelling in (getattr(own, "_nwka_taxon", None), getattr(native.taxon, RECORD, None)):
        if spelling is not None:
            yield spelling[0], spelling[1]


def spell_name(node: Node, name: str, in_quotes: bool) -> None:
    """Give a node this name, whose underscores are meant. Quotes tell other readers so."""
    source = node._source
    if in_quotes and not source.lstrip(") \t\r\n").startswith(("'", '"')):
        node._source = _BARE_LABEL.sub(lambda match: match[1] + nwka_quoted(name), source, 1)
    node._name, node._text = name, None
    node._decoder = syntax_of(node)._replace(spaces=False, only_pairs=False)


def quote_underscores(node: Node, record: Packed | None) -> None:
    """An underscore that DendroPy shows is meant, and only quotes make it read that again."""
    reads_spaces = record is None or route_of(record[ROUTE]).syntax.spaces
    if node.name and "_" in node.name and reads_spaces:
        spell_name(node, node.name, in_quotes=True)
