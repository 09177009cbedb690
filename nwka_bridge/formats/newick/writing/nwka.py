"""NWKA and the trees of NEXUS: attributes in `[&key=value]` brackets, which hold anything."""

from __future__ import annotations

import json
import re
from collections import Counter
from collections.abc import Iterable, Mapping
from functools import partial
from itertools import takewhile
from numbers import Integral, Real
from typing import Any, cast

from ....model.attributes import Attributes
from ....model.tree import Tree
from ....model.values import is_number, same_value, value_text
from ....model.vocabulary import MRBAYES_EVENTS
from ....options import WriteOptions
from ..entries import FIELD_OF_KEY, NAME, SUPPORT, Entry, Form, Place
from ..header import TreeBrackets, is_tree_command, weight_of
from ..literals import (
    SIMPLE_ITEM,
    SIMPLE_VALUE,
    figtree_colour,
    number,
)
from ..node_text import NO_BRACKETS, WrittenBrackets
from ..quoting import fully_escaped, nwka_quoted, reads_as_comment, spec_quoted, unescaped_quoted
from .figtree_types import colour_to_draw, text_keys
from .marks import marks_of
from .outgoing import Item, OutgoingNode, further_supports, items_of, with_fields
from .style import BARE_CHARACTER, Style, is_safe_float

_SIMPLE_VALUE = re.compile(SIMPLE_VALUE)
_LIST_TOKEN = re.compile(rf"\s*({SIMPLE_ITEM}|[{{}},])", re.A)
_RUN_ON = re.compile(r"[^{},]\0[^{},]")
_FIELD_KEYS = frozenset([*FIELD_OF_KEY, "prob", "treename"])
_IN_ODD_KEY = re.compile(r"""[/:;'"\\(){}]""")
_SPACE_BETWEEN_WORDS = re.compile(r"(?<=\S) +(?=\S)")
_LENGTH_KEY = re.compile(r'(?<=[&,!])(?:length|"length")(?==)')
_PLACES = {"before": Place.BEFORE_COLON, "after": Place.AFTER_LENGTH}


class _Label:
    """A node's label, and what it leaves for the brackets."""

    __slots__ = ("fields", "has_name", "has_support", "items", "support_bracket", "text")

    def __init__(self, items: list[Item]) -> None:
        self.text = ""
        self.has_name = self.has_support = False  # Whether these are written without a key.
        self.support_bracket = ""  # RAxML's `[98]`
        self.items = items
        self.fields: list[Item] = []  # Those that need a key, each with its text as the value.


class NwkaStyle(Style):
    """Reads the same in both dialects, but for comments, which the specification lacks.

    TreeViewer loses a length that follows a bracket, and replaces it with any bare key `length`.
    So no bracket goes between the colon and the length, and that key gets quotes.
    """

    bare = re.compile(BARE_CHARACTER % "/" + "+")
    bare_key = re.compile(r"(?![&!])" + BARE_CHARACTER.replace("()", "") % "/" + "+")
    quoted = staticmethod(nwka_quoted)
    keeps_unnamed_supports = True  # `95/100`, `Node2/97` and `:0.1[97]`
    keeps_brackets_after_colon = False
    keeps_mrbayes_brackets = False
    length_key, other_length_key = '"length"', "length="  # How it is written, and how it is not.
    keeps_node_numbers_bare = False  # To the specification they are supports.

    def __init__(self, options: WriteOptions, losses: Counter[str]) -> None:
        super().__init__(options, losses)
        self._keys_to_quote = {key.casefold() for key in options.quote_keys}
        self._asked_place = _PLACES.get(options.brackets)
        between = Place.AFTER_COLON if self.keeps_brackets_after_colon else Place.AFTER_LENGTH
        self._place_for = Place.BEFORE_COLON, between, Place.AFTER_LENGTH  # By where it was read.
        self._ordinary_keys: set[str] = set()  # Those that have proved to need no care.
        self._text_keys: set[str] = set()  # What the option `one_type` found in this tree.

    def quoted_value(self, text: str) -> str:
        if self.options.quote == "escaped":
            return fully_escaped(text, '"')
        if self.options.quote == "unescaped":
            if (unescaped := unescaped_quoted(text, "\"'")) is not None:
                return unescaped
            self.losses["attribute value"] += 1
        return spec_quoted(text, '"')

    def nodes_text(self, tree: Tree, tree_name: str | None = None) -> str:
        if self.options.one_type:
            self._text_keys, has_mixed_labels = text_keys(tree, self.wanted)
            self.clades_take_labels = not has_mixed_labels
        return super().nodes_text(tree, tree_name)

    def tree_text(self, tree: Tree) -> str:
        brackets = [*self.tree_commands(tree), self.attributes_bracket(tree.attributes)]
        brackets += self.comment_brackets(tree.comments, of_tree=True)
        return " ".join([*filter(None, brackets), self.nodes_text(tree, tree.name)]) + ";"

    def copied_brackets(self, written: WrittenBrackets, form: str) -> WrittenBrackets | None:
        if form != Form.AMPERSAND:
            return None
        before, between, after = written
        if between and not self.keeps_brackets_after_colon:
            between, after = "", between + after
        other = self.other_length_key
        if other in before or other in after or other in between:
            respelled = partial(_LENGTH_KEY.sub, self.length_key)
            return respelled(before), respelled(between), respelled(after)
        return before, between, after

    def tree_commands(self, tree: Tree) -> list[str]:
        commands = [] if tree.rooted is None else ["[&R]" if tree.rooted else "[&U]"]
        if tree.weight is not None:
            unchanged = same_value(weight_of(tree._weight_text), tree.weight)
            text = self.float_text(float(tree.weight), tree._weight_text if unchanged else None)
            commands.append(f"[&W {text}]")
        return commands

    def attributes_bracket(self, attributes: Attributes) -> str:
        """The bracket of a tree or a taxon, or "" if there is nothing to put in it."""
        is_own = isinstance(attributes._decoder, TreeBrackets)
        entries = cast(Mapping[str, Entry], attributes._as_read() if is_own else {})
        items = items_of(attributes, entries, attributes._source if is_own else "", self.wanted)
        return f"[&{','.join(map(self._tree_pair, items))}]" if items else ""

    def comment_brackets(self, comments: Iterable[str], of_tree: bool = False) -> list[str]:
        brackets = []
        for comment in comments:
            mended = comment.replace("[", "(").replace("]", ")")
            text = next((text for text in (comment, mended) if self._holds(text, of_tree)), None)
            self.losses["comment"] += text != comment
            if text is not None:
                brackets.append(f"[{text}]")
        return brackets

    def _holds(self, comment: str, of_tree: bool) -> bool:
        if of_tree and "=" not in comment:  # A tree has no support for a number to become.
            return not is_tree_command(comment) and reads_as_comment("a " + comment)
        return reads_as_comment(comment)

    def spelled_out(self, node: OutgoingNode) -> str:
        if self.keeps_mrbayes_brackets and "[&B " in node.as_read.source and _is_mrbayes(node):
            items, node.items = node.items, []
            brackets = (f"{_mrbayes_opening(item)}{self.number_text(item)}]" for item in items)
            return self.spelled_out(node) + "".join(brackets)
        label = self._label(node)
        length, late_marks = self.length_text(node.length, node.as_read), ""
        if self.options.mark_forms and node.items:
            for item, mark, place in marks_of(node, self.options, as_read=False):
                label.items = [other for other in label.items if other is not item]
                if place and length:
                    late_marks += mark
                else:
                    label.text += mark
        has_pairs = label.items or label.fields
        before, between, after = self._brackets(node, label) if has_pairs else NO_BRACKETS
        closing = label.support_bracket
        if node.comments:
            closing += "".join(self.comment_brackets(node.comments))
        branch = length and f":{between}{length}{late_marks}{after}"
        if closing and label.text[-1:] == "_" and not (before or branch):
            closing = " " + closing  # `g__[note]` would be one name.
        return f"{label.text}{before}{branch}{closing}"

    def _label(self, node: OutgoingNode) -> _Label:
        label = _Label(node.items)
        if node.name is not None:
            self._place_name(node, node.name, label)
        if node.support is not None and not self._is_lent(node):
            self._place_support(node, self.support_text(node.support, node.as_read), label)
        if node.tree_name is not None:
            label.fields.append(Item("TreeName", self.quoted_value(node.tree_name)))
        return label

    def _place_name(self, node: OutgoingNode, name: str, label: _Label) -> None:
        entry = None if node.is_tip else self._keyed_field(node, NAME)
        if node.is_tip or (self.clades_take_labels and entry is None):
            label.text, label.has_name = self.name_label(node), True
        else:
            label.fields.append(Item((entry and entry.key) or NAME, self.quoted_value(name), entry))

    def _place_support(self, node: OutgoingNode, support: str, label: _Label) -> None:
        form = self._support_form(node, support, label.has_name)
        label.has_support = form in (Form.LABEL, Form.BRACKET)
        if form == Form.LABEL:
            further = self._supports_in_label(further_supports(label.items, may_skip=False))
            label.items = label.items[len(further) :]
            name = f"{self.name_before_support(node)}/" if label.has_name else ""
            label.text = name + self.supports_label(support, further)
        elif form == Form.BRACKET:
            label.support_bracket = f"[{support}]"
        elif form == Form.AMPERSAND:
            entry = self._keyed_field(node, SUPPORT)
            label.fields.append(Item((entry and entry.key) or SUPPORT, support, entry))

    def _supports_in_label(self, further: list[Item]) -> list[Item]:
        if "supports" in self.options.mark_forms:
            return further
        came_so = takewhile(lambda item: item.entry and item.entry.form == Form.LABEL, further)
        return list(came_so) if self.keeps_unnamed_supports else []

    def _keyed_field(self, node: OutgoingNode, role: str) -> Entry | None:
        entry = node.as_read.keyed_fields.get(role)
        is_keyed = (
            entry and entry.form == Form.AMPERSAND and (entry.key or "").lower() == role.lower()
        )
        return entry if is_keyed else None

    def _is_lent(self, node: OutgoingNode) -> bool:
        """Whether `prob` gave the support, and will give it again."""
        entry = node.as_read.keyed_fields.get(SUPPORT)
        if entry is None or node.as_read.support != node.support:
            return False
        lenders = [item for item in node.items if item.key.casefold() == "prob"]
        return len(lenders) == 1 and lenders[0].entry is entry and lenders[0].same

    def _support_form(self, node: OutgoingNode, support: str, has_name: bool) -> str | None:
        if not support:
            return None
        as_read = node.as_read.support_form if self.keeps_unnamed_supports else None
        if (
            not support[0].isdigit()
            or self._keyed_field(node, SUPPORT)
            or not self.clades_take_labels
        ):
            return Form.AMPERSAND
        keeps_bracket = as_read == Form.BRACKET and self.options.brackets == "auto"
        is_like_weight = node.is_root and not has_name  # As PHYLIP ends a tree: `)[0.5];`
        if keeps_bracket and (has_name or not node.is_tip) and not is_like_weight:
            return Form.BRACKET
        shares_label = as_read == Form.LABEL and self.name_before_support(node)
        if node.is_tip or (has_name and not shares_label):
            return Form.AMPERSAND
        return Form.LABEL

    def _brackets(self, node: OutgoingNode, label: _Label) -> list[str]:
        """The brackets before the colon, after it, and after the length.

        Each attribute stays in the bracket that it came in, but none goes before an earlier one.
        """
        places = ["", "", ""]
        asked, has_length = self._asked_place, node.length is not None
        bracket = (asked or Place.BEFORE_COLON) if has_length else Place.BEFORE_COLON, 0
        pairs: list[str] = []
        for item in with_fields(label.items, label.fields) if label.fields else label.items:
            entry = item.entry
            if asked is None and entry and entry.form in (Form.AMPERSAND, Form.BRACKET):
                own = (
                    self._place_for[entry.place] if has_length else Place.BEFORE_COLON,
                    entry.group,
                )
                if own > bracket:
                    if pairs:
                        places[bracket[0]] += f"[&{','.join(pairs)}]"
                    bracket, pairs = own, []
            if item in label.fields:
                pairs.append(f"{'!' if entry and entry.bang else ''}{item.key}={item.value}")
            else:
                pairs.append(self._node_pair(item, node, label))
        places[bracket[0]] += f"[&{','.join(pairs)}]" if pairs else ""
        return places

    def _node_pair(self, item: Item, node: OutgoingNode, label: _Label) -> str:
        # A key in quotes is taken to the letter, so a repeated one needs its number.
        key = item.key if self._keys_to_quote else node.key_as_read(item, label.items)
        if key not in self._ordinary_keys:
            folded = key.casefold()
            fills = node.would_fill(
                folded, value_text(item.value), label.has_name, label.has_support
            )
            if folded in self._keys_to_quote:
                key = self.quoted_value(key)
            elif not self._may_be_bare(key):
                key = self._odd_key(key)
            elif key == "length":  # BEAST's, which fills no field.
                key = self.length_key
            elif fills or (folded == "length" and self.length_key != "length"):
                key = self.quoted_value(key)
            elif folded not in _FIELD_KEYS:
                self._ordinary_keys.add(key)
        value = item.value
        if key == "color" or (
            isinstance(value, str) and (value[:1] == "#" or self.options.one_type)
        ):
            return self._colour_pair(key, item)
        text = self._forced_text(item) if item.key in self._text_keys else self._value_text(item)
        return f"!{key}={text}" if item.entry and item.entry.bang else f"{key}={text}"

    def _tree_pair(self, item: Item) -> str:
        key = item.key if self._may_be_bare(item.key) else self._odd_key(item.key)
        return self._colour_pair(key, item)

    def _may_be_bare(self, key: str) -> bool:
        """TreeViewer counts parentheses even inside a bracket."""
        needs_escape = self.options.quote == "escaped" and _IN_ODD_KEY.search(key)
        return bool(self.bare_key.fullmatch(key)) and not needs_escape

    def _odd_key(self, key: str) -> str:
        """TreeViewer keeps quotes as part of a key, so it gets bare spaces and backslashes."""
        rest = _IN_ODD_KEY.sub("_", _SPACE_BETWEEN_WORDS.sub("_", key))
        if self.options.quote == "escaped" and self.bare_key.fullmatch(rest):
            return _IN_ODD_KEY.sub(r"\\\g<0>", key)
        return self.quoted_value(key)

    def _colour_pair(self, key: str, item: Item) -> str:
        """A pair that may hold a colour.

        FigTree draws `!color=#ff0000`. It crashes on any other `!color`, and on any other key with
        a bare colour. What was read so is left as it was, unless it is meant for FigTree.
        """
        bang = "!" if item.entry and item.entry.bang else ""
        as_text, is_for_figtree = item.key in self._text_keys, self.options.one_type
        if is_for_figtree or not item.same:
            if colour := colour_to_draw(item.key, item.value, may_respell=is_for_figtree):
                self.losses["attribute key"] += item.key != "color"
                self.losses["attribute value"] += item.value != colour
                return f"!color={colour}"
            bang = "" if key == "color" else bang
            as_text = as_text or bool(figtree_colour(item.value))
        return f"{bang}{key}={self._forced_text(item) if as_text else self._value_text(item)}"

    def _forced_text(self, item: Item) -> str:
        if isinstance(item.value, str):
            return self.quoted_value(item.value)
        self.losses["attribute type"] += 1
        return self.quoted_value(self._value_text(item).strip('"'))

    def _part_text(self, part: Any) -> str:
        """One item of a list."""
        return (
            self.float_value_text(part) if is_safe_float(part) else self._value_text(Item("", part))
        )

    def _value_text(self, item: Item) -> str:
        value, entry = item.value, item.entry
        if is_safe_float(value):
            return self.float_value_text(value) if self._rounding else self.number_text(item)
        rounds = self.options.precision is not None and not isinstance(value, (str, int))
        if entry and item.same and not rounds and (raw := _portable(entry)) is not None:
            return raw
        if isinstance(value, str):
            return value if figtree_colour(value) else self.quoted_value(value)  # As in `!hilight`.
        if isinstance(value, (list, tuple)):
            given = item.digits and Entry(None, value, item.digits, item.digits, Form.AMPERSAND)
            if given and not rounds and (raw := _portable(given)) is not None:
                return raw
            return "{" + ",".join(map(self._part_text, value)) + "}"
        if isinstance(value, bool):
            return value_text(value)
        if is_number(value):
            text = self.number_text(item)
            self.losses["attribute type"] += not _reads_as_number(text, value)
            return text
        if isinstance(value, Real):  # NumPy's numbers, for one.
            return self._value_text(
                Item("", int(value) if isinstance(value, Integral) else float(value))
            )
        self.losses["attribute type"] += 1
        return self.quoted_value(_as_text(value))


def _is_mrbayes(node: OutgoingNode) -> bool:
    """Whether all its attributes came as `[&B IgrBrlens 0.02]`, which `sumt` needs to get back."""
    source = node.as_read.source
    return bool(node.items) and all(
        _mrbayes_opening(item) in source and (is_safe_float(item.value) or type(item.value) is int)
        for item in node.items
    )


def _mrbayes_opening(item: Item) -> str:
    """`[&B CppEvents ` for a length, and `[&E CppEvents ` for a count."""
    name = item.key.removeprefix(MRBAYES_EVENTS)
    return f"[&{'B' if name == item.key else 'E'} {name} "


def _reads_as_number(text: str, value: float) -> bool:
    return number(text) is not None if isinstance(value, float) else len(text) <= 600


def _as_text(value: Any) -> str:
    if isinstance(value, dict):
        try:
            return json.dumps(value, ensure_ascii=False, default=str)
        except TypeError:
            pass
    return str(value)


def _portable(entry: Entry) -> str | None:
    """The value's own text, if it means the same in an `[&...]` bracket of either dialect."""
    raw = entry.raw
    if entry.form in (Form.BRACES, Form.MARK, Form.SIMMAP):
        return None
    if entry.form == Form.NHX and isinstance(entry.value, str):
        return None
    if not isinstance(entry.value, list):
        return raw if _SIMPLE_VALUE.fullmatch(raw) and raw[:1] != "{" else None
    if _SIMPLE_VALUE.fullmatch(raw):
        return raw
    tokens = _LIST_TOKEN.findall(raw)
    # Spaces may go only where they stand between items, not inside one.
    whole = not _LIST_TOKEN.sub("", raw) and not _RUN_ON.search("\0".join(tokens))
    return "".join(tokens) if whole else None
