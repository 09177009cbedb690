"""What an ETE node shows. To ETE, the NHX keys `name`, `dist` and `support` are the fields."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping
from typing import Any

from ...formats import door
from ...formats.newick.entries import Form
from ...formats.newick.literals import length_number
from ...formats.newick.syntax import text_of
from ...model.node import Node
from ...model.values import same_value
from ..host import Host, Showing
from ..record import CONVERTED, LENGTH, NAME, NO_KEYS, ROUTE, SUPPORT, Packed, Route, route_of

FIELD_OF_KEY = {"name": "name", "dist": "length", "support": "support"}
_MAY_HAVE_FIELD = re.compile("name|dist|support").search


class EteHost(Host):
    """The part of a host that is the same in both."""

    splits_labels = moves_supports = True
    losses: Counter[str]

    def __init__(self, reserved: frozenset[str]) -> None:
        """A node cannot show the `reserved` keys."""
        self.reserved = reserved
        self._slashed_labels: set[str] = set()

    def given_by_text(self, text: door.NodeText, route: Route) -> Showing:
        name, support = text.name, text.support
        if (
            name
            and text.shown_support
            and not route.syntax.names
            and text.is_name_shown_as_support()
        ):
            return (
                None,
                text.length,
                float(name),
                self._keys_in(text, route),
                (),
            )  # A node's number.
        if text.brackets is None:
            return name, text.length, support, NO_KEYS, ()
        keys = text.nhx_texts
        if keys and self.reserved.isdisjoint(keys) and "__" not in text.source:
            return name, text.length, support, keys, ()
        keys = self._keys_in(text, route)
        for key, value in nhx_fields(text, route.syntax).items():  # The record gets these too.
            setattr(
                text, FIELD_OF_KEY[key], (value or text.name) if key == "name" else float(value)
            )
        return text.name, text.length, text.support, keys, ()

    def _keys_in(self, text: door.NodeText, route: Route) -> Mapping[str, Any]:
        if text.brackets is None or (text.has_only_supports and text.brackets):  # `[98]` is no key.
            return NO_KEYS
        return self._showable(route.syntax.notes(text.source, text, route.typed)[0])

    def keys_given(self, node: Node, route: Route) -> Mapping[str, Any]:
        return self._showable(door.notes_of(node, route.typed)[0])

    def given_by_node(self, node: Node, route: Route, is_clade: bool) -> Showing:
        return node._name, node._length, node._support, self.keys_given(node, route), ()

    def _showable(self, keys: Mapping[str, Any]) -> Mapping[str, Any]:
        return {key: value for key, value in keys.items() if self.can_show(key)} or NO_KEYS

    def can_show(self, key: str) -> bool:
        return key not in self.reserved

    def finish_node(self, node: Node, native: Any, record: Packed | None, now: Showing) -> None:
        if node._text is not None and record:  # Only a node that was edited has been decoded.
            _follow_nhx_fields(node, record)
        if node._name and "/" in node._name and self.children_of(native):
            is_converted = record and route_of(record[ROUTE]).maker == CONVERTED
            if not (is_converted or text_of(node).name_is_quoted):
                self._slashed_labels.add(node._name)

    def split_pairs(self, root: Node) -> None:
        """Take `98.4/97` for two supports, even if ETE was told that labels are names."""
        if not self._slashed_labels:
            return
        pairs = {label for label in self._slashed_labels if door.label_fields(label)[0] is None}
        for node in root.nodes() if pairs else ():
            if node._name in pairs and node._children and node._support is None:
                door.relabel(node, node._name, is_name=False)


def _follow_nhx_fields(node: Node, record: Packed) -> None:
    """ETE writes each field again as a key, `a:1[&&NHX:dist=1]`. The two must stay equal."""
    was = {"name": record[NAME], "dist": record[LENGTH], "support": record[SUPPORT]}
    for key, text in nhx_fields(node._text, route_of(record[ROUTE]).syntax).items():
        value = getattr(node, FIELD_OF_KEY[key])
        if same_value(was[key], value) or key not in node._keys():
            continue
        if value is None:
            del node.attributes[key]
        elif str(value) != text and node.attributes[key] != value:
            node.attributes[key] = value


def nhx_fields(text: door.NodeText, syntax: door.Syntax) -> dict[str, str]:
    """The texts of the NHX keys that ETE takes for a name, dist and support. The last one wins."""
    if "&" not in text.source or not _MAY_HAVE_FIELD(text.source):
        return {}
    text = text if text.undecoded is None else syntax.decoded(text.source, text)
    entries = sorted([*text.keyed_fields.values(), *text.entries.values()], key=lambda e: e.order)
    pairs = [(entry.key or "", entry.text) for entry in entries if entry.form == Form.NHX]
    return {
        key: value
        for key, value in pairs
        if key == "name" or (key in ("dist", "support") and length_number(value) is not None)
    }
