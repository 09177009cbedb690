"""The settings that a node's text was read with, and the decoding of its brackets on demand."""

from __future__ import annotations

import re
from typing import Any, NamedTuple

from ..options import ReadOptions
from .labels import Reading
from .literals import scalar

# Sound only for the simple brackets that the scanner leaves undecoded.
_VALUE = r"""("[^"]*"|\{[^}]*\}|[^,\]]*)"""
_NHX_AS_WRITTEN = re.compile(r":([^=]+)=([^:\]]*)").findall
_NHX_ATTRIBUTES = re.compile(r":(?!support=)([^=]+)=([^:\]]*)").findall
_AS_WRITTEN = re.compile(r"(?:\[&|,)([^=]+)=" + _VALUE).findall
_ATTRIBUTES = re.compile(r"(?:\[&|,)!?([^=]+)=" + _VALUE).findall
_LABEL = re.compile(r"\)?(?:'[^']*'|[^:\[]*)")
_LIST_ITEMS = re.compile(r'"[^"]*"|[^,{}]+').findall


class Syntax(NamedTuple):
    """Pickles hold these, so fields may only be added, at the end and with a default."""

    spec: bool = False
    names: bool = False
    unpack: bool = False
    support_from: tuple[str, ...] = ()
    spaces: bool = False
    jplace: bool = False
    max_nesting: int = 100

    @classmethod
    def of(cls, options: ReadOptions) -> Syntax:
        return cls(
            spec=options.dialect == "spec",
            names=options.internal_labels == "name",
            unpack=options.unpack_labels,
            support_from=options.support_from,
            spaces=not options.preserve_underscores,
            max_nesting=options.max_nesting,
        )

    def read(self, source: str) -> Reading:
        return Reading(source, 0, self)

    def values(self, source: str) -> dict[str, Any]:
        pairs = simple_pairs(source)
        values = {key: _simple_value(raw) if raw[:1] in '"{' else scalar(raw) for key, raw in pairs}
        return values if len(values) == len(pairs) else self.read(source).values()

    def texts(self, source: str) -> dict[str, str]:
        _, is_nhx, body = source.partition("[&&NHX:")
        if is_nhx:
            texts, items = {}, body[:-1].split(":")
            for item in items:
                key, _, text = item.partition("=")
                texts[key] = text
            if len(texts) == len(items):  # No key is repeated.
                texts.pop("support", None)
                return texts
        pairs = simple_pairs(source)
        texts = {key: raw.strip('"') for key, raw in pairs} if '"' in source else dict(pairs)
        if len(texts) == len(pairs):
            return texts
        return {key: entry.text for key, entry in self.read(source).entries.items()}

    def spellings(self, source: str) -> dict[str, tuple[Any, str]]:
        return {key: (entry.value, entry.text) for key, entry in self.read(source).entries.items()}


def split_label(source: str) -> tuple[str, str]:
    """An undecoded node's label, with any `)` and quotes, and the rest of its text."""
    match = _LABEL.match(source)
    assert match is not None
    return match[0], source[match.end() :]


def simple_pairs(source: str, as_written: bool = False) -> list[tuple[str, str]]:
    """An undecoded node's keys and raw values. `as_written` keeps `!` and NHX's support."""
    start = source.find("[")
    if start < 0:
        return []
    if source.startswith("[&&", start):
        return (_NHX_AS_WRITTEN if as_written else _NHX_ATTRIBUTES)(source, start)
    return (_AS_WRITTEN if as_written else _ATTRIBUTES)(source, start)


def _simple_value(raw: str) -> Any:
    if not raw.startswith("{"):
        return raw[1:-1]
    return [item[1:-1] if item[0] == '"' else scalar(item) for item in _LIST_ITEMS(raw)]
