"""Finding a tree's supports where they are not the nodes' own: in attributes, or in names."""

from __future__ import annotations

import math
import re
from collections.abc import Collection, Iterable, Mapping
from functools import lru_cache
from itertools import chain
from typing import Any

from .node import Node
from .thresholds import Scale
from .values import is_number, middle_of
from .vocabulary import (
    Meaning,
    by_custom,
    denies_transfer,
    meaning_among,
    meaning_of,
    repeats_length,
    supports_among,
)

OWN_SUPPORT = "support"  # Among the keys of its other supports, a node's own.

_NUMBER = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
# One of several supports. Papers print `-` for a low one and `*` for a full one.
SLOT = rf"[ ]?(?:[-<>]?{_NUMBER}%?|[-\u2013\u2014]+|\*+|\?|NA|)[ ]?"
_KEY_OF_SUPPORT = "pp1|localPP|BootstrapSupport"  # ASTRAL's; ASTER's; CASTER's
_PACKED = re.compile(
    rf"""
      \[? (?:\w+=[^;=]*;)* (?:q1|{_KEY_OF_SUPPORT})=.*    # ASTRAL: [q1=0.9;pp1=1.0]
    | {_NUMBER} : [a-z]__.*                              # GTDB: 100.0:p__Halobacteriota
    """,
    re.VERBOSE,
)
_NUMBERS = re.compile(rf"(?=.*[0-9*]){SLOT}(?:/{SLOT})*")  # TreeBASE: 91, 0.99/-, */87
_IS_NEGATIVE = re.compile(r" ?-[0-9.]").match
_BOUND = re.compile(rf" ?[<>]{_NUMBER} ?")
_IS_BOUND_OF_PERCENTAGE = re.compile(r"[<>][5-9][0-9]").fullmatch
_NO_WORD = re.compile(r"(?=.*[0-9])(?:[\W_0-9]|(?<=[0-9])[eE]|NA|nan)+")
_FIRST_NUMBER = re.compile(rf" ?(-?{_NUMBER})%? ?(?:/|:[a-z]__|\Z)")
_KEYED_NUMBER = re.compile(rf"\b(?:{_KEY_OF_SUPPORT})=({_NUMBER})")
_FEWEST_NUMBERED = 8  # Fewer supports could well run on: 97, 98, 99, 100.
_HIGHEST_SUPPORT = 1000  # Clustal and PHYLIP count replicates.
_MOST_ALL_DIFFERENT = 25  # Among more supports, some are the same.


def is_packed_label(name: str) -> bool:
    """Whether a name packs supports with other values, as ASTRAL's and GTDB's do."""
    return bool(_PACKED.fullmatch(name))


def is_supports(value: Any) -> bool:
    """Whether a value is a number, or text such as `95`, `0.99/-` or a packed label."""
    return _is_text_of_supports(value) if isinstance(value, str) else is_number(value)


@lru_cache(maxsize=2048)  # A tree has few different supports.
def _is_text_of_supports(text: str) -> bool:
    return bool(_NUMBERS.fullmatch(text) or _PACKED.fullmatch(text))


def is_support_label(label: Any) -> bool:
    """Whether a clade's label holds supports. A lone `>0.5` does not: it is a calibration."""
    return is_supports(label) and not (isinstance(label, str) and _BOUND.fullmatch(label))


def further_support_in(label: str, key: str) -> str | None:
    """The text of a support that a label of supports holds: `0.98` is `Support2` of `*/0.98`."""
    for number, slot in enumerate(label.split("/")[1:], 2):
        if key.casefold() == f"support{number}" and support_in(slot) is not None:
            return slot.strip(" %")
    return None


def may_be_supports(name: str) -> bool:
    """Whether a name that we do not take for supports is all numbers, as `95_100` or `-1` is."""
    return not name.isdigit() and bool(_NO_WORD.fullmatch(name))


def taxon_in(label: str) -> str | None:
    """`g__Aus` for GTDB's label of a support, `91:g__Aus`."""
    return label.partition(":")[2] or None


def support_in(value: Any) -> float | None:
    """The first support in a value or a label: 95 for `95/100`, and for ASTRAL's its `pp1`."""
    if isinstance(value, str):
        match = _FIRST_NUMBER.match(value) or _KEYED_NUMBER.search(value)
        return float(match[1]) if match else None
    return float(value) if is_number(value) else None


def is_higher(ours: Mapping[str, Any], theirs: Mapping[str, Any]) -> bool:
    """Compare all the supports of two branches, by key. The first that differs decides."""
    shared = by_custom(sorted(ours.keys() & theirs.keys()))
    for key in sorted(shared, key=lambda key: key != OWN_SUPPORT):
        if (high := _numbers_in(ours[key])) != (low := _numbers_in(theirs[key])):
            return high > low
    return len(ours) > len(theirs)


def _numbers_in(value: Any) -> list[float]:
    further = re.findall(_NUMBER, value) if isinstance(value, str) else []
    numbers = [support_in(value), *map(float, further)]
    return [number for number in numbers if number is not None and not math.isnan(number)]


def support_labels(nodes: Iterable[Node]) -> set[str]:
    """The names of a tree's internal nodes that hold supports.

    A whole number such as `'91'` does, unless the tree's numbers identify its nodes. `'<50'` does
    only among percentages, since alone it is a calibration. `-0.3` does only among certainties,
    which run from -1 to 1.
    """
    nodes = list(nodes)
    names = {node._name for node in nodes if node._name and node._children}
    if not names:
        return set()
    labels = set(filter(is_support_label, names))
    labels.difference_update(numbers_taken_for_ids(nodes) if labels else ())
    bounds, negative = (
        set(filter(_IS_BOUND_OF_PERCENTAGE, names)),
        set(filter(_IS_NEGATIVE, labels)),
    )
    if not (bounds or negative):
        return labels
    values = (n._name if n._name in labels else n._support for n in nodes if n._children)
    supports = [support for support in map(support_in, values) if support is not None]
    if Scale.of(supports).highest > 1:
        return (labels | bounds) - negative
    # Alone, -1 is likelier to say that there is no support.
    are_certainties = min(supports, default=0) >= -1 and set(supports) != {-1}
    return labels if are_certainties else labels - negative


def numbers_taken_for_ids(nodes: Collection[Node]) -> list[str]:
    """The whole numbers that name a tree's internal nodes, unless they are supports in quotes."""
    numbered = _numbered_clades(nodes)
    names = list(numbered.values())
    return names if names and (_look_like_ids(names) or _must_be_ids(numbered, len(nodes))) else []


def doubtful_ids(nodes: Collection[Node]) -> set[str]:
    """The clades' numbers that we take for ids, though they could be a few low supports."""
    numbered = _numbered_clades(nodes)
    names = list(numbered.values())
    is_doubtful = names and _look_like_ids(names) and not _must_be_ids(numbered, len(nodes))
    return set(names) if is_doubtful else set()


def _numbered_clades(nodes: Iterable[Node]) -> dict[Node, str]:
    names = ((node, node._name) for node in nodes if node._name and node._children)
    return {node: name for node, name in names if name.isascii() and name.isdigit()}


def _must_be_ids(numbered: dict[Node, str], node_count: int) -> bool:
    numbers = list(map(float, numbered.values()))
    lowest, highest, are_different = min(numbers), max(numbers), len(set(numbers)) == len(numbers)
    count_the_nodes = 1 < len(numbers) == highest - lowest + 1 and highest <= node_count + 1
    are_many = len(numbers) > _MOST_ALL_DIFFERENT
    if highest > _HIGHEST_SUPPORT or (are_different and (count_the_nodes or are_many)):
        return True
    return any(
        node._support is not None
        or supports_among(node._keys())
        or node._source.lstrip(") ").startswith(name)  # Without quotes, and yet read as a name.
        for node, name in numbered.items()
    )


def _look_like_ids(names: list[str]) -> bool:
    """Supports repeat, are mostly high, and stop at 100 or 1000. TimeTree's ids do none of that."""
    numbers = set(map(float, names))
    if len(numbers) < len(names) or max(numbers) in (100, _HIGHEST_SUPPORT):
        return False
    return max(numbers) > 100 or middle_of(numbers) < 50


def support_key(nodes: Iterable[Node]) -> str | None:
    """The attribute that stands for the supports of a tree that has none, such as `posterior`."""
    clades = [node for node in nodes if node._children]
    if any(node._support is not None for node in clades):
        return None
    clades = [node for node in clades if node._keys()]
    return support_key_in([n.attributes._values for n in clades], (n._length for n in clades))


def support_key_in(
    tables: Collection[Mapping[str, Any]], lengths: Iterable[float | None]
) -> str | None:
    """The key that stands for the supports, from each clade's length and values, typed or text."""
    for key, may_be_length in _candidates_among(tuple(dict.fromkeys(chain.from_iterable(tables)))):
        if may_be_length and _repeats_lengths(key, tables, lengths):
            continue
        found = [value for values in tables if (value := values.get(key, "")) != ""]
        if found and all(map(is_supports, found)) and not _number_the_clades(found):
            return key
    return None


@lru_cache(maxsize=64)
def _candidates_among(keys: tuple[str, ...]) -> list[tuple[str, bool]]:
    """The keys of supports, the most usual first, and whether each may be a length instead."""
    supports = by_custom(key for key in keys if meaning_of(key) is Meaning.SUPPORT)
    return [(key, meaning_among(key, keys) is Meaning.LENGTH) for key in supports]


def _number_the_clades(values: list[Any]) -> bool:
    """FigTree's `label` may hold the nodes' numbers, 290 to 577, which no supports would."""
    if len(values) < _FEWEST_NUMBERED or len(set(values)) < len(values):
        return False
    numbers = sorted(int(text) for text in map(str, values) if text.isdecimal() and len(text) < 19)
    return len(numbers) == len(values) == numbers[-1] - numbers[0] + 1


def _repeats_lengths(
    key: str, tables: Iterable[Mapping[str, Any]], lengths: Iterable[float | None]
) -> bool:
    """GeneRax's `B` does, on every node. Notung's only seems to, on a transfer."""
    clades = [pair for pair in zip(tables, lengths, strict=True) if key in pair[0]]
    alike = [values for values, length in clades if _is_length(key, values, length)]
    return len(alike) == len(clades) or any(map(denies_transfer, alike))


def _is_length(key: str, values: Mapping[str, Any], length: float | None) -> bool:
    if meaning_among(key, values) is not Meaning.LENGTH:
        return False
    return length is None or repeats_length(support_in(values[key]), length)


def support_of_kind(node: Node, kind: str) -> str | None:
    """Which of a node's supports is of this kind: "support" for its own, or a key, `Support2`.

    PhyloXML gives the kinds, which are kept as `support_type`, `support2_type` and so on.
    """
    for key in node._keys():
        match = re.fullmatch(r"(support[0-9]*)_type", key, re.I)
        if match and str(node.attributes[key]).casefold() == kind.casefold():
            return match[1].lower() if match[1].isalpha() else match[1].capitalize()
    return None


def supports_by_clade(root: Node, key: str | None = None) -> dict[Node, float]:
    """The support of each clade that has one: its own, or what stands for it, or that of `key`."""
    nodes = list(root.nodes())
    key = key or support_key(nodes)
    labels = support_labels(nodes)
    found = {}
    for node in filter(lambda node: node._children, nodes):
        label = node._name if node._name in labels else None
        if (support := support_in(_value_of_support(node, label, key))) is not None:
            found[node] = support
    return found


def _value_of_support(node: Node, label: str | None, key: str | None) -> Any:
    """`label` is the node's name, if that holds supports."""
    if key is not None:
        place = key if key in node.attributes else support_of_kind(node, key) or key
        if place in node.attributes:
            return node.attributes[place]
        if place != OWN_SUPPORT:
            return label and further_support_in(label, place)
    return label or node._support
