"""Working out the lengths from dates, ages or divergences."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ...errors import count_lost, loss_key
from ...wording import counted
from ..ages import CLOCK_RATE, clock_rate
from ..dates import are_calendar_dates, may_be_date, time_in, unreadable_date, year_in
from ..node import Node
from ..tree_like import TreeLike
from ..vocabulary import Meaning, meaning_of, speaks_of_dates
from .branches import Branches
from .choosing import listed
from .decimals import difference
from .ledger import Ledger, Why

_DIRECTIONS = {Meaning.DATE: 1, Meaning.DIVERGENCE: 1, Meaning.AGE: -1}


def lengths_from(tree: TreeLike, key: str, ledger: Ledger) -> int:
    """Set every length from `key`, and return how many came out negative."""
    branches, nodes = Branches(tree.root, ledger), list(tree.root.nodes())
    is_of_branch = any(key in node.attributes and branches.owns(node, key) for node in nodes)
    if is_of_branch:
        lengths = _numbers(nodes[1:], key, time_in)
        _check_complete(lengths, nodes[1:], key)
    else:
        lengths = _steps(nodes, key)
    for node, length in lengths.items():
        branches.set_length(node, length)
    if tree.root._length:  # It is in the old unit.
        ledger.losses[loss_key("length above the root", why=Why.OLD_UNIT)] += 1
        branches.set_length(tree.root, None)
    if clock_rate(tree) != 1 and not is_of_branch:  # Ages would be divided by it once more.
        count_lost(ledger.losses, "tree attribute", [CLOCK_RATE], Why.OLD_UNIT)
        del tree.attributes[CLOCK_RATE]
    return sum(length < 0 for length in lengths.values())


def negative_lengths_doubt(key: str, count: int) -> str:
    return f"{key!r} gives {counted(count, 'negative length')}"


def _steps(nodes: list[Node], key: str) -> dict[Node, float]:
    """How far each node's value is from its parent's. An unknown key grows as it mostly does."""
    values = _numbers(nodes, key, year_in if _holds_dates(nodes, key) else time_in)
    for node in nodes:  # LSD2 gives no date to a node on a branch of length 0.
        if node._length == 0 and key not in node.attributes and node.parent in values:
            values[node] = values[node.parent]
    _check_complete(values, nodes, key)
    steps = {
        child: difference(values[child], values[node]) for node in nodes for child in node._children
    }
    meaning = meaning_of(key)
    direction = _DIRECTIONS.get(meaning) if meaning else None
    direction = direction or (1 if sum(steps.values()) >= 0 else -1)
    return {node: direction * step + 0.0 for node, step in steps.items()}  # Never -0.0.


def _holds_dates(nodes: list[Node], key: str) -> bool:
    """`20200715` is a date under `date`, and a number under `age`."""
    if meaning_of(key) not in (None, Meaning.DATE, Meaning.ABOUT_DATE):
        return False
    values = [node.attributes[key] for node in nodes if key in node.attributes]
    return are_calendar_dates(values, speaks_of_dates(key))


def _numbers(
    nodes: list[Node], key: str, number_in: Callable[[Any], float | None]
) -> dict[Node, float]:
    found = ((node, number_in(node.attributes.get(key))) for node in nodes)
    return {node: number for node, number in found if number is not None}


def _check_complete(found: dict[Node, float], nodes: list[Node], key: str) -> None:
    if lacking := [node for node in nodes if node not in found]:
        names = [node._name for node in lacking if node._name]
        unread = list(filter(may_be_date, (node.attributes.get(key) for node in lacking)))
        raise ValueError(
            f"{key!r} is no number or date on {len(lacking):,} of {counted(len(nodes), 'node')}"
            + (f", such as {listed(names[:3])}" if names else "")
            + (f"; {unreadable_date(unread[0])}" if unread else "")
        )
