"""`clade.attributes`, made from the clade's record when first asked for.

Most clades' attributes are never used, and an object for each would cost a fifth of the reading
time and half as much memory again. So Bio.Phylo's class is given one descriptor. It answers only
for our clades: on any other, there is still no such attribute.
"""

from __future__ import annotations

from typing import Any

from Bio.Phylo import Newick

from ...formats import door
from .. import released
from ..records import KEPT, OVERRIDE, RECORD, WAY, Record, way_of


class CladeWay:
    """The way of a clade's record. A pickle names this class, and so brings the descriptor along.

    Bio.Phylo prints every str that a clade has. So this is not one, and a source is kept as bytes.
    """

    __slots__ = ("text",)

    def __init__(self, text: str) -> None:
        self.text = text

    def __reduce__(self) -> tuple[Any, ...]:
        return CladeWay, (self.text,)


def record_of(clade: Any) -> Record | None:
    kept, way = getattr(clade, RECORD, None), getattr(clade, "_nwka_way", None)
    if way is None:
        return released.biopython_record(kept) if kept and released.is_old(kept) else kept
    return kept.decode() if type(kept) is bytes else kept, way.text


class _OnDemand:
    def __get__(self, clade: Any, kind: type | None = None) -> Any:
        record = None if clade is None else record_of(clade)
        if record is None:
            raise AttributeError("only a clade that nwka_bridge has made has attributes")
        view, typed, syntax, *_ = way_of(record[WAY])
        attributes = door.attributes_of(record[KEPT], syntax, typed)
        values = dict(attributes) if view == OVERRIDE else attributes
        return vars(clade).setdefault("attributes", values)  # Of several threads, one wins.


Newick.Clade.attributes = _OnDemand()
