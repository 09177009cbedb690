"""A node as a writer sees it: its values now, each beside the way it was written."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from ....model.attributes import Attributes
from ....model.node import Node
from ....model.values import is_number, plain_value, same_value
from ..entries import SUPPORT, Entry
from ..literals import length_number, nhx_value
from ..node_text import NodeText
from ..syntax import Syntax

KeyFilter = Callable[[str], bool] | None

SLOT_OF_KEY = {f"{SUPPORT}{slot}": slot for slot in range(2, 20)}


class Item:
    """An attribute to write.

    `entry` is how it was read, and `same` says that it has not changed since. `digits` is how a
    number was spelled elsewhere than in this node, as in a table.
    """

    __slots__ = ("digits", "entry", "key", "same", "value")

    def __init__(
        self,
        key: str,
        value: Any,
        entry: Entry | None = None,
        same: bool = False,
        digits: str | None = None,
    ) -> None:
        self.key = key
        self.value = value
        self.entry = entry
        self.same = same
        self.digits = digits


class OutgoingNode:
    """`as_read` is the node's decoded text. `items` are the attributes that are `wanted`."""

    __slots__ = (
        *("name", "length", "support", "items", "comments", "as_read"),
        *("is_tip", "is_root", "tree_name", "_attributes", "_keeps_keys"),
    )

    def __init__(self, node: Node, as_read: NodeText, wanted: KeyFilter) -> None:
        self.name, self.length, self.support = node._name, node._length, node._support
        self.is_tip = not node._children
        self.is_root = False
        self.tree_name: str | None = None  # To be written on this node.
        self._attributes: Attributes | None = None
        self._keeps_keys: bool | None = None
        self.as_read = as_read
        self.items: list[Item] = []
        self.comments: Sequence[str] = as_read.comments
        if node._notes is None:
            for key, entry in as_read.entries.items():
                if wanted is None or wanted(key):
                    self.items.append(Item(key, entry.value, entry, True))
        else:
            attributes, self.comments = node._notes
            self._attributes = attributes
            self.items = items_of(attributes, as_read.entries, node._source, wanted)

    def own_text(self) -> NodeText | None:
        """What this node said when it was read, or None if that is not known.

        An edit that gives a node another's branch makes `as_read` that other node's text.
        """
        if self._attributes is None or not isinstance(syntax := self._attributes._decoder, Syntax):
            return None
        return syntax.node_text(self._attributes._source)

    def key_as_read(self, item: Item, written: list[Item]) -> str:
        """`x` for the `x2` of `[&x=1,x=2]`, if reading the `written` items will number it again."""
        if item.entry is None or item.entry.key in (None, item.key):
            return item.key
        if self._keeps_keys is None:
            self._keeps_keys = [other.key for other in written] == list(self.as_read.entries)
        return (item.entry.key or item.key) if self._keeps_keys else item.key

    def would_fill(self, key: str, text: str, has_name: bool, has_support: bool) -> bool:
        """Whether a reader would take `key=text` for a field that the node's label leaves empty."""
        if key in ("name", "treename"):
            return self.is_root if key == "treename" else not has_name
        is_empty = {
            "length": self.length is None,
            "support": not has_support,
            "prob": self.support is None or not math.isfinite(self.support),
        }
        return is_empty.get(key, False) and length_number(text) is not None


def items_of(
    attributes: Attributes, entries: Mapping[str, Entry], source: str, wanted: KeyFilter
) -> list[Item]:
    """`entries` are those of `source`, the text that the attributes' owner was read from."""
    items = []
    has_other_digits = attributes._has_other_digits_than(source)
    for key, value in attributes._values.items():
        if wanted is None or wanted(key):
            entry = entries.get(key)
            digits = _digits(attributes, key, value) if has_other_digits else None
            same = (
                entry is not None
                and (digits is None or digits == entry.text)
                and same_value(entry.value, value)
            )
            plain = entry.value if entry and same else plain_value(value)
            items.append(Item(key, plain, entry, same, digits))
    return items


def _digits(attributes: Attributes, key: str, value: Any) -> str | None:
    text = attributes.text(key)
    is_list = isinstance(value, list) and same_value(nhx_value(text), value)
    return text if is_list or is_number(value) else None


def with_fields(items: list[Item], fields: list[Item]) -> list[Item]:
    """Put the fields that go in a bracket back among the attributes, where they stood."""
    for field in fields:
        order = field.entry.order if field.entry else math.inf
        later = (i for i, item in enumerate(items) if item.entry and item.entry.order > order)
        place = next(later, len(items))
        items = [*items[:place], field, *items[place:]]
    return items


def further_supports(items: list[Item], may_skip: bool) -> list[Item]:
    """The leading Support2, Support3 ... that can follow a support after slashes.

    `may_skip`: a slot may stay empty. The specification knows no such slot, and `n/1//2` is a name.
    """
    found: list[Item] = []
    last = 1
    for item in items:
        slot = SLOT_OF_KEY.get(item.key, 0)
        follows = slot == last + 1 or (slot > last and may_skip)
        if not (follows and type(item.value) in (int, float) and abs(item.value) < 1e308):
            break
        found.append(item)
        last = slot
    return found
