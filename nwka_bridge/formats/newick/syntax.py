"""The rules that a node was read with, kept beside its text to decode that text on demand."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import Any

from ...options import ReadOptions
from .entries import SUPPORT, Form
from .literals import NUMBER, length_number, number, scalar
from .reading.general_nodes import NodeText, Reading, is_odd_number
from .reading.quick_brackets import keyed, nhx, pairs_of, typed_value
from .reading.quick_nodes import OrdinaryNodes, usual_node
from .rules import Rules

_LABEL = r"""(?:'[^'\\\[\r\n]*'|[^\x00-\x20(),:;=\[\]{}'"\\#$%s]*)"""
_GAP = r"[ \t\r\n]*(?![ \t\r\n])"
_FRONT = rf"(?:\){_GAP}({_LABEL % '/'})|({_LABEL % ''})){_GAP}"
_LENGTH = rf"({NUMBER}){_GAP}"
# The label of a clade, that of a tip, and the length of a node that has nothing else.
PLAIN = re.compile(rf"{_FRONT}(?::{_GAP}{_LENGTH}|)")
_NHX_NODE = re.compile(rf"{_FRONT}(?::{_GAP}{_LENGTH}|)({nhx()}){_GAP}")
_SUPPORT = r"[0-9]{1,20}(?:\.[0-9]+|)"
_SUPPORTS_ALONE = re.compile(
    rf"\)(?:({_SUPPORT}(?:/{_SUPPORT})+)(?::{NUMBER}|)|(?::{NUMBER}|)\[{_SUPPORT}\])"
)
_FIELD_KEYS = ("name", "length", "support")
_FIELD_KEY_SET = frozenset(_FIELD_KEYS)


@lru_cache(maxsize=1)
def _keyed_node() -> re.Pattern[str]:
    brackets = rf"((?:{keyed(_FIELD_KEYS)}{_GAP}){{0,9}})"
    return re.compile(rf"{_FRONT}{brackets}(?::{_GAP}{brackets}{_LENGTH}{brackets}|)")


class Syntax(Rules):
    """Pickles name this class."""

    __slots__ = ()

    @classmethod
    def of(cls, options: ReadOptions) -> Syntax:
        return _syntax_of(options)

    def read(self, source: str) -> Reading:
        return Reading(source, 0, self)

    def node_text(self, source: str) -> NodeText:
        """What the scanner gave for this source."""
        if usual := usual_node(source, self):
            return tuple.__new__(NodeText, usual)
        is_clade = source.startswith(")")
        root: list[NodeText] = []
        text = source + ";" if is_clade else f",{source};"
        OrdinaryNodes(text, self).read(0, _node_text, [root, []] if is_clade else [root])
        return root[0] if root else self.read(source).node_text()

    def is_plain(self, source: str) -> bool:
        """True only if the source has no attribute and no comment. It is quick, not complete."""
        return PLAIN.fullmatch(source) is not None and not (self.spec or self.unpack)

    def nhx_pairs(self, source: str) -> list[tuple[str, str]] | None:
        """The keys and texts of a node that is plain but for one simple NHX bracket."""
        match = _NHX_NODE.fullmatch(source)
        return pairs_of(match[4]) if match and not (self.spec or self.unpack) else None

    def keyed_pairs(self, source: str) -> list[tuple[str, str]] | None:
        """The keys and raw values of a node that is plain but for `[&...]` attributes."""
        match = _keyed_node().fullmatch(source)
        if not match or self.spec or self.unpack:
            return None
        return pairs_of(match[3] + (match[4] or "") + (match[6] or ""))

    def notes(self, source: str) -> tuple[dict[str, Any], list[str]]:
        """A node's attributes and comments."""
        values = self._simple_values(source) if "[" in source else None
        if values is not None or self.is_plain(source):
            return values or {}, []
        if (further := self._further_supports(source)) is not None:
            return {key: scalar(text) for key, text in further.items()}, []
        reading = self.read(source)
        return reading.values(), reading.comments

    def text_notes(self, source: str) -> tuple[dict[str, Any], list[str]]:
        """The same, with each value as the text that was read."""
        is_nhx = "[&&" in source
        pairs = self.nhx_pairs(source) if is_nhx else self.keyed_pairs(source)
        if pairs is not None:
            texts = dict(pairs) if is_nhx else {k.lstrip("!"): _unquoted(raw) for k, raw in pairs}
            if len(texts) == len(pairs) and self._drop_fields(source, texts, is_nhx):
                return texts, []
        elif (further := self._further_supports(source)) is not None:
            return further, []
        reading = self.read(source)
        return {key: entry.text for key, entry in reading.entries.items()}, reading.comments

    def _further_supports(self, source: str) -> dict[str, str] | None:
        """The attributes of a clade that has only `95/100` or `[98]` beside its length."""
        match = _SUPPORTS_ALONE.fullmatch(source)
        if match is None or self.spec or self.names or self.jplace:
            return None
        later = (match[1] or "").split("/")[1:]
        return {f"{SUPPORT}{slot}": text for slot, text in enumerate(later, 2)}

    def _simple_values(self, source: str) -> dict[str, Any] | None:
        is_nhx = "[&&" in source
        pairs = self.nhx_pairs(source) if is_nhx else self.keyed_pairs(source)
        if pairs is None:
            return None
        if is_nhx:
            values = {key: scalar(text) for key, text in pairs}
        else:
            values = {key.lstrip("!"): typed_value(raw) for key, raw in pairs}
        is_whole = len(values) == len(pairs) and self._drop_fields(source, values, is_nhx)
        return values if is_whole else None

    def _drop_fields(self, source: str, values: dict[str, Any], is_nhx: bool) -> bool:
        """Take out NHX's `name` and `support` where they filled a field. False if unsure."""
        if not is_nhx or _FIELD_KEY_SET.isdisjoint(map(str.lower, values)):
            return True
        keys = [key for key in values if key.lower() in _FIELD_KEYS]
        if self.as_host or not {"name", "support"}.issuperset(keys):
            return False
        _, _, _, label_name, label_support, _ = self.node_text(source)
        if label_support is not None and is_odd_number(label_support):
            return False
        has_label = source.lstrip(") \t\r\n")[0] not in ":["
        if "name" in values and has_label and label_name is None:
            return False
        if label_support is None and number(str(values.get("support"))) is not None:
            del values["support"]
        if not has_label:
            values.pop("name", None)
        return True

    def fills_no_field(self, keys: Iterable[str]) -> bool:
        """But for NHX's `support`, which ETE knows too."""
        telling = _telling_keys(self.support_from)
        return not any(key.lower() in telling and key != "support" for key in keys)

    def nhx_fields(self, source: str) -> dict[str, str]:
        """The texts of the NHX keys that ETE takes for a node's name, dist and support."""
        if "&" not in source:
            return {}
        pairs = self.nhx_pairs(source)
        if pairs is None:
            reading = self.read(source)
            entries = [*reading.fields.values(), *reading.entries.values()]
            entries.sort(key=lambda entry: entry.order)
            pairs = [(entry.key or "", entry.text) for entry in entries if entry.form is Form.NHX]
        return {
            key: text
            for key, text in pairs
            if key == "name" or (key in ("dist", "support") and length_number(text) is not None)
        }

    def spellings(self, source: str) -> dict[str, tuple[Any, str]]:
        return {key: (entry.value, entry.text) for key, entry in self.read(source).entries.items()}


def _node_text(*node: Any) -> Any:
    _, *fields, brackets, _, _, _ = node
    return tuple.__new__(NodeText, (*fields, None if brackets is None else list(brackets)))


def _unquoted(raw: str) -> str:
    return raw[1:-1] if raw[:1] in "'\"" else raw


@lru_cache(maxsize=16)
def _telling_keys(support_from: tuple[str, ...]) -> frozenset[str]:
    return frozenset([*_FIELD_KEYS, "prob", "support2", *map(str.lower, support_from)])


@lru_cache(maxsize=16)
def _syntax_of(options: ReadOptions) -> Syntax:
    return Syntax(
        spec=options.dialect == "spec",
        names=options.internal_labels == "name",
        unpack=options.unpack_labels,
        support_from=options.support_from,
        spaces=not options.preserve_underscores,
        max_nesting=options.max_nesting,
    )
