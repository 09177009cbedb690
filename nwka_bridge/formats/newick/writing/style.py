"""What all styles share: the walk over a tree, names, numbers, and the count of what is lost."""

from __future__ import annotations

import math
import re
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable
from functools import lru_cache

from ....errors import count_lost
from ....files.pasted_text import CURLY
from ....model.garbage_collector import CollectorPaused
from ....model.node import Node
from ....model.tree import Tree
from ....model.values import same_value, short_text
from ....options import WriteOptions
from ..entries import Form
from ..literals import number
from ..node_text import NO_BRACKETS, NodeText, WrittenBrackets
from ..quoting import fully_escaped, newick_quoted, unescaped_quoted
from ..reading.labels import MISSING, is_odd_number, supports_in
from ..reading.node_numbers import node_numbers
from ..reading.quick_brackets import portable_form
from ..syntax import decoded_text_of, text_of
from .outgoing import SLOT_OF_KEY, Item, OutgoingNode

# All but the characters that end or change a bare label in some reader.
BARE_CHARACTER = r"""[^\s\x00-\x1f\ufeff\u200b\u2060()\[\]{}:;,='"\\%s]"""
# A lone tip starts the line, where some words mean something else.
_HARMLESS_START = re.compile(r"(?!end|BZh)[A-Z0-9][A-Z0-9_.]*", re.I | re.A)
_ARE_SUPPORTS = re.compile(r"[0-9]{1,9}\.?[0-9]*/(?:[1-9][0-9]{0,8}|0)(?:\.[0-9]+|)").fullmatch
_AS_THEY_CAME = ("auto", "needed", "underscores")  # The ways of quoting that leave a number bare.


def plain_nodes(bracket: str = "") -> Callable[[str], re.Match[str] | None]:
    """Matches the text of a node that has at most a word or a support, a length, and `bracket`.

    Its groups are the word, the support, the length and the bracket.
    """
    word, number = r"[A-Za-z][A-Za-z0-9_.|-]*", r"[0-9]{1,99}\.?[0-9]*"
    length = rf"{number}(?:[eE]-[0-9]+|)"
    return re.compile(rf"\)?(?:({word})|({number})|)(?::({length})|)({bracket}|)").fullmatch


class Style(ABC):
    """Writes trees one by one, and counts in `losses` what it cannot hold."""

    bare = re.compile(BARE_CHARACTER % "" + "+")
    quoted = staticmethod(newick_quoted)
    plain_node = staticmethod(plain_nodes())
    words_go_bare = True  # False where a tip's name is never simply copied, as in NEXUS.
    clades_take_labels = True  # False for a tree whose labels have to go in brackets.
    keeps_node_numbers_bare = True  # False to quote a clade's name that came as a bare number.
    keeps_unnamed_supports = False  # True where `95/100` stays one label.
    _supports_need_point = False  # True to write the support 4 as `4.0`.

    def __init__(self, options: WriteOptions, losses: Counter[str]) -> None:
        self.options = options
        self.losses = losses
        self.wanted = options.key_filter()
        self._rounding = None if options.precision is None else f".{options.precision}g"
        self.bare_numbers: list[str] = []  # The clades' names that this tree has had written so.
        self._may_copy = not (
            self.wanted
            or self._rounding
            or options.quote == "unescaped"
            or options.brackets != "auto"
            or options.mark_forms
            or options.quote_keys
            or options.one_type
        )
        self._copies_plain_nodes = self._may_copy and options.quote == "auto"
        # The option `quote` comes down to which names may go bare, and which keep their quotes.
        self.tips_keep_quotes = options.quote not in ("needed", "never")
        self.bare_inner = _bare_names(self.bare, options.quote)
        self.bare_tip = self.bare_inner if self.tips_keep_quotes else Style.bare

    @abstractmethod
    def tree_text(self, tree: Tree) -> str:
        """The whole tree, with its semicolon."""

    @abstractmethod
    def spelled_out(self, node: OutgoingNode) -> str:
        """All that follows the children of any node, made from its values."""

    @abstractmethod
    def copied_brackets(self, written: WrittenBrackets, form: str) -> WrittenBrackets | None:
        """What to write for portable brackets of this form, or None to have them spelled out."""

    def nodes_text(self, tree: Tree, tree_name: str | None = None) -> str:
        """The tree's nodes. `tree_name` is to go on the root.

        Only the whole text shows whether its numbers will be read as supports or as names. If
        wrongly, such names get quotes, and if that is not enough, the supports a decimal point.
        """
        self.bare_numbers = []
        text = self.unchecked_text(tree, tree_name)
        found = node_numbers(text)
        if (found or self.bare_numbers) and set(found) != set(self.bare_numbers):
            return self._careful_text(tree, tree_name, text)
        return text

    def _careful_text(self, tree: Tree, tree_name: str | None, text: str) -> str:
        usual = self.losses, self.keeps_node_numbers_bare
        self.losses, self.keeps_node_numbers_bare = Counter(), False  # Losses count only once.
        if self.bare_numbers:
            text = self.unchecked_text(tree, tree_name)
        if node_numbers(text) and any(map(self._shows_support, tree.nodes())):
            self._supports_need_point = True
            text = self.unchecked_text(tree, tree_name)
            self._supports_need_point = False
        self.losses, self.keeps_node_numbers_bare = usual
        return text

    def _shows_support(self, node: Node) -> bool:
        """Whether a clade's label is its support."""
        is_chosen = node._name is None or self.options.label == "support"
        return bool(node._children) and node._support is not None and is_chosen

    def unchecked_text(self, tree: Tree, tree_name: str | None = None) -> str:
        root = self.outgoing(tree.root)
        root.is_root, root.tree_name = True, tree_name
        root_text = self.spelled_out(root)
        if root.is_tip:
            return root_text if root.name is not None else "()" + root_text
        out = ["("]  # Every node gets a comma; the last one's gives way to its parent's text.
        add, node_text = out.append, self.node_text
        stack = [(iter(tree.root._children), ")" + root_text)]
        with CollectorPaused():
            while stack:
                for node in stack[-1][0]:
                    if node._children:
                        add("(")
                        stack.append((iter(node._children), ")" + node_text(node)))
                        break
                    add(node_text(node))
                    add(",")
                else:
                    if not out[-2] and out[-3] == "(":
                        out[-2] = "()"  # An only child with nothing to say would read as none.
                    out[-1] = stack.pop()[1]
                    add(",")
        out.pop()
        return "".join(out)

    def node_text(self, node: Node) -> str:
        """All that follows a node's children.

        Most nodes are only a label and a length, whose digits are copied if they still hold. For
        one that needs more, `_reworked_text` gives the same text more slowly.
        """
        is_plain = (
            node._notes is None and self._copies_plain_nodes and self.plain_node(node._source)
        )
        if not is_plain:
            return self._reworked_text(node)
        word, number, digits, bracket = is_plain.groups()
        name, length, support = node._name, node._length, node._support
        if not node._children:
            if support is not None:
                return self._reworked_text(node)
            is_bare = name is None or (name == word and self.words_go_bare)
            label = (name or "") if is_bare else self.tip_label(name or "", False)
        elif not self.clades_take_labels or self._supports_need_point:
            return self._reworked_text(node)
        elif support is None and name in (None, word):
            label = name or ""
        elif name is None and support is not None and 0 < support < math.inf:
            label = number if number and float(number) == support else short_text(support)
        else:
            return self._reworked_text(node)
        if length is None:
            return label + bracket
        if digits is None or float(digits) != length:
            digits = float.__repr__(length)
        return f"{label}:{digits}{bracket}"

    def _reworked_text(self, node: Node) -> str:
        """A node's label and length round any brackets that nobody has touched, or else all of it
        spelled out.
        """
        as_read = text_of(node)
        form: str | None
        if as_read.has_only_supports and not as_read.brackets:
            form, label = "", self._untouched_supports(node, as_read)
        else:
            form = self._untouched_form(node, as_read)
            label = None if form is None else self._label_alone(node, as_read)
        if label is None:
            brackets = None
        elif form and as_read.undecoded:
            brackets = self.copied_brackets(as_read.undecoded, form)
        else:
            brackets = NO_BRACKETS
        if brackets is None:
            return self.spelled_out(self.outgoing(node, as_read))
        before, between, after = brackets
        if node._length is None:
            return f"{label}{before}{between}{after}"
        return f"{label}{before}:{between}{self.length_text(node._length, as_read)}{after}"

    def outgoing(self, node: Node, as_read: NodeText | None = None) -> OutgoingNode:
        return OutgoingNode(node, decoded_text_of(node, as_read), self.wanted)

    def _untouched_form(self, node: Node, as_read: NodeText) -> str | None:
        """The form of brackets that may be copied; "" if the node needs none; otherwise None."""
        if node._notes is not None:
            attributes, comments = node._notes
            return None if attributes._values or comments or as_read.field_keys else ""
        if as_read.brackets is None:
            return ""
        return portable_form(as_read) if as_read.brackets and self._may_copy else None

    def _untouched_supports(self, node: Node, as_read: NodeText) -> str | None:
        """`95/100`, if nobody has touched it and this style would write it so."""
        if not (self._may_copy and self.keeps_unnamed_supports) or self._supports_need_point:
            return None
        is_same = node._notes is None and node._name is None and node._support == as_read.support
        label = as_read.shown_name or ""
        return label if is_same and node._children and _ARE_SUPPORTS(label) else None

    def _label_alone(self, node: Node, as_read: NodeText) -> str | None:
        """The label, if that can hold all there is of the node's name and support."""
        name, support = node._name, node._support
        if support is None and not node._children:
            return "" if name is None else self.tip_label(name, _came_quoted(name, as_read))
        if not (node._children and self.clades_take_labels):
            return None
        if support is None:
            return "" if name is None else self._clade_name(name, as_read)
        is_label = name is None and as_read.support_form in (None, Form.LABEL)
        text = self.support_text(support, as_read) if is_label and math.isfinite(support) else ""
        return text if text[:1].isdigit() else None

    def _clade_name(self, name: str, as_read: NodeText) -> str:
        came_as_number = as_read.shown_support == name == as_read.name_text and (
            name.isdigit() or is_odd_number(name)
        )
        if came_as_number and self.keeps_node_numbers_bare and self.options.quote in _AS_THEY_CAME:
            self.bare_numbers += [name] * name.isdigit()
            return name
        return self.inner_label(name, as_read.name_is_quoted and as_read.name_text == name)

    def tip_label(self, name: str, quote: bool) -> str:
        if (quote and self.tips_keep_quotes) or not self.bare_tip.fullmatch(name):
            return self.quoted_name(name)
        return name

    def inner_label(self, name: str, quote: bool) -> str:
        if self.options.quote == "never":
            return Style.tip_label(self, name, quote)
        is_support = supports_in(name) if "/" in name else name < "A" and number(name) is not None
        # To the letter of NWKA, an internal name that starts with a digit is no name.
        quote = quote or (self.options.quote in ("escaped", "unescaped") and name[:1].isdigit())
        is_bare = not (quote or is_support) and self.bare_inner.fullmatch(name)
        return name if is_bare else self.quoted_name(name)

    def quoted_name(self, name: str) -> str:
        if self.options.quote == "escaped":
            return fully_escaped(name, "'")
        unescaped = unescaped_quoted(name) if self.options.quote == "unescaped" else None
        return unescaped or self.quoted(name)

    def name_label(self, node: OutgoingNode) -> str:
        if node.name is None:
            return ""
        if not node.is_tip:
            return self._clade_name(node.name, node.as_read)
        quote = _came_quoted(node.name, node.as_read)
        odd_start = node.is_root and not _HARMLESS_START.fullmatch(node.name)
        return self.tip_label(node.name, quote or odd_start)

    def name_before_support(self, node: OutgoingNode) -> str | None:
        """The name, if it can go bare in `name/97`. Few readers take anything after a quote."""
        name = node.name
        is_word = name and "/" not in name and name != MISSING and supports_in(f"{name}/1")
        return name if name and is_word and self.inner_label(name, False) == name else None

    def float_text(self, value: float, as_read: str | None = None) -> str:
        if self._rounding:
            text = format(value, self._rounding)
            return short_text(float(text)) if "e+" in text and abs(value) < 1e15 else text
        return as_read or float.__repr__(value)

    def length_text(self, length: float | None, as_read: NodeText) -> str:
        """The length without its colon, or "" if there is none."""
        if length is None:
            return ""
        is_same = as_read.length == length or same_value(as_read.length, length)
        return self.float_text(length, as_read.length_text if is_same else None)

    def support_text(self, support: float | None, as_read: NodeText) -> str:
        """The support, or "" if there is none that can be written."""
        if support is None:
            return ""
        digits = as_read.support_text if as_read.support == support else None
        text = self.float_text(support, digits or short_text(support))
        if not math.isfinite(float(text)):
            self.losses["support"] += 1
            return ""
        if self._supports_need_point and text.isdigit():
            return text + ".0"
        return text if text[0].isdigit() or support < 0 else short_text(support)

    def number_text(self, item: Item) -> str:
        """An int or a float, spelled so that it is read as the same type."""
        as_read = item.entry.text if item.entry and item.same else item.digits
        if not isinstance(item.value, float):
            return as_read or int.__repr__(item.value)
        return self.float_value_text(item.value, as_read)

    def float_value_text(self, value: float, as_read: str | None = None) -> str:
        """An attribute's float, which must not pass for an int."""
        text = format(value, self._rounding) if self._rounding else as_read or float.__repr__(value)
        if self._rounding and "e+" in text:
            text = self.float_text(value)
        return text + ".0" if "." not in text and text.lstrip("-").isdigit() else text

    def supports_label(self, support: str, further: list[Item]) -> str:
        """`95/100`. A support that is absent leaves its slot empty, as IQ-TREE does."""
        last = 1
        for item in further:
            slot = SLOT_OF_KEY[item.key]
            support += "/" * (slot - last) + self.number_text(item)
            last = slot
        return support

    def lose_header(self, tree: Tree, shows_rooting: bool = False) -> None:
        """Count what a format with nothing before the tree leaves out."""
        if tree.rooted is not None and not shows_rooting:
            self.losses["rooting"] += 1
        if tree.weight is not None:
            self.losses["tree weight"] += 1
        if tree.attributes:
            keys = [key for key in tree.attributes if not self.wanted or self.wanted(key)]
            count_lost(self.losses, "tree attribute", keys)
        if tree.comments:
            self.losses["comment"] += len(tree.comments)


def is_safe_float(value: object) -> bool:
    """Whether it is a float that reads back as one, however it is rounded."""
    return type(value) is float and -1e300 < value < 1e300


def _came_quoted(name: str, as_read: NodeText) -> bool:
    """A name that was quoted stays so, since DendroPy then keeps its underscores."""
    return as_read.name_is_quoted and as_read.name_text == name


@lru_cache(maxsize=32)
def _bare_names(usual: re.Pattern[str], quote: str) -> re.Pattern[str]:
    # Two names with a curly quote at an end could pass for one name in such quotes.
    refusal = {"always": "(?!)", "underscores": "(?!.*_)"}.get(quote, "")
    return re.compile(f"{refusal}(?![{CURLY}]){usual.pattern}")
