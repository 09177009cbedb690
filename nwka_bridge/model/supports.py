"""Finding a tree's supports where they are not the nodes' own: in attributes, or in names."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Any

from .node import Node
from .values import is_number
from .vocabulary import supports_among

_NUMBER = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
_SLOT = rf"[ ]?(?:[<>]?{_NUMBER}%?|-+|\*+|NA|)[ ]?"  # Papers print `-` for a low one, `*` for full.
_PACKED = re.compile(
    rf"""
      \[? (?:\w+=[^;=]*;)* (?:pp1|q1|localPP)=.*    # ASTRAL: [q1=0.9;pp1=1.0]
    | {_NUMBER} : [a-z]__.*                         # GTDB: 100.0:p__Halobacteriota
    """,
    re.VERBOSE,
)
_NUMBERS = re.compile(rf"(?=.*[0-9*]){_SLOT}(?:/{_SLOT})*")  # TreeBASE: 91, 0.99/-, */87
_FIRST_NUMBER = re.compile(rf" ?({_NUMBER})%? ?(?:/|:[a-z]__|\Z)")
_ASTRAL_POSTERIOR = re.compile(rf"\b(?:pp1|localPP)=({_NUMBER})")
_HIGHEST_SUPPORT = 1000  # Clustal and PHYLIP count replicates.


def is_packed_label(name: str) -> bool:
    """Whether a name packs supports with other values, as ASTRAL's and GTDB's do."""
    return bool(_PACKED.fullmatch(name))


def is_supports(value: Any) -> bool:
    """Whether a value is a number, or text such as `95`, `0.99/-` or a packed label."""
    if isinstance(value, str):
        return bool(_NUMBERS.fullmatch(value) or _PACKED.fullmatch(value))
    return is_number(value)


def support_in(value: Any) -> float | None:
    """The first support in a value or a label: 95 for `95/100`, and for ASTRAL's its `pp1`."""
    if isinstance(value, str):
        match = _FIRST_NUMBER.match(value) or _ASTRAL_POSTERIOR.search(value)
        return float(match[1]) if match else None
    return float(value) if is_number(value) else None


def support_labels(nodes: Iterable[Node]) -> set[str]:
    """Those names of a tree's internal nodes that hold supports.

    A whole number such as `'91'` does, unless the tree's numbers identify its nodes.
    """
    named = [node for node in nodes if node._name and node._children]
    labels = set(filter(is_supports, {node._name or "" for node in named}))
    numbered = [node for node in named if node._name in labels and (node._name or "").isdigit()]
    if numbered and _are_identifiers(numbered):
        return {label for label in labels if not label.isdigit()}
    return labels


def _are_identifiers(numbered: list[Node]) -> bool:
    """Such numbers are too high for supports, or stand beside supports, or count the nodes."""
    numbers = [float(node._name or "") for node in numbered]
    if max(numbers) > _HIGHEST_SUPPORT:
        return True
    if any(node._support is not None or supports_among(node._keys()) for node in numbered):
        return True
    are_consecutive = len(set(numbers)) == len(numbers) == max(numbers) - min(numbers) + 1
    # No program gives the root a support, but one that numbers the nodes numbers it too.
    return are_consecutive and any(node.parent is None for node in numbered)


def support_key(nodes: Iterable[Node]) -> str | None:
    """The attribute that stands for the supports of a tree that has none, such as `posterior`."""
    clades = [node for node in nodes if node._children]
    if any(node._support is not None for node in clades):
        return None
    for key in supports_among(dict.fromkeys(key for node in clades for key in node._keys())):
        values = [node.attributes[key] for node in clades if key in node._keys()]
        if any(map(is_supports, values)) and all(is_supports(v) or v == "" for v in values):
            return key
    return None


def support_of_kind(node: Node, kind: str) -> str | None:
    """Which of a node's supports is of this kind: "support" for its own, or a key, `Support2`.

    PhyloXML gives the kinds, which are kept as `support_type`, `support2_type` and so on.
    """
    for key in node._keys():
        match = re.fullmatch(r"(support[0-9]*)_type", key, re.I)
        if match and str(node.attributes[key]).casefold() == kind.casefold():
            return match[1].lower() if match[1].isalpha() else match[1].capitalize()
    return None
