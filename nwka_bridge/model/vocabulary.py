"""What the attributes of known programs mean. Edits, pictures, `info` and the formats read this.

To teach all of them a new program's keys, add a row to `_KEYS`.
"""

from __future__ import annotations

import re
from enum import Enum, auto
from functools import lru_cache


class Meaning(Enum):
    # Of the branch above a node.
    SUPPORT = auto()  # A number that can stand for the branch's support.
    ABOUT_SUPPORT = auto()  # Its kind, its spread, or the counts behind it.
    MUTATIONS = auto()
    OTHER_OF_BRANCH = auto()
    # Of the node itself.
    DATE = auto()  # Grows towards the tips.
    AGE = auto()  # Grows towards the root.
    DIVERGENCE = auto()  # The distance from the root.
    COLOUR = auto()
    SPECIES = auto()
    TAXON_ID = auto()
    DUPLICATION = auto()
    OTHER_OF_NODE = auto()


# Each row is a meaning and a pattern for whole keys, in any case. The first row that fits counts.
_KEYS = (
    (Meaning.SUPPORT, r"support[0-9]*|prob|posterior|bootstrap|probability"),
    (Meaning.SUPPORT, r"(?-i:B)|label|[gs]CF|pp1"),  # NHX, FigTree, IQ-TREE, ASTRAL
    (Meaning.ABOUT_SUPPORT, r"support_type|prob(_stddev|_range|\(percent\)|\+-sd)"),
    (Meaning.MUTATIONS, r"mutations"),
    (Meaning.OTHER_OF_BRANCH, r"length[0-9]+|tag|mark|edge_number|simmap"),
    (Meaning.DATE, r"date|num_date"),
    (Meaning.AGE, r"height|age"),
    (Meaning.DIVERGENCE, r"div"),
    (Meaning.COLOUR, r"colou?r"),
    (Meaning.SPECIES, r"(?-i:S)|scientific_name"),
    (Meaning.TAXON_ID, r"(?-i:T)|taxonomy_id"),
    (Meaning.DUPLICATION, r"(?-i:D)"),
)


@lru_cache(maxsize=4096)
def meaning_of(key: str) -> Meaning | None:
    """None for a key that no known program writes."""
    return next((meaning for meaning, keys in _KEYS if re.fullmatch(keys, key, re.I)), None)
