"""What all styles share: the walk over a tree, names, numbers, and the count of what is lost."""

from __future__ import annotations

import math
import re
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple

from ....files.pasted_text import CURLY
from ....model.attributes import Attributes
from ....model.garbage_collector import CollectorPaused
from ....model.node import Node
from ....model.tree import Tree
from ....model.values import is_number, same_value
from ....options import WriteOptions
from ..entries import LENGTH, NAME, SUPPORT, Entry
from ..literals import nhx_value, number
from ..quoting import newick_quoted, unescaped_quoted
from ..reading.general_nodes import supports_in
from ..syntax import Syntax
from .quick_writer import QuickWriter

# All but the characters that end or change a bare label in some reader.
BARE_CHARACTER = r"""[^\s\x00-\x1f\ufeff\u200b\u2060()\[\]{}:;,='"\\%s]"""
# A lone tip starts the line, where some words mean something else.
_HARMLESS_START = re.compile(r"(?!end|BZh)[A-Z0-9][A-Z0-9_.]*", re.I | re.A)
_FURTHER_SUPPORT = re.compile(r"Support([2-9]|1[0-9])")


class Item(NamedTuple):
    """An attribute to write. `entry` is how it was read; `same`: it has not changed since.

    `digits` is how a number was spelled outside any tree, as in a table.
    """

    key: str
    value: Any
    entry: Entry | None = None
    same: bool = False
    digits: str | None = None


class OutgoingNode:
    """A node on its way out, beside what its source text said."""

    def __init__(self, node: Node, wanted: Callable[[str], bool] | None) -> None:
        self.name, self.length, self.support = node._name, node._length, node._support
        self.is_tip = not node._children
        self.is_root = False
        self.tree_name: str | None = None
        self.fields: dict[str, Entry] = {}
        self.items: list[Item] = []
        self.comments: list[str] = node._notes[1] if node._notes else []
        entries: dict[str, Entry] = {}
        if isinstance(node._decoder, Syntax):
            reading = node._decoder.read(node._source)
            self.fields, entries = reading.fields, reading.entries
            self.comments = self.comments if node._notes else reading.comments
        if node._notes:
            self.items = items_of(node._notes[0], entries, wanted)
        elif entries:
            kept = (key for key in entries if wanted is None or wanted(key))
            self.items = [Item(key, entries[key].value, entries[key], True) for key in kept]
        self.keeps_keys = [item.key for item in self.items] == list(entries)

    def key_as_read(self, item: Item) -> str:
        """A repeated key goes back without its number, as long as it will be given it again."""
        return (item.entry.key or item.key) if self.keeps_keys and item.entry else item.key

    def with_fields(self, items: list[Item], fields: list[Item]) -> list[Item]:
        """Put keyed standard fields back among the attributes, where they stood."""
        items = items[:]
        for field in fields:
            order = field.entry.order if field.entry else math.inf
            later = (i for i, item in enumerate(items) if item.entry and item.entry.order > order)
            items.insert(next(later, len(items)), field)
        return items


def items_of(
    attributes: Attributes, entries: dict[str, Entry], wanted: Callable[[str], bool] | None
) -> list[Item]:
    items = []
    for key, value in attributes.items():
        if wanted is None or wanted(key):
            entry = entries.get(key)
            digits = _digits(attributes, key, value) if attributes._spellings else None
            same = (
                entry is not None
                and digits in (None, entry.text)
                and same_value(entry.value, value)
            )
            items.append(Item(key, value, entry, same, digits))
    return items


def _digits(attributes: Attributes, key: str, value: Any) -> str | None:
    text = attributes.text(key)
    is_list = isinstance(value, list) and same_value(nhx_value(text), value)
    return text if is_list or is_number(value) else None


class Style(ABC):
    """Writes trees one by one, and counts in `losses` what it cannot hold."""

    bare = re.compile(BARE_CHARACTER % "" + "+")
    quoted = staticmethod(newick_quoted)

    def __init__(self, options: WriteOptions, losses: Counter[str]) -> None:
        self.options = options
        self.losses = losses
        self.wanted = options.key_filter()
        changes_nodes = (
            options.precision is not None
            or options.quote != "auto"
            or options.brackets != "auto"
            or options.mark_forms
            or options.quote_keys
            or options.one_type
        )
        self._may_copy = self.wanted is None and not changes_nodes
        # The option `quote` comes down to which names may go bare, and which keep their quotes.
        self.tips_keep_quotes = options.quote not in ("needed", "never")
        self.bare_inner = _bare_names(self.bare, options.quote)
        self.bare_tip = self.bare_inner if self.tips_keep_quotes else Style.bare

    @cached_property
    def _quick(self) -> QuickWriter:
        return QuickWriter(self, self._general_text, self._may_copy)

    @abstractmethod
    def tree_text(self, tree: Tree) -> str:
        """The whole tree, with its semicolon."""

    @abstractmethod
    def node_text(self, node: OutgoingNode) -> str:
        """All that follows a node's children."""

    @abstractmethod
    def copied_brackets(self, rest: str) -> str | None:
        """What to write for the text after an undecoded node's label, or None to decode it."""

    def nodes_text(self, tree: Tree, tree_name: str | None = None) -> str:
        """The tree's nodes. `tree_name` is to go on the root."""
        text_of, general = self._quick.text, self._general_text
        root_text = text_of(tree.root) if tree_name is None and tree.root._children else None
        if root_text is None:
            root = OutgoingNode(tree.root, self.wanted)
            root.is_root, root.tree_name = True, tree_name
            root_text = self.node_text(root)
            if root.is_tip:
                return root_text if root.name is not None else "()" + root_text
        out = ["("]  # Every node gets a comma; the last one's gives way to its parent's text.
        add = out.append
        stack = [(iter(tree.root._children), ")" + root_text)]
        with CollectorPaused():
            while stack:
                for node in stack[-1][0]:
                    if (text := text_of(node)) is None:
                        text = general(node)
                    if node._children:
                        add("(")
                        stack.append((iter(node._children), ")" + text))
                        break
                    add(text)
                    add(",")
                else:
                    if not out[-2] and out[-3] == "(":
                        out[-2] = "()"  # An only child with nothing to say would read as none.
                    out[-1] = stack.pop()[1]
                    add(",")
        out.pop()
        return "".join(out)

    def _general_text(self, node: Node) -> str:
        return self.node_text(OutgoingNode(node, self.wanted))

    def tip_label(self, name: str, quote: bool) -> str:
        if (quote and self.tips_keep_quotes) or not self.bare_tip.fullmatch(name):
            return self.quoted_name(name)
        return name

    def inner_label(self, name: str, quote: bool) -> str:
        if self.options.quote == "never":
            return Style.tip_label(self, name, quote)
        is_support = supports_in(name) if "/" in name else name < "A" and number(name) is not None
        # To the letter of NWKA, an internal name that starts with a digit is no name.
        quote = quote or (self.options.quote == "unescaped" and name[:1].isdigit())
        is_bare = not (quote or is_support) and self.bare_inner.fullmatch(name)
        return name if is_bare else self.quoted_name(name)

    def quoted_name(self, name: str) -> str:
        unescaped = unescaped_quoted(name) if self.options.quote == "unescaped" else None
        return unescaped or self.quoted(name)

    def name_label(self, node: OutgoingNode) -> str:
        """A name that was quoted stays so, since DendroPy then keeps its underscores."""
        name, entry = node.name, node.fields.get(NAME)
        if name is None:
            return ""
        quote = bool(entry and entry.key is None and entry.quoted and entry.text == name)
        if not node.is_tip:
            return self.inner_label(name, quote)
        odd_start = node.is_root and not _HARMLESS_START.fullmatch(name)
        return self.tip_label(name, quote or odd_start)

    def name_before_support(self, node: OutgoingNode) -> str | None:
        """The name, if it can go bare in `name/97`. Few readers take anything after a quote."""
        name = node.name
        return name if name and "/" not in name and self.inner_label(name, False) == name else None

    def float_text(self, value: float, as_read: str | None = None) -> str:
        if self.options.precision is not None:
            return f"{value:.{self.options.precision}g}"
        return as_read or float.__repr__(value)

    def length_text(self, node: OutgoingNode) -> str:
        """The length without its colon, or "" if there is none."""
        length, entry = node.length, node.fields.get(LENGTH)
        if length is None:
            return ""
        unchanged = entry is not None and same_value(float(entry.text), length)
        return self.float_text(length, entry.text if entry and unchanged else None)

    def support_text(self, node: OutgoingNode) -> str:
        """The support, or "" if there is none that can be written."""
        support, entry = node.support, node.fields.get(SUPPORT)
        if support is None:
            return ""
        unchanged = entry is not None and number(entry.text) == support
        plain = repr(support).removesuffix(".0")
        text = self.float_text(support, entry.text if entry and unchanged else plain)
        if number(text) is None:
            self.losses["support"] += 1
            return ""
        return text if text[0].isdigit() or support < 0 else plain

    def number_text(self, item: Item) -> str:
        """An int or a float, spelled so that it is read as the same type."""
        as_read = item.entry.text if item.entry and item.same else item.digits
        if not isinstance(item.value, float):
            return as_read or int.__repr__(item.value)
        text = self.float_text(item.value, as_read)
        return text + ".0" if text.lstrip("-").isdigit() else text

    def supports_label(self, support: str, further: list[Item]) -> str:
        """`95/100`. A support that is absent leaves its slot empty, as IQ-TREE does."""
        texts = {1: support} | {slot_of(item): self.number_text(item) for item in further}
        return "/".join(texts.get(slot, "") for slot in range(1, max(texts) + 1))

    def lose_header(self, tree: Tree) -> None:
        """Count what a format with nothing before the tree leaves out."""
        self.losses["rooting"] += tree.rooted is not None
        self.losses["tree weight"] += tree.weight is not None
        self.losses["tree attribute"] += len(items_of(tree.attributes, {}, self.wanted))
        self.losses["comment"] += len(tree.comments)


def _bare_names(usual: re.Pattern[str], quote: str) -> re.Pattern[str]:
    # Two names with a curly quote at an end could pass for one name in such quotes.
    refusal = {"always": "(?!)", "underscores": "(?!.*_)"}.get(quote, "")
    return re.compile(f"{refusal}(?![{CURLY}]){usual.pattern}")


def further_supports(items: list[Item], may_skip: bool) -> list[Item]:
    """The leading Support2, Support3 ... that can follow a support after slashes.

    `may_skip`: a slot may stay empty. The specification knows no such slot, and `n/1//2` is a name.
    """
    found: list[Item] = []
    for item in items:
        is_finite = type(item.value) in (int, float) and number(repr(item.value)) is not None
        gap = slot_of(item) - (slot_of(found[-1]) if found else 1)
        follows = gap == 1 or (gap > 1 and may_skip)
        if not (follows and is_finite):
            break
        found.append(item)
    return found


def slot_of(item: Item) -> int:
    """2 for Support2, and so on; 0 for any other attribute."""
    match = _FURTHER_SUPPORT.fullmatch(item.key)
    return int(match[1]) if match else 0
