"""Nodes of which nothing is known but what a host shows. Its text is read as a file's would be."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from ...model.attributes import Attributes, read_attributes
from ...model.node import Node
from ...model.tree import Tree
from ...model.values import is_number, plain_value, same_value, short_text, value_text
from ...options import WriteOptions
from ..newick.entries import FIELD_OF_KEY
from ..newick.literals import nhx_value, number, scalar
from ..newick.reading.node_numbers import node_numbers
from ..newick.writing.plain import PlainStyle
from .snapshots import NWKA, node_in, syntax_of

_LABEL = re.compile(r"""\A\)?\s*[^\s()\[\]{}:;,'"\\]*""")
_IS_UNSAFE_IN_NHX = re.compile(r"[:;,=(){\[\]\x00-\x1f]|\A | \Z").search  # ETE3 cuts at these.
FILLS_A_FIELD = frozenset([*FIELD_OF_KEY, "prob", "treename"])


def node_of_values(
    values: Mapping[str, Any],
    is_tip: bool,
    name: str | None = None,
    length: float | None = None,
    support: float | None = None,
    label: str = "",
) -> Node:
    """A node with these fields and attributes. `label` is a clade's supports as text: `95/100`.

    The text "0.30" becomes a number that keeps its digits, and `prob` gives a missing support.
    """
    if not (values or label):
        return node_in("", name, length, support, NWKA)
    if support is None and "support" in values and not (is_tip or label):
        label, values = _take_counted_support(values)
    if label.isdigit() and label != "1" and same_value(values.get("support"), "1.0"):
        name, support, label = label, None, ""  # ProPhyle's `561[&&NHX:support=1.0]`
    texts, in_fields = values, {}
    if (pairs := _plain_pairs(values)) is None:
        texts = {key: value for key, value in values.items() if is_plain_pair(key, value)}
        in_fields = _field_texts(values, name is None and not is_tip, support, bool(label))
        found = {**texts, **in_fields}
        texts = {key: found[key] for key in values if key in found}
        pairs = "".join([f":{key}={text}" for key, text in texts.items()])
    source = f"{'' if is_tip else ')'}{label}{pairs and f'[&&NHX{pairs}]'}"
    if label or in_fields:
        text = NWKA.node_text(source)
        name, support = (
            text.name if name is None else name,
            text.support if support is None else support,
        )
    node = node_in(source, name, length, support, NWKA)
    if len(texts) < len(values):
        _add_the_rest(node.attributes, values, texts)
    return node


def _plain_pairs(values: Mapping[str, Any]) -> str | None:
    """The values as NHX's `:key=text`, or None unless each `is_plain_pair`."""
    pairs = ""
    for key, value in values.items():
        if type(value) is not str or not _is_plain_key(key):
            return None
        if not value.isalnum() and _IS_UNSAFE_IN_NHX(value):
            return None
        pairs += f":{key}={value}"
    return pairs


def _take_counted_support(values: Mapping[str, Any]) -> tuple[str, Mapping[str, Any]]:
    """As a label, the `support` of DendroPy's consensus, a number with no text; and the rest."""
    counted = values.get("support")
    if type(counted) is not float or not 0 <= counted < 1e9:
        return "", values
    return value_text(counted), {key: value for key, value in values.items() if key != "support"}


def is_plain_pair(key: str, value: Any) -> bool:
    return type(value) is str and _is_plain_key(key) and not _IS_UNSAFE_IN_NHX(value)


@lru_cache(maxsize=1024)
def _is_plain_key(key: str) -> bool:
    return bool(re.fullmatch(r"[\w.%+-]+", key)) and key.lower() not in FILLS_A_FIELD


def _field_texts(
    values: Mapping[str, Any], lacks_name: bool, support: float | None, has_label: bool
) -> dict[str, str]:
    """The keys that give a name or a support, unless the host shows another."""
    texts = {}
    for key, value in values.items():
        field = key.lower()
        if field in ("support", "prob") and not has_label:
            text = value_text(value) if is_number(value) or type(value) is str else ""
            if number(text) is not None and support in (None, number(text)):
                texts[key] = text
        elif field == "name" and lacks_name and value and is_plain_pair("text", value):
            texts[key] = value
    return texts


def _add_the_rest(
    attributes: Attributes, values: Mapping[str, Any], read: Mapping[str, str]
) -> None:
    for key, value in values.items():
        if key not in read:
            set_value(attributes, key, value)
        elif key in attributes._values:  # To the end, so that the keys keep the host's order.
            attributes._values[key] = attributes._values.pop(key)


def set_value(attributes: Attributes, key: str, value: Any) -> None:
    """Set a value that a host may hold as text. "0.30" is a number, and "007" stays text."""
    typed = nhx_value(value) if type(value) is str and value.count("{") < 99 else value
    is_list_of_texts = type(value) is list and value and set(map(type, value)) == {str}
    if is_list_of_texts:
        typed = [item[1:-1] if re.fullmatch(r'"[^"]*"', item) else scalar(item) for item in value]
    attributes.set_exact(key, plain_value(typed))
    if is_list_of_texts and all(map(is_number, typed)):
        attributes._spell(key, "{" + ",".join(value) + "}")
    elif type(value) is str:
        attributes._spell(key, value)


def name_numbered_clades(root: Node) -> None:
    """Turn labels that were taken for supports into names, if they number the clades."""
    numbered = {
        node: node._support for node in root.nodes() if node._children and node._support is not None
    }
    if not numbered or len(set(numbered.values())) < len(numbered):
        return
    if node_numbers(PlainStyle(WriteOptions(), Counter()).unchecked_text(Tree(root))):
        for node, support in numbered.items():
            if node.name is None:
                node.name, node.support = short_text(support), None


def relabel(node: Node, label: str, is_name: bool) -> None:
    """Read a clade's label anew: as a name though it is a number, or as supports like `95/100`."""
    syntax = syntax_of(node)._replace(names=is_name, only_pairs=False)
    read = syntax.decoded(")" + label)
    source = _LABEL.sub(lambda _: ")" + label, node._source or ")", 1)
    if node._notes is not None:
        old, comments = node._notes
        values = {key: entry.value for key, entry in read.entries.items()} | old._values
        node._notes = read_attributes(values, source, syntax, old._spellings), comments
    node._source, node._decoder, node._text = source, syntax, None
    node._name, node._support = read.name, node._support if is_name else read.support
