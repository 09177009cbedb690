"""Reading PhyloXML, one phylogeny at a time."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from functools import partial
from typing import Any

from ...files.buffer import Buffer
from ...model.node import Node
from ...model.tree import Tree
from ..newick.literals import scalar
from ..structured.declarations import Declared, keep_declarations
from ..structured.tree_parts import FoundTree, LeftOut, Parts, Passage, Values, number_at
from ..structured.typed_values import json_value, restore_extras
from ..structured.xml_elements import Element, Records
from ..structured.xml_values import (
    BOOLEANS,
    EXTRA_PREFIX,
    KEY_PREFIX,
    key_of_name,
    typed_text,
    typed_value,
)
from .confidences import OWN, UNKNOWN_TYPE, Confidence, keys_to_read
from .equivalents import with_originals
from .fields import CLADE_FIELDS, CONFIDENCE, ELEMENT, TREE_FIELDS, token
from .properties import GRAPHLAN_REF, JSON_PREFIX, is_style

_FIELDS = {
    f"{owner}/{field.path}": field
    for owner, fields in (("clade", CLADE_FIELDS), ("phylogeny", TREE_FIELDS))
    for field in fields
}
_ON_THE_WAY = {path.rsplit("/", steps)[0] for path in _FIELDS for steps in range(4)}
_TO_A_LIST = {
    path.rsplit("/", steps)[0] for path in _FIELDS if _FIELDS[path].many for steps in range(2)
}
# Read apart, or only a link for the relations, which are reported themselves.
_NO_FIELDS = {"branch_length", "rooted", "id_source"}
_NOTE = f"{EXTRA_PREFIX}:"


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
    declared: dict[str, Declared] = {"phylogeny": {}, "clade": {}}
    said = _Content(phylogeny, left_out, declared["phylogeny"])
    rooted = BOOLEANS.get(phylogeny.attributes.get("rooted", "").strip().lower())
    if not rooted and said.extras.get("rooting") == "unknown":
        rooted = None
    tree = Tree(name=said.name, rooted=rooted, attributes=said.attributes())
    restore_extras(tree, said.extras)
    waiting: list[tuple[Element, Node | None]] = [(clade, None) for clade in said.clades[::-1]]
    while waiting:
        clade, parent = waiting.pop()
        said = _Content(clade, left_out, declared["clade"])
        node = Node(said.name, said.length, said.support, attributes=said.attributes())
        restore_extras(node, said.extras)
        parts.add(node, clade.place, parent)
        waiting += ((child, node) for child in reversed(said.clades))
    keep_declarations(tree, "phyloxml", declared)
    return tree


def _kind(confidence: Element) -> str:
    return token(confidence.attributes.get("type", "")) or UNKNOWN_TYPE


def _is_missing(confidence: Element) -> bool:
    """IQ-TREE has no concordance factor for some branches, and converters pass its `NA` on."""
    return confidence.text.strip().upper() in ("", "NA", "N/A")


class _Content:
    """What one clade or phylogeny says of itself. `declared` is shared by a tree's clades."""

    def __init__(self, owner: Element, left_out: LeftOut, declared: Declared) -> None:
        self._left_out, self._buffer = left_out, left_out.buffer
        self._owner, self._declared = owner.tag, declared
        self._values = Values()
        self.name: str | None = None
        self.length: float | None = None
        self.support: float | None = None
        self.extras: dict[str, Any] = {}
        self.clades: list[Element] = []
        if "branch_length" in owner.attributes:
            self._length(owner.attributes["branch_length"], owner.place)
        self._xml_attributes(owner.tag, owner, "")
        others = [child for child in owner.children if not self._read_first(child)]
        if others:
            self._read_values(others)

    def _read_first(self, child: Element) -> bool:
        """Read what is no attribute. Our writer's notes say how the rest is to be read."""
        if child.tag == "clade":
            self.clades.append(child)
        elif child.tag == "name" and self.name is None:
            self.name = token(child.text) or None
        elif child.tag == "branch_length" and self._owner == "clade":
            self._length(child.text, child.place)
        elif child.tag == "property" and child.attributes.get("ref", "").startswith(_NOTE):
            note = child.attributes["ref"].removeprefix(_NOTE)
            self.extras[note] = json_value(self._buffer, child.text, child.place)
        else:
            return False
        return True

    def _read_values(self, elements: list[Element]) -> None:
        confidences = [element for element in elements if element.tag == "confidence"]
        if confidences and self._owner == "clade":
            self._supports(confidences)
        seen: dict[str, int] = {}
        for element in elements:
            tag = element.tag
            if tag == "property":
                self._property(element)
            elif tag != "confidence":
                seen[tag] = seen.get(tag, 0) + 1
                self._field(f"{self._owner}/{tag}", element, str(seen[tag]) * (seen[tag] > 1))
            elif self._owner == "phylogeny" and not _is_missing(element):
                self._tree_confidence(element)

    def attributes(self) -> dict[str, Any]:
        values: dict[str, Any] = self._values
        spelling = self.extras.get("color")  # As release 0.1 noted a colour in capitals.
        if isinstance(spelling, str) and spelling.lower() == values.get("color"):
            values["color"] = spelling
        if isinstance(order := self.extras.get("order"), list):
            values = {key: values[key] for key in [*map(str, order), *values] if key in values}
        if isinstance(originals := self.extras.get("originals"), list):
            values = with_originals(values, originals)
        return values

    def _length(self, text: str, place: int) -> None:
        if text.strip():
            length = number_at(self._buffer, "a branch length", text, place)
            if self.length not in (None, length):
                self._left_out.add("a second branch length", place)
            self.length = length

    def _supports(self, elements: list[Element]) -> None:
        kinds = list(map(_kind, elements))
        keys = keys_to_read(kinds, self.extras.get("confidences"))
        for element, key, kind in zip(elements, keys, kinds, strict=True):
            if _is_missing(element):
                continue
            if key == OWN:
                value = self.support = self._number(element)
            else:
                value = self._whole_or_not(element)
                self._values.add(key, value)
            for companion in Confidence(key, kind, value).companions().items():
                self._values.add(*companion)
            self._stddev(key or "support", element)
        if (
            self.support is None
            and self.extras.get("first_is_support")
            and not _is_missing(elements[0])
        ):
            self.support = self._number(elements[0])

    def _tree_confidence(self, element: Element) -> None:
        kind = _kind(element)
        name = "confidence" if kind == UNKNOWN_TYPE else kind
        key = self._values.add(name, self._whole_or_not(element))
        self._declared[key] = {CONFIDENCE: kind}
        self._stddev(key, element)

    def _number(self, confidence: Element) -> float:
        return number_at(self._buffer, "a confidence", confidence.text, confidence.place)

    def _whole_or_not(self, confidence: Element) -> float:
        """An attribute keeps `100` an integer."""
        whole = scalar(confidence.text.strip())
        return whole if type(whole) is int else self._number(confidence)

    def _stddev(self, key: str, confidence: Element) -> None:
        if "stddev" in confidence.attributes:
            value = typed_value("double", confidence.attributes["stddev"])
            self._declared[self._values.add(f"{key}_stddev", value)] = {ELEMENT: "stddev="}

    def _property(self, element: Element) -> None:
        said = element.attributes
        ref = said.get("ref", "property")
        if "id_ref" in said and ref != GRAPHLAN_REF:
            self._left_out.add("a <property> of another element", element.place)
            return
        prefix, _, name = ref.partition(":")
        if prefix == JSON_PREFIX:
            value = json_value(self._buffer, element.text, element.place)
        else:
            value = typed_value(said.get("datatype", ""), element.text)
        name = key_of_name(name) if prefix in (KEY_PREFIX, JSON_PREFIX) else ref
        name = said.get("id_ref", name)
        key = self._values.add(name, value)
        self._declare(key, name, element, (typed_text(value) or ("xsd:string",))[0])
        if "unit" in said:
            self._values.add(f"{key}_unit", said["unit"])
        for child in element.children:
            self._left_out.add(f"<{child.tag}>", child.place)

    def _declare(self, key: str, name: str, element: Element, usual_datatype: str) -> None:
        """Keep what a property says of itself, where we would not write the same anyway."""
        usual = {"ref": key, "datatype": usual_datatype, "applies_to": self._owner, "id_ref": ""}
        said = usual | element.attributes | {"ref": name}
        if is_style(name):
            del usual["applies_to"]
        declaration = {word: said[word] for word in usual if said[word] != usual[word]}
        first = self._declared.setdefault(key, declaration)
        if first.get("applies_to") != declaration.get("applies_to"):
            self._left_out.add(f"a second applies_to= of the property {key[:40]!r}", element.place)

    def _field(self, path: str, element: Element, number: str) -> None:
        """`number` ends its keys: "2" in a second <sequence>, "_2" for a second <uri> in the first.

        This recurses only as deep as the longest path of a field.
        """
        if path not in _ON_THE_WAY:
            self._left_out.add(f"<{element.tag}> in <{path.split('/')[-2]}>", element.place)
            return
        if path in _FIELDS and _FIELDS[path].datatype == "colour":
            self._colour(_FIELDS[path].key, element)
            return
        if text := token(element.text):
            self._take(path, number, text, f"the text of <{element.tag}>", element.place)
        self._xml_attributes(path, element, number)
        seen: Counter[str] = Counter()
        for child in element.children:
            inner = f"{path}/{child.tag}"
            seen[inner] += inner not in _TO_A_LIST
            self._field(inner, child, f"{number}_{seen[inner]}" if seen[inner] > 1 else number)

    def _xml_attributes(self, path: str, element: Element, number: str) -> None:
        for name, text in element.attributes.items():
            if name not in _NO_FIELDS:
                what = f"{name.rpartition(' ')[2]}= of <{element.tag}>"
                self._take(f"{path}/@{name}", number, token(text), what, element.place)

    def _take(self, path: str, number: str, text: str, what: str, place: int) -> None:
        field = _FIELDS.get(path)
        if field is None:
            self._left_out.add(what, place)
            return
        key, value = field.key + number, typed_value(field.datatype, text)
        if not field.many:
            key = self._values.add(key, value)
        elif isinstance(self._values.get(key), list):
            self._values[key].append(text)
        else:
            key = self._values.add(key, [text])
        if "_" in number or not field.markup(value):
            self._declared[key] = {ELEMENT: what.removeprefix("the text of ")}

    def _colour(self, key: str, element: Element) -> None:
        said = {child.tag: typed_value("integer", child.text) for child in element.children}
        parts = [said.pop(name, None) for name in ("red", "green", "blue")]
        if not all(part in range(256) for part in parts):
            raise self._buffer.error("a color needs red, green and blue, 0 to 255", element.place)
        self._values.add(key, "#{:02x}{:02x}{:02x}".format(*parts))
        for tag in said:
            self._left_out.add(f"<{tag}>", element.place)
