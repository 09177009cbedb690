"""Refusing JSON that is too deep while it is still being read, before any of it is parsed."""

from __future__ import annotations

import re

from ...files.buffer import Buffer
from .tree_parts import check_limit

_TOKEN = re.compile(
    r"""(?P<children> "children" \s* : \s* \[ \s* \{ )  # One level down in the tree.
      | " [^"\\]* (?: \\. [^"\\]* )* "?                 # Text, whose brackets do not count.
      | (?P<opening> [\[{] ) | (?P<closing> [\]}] )""",
    re.VERBOSE,
)
_AROUND_A_VALUE = 10  # More levels than a file has outside its tree and its nodes' values.


def whole_json(buffer: Buffer) -> str:
    """`Buffer.read_all`, with a look at the depth each time that the text has doubled."""
    while True:
        if _may_be_too_deep(buffer):
            _check_depth(buffer)
        if not buffer.fill():
            return buffer.read_all()


def _may_be_too_deep(buffer: Buffer) -> bool:
    """Counting is quick, and spares an ordinary file the walk through its brackets."""
    count, options = buffer.text.count, buffer.options
    if count('"children"') > options.max_depth:
        return True
    unclosed = count("[") + count("{") - count("]") - count("}")
    return unclosed > 2 * options.max_depth + options.max_nesting + _AROUND_A_VALUE


def _check_depth(buffer: Buffer) -> None:
    options = buffer.options
    is_children: list[bool] = []  # For each bracket that is open.
    depth = 0
    for token in _TOKEN.finditer(buffer.text, buffer.position):
        kind = token.lastgroup
        if kind == "children":
            is_children += True, False
            depth += 1
            if depth > options.max_depth:
                check_limit(buffer, "max_depth", depth, buffer.position)
        elif kind == "opening":
            is_children.append(False)
            nesting = len(is_children) - 2 * depth - _AROUND_A_VALUE
            if nesting > options.max_nesting:
                check_limit(buffer, "max_nesting", nesting, token.start())
        elif kind == "closing" and is_children:
            depth -= is_children.pop()
