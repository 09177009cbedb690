"""The NHX that ProPhyle reads, through ETE3: no quotes, and every label a name."""

from __future__ import annotations

import math
import re
from collections import Counter

from ....errors import count_lost, report_losses
from ....files.spans import Fault
from ....model.node import Node
from ....model.tree import Tree
from ....model.values import is_number
from ....options import WriteOptions
from ..entries import SUPPORT, Form
from ..node_text import NodeText
from ..syntax import Syntax, text_of
from .nhx import NhxStyle, nhx_safe
from .outgoing import Item, OutgoingNode

# NHX keys that ETE3 would put in the place of a node's own members and methods.
_ETE3_MEMBERS = re.compile(
    r"_.*|(?:get|iter|add|del|remove|search|is|set)_.*"
    r"|children|up|features|faces|img_style|write|traverse|copy|detach|delete|prune"
)
_ONE_NHX_AT_MOST = re.compile(r"\)?[^\[]*(?:\[&&NHX:[^\[\](),;]*\]\s*)?")


def prophyle_text(tree: Tree, strict: bool) -> str:
    """A tree whose names need no quotes, as one line. What is left out is reported."""
    losses: Counter[str] = Counter()
    text = _ProphyleStyle(WriteOptions(strict=strict), losses).tree_text(tree)
    report_losses("ProPhyle's NHX", losses, strict)
    return text + "\n"


def needs_quotes(name: str) -> bool:
    """Whether ETE3 would change the name, or we would read something else, if it went bare."""
    if name.isalnum():
        return False
    try:
        return nhx_safe(name) != name or Syntax(names=True).node_text(")" + name).name != name
    except Fault:
        return True


def label_read_as_support(node: Node) -> str | None:
    """The label as it was written, if all of it was taken for a support."""
    text = text_of(node)
    if node.name is not None or node.support is None or text.support_form != Form.LABEL:
        return None
    return text.shown_name or text.support_text


def has_quoted_label(node: Node) -> bool:
    return node._source.lstrip(") ")[:1] in ("'", '"')


def has_other_brackets(node: Node) -> bool:
    """Whether the node was written with more than the one closing NHX bracket that ETE3 takes."""
    return not _ONE_NHX_AT_MOST.fullmatch(node._source)


class _ProphyleStyle(NhxStyle):
    def nodes_text(self, tree: Tree, tree_name: str | None = None) -> str:
        return self.unchecked_text(tree, tree_name)

    def tip_label(self, name: str, quote: bool) -> str:
        return name

    def inner_label(self, name: str, quote: bool) -> str:
        return name

    def keyed_field(self, node: OutgoingNode, role: str) -> Item | None:
        return super().keyed_field(node, role) if role == SUPPORT else None

    def key_text(self, item: Item, node: OutgoingNode, items: list[Item]) -> str:
        return super().key_text(Item(item.key, item.value), node, items)  # A repeat is numbered.

    def node_text(self, node: Node) -> str:
        return self.spelled_out(self.outgoing(node))

    def spelled_out(self, node: OutgoingNode) -> str:
        items = [self._without_separators(item) for item in node.items if _is_harmless(item, node)]
        lost = [item.key for item in node.items if not _is_harmless(item, node)]
        count_lost(self.losses, "attribute", lost)
        node.items = items
        if node.length is not None and not math.isfinite(node.length):
            self.losses["length"] += 1
            node.length = None
        return super().spelled_out(node)

    def length_text(self, length: float | None, as_read: NodeText) -> str:
        text = super().length_text(length, as_read)
        if text != as_read.length_text:
            return text.removesuffix(".0")  # As ETE3 writes a whole number.
        return repr(length) if text.lstrip("+-").startswith(".") else text  # ETE3 needs a 0.

    def _without_separators(self, item: Item) -> Item:
        """Other NHX may hold a comma or a parenthesis; ETE3's may not."""
        is_safe = item.entry is None or nhx_safe(item.entry.text) == item.entry.text
        return item if is_safe and nhx_safe(item.key) == item.key else Item(item.key, item.value)


def _is_harmless(item: Item, node: OutgoingNode) -> bool:
    if item.key == "name":  # ETE3 would rename the node.
        return str(item.value) == node.name
    if item.key in ("dist", "support"):
        return is_number(item.value)
    return not _ETE3_MEMBERS.fullmatch(item.key)
