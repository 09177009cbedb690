"""Making a host's nodes from ours."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ..model.garbage_collector import Blanks, CollectorPaused
from ..model.node import Node


def build(root: Node, make: Callable[[Node, list[Any] | None, int, Any], Any], kind: Any) -> Any:
    """Call `make` for each node, children first, and return what the root became.

    `make` is given the node, what its children became, its depth, and for a clade an empty object
    of the class `kind` to fill.
    """
    with CollectorPaused():
        new = Blanks(kind).new
        stack: list[tuple[Node, Any, Any, list[Any]]] = [(root, iter(root._children), new(), [])]
        while True:
            parent, waiting, blank, made = stack[-1]
            for node in waiting:
                if node._children:
                    stack.append((node, iter(node._children), new(), []))
                    break
                made.append(make(node, None, len(stack), None))
            else:
                stack.pop()
                host = make(parent, made or None, len(stack), blank)
                if not stack:
                    return host
                stack[-1][-1].append(host)
