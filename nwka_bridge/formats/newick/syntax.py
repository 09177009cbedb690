"""The rules that a node was read with, kept beside its text to decode that text on demand."""

from __future__ import annotations

from functools import lru_cache
from typing import Any

from ...model.attributes import values_in
from ...model.node import Node
from ...options import ReadOptions
from .node_text import NodeText, unfilled_text
from .reading.general_nodes import Reading
from .reading.quick_nodes import NODE, OddNode, decode, quick_reader
from .reading.quick_values import quick_values
from .rules import Rules

_NOT_READ = NodeText()


class Syntax(Rules):
    """Pickles name this class."""

    __slots__ = ()

    @classmethod
    def of(cls, options: ReadOptions) -> Syntax:
        return _syntax_of(options)

    def of_only_pairs(self) -> Syntax:
        return _of_only_pairs(self)

    def node_text(self, source: str) -> NodeText:
        """What the scanner gave for this source."""
        in_a_tree = f"{source};" if source[:1] == ")" else f",{source};"
        match = NODE.match(in_a_tree)
        try:
            if match and match.end() == len(in_a_tree) - 1:
                return quick_reader(self, False).describe(match.groups(), unfilled_text())
        except OddNode:
            pass
        return Reading(source, 0, self).node_text(source)

    def notes(
        self, source: str, text: NodeText | None = None, typed: bool = True
    ) -> tuple[dict[str, Any], list[str]]:
        """A node's values, typed or as text, and its comments. Give `text` if it is at hand."""
        if text is None and not self.only_pairs:
            text = self.node_text(source)
        has_only_pairs = text is None or (text.has_only_pairs and text.undecoded is not None)
        if has_only_pairs and (values := quick_values(source, typed)) is not None:
            return values, []
        text = self.decoded(source, text)
        values = values_in(text) if typed else {k: entry.text for k, entry in text.entries.items()}
        return values, list(text.comments)

    def decoded(self, source: str, text: NodeText | None = None) -> NodeText:
        """A node's text with its brackets read into `Entry`s, which know how they were spelled."""
        text = text or self.node_text(source)
        if text.has_marks:
            return Reading(source, 0, self).node_text(source)
        if text.undecoded is not None:
            decode(text, self.max_nesting)
        return text


def text_of(node: Node) -> NodeText:
    """What a node said when it was read, whatever has changed since. Empty if it was not read."""
    text: NodeText | None = node._text
    if text is not None:
        return text
    return node._decoder.node_text(node._source) if isinstance(node._decoder, Syntax) else _NOT_READ


def decoded_text_of(node: Node, text: NodeText | None = None) -> NodeText:
    """What a node said when read, with its attributes and comments. Give `text` if at hand."""
    text = text or text_of(node)
    syntax = node._decoder
    if text.undecoded is None or not isinstance(syntax, Syntax):
        return text
    return syntax.decoded(node._source, text)


def set_length(node: Node, digits: str) -> None:
    """Give a node a length that keeps its digits, if its text ends with the old one or has none."""
    node.length, source, old = float(digits), node._source, text_of(node).length_text
    if old is None and not any(char in source for char in "[{#$:"):
        source = (source or ("" if node.is_tip else ")")) + ":" + digits
    elif old is not None and source.endswith(":" + old) and source.count(":") == 1:
        source = source.removesuffix(old) + digits
    if source != node._source:
        if node._notes is not None and node._notes[0]._source == node._source:
            node._notes[0]._source = source
        node._source, node._decoder, node._text = source, node._decoder or Syntax(), None


def was_nhx(node: Node) -> bool:
    """Whether the node was read with an `[&&NHX...]` bracket."""
    return "[&&NHX" in node._source


def was_nexus(node: Node) -> bool:
    """Whether the node was read from a NEXUS file."""
    return isinstance(node._decoder, Syntax) and node._decoder.nexus


@lru_cache(maxsize=32)
def _of_only_pairs(syntax: Syntax) -> Syntax:
    return syntax._replace(only_pairs=True)


@lru_cache(maxsize=16)
def _syntax_of(options: ReadOptions) -> Syntax:
    return Syntax(
        spec=options.dialect == "spec",
        names=options.internal_labels == "name",
        unpack=options.unpack_labels,
        support_from=options.support_from,
        spaces=not options.preserve_underscores,
        max_nesting=options.max_nesting,
    )
