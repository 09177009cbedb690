"""Refusing a tree that is too deep or has too many nodes, from its text and before any is built."""

from __future__ import annotations

import re
from itertools import accumulate

from ....files.spans import Splitter, limit_fault
from ....options import ReadOptions

_BRACES = re.compile(r"\{[^{}()]*\}")
_NOT_A_PARENTHESIS = bytes(set(range(256)) - set(b"()"))
_DEPTH_STEPS = bytes.maketrans(b"()", b"\x01\xff")


def check_limits(text: str, start: int, options: ReadOptions) -> None:
    """Check the tree, whole or not, that starts at `start`."""
    if options.max_depth > len(text) - start < options.max_nodes:
        return
    # Counting without regard to quotes gives upper bounds, which nearly always settle it.
    opened = text.count("(", start)
    if opened <= options.max_depth and opened + text.count(",", start) < options.max_nodes:
        return
    depth, nodes = 0, 1
    splitter = Splitter(options.dialect == "spec", options.max_nesting)
    for part in splitter.skeleton(text, start):
        part = _BRACES.sub("", part).replace("()", "")
        opened = part.count("(")
        nodes += opened + part.count(",")
        if nodes > options.max_nodes:
            raise limit_fault("nodes in one tree", "max_nodes", options.max_nodes, start)
        if depth + opened > options.max_depth and depth + _climb(part) > options.max_depth:
            raise limit_fault("levels of depth", "max_depth", options.max_depth, start)
        depth += opened - part.count(")")


def _climb(part: str) -> int:
    steps = part.encode("ascii", "ignore").translate(_DEPTH_STEPS, _NOT_A_PARENTHESIS)
    return max(accumulate(memoryview(steps).cast("b")), default=0)
