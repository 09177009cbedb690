"""From the text of one tree to its nodes.

One regular expression finds the name, length and support of a node whose text is simple: its
brackets cannot warn or fail, so they are left undecoded. Any other node goes to `Reading`.
"""

from __future__ import annotations

import re
from collections.abc import Callable

from ...model.attributes import read_attributes
from ...model.node import NO_CHILDREN, Node
from ..spans import Fault, Unclosed, bracket_end, skip_space
from .labels import Reading
from .simple import simple_node
from .syntax import Syntax

Repair = Callable[[str, int], None]

_SMALL_TREE = 1 << 16
_OPENS_CLADE = re.compile(r"\([^\s)]")
_FRACTION = re.compile(r"[0-9]+(?:[eE][-+]?[0-9]+)?")
_DECIMAL_POINT = re.compile(r":-?[0-9]*\.[0-9]")
_WHOLE_LENGTH = re.compile(r":\s*-?[0-9]+\Z")


def scan_nodes(
    text: str,
    position: int,
    syntax: Syntax,
    repair: Repair,
    offsets: dict[Node, int] | None = None,
) -> tuple[Node, int]:
    """Read the nodes that start at `position`; return the root and where its text ends.

    Asking for `offsets`, where each node's text starts, takes the general path throughout.
    """
    simple = simple_node(syntax, "[" in text).match if offsets is None else re.compile("(?!)").match
    new, spaces = Node.__new__, syntax.spaces
    general = _GeneralPath(text, syntax, repair, offsets)
    parent, position = general.start(position)
    text = general.text
    while parent is not None:
        match = simple(text, position)
        if match is None:
            parent, position = general.step(parent, position)
            continue
        opened, source, support, name, tip_name, length, keyed, prob, late_length = match.groups()
        try:
            if keyed is not None:
                if support is not None and "." in support:
                    raise ValueError("the key stays an attribute")
                name, support = support or name, keyed
            elif length is None:
                length, support = late_length, support or prob
            number = None if length is None else float(length)
        except ValueError:
            match = None
        if match is None:
            parent, position = general.step(parent, position)
            continue
        if opened is None:
            node = parent
            parent = node.parent
        else:
            for _ in opened:
                node = new(Node)
                node.parent = parent
                node._children = []
                parent._children.append(node)
                parent = node
            if length is None and parent._children and parent._children[-1]._length is not None:
                general.check_decimal_comma(parent._children[-1], source, match.start(2))
            node = new(Node)
            node.parent = parent
            node._children = NO_CHILDREN
            parent._children.append(node)
            name = tip_name
        if name is not None:
            if name[0] == "'":
                name = name[1:-1]
            elif spaces:
                name = name.replace("_", " ")
        node._name = name
        node._length = number
        node._support = None if support is None else float(support)
        node._source = source
        node._decoder = syntax
        node._notes = None
        position = match.end()
    general.hand_over_early_brackets()
    return general.root, position


class _GeneralPath:
    """Reads any node. Each step returns the node whose children are being read, and the offset."""

    root: Node

    def __init__(
        self, text: str, syntax: Syntax, repair: Repair, offsets: dict[Node, int] | None
    ) -> None:
        self.text = text
        self.syntax = syntax
        self.repair = repair
        self.offsets = offsets
        self.seen_decimal_comma = False
        self.early_brackets: list[tuple[Node, str, int]] = []

    def start(self, position: int) -> tuple[Node | None, int]:
        text = self.text
        if len(text) > _SMALL_TREE or not _OPENS_CLADE.match(text, position):
            return self.tip(None, position)
        # With a comma for the root's `(`, the first tip is a node like any other.
        self.text = f"{text[:position]},{text[position + 1 :]}"
        root = self._new_child(None)
        root._children = []
        return root, position

    def step(self, parent: Node, position: int) -> tuple[Node | None, int]:
        char = self.text[position : position + 1]
        if char == ",":
            return self.tip(parent, position + 1)
        if char == ")":
            return parent.parent, self._fill(parent, position)
        if char == "(":
            raise Fault("a ( follows a node: a comma is missing", position)
        unclosed = 1 + sum(1 for _ in parent.ancestors())
        message = f"the tree ends with {unclosed} ( never closed"
        raise (Fault if char else Unclosed)(message, position)

    def tip(self, parent: Node | None, position: int) -> tuple[Node | None, int]:
        """Open the clades that start here, and read their first tip."""
        text = self.text
        while True:
            opener, brackets = self._past_brackets(position)
            node = self._new_child(parent)
            if not text.startswith("(", opener):
                break
            if brackets:
                self.early_brackets.append((node, "".join(brackets), position))
            if text.startswith(")", skip_space(text, opener + 1)):
                position = opener
                break
            node._children = []
            parent, position = node, opener + 1
        position = skip_space(text, position)
        is_empty = text.startswith(")", position)
        end = position if is_empty else self._fill(node, position)
        if parent is not None and len(parent._children) > 1 and node._length is None:
            self.check_decimal_comma(parent._children[-2], node._source, position)
        return parent, end

    def _past_brackets(self, position: int) -> tuple[int, list[str]]:
        text, brackets = self.text, []
        while text.startswith("[", position := skip_space(text, position)):
            start = position
            position = bracket_end(text, start, self.syntax.spec, self.syntax.max_nesting)
            brackets.append(text[start:position])
        return position, brackets

    def _new_child(self, parent: Node | None) -> Node:
        node = Node()
        node.parent = parent
        if parent is None:
            self.root = node
        else:
            parent._children.append(node)
        return node

    def _fill(self, node: Node, start: int) -> int:
        reading = Reading(self.text, start, self.syntax)
        for message, offset in reading.repairs:
            self.repair(message, offset)
        self._store(node, reading, self.text[start : reading.end])
        if self.offsets is not None:
            self.offsets[node] = start
        return reading.end

    def _store(self, node: Node, reading: Reading, source: str) -> None:
        node._name, node._length, node._support = reading.name, reading.length, reading.support
        node._source, node._decoder = source, self.syntax
        node._notes = read_attributes(reading.values(), source, self.syntax), reading.comments

    def hand_over_early_brackets(self) -> None:
        """A bracket before a `(` belongs to that clade, as if it stood just after the `)`."""
        for node, brackets, offset in self.early_brackets:
            source = node._source.replace(")", ")" + brackets, 1)
            try:
                self._store(node, self.syntax.read(source), source)
            except Fault as fault:
                raise Fault(fault.message, offset) from None

    def check_decimal_comma(self, previous: Node, source: str, offset: int) -> None:
        if self.seen_decimal_comma or not _FRACTION.fullmatch(source.partition("[")[0].rstrip()):
            return
        after_length = self.text[offset - 1] == "," and previous._length is not None
        if after_length and _WHOLE_LENGTH.search(previous._source):
            self.seen_decimal_comma = True
            if not _DECIMAL_POINT.search(self.text):
                message = "this looks like a length with a decimal comma, and is read as two nodes"
                self.repair(message, offset - 1)
