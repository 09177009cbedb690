"""The record that a host's node carries for us, so that the node can come back whole.

A record is `(kept, way)`: the node as it was read, and a short text that says how the host was
given it. ETE's records go on with the node's place in the tree. A record holds built-in types only,
and pickles hold its layout.
"""

from __future__ import annotations

import json
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from ..formats import door
from ..model.node import Node

RECORD = "_nwka"
Record = Sequence[Any]
KEPT, WAY, PLACE = range(3)

# Who made the host's node: `to_dendropy` or the like; a drop-in reader; one that stands in for the
# host's own; or one that was told to leave brackets as comments.
CONVERTED, DROP_IN, OVERRIDE, UNPARSED = "converted", "drop-in", "override", "unparsed"
SKETCH = "sketch"  # In ETE4: a record of the name and the support alone, since the props say all.
# Where the host was given the support: in its usual slot, in DendroPy's annotation, or nowhere.
IN_SLOT, IN_ANNOTATION, HIDDEN = "slot", "annotation", "hidden"


class Way(NamedTuple):
    view: str
    typed: bool
    syntax: door.Syntax
    support_place: str | None = None  # None: wherever this view puts it.
    lender: str | None = None  # The key, such as `posterior`, that is shown as the support.


@lru_cache(maxsize=256)
def way_text(view: str, typed: bool, syntax: door.Syntax, **support: str | None) -> str:
    """A `Way` as one short text, which many nodes share: `drop-in text {"lender": "B"}`."""
    rules = {k: v for k, v in syntax._asdict().items() if v != syntax._field_defaults[k]}
    rules |= {field: value for field, value in support.items() if value is not None}
    words = view, "typed" if typed else "text", json.dumps(rules) if rules else ""
    return " ".join(words).strip()


@lru_cache(maxsize=256)
def way_of(text: str) -> Way:
    view, values, *rules = text.split(" ", 2)
    fields = json.loads(rules[0]) if rules else {}
    fields["support_from"] = tuple(fields.get("support_from", ()))
    place, lender = fields.pop("support_place", None), fields.pop("lender", None)
    return Way(view, values == "typed", door.Syntax(**fields), place, lender)


def with_support(record: Record, place: str, lender: str | None = None) -> Record:
    """The same record, saying where the host was given the support, and whose it was."""
    return record[KEPT], _way_with(record[WAY], place, lender), *record[PLACE:]


@lru_cache(maxsize=256)
def _way_with(text: str, place: str, lender: str | None) -> str:
    view, typed, syntax, *_ = way_of(text)
    return way_text(view, typed, syntax, support_place=place, lender=lender)


def converted(node: Node, typed: bool) -> tuple[door.Kept, str]:
    """The record of one of our nodes."""
    kept, syntax = door.keep(node)
    return kept, way_text(CONVERTED, typed, syntax)


def is_whole(record: Record) -> bool:
    """Whether it holds the node as it was read, and not just its place."""
    return bool(record[KEPT]) and not record[WAY].startswith(SKETCH)


BLANK: Record = "", way_text(DROP_IN, True, door.Syntax())
