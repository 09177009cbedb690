"""One table, applied to one tree after another."""

from __future__ import annotations

from typing import Any

from ..formats.table.cells import STRUCTURE_COLUMNS
from ..formats.table.metadata_reader import Table
from ..formats.table.rows import TableOptions
from ..model.garbage_collector import CollectorPaused
from ..model.tree import Tree
from .by_name import ByName, KeySearch, names_in
from .by_position import ByPosition, NodeTable
from .row_values import Setter


class Join:
    """Each tree costs time by its own size, whatever the table's. Call `finish` after the last."""

    def __init__(self, source: Any, options: TableOptions, sample: Tree) -> None:
        """The names in `sample` help to find the table's header."""
        names = names_in(sample)
        with CollectorPaused():
            self._table = Table(source, options, names.__contains__)
        if not self._table.rows:
            raise self._table.error("the table has no row with a name", self._table.header.line)
        self._own = NodeTable.of(self._table)
        self._search = KeySearch(self._table)
        self._parts: tuple[ByName | ByPosition, Setter] | None = None
        self._missed_tips: dict[str, None] = {}
        self.matched = 0

    @property
    def key_headers(self) -> list[str]:
        """The columns that rows were joined on."""
        return list(self._parts[0].key_headers) if self._parts else []

    def only_tree(self, index: int | None) -> int:
        """Keep, of our own node table, the rows of one tree, and give that tree's number."""
        own = self._own
        if own is None or (index is None and not self._joins_by_position()):
            return 0
        if index is None and len(own.trees) > 1:
            self._search.given = own.name_column
            if self._by_name(self._search.fallback)[0].conflicts:
                message = f"this node table has {len(own.trees):,} trees: choose one with index="
                raise self._table.error(message, self._table.header.line)
            return 0
        index = next(iter(own.trees)) if index is None else index
        if index not in own.trees:
            raise self._table.error(f"this node table has no tree {index}", self._table.header.line)
        own.trees = {index: own.trees[index]}
        self._table.rows = [row for _, row in own.trees[index]]
        return index

    def apply(self, tree: Tree, index: int) -> None:
        """`index` is the tree's number in its file."""
        parts = self._parts or self._prepared(tree)
        pairs = parts[0].pairs(tree, index) if parts else []
        if parts:
            matcher, setter = parts
            setter.apply(pairs, by_position=isinstance(matcher, ByPosition) and matcher.fitted)
        self.matched += len(pairs)
        reached = {node for node, _ in pairs}
        self._missed_tips.update((t.name, None) for t in tree.tips() if t.name and t not in reached)

    def finish(self) -> tuple[list[str], list[str]]:
        """The rows that reached no node, and the tips that no row reached."""
        matcher, _ = self._parts or self._by_name(self._search.fallback)
        if isinstance(matcher, ByName):
            matcher.point_out()
        return matcher.unmatched(), list(self._missed_tips)

    def _joins_by_position(self) -> bool:
        given = self._search.given
        return given is None or self._table.columns[given] == "node"

    def _prepared(self, tree: Tree) -> tuple[ByName | ByPosition, Setter] | None:
        """None while no tree has shown which column holds the names."""
        table, own, key = self._table, self._own, self._search.given
        if own and self._joins_by_position():
            indexes = self._value_columns(own.name_column)
            self._parts = ByPosition(own, indexes), Setter(table, indexes, table.rows, True)
            return self._parts
        key = self._search.best(names_in(tree)) if key is None else key
        return None if key is None else self._by_name(key)

    def _by_name(self, key: int) -> tuple[ByName, Setter]:
        table, indexes = self._table, self._value_columns(key)
        matcher = ByName(table, table.rows, key, indexes)
        if not matcher.rows and not self._own:
            raise table.error("the table has no row with a name", table.header.line)
        setter = Setter(table, indexes, list(matcher.rows.values()), self._own is not None)
        nameless = [] if self._own else [row for row in table.rows if not row.cells[key]]
        if nameless:
            more = f", as are {len(nameless) - 1:,} more" if nameless[1:] else ""
            table.warn(f"a row with no name is skipped{more}", nameless[0].line)
        self._parts = matcher, setter
        return matcher, setter

    def _value_columns(self, key: int | None) -> list[int]:
        """All but the key, row names before the first header, and a node table's structure."""
        columns = self._table.columns
        start = next((index for index, header in enumerate(columns) if header), len(columns))
        skipped = STRUCTURE_COLUMNS if self._own else ()
        return [i for i in range(start, len(columns)) if i != key and columns[i] not in skipped]
