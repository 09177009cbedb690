"""A subtree as plain text, for `repr` and `str`. The text is short however large the tree."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Protocol

_OUTLINE_WIDTH = 60
_MOST_LINES = 50
_NAME_WIDTH = 60


class _Shown(Protocol):
    @property
    def name(self) -> str | None: ...
    @property
    def length(self) -> float | None: ...
    @property
    def support(self) -> float | None: ...
    @property
    def is_tip(self) -> bool: ...
    @property
    def children(self) -> Sequence[_Shown]: ...
    def tips(self) -> Iterator[_Shown]: ...


def outline(root: _Shown) -> str:
    """The tips in their parentheses, on one line: `((a,b),c)`."""
    text = ""
    stack = [iter([root])]
    is_first = True
    while stack and len(text) <= _OUTLINE_WIDTH:
        node = next(stack[-1], None)
        if node is None:
            stack.pop()
            text += ")" if stack else ""
        else:
            text += ("" if is_first else ",") + (_name(node) if node.is_tip else "(")
            if not node.is_tip:
                stack.append(iter(node.children))
        is_first = node is not None and not node.is_tip
    return _cut(text, _OUTLINE_WIDTH)


def drawing(root: _Shown) -> str:
    """One line for each node, in ASCII so that any terminal or log can take it."""
    lines: list[str] = []
    tips_shown = 0
    stack = [(root, "", "")]  # Each node, what starts its line, and what starts those below.
    while stack and len(lines) < _MOST_LINES:
        node, start, indent = stack.pop()
        lines.append(start + _label(node))
        tips_shown += node.is_tip
        for place, child in enumerate(() if node.is_tip else reversed(node.children)):
            fork, line = ("|-- ", "|   ") if place else ("`-- ", "    ")
            stack.append((child, indent + fork, indent + line))
    if stack:
        tips = sum(1 for _ in root.tips())
        lines.append(f"... {tips - tips_shown} of {tips} tips are not shown")
    return "\n".join(lines)


def _label(node: _Shown) -> str:
    support = "" if node.support is None else f" ({node.support:g})"
    length = "" if node.length is None else f" :{node.length:g}"
    return (_name(node) or "+") + support + length


def _name(node: _Shown) -> str:
    name = _cut(node.name or "", _NAME_WIDTH)
    return name if name.isprintable() else repr(name)


def _cut(text: str, width: int) -> str:
    return text if len(text) <= width else text[: width - 3] + "..."
