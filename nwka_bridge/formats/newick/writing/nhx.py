"""NHX as ETE and forester read it: one `[&&NHX:key=value]` bracket after the length."""

from __future__ import annotations

import re

from ....files.spans import SPACE
from ....model.tree import Tree
from ....model.values import is_number, same_value, value_text
from ..entries import LENGTH, NAME, SUPPORT, Form
from ..literals import length_number, nhx_value, number
from .style import Item, OutgoingNode, Style

# NHX has no quotes or escapes, and ETE splits the text at these even inside a bracket.
_UNSAFE = re.compile(r"[:;(),\[\]=\x00-\x1f]")
_FIELD_OF_ETE_KEY = {"name": NAME, "dist": LENGTH, "support": SUPPORT}
_TAXON_ID = re.compile(r"[0-9]{1,300}")


class NhxStyle(Style):
    def tree_text(self, tree: Tree) -> str:
        self.lose_header(tree)
        return self.nodes_text(tree, tree.name) + ";"

    def copied_brackets(self, rest: str) -> str | None:
        return rest if "[&&" in rest else None

    def node_text(self, node: OutgoingNode) -> str:
        self.losses["comment"] += len(node.comments)
        node.items = [kept for item in node.items for kept in self._restated(item, node)]
        name, support = node.name, self.support_text(node)
        fields = []
        name_entry, support_entry = (self._keyed_in_nhx(node, role) for role in (NAME, SUPPORT))
        label = self.name_label(node)
        if name_entry and name == name_entry.value and not node.is_tip:
            label = ""
            fields.append(name_entry)
        if support and (label or node.is_tip or support_entry or not support[0].isdigit()):
            fields.append((support_entry or Item("support", ""))._replace(value=support))
            support = ""
        taken = {
            "name": bool(label),
            "length": node.length is not None,
            "support": bool(support),
        }
        items = [item for item in node.items if self._stays_attribute(item, node, taken)]
        self.losses["attribute"] += len(node.items) - len(items)
        node.keeps_keys &= len(items) == len(node.items)
        if support.isdigit() and any(nhx_safe(item.key).lower() == "support" for item in items):
            support += ".0"  # Beside a support key, a label of digits alone is a name.
        elif label and fields and name and _TAXON_ID.fullmatch(name):
            names = (
                self._value_text(item) for item in items if nhx_safe(item.key).lower() == "name"
            )
            label = name if all(text == name for text in names) else label
        pairs = [
            f":{item.key}={item.value}"
            if any(item is field for field in fields)
            else self._pair(item, node)
            for item in node.with_fields(items, fields)
        ]
        if node.tree_name is not None:
            safe = nhx_safe(node.tree_name)
            self.losses["tree name"] += safe != node.tree_name
            pairs.append(f":TreeName={safe}")
        length = self.length_text(node)
        bracket = f"[&&NHX{''.join(pairs)}]" if pairs else ""
        return label + support + (length and ":" + length) + bracket

    def _restated(self, item: Item, node: OutgoingNode) -> list[Item]:
        """ETE writes each field again as a key, and reads that first. It follows the field."""
        role = _FIELD_OF_ETE_KEY.get(item.key)
        if not (role and item.same and item.entry and item.entry.form is Form.NHX):
            return [item]
        as_read, now = node.fields.get(role), getattr(node, role.lower())
        before = as_read and (as_read.text if role == NAME else length_number(as_read.text))
        if before is None or same_value(before, now):
            return [item]
        return [] if now is None else [Item(item.key, now)]

    def _keyed_in_nhx(self, node: OutgoingNode, role: str) -> Item | None:
        entry = node.fields.get(role)
        if entry and entry.form is Form.NHX and entry.key and entry.key.lower() == role.lower():
            return (
                Item(entry.key, entry.text, entry) if nhx_safe(entry.text) == entry.text else None
            )
        return None

    def _stays_attribute(self, item: Item, node: OutgoingNode, taken: dict[str, bool]) -> bool:
        """False for a key that a reader would take for a field that the node does not have."""
        key = nhx_safe(item.key).lower()
        if key not in ("name", "length", "support", "prob", "treename") or taken.get(key):
            return True
        if key == "treename":
            return not node.is_root
        if key == "name":
            return False
        is_text = length_number(nhx_safe(self._value_text(item))) is None
        return is_text or (key == "prob" and node.support is not None)

    def _pair(self, item: Item, node: OutgoingNode) -> str:
        entry, key = item.entry, node.key_as_read(item)
        from_nhx = entry is not None and entry.form is Form.NHX
        if not (entry and from_nhx and key == entry.key and not re.search(r"[:=\[\]\r\n]", key)):
            safe_key = nhx_safe(key) or "_"
            self.losses["attribute key"] += safe_key != key
            key = safe_key
        text = self._value_text(item)
        if from_nhx and item.same and not re.search(r"[:\[\]\r\n]", text):
            safe = text
        else:
            safe = nhx_safe(text)
        rounded = is_number(item.value) and number(safe) is not None and self.options.precision
        if not (rounded or same_value(nhx_value(safe), item.value)):
            as_text = safe == text and isinstance(item.value, str)
            self.losses["attribute type" if as_text else "attribute value"] += 1
        return f":{key}={safe}"

    def _value_text(self, item: Item) -> str:
        value, entry = item.value, item.entry
        if is_number(value):
            return self.number_text(item)
        if isinstance(value, (list, tuple)) and not (
            entry and item.same and entry.form is Form.NHX
        ):
            return "|".join(self._value_text(Item("", part)) for part in value)
        return entry.text if entry and item.same else value_text(value)


def nhx_safe(text: str) -> str:
    return _UNSAFE.sub("_", text.strip(SPACE))
