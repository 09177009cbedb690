"""The record: what a host's node carries for us, so that the node can come back whole.

A record is a plain tuple of built-in types. So it survives JSON, and a pickled tree opens where
this package is not installed. Pickles hold the layout, which `Record` names.
"""

from __future__ import annotations

import json
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from ..formats import door

RECORD = "_nwka"  # The name under which a host's node has it.
LAYOUT = 5  # Every record starts with it. Those that do not are an earlier release's.

# A record as a host's node has it: `LAYOUT`, the fields of `Record`, and then for each child its
# `kept`, `route`, `first` and `last`. One that does not say where its node stood ends at `route`.
Packed = Sequence[Any]
KEPT, ROUTE, TREE, DEPTH, FIRST, LAST, CHILDREN = range(1, 8)
FIELDS_OF_CHILD = 4


class Record(NamedTuple):
    """A node as it was read, and where it stood.

    The nodes of a tree are numbered in postorder, so those of a clade run from `first` to `last`,
    which is the node's own number. In `((a,b),c)` the clade (a,b) has 0 to 2.
    """

    kept: door.Kept  # The node's text, or a snapshot of the node.
    route: str  # A `Route`, as text.
    tree: int  # The same throughout one tree, so that a graft can be told from its stock.
    depth: int
    first: int
    last: int

    @classmethod
    def of(cls, packed: Packed) -> Record:
        return cls._make(packed[KEPT:CHILDREN])

    @property
    def is_of_tip(self) -> bool:
        return self.first == self.last


def children_in(packed: Packed) -> list[Record]:
    """The records of a node's children, as it remembers them.

    Rerooting turns a child's branch into the parent's, and the host may then delete the child.
    """
    tree, depth, lender = packed[TREE], packed[DEPTH] + 1, route_of(packed[ROUTE]).lender
    children = []
    for start in range(CHILDREN, len(packed), FIELDS_OF_CHILD):
        kept, route, first, last = packed[start : start + FIELDS_OF_CHILD]
        if lender is not None and first < last:
            route = _route_with(route, IN_SLOT, lender)
        children.append(Record(kept, route, tree, depth, first, last))
    return children


# Who made the host's node.
CONVERTED = "converted"  # `convert`, or a function such as `to_dendropy`.
DROP_IN = "drop-in"
OVERRIDE = "override"  # A drop-in reader that stands in for the host's own.
UNPARSED = "unparsed"  # One that was told to leave every bracket as a comment.
SPACED = "spaced"  # One that was told to show the underscores in names as spaces.

# Where a host shows a support that it was given after the node was made.
IN_SLOT, IN_ANNOTATION, IN_PLACE_OF_NAME, HIDDEN = "slot", "annotation", "name", "hidden"
NAME = ""  # As a lender: the clade's name, such as ASTRAL's `'[pp1=0.9;q1=0.8]'`.


class Route(NamedTuple):
    """How a node came to the host, which decides what the host was given."""

    maker: str
    typed: bool  # Whether its attributes were typed, or text.
    syntax: door.Syntax
    support_place: str | None = None  # None: wherever this maker puts it.
    lender: str | None = None  # The key, such as `posterior`, that is shown as the support.


@lru_cache(maxsize=256)
def route_text(maker: str, typed: bool, syntax: door.Syntax, **support: str | None) -> str:
    """A `Route` as one short text, which many nodes share: `drop-in text {"lender": "B"}`."""
    rules = {k: v for k, v in syntax._asdict().items() if v != syntax._field_defaults[k]}
    rules |= {field: value for field, value in support.items() if value is not None}
    words = maker, "typed" if typed else "text", json.dumps(rules) if rules else ""
    return " ".join(words).strip()


@lru_cache(maxsize=256)
def route_of(text: str) -> Route:
    """The `Route` that `route_text` wrote."""
    maker, values, *rules = text.split(" ", 2)
    fields = json.loads(rules[0]) if rules else {}
    fields["support_from"] = tuple(fields.get("support_from", ()))
    place, lender = fields.pop("support_place", None), fields.pop("lender", None)
    return Route(maker, values == "typed", door.Syntax(**fields), place, lender)


def with_route(record: Packed, route: str) -> Packed:
    return LAYOUT, record[KEPT], route, *record[TREE:]


def with_support(record: Packed, place: str, lender: str | None = None) -> Packed:
    """A copy of a record that says where the host shows the support, and which key lent it."""
    return with_route(record, _route_with(record[ROUTE], place, lender))


@lru_cache(maxsize=256)
def _route_with(text: str, place: str, lender: str | None) -> str:
    maker, typed, syntax, *_ = route_of(text)
    return route_text(maker, typed, syntax, support_place=place, lender=lender)


def source_in(kept: door.Kept) -> str:
    """The text that a node was read from; empty if it was made in a program."""
    return kept if isinstance(kept, str) else kept[0]
