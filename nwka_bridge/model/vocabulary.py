"""What the attributes of known programs mean.

Edits, pictures, `info` and the formats read this. To teach all of them a new program's keys, add
a row to `_KEYS`.
"""

from __future__ import annotations

import re
from collections.abc import Container, Iterable
from enum import Enum, auto
from functools import lru_cache


class Meaning(Enum):
    # Of the branch above a node.
    SUPPORT = auto()  # A number that can stand for the branch's support.
    ABOUT_SUPPORT = auto()  # Its kind, its spread, or the counts behind it.
    ABOUT_LENGTH = auto()  # The mean or the spread of its length in a sample of trees.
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


OF_SUPPORT = frozenset({Meaning.SUPPORT, Meaning.ABOUT_SUPPORT})
OF_BRANCH = OF_SUPPORT | {Meaning.ABOUT_LENGTH, Meaning.MUTATIONS, Meaning.OTHER_OF_BRANCH}

# PhyloXML lets a support have any name. `decay=4` is marked as one by `decay_is_support=true`.
IS_SUPPORT = "_is_support"

# What BEAST, MrBayes, SumTrees, MEGA and Nextstrain add to a key to summarise its values.
_SUMMARY = (
    r"_(mean|median|range|sd|stddev|stderr|confidence|entropy|hpd[0-9]*|quant_[0-9_]+"
    r"|[0-9.]+%_?(HPD|CI)(_[0-9]+|_modality)?)"
)
_QUARTET_FACTOR = r"[gsq](CF|DF[12P])(_N)?"

# Each row is a meaning and a pattern for whole keys, in any case but inside `(?-i:...)`. The first
# row that fits counts. Of several supports, that of the earliest row stands for the support.
_KEYS = (
    (Meaning.SUPPORT, r"posterior|prob"),  # BEAST, RevBayes; MrBayes
    (Meaning.SUPPORT, r"support"),  # SumTrees, ETE
    (Meaning.SUPPORT, r"bootstrap|(?-i:B)|ufboot2?|[ft]bp|tbe"),  # PhyloXML, NHX, IQ-TREE, RAxML
    (Meaning.SUPPORT, r"pp1|localPP|probability|posterior[_ ]probability"),  # ASTRAL, PhyloXML
    (Meaning.SUPPORT, r"label"),  # FigTree's and IQ-TREE's key for what was a Newick label
    (Meaning.SUPPORT, r"support[0-9]+|(sh[-_]?)?alrt|abayes|jackknife|confidence"),
    (Meaning.SUPPORT, r"[gsq]CF"),  # IQ-TREE's concordance factors
    (Meaning.ABOUT_SUPPORT, rf"support[0-9]*_(type|stddev)|.+{IS_SUPPORT}"),  # PhyloXML
    (Meaning.ABOUT_SUPPORT, rf"(prob|posterior){_SUMMARY}|prob\(percent\)|prob\+-sd"),  # MrBayes
    (Meaning.ABOUT_SUPPORT, rf"{_QUARTET_FACTOR}(/{_QUARTET_FACTOR})*|(?-i:[gs]N)"),  # IQ-TREE
    (Meaning.ABOUT_SUPPORT, r"(?-i:pp[23]|[qf][123]|QC|EN)"),  # ASTRAL
    (Meaning.ABOUT_LENGTH, rf"(length|brlen)({_SUMMARY})?|branch_length|dist|[CS]ULength"),
    (Meaning.MUTATIONS, r"mutations(\..+)?"),  # TreeTime, Auspice
    (Meaning.OTHER_OF_BRANCH, r"length[0-9]+|simmap"),
    (Meaning.OTHER_OF_BRANCH, r"tag|mark|edge_number|gamma"),  # HyPhy, PAML, jplace, networks
    (Meaning.OTHER_OF_BRANCH, rf"(.+\.)?rate({_SUMMARY})?"),  # BEAST's clocks
    (Meaning.OTHER_OF_BRANCH, rf".+(Brlens|Branch_?rates?)(\{{.*\}})?({_SUMMARY})?"),  # MrBayes's
    (Meaning.DATE, r"date|num_date"),  # TreeTime, LSD2, Auspice
    (Meaning.AGE, r"(CA)?height(_mean|_median)?|age(_mean|_median)?|reltime"),
    (Meaning.DIVERGENCE, r"div"),  # Auspice
    (Meaning.COLOUR, r"colou?r"),
    (Meaning.SPECIES, r"(?-i:S)|scientific_name"),  # NHX, PhyloXML
    (Meaning.TAXON_ID, r"(?-i:T)|taxonomy_id"),
    (Meaning.DUPLICATION, r"(?-i:D)"),
    # The spread of a date or an age: BEAST and others; LSD2; MCMCtree; PhyloXML.
    (Meaning.OTHER_OF_NODE, rf"((CA)?height|age|reltime|(num_)?date){_SUMMARY}"),
    (Meaning.OTHER_OF_NODE, r"CI_(date|height)|95%(HPD)?|date_(value|minimum|maximum|unit|desc)"),
    # Ancestral states: BEAST's and Auspice's; RevBayes's.
    (Meaning.OTHER_OF_NODE, r".+\.(prob|set|confidence|entropy)|states?|location[12]?"),
    (Meaning.OTHER_OF_NODE, r"(anc|start|end)_state_([0-9]+|other)(_pp)?|sampled_ancestor"),
    # What a node is called, and what it is: any program; NHX; ETE and ProPhyle; PhyloXML.
    (Meaning.OTHER_OF_NODE, r"name|id|index|node_id(_provider)?"),
    (Meaning.OTHER_OF_NODE, r"(?-i:DD|E|Ev|G|GN|AC|ND)"),
    (Meaning.OTHER_OF_NODE, r"taxid|sci_name|common_names?|rank|(named_)?lineage|accession"),
    (Meaning.OTHER_OF_NODE, r"taxonomy_(provider|uri)|code|authority|synonyms"),
    (Meaning.OTHER_OF_NODE, r"event_type|duplications|speciations|losses"),
    (Meaning.OTHER_OF_NODE, r"font|rotate|collapse|cartoon|hilight"),  # FigTree
)


@lru_cache(maxsize=4096)
def _row_of(key: str) -> int | None:
    rows = enumerate(_KEYS)
    return next((row for row, (_, keys) in rows if re.fullmatch(keys, key, re.I)), None)


@lru_cache(maxsize=4096)
def meaning_of(key: str) -> Meaning | None:
    """None for a key that no known program writes."""
    row = _row_of(key)
    return None if row is None else _KEYS[row][0]


def meaning_among(key: str, keys: Container[str]) -> Meaning | None:
    """The same for one of a node's `keys`. Any key is a support beside `KEY_is_support`."""
    if key + IS_SUPPORT in keys:
        return Meaning.SUPPORT
    if key.endswith("_stddev") and meaning_among(key[: -len("_stddev")], keys) is Meaning.SUPPORT:
        return Meaning.ABOUT_SUPPORT
    return meaning_of(key)


def supports_among(keys: Iterable[str]) -> list[str]:
    """The keys that can stand for a support, the most usual first."""
    supports = (key for key in keys if meaning_of(key) is Meaning.SUPPORT)
    return sorted(supports, key=lambda key: _row_of(key) or 0)
