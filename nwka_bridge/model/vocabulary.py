"""What the attributes of known programs mean, and so what each depends on.

Edits, pictures, `info` and the formats read this. To teach all of them a new program's keys, add
a row to `_KEYS`.
"""

from __future__ import annotations

import math
import re
from collections.abc import Container, Iterable, Mapping
from enum import Enum, auto
from functools import lru_cache

from .node import Node
from .values import is_number


class Meaning(Enum):
    __hash__ = object.__hash__  # Enum's own is slow, and edits ask this of every value.

    # Of the branch above a node.
    SUPPORT = auto()  # A number that can stand for the branch's support.
    ABOUT_SUPPORT = auto()  # Its kind, its spread, or the counts behind it.
    LENGTH = auto()  # Its length once more.
    ABOUT_LENGTH = auto()  # The mean or the spread of its length, or of a count along it.
    EFFECTIVE_LENGTH = auto()  # Its length in substitutions, under a relaxed clock.
    MUTATIONS = auto()  # A list or a count of them.
    COUNT = auto()  # How often something happened along it, in all or at each site.
    HISTORY = auto()  # The states along it, with times that sum to its length.
    COURSE = auto()  # Its state at the top, or the changes on the way down.
    ROOTING = auto()  # How often the root falls on it.
    OTHER_OF_BRANCH = auto()
    # Of the node itself.
    DATE = auto()  # Grows towards the tips.
    ABOUT_DATE = auto()  # Its interval or its spread.
    AGE = auto()  # Grows towards the root.
    ABOUT_AGE = auto()
    DIVERGENCE = auto()  # The distance from the root.
    ABOUT_DIVERGENCE = auto()
    COLOUR = auto()
    SPECIES = auto()
    TAXON_ID = auto()
    DUPLICATION = auto()
    OTHER_OF_NODE = auto()


# What a value depends on. An edit that changes that must mend the value, drop it, or name it.
OF_SUPPORT = frozenset({Meaning.SUPPORT, Meaning.ABOUT_SUPPORT})  # The tips on either side.
# Where its branch starts and ends.
OF_EXTENT = frozenset({Meaning.LENGTH, Meaning.ABOUT_LENGTH, Meaning.EFFECTIVE_LENGTH})
OF_DIRECTION = frozenset({Meaning.HISTORY, Meaning.COURSE})  # That, and which end is the top.
# The parts of a branch each have their own, and together have that of the whole.
ADDING_UP = frozenset({Meaning.EFFECTIVE_LENGTH, Meaning.MUTATIONS, Meaning.COUNT})
ALONG_BRANCH = OF_EXTENT | OF_DIRECTION | ADDING_UP
OF_BRANCH = OF_SUPPORT | ALONG_BRANCH | {Meaning.ROOTING, Meaning.OTHER_OF_BRANCH}
OF_AGE = frozenset({Meaning.AGE, Meaning.ABOUT_AGE})  # Where the present is.
OF_TIME = OF_AGE | {Meaning.DATE, Meaning.ABOUT_DATE}  # Which way the branches run.
OF_DIVERGENCE = frozenset({Meaning.DIVERGENCE, Meaning.ABOUT_DIVERGENCE})  # Which node is the root.

# PhyloXML lets a support have any name. `decay=4` is marked as one by `decay_is_support=true`.
IS_SUPPORT = "_is_support"
# MrBayes's summaries put this before `CppEvents` for the count, since that key alone is a length.
MRBAYES_EVENTS = "nEvents"

# What BEAST, MrBayes, SumTrees, MEGA and Nextstrain add to a key to summarise its values.
_SUMMARY = re.compile(
    r"(.+?)_(mean|median|range|sd|stddev|stderr|sign|confidence|entropy|quant_[0-9_]+"
    r"|([0-9.]+%?_?)?(HPD[0-9]*|CI|CredInt)(_[0-9]+|_modality|_lower|_upper)?)",
    re.I,
)
# A summary describes what its key does, but cannot stand in for it.
_OF_SUMMARY = {
    Meaning.SUPPORT: Meaning.ABOUT_SUPPORT,
    **dict.fromkeys((Meaning.LENGTH, *ADDING_UP), Meaning.ABOUT_LENGTH),
    Meaning.DATE: Meaning.ABOUT_DATE,
    Meaning.AGE: Meaning.ABOUT_AGE,
    Meaning.DIVERGENCE: Meaning.ABOUT_DIVERGENCE,
    **dict.fromkeys(
        (Meaning.COLOUR, Meaning.SPECIES, Meaning.TAXON_ID, Meaning.DUPLICATION),
        Meaning.OTHER_OF_NODE,
    ),
}
_QUARTET_FACTOR = r"[gsq](CF|DF[12P])(_N)?"
_MRBAYES_CLOCK = r"(.+Brlens|CppEvents)"
_PARTITION = r"(\{.*\})?"  # MrBayes's `{1,2}` or `{all}`

# Each row is a meaning and a pattern for whole keys, in any case but inside `(?-i:...)`. The first
# row that fits counts. Of several supports, that of the earliest row stands for the support.
_KEYS = (
    (Meaning.SUPPORT, r"posterior|prob"),  # BEAST, RevBayes; MrBayes
    (Meaning.SUPPORT, r"support"),  # SumTrees, ETE
    (Meaning.SUPPORT, r"bootstrap|(?-i:B)|ufboot2?|[ft]bp|tbe"),  # PhyloXML, NHX, IQ-TREE, RAxML
    (Meaning.SUPPORT, r"pp1|localPP|probability|posterior[_ ]probability"),  # ASTRAL, PhyloXML
    (Meaning.SUPPORT, r"BootstrapSupport"),  # CASTER
    (Meaning.SUPPORT, r"label"),  # FigTree's and IQ-TREE's key for what was a Newick label
    (Meaning.SUPPORT, r"bs1?|prob_percent"),  # ASTER; MrBayes's, renamed
    (Meaning.SUPPORT, r"support[0-9]+|(sh[-_]?)?alrt|abayes|jackknife|confidence|sprta"),
    (Meaning.SUPPORT, r"[gsq]CF|(?-i:qc)"),  # Concordance: IQ-TREE's; Quartet Sampling's
    (Meaning.SUPPORT, r"ccp|(?-i:qd)"),  # RevBayes; Quartet Sampling
    (Meaning.ABOUT_SUPPORT, rf"support[0-9]*_type|.+{IS_SUPPORT}"),  # PhyloXML
    (Meaning.ABOUT_SUPPORT, r"prob\(percent\)|prob\+-sd"),  # MrBayes
    (Meaning.ABOUT_SUPPORT, rf"{_QUARTET_FACTOR}(/{_QUARTET_FACTOR})*"),  # IQ-TREE
    (Meaning.ABOUT_SUPPORT, r"(?-i:[gs](N|[CD][0-9]+))"),  # `gC1` is the verdict of one gene.
    (Meaning.ABOUT_SUPPORT, r"(?-i:(pp|bs)[23]|[qf][123]|QC|EN|qi)"),  # ASTRAL; Quartet Sampling
    (Meaning.LENGTH, r"branch_length|dist"),  # Nextstrain; ETE
    (Meaning.ABOUT_LENGTH, r"length|brlen|[CS]ULength"),  # BEAST's mean; RevBayes; ASTER
    (Meaning.MUTATIONS, r"mutations(\..+)?"),  # TreeTime, Delphy; Auspice
    (Meaning.OTHER_OF_BRANCH, rf"rate{_MRBAYES_CLOCK}{_PARTITION}"),
    (Meaning.COUNT, rf"{MRBAYES_EVENTS}{_MRBAYES_CLOCK}{_PARTITION}"),  # Its changes of rate.
    (Meaning.EFFECTIVE_LENGTH, rf"(effectivebrlen)?{_MRBAYES_CLOCK}{_PARTITION}"),
    (Meaning.COUNT, r".+\.count|(?-i:b_(u_)?[SN]|c_.+\[[0-9]+\])"),  # BEAST's Markov jumps
    (Meaning.HISTORY, r"simmap|(map_)?character_history(_posteriors|_shift_prob)?"),  # RevBayes
    (Meaning.COURSE, r"(.+\.)?history(_all|_[0-9]+)?|(?-i:all_[SN])"),  # BEAST
    (Meaning.COURSE, r"start_state_([0-9]+|other)(_pp)?"),  # RevBayes
    (Meaning.ROOTING, r"rootstrap"),  # IQ-TREE
    (Meaning.OTHER_OF_BRANCH, r"length[0-9]+"),
    (Meaning.OTHER_OF_BRANCH, r"tag|mark|edge_number|gamma"),  # HyPhy, PAML, jplace, networks
    (Meaning.OTHER_OF_BRANCH, r"(.+\.)?rate"),  # BEAST's clocks
    (Meaning.OTHER_OF_BRANCH, rf".*Branch_?rates?{_PARTITION}"),  # MrBayes's, RevBayes's
    (Meaning.DATE, r"date|num_date"),  # TreeTime, LSD2, Auspice
    (Meaning.ABOUT_DATE, r"CI_date|num_date\.confidence"),  # LSD2, Auspice
    (Meaning.AGE, r"((CA)?height|age)(_mean|_median)?|reltime|divtime"),
    (Meaning.ABOUT_AGE, r"CI_height|95%(HPD)?"),  # LSD2, MCMCtree
    (Meaning.ABOUT_DATE, r"date_(value|minimum|maximum)"),  # PhyloXML
    (Meaning.DIVERGENCE, r"div"),  # Auspice
    (Meaning.COLOUR, r"colou?r"),
    (Meaning.SPECIES, r"(?-i:S)|scientific_name"),  # NHX, PhyloXML
    (Meaning.TAXON_ID, r"(?-i:T)|taxonomy_id"),
    (Meaning.DUPLICATION, r"(?-i:D)"),
    (Meaning.OTHER_OF_NODE, r"date_(unit|desc)|num_date\..+"),  # PhyloXML, Auspice
    # Ancestral states: BEAST's and Auspice's; RevBayes's.
    (Meaning.OTHER_OF_NODE, r".+\.(prob|set|confidence|entropy)|states?|location[12]?"),
    (Meaning.OTHER_OF_NODE, r"(anc|end)_state_([0-9]+|other)(_pp)?|sampled_ancestor"),
    # What a node is called, and what it is: any program; NHX; ETE and ProPhyle; PhyloXML.
    (Meaning.OTHER_OF_NODE, r"name|id|index|node_id(_provider)?"),
    (Meaning.OTHER_OF_NODE, r"(?-i:DD|E|Ev|G|GN|AC|ND|H)"),
    (Meaning.OTHER_OF_NODE, r"taxid|sci_name|common_names?|rank|(named_)?lineage|accession"),
    (Meaning.OTHER_OF_NODE, r"taxonomy_(provider|uri)|code|authority|synonyms"),
    (Meaning.OTHER_OF_NODE, r"event_type|duplications|speciations|losses"),
    (Meaning.OTHER_OF_NODE, r"font|rotate|collapse|cartoon|hilight"),  # FigTree
)
# Keys that mean something else beside another: the key, its neighbour, and its meaning there.
_BESIDE = {
    "B": ("H", Meaning.LENGTH),  # GeneRax
    "S": ("N", Meaning.MUTATIONS),  # BEAST's counts of synonymous and other substitutions
    "N": ("S", Meaning.MUTATIONS),
    "id": ("rootstrap", Meaning.OTHER_OF_BRANCH),  # IQ-TREE
}
AMBIGUOUS_KEYS = frozenset(_BESIDE)  # Only `meaning_on` can tell what these mean.
# ASTRAL's values for the second and third topology round a branch.
_BY_ORDER_OF_CHILDREN = re.compile(r"\b(?:q|f|pp|bs)[23]\b")


@lru_cache(maxsize=4096)
def _row_of(key: str) -> int | None:
    rows = enumerate(_KEYS)
    return next((row for row, (_, keys) in rows if re.fullmatch(keys, key, re.I)), None)


@lru_cache(maxsize=4096)
def summarised_by(key: str) -> str | None:
    """`rate` for `rate_95%_HPD`, and None for a key that is no summary."""
    match = _SUMMARY.fullmatch(key)
    return match[1] if match else None


def _of_summary(meaning: Meaning | None) -> Meaning | None:
    return meaning and _OF_SUMMARY.get(meaning, meaning)


@lru_cache(maxsize=4096)
def meaning_of(key: str) -> Meaning | None:
    """What a key means by its name alone, or None if no known program writes it."""
    if (row := _row_of(key)) is not None:
        return _KEYS[row][0]
    row = _row_of(summarised_by(key) or "")
    return None if row is None else _of_summary(_KEYS[row][0])


def meaning_among(key: str, keys: Container[str]) -> Meaning | None:
    """What a key means beside a node's other `keys`. Any is a support beside `KEY_is_support`."""
    if (meaning := _meaning_beside(key, keys)) is not None:
        return meaning
    summarised = summarised_by(key)
    return (summarised and _of_summary(_meaning_beside(summarised, keys))) or meaning_of(key)


def _meaning_beside(key: str, keys: Container[str]) -> Meaning | None:
    if key + IS_SUPPORT in keys:
        return Meaning.SUPPORT
    return _BESIDE[key][1] if key in _BESIDE and _BESIDE[key][0] in keys else None


def meaning_on(node: Node, key: str) -> Meaning | None:
    """What a key means on this node, judged by the node's other keys and by the value.

    `S=Rana` is a species beside any key, a `B` that is not the length is a support, and
    `history=travel` came from a table of samples.
    """
    meaning = meaning_among(key, node._keys())
    if meaning is Meaning.COURSE and key.casefold().endswith("history"):
        value = node.attributes[key]
        has_no_times = isinstance(value, str) and not any(map(str.isdigit, value))
        return None if has_no_times else meaning
    if key not in _BESIDE or meaning is not _BESIDE[key][1]:
        return meaning
    if meaning is Meaning.LENGTH:
        return meaning if _is_generaxs_length(node, key) else meaning_of(key)
    if meaning is Meaning.MUTATIONS and not is_number(node.attributes[key]):
        return meaning_of(key)
    return meaning


def _is_generaxs_length(node: Node, key: str) -> bool:
    """GeneRax gives every node an `H`. Notung, whose `B` is a support, gives it only transfers."""
    if node._length is not None and not repeats_length(node.attributes[key], node._length):
        return False
    neighbours = (near._keys() for near in (node.parent, *node._children) if near)
    return denies_transfer(node.attributes) or all("H" in k for k in neighbours if "S" in k)


def denies_transfer(values: Mapping[str, object]) -> bool:
    """Whether a node has `H=N`, which GeneRax writes and Notung does not."""
    return values.get("H") == "N"


def speaks_of_dates(key: str) -> bool:
    """Whether a key has `date` in it, as `CI_date` and a user's `collection_date` have."""
    return "date" in key.casefold()


def keys_by_order_of_children(text: str) -> list[str]:
    """The keys in a label, or in any text, whose values change places when children do."""
    return _BY_ORDER_OF_CHILDREN.findall(text)


def repeats_length(value: object, length: float | None) -> bool:
    """Whether it is the same number, though perhaps rounded to six decimals."""
    if length is None or not isinstance(value, (int, float)) or abs(value) > 1e300:
        return False
    return math.isclose(value, length, rel_tol=1e-5, abs_tol=1e-6)


def supports_among(keys: Iterable[str]) -> list[str]:
    """The keys of a node that can stand for a support, the most usual first."""
    keys = dict.fromkeys(keys)
    known = (key for key in keys if meaning_of(key) is Meaning.SUPPORT)
    return by_custom(key for key in known if meaning_among(key, keys) is Meaning.SUPPORT)


def by_custom(keys: Iterable[str]) -> list[str]:
    """The most usual supports first, and unknown keys last."""
    return sorted(keys, key=lambda key: len(_KEYS) if (row := _row_of(key)) is None else row)
