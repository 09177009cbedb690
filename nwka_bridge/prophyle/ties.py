"""Bringing together the records of a read that ties between nodes, wherever they stand."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import closing
from itertools import repeat
from typing import NamedTuple

# The nodes of a read, none if it is unclassified, and the number of assignments that it has in all.
Assignment = tuple[list[str], int]

_BATCH = 10_000
# Each list of hits, as "1node" or "0node" with tabs between, and how many reads have it.
_HITS_OF_READS = """
    SELECT hits, count(*)
    FROM (SELECT group_concat(is_primary || node, char(9)) AS hits FROM hits GROUP BY read)
    GROUP BY hits
"""


class Hit(NamedTuple):
    """One node of a read that may have others. A secondary hit is never a further read."""

    read: str
    node: str
    is_primary: int = 1  # sqlite3 stores an int much faster than a bool.


def with_ties_joined(records: Iterable[Assignment | Hit]) -> Iterator[Assignment]:
    """Hits wait in a temporary database, so that memory does not grow with the reads."""
    import sqlite3

    try:
        with closing(sqlite3.connect("")) as store:
            store.execute("CREATE TABLE hits (read TEXT, node TEXT, is_primary INTEGER)")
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
            for hits, reads in store.execute(_HITS_OF_READS):
                for assignment in _reads(hits.split("\t")):
                    yield from repeat(assignment, reads)
    except sqlite3.OperationalError as error:
        raise OSError(f"the reads do not fit in the temporary folder ({error})") from None


def _reads(hits: list[str]) -> Iterator[Assignment]:
    """A tie never repeats a node, so a repeat is another read with the same name."""
    times = Counter(hit[1:] for hit in hits if hit[0] == "1") | Counter({hit[1:] for hit in hits})
    while times:
        yield list(times), len(times)
        times -= Counter(times.keys())
