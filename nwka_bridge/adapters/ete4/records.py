"""Which of an ETE4 tree's nodes need a record.

A node does if its props do not say all that was read. Every node does if the tree has values that
ETE4's rerooting would leave behind, since a record says which branch a node stood on.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

from ...formats import door
from ...formats.door.host_values import FILLS_A_FIELD, is_plain_pair
from ...formats.newick.entries import Entry, Form, Place
from ...formats.newick.literals import nhx_value, scalar
from ...formats.newick.syntax import decoded_text_of
from ...model.node import Node
from ...model.paml import is_calibration, is_mark
from ...model.supports import is_support_label
from ...model.values import same_value
from ...model.vocabulary import OF_BRANCH, OF_DIVERGENCE, OF_TIME, meaning_among
from ..ete.nodes import FIELD_OF_KEY, nhx_fields
from ..record import CHILDREN, FIELDS_OF_CHILD, RECORD, ROUTE, TREE, Packed, route_of

_HAS_NO_PLACE_IN_NHX = re.compile(r"[:=\[\]\x00-\x1f]|\A | \Z").search


class RecordKeeper:
    """Holds the records of one tree while it is built, and then leaves those that are needed."""

    def __init__(self, reserved: frozenset[str]) -> None:
        self._reserved = reserved
        self.unplaced: dict[Any, Packed] = {}  # Every node's.
        self.text_keys: set[str] = set()  # `dist` and `support`, if NHX's keys gave those as text.
        self._needed: list[Any] = []
        self._keys_of_tips: set[str] = set()
        self._keys_of_clades: set[str] = set()
        self._has_branch_labels = False

    def note_read(self, native: Any, text: door.NodeText, keys: Mapping[str, Any] | None) -> None:
        """Look at a node that a drop-in reader has made, which has brackets or a clade's name."""
        route = route_of(self.unplaced[native][ROUTE])
        if text.name == "":
            self._needed.append(native)
        elif text.name and native._children:
            self._note_label(text.name, route.syntax.names)
        if text.brackets is None or (text.has_only_supports and text.brackets and not route.typed):
            return
        (self._keys_of_clades if native._children else self._keys_of_tips).update(keys or ())
        if keys is text.nhx_texts:
            return
        texts = None if route.typed else _texts_that_say_all(text, route.syntax)
        if texts is None or not self._show_fields_as_text(native.props, texts):
            self._needed.append(native)
            native.props.update({} if route.typed else nhx_fields(text, route.syntax))

    def _show_fields_as_text(self, props: dict[str, Any], texts: Mapping[str, str]) -> bool:
        """NHX's `dist` and `support` take the place of those props, as text and in their order."""
        keys = self._reserved.intersection(texts)
        if not all(k in ("dist", "support") and door.number(texts[k]) is not None for k in keys):
            return False
        for key, text in texts.items() if keys else ():
            props.pop(key, None)
            props[key] = text
        self.text_keys |= keys
        return True

    def note_converted(self, native: Any, node: Node, typed: bool) -> None:
        """Look at a node that was made from one of ours."""
        values, comments = door.notes_of(node, typed)
        (self._keys_of_clades if node._children else self._keys_of_tips).update(values)
        has_odd_name = node.name == "" or (node.name and "/" in node.name and node._children)
        if node.name and node._children:
            self._note_label(node.name, are_names=False)
        is_all_shown = not (comments or has_odd_name) and self._reserved.isdisjoint(values)
        if not (is_all_shown and (typed or not values) and _values_say_all(node, values)):
            self._needed.append(native)

    def _note_label(self, name: str, are_names: bool) -> None:
        if not (self._has_branch_labels or (are_names and name.isdigit())):
            is_number = door.number(name) is not None
            is_known = is_support_label(name) or is_mark(name) or is_calibration(name)
            self._has_branch_labels = is_number or is_known

    def _depends_on_root(self) -> bool:
        keys = (self._keys_of_tips | self._keys_of_clades) - FIELD_OF_KEY.keys()
        meanings = {key: meaning_among(key, keys) for key in keys}
        return self._has_branch_labels or any(
            meaning in OF_BRANCH | OF_DIVERGENCE
            or (meaning in OF_TIME and key in self._keys_of_clades)
            for key, meaning in meanings.items()
        )

    def leave_records(self, needs_places: bool) -> None:
        """Put the records among the props. `needs_places`: on every node, whatever its values."""
        if needs_places or self._depends_on_root():
            for native, record in self.unplaced.items():
                record = native.props.get(RECORD, record)
                native.props[RECORD] = _without_tips(record) if native._children else record
        else:
            for native in self._needed:
                native.props[RECORD] = native.props.get(RECORD, self.unplaced[native])[:TREE]
        self.unplaced = {}


def _without_tips(record: Packed) -> Packed:
    """A shorter record, for ETE4 to print. A tip's branch is of no use once the tip is gone."""
    kept = list(record[:CHILDREN])
    for start in range(CHILDREN, len(record), FIELDS_OF_CHILD):
        if record[start + 2] < record[start + 3]:
            kept += record[start : start + FIELDS_OF_CHILD]
    return tuple(kept)


def _values_say_all(node: Node, values: Mapping[str, Any]) -> bool:
    """Whether `door.node_of_values` would give one of our nodes again from its typed `values`."""
    if node._notes is not None and node._notes[0]._has_other_digits_than(node._source):
        return False
    for key, value in values.items():
        parts = value if type(value) is list else [value]
        is_misread = any(type(part) is str and not _stays_text(part) for part in parts)
        if is_misread or key.lower() in FILLS_A_FIELD:
            return False
    text = decoded_text_of(node)
    is_nhx = all(entry.form == Form.NHX for entry in text.entries.values())
    return is_nhx and text.support_form in (None, Form.LABEL)


def _stays_text(text: str) -> bool:
    return text[:1] not in ("{", '"') and type(scalar(text)) is str


def _texts_that_say_all(text: door.NodeText, syntax: door.Syntax) -> Mapping[str, str] | None:
    """A node's attributes as text, if `door.node_of_values` needs no more than those.

    That holds for one NHX bracket, and for one `[&...]` before the colon that NHX could hold.
    """
    if len(text.brackets or ()) != 1:
        return None
    text = syntax.decoded(text.source, text)
    entries = sorted({*text.entries.values(), *text.keyed_fields.values()}, key=lambda e: e.order)
    texts = {entry.key: entry.text for entry in entries if entry.key and _holds_as_text(entry)}
    if len(texts) < len(entries) or not texts or text.comments:
        return None
    if "support" in texts and (entries[0].form != Form.NHX or text.shown_support is not None):
        return None  # ETE shows the key in place of the label's support.
    telling = {*FILLS_A_FIELD, *map(str.lower, syntax.support_from)}
    return None if any(key.lower() in telling for key in texts if key != "support") else texts


def _holds_as_text(entry: Entry) -> bool:
    if _HAS_NO_PLACE_IN_NHX(entry.text) or entry.literal or entry.bang:
        return False
    if entry.form == Form.NHX:
        return is_plain_pair("text", entry.text)
    is_early = entry.form == Form.AMPERSAND and entry.place == Place.BEFORE_COLON
    is_key = entry.key != "dist" and not _HAS_NO_PLACE_IN_NHX(entry.key or "")
    return is_early and is_key and same_value(nhx_value(entry.text), entry.value)
