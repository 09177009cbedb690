"""The rules that a node was read with, kept beside its text to decode that text on demand."""

from __future__ import annotations

from functools import lru_cache

from ...model.node import Node
from ...options import ReadOptions
from .node_text import NodeText, unfilled_text
from .reading.general_nodes import Reading
from .reading.quick_nodes import NODE, OddNode, decode, quick_reader
from .rules import Rules

_NOT_READ = NodeText()


class Syntax(Rules):
    """Pickles name this class."""

    __slots__ = ()

    @classmethod
    def of(cls, options: ReadOptions) -> Syntax:
        return _syntax_of(options)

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

    def decoded(self, source: str, text: NodeText | None = None) -> NodeText:
        """The same with its attributes and comments. Give `text` if it is at hand."""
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
    """The same with its attributes and comments. Give `text` if it is at hand."""
    text = text or text_of(node)
    syntax = node._decoder
    if text.undecoded is None or not isinstance(syntax, Syntax):
        return text
    return syntax.decoded(node._source, text)


def was_nhx(node: Node) -> bool:
    """Whether the node was read with an `[&&NHX...]` bracket."""
    return "[&&NHX" in node._source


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
