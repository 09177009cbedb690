"""Which branch of the tree as it was read each branch of an ETE tree is now.

ETE's rerooting moves lengths and supports to other nodes, and leaves features and our records
behind. But a branch always parts the same tips. So the tips are numbered from left to right, and a
record's place is `(first tip, last tip)`: in `((a,b),c)` the clade's is `(0, 1)`.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator
from itertools import accumulate, chain
from random import Random
from typing import Any

from . import released
from .ete import preorder
from .records import KEPT, PLACE, WAY, Record

FIRST_TIP, LAST_TIP, SPARE_RECORDS = range(3)  # In a place.


def placed_records(root: Any, record_of: Callable[[Any], Record]) -> dict[Any, Record]:
    """Each node's record with its place, and with spare records of the clades just below it.

    ETE may move a clade's support up to its parent and then delete the clade.
    """
    hosts = preorder(root)
    numbers = {tip: n for n, tip in enumerate(host for host in hosts if not host._children)}
    spans: dict[Any, tuple[int, int]] = {}
    records: dict[Any, Record] = {}
    for host in reversed(hosts):
        if children := host._children:
            spans[host] = spans[children[0]][FIRST_TIP], spans[children[-1]][LAST_TIP]
        else:
            spans[host] = numbers[host], numbers[host]
        spares = [(records[c][KEPT], records[c][WAY], spans[c]) for c in children if c._children]
        record = record_of(host)
        records[host] = record[KEPT], record[WAY], (*spans[host], *spares), *record[PLACE + 1 :]
    return records


def span_of(record: Record | None) -> tuple[int, int] | None:
    place = record and record[PLACE]
    return (place[FIRST_TIP], place[LAST_TIP]) if isinstance(place, (tuple, list)) else None


def has_spares(record: Record | None) -> bool:
    return bool(record and span_of(record) and record[PLACE][SPARE_RECORDS:])


class Branches:
    """Matches branches by the tips that are left. A set of tips is a sum of random numbers."""

    def __init__(self, root: Any, record_of: Callable[[Any], Record | None]) -> None:
        self._records = records = {host: record_of(host) for host in preorder(root)}
        spans = {host: span for host in records if (span := span_of(records[host]))}
        tips = sorted((host for host in spans if not host._children), key=spans.__getitem__)
        chance = Random(0)
        self._below = {tip: chance.getrandbits(64) for tip in tips}
        self._numbers = [spans[tip][FIRST_TIP] for tip in tips]
        self._sums = [0, *accumulate(self._below.values())]
        for host in reversed(records):
            self._below.setdefault(host, sum(self._below[child] for child in host._children))
        self._by_tips: dict[int, list[Record]] = {}
        for own in (records[host] or () for host in spans):
            for record in (own, *own[PLACE][SPARE_RECORDS:]):
                self._by_tips.setdefault(self._tips_of(record), []).append(record)
        self._turned = {} if spans else released.turned_by_depth(records)

    def _tips_of(self, record: Record) -> int:
        first, last = record[PLACE][:SPARE_RECORDS]
        start, end = bisect_left(self._numbers, first), bisect_right(self._numbers, last)
        return self._sums[end] - self._sums[start]

    def same_as(self, host: Any) -> Iterator[Record]:
        """The records of the branches that the one above `host` has come from, its own first.

        There are several after pruning has joined branches, and none for a branch that is new.
        """
        own = self._records[host]
        if not self._numbers:
            return filter(None, [self._turned.get(host, own)])
        below = self._below[host]
        sides = (below, self._sums[-1] - below) if below else ()
        found = chain.from_iterable(self._by_tips.get(side, ()) for side in sides if side)
        return (
            chain([own], found) if own and span_of(own) and self._tips_of(own) in sides else found
        )

    def is_rerooted(self) -> bool:
        """Whether some clade now holds just the tips that used to be outside a branch."""
        by_tips, everyone = self._by_tips, self._sums[-1]
        clades = (tips for host, tips in self._below.items() if host._children and tips)
        return bool(self._turned) or any(
            t not in by_tips and everyone - t in by_tips for t in clades
        )
