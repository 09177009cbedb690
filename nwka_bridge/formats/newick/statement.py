"""One tree's text, found but not yet built, so that skipping it costs little."""

from __future__ import annotations

import re
from collections.abc import Callable

from ...collector import CollectorPaused
from ...model.node import Node
from ...model.tree import Tree
from ..files.buffer import Buffer
from ..pending import PendingTree
from ..spans import SPACE, Fault, Splitter, Unclosed, quote_end, skip_space, unquote_name
from .header import apply_brackets, bracket_bodies
from .limits import check_limits
from .scanner import scan_nodes
from .syntax import Syntax

MISSING_SEMICOLON = "the tree has no final ;"
_WORD = re.compile(r"""[^\s()\[\]{},:;'"<>\x00-\x1f][^\s()\[\]{},:;<>\x00-\x1f]*(?=\()""")


class TreeText(PendingTree):
    def __init__(self, buffer: Buffer, syntax: Syntax, start: int) -> None:
        """Move the buffer past the tree that starts at `start`."""
        self.buffer = buffer
        self.syntax = syntax
        self.start = buffer.position = start
        self.rename: Callable[[Node], None] | None = None
        self.terminated = buffer.read_statement(
            Splitter(syntax.spec, syntax.max_nesting),
            lambda text, first: check_limits(text, first, buffer.options),
        )
        self.end = buffer.position - self.terminated
        self.built: Tree | None = None
        self.word: str | None = None  # Before the first `(`.
        self.brackets: list[str] = []  # The tree's own, as the hosts show them.

    def is_whole(self, follows_others: bool) -> bool:
        """Report a missing semicolon. False for a last tree that was cut off."""
        if self.terminated:
            return True
        buffer = self.buffer
        try:
            self.built = self._tree(None)
        except Fault as fault:
            cut_off = isinstance(fault, Unclosed) and buffer.text.find(";", self.start) < 0
            if not (cut_off and follows_others):
                raise buffer.error(fault.message, self.start + fault.offset) from None
            buffer.repair("the last tree is cut off, and is left out", self.start)
            return False
        last = self.start + len(buffer.text[self.start :].rstrip(SPACE))
        if self.built.root.is_tip and "(" not in self.built.root._source:
            raise buffer.error("no tree found: this text has no ( and no ;", self.start)
        buffer.repair(MISSING_SEMICOLON, last)
        return True

    def build(self, offsets: dict[Node, int] | None = None) -> Tree:
        """`offsets` is filled with where each node's text starts, counted from `start`."""
        if self.built is None:
            try:
                self.built = self._tree(offsets)
            except Fault as fault:
                raise self.buffer.error(fault.message, self.start + fault.offset) from None
        return self.built

    def _tree(self, offsets: dict[Node, int] | None) -> Tree:
        buffer = self.buffer
        text = buffer.text[self.start : self.end + self.terminated]
        check_limits(text, 0, buffer.options)
        tree = Tree()
        bodies, position = self._read_header(text, tree)
        self.brackets = [body for body, _ in bodies]
        apply_brackets(tree, bodies, self.syntax.max_nesting)

        def repair(message: str, offset: int) -> None:
            buffer.repair(message, self.start + offset)

        with CollectorPaused():
            tree.root, end = scan_nodes(text, position, self.syntax, repair, offsets)
            _check_end(text, end, self.terminated)
            if self.rename:
                self.rename(tree.root)
        _take_name_from_root(tree, self.syntax)
        return tree

    def _read_header(self, text: str, tree: Tree) -> tuple[list[tuple[str, int]], int]:
        """Set the tree's name; return its brackets and the offset of its nodes."""
        bodies, position = bracket_bodies(text, 0, self.syntax.max_nesting)
        if text.startswith(";", position):  # The brackets are all there is of a lone node.
            return [], 0
        if word := _WORD.match(text, position):
            tree.name = self.word = word[0]
            position = word.end()
        elif text.startswith(("'", '"'), position):
            end = quote_end(text, position)
            if text.startswith("(", end):
                tree.name, position = unquote_name(text[position:end], self.syntax.spec), end
        return bodies, position


def _check_end(text: str, end: int, terminated: bool) -> None:
    char = text[end : end + 1]
    if char == ";" and terminated and skip_space(text, end + 1) == len(text):
        return
    if char == ")":
        raise Fault("this ) closes no (", end)
    if char == ",":
        raise Fault("a comma outside all parentheses: a ( is missing, or a ) is one too many", end)
    if char == "(":
        raise Fault("a ( follows a label or a whole tree: a comma or a ; is missing", end)
    if char or terminated:
        raise Fault("the quotes or brackets round this ; are unbalanced", end)


def _take_name_from_root(tree: Tree, syntax: Syntax) -> None:
    root = tree.root
    if root._notes is None or "TreeName" not in root.attributes:
        return
    for key, entry in syntax.read(root._source).entries.items():
        if (
            (entry.key or "").lower() == "treename"
            and not entry.literal
            and tree.name in (None, entry.text)
        ):
            tree.name = entry.text
            del root.attributes[key]
            return
