"""What ETE3 and ETE4 have in common: no tree object, and NHX keys that set a node's fields."""

from __future__ import annotations

import os
from collections.abc import Container
from typing import Any

from ..formats.files.sources import looks_like_tree_text
from ..formats.newick.entries import Form
from ..formats.newick.literals import length_number, number
from ..formats.newick.syntax import simple_pairs
from ..formats.options import read_options
from ..model.node import Node
from ..model.tree import Header, Tree, header_of, restore_tree
from ..reading import read_one, text_source
from .dropin import reading_of, underlying
from .records import SHOWN, TYPED, Record, node_in, shown_values, take_attributes, take_field

FIELDS = ("name", "dist", "support")
Fields = tuple[str | None, float | None, float | None]


def read_tree(data: Any, names: bool, options: dict[str, Any], is_path: bool | None = None) -> Tree:
    """Read text, a path or a handle. `names`: the host's format has no supports for labels."""
    index = options.pop("index", None)
    checked = read_options({"internal_labels": "name" if names else "auto", **options})
    if is_path is None and isinstance(data, str):
        is_path = os.path.exists(data) or not (looks_like_tree_text(data) or data[:1] in "([")
    if isinstance(data, bytes) or (isinstance(data, str) and not is_path):
        return read_one(text_source(data), index, checked, "<text>")
    return read_one(underlying(data), index, checked)


def header_if_any(tree: Tree) -> Header | None:
    says_nothing = (tree.name, tree.rooted, tree.weight) == (None, None, None)
    return None if says_nothing and not (tree.attributes or tree.comments) else header_of(tree)


def tree_around(root: Node, record: Record | None) -> Tree:
    header = record and record[SHOWN + 1]
    return restore_tree(root, header) if header else Tree(root)


def may_differ(node: Node) -> bool:
    """A quick test that spares most nodes `native_fields`. Its `t=` ends `dist=` and `support=`."""
    source = node._source
    return "t=" in source or "name=" in source or source[1:2] in ".+- \r\n"


def native_fields(node: Node) -> tuple[Fields, dict[str, str]]:
    """The fields as ETE's own reader gives them, and the text of the NHX keys that set them."""
    name, length, support = node._name, node._length, node._support
    source = node._source
    if name and node._children and name[0] in ".+-" and source[1:2] != "'":
        names = getattr(node._decoder, "names", True)
        if not names and (as_number := number(name)) is not None:
            name, support = None, as_number
    if ":dist=" not in source and ":support=" not in source and ":name=" not in source:
        return (name, length, support), {}
    if reading := reading_of(node):
        entries = [*reading.fields.values(), *reading.entries.values()]
        pairs = [(e.key or "", e.text) for e in entries if e.form is Form.NHX]
    else:
        pairs = simple_pairs(source, as_written=True)
    texts = {
        key: text
        for key, text in pairs
        if key in FIELDS and (key == "name" or length_number(text) is not None)
    }
    length = float(texts["dist"]) if "dist" in texts else length
    support = float(texts["support"]) if "support" in texts else support
    return (texts.get("name", name), length, support), texts


def shown_fields(record: Record) -> Fields:
    """An ETE record ends with the fields, where they are not the node's, and the root's header."""
    fields: Fields = record[SHOWN] or record[:3]
    return fields


def node_back(
    record: Record | None, current: Fields, values: dict[str, Any], hidden: Container[str]
) -> Node:
    """A node from its record, if it has one, and what the host holds now."""
    if record is None:
        return Node(*current, attributes=values)
    node = node_in(record)
    if shown := shown_values(node, record[TYPED]):
        shown = {key: value for key, value in shown.items() if key not in hidden}
    take_attributes(node, shown, values)
    if (fields := shown_fields(record)) != current:
        for field, was, now in zip(("name", "length", "support"), fields, current, strict=True):
            take_field(node, field, was, now)
    return node
