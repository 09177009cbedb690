"""A tree of any format, as text for a drop-in reader."""

from __future__ import annotations

from collections import Counter

from ...errors import report_losses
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
