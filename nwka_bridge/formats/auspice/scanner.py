"""Finding the nodes in Auspice's JSON.

Python's parser recurses, and stops at some 500 levels of a tree. So the objects and lists that
make up the tree are walked here, and the parser is given each of their other values.
"""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from decimal import Decimal
from typing import Any, NamedTuple

from ...files.buffer import Buffer
from ..structured.tree_parts import check_limit
from ..structured.typed_values import check_nesting, too_nested

_SPACE = re.compile(r"[ \t\r\n]*")


class Found(NamedTuple):
    """A node: its parent's position among the tree's nodes, and all but its children."""

    place: int
    parent: int | None
    members: dict[str, Any]


class Scanner:
    def __init__(self, buffer: Buffer) -> None:
        buffer.read_all()
        self._buffer, self._text, self._at = buffer, buffer.text, buffer.position
        self._exact = json.JSONDecoder(parse_float=Decimal, strict=False)
        self._plain = json.JSONDecoder(strict=False)

    def file(self) -> tuple[list[list[Found]], dict[str, Any]]:
        """The nodes of each tree in preorder, and the file's other members."""
        trees, others = [], {}
        for key in self._keys():
            if key != "tree":
                others[key] = self._value(self._plain)
            elif self._next() == "[":
                trees += [self._tree() for _ in self._items("[", "]")]
            else:
                trees.append(self._tree())
        if self._next():
            raise self._invalid("Extra data", self._at)
        return trees, others

    def _tree(self) -> list[Found]:
        nodes: list[Found] = []
        stack = [self._node(nodes, None)]
        while stack:
            parent = next(stack[-1], None)
            if parent is None:
                stack.pop()
            else:
                check_limit(self._buffer, "max_depth", len(stack), nodes[0].place)
                stack.append(self._node(nodes, parent))
        return nodes

    def _node(self, nodes: list[Found], parent: int | None) -> Iterator[int]:
        """Read one node, and yield its position whenever a child of it is to be read."""
        self._next()
        position, found = len(nodes), Found(self._at, parent, {})
        nodes.append(found)
        check_limit(self._buffer, "max_nodes", len(nodes), nodes[0].place)
        for key in self._keys():
            if key == "children" and self._next() == "[":
                yield from (position for _ in self._items("[", "]"))
            else:
                found.members[key] = self._value(self._exact)

    def _keys(self) -> Iterator[str]:
        """An object's keys. The caller reads each one's value."""
        for _ in self._items("{", "}"):
            if self._next() != '"':
                raise self._invalid("Expecting a key in double quotes", self._at)
            key = self._value(self._plain)
            self._take(":")
            yield key

    def _items(self, opening: str, closing: str) -> Iterator[None]:
        self._take(opening)
        if self._next() != closing:
            yield
            while self._next() == ",":
                self._at += 1
                yield
        self._take(closing)

    def _value(self, decoder: json.JSONDecoder) -> Any:
        self._next()
        start, text = self._at, self._text
        try:
            value, end = decoder.raw_decode(text, start)
        except json.JSONDecodeError as error:
            raise self._invalid(error.msg, error.pos) from None
        except (ValueError, ArithmeticError):
            raise self._buffer.error("this holds a number too large to read", start) from None
        except RecursionError:
            raise too_nested(self._buffer, text[start:], start) from None
        opened = text.count("{", start, end) + text.count("[", start, end)
        if opened > self._buffer.options.max_nesting:
            check_nesting(self._buffer, value, start)
        self._at = end
        return value

    def _next(self) -> str:
        space = _SPACE.match(self._text, self._at)
        assert space is not None
        self._at = space.end()
        return self._text[self._at : self._at + 1]

    def _take(self, char: str) -> None:
        if self._next() != char:
            raise self._invalid(f"Expecting {char!r}", self._at)
        self._at += 1

    def _invalid(self, cause: str, place: int) -> Exception:
        return self._buffer.error(f"this is not valid Auspice JSON: {cause}", place)
