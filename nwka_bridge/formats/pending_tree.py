"""A tree that a reader has found but not yet built, so that skipping it costs little."""

from __future__ import annotations

from collections.abc import Sequence

from ..files.buffer import Buffer
from ..model.node import Node
from ..model.tree import Tree


class PendingTree:
    """Must be built, if at all, before its reader moves on. It begins at `start` in `buffer`."""

    buffer: Buffer
    start: int
    built: Tree | None = None
    # Then its nodes keep what the scanner found, which takes memory and saves the writer time.
    is_to_be_written = False
    word: str | None = None  # What stood before its first `(`.
    brackets: Sequence[str] = ()  # The bodies of the tree's own, once it is built.

    def build(self, offsets: dict[Node, int] | None = None) -> Tree:
        """The tree, made once. `offsets` is given each node's place from `start`, where known."""
        raise NotImplementedError
