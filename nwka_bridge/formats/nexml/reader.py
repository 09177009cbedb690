"""Reading NeXML, one tree at a time. Only the taxa are held throughout."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import partial
from typing import Any

from ...files.buffer import Buffer
from ...model.node import Node
from ...model.tree import Tree
from ..structured.declarations import Declaration, Declared, keep_declarations
from ..structured.tree_parts import FoundTree, LeftOut, Parts, Passage, Values, number_at
from ..structured.typed_values import json_value, restore_extras
from ..structured.xml_elements import Element, Records
from ..structured.xml_values import BOOLEANS, EXTRA_PREFIX, KEY_PREFIX, key_of_name, typed_value
from .terms import ADDRESS, DATATYPE, LINK, OTHERS_TERM, SUPPORT_TERMS, TERM, USUAL_PREFIXES, WAS_IN

# Bio.Phylo labels every node with its id, and writes a missing length as Python prints it.
_STAND_IN_LABEL = re.compile("node[0-9]+")
_NO_LENGTH = ("", "None")

_FOR_A_NETWORK = "save it as Rich Newick, with #H1 for a hybrid, from the program that made it"

_Taxa = dict[str | None, Element]


def trees(buffer: Buffer) -> Iterator[FoundTree]:
    passage = Passage(buffer)
    left_out, found = LeftOut(passage), False
    taxa: _Taxa = {}
    used: set[str | None] = set()
    network: Element | None = None
    for record in Records(passage, "NeXML", "node", ["otus", "tree"], containers=["trees"]):
        if record.tag == "tree":
            found = True
            used.update(child.attributes.get("otu") for child in record.children)
            yield FoundTree(left_out, record.place, partial(_tree, record, taxa, left_out))
            continue
        if record.tag == "network":
            network = network or record
        for element in record.children if record.tag == "otus" else [record]:
            if element.tag == "otu":
                taxa[element.attributes.get("id")] = element
            else:
                whose = " of the file or a block" * (element.tag == "meta")
                left_out.add(f"<{element.tag}>{whose}", element.place)
    if found:
        left_out.report()
        if taxa.keys() - used:
            buffer.note_not_kept("the taxa that are in no tree")
    elif network:
        message = f"no tree found: this is a NeXML network; {_FOR_A_NETWORK}"
        raise passage.error(message, network.place)


def _tree(element: Element, taxa: _Taxa, left_out: LeftOut, parts: Parts) -> Tree:
    buffer = left_out.buffer
    declared: dict[str, Declared] = {"tree": {}, "node": {}}
    said = _Meta(left_out, declared["tree"], takes_support=False)
    nodes: dict[str | None, Element] = {}
    edges: dict[str | None, Element] = {}  # By the node that each leads to.
    for child in element.children:
        if child.tag == "node":
            if nodes.setdefault(child.attributes.get("id"), child) is not child:
                raise buffer.error("two nodes of one tree have this id", child.place)
        elif child.tag in ("edge", "rootedge"):
            if edges.setdefault(child.attributes.get("target"), child) is not child:
                message = f"a second edge to one node makes this a network; {_FOR_A_NETWORK}"
                raise buffer.error(message, child.place)
        else:
            said.read(child)
    made = {
        key: _node(node, edges.get(key), taxa, left_out, declared["node"])
        for key, node in nodes.items()
    }
    for key, node in made.items():
        parts.add(node, nodes[key].place)
    for target, edge in edges.items():
        source = edge.attributes.get("source")
        for end in (target, source) if source else (target,):
            if end not in made:
                raise buffer.error(f"this edge names {end!r}, no node of its tree", edge.place)
        if source:
            parts.parents[made[target]] = made[source]
    rooted = None if said.extras.get("rooting") == "unknown" else False
    for key, candidate in nodes.items():
        if BOOLEANS.get(candidate.attributes.get("root", "").lower()):
            rooted = True
            if made[key] in parts.parents:
                left_out.add("root= of a node that has a parent", candidate.place)
    tree = Tree(name=element.attributes.get("label") or None, rooted=rooted, attributes=said.values)
    restore_extras(tree, said.extras)
    keep_declarations(tree, "nexml", declared)
    return tree


def _node(
    element: Element, edge: Element | None, taxa: _Taxa, left_out: LeftOut, declared: Declared
) -> Node:
    said, length = _Meta(left_out, declared), None
    own_id, name = element.attributes.get("id"), element.attributes.get("label") or None
    if name and name == own_id and _STAND_IN_LABEL.fullmatch(name):
        name = None
    for child in element.children:
        said.read(child)
    if edge is not None:
        if (text := edge.attributes.get("length", "")) not in _NO_LENGTH:
            length = number_at(left_out.buffer, "a length", text, edge.place)
        if label := edge.attributes.get("label"):
            said.values.add("edge_label", label)
        if "property" in edge.attributes:
            said.take(edge, "edge")
        for child in edge.children:
            said.read(child, "edge")
    if otu := element.attributes.get("otu"):
        label = None if name == own_id else name
        if otu not in taxa and not name:
            raise left_out.buffer.error(f"the taxon {otu!r} is not in any <otus>", element.place)
        if otu not in taxa:
            left_out.add("a link to a taxon that is not in any <otus>", element.place)
        else:
            name = taxa[otu].attributes.get("label") or label or otu
            if label not in (None, name):
                said.values.add("label", label)
            for child in taxa[otu].children:
                said.read(child, "otu")
    node = Node(name, length, said.support, attributes=said.values)
    restore_extras(node, said.extras)
    return node


class _Meta:
    """What the meta elements of a tree say, or those of a node, its edge and its taxon."""

    def __init__(self, left_out: LeftOut, declared: Declared, takes_support: bool = True) -> None:
        self._left_out, self._declared = left_out, declared
        self._takes_support = takes_support
        self.values = Values()
        self.extras: dict[str, Any] = {}
        self.support: float | None = None

    def read(self, outermost: Element, holder: str = "") -> None:
        """A meta inside another is named after both: `outer.inner`."""
        waiting = [(outermost, "")]
        while waiting:
            element, outer = waiting.pop()
            if element.tag == "meta":
                key = self.take(element, "meta" if outer else holder, outer)
                waiting += ((child, f"{key}.") for child in reversed(element.children))
            else:
                self._left_out.add(f"<{element.tag}>", element.place)

    def take(self, element: Element, holder: str, outer: str = "") -> str:
        """`holder` is the element that this is in, unless that is the node or the tree."""
        said, buffer = element.attributes, self._left_out.buffer
        term, datatype = said.get("property", said.get("rel", "meta")), said.get("datatype", "")
        text = said.get("content", said.get("href", element.text))
        prefix, _, name = term.partition(":")
        key = outer + {KEY_PREFIX: key_of_name(name), "dendropy": name}.get(prefix, term)
        if outer + term in SUPPORT_TERMS and self._takes_support and self.support is None:
            self.support = number_at(buffer, "a support", text, element.place)
            return key
        is_json = datatype == "rdf:JSON"
        value = json_value(buffer, text, element.place) if is_json else typed_value(datatype, text)
        if prefix == EXTRA_PREFIX:
            self.extras[name] = value
        elif text.strip() or not element.children:
            key = self.values.add(key, value)
            if key not in self._declared:
                self._declared[key] = _declaration(element, term, key, value, holder)
        return key


def _declaration(meta: Element, term: str, key: str, value: Any, holder: str) -> Declaration:
    """What a meta says of itself, where we would not write the same anyway."""
    declaration = {WAS_IN: holder} if holder else {}
    if OTHERS_TERM.fullmatch(term) and holder != "meta":
        prefix = term.partition(":")[0]
        if term != key:
            declaration[TERM] = term
        if (address := meta.address_of(prefix)) and address != USUAL_PREFIXES.get(prefix):
            declaration[ADDRESS] = address
    datatype = LINK if "href" in meta.attributes else meta.attributes.get("datatype", "xsd:string")
    if isinstance(value, str) and datatype not in ("xsd:string", "rdf:JSON"):
        declaration[DATATYPE] = datatype
    return declaration
