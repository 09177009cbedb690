"""The rows of our own node table, matched to nodes by `tree` and `node`."""

from __future__ import annotations

import re
from collections.abc import Collection

from ..formats.table.cells import STANDARD_COLUMNS, STRUCTURE_COLUMNS, unguarded
from ..formats.table.columns import says_missing
from ..formats.table.metadata_reader import Table
from ..formats.table.node_table_writer import numbered_nodes
from ..formats.table.rows import INVISIBLE, Row
from ..model.node import Node
from ..model.tree import Tree
from .by_name import ByName, Pairs

_WHOLE_NUMBER = re.compile(r"([0-9]{1,18})(?:\.0)?|(1e\+[01][0-9])")  # pandas: 7.0; R: 1e+05.


def _position(cell: str) -> int | None:
    match = _WHOLE_NUMBER.fullmatch(cell)
    return match and int(match[1] or float(match[2]))


def _in_lower_case(columns: list[str]) -> list[str]:
    """For `Tree,Node,Parent,Length`. Beside `tree,node,parent`, `Length` is an attribute."""
    headers, lower = list(columns), [column.lower() for column in columns]
    if set(STRUCTURE_COLUMNS) <= set(lower) and not set(STRUCTURE_COLUMNS) <= set(columns):
        for header in set(STANDARD_COLUMNS).intersection(lower).difference(columns):
            headers[lower.index(header)] = header
    return headers


class NodeTable:
    """Our own table, perhaps after R, pandas or a spreadsheet has saved it again."""

    def __init__(self, table: Table, trees: dict[int, list[tuple[int, Row]]]) -> None:
        self.table = table
        self.trees = trees
        self.name_column, self._parent = (
            table.columns.index(header) if header in table.columns else None
            for header in ("name", "parent")
        )
        self._empty_the_gaps()

    @classmethod
    def of(cls, table: Table) -> NodeTable | None:
        headers = _in_lower_case(table.columns)
        named = [header for header in headers if header]
        if named[:2] != ["tree", "node"] and not set(STRUCTURE_COLUMNS) <= set(named):
            return None
        columns = headers.index("tree"), headers.index("node")
        trees: dict[int, list[tuple[int, Row]]] = {}
        for row in table.rows:
            tree, node = (_position(row.cells[column]) for column in columns)
            if tree is None or node is None:
                return None
            trees.setdefault(tree, []).append((node, row))
        table.columns = headers
        return cls(table, trees)

    def _empty_the_gaps(self) -> None:
        """A root has no parent, so its cell shows how the last program spelled an empty one."""
        column, rows = self._parent, self.table.rows
        gaps = set() if column is None else {r.cells[column] for r in rows}
        if gaps := set(filter(says_missing, gaps)):
            for row in rows:
                row.cells[:] = ["" if cell in gaps else cell for cell in row.cells]

    def name(self, row: Row) -> str:
        return "" if self.name_column is None else unguarded(row.cells[self.name_column])

    def new_name(self, node: Node, row: Row) -> str | None:
        name, old = self.name(row), node.name or ""
        return name if name and name.strip(INVISIBLE) != old.strip(INVISIBLE) else None

    def has_other_parent(self, row: Row, parent: int | None) -> bool:
        cell = "" if self._parent is None else row.cells[self._parent]
        return bool(cell) and _position(cell) != parent


class ByPosition:
    """A tree that its rows do not fit is joined by name: positions would pick the wrong nodes."""

    def __init__(self, own: NodeTable, compared: Collection[int]) -> None:
        self._own, self._table, self._compared = own, own.table, compared
        self._is_forced = own.table.options.on is not None
        self._reached: set[int] = set()
        self._warned: set[str] = set()
        self.fitted = False  # Whether the last tree was joined by position.
        self.key_headers: dict[str, None] = {}
        for rows in own.trees.values():
            seen: dict[int, Row] = {}
            for position, row in rows:
                if seen.setdefault(position, row).cells != row.cells:
                    message = f"node {position} has an earlier row with other values"
                    raise self._table.error(message, row.line)

    def pairs(self, tree: Tree, index: int) -> Pairs:
        """Also gives nodes the names that were typed into the table."""
        nodes, rows = list(numbered_nodes(tree)), self._own.trees.get(index, [])
        placed = [(*nodes[position][1:], row) for position, row in rows if position < len(nodes)]
        misfit = None if self._is_forced else self._misfit(tree, placed)
        self.fitted = misfit is None
        if misfit:
            advice = "so it is joined by name; on='node' insists on positions"
            message = f"this node table does not fit tree {index} ({misfit[0]}), {advice}"
            self._warn_once("misfit", message, misfit[1])
            pairs = self._named_pairs(tree, [row for _, row in rows])
            self.key_headers["name"] = None
        else:
            pairs = [(node, row) for _, node, row in placed]
            self._rename(pairs)
            self.key_headers |= {"tree": None, "node": None}
        self._reached.update(row.line for _, row in pairs)
        return pairs

    def _misfit(
        self, tree: Tree, placed: list[tuple[int | None, Node, Row]]
    ) -> tuple[str, Row] | None:
        tips = [tip.name for tip in tree.tips() if tip.name]
        tip_names, renamed_tips = set(tips), 0
        for parent, node, row in placed:
            if self._own.has_other_parent(row, parent):
                return "this node has another parent", row
            if name := self._own.new_name(node, row):
                if name in tip_names:
                    return f"{name!r} is elsewhere", row
                renamed_tips += node.is_tip and bool(node.name)
        if tips and renamed_tips >= len(tips):
            return "every tip has another name", placed[0][2]
        return None

    def _named_pairs(self, tree: Tree, rows: list[Row]) -> Pairs:
        key = self._own.name_column
        return [] if key is None else ByName(self._table, rows, key, self._compared).pairs(tree, 0)

    def _rename(self, pairs: Pairs) -> None:
        changes = [(node, row, self._own.new_name(node, row)) for node, row in pairs]
        for node, row, name in changes:
            if name and node.name and not self._is_forced:
                message = f"this node table renames nodes, first {node.name!r} to {name!r}"
                self._warn_once("rename", f"{message}; on='name' keeps the old names", row)
        for node, _, name in changes:
            if name:
                node.name = name

    def _warn_once(self, kind: str, message: str, row: Row) -> None:
        if kind not in self._warned:
            self._warned.add(kind)
            self._table.warn(message, row.line)

    def unmatched(self) -> list[str]:
        return [
            self._own.name(row) or f"tree {index}, node {position}"
            for index, rows in self._own.trees.items()
            for position, row in rows
            if row.line not in self._reached
        ]
