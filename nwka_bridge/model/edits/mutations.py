"""The mutations on a branch, as TreeTime's text `"A1T,C5G"` or as Auspice's list."""

from __future__ import annotations

import re
from typing import Any

_CHANGE = re.compile(r"(?<![\w*-])([A-Z*-])([0-9]+)([A-Z*-])(?![\w*:-])")


def undone(mutations: Any) -> Any:
    """As seen from the branch's other end: `A1T,T1G` becomes `G1T,T1A`."""
    if isinstance(mutations, str):
        return ",".join(reversed(_CHANGE.sub(r"\3\2\1", mutations).split(",")))
    if isinstance(mutations, list):
        return [undone(mutation) for mutation in reversed(mutations)]
    return mutations


def in_sequence(earlier: Any, later: Any) -> Any:
    """Those of two branches that become one. None if they are not of one form."""
    if isinstance(earlier, str) and isinstance(later, str):
        return ",".join(filter(None, (earlier, later)))
    return earlier + later if isinstance(earlier, list) and isinstance(later, list) else None
