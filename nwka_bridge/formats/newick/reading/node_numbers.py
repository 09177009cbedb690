"""Numbers on clades that identify them, and so are names and not supports."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ....files.spans import Fault, Splitter

_MOST_REPLICATES = 10_000  # No support is larger.
_HAS_LARGE_NUMBER_OR_HYBRID = re.compile(r"\)(?:#| ?[0-9]{5})").search
_WHOLE_NUMBER_ON_CLADE = re.compile(r"\)\s*(?:\[[^\]]*\]\s*|)([0-9]{1,18})(?![0-9./])")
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
    tips: `((1,2)4,3)5`. Others count all clades in order, `(((a,b)1,c)2,d)3`, or the tips with
    them, `(((3,4)2,5)1,6)0`. Taxon ids reach beyond any support: `((9606,9598)207598,1)314146`.
    """
    if not _HAS_LARGE_NUMBER_OR_HYBRID(text):  # Most trees are settled by these two glances.
        root = _WHOLE_NUMBER_ON_CLADE.match(text, text.rfind(")"))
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
    """Whether they number every clade from 0 or 1, in preorder or postorder, with tips or not."""
    if not _FEWEST_IN_ORDER <= len(labels) == skeleton.count(")"):
        return False
    numbers = list(map(int, labels))
    for places in zip(*_places_of_clades(skeleton), strict=True):
        if numbers in (list(places), [place + 1 for place in places]):
            return True
    return False


def _places_of_clades(skeleton: str) -> Iterator[tuple[int, int, int, int]]:
    """For each clade as it closes, its place from 0 in four orders.

    They are preorder and postorder among the clades, and the same among all nodes.
    """
    still_open: list[tuple[int, int]] = []
    opened = closed = commas = 0
    for mark in re.findall("[(),]", skeleton):
        if mark == ",":
            commas += 1
        elif mark == "(":
            # Each ( and each comma starts one node, after the root.
            still_open.append((opened, opened + commas))
            opened += 1
        elif still_open:
            among_clades, among_nodes = still_open.pop()
            closed += 1
            # Each ) and each comma ends one node.
            yield among_clades, closed - 1, among_nodes, closed + commas


def _could_count_nodes(number: int, text: str) -> bool:
    """Whether a root's number could be the first or the last, as far as a glance can tell."""
    if number <= 1:  # Then the first clade to close has no more than the nodes before it.
        first = _WHOLE_NUMBER_ON_CLADE.search(text)
        before = text[: first.start()] if first else ""
        return bool(first and number < int(first[1]) <= before.count("(") + before.count(","))
    commas = text.count(",")
    are_all_forks = "[" not in text and "'" not in text and '"' not in text and "{" not in text
    clades = text.count("(")
    first = _WHOLE_NUMBER_ON_CLADE.search(text) if are_all_forks else None
    if first and int(first[1]) > commas + clades + 1:
        return False
    is_last_clade = number in (clades - 1, clades)
    return is_last_clade or (commas if are_all_forks else 2) < number <= commas + clades + 1
