"""`clade.attributes`, made from the clade's record when first asked for.

Most clades' attributes are never used, and an object for each would cost a fifth of the reading
time and half as much memory again. So Bio.Phylo's class is given one descriptor. It answers only
for our clades: on any other, there is still no such attribute.
"""

from __future__ import annotations

from typing import Any

from Bio.Phylo import Newick

from ..record import OVERRIDE, RECORD, route_of
from ..released import CladeWay as CladeWay  # Earlier releases' pickles look for it here.
from ..released import kept_and_route
from .brackets import attributes_of


class BringsAttributes:
    """Each clade holds one. A pickle names this class, so opening it installs the descriptor."""


BRINGS_ATTRIBUTES = BringsAttributes()


class _OnDemand:
    def __get__(self, clade: Any, kind: type | None = None) -> Any:
        record = getattr(clade, RECORD, None)
        if record is None:
            raise AttributeError("only a clade that nwka_bridge has made has attributes")
        kept, route = kept_and_route(clade, record)
        maker, typed, syntax, *_ = route_of(route)
        attributes = attributes_of(kept, syntax, typed)
        values = dict(attributes) if maker == OVERRIDE else attributes
        return vars(clade).setdefault("attributes", values)  # Of several threads, one wins.


Newick.Clade.attributes = _OnDemand()
