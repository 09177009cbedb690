"""How old the nodes of a dated tree are.

The lengths say how far each node is from the root, so only the root has to be placed in time. A
key such as `height` or `date` can place it, if the key's values agree with the lengths.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import NamedTuple

from ..wording import counted
from .dates import interval_in, may_be_date, time_in, unreadable_date, vagueness_of, year_in
from .node import Node
from .tree_like import TreeLike
from .values import is_number, middle_of
from .vocabulary import Meaning, meaning_of

Distances = dict[Node, float]  # From the root, in preorder.

CLOCK_RATE = "clockrate"

# Summary trees have mean heights beside lengths from median ones, and programs round.
_MOST_DISAGREEMENT = 0.25
_SLACK = 0.01  # Of the tree's depth.
_ROUNDING_OF_DATES = 0.005  # TreeTime and LSD2 give two decimals, however short the outbreak.
_DIGITS = 12  # Beyond these, a sum of lengths is noise.
_NO_DATE = (
    "no node has a decimal date, or one such as 2020-07-02: "
    "give that of the youngest tip, with dates=True and youngest="
)


class RootTime(NamedTuple):
    """The root's age or date, and anything that speaks against it."""

    value: float
    doubt: str | None = None


class _Anchor(NamedTuple):
    """What one key says of the root. `disagreement` is 0 if it fits the lengths exactly, and 1 if
    it has nothing to do with them.
    """

    key: str
    at_root: float
    disagreement: float
    nodes: int
    vagueness: float  # Of its dates, which may be given by month.


def distances_from(root: Node) -> Distances:
    """A missing length counts as 0."""
    distances = {root: 0.0}
    for node in root.nodes():
        if node is not root and node.parent is not None:
            length = node._length or 0.0
            distances[node] = distances[node.parent] + (length if math.isfinite(length) else 0)
    return distances


def times_from(tree: TreeLike) -> Distances:
    """The distances from the root, in time."""
    distances, rate = distances_from(tree.root), clock_rate(tree)
    return distances if rate == 1 else {node: far / rate for node, far in distances.items()}


def clock_rate(tree: TreeLike) -> float:
    """The length that stands for one unit of time. MrBayes's samples are in substitutions.

    BEAST's and RevBayes's trees are in time, whatever rate is logged beside them. So the key must
    be spelled as MrBayes does, and not be a column of RevBayes's table.
    """
    values = tree.attributes._values
    rate = 1 if "Iteration" in values else values.get(CLOCK_RATE, 1)
    return float(rate) if is_number(rate) and 1e-100 < rate < 1e100 else 1


def lacking_lengths(root: Node) -> int:
    lengths = (node._length for node in root.postorder() if node is not root)
    return sum(length is None or not math.isfinite(length) for length in lengths)


def ages_of(tree: TreeLike, youngest: float | None) -> tuple[dict[Node, float], str | None]:
    """Each node's age, and any doubt about them."""
    distances = times_from(tree)
    if lacking := lacking_lengths(tree.root):
        nodes = counted(len(distances) - 1, "node")
        raise ValueError(f"ages need every length, and {lacking:,} of {nodes} have none")
    oldest, doubt = age_of_root(distances, youngest)
    places = _DIGITS - math.ceil(math.log10(max(abs(oldest), _depth(distances)) or 1))
    ages = {node: round(oldest - far, places) + 0.0 for node, far in distances.items()}
    if doubt or youngest is not None or states_ages(distances):
        return ages, doubt
    return ages, _outside_intervals(ages, _SLACK * oldest)


def _outside_intervals(ages: dict[Node, float], slack: float) -> str | None:
    """A doubt if most clades lie outside their intervals, as when all tips are fossils."""
    fits: dict[str, list[bool]] = {}
    for node in (node for node in ages if node._children):
        for key in [key for key in node._keys() if meaning_of(key) is Meaning.ABOUT_AGE]:
            if ends := interval_in(node.attributes[key]):
                fits.setdefault(key, []).append(ends[0] - slack <= ages[node] <= ends[1] + slack)
    if not fits or any(2 * sum(found) >= len(found) for found in fits.values()):
        return None
    return (
        f"most ages lie outside {next(iter(fits))!r}: if the youngest tip is not of the present, "
        "give its age with --youngest, or in Python youngest="
    )


def age_of_root(distances: Distances, youngest: object = None) -> RootTime:
    """Without `youngest`, the youngest tip has the age that the nodes give it, or else 0."""
    depth = _depth(distances)
    agreeing, other = _anchors(distances, Meaning.AGE)
    if youngest is not None:
        age = _given_age(youngest)
        stated = agreeing.at_root - depth if agreeing else 0
        # Most programs count from the youngest tip, so a 0 there says nothing.
        if agreeing and min(abs(stated), abs(stated - age)) > _SLACK * depth:
            return RootTime(depth + age, _overruled(agreeing.key, stated, age))
        return RootTime(depth + age)
    if agreeing:
        return RootTime(agreeing.at_root)
    doubt = (
        other and f"{other.key!r} does not agree with the lengths, so the youngest tip has age 0"
    )
    return RootTime(depth, doubt)


def states_ages(distances: Distances) -> bool:
    return _anchors(distances, Meaning.AGE)[0] is not None


def date_of_root(distances: Distances, youngest: object = None) -> RootTime:
    """`youngest` is the date of the youngest tip. Without it, the nodes must have dates."""
    depth = _depth(distances)
    agreeing, other = _anchors(distances, Meaning.DATE)
    doubt = None if agreeing or not other else _not_in_years(other, len(distances))
    if youngest is not None:
        year = year_in(youngest)
        if year is None:
            raise ValueError(f"youngest= takes a date as 2020.5 or 2020-07-02, not {youngest!r}")
        slack = _SLACK * max(depth, 1) + vagueness_of(youngest)
        if agreeing and abs(agreeing.at_root + depth - year) > slack + agreeing.vagueness:
            doubt = _overruled(agreeing.key, agreeing.at_root + depth, year)
        return RootTime(year - depth, doubt)
    if agreeing is None:
        raise ValueError(_unread_date(distances) or doubt or _NO_DATE)
    return RootTime(agreeing.at_root)


def _unread_date(nodes: Iterable[Node]) -> str | None:
    """What to say of the first value that has a date's key and digits, but is not taken."""
    for node in nodes:
        for key in [key for key in node._keys() if meaning_of(key) is Meaning.DATE]:
            value = node.attributes[key]
            if year_in(value) is None and may_be_date(value):
                return f"in {key!r}, {unreadable_date(value)}"
    return None


def _not_in_years(anchor: _Anchor, nodes: int) -> str:
    fault = f"the lengths are not the years between the dates in {anchor.key!r}"
    cure = f"make them so with `nwka edit --lengths-from {anchor.key}`"
    if anchor.nodes < nodes:
        cure += ", once a program such as TreeTime or LSD2 has dated the clades too"
    return f"{fault}, and may be divergences: {cure}"


def _given_age(youngest: object) -> float:
    try:
        age = float(str(youngest))
    except ValueError:
        age = math.nan
    if not math.isfinite(age):
        raise ValueError(f"for ages, youngest= takes a number such as 66, not {youngest!r}")
    return age


def _overruled(key: str, stated: float, given: float) -> str:
    return f"{key!r} puts the youngest tip at {stated:g}, but {given:g} is used, as given"


def _youngest_tip(distances: Distances) -> Node:
    return max((node for node in distances if not node._children), key=distances.__getitem__)


def _depth(distances: Distances) -> float:
    return distances[_youngest_tip(distances)]


def _anchors(distances: Distances, meaning: Meaning) -> tuple[_Anchor | None, _Anchor | None]:
    """The key that agrees best with the lengths, if any does, and one that does not."""
    agreeing, others = [], []
    for key, values in _values_by_key(distances, meaning).items():
        anchor = _anchor(key, values, distances)
        # If only tips have an `age`, it came from a table of samples and may be a patient's.
        is_of_samples = meaning is Meaning.AGE and not any(node._children for node in values)
        if anchor.disagreement > _MOST_DISAGREEMENT:
            others += [] if is_of_samples else [anchor]
        elif not is_of_samples or (len(set(values.values())) > 2 and anchor.disagreement < _SLACK):
            agreeing.append(anchor)
    # A single value cannot disagree, so it counts for less.
    best = min(agreeing, key=lambda found: (found.nodes == 1, found.disagreement), default=None)
    return best, next(iter(others), None)


def _values_by_key(nodes: Iterable[Node], meaning: Meaning) -> dict[str, dict[Node, float]]:
    number_in = year_in if meaning is Meaning.DATE else time_in
    found: dict[str, dict[Node, float]] = {}
    for node in nodes:
        for key in [key for key in node._keys() if meaning_of(key) is meaning]:
            if (value := number_in(node.attributes[key])) is not None:
                found.setdefault(key, {})[node] = value
    return found


def _anchor(key: str, values: dict[Node, float], distances: Distances) -> _Anchor:
    is_age, tip = meaning_of(key) is Meaning.AGE, _youngest_tip(distances)
    depth, back = distances[tip], 1 if is_age else -1
    of_root = {node: value + back * distances[node] for node, value in values.items()}
    at_root, scatter = _middle_and_scatter(of_root.values())
    _, variety = _middle_and_scatter(distances[node] for node in values)
    vagueness = 0 if is_age else middle_of(vagueness_of(node.attributes[key]) for node in values)
    unexplained = scatter if is_age else max(scatter - max(vagueness, _ROUNDING_OF_DATES), 0)
    disagreement = unexplained / (max(variety, _SLACK * depth) or 1e-300)
    if is_age and tip in values:  # A tip's age is known, where a clade's is an estimate.
        at_root = of_root[tip]
    elif is_age and abs(at_root - depth) <= max(2 * scatter, 1e-5 * depth):
        at_root = depth
    if is_age and len(values) == 1 and at_root < (1 - _MOST_DISAGREEMENT) * depth:
        disagreement = math.inf  # Tips would be in the future.
    return _Anchor(key, at_root, disagreement, len(values), vagueness)


def _middle_and_scatter(numbers: Iterable[float]) -> tuple[float, float]:
    """The median, and the mean distance from it."""
    ordered = sorted(numbers)
    middle = middle_of(ordered)
    return middle, sum(abs(number - middle) for number in ordered) / len(ordered)
