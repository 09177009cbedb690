"""Numbers on clades that identify them, and so are names and not supports."""

from __future__ import annotations

import re
from itertools import count

from ....files.spans import Fault, Splitter

_MOST_REPLICATES = 10_000  # No support is larger.
_HAS_LARGE_NUMBER_OR_HYBRID = re.compile(r"\)(?:#| ?[0-9]{5})").search
_NUMBER_ON_ROOT = re.compile(r"\)\s*(?:\[[^\]]*\]\s*|)([0-9]{1,18})(?![0-9./])").match
_HAS_CLADE_2 = re.compile(r"\)\s*(?:\[[^\]]*\]\s*|)2(?![0-9./])").search
_FEWEST_IN_ORDER = 3  # `((a,b)1,c)2` could be anything.
# In a tree's skeleton, where `_` stands for a bracket or a text in quotes.
_CLADE_NUMBERS = re.compile(r"\)[\s_]*([0-9][0-9./eE+-]*)(?![^\s_:,){])").findall


def skeleton_of(text: str, max_nesting: int) -> str:
    try:
        return "".join(Splitter(False, max_nesting).skeleton(text, 0))
    except Fault:  # Reading the tree will report it.
        return ""


def clade_numbers(skeleton: str) -> list[str]:
    """The bare labels of clades that could be supports."""
    return _CLADE_NUMBERS(skeleton)


def node_numbers(text: str, max_nesting: int = 100) -> list[str]:
    """The numbers on the clades of one tree's text if they identify those clades, or else none.

    They must be whole and distinct. BEAST 2's are on every clade, and run on from the count of
    tips: `((1,2)4,3)5`. Others count all clades in order, from 1: `(((a,b)1,c)2,d)3`. Taxon ids
    reach beyond any support: `((9606,9598)207598,10090)314146`.
    """
    if not _HAS_LARGE_NUMBER_OR_HYBRID(text):  # Most trees are settled by these two glances.
        root = _NUMBER_ON_ROOT(text, text.rfind(")"))
        if not root or not _could_count_nodes(int(root[1]), text):
            return []
    skeleton = skeleton_of(text, max_nesting)
    labels = clade_numbers(skeleton)
    numbers = {int(label) for label in labels if label.isdigit() and len(label) < 19}
    if not numbers or len(numbers) < len(labels):
        return []
    first, last = min(numbers), max(numbers)
    # In a network, the hybrids and the forks that they add have no number.
    tips = skeleton.count(",") + 1 - skeleton.count(",#") - skeleton.count("(#")
    is_on_all = len(numbers) >= max(min(skeleton.count(")"), tips - 1), 2)
    runs_on = is_on_all and first in (tips, tips + 1) and last - first + 1 == len(numbers)
    return labels if runs_on or last > _MOST_REPLICATES or _are_in_order(labels, skeleton) else []


def _are_in_order(labels: list[str], skeleton: str) -> bool:
    """Whether they number every clade from 1, in the order in which the clades close, or open."""
    if not _FEWEST_IN_ORDER <= len(labels) == skeleton.count(")"):
        return False
    by_opening, still_open = [], []
    opened = count(1)
    for parenthesis in re.findall("[()]", skeleton):
        if parenthesis == "(":
            still_open.append(next(opened))
        elif still_open:
            by_opening.append(still_open.pop())
    return list(map(int, labels)) in (by_opening, sorted(by_opening))


def _could_count_nodes(number: int, text: str) -> bool:
    """Whether a root's number could be the first or the last, as far as a glance can tell."""
    if number == 1:
        return bool(_HAS_CLADE_2(text))
    commas = text.count(",")
    are_all_forks = "[" not in text and "'" not in text and '"' not in text and "{" not in text
    clades = text.count("(")
    return number == clades or (commas if are_all_forks else 2) < number <= commas + clades + 1
