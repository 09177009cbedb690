"""Trees on their way into a host."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from typing import Any

from ...errors import report_losses
from ...model.garbage_collector import Blanks, CollectorPaused
from ...model.node import Node
from ...options import WriteOptions
from ..newick.reading.tree_text import TreeText
from ..newick.syntax import Syntax
from ..newick.writing.nwka import NwkaStyle
from ..pending_tree import PendingTree


def tree_text(pending: PendingTree, **rules: bool) -> TreeText:
    """A tree of any format, ready to `make` its nodes under these further `Rules`."""
    if isinstance(pending, TreeText):
        if rules:
            pending.syntax = pending.syntax._replace(**rules)  # type: ignore[arg-type]
        if not pending.syntax.names:
            pending.settled_syntax()
        return pending
    tree, losses = pending.build(), Counter[str]()
    name, tree.name = tree.name, None
    written = NwkaStyle(WriteOptions(), losses).tree_text(tree)
    report_losses("a host's tree", losses, pending.buffer.options.strict)
    text = TreeText(pending.buffer.inner(written, pending.start), Syntax(), 0, len(written), True)
    text.name = name
    return text


def fold(root: Node, make: Callable[[Node, list[Any] | None, int, Any], Any], kind: Any) -> Any:
    """Call `make(node, what its children became, its depth, any blank `kind`)`, children first."""
    with CollectorPaused():
        new = Blanks(kind).new
        stack: list[tuple[Node, Any, Any, list[Any]]] = [(root, iter(root._children), new(), [])]
        while True:
            parent, waiting, blank, made = stack[-1]
            for node in waiting:
                if node._children:
                    stack.append((node, iter(node._children), new(), []))
                    break
                made.append(make(node, None, len(stack), None))
            else:
                stack.pop()
                host = make(parent, made or None, len(stack), blank)
                if not stack:
                    return host
                stack[-1][-1].append(host)


def may_have_colours(text: TreeText) -> bool:
    return text.buffer.text.find("color", text.start, text.end) >= 0
