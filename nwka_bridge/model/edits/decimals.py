"""Arithmetic on lengths as people wrote them, so that 0.1 and 0.2 make 0.3."""

from __future__ import annotations

import math
from decimal import Decimal


def exact(number: float) -> Decimal:
    return Decimal(repr(number))


def total(a: float | None, b: float | None) -> float | None:
    """The sum of those that are known."""
    if a is None or b is None:
        return b if a is None else a
    if a == b or not math.isfinite(a + b):  # Two halves give back the whole, to the last bit.
        return a + b
    return float(exact(a) + exact(b))


def difference(a: float, b: float) -> float:
    return float(exact(a) - exact(b)) if math.isfinite(a - b) else a - b
