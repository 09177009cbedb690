"""NWKA and the trees of NEXUS: attributes in `[&key=value]` brackets, which hold anything."""

from __future__ import annotations

import json
import math
import re
from collections import Counter
from collections.abc import Iterable
from itertools import takewhile
from numbers import Integral, Real
from typing import Any

from ....model.attributes import Attributes
from ....model.tree import Tree
from ....model.values import is_number, same_value, value_text
from ....options import WriteOptions
from ..entries import FIELD_OF_KEY, NAME, SUPPORT, Entry, Form, Place
from ..header import TreeBrackets, is_tree_command, weight_of
from ..literals import (
    SIMPLE_ITEM,
    SIMPLE_VALUE,
    figtree_colour,
    length_number,
    number,
    scalar,
)
from ..quoting import nwka_quoted, reads_as_comment, spec_quoted, unescaped_quoted
from ..reading.quick_brackets import pairs_of
from .figtree_types import text_keys
from .marks import marks_of
from .style import BARE_CHARACTER, Item, OutgoingNode, Style, further_supports, items_of

_SIMPLE_VALUE = re.compile(SIMPLE_VALUE)
_LIST_TOKEN = re.compile(rf"\s*({SIMPLE_ITEM}|[{{}},])", re.A)
_RUN_ON = re.compile(r"[^{},]\0[^{},]")
_PLACES = {"before": Place.BEFORE_COLON, "after": Place.AFTER_LENGTH}


class NwkaStyle(Style):
    """Reads the same in both dialects, but for comments, which the specification lacks."""

    bare = re.compile(BARE_CHARACTER % "/" + "+")
    bare_key = re.compile(r"(?![&!])" + BARE_CHARACTER.replace("()", "") % "/" + "+")
    quoted = staticmethod(nwka_quoted)
    keeps_unnamed_supports = True  # `95/100`, `Node2/97` and `:0.1[97]`

    def __init__(self, options: WriteOptions, losses: Counter[str]) -> None:
        super().__init__(options, losses)
        self._keys_to_quote = {key.casefold() for key in options.quote_keys}
        # What the option `one_type` found in the tree that is being written.
        self._text_keys: set[str] = set()
        self._has_mixed_labels = False

    def quoted_value(self, text: str) -> str:
        if self.options.quote == "unescaped":
            if (unescaped := unescaped_quoted(text, "\"'")) is not None:
                return unescaped
            self.losses["attribute value"] += 1
        return spec_quoted(text, '"')

    def nodes_text(self, tree: Tree, tree_name: str | None = None) -> str:
        if self.options.one_type:
            self._text_keys, self._has_mixed_labels = text_keys(tree, self.wanted)
        return super().nodes_text(tree, tree_name)

    def tree_text(self, tree: Tree) -> str:
        brackets = [*self.tree_commands(tree), self.attributes_bracket(tree.attributes)]
        brackets += self.comment_brackets(tree.comments, of_tree=True)
        return " ".join([*filter(None, brackets), self.nodes_text(tree, tree.name)]) + ";"

    def copied_brackets(self, rest: str) -> str | None:
        if "[&&" not in rest:
            return rest
        if ":support=" in rest:
            return None
        pairs = pairs_of(rest[rest.index("[") :])
        texts = (
            f"{key}={self._string_text(raw) if scalar(raw) is raw else raw}" for key, raw in pairs
        )
        return f"[&{','.join(texts)}]{rest.partition('[')[0]}"

    def _string_text(self, text: str) -> str:
        # FigTree reads a colour only without quotes.
        return text if figtree_colour(text) else self.quoted_value(text)

    def tree_commands(self, tree: Tree) -> list[str]:
        commands = [] if tree.rooted is None else ["[&R]" if tree.rooted else "[&U]"]
        if tree.weight is not None:
            unchanged = same_value(weight_of(tree._weight_text), tree.weight)
            text = self.float_text(float(tree.weight), tree._weight_text if unchanged else None)
            commands.append(f"[&W {text}]")
        return commands

    def attributes_bracket(self, attributes: Attributes) -> str:
        """The bracket of a tree or a taxon, or "" if there is nothing to put in it."""
        decoder = attributes._decoder
        entries = decoder.entries(attributes._source) if isinstance(decoder, TreeBrackets) else {}
        items = items_of(attributes, entries, self.wanted)
        return f"[&{','.join(self._pair(item, item.key) for item in items)}]" if items else ""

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

    def node_text(self, node: OutgoingNode) -> str:
        label, items = self.name_label(node), node.items
        fields = []
        name = self._keyed_field(node, NAME)
        if (name or self._has_mixed_labels) and node.name is not None and not node.is_tip:
            label = ""
            fields.append(Item((name and name.key) or NAME, self.quoted_value(node.name), name))
        support = "" if self._is_lent(node) else self.support_text(node)
        form = self._support_form(node, support, bool(label))
        closing = self.comment_brackets(node.comments)
        if form is Form.LABEL:
            further = self._supports_in_label(further_supports(items, may_skip=False))
            items = items[len(further) :]
            node.keeps_keys &= not further
            parts = [
                label and self.name_before_support(node),
                self.supports_label(support, further),
            ]
            label = "/".join(filter(None, parts))
        elif form is Form.BRACKET:
            closing.insert(0, f"[{support}]")
        elif form is Form.AMPERSAND:
            entry = self._keyed_field(node, SUPPORT)
            fields.append(Item(entry.key if entry and entry.key else SUPPORT, support, entry))
        if node.tree_name is not None:
            fields.append(Item("TreeName", self.quoted_value(node.tree_name)))
        unnamed = {
            "name": bool(label) and node.name is not None and not (name and not node.is_tip),
            "length": node.length is not None,
            "support": form in (Form.LABEL, Form.BRACKET),
        }
        length, late = self.length_text(node), ""
        if self.options.mark_forms:
            for item, mark, place in marks_of(node, self.options, as_read=False):
                items = [other for other in items if other is not item]
                label, late = (label, late + mark) if place and length else (label + mark, late)
        before, between, after = self._brackets(node, items, fields, unnamed)
        return label + before + (length and f":{between}{length}{late}{after}") + "".join(closing)

    def _supports_in_label(self, further: list[Item]) -> list[Item]:
        if "supports" in self.options.mark_forms:
            return further
        came_so = takewhile(lambda item: item.entry and item.entry.form is Form.LABEL, further)
        return list(came_so) if self.keeps_unnamed_supports else []

    def _keyed_field(self, node: OutgoingNode, role: str) -> Entry | None:
        entry = node.fields.get(role)
        is_keyed = (
            entry and entry.form is Form.AMPERSAND and (entry.key or "").lower() == role.lower()
        )
        return entry if is_keyed else None

    def _is_lent(self, node: OutgoingNode) -> bool:
        """Whether `prob` gave the support, and will give it again."""
        entry = node.fields.get(SUPPORT)
        if entry is None or number(entry.text) != node.support:
            return False
        lenders = [item for item in node.items if item.key.casefold() == "prob"]
        return len(lenders) == 1 and lenders[0].entry is entry and lenders[0].same

    def _support_form(self, node: OutgoingNode, support: str, has_name: bool) -> Form | None:
        if not support:
            return None
        entry = node.fields.get(SUPPORT)
        as_read = (
            entry.form if entry and entry.key is None and self.keeps_unnamed_supports else None
        )
        if not support[0].isdigit() or self._keyed_field(node, SUPPORT) or self._has_mixed_labels:
            return Form.AMPERSAND
        keeps_bracket = as_read is Form.BRACKET and self.options.brackets == "auto"
        is_like_weight = node.is_root and not has_name  # As PHYLIP ends a tree: `)[0.5];`
        if keeps_bracket and (has_name or not node.is_tip) and not is_like_weight:
            return Form.BRACKET
        shares_label = as_read is Form.LABEL and self.name_before_support(node)
        if node.is_tip or (has_name and not shares_label):
            return Form.AMPERSAND
        return Form.LABEL

    def _brackets(
        self, node: OutgoingNode, items: list[Item], fields: list[Item], unnamed: dict[str, bool]
    ) -> list[str]:
        """The brackets of each place. No attribute goes before the one that it follows."""
        groups: dict[tuple[Place, int], list[str]] = {}
        asked = _PLACES.get(self.options.brackets)
        where = asked if asked and node.length is not None else Place.BEFORE_COLON, 0
        for item in node.with_fields(items, fields):
            entry = item.entry
            if asked is None and entry and entry.form in (Form.AMPERSAND, Form.BRACKET):
                place = entry.place if node.length is not None else Place.BEFORE_COLON
                where = max(where, (place, entry.group))
            if any(item is field for field in fields):
                pair = f"{'!' if entry and entry.bang else ''}{item.key}={item.value}"
            else:
                # A key in quotes is taken to the letter, so a repeated one needs its number.
                key = item.key if self._keys_to_quote else node.key_as_read(item)
                quote_key = key.casefold() in self._keys_to_quote
                quote_key = quote_key or self._would_fill(key, item, node, unnamed)
                pair = self._pair(item, key, quote_key, as_text=item.key in self._text_keys)
            groups.setdefault(where, []).append(pair)
        places = ["", "", ""]
        for (place, _), pairs in groups.items():
            places[place] += f"[&{','.join(pairs)}]"
        return places

    def _would_fill(
        self, key: str, item: Item, node: OutgoingNode, unnamed: dict[str, bool]
    ) -> bool:
        """Whether a reader would take this attribute for a field, unless its key is quoted."""
        folded = key.casefold()
        if folded == "treename":
            return node.is_root
        if folded == "prob":
            empty = node.support is None or not math.isfinite(node.support)
        elif folded in FIELD_OF_KEY and key != "length":
            empty = not unnamed[folded]
        else:
            return False
        return empty and (folded == "name" or length_number(value_text(item.value)) is not None)

    def _pair(self, item: Item, key: str, quote_key: bool = False, as_text: bool = False) -> str:
        if quote_key or not self.bare_key.fullmatch(key):
            key = self.quoted_value(key)
        bang = "!" if item.entry and item.entry.bang else ""
        return f"{bang}{key}={self._forced_text(item) if as_text else self._value_text(item)}"

    def _forced_text(self, item: Item) -> str:
        if isinstance(item.value, str):
            return self.quoted_value(item.value)
        self.losses["attribute type"] += 1
        return self.quoted_value(self._value_text(item).strip('"'))

    def _value_text(self, item: Item) -> str:
        value, entry = item.value, item.entry
        rounds = self.options.precision is not None and not isinstance(value, (str, int))
        if entry and item.same and not rounds and (raw := _portable(entry)) is not None:
            return raw
        if isinstance(value, str):
            return self._string_text(value)
        if isinstance(value, (list, tuple)):
            given = item.digits and Entry(None, value, item.digits, item.digits, Form.AMPERSAND)
            if given and not rounds and (raw := _portable(given)) is not None:
                return raw
            return "{" + ",".join(self._value_text(Item("", part)) for part in value) + "}"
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
    if entry.form is Form.NHX and isinstance(entry.value, str):
        return None
    if not isinstance(entry.value, list):
        return raw if _SIMPLE_VALUE.fullmatch(raw) and raw[:1] != "{" else None
    tokens = _LIST_TOKEN.findall(raw)
    # Spaces may go only where they stand between items, not inside one.
    whole = not _LIST_TOKEN.sub("", raw) and not _RUN_ON.search("\0".join(tokens))
    return "".join(tokens) if whole else None
