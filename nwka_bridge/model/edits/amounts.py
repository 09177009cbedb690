"""Counts and effective lengths, which add up along a branch.

A count is one number, or a list with one for each site. A function gives None for what it cannot
keep true.
"""

from __future__ import annotations

from functools import reduce
from typing import Any

from ..values import is_number
from .decimals import difference, total


def summed(amounts: list[Any]) -> Any:
    """The total of a count or a length over branches that become one."""
    if all(type(amount) is int for amount in amounts):
        return sum(amounts)
    if all(map(is_number, amounts)):
        return reduce(total, amounts)
    if all(isinstance(amount, list) and len(amount) == len(amounts[0]) for amount in amounts):
        sums = [summed(list(site)) for site in zip(*amounts, strict=True)]
        return None if None in sums else sums
    return amounts[0] if len(amounts) == 1 else None


def nothing_like(count: Any) -> Any:
    """The count for a branch on which nothing happened."""
    if isinstance(count, list):
        return [0] * len(count)
    return 0 if is_number(count) else None


def shared_out(amount: Any, lower_share: float) -> tuple[Any, Any]:
    """Share an amount between the lower and the upper part of a branch, by their lengths."""
    if not is_number(amount):
        return amount, None
    lower = amount * lower_share
    return lower, difference(amount, lower)
