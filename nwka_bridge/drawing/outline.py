"""Drawing a tree as text, with a line for each node."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import TextIO

from rich.cells import cell_len

from ..model.node import Node
from ..model.supports import support_key
from ..model.tree import Tree
from ..wording import printable
from .labels import attribute_labels, checked_keys, rounded, supports_of
from .terminal import width_of, wrapped

_DIGITS = 6
# Deeper levels show as a number, or a ladder's text would grow with the square of its size.
_DEEPEST_DRAWN = 200
_LEAST_ROOM_FOR_LABELS = 24
_LINES = "─│├└┐╷…"
_IN_ASCII = str.maketrans(_LINES, "-|+`+.>")


def show(
    tree: Tree,
    attributes: str | Iterable[str] = (),
    *,
    supports: bool = True,
    exact: bool = False,
    width: int | None = None,
    file: TextIO | None = None,
    internal_names: bool = True,
) -> None:
    """Print a tree. `width` is that of the terminal unless it is given."""
    if width is not None and width < 1:
        raise ValueError(f"width must be 1 or more, not {width!r}")
    stream = sys.stdout if file is None else file
    keys = checked_keys(tree, attributes)
    if supports and (key := support_key(tree.nodes())) and key not in keys:
        keys.insert(0, key)
    encoding = getattr(stream, "encoding", None) or "utf-8"
    digits = None if exact else _DIGITS
    lines_lacking = "?" in _LINES.encode(encoding, "replace").decode(encoding)
    phrases_of = partial(_label, keys, digits, supports, internal_names)
    for guides, label in _outline(tree, width or width_of(stream), phrases_of):
        line = f"{guides.translate(_IN_ASCII) if lines_lacking else guides} {label}".rstrip()
        print(line.encode(encoding, "backslashreplace").decode(encoding), file=stream)


def _outline(
    tree: Tree, width: int | None, phrases_of: Callable[[Node], list[str]]
) -> Iterator[tuple[str, str]]:
    """Each line's piece of the tree, and its text. Long labels go on below, clear of the tree."""
    crowded = width and any(2 * depth > _room(node, width) for node, depth, _ in _walk(tree))
    step = 1 if crowded else 2  # Columns for each level.
    guides: list[str] = []
    for node, depth, last in _walk(tree):
        del guides[max(depth - 1, 0) :]
        if depth:
            guides.append(" " * step if last else "│ "[:step])
        deepest = min(_room(node, width) // step, _DEEPEST_DRAWN) if width else _DEEPEST_DRAWN
        phrases = phrases_of(node)
        indent = "".join(guides[:deepest])
        if depth > deepest:  # No branch is drawn, since it would seem to join another lineage.
            start, below = indent + "…", indent + " "
            phrases.insert(0, f"(depth {depth})")
        else:
            branch = ("└─" if last else "├─")[:step] if depth else ""
            start = indent[:-step] + branch + ("─" if node.is_tip else "┐" if depth else "╷")
            below = indent + (" " if node.is_tip else "│")
        for line in wrapped(phrases, width and width - len(start) - 1):
            yield start, line
            start = below


def _walk(tree: Tree) -> Iterator[tuple[Node, int, bool]]:
    """Each node in preorder, its depth, and whether it is its parent's last child."""
    stack = [(tree.root, 0, True)]
    while stack:
        node, depth, _ = entry = stack.pop()
        yield entry
        if not node.is_tip:
            stack += ((child, depth + 1, not i) for i, child in enumerate(reversed(node.children)))


def _room(node: Node, width: int) -> int:
    """The columns that the tree may take on a node's line, so that the node's name stays whole."""
    name = cell_len(printable(node.name or ""))
    needed = max(_LEAST_ROOM_FOR_LABELS, name if name + 3 <= width else width // 2)
    return max(width - needed - 2, 1)


def _label(
    keys: list[str], digits: int | None, supports: bool, internal_names: bool, node: Node
) -> list[str]:
    phrases = [printable(node.name)] if node.name and (node.is_tip or internal_names) else []
    if supports and (values := supports_of(node)):
        phrases.append(printable(f"({'/'.join(rounded(value, digits) for value in values)})"))
    if node.length is not None:
        phrases.append(f":{rounded(node.length, digits)}")
    return phrases + attribute_labels(node, keys, digits)
