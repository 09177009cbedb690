"""The record: what a host's node carries for us, so that the node can come back whole.

A record is a plain tuple of built-in types. So it survives JSON, and a pickled tree opens where
this package is not installed. Pickles hold the layout, which `Record` names.
"""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from ..formats import door

RECORD = "_nwka"  # The name under which a host's node has it.
LAYOUT = 5  # Every record starts with it. Those that do not are an earlier release's.

# A record as a host's node has it: `LAYOUT`, the fields of `Record`, and then those of a `Child`
# for each child that is a clade. One that does not say where its node stood ends at `given`.
Packed = Sequence[Any]
KEPT, ROUTE, NAME, LENGTH, SUPPORT, GIVEN, TREE, DEPTH, FIRST, LAST, CHILDREN = range(1, 12)
FIELDS_OF_CHILD = 4
NO_KEYS: Mapping[str, Any] = {}  # Shared, and never changed.


class Record(NamedTuple):
    """A node as it was read, what the host was given for it, and where it stood.

    The nodes of a tree are numbered in postorder, so those of a clade run from `first` to `last`,
    which is the node's own number. In `((a,b),c)` the clade (a,b) has 0 to 2.
    """

    kept: door.Kept  # The node's text, or a snapshot of the node.
    route: str  # A `Route`, as text.
    name: str | None
    length: float | None
    support: float | None
    given: Sequence[Any] | None  # The fields of `host.Shown`; None if just the three above.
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


class Child(NamedTuple):
    """What a node remembers of a child that is a clade.

    Rerooting turns a child's branch into the parent's, and the host may then delete the child.
    """

    kept: door.Kept
    route: str
    first: int
    last: int

    def record_below(self, parent: Record) -> Record:
        node = door.restore(self.kept, route_of(self.route).syntax)[0]
        fields = node._name, node._length, node._support
        place = parent.tree, parent.depth + 1, self.first, self.last
        return Record._make((self.kept, self.route, *fields, None, *place))


def children_in(packed: Packed) -> list[Child]:
    starts = range(CHILDREN, len(packed), FIELDS_OF_CHILD)
    return [Child._make(packed[start : start + FIELDS_OF_CHILD]) for start in starts]


def clades_below(packed: Packed) -> Sequence[int]:
    """The numbers of the children that a node remembers."""
    return packed[CHILDREN + FIELDS_OF_CHILD - 1 :: FIELDS_OF_CHILD]


def given_in(packed: Packed) -> Sequence[Any]:
    """What the host was given for a node, as the fields of `host.Shown`."""
    return packed[GIVEN] or (packed[NAME], packed[LENGTH], packed[SUPPORT], NO_KEYS, ())


# Who made the host's node.
CONVERTED = "converted"  # `convert`, or a function such as `to_dendropy`.
DROP_IN = "drop-in"
OVERRIDE = "override"  # A drop-in reader that stands in for the host's own.
UNPARSED = "unparsed"  # One that was told to leave every bracket as a comment.
SPACED = "spaced"  # One that was told to show the underscores in names as spaces.

LABEL = ""  # As a lender: the clade's name, such as ASTRAL's `'[pp1=0.9;q1=0.8]'`.


class Route(NamedTuple):
    """How a node came to the host."""

    maker: str
    typed: bool  # Whether its attributes were typed, or text.
    syntax: door.Syntax
    lender: str | None = None  # The key, such as `posterior`, that is shown as the support.


@lru_cache(maxsize=256)
def route_text(maker: str, typed: bool, syntax: door.Syntax, lender: str | None = None) -> str:
    """A `Route` as one short text, which many nodes share: `drop-in text {"lender": "B"}`."""
    rules = {k: v for k, v in syntax._asdict().items() if v != syntax._field_defaults[k]}
    rules |= {} if lender is None else {"lender": lender}
    words = maker, "typed" if typed else "text", json.dumps(rules) if rules else ""
    return " ".join(words).strip()


@lru_cache(maxsize=256)
def route_of(text: str) -> Route:
    """The `Route` that `route_text` wrote."""
    maker, values, *rules = text.split(" ", 2)
    said = json.loads(rules[0]) if rules else {}
    fields = {name: said[name] for name in door.Syntax._fields if name in said}
    fields["support_from"] = tuple(said.get("support_from", ()))
    return Route(maker, values == "typed", door.Syntax(**fields), said.get("lender"))


@lru_cache(maxsize=256)
def route_with_lender(text: str, lender: str | None) -> str:
    return route_text(*route_of(text)[:3], lender)


def with_route(record: Packed, route: str) -> Packed:
    return LAYOUT, record[KEPT], route, *record[NAME:]


def with_support(record: Packed, name: str | None, support: Any, lender: str | None) -> Packed:
    """A copy of a record, for a node that now shows this name and this support."""
    _, length, _, keys, comments = record[GIVEN] or given_in(record)
    route, given = route_with_lender(record[ROUTE], lender), (name, length, support, keys, comments)
    head = LAYOUT, record[KEPT], route, record[NAME], record[LENGTH], record[SUPPORT], given
    return head + tuple(record[TREE:])


def source_in(kept: door.Kept) -> str:
    """The text that a node was read from; empty if it was made in a program."""
    return kept if isinstance(kept, str) else kept[0]
