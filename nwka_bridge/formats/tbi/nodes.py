"""The header of a `.tbi` file, and the nodes of one of its trees."""

from __future__ import annotations

import math
from typing import NamedTuple

from ...model.node import Node
from ...model.tree import Tree
from ..structured.tree_parts import Parts, Values, check_limit
from .cursor import Cursor
from .names import Names

_HAS_NAMES, _HAS_KEYS = 1, 2
_TEXT, _NUMBER = 1, 2


class Key(NamedTuple):
    name: str
    is_number: bool


class Header(NamedTuple):
    """The names and the keys that trees refer to by number. With no `names`, each is spelled."""

    names: Names | None
    keys: list[Key]


def read_header(cursor: Cursor) -> Header:
    flags = cursor.take(5)[-1]  # After `#TRE`.
    names = Names([cursor.text() for _ in range(cursor.count())]) if flags & _HAS_NAMES else None
    return Header(names, _keys(cursor) if flags & _HAS_KEYS else [])


def _keys(cursor: Cursor) -> list[Key]:
    keys = []
    for _ in range(cursor.count()):
        name, kind = cursor.text(), cursor.integer()
        if kind not in (_TEXT, _NUMBER):
            raise cursor.damaged("an attribute is neither text nor a number")
        keys.append(Key(name, kind == _NUMBER))
    return keys


def read_tree(cursor: Cursor, header: Header, parts: Parts) -> Tree:
    """A tree is its own keys if it has any, its shape, and then the values of each node."""
    keys = _keys(cursor) or header.keys
    tree = Tree()
    nodes: list[Node] = []
    parents = _parents(cursor)
    clades = set(parents)
    for parent in parents:
        place = cursor.passage.place(1, cursor.address)
        node = _node(cursor, keys, header.names, is_tip=len(nodes) not in clades)
        nodes.append(parts.add(node, place, None if parent is None else nodes[parent]))
    if isinstance(name := nodes[0].attributes.get("TreeName"), str):
        tree.name = name or None
        del nodes[0].attributes["TreeName"]
    return tree


def _parents(cursor: Cursor) -> list[int | None]:
    """For each node in preorder, the position of its parent."""
    parents: list[int | None] = []
    waiting: list[tuple[int | None, int]] = [(None, 0)]  # The parent and depth of nodes to come.
    counts, place = cursor.child_counts(), cursor.passage.place(1, cursor.start)
    while waiting:
        parent, depth = waiting.pop()
        if children := next(counts):
            promised = len(parents) + 1 + len(waiting) + children
            cursor.expect(promised)
            check_limit(cursor.passage, "max_nodes", promised, place)
            check_limit(cursor.passage, "max_depth", depth + 1, place)
            waiting += [(len(parents), depth + 1)] * children
        parents.append(parent)
    return parents


def _node(cursor: Cursor, keys: list[Key], names: Names | None, is_tip: bool) -> Node:
    """TreeViewer's sign for no length or no support is NaN, and for no name an empty one."""
    name: str | None = None
    numbers: dict[str, float | None] = {"length": None, "support": None}
    values = Values()
    for _ in range(cursor.count()):
        index = cursor.integer()
        if index >= len(keys):
            raise cursor.damaged("a node has an attribute that is not in the list of attributes")
        key, field = keys[index], keys[index].name.lower()
        if key.is_number and field in numbers:
            number = cursor.double()
            numbers[field] = None if math.isnan(number) else number
        elif key.is_number:
            values.add(key.name, cursor.double())
        elif field == "name":
            name = _name(cursor, names, is_tip) or None
        else:
            values.add(key.name, cursor.text())
    return Node(name, numbers["length"], numbers["support"], attributes=values)


def _name(cursor: Cursor, names: Names | None, is_tip: bool) -> str:
    if names is None or (number := cursor.integer_or_special()) is None:
        return cursor.text()
    if (name := names.name(number, is_tip)) is None:
        raise cursor.damaged("a node has a name that is not in the list of names")
    return name
