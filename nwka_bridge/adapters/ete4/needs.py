"""Which of an ETE4 tree's nodes need a record.

A node does if its props do not say all that was read. Every node does if the tree has values that
ETE4's rerooting would leave behind, since a record says which branch a node stood on.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import lru_cache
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

_HAS_NO_PLACE_IN_NHX = re.compile(r"[:=\[\]\x00-\x1f]|\A | \Z").search


class RecordNeeded(Exception):
    """A tree that is being read without records turns out to need some."""


class Needs:
    """Looks at the nodes of one tree as they are made. `syntax` is a drop-in reader's."""

    places = False  # Whether every node needs a record.

    def __init__(self, reserved: frozenset[str], typed: bool, syntax: door.Syntax | None) -> None:
        self._reserved = reserved
        self._typed = typed
        self._syntax = syntax or door.Syntax()
        self.has_records = syntax is None
        self.nodes: list[Any] = []  # Those whose props do not say all.
        self.text_keys: set[str] = set()  # `dist` and `support`, if NHX's keys gave those as text.

    def _need(self, native: Any) -> None:
        """A record for this node, or for None a record on every node."""
        if not self.has_records:
            raise RecordNeeded
        if native is None:
            self.places = True
        else:
            self.nodes.append(native)

    def note_label(self, name: str) -> None:
        """Look at a clade's name. Most start with a letter, and are only a name."""
        if self.places or (name.isdigit() and self._syntax.names) or name.isidentifier():
            return
        is_of_branch = door.number(name) is not None or is_support_label(name) or is_mark(name)
        if is_of_branch or is_calibration(name):
            self._need(None)

    def note_read(self, native: Any, text: door.NodeText, keys: Mapping[str, Any] | None) -> None:
        """Look at a node that a drop-in reader has made, which has brackets or an empty name."""
        if keys and not self.places and _depend_on_root(tuple(keys), bool(native._children)):
            self._need(None)
        if text.name == "":
            self._need(native)
        if keys is text.nhx_texts or text.brackets is None:
            return
        if self.places and text.has_only_supports:
            return
        texts = None if self._typed else _texts_that_say_all(text, self._syntax)
        if texts is None or not self._show_fields_as_text(native.props, texts):
            self._need(native)
            native.props.update({} if self._typed else nhx_fields(text, self._syntax))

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

    def note_converted(self, native: Any, node: Node) -> None:
        """Look at a node that was made from one of ours."""
        values, comments = door.notes_of(node, self._typed)
        if _depend_on_root(tuple(values), bool(node._children)):
            self._need(None)
        if node.name and node._children:
            self.note_label(node.name)
        if self.places:
            return
        has_odd_name = node.name == "" or (node.name and "/" in node.name and node._children)
        is_all_shown = not (comments or has_odd_name) and self._reserved.isdisjoint(values)
        if not (is_all_shown and (self._typed or not values) and _values_say_all(node, values)):
            self._need(native)


@lru_cache(maxsize=1024)
def _depend_on_root(keys: tuple[str, ...], is_clade: bool) -> bool:
    """Whether rerooting would misplace or outdate any of a node's keys. A tip's date holds."""
    meanings = {meaning_among(key, keys) for key in keys if key not in FIELD_OF_KEY}
    return not meanings.isdisjoint(OF_BRANCH | OF_DIVERGENCE | (OF_TIME if is_clade else set()))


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
