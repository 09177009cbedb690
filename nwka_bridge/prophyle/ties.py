"""Bringing together the records of a read that ties between nodes, wherever they stand."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import closing
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple

# The nodes of a read, none if it is unclassified, and the number of assignments that it has in all.
Assignment = tuple[list[str], int]

_BATCH = 10_000


class Hit(NamedTuple):
    """One node of a read that may have others. A secondary hit is never a further read."""

    read: str
    node: str
    is_primary: bool = True


def with_ties_joined(records: Iterable[Assignment | Hit]) -> Iterator[Assignment]:
    """Hits wait in a temporary database, so that memory does not grow with the reads."""
    import sqlite3

    try:
        with closing(sqlite3.connect("")) as store:
            store.execute("CREATE TABLE hits (read, node, is_primary)")
            waiting: list[Hit] = []
            for record in records:
                if not isinstance(record, Hit):
                    yield record
                    continue
                waiting.append(record)
                if len(waiting) == _BATCH:
                    store.executemany("INSERT INTO hits VALUES (?, ?, ?)", waiting)
                    waiting.clear()
            store.executemany("INSERT INTO hits VALUES (?, ?, ?)", waiting)
            counted = store.execute(
                "SELECT read, node, max(sum(is_primary), 1) FROM hits"
                " GROUP BY read, node ORDER BY read, node"
            )
            for _, hits in groupby(counted, itemgetter(0)):
                yield from _reads({node: times for _, node, times in hits})
    except sqlite3.OperationalError as error:
        raise OSError(f"the reads do not fit in the temporary folder ({error})") from None


def _reads(times: dict[str, int]) -> Iterator[Assignment]:
    """A tie never repeats a node, so a repeat is another read with the same name."""
    while times:
        yield list(times), len(times)
        times = {node: left - 1 for node, left in times.items() if left > 1}
