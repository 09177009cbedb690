"""NHX as ETE and forester read it: one `[&&NHX:key=value]` bracket after the length."""

from __future__ import annotations

import re
from functools import lru_cache

from ....errors import count_lost
from ....files.spans import SPACE
from ....model.tree import Tree
from ....model.values import is_number, same_value, value_text
from ..entries import NAME, SUPPORT, Form
from ..literals import nhx_value, number
from ..node_text import WrittenBrackets
from .outgoing import Item, OutgoingNode, with_fields
from .style import Style, is_safe_float, plain_nodes

# NHX has no quotes or escapes, and ETE splits the text at these even inside a bracket.
_UNSAFE = re.compile(r"[:;(),\[\]=\x00-\x1f]")
# What came in NHX goes back as it was, unless it holds one of these.
_ENDS_A_VALUE = re.compile(r"[:\[\]\r\n]").search
# A list, quotes, parentheses, FigTree's `!` and BEAST's `length` differ between `[&...]` and NHX.
_NEEDS_RESPELLING = re.compile(r'[{"()!]|length=').search
_REPEATS_A_FIELD = re.compile(":(?:name|dist|support)=").search  # See `_following_its_field`.
_TAXON_ID = re.compile(r"[0-9]{1,300}")
_FIELD_KEYS = frozenset(["name", "dist", "length", "support", "prob", "treename"])


# Pairs that need no care: no key stands for a field, and no text could be cut at.
_NO_FIELD = "(?!(?i:name|dist|length|support|prob|treename)=)"
_PLAIN_BRACKET = rf"\[&&NHX(?::{_NO_FIELD}[A-Za-z][A-Za-z0-9_]*=[A-Za-z0-9_.|/+-]+){{1,99}}\]"


class NhxStyle(Style):
    plain_node = staticmethod(plain_nodes(_PLAIN_BRACKET))

    def tree_text(self, tree: Tree) -> str:
        self.lose_header(tree)
        return self.nodes_text(tree, tree.name) + ";"

    def copied_brackets(self, written: WrittenBrackets, form: str) -> WrittenBrackets | None:
        pairs = "".join(written)
        if form == Form.AMPERSAND:
            if _NEEDS_RESPELLING(pairs):
                return None
            pairs = "[&&NHX:" + pairs[2:].replace("][&", ":").replace(",", ":")
        return None if _REPEATS_A_FIELD(pairs) else ("", "", pairs)

    def spelled_out(self, node: OutgoingNode) -> str:
        if node.comments:
            self.losses["comment"] += len(node.comments)
        name, support, fields = self._label_and_fields(node)
        items = self._items_beside(node, has_name=bool(name), has_support=bool(support))
        label = self._read_rightly(node, name, support, items) if fields or support else name
        pairs = ""
        for item in with_fields(items, fields):
            pairs += (
                f":{item.key}={item.value}" if item in fields else self._pair(item, node, items)
            )
        if node.tree_name is not None:
            safe = nhx_safe(node.tree_name)
            self.losses["tree name"] += safe != node.tree_name
            pairs += f":TreeName={safe}"
        length = self.length_text(node.length, node.as_read)
        return label + (length and ":" + length) + (pairs and f"[&&NHX{pairs}]")

    def keyed_field(self, node: OutgoingNode, role: str) -> Item | None:
        """The NHX pair that the name or the support was read from."""
        entry = node.as_read.keyed_fields.get(role)
        if not (entry and entry.key and entry.form == Form.NHX):
            return None
        is_own_key = entry.key.lower() == role.lower() and nhx_safe(entry.text) == entry.text
        return Item(entry.key, entry.text, entry) if is_own_key else None

    def _label_and_fields(self, node: OutgoingNode) -> tuple[str, str, list[Item]]:
        """The name or the support for the label, and whichever of them goes in the bracket."""
        name, support = self.name_label(node), self.support_text(node.support, node.as_read)
        fields = []
        keyed_name = self.keyed_field(node, NAME) if name and not node.is_tip else None
        if keyed_name and node.name == keyed_name.value:
            name = ""
            fields.append(keyed_name)
        keyed = self.keyed_field(node, SUPPORT) if support else None
        if support and (name or node.is_tip or keyed or not support[0].isdigit()):
            fields.append(
                Item(keyed.key, support, keyed.entry) if keyed else Item("support", support)
            )
            support = ""
        return name, support, fields

    def _read_rightly(self, node: OutgoingNode, name: str, support: str, items: list[Item]) -> str:
        """Beside the key `support`, a label of digits alone is a name.

        So such a name needs no quotes, and such a support needs a `.0`.
        """
        if support:
            has_key = support.isdigit() and any(_as_read_back(i.key) == "support" for i in items)
            return support + ".0" if has_key else support
        if not (name and node.name and _TAXON_ID.fullmatch(node.name)):
            return name
        names = (self._value_text(item) for item in items if _as_read_back(item.key) == "name")
        return node.name if all(text == node.name for text in names) else name

    def _items_beside(self, node: OutgoingNode, has_name: bool, has_support: bool) -> list[Item]:
        """The attributes, but for those that a reader would take for a field."""
        items = []
        for item in node.items:
            if (key := _as_read_back(item.key)) not in _FIELD_KEYS:
                items.append(item)
            elif (current := _following_its_field(item, node)) is None:
                pass
            elif node.would_fill(key, nhx_safe(self._value_text(current)), has_name, has_support):
                count_lost(self.losses, "attribute", [item.key])
            else:
                items.append(current)
        return items

    def _pair(self, item: Item, node: OutgoingNode, items: list[Item]) -> str:
        entry, key = item.entry, self.key_text(item, node, items)
        if is_safe_float(item.value):
            return f":{key}={self.number_text(item)}"
        text = self._value_text(item)
        came_so = entry and entry.form == Form.NHX and item.same and not _ENDS_A_VALUE(text)
        safe = text if came_so else nhx_safe(text)
        rounded = self.options.precision and is_number(item.value) and number(safe) is not None
        if not (rounded or same_value(nhx_value(safe), item.value)):
            as_text = safe == text and isinstance(item.value, str)
            count_lost(self.losses, "attribute type" if as_text else "attribute value", [item.key])
        return f":{key}={safe}"

    def key_text(self, item: Item, node: OutgoingNode, items: list[Item]) -> str:
        entry, key = item.entry, node.key_as_read(item, items)
        safe = _safe_key(key)
        if safe == key:
            return key
        came_so = entry and entry.form == Form.NHX and key == entry.key
        if came_so and "=" not in key and not _ENDS_A_VALUE(key):
            return key
        count_lost(self.losses, "attribute key", [key])
        return safe

    def _value_text(self, item: Item) -> str:
        value, entry = item.value, item.entry if item.same else None
        if is_number(value):
            return self.number_text(item)
        if isinstance(value, (list, tuple)) and not (entry and entry.form == Form.NHX):
            return "|".join([self._value_text(Item("", part)) for part in value])
        return entry.text if entry else value_text(value)


def _following_its_field(item: Item, node: OutgoingNode) -> Item | None:
    """ETE writes each field again as a key, and reads that first: `a:1[&&NHX:dist=1]`.

    So such a key changes with its field, and goes when that does.
    """
    if not (item.same and item.entry and item.entry.form == Form.NHX):
        return item
    before, now = {
        "name": (node.as_read.name_text, node.name),
        "dist": (node.as_read.length, node.length),
        "support": (node.as_read.support, node.support),
    }.get(item.key, (None, None))
    if before is None or same_value(before, now):
        return item
    return None if now is None else Item(item.key, now)


def nhx_safe(text: str) -> str:
    return _UNSAFE.sub("_", text.strip(SPACE))


@lru_cache(maxsize=1024)
def _safe_key(key: str) -> str:
    return nhx_safe(key) or "_"


@lru_cache(maxsize=1024)
def _as_read_back(key: str) -> str:
    return _safe_key(key).lower()
