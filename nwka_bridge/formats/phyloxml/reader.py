"""Reading PhyloXML, one phylogeny at a time."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import Any

from ...files.buffer import Buffer
from ...model.node import Node
from ...model.tree import Tree
from ..newick.literals import scalar
from ..structured.tree_parts import FoundTree, LeftOut, Parts, Passage, Values, number_at
from ..structured.typed_values import json_value, restore_extras
from ..structured.xml_elements import Element, Records
from ..structured.xml_values import BOOLEANS, EXTRA_PREFIX, KEY_PREFIX, key_of_name, typed_value
from .fields import CLADE_FIELDS, JSON_PREFIX, SUPPORT_TYPE, TREE_FIELDS, UNKNOWN_TYPE, token

_FIELDS = {
    f"{owner}/{field.path}": field
    for owner, fields in (("clade", CLADE_FIELDS), ("phylogeny", TREE_FIELDS))
    for field in fields
}
_ON_THE_WAY = {path.rsplit("/", steps)[0] for path in _FIELDS for steps in range(4)}
# Read apart, or only a link for the relations, which are reported themselves.
_NO_FIELDS = {"branch_length", "rooted", "id_source"}


def trees(buffer: Buffer) -> Iterator[FoundTree]:
    passage = Passage(buffer)
    left_out, found = LeftOut(passage), False
    for record in Records(passage, "PhyloXML", "clade", ["phylogeny"]):
        if record.tag != "phylogeny":
            left_out.add(f"<{record.tag}>", record.place)
        elif any(child.tag == "clade" for child in record.children):
            found = True
            yield FoundTree(left_out, record.place, partial(_tree, record, left_out))
        else:
            left_out.add("a <phylogeny> with no clade", record.place)
    if found:
        left_out.report()


def _tree(phylogeny: Element, left_out: LeftOut, parts: Parts) -> Tree:
    said = _Content(phylogeny, left_out)
    rooted = BOOLEANS.get(phylogeny.attributes.get("rooted", "").strip().lower())
    if not rooted and said.extras.get("rooting") == "unknown":
        rooted = None
    tree = Tree(name=said.name, rooted=rooted, attributes=said.attributes())
    restore_extras(tree, said.extras)
    waiting: list[tuple[Element, Node | None]] = [(clade, None) for clade in said.clades[::-1]]
    while waiting:
        clade, parent = waiting.pop()
        said = _Content(clade, left_out)
        node = Node(said.name, said.length, said.support, attributes=said.attributes())
        restore_extras(node, said.extras)
        parts.add(node, clade.place, parent)
        waiting += ((child, node) for child in reversed(said.clades))
    return tree


class _Content:
    """What one clade or phylogeny says of itself."""

    def __init__(self, owner: Element, left_out: LeftOut) -> None:
        self._left_out, self._buffer = left_out, left_out.buffer
        self._is_clade = owner.tag == "clade"
        self._values = Values()
        self._confidences = 0
        self.name: str | None = None
        self.length: float | None = None
        self.support: float | None = None
        self.extras: dict[str, Any] = {}
        self.clades: list[Element] = []
        if "branch_length" in owner.attributes:
            self._length(owner.attributes["branch_length"], owner.place)
        self._xml_attributes(owner.tag, owner)
        for child in owner.children:
            if child.tag == "clade":
                self.clades.append(child)
            elif child.tag == "name" and self.name is None:
                self.name = token(child.text) or None
            elif child.tag == "branch_length" and self._is_clade:
                self._length(child.text, child.place)
            elif child.tag == "confidence":
                self._confidence(child)
            elif child.tag == "property":
                self._property(child)
            else:
                self._field(f"{owner.tag}/{child.tag}", child)

    def attributes(self) -> dict[str, Any]:
        values, order = self._values, self.extras.get("order")
        spelling = self.extras.get("color")
        if isinstance(spelling, str) and spelling.lower() == values.get("color"):
            values["color"] = spelling
        if not isinstance(order, list):
            return values
        return {key: values[key] for key in [*map(str, order), *values] if key in values}

    def _length(self, text: str, place: int) -> None:
        if text.strip():
            length = number_at(self._buffer, "a branch length", text, place)
            if self.length not in (None, length):
                self._left_out.add("a second branch length", place)
            self.length = length

    def _confidence(self, element: Element) -> None:
        """A clade's first is its support. The others are named after their types."""
        kind = token(element.attributes.get("type", "")) or UNKNOWN_TYPE
        value = number_at(self._buffer, "a confidence", element.text, element.place)
        self._confidences += 1
        if self._is_clade and self.support is None:
            self.support, key = value, "support"
            if kind != UNKNOWN_TYPE:
                self._values.add(SUPPORT_TYPE, kind)
        else:
            untyped = f"Support{self._confidences}" if self._is_clade else "confidence"
            whole = scalar(element.text.strip())
            key = self._values.add(
                untyped if kind == UNKNOWN_TYPE else kind, whole if type(whole) is int else value
            )
        if "stddev" in element.attributes:
            self._values.add(f"{key}_stddev", typed_value("double", element.attributes["stddev"]))

    def _property(self, element: Element) -> None:
        said = element.attributes
        if "id_ref" in said:
            self._left_out.add("a <property> of another element", element.place)
            return
        ref = said.get("ref", "property")
        prefix, _, name = ref.partition(":")
        if prefix in (JSON_PREFIX, EXTRA_PREFIX):
            value = json_value(self._buffer, element.text, element.place)
        else:
            value = typed_value(said.get("datatype", ""), element.text)
        if prefix == EXTRA_PREFIX:
            self.extras[name] = value
            return
        is_ours = prefix in (KEY_PREFIX, JSON_PREFIX)
        key = self._values.add(key_of_name(name) if is_ours else ref, value)
        if "unit" in said:
            self._values.add(f"{key}_unit", said["unit"])
        for child in element.children:
            self._left_out.add(f"<{child.tag}>", child.place)

    def _field(self, path: str, element: Element) -> None:
        """This recurses only as deep as the longest path of a field."""
        if path not in _ON_THE_WAY:
            self._left_out.add(f"<{element.tag}> in <{path.split('/')[-2]}>", element.place)
            return
        if path in _FIELDS and _FIELDS[path].datatype == "colour":
            self._colour(_FIELDS[path].key, element)
            return
        if text := token(element.text):
            self._take(path, text, f"the text of <{element.tag}>", element.place)
        self._xml_attributes(path, element)
        for child in element.children:
            self._field(f"{path}/{child.tag}", child)

    def _xml_attributes(self, path: str, element: Element) -> None:
        for name, text in element.attributes.items():
            if name not in _NO_FIELDS:
                what = f"{name.rpartition(' ')[2]}= of <{element.tag}>"
                self._take(f"{path}/@{name}", token(text), what, element.place)

    def _take(self, path: str, text: str, what: str, place: int) -> None:
        field = _FIELDS.get(path)
        if field is None:
            self._left_out.add(what, place)
        elif not field.many:
            self._values.add(field.key, typed_value(field.datatype, text))
        elif isinstance(self._values.get(field.key), list):
            self._values[field.key].append(text)
        else:
            self._values.add(field.key, [text])

    def _colour(self, key: str, element: Element) -> None:
        said = {child.tag: typed_value("integer", child.text) for child in element.children}
        parts = [said.pop(name, None) for name in ("red", "green", "blue")]
        if not all(part in range(256) for part in parts):
            raise self._buffer.error("a color needs red, green and blue, 0 to 255", element.place)
        self._values.add(key, "#{:02x}{:02x}{:02x}".format(*parts))
        for tag in said:
            self._left_out.add(f"<{tag}>", element.place)
