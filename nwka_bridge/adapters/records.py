"""What a host's node carries for us: spelling, and data for which the host has no slot.

A record is `(kept, way)`: the node as the door keeps it, and how it was read and shown. ETE's adds
the node's depth. Records hold built-in types only, and pickles hold their layout.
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
KEPT, WAY, DEPTH = range(3)

# By `to_dendropy` and the like; by a drop-in reader; by one that stands in for the host's own; or
# by one that was told to leave brackets as comments.
CONVERTED, DROP_IN, OVERRIDE, UNPARSED = "converted", "drop-in", "override", "unparsed"


class Way(NamedTuple):
    view: str
    typed: bool
    syntax: door.Syntax


@lru_cache(maxsize=256)
def way_text(view: str, typed: bool, syntax: door.Syntax) -> str:
    """A `Way` as one short text, which all nodes share."""
    rules = {k: v for k, v in syntax._asdict().items() if v != syntax._field_defaults[k]}
    return " ".join(
        [view, "typed" if typed else "text", json.dumps(rules) if rules else ""]
    ).strip()


@lru_cache(maxsize=256)
def way_of(text: str) -> Way:
    view, values, *rules = text.split(" ", 2)
    fields = json.loads(rules[0]) if rules else {}
    fields["support_from"] = tuple(fields.get("support_from", ()))
    return Way(view, values == "typed", door.Syntax(**fields))


def converted(node: Node, typed: bool) -> tuple[door.Kept, str]:
    """The record of one of our nodes."""
    return door.keep(node), way_text(CONVERTED, typed, door.syntax_of(node))


BLANK: Record = "", way_text(DROP_IN, True, door.Syntax())
