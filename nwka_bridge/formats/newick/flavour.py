"""Which member of the Newick family a node was read from."""

from __future__ import annotations

from ...model.node import Node


def was_nhx(node: Node) -> bool:
    """Whether the node was read with an `[&&NHX...]` bracket."""
    return "[&&NHX" in node._source
