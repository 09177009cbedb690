"""One tree's text, found but not yet read, so that skipping it costs little."""

from __future__ import annotations

import re
from collections.abc import Set
from typing import Any

from ....files.buffer import Buffer
from ....files.pasted_text import PASTED, unpasted
from ....files.spans import SPACE, Fault, Splitter, Unclosed
from ....model.garbage_collector import Blanks, CollectorPaused
from ....model.node import Node, read_node_maker
from ....model.tree import Tree
from ...pending_tree import PendingTree
from ..header import apply_brackets, bracket_bodies
from ..node_text import Maker
from ..syntax import Syntax
from .decimal_commas import COMMA_IN_SUPPORT, comma_in_support
from .general_nodes import SAID_ONCE
from .limits import check_limits
from .node_numbers import node_numbers
from .scanner import Scanner, Translation
from .support_first import SUPPORT_FIRST, has_support_first

MISSING_SEMICOLON = "the tree has no final ;"
_PHYLIP_WEIGHT = re.compile(r"\)\s*\[([01]\.[0-9]+)\]\s*;?\Z")
_BRACKETED_NUMBER = re.compile(r"\[\s*[0-9.]+\s*\]")
_WORTH_PAUSING = 1 << 13  # In a shorter text, the collector has too little to look at.

Bodies = list[tuple[str, int]]


class TreeText(PendingTree):
    """The text from `start` to `end`, which takes in the `;` if the tree is `terminated`."""

    header: Tree | None = None  # All that is said of the tree itself, if anything is.
    name: str | None = None
    name_in_file: str | None = None  # The header's name, before `_` was read as a space.
    before: tuple[str, ...] = ()  # The bodies of brackets that its line gives it.
    after: tuple[str, ...] = ()
    wants_nhx_texts = False  # See `NodeText.nhx_texts`.
    is_read = False
    _repaired: Set[tuple[str, int]] = frozenset()

    def __init__(self, buffer: Buffer, syntax: Syntax, start: int, end: int, terminated: bool):
        self.buffer = buffer
        self.syntax = syntax
        self.start = start
        self.end = end
        self.terminated = terminated

    def is_whole(self, follows_others: bool) -> bool:
        """For a tree that runs to the end of the file: False if it was cut off."""
        buffer = self.buffer
        sources: list[str] = []
        try:
            self._scan(lambda node, *_: sources.append(node.source), None, quiet=True)
        except Fault as fault:
            cut_off = isinstance(fault, Unclosed) and buffer.text.find(";", self.start) < 0
            if not (cut_off and follows_others):
                raise buffer.error(fault.message, self.start + fault.offset) from None
            buffer.repair("the last tree is cut off, and is left out", self.start)
            buffer.note_not_kept("its unfinished last tree")
            return False
        self.header = None
        if len(sources) == 1 and "(" not in sources[0]:
            raise buffer.error("no tree found: this text has no ( and no ;", self.start)
        return True

    def mentions(self, word: str) -> bool:
        return self.buffer.text.find(word, self.start, self.end) >= 0

    def last_offset(self) -> int:
        return self.start + len(self.buffer.text[self.start : self.end].rstrip(SPACE))

    def build(self, offsets: dict[Node, int] | None = None) -> Tree:
        if self.built is None:
            tree = self.own_header()  # Before its nodes, for the reason that `Blanks` gives.
            syntax = self.settled_syntax()
            maker = read_node_maker(syntax, syntax.of_only_pairs(), self.is_to_be_written)
            tree.root = self.make(maker, Node, offsets)
            self.built = tree
        return self.built

    def settled_syntax(self) -> Syntax:
        """`syntax`, told whether this tree's clades are numbered. Ask for it before `make`."""
        syntax = self.syntax
        if syntax.spec or syntax.names:
            return syntax
        if node_numbers(self.buffer.text[self.start : self.end], syntax.max_nesting):
            self.syntax = syntax._replace(node_numbers=True)
        return self.syntax

    def make(self, make: Maker, kind: Any = None, offsets: dict[Any, int] | None = None) -> Any:
        """Have `make` make every node, a `kind`, and return the root. Then `header` is set.

        A maker that gives up may be followed by another. No repair is reported twice.
        """
        if self.is_read:
            self.header = None
        self.is_read = True
        try:
            if self.end - self.start < _WORTH_PAUSING:
                return self._scan(make, offsets)
            with CollectorPaused(scans_new_objects=kind is not Node):
                return self._scan(make, offsets, kind and Blanks(kind))
        except Fault as fault:
            raise self.buffer.error(fault.message, self.start + fault.offset) from None

    def own_header(self) -> Tree:
        if self.header is None:
            self.header = Tree()
        return self.header

    def _scan(
        self,
        make: Maker,
        offsets: dict[Any, int] | None,
        blanks: Blanks | None = None,
        quiet: bool = False,
    ) -> Any:
        text = self.buffer.text[self.start : self.end]
        repair = _ignore if quiet else self._repair
        check_limits(text, 0, self.buffer.options)
        if not text.isascii():
            text, pasted = unpasted(text)
            if pasted is not None and not quiet:
                self.buffer.repair_once(PASTED, self.start + pasted)
        bodies, position = self._read_header(text)
        if "]" in text[-4:] and not self.syntax.as_host:
            text, weight = _without_weight(text)
            bodies += weight
        if bodies or self.before or self.after:
            bodies = [(body, 0) for body in self.before] + bodies
            self.brackets = [body for body, _ in bodies]
            bodies += [(body, len(text)) for body in self.after]
            apply_brackets(self.own_header(), bodies, self.syntax.max_nesting)
        translation = self._translation(text, position)
        scanner = Scanner(
            text, self.syntax, make, repair, translation, self._take_name, offsets, blanks
        )
        root, end = scanner.scan(position, self.wants_nhx_texts, self.is_to_be_written)
        if end + self.terminated != len(text) or (self.terminated and text[end] != ";"):
            raise _fault_at_end(text, end)
        if not quiet and (scanner.has_comma_in_digits or scanner.first_rich_clade is not None):
            self._doubt_numbers(text, scanner)
        return root

    def _doubt_numbers(self, text: str, scanner: Scanner) -> None:
        """Warn of what is well formed, but as a whole looks misread."""
        nesting, rich = self.syntax.max_nesting, scanner.first_rich_clade
        if scanner.has_comma_in_digits and (comma := comma_in_support(text, nesting)) is not None:
            self.buffer.repair_once(COMMA_IN_SUPPORT, self.start + comma)
        # In place of Bio.Phylo's reader, the numbers are given as that reader takes them.
        if rich is not None and not self.syntax.whole_labels and has_support_first(text, nesting):
            self.buffer.repair_once(SUPPORT_FIRST, self.start + rich)

    def _read_header(self, text: str) -> tuple[Bodies, int]:
        """Set the tree's name; return its brackets and the offset of its nodes."""
        if self.name is not None:
            self.own_header().name = self.name
        if text.startswith("("):
            return [], 0
        bodies, position = bracket_bodies(text, 0, self.syntax.max_nesting)
        # Before a `;`, the brackets are all there is of a lone node.
        return ([], 0) if text.startswith(";", position) else (bodies, position)

    def _translation(self, text: str, position: int) -> Translation | None:
        return None

    def _repair(self, message: str, offset: int) -> None:
        if (message, offset) in self._repaired:
            return
        if not self._repaired:
            self._repaired = set()
        self._repaired |= {(message, offset)}
        report = self.buffer.repair_once if message in SAID_ONCE else self.buffer.repair
        report(message, self.start + offset)

    def _take_name(self, name: str) -> bool:
        header = self.own_header()
        header.name = name if header.name is None else header.name
        return header.name == name


def statement_end(buffer: Buffer, splitter: Splitter) -> bool:
    """Move past the tree that starts at the buffer's position. False if the text ends first."""
    options = buffer.options
    return buffer.read_statement(splitter, lambda text, start: check_limits(text, start, options))


def _ignore(message: str, offset: int) -> None:
    """A trial reading reports nothing: the real one will."""


def _without_weight(text: str) -> tuple[str, Bodies]:
    """PHYLIP ends each of several best trees with its weight, where RAxML would put a support."""
    weight = _PHYLIP_WEIGHT.search(text, max(len(text) - 40, 0))
    if weight is None or _BRACKETED_NUMBER.search(text, 0, weight.start()):
        return text, []
    rest = text[: weight.start() + 1].ljust(len(text) - 1) + (";" if text[-1] == ";" else " ")
    return rest, [(f"&W {weight[1]}", weight.start(1))]


def _fault_at_end(text: str, end: int) -> Fault:
    message = {
        ")": "this ) closes no (",
        ",": "a comma outside all parentheses: a ( is missing, or a ) is one too many",
        "(": "a ( follows a label or a whole tree: a comma or a ; is missing",
    }.get(text[end : end + 1], "the quotes or brackets round this ; are unbalanced")
    return Fault(message, end)
