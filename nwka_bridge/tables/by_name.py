"""Rows matched to nodes by name: the column that holds the names, and near misses."""

from __future__ import annotations

import unicodedata
from collections import Counter
from collections.abc import Collection
from functools import cached_property

from ..formats.table.cells import unguarded
from ..formats.table.metadata_reader import Table
from ..formats.table.rows import Row
from ..model.node import Node
from ..model.tree import Tree

Pairs = list[tuple[Node, Row]]


def loosened(name: str) -> str:
    """What is left of a name when underscores, spacing, case and Unicode form do not count."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().replace("_", " ").split())


def names_in(tree: Tree) -> set[str]:
    return {node.name for node in tree.nodes() if node.name}


class KeySearch:
    """Finds the column of names. Each further tree that is tried costs only its own size."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self._name_column = self._headed("name")
        self.given = self._given()
        self.fallback = self._name_column or 0

    def _headed(self, header: str) -> int | None:
        columns = self._table.columns
        alike = (i for i, column in enumerate(columns) if column.casefold() == header.casefold())
        return columns.index(header) if header in columns else next(alike, None)

    def _given(self) -> int | None:
        table, on = self._table, self._table.options.on
        found = None if on is None else self._headed(on)
        if on is not None and found is None:
            message = f"no column is named {on!r}; there are: {', '.join(table.columns)}"
            raise table.error(message, table.header.line)
        return found

    @cached_property
    def _cells(self) -> list[set[str]]:
        rows = self._table.rows
        return [{unguarded(row.cells[i]) for row in rows} for i in range(len(self._table.columns))]

    @cached_property
    def _loose_cells(self) -> list[set[str]]:
        return [set(map(loosened, cells)) for cells in self._cells]

    def best(self, names: set[str]) -> int | None:
        """The column with most of these names, or None. A tie goes to `name`, then to the left."""
        exact = near = [len(names & cells) for cells in self._cells]
        if self._table.options.loose or not any(exact):
            loose_names = set(map(loosened, names))
            near = [len(loose_names & cells) for cells in self._loose_cells]
        found = [column for column, count in enumerate(near) if count]
        if self._name_column in found and self._numbers_the_rows():
            found = [column for column in found if column]
        return max(found, key=lambda c: (near[c], exact[c], c == self._name_column), default=None)

    def _numbers_the_rows(self) -> bool:
        """R and pandas number rows in a first column, which matches numbered tips by chance."""
        return not self._table.columns[0] and all(map(str.isdigit, self._cells[0]))


class ByName:
    """Rows by the name in their column `key`.

    Rows of one name must agree in the columns `compared`, if a node has that name.
    """

    def __init__(self, table: Table, rows: list[Row], key: int, compared: Collection[int]) -> None:
        self._table = table
        self._key = key
        self.key_headers = [table.columns[key]]
        self.rows: dict[str, Row] = {}
        self.conflicts: dict[str, Row] = {}
        for row in rows:
            if name := unguarded(row.cells[key]):
                first = self.rows.setdefault(name, row)
                if first is not row and any(first.cells[i] != row.cells[i] for i in compared):
                    self.conflicts.setdefault(name, row)
        self._reached: set[str] = set()
        self._near_misses: dict[str, tuple[str, bool]] = {}  # A node, and whether it is the only.

    @cached_property
    def _alike(self) -> dict[str, list[str]]:
        alike: dict[str, list[str]] = {}
        for name in self.rows:
            alike.setdefault(loosened(name), []).append(name)
        return alike

    def pairs(self, tree: Tree, index: int) -> Pairs:
        names = names_in(tree)
        found = {name: name for name in names if name in self.rows}
        if len(found) < len(names):
            found |= self._loose_matches(names)
        if disputed := [name for name in found.values() if name in self.conflicts]:
            name = min(disputed, key=lambda name: self.conflicts[name].line)
            message = f"{name!r} has an earlier row with other values"
            raise self._table.error(message, self.conflicts[name].line)
        self._reached.update(found.values())
        return [(node, self.rows[found[node.name]]) for node in tree.nodes() if node.name in found]

    def _loose_matches(self, names: set[str]) -> dict[str, str]:
        keys = {name: loosened(name) for name in sorted(names)}
        counts = Counter(keys.values())
        found = {}
        for name, key in keys.items():
            alike = [] if name in self.rows else self._alike.get(key, [])
            is_clear = len(alike) == counts[key] == 1
            if is_clear and self._table.options.loose:
                found[name] = alike[0]
                continue
            for row_name in alike:
                self._near_misses.setdefault(row_name, (name, is_clear))
        return found

    def unmatched(self) -> list[str]:
        return [name for name in self.rows if name not in self._reached]

    def point_out(self) -> None:
        """Warn of rows that named no node, but nearly did."""
        misses = [name for name in self.unmatched() if name in self._near_misses]
        for is_clear, advice in (
            (True, "loose=True joins them"),
            (False, "more than one name fits, so loose=True cannot join them"),
        ):
            names = [name for name in misses if self._near_misses[name][1] == is_clear]
            if names:
                node = self._near_misses[names[0]][0]
                more = f" (and {len(names) - 1:,} more like it)" if names[1:] else ""
                self._table.warn(
                    f"the row {names[0]!r} and the node {node!r} differ only in underscores, "
                    f"spaces, case or Unicode form{more}; {advice}",
                    self.rows[names[0]].line,
                    self._key + 1,
                )
