"""Which of a node's values belong to the branch above it, and how they move to another node."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Iterable
from decimal import Decimal
from functools import lru_cache
from typing import Any, NamedTuple

from ..attributes import Decoder
from ..node import Node
from ..values import copy_value, same_value

# Further supports (`95/100`), MrBayes's, BEAST's, and PhyloXML's usual kinds of confidence.
SUPPORT_KEY = re.compile(
    r"support[0-9]*|prob(_stddev|_range|\(percent\)|\+-sd)?|posterior|bootstrap|probability", re.I
)
FURTHER_SUPPORT = re.compile(r"Support[0-9]+")
FURTHER_LENGTH = re.compile(r"Length[0-9]+")
# A SIMMAP history runs from the top of its branch to the bottom, and sums to its length.
HISTORY = "simmap"
_MARKS = ("tag", "mark", "edge_number", HISTORY)
# FigTree heeds these only after a `!`, which the node's own spelling alone remembers.
_FIGTREE_KEYS = ("color", "font", "rotate", "collapse", "cartoon", "hilight")


class Branch(NamedTuple):
    """A branch's values, apart from any node.

    `spelling` is the text of the node that had them, and `order` all the keys of that node.
    """

    spelling: tuple[str, Decoder | None, Any]
    order: tuple[str, ...]
    name: str | None
    length: float | None
    support: float | None
    values: dict[str, Any]
    texts: dict[str, str]

    def halved(self) -> Branch:
        return self._replace(length=None if self.length is None else self.length / 2)


class Branches:
    """Takes branches off nodes and puts them on others, counting in `losses` what has no place.

    `keys` name further attributes of a branch, in any case and with `*` for any text. Among
    them, "name" also stands for the names of internal nodes.
    """

    def __init__(self, keys: Iterable[str], losses: Counter[str]) -> None:
        self.losses = losses
        self._named = _key_pattern((*_MARKS, *keys))
        self._has_names = bool(self._named.fullmatch("name"))

    def owns(self, key: str) -> bool:
        return bool(
            SUPPORT_KEY.fullmatch(key)
            or FURTHER_LENGTH.fullmatch(key)
            or self._named.fullmatch(key)
        )

    def above(self, node: Node) -> Branch:
        """The branch above a node, on its way to be turned, cut or joined."""
        values = {key: value for key, value in node.attributes.items() if self.owns(key)}
        if values.pop(HISTORY, None) is not None:
            self.losses["SIMMAP history"] += 1
        name = node.name if self._has_names and not node.is_tip else None
        texts = {key: node.attributes.text(key) for key in values}
        spelling = node._source, node._decoder, node._text
        return Branch(
            spelling, tuple(node.attributes), name, node.length, node.support, values, texts
        )

    def put(self, branch: Branch, node: Node) -> None:
        """Make `branch` the one above `node`, which keeps all that is its own."""
        name = branch.name if self._has_names and not node.is_tip else node.name
        values = {key: value for key, value in node.attributes.items() if not self.owns(key)}
        texts = {key: node.attributes.text(key) for key in values} | branch.texts
        keys = tuple(node.attributes)
        if not (node.is_tip or any(key in values for key in _FIGTREE_KEYS)):
            (node._source, node._decoder, node._text), keys = branch.spelling, branch.order
        values |= {key: copy_value(value) for key, value in branch.values.items()}
        # Further supports stay first, as they must be to share a label with the support.
        order = [*filter(FURTHER_SUPPORT.fullmatch, values), *keys, *values]
        attributes = node.attributes
        attributes.clear()
        for key in dict.fromkeys(order):
            if key in values:
                attributes.set_exact(key, values[key])
                attributes._spell(key, texts[key])
        node._name, node._length, node._support = name, branch.length, branch.support

    def absorb(self, node: Node, parent: Node) -> None:
        """Join to the branch above `node` that above `parent`, which is leaving the tree."""
        lower, upper = self.above(node), self.above(parent)
        self.losses["name"] += parent.name is not None and (
            upper.name is None or node.is_tip or lower.name not in (None, upper.name)
        )
        self.losses["attribute"] += sum(not self.owns(key) for key in parent.attributes)
        self.losses["comment"] += len(parent.comments)
        self.put(self._joined(lower, upper), node)

    def _joined(self, lower: Branch, upper: Branch) -> Branch:
        """Where the two disagree the lower wins, and its supports are never mixed with others."""
        clashes = {
            key
            for key, value in upper.values.items()
            if not _agree(value, lower.values.get(key, value))
        }
        support = lower.support
        if any(map(SUPPORT_KEY.fullmatch, clashes)) or not _agree(support, upper.support):
            supports = set(filter(SUPPORT_KEY.fullmatch, upper.values))
            self.losses["support"] += len(supports) + (upper.support is not None)
            self.losses["attribute"] += len(clashes - supports)
            clashes |= supports
        else:
            support = upper.support if support is None else support
            self.losses["attribute"] += len(clashes)
        taken = {
            k: v for k, v in upper.values.items() if k not in clashes and k not in lower.values
        }
        model = lower if support == lower.support else upper
        name = upper.name if lower.name is None else lower.name
        length = _sum(lower.length, upper.length)
        values, texts = lower.values | taken, upper.texts | lower.texts
        return Branch(model.spelling, model.order, name, length, support, values, texts)


@lru_cache(maxsize=16)
def _key_pattern(keys: tuple[str, ...]) -> re.Pattern[str]:
    return re.compile("|".join(re.escape(key).replace(r"\*", ".*") for key in keys), re.I | re.S)


def _agree(a: Any, b: Any) -> bool:
    return a is None or b is None or same_value(a, b)


def _sum(a: float | None, b: float | None) -> float | None:
    """Added as decimals, so that 0.1 and 0.2 make 0.3."""
    if a is None or b is None:
        return b if a is None else a
    total = a + b
    if a == b or not math.isfinite(total):  # Two halves give back the whole, to the last bit.
        return total
    return float(Decimal(repr(a)) + Decimal(repr(b)))
