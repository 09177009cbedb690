"""The supports that a picture writes beside its nodes."""

from __future__ import annotations

from typing import Any

from ..errors import warn
from ..model.node import Node
from ..model.supports import (
    is_packed_label,
    support_in,
    support_key,
    support_labels,
    supports_by_clade,
    taxon_in,
)
from ..model.thresholds import Scale, Threshold
from .labels import DrawingWarning, rounded, supports_of
from .layout import Layout

_DIGITS = 3


class SupportLabels:
    """They are the nodes' own, or an attribute, or in labels such as ASTRAL's and GTDB's."""

    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self.key = support_key(layout.clades)
        labels = set() if self.key else support_labels(layout.nodes)
        # ASTRAL's `[q1=0.6;q2=0.3]` has no one support, and stays a name.
        self._labels = {n for n in labels if not is_packed_label(n) or support_in(n) is not None}

    def name_of(self, clade: Node) -> str | None:
        """What is left of a clade's name beside its support."""
        return taxon_in(clade.name) if clade.name and clade.name in self._labels else clade.name

    def texts(self, least: float | str | None) -> dict[Node, str]:
        """A tip or the root is in every tree, so its support says nothing."""
        weak = set() if least is None else self._weak(Threshold.of(least))
        clades = (node for node in self._layout.clades[1:] if node not in weak)
        texts = ((node, "/".join(map(_brief, self._values(node)))) for node in clades)
        return {node: text for node, text in texts if text}

    def _values(self, node: Node) -> list[Any]:
        if self.key:
            return [node.attributes[self.key]] if self.key in node.attributes else []
        if node.name and node.name in self._labels:
            return [support_in(node.name) if is_packed_label(node.name) else node.name]
        return supports_of(node)

    def _weak(self, least: Threshold) -> set[Node]:
        supports = supports_by_clade(self._layout.nodes[0])
        scale = Scale.of(supports.values())
        if doubt := least.doubt(scale) if supports else "no branch has a support to go by":
            warn(DrawingWarning(doubt))
        limit = least.on_scale(scale)
        return {node for node, support in supports.items() if support < limit}


def _brief(support: Any) -> str:
    """Two decimals for a probability, unless they would make it look certain or impossible."""
    if isinstance(support, float) and 0.01 <= support < 0.995:
        support = round(support, 2)
    return rounded(support, _DIGITS)
