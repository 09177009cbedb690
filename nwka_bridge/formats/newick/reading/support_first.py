"""`):99.00:0.07`, in which old Biopython put the support first, and Rich Newick the length."""

from __future__ import annotations

import re

from ....model.values import middle_of
from ..literals import NUMBER
from .node_numbers import skeleton_of

SUPPORT_FIRST = (
    "beside the tips' lengths, this looks like old Biopython's :support:length, "
    "but it is read as :length:support; if that is wrong, swap the two numbers"
)

# In a tree's skeleton, where `_` stands for a bracket or a text in quotes.
_PAIRS_ON_CLADES = re.compile(rf"\)[^:,()#]*:\s*({NUMBER})\s*:\s*({NUMBER})[\s_]*(?![^,)])").findall
_TIP_LENGTHS = re.compile(rf"[(,][^:,()]*:\s*({NUMBER})[\s_]*(?=[,)])").findall
_FAR_LONGER = 10
_HIGHEST_SUPPORT = 1000


def has_support_first(text: str, max_nesting: int) -> bool:
    """Whether the second number of a tree's clades is like the tips' lengths, and the first not."""
    skeleton = skeleton_of(text, max_nesting)
    pairs, tips = _PAIRS_ON_CLADES(skeleton), _TIP_LENGTHS(skeleton)
    firsts, seconds = [first for first, _ in pairs], [second for _, second in pairs]
    if not (pairs and tips and all(0 <= float(first) <= _HIGHEST_SUPPORT for first in firsts)):
        return False
    return _digits_tell(firsts, seconds, tips) or _sizes_tell(firsts, seconds, tips)


def _digits_tell(firsts: list[str], seconds: list[str], tips: list[str]) -> bool:
    """Biopython gave every support two decimals, and every length five."""
    return _decimals_of(firsts) == {2} and _decimals_of(seconds + tips) == {5}


def _decimals_of(numbers: list[str]) -> set[int]:
    return {len(number.partition(".")[2]) for number in numbers}


def _sizes_tell(firsts: list[str], seconds: list[str], tips: list[str]) -> bool:
    first, second = middle_of(map(float, firsts)), middle_of(map(float, seconds))
    lengths = [length for length in map(float, tips) if length > 0]
    if not lengths:
        return False
    far_longer = _FAR_LONGER * middle_of(lengths)
    return first > max(lengths) and second < far_longer <= first
