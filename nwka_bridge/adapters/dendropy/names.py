"""Underscores and spaces in names. DendroPy reads `Aus_bus` as `Aus bus`, and `'Aus_bus'` as it is.

A name that nobody has changed comes back as the file had it. Both the node and its taxon know how
that was, since `extract_tree` makes new nodes and a new `TreeList` makes new taxa.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ...formats import door
from ...model.node import Node
from .. import released
from ..records import BLANK, CONVERTED, KEPT, RECORD, WAY, Record, way_of

_TAXON = 2  # The place in a node's record of its taxon's.
# Is given a node whose name no file spelled, and its record.
Speller = Callable[[Node, Record], None]


def note_spelling(taxon: Any, record: Record) -> None:
    if _may_be_respelled(str(taxon.label)):
        taxon._nwka = record


def share_spelling(host: Any, taxon: Any, is_nexus: bool) -> None:
    """In NEXUS a node's text may be only a number, so its record takes in the taxon's."""
    if not hasattr(taxon, RECORD):
        note_spelling(taxon, getattr(host, RECORD, BLANK))
    elif is_nexus and hasattr(host, RECORD):
        host._nwka += (taxon._nwka,)


def _may_be_respelled(name: str) -> bool:
    return " " in name or "_" in name


def respell(node: Node, host: Any, record: Record, spell_other: Speller) -> None:
    """Give a node its name as the file had it, or else leave that to `spell_other`."""
    shown = node.name
    if not (shown and _may_be_respelled(shown)):
        return
    original = getattr(host, "extraction_source", None)  # From `extract_tree`.
    own = getattr(original, RECORD, BLANK) if record is BLANK else record
    records: tuple[Record, ...] = (own, *own[_TAXON:], getattr(host.taxon, RECORD, BLANK))
    if released.is_old(own) or way_of(own[WAY]).view == CONVERTED:
        records = ()
    for known in records:
        source, syntax = known[KEPT], way_of(known[WAY]).syntax
        name = door.name_in_file(source if isinstance(source, str) else source[0], syntax, shown)
        if name is not None:
            door.spell_name(node, name, in_quotes=syntax.spaces and "_" in shown)
            return
    spell_other(node, record)


def quote_underscores(node: Node, record: Record) -> None:
    """An underscore that DendroPy shows is meant, and only quotes make it read that again."""
    reads_spaces = record is BLANK or way_of(record[WAY]).syntax.spaces
    if node.name and "_" in node.name and reads_spaces:
        door.spell_name(node, node.name, in_quotes=True)
