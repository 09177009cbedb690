"""What the readers of XML, JSON and tables share: limits, linking nodes, and what is left out."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

from ...files.buffer import Buffer
from ...files.spans import limit_fault
from ...model.garbage_collector import CollectorPaused
from ...model.node import Node
from ...model.tree import Tree
from ...model.values import is_number
from ..newick.literals import length_number
from ..pending_tree import PendingTree

_LIMITED = {
    "max_depth": "levels of depth",
    "max_nodes": "nodes in one tree",
    "max_size": "characters in one tree",
    "max_nesting": "levels of nested values",
}
_LINE = 1 << 40
_KINDS_SHOWN = 10


def check_limit(buffer: Buffer, option: str, count: int, place: int) -> None:
    limit = getattr(buffer.options, option)
    if count > limit:
        raise buffer.error(limit_fault(_LIMITED[option], option, limit, place).message, place)


def number_at(buffer: Buffer, what: str, text: str, place: int) -> float:
    value = length_number(text.strip())
    if value is None:
        raise buffer.error(f"{what} must be a number, not {text[:40]!r}", place)
    return value


class Passage(Buffer):
    """The rest of a buffer, for a parser that counts lines itself. It holds no text.

    Its offsets are places, made by `place`.
    """

    def __init__(self, source: Buffer) -> None:
        super().__init__(iter(()), source.name, source.options, source.on_repair)
        self._source, self.not_kept = source, source.not_kept
        self._first_line, self._first_column = source.locate(source.position)

    def chunks(self) -> Iterator[str]:
        source = self._source
        while source.position < len(source.text) or source.fill(until=""):
            text, source.position = source.text[source.position :], len(source.text)
            source.begin()
            yield text

    @staticmethod
    def place(line: int, column: int = 0) -> int:
        """Lines count from 1 and columns from 0, both from the start of the passage."""
        return line * _LINE + column

    def locate(self, offset: int) -> tuple[int, int]:
        line, column = divmod(offset, _LINE)
        return self._first_line + line - 1, column + (self._first_column if line == 1 else 1)


class LeftOut:
    """What a file holds and a tree cannot. Each kind is reported once, where it is first seen."""

    def __init__(self, buffer: Buffer) -> None:
        self.buffer = buffer
        self._seen: set[str] = set()
        self._new: dict[str, int] = {}

    def add(self, kind: str, place: int) -> None:
        if kind not in self._seen:
            self._seen.add(kind)
            self.buffer.note_not_kept(kind)
            self._new[kind] = place

    def report(self) -> None:
        new, self._new = self._new, {}
        if new:
            kinds = ", ".join(list(new)[:_KINDS_SHOWN]) + " and more" * (len(new) > _KINDS_SHOWN)
            message = f"a tree has no place for these, which are left out: {kinds}"
            self.buffer.repair(message, min(new.values()), excerpt=False)


class Values(dict[str, Any]):
    """Attributes as they are found. A repeated key is numbered, as in Newick."""

    def __init__(self) -> None:
        self._repeats: dict[str, int] = {}

    def add(self, key: str, value: Any) -> str:
        free = key
        while free in self:
            self._repeats[key] = self._repeats.get(key, 1) + 1
            free = f"{key}{self._repeats[key]}"
        self[free] = value
        return free


class Parts:
    """A tree's loose nodes, each with its place, and their parents. Siblings keep this order."""

    def __init__(self) -> None:
        self.places: dict[Node, int] = {}
        self.parents: dict[Node, Node] = {}

    def add(self, node: Node, place: int, parent: Node | None = None) -> Node:
        self.places[node] = place
        if parent is not None:
            self.parents[node] = parent
        return node


class FoundTree(PendingTree):
    """`describe` puts the nodes into the parts, and returns the tree that is to hold them."""

    def __init__(self, left_out: LeftOut, start: int, describe: Callable[[Parts], Tree]) -> None:
        self.buffer = left_out.buffer
        self.start = start
        self._left_out = left_out
        self._describe = describe

    def build(self, offsets: dict[Node, int] | None = None) -> Tree:
        if self.built is None:
            parts = Parts()
            with CollectorPaused():
                tree = self._describe(parts)
                tree.root = self._linked(parts)
            for key in self.buffer.options.support_from:
                _supply_supports(tree, key)
            if offsets is not None:
                offsets.update((node, at - self.start) for node, at in parts.places.items())
            self._left_out.report()
            self.built = tree
        return self.built

    def _linked(self, parts: Parts) -> Node:
        buffer = self.buffer
        roots = [node for node in parts.places if node not in parts.parents]
        if not roots:
            raise buffer.error("this tree has no root: no node is without a parent", self.start)
        if len(roots) > 1:
            raise buffer.error("a second node with no parent in one tree", parts.places[roots[1]])
        waiting: dict[Node, list[Node]] = {}
        for node, parent in parts.parents.items():
            waiting.setdefault(parent, []).append(node)
        level, depth = roots, 0
        while level:
            check_limit(buffer, "max_depth", depth, self.start)
            level = [node.add_child(child) for node in level for child in waiting.pop(node, ())]
            depth += 1
        if waiting:
            message = "this node does not lead to the root: its ancestors form a circle"
            raise buffer.error(message, parts.places[next(iter(waiting))])
        return roots[0]


def _supply_supports(tree: Tree, key: str) -> None:
    for node in tree.nodes():
        if node.support is None and is_number(value := node.attributes.get(key)):
            node.support = length_number(repr(value))
