"""Writing NeXML. The trees wait in a spool, since the taxa of all of them come first."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

from ...files.spool import Spool
from ...model.node import Node
from ...model.tree import Tree
from ...options import WriteOptions
from ..structured.declarations import Declaration, Declared, take_declarations
from ..structured.tree_parts import Values
from ..structured.typed_values import Outgoing, json_text
from ..structured.xml_values import (
    DECLARATION,
    EXTRA_PREFIX,
    KEY_PREFIX,
    double_text,
    escaped,
    legal,
    name_of_key,
    typed_text,
    typed_value,
)
from .terms import ADDRESS, DATATYPE, LINK, OTHERS_TERM, SUPPORT_TERMS, TERM, USUAL_PREFIXES, WAS_IN

_OUR_PREFIXES = {
    **{prefix: USUAL_PREFIXES[prefix] for prefix in ("nex", "xsi", "xsd", "rdf", "cdao")},
    KEY_PREFIX: "urn:nwka:attribute:",
    EXTRA_PREFIX: "urn:nwka:extra:",
}
_PLAIN_DATATYPE = re.compile("xsd:[A-Za-z0-9]+")
_NOT_IN_AN_ID = re.compile(r"[^A-Za-z0-9_.\-\xc0-\xd6\xd8-\xf6\xf8-\xff]")


def text(trees: Iterable[Tree], options: WriteOptions, losses: Counter[str]) -> Iterator[str]:
    writer = _Writer(Outgoing(options, losses))
    with Spool() as spool:
        for index, tree in enumerate(trees):
            spool.put(writer.tree(tree, f"_t{index}"))
        declared = "".join(f'\n  xmlns:{prefix}="{uri}"' for prefix, uri in writer.prefixes.items())
        yield f'{DECLARATION}<nex:nexml version="0.9" xmlns="{_OUR_PREFIXES["nex"]}"{declared}>\n'
        yield ' <otus id="_taxa">\n'
        otus = writer.otus or {"": "_unused"}  # DendroPy refuses a block with none.
        yield "".join(f'  <otu id="{otu}"{label}/>\n' for label, otu in otus.items())
        yield ' </otus>\n <trees id="_trees" otus="_taxa">\n'
        yield from spool.items()
        yield " </trees>\n</nex:nexml>\n"


class _Writer:
    """Ids start with `_`, but for the taxa's, so the two never clash."""

    def __init__(self, outgoing: Outgoing) -> None:
        self._outgoing = outgoing
        self._otu_ids = Values()
        self.otus: dict[str, str] = {}
        self.prefixes = dict(_OUR_PREFIXES)

    def tree(self, tree: Tree, tree_id: str) -> str:
        extras = self._outgoing.extras(tree)
        if tree.rooted is None:  # To NeXML, a tree that does not say it is rooted is unrooted.
            extras["rooting"] = "unknown"
        values = self._outgoing.attributes(tree)
        declared = take_declarations(values, "nexml", ("tree", "node"))
        metas = self._metas(values, extras, declared["tree"])
        label = self._label(tree.name, "tree name") + f' about="#{tree_id}"' * bool(metas)
        lines = [f'  <tree id="{tree_id}"{label} xsi:type="nex:FloatTree">{metas}\n']
        edges = []
        parents: dict[Node, str] = {}
        for position, node in enumerate(tree.nodes()):
            node_id = f"{tree_id}n{position}"
            lines.append(
                self._node(node, node_id, bool(tree.rooted) and not position, declared["node"])
            )
            if not node.is_tip:
                parents.update(dict.fromkeys(node.children, node_id))
            rest = f'id="{tree_id}e{position}" target="{node_id}"'
            if node.length is not None:
                rest += f' length="{double_text(self._outgoing.rounded(node.length))}"'
            if position:
                edges.append(f'   <edge source="{parents.pop(node)}" {rest}/>\n')
            elif node.length is not None:
                edges.append(f"   <rootedge {rest}/>\n")
        return "".join([*lines, *edges, "  </tree>\n"])

    def _node(self, node: Node, node_id: str, is_root: bool, declared: Declared) -> str:
        label = self._label(node.name, "name")
        start = f'   <node id="{node_id}"{label}' + ' root="true"' * is_root
        if node.name and node.is_tip:
            start += f' otu="{self._otu(node.name, label)}"'
        metas = self._metas(self._outgoing.attributes(node), self._outgoing.extras(node), declared)
        if node.support is not None:
            # DendroPy reads the content, and Bio.Phylo the text.
            support = self._outgoing.rounded(node.support)
            meta = _meta(SUPPORT_TERMS[0], support).removesuffix("/>")
            metas = f"{meta}>{double_text(support)}</meta>{metas}"
        return f'{start} about="#{node_id}">{metas}</node>\n' if metas else f"{start}/>\n"

    def _otu(self, name: str, label: str) -> str:
        """Bio.Phylo shows a taxon's id as its name, so the id is as like the name as it may be."""
        if label not in self.otus:
            like = _NOT_IN_AN_ID.sub("_", name)
            self.otus[label] = self._otu_ids.add(like if like[0].isalpha() else f"t{like}", None)
        return self.otus[label]

    def _label(self, name: str | None, kind: str) -> str:
        losses = self._outgoing.losses
        losses[kind] += name == ""
        return f' label="{escaped(legal(name, kind, losses))}"' if name else ""

    def _metas(self, values: dict[str, Any], extras: dict[str, Any], declared: Declared) -> str:
        metas, written = [], set()
        for key, value in values.items():
            declaration = declared.get(key, {})
            if holder := declaration.get(WAS_IN):
                self._outgoing.losses[f"place of a <meta> inside <{holder}>"] += 1
            name = declaration[TERM] if declaration.get(TERM) in written else key
            term, setting = self._term(name, declaration)
            metas.append(_meta(term, value, declaration.get(DATATYPE, ""), setting))
            written.add(key)
        metas += (_meta(f"{EXTRA_PREFIX}:{key}", value) for key, value in extras.items())
        return "".join(metas)

    def _term(self, key: str, declaration: Declaration) -> tuple[str, str]:
        """A key such as `dc:title` is its own term, if we know what its prefix stands for.

        With it comes an `xmlns` setting, if that prefix is taken for something else in this file.
        """
        prefix = key.partition(":")[0]
        address = declaration.get(ADDRESS) or USUAL_PREFIXES.get(prefix)
        if not (address and OTHERS_TERM.fullmatch(key)) or key in SUPPORT_TERMS:
            return f"{KEY_PREFIX}:{name_of_key(key)}", ""
        address = escaped(legal(address, "attribute", self._outgoing.losses))
        is_taken = self.prefixes.setdefault(prefix, address) != address
        return key, f' xmlns:{prefix}="{address}"' * is_taken


def _meta(term: str, value: Any, was: str = "", setting: str = "") -> str:
    """`was` is the datatype that the value was read with, if that is a special kind of text."""
    datatype, text = typed_text(value) or ("rdf:JSON", json_text(value))
    if value == "":  # It is PhyloXML's readers that fail on no text.
        datatype, text = "xsd:string", ""
    if was and datatype == "xsd:string":
        if was == LINK:
            start = f'\n    <meta xsi:type="nex:ResourceMeta"{setting}'
            return f'{start} rel="{term}" href="{escaped(text)}"/>'
        if _PLAIN_DATATYPE.fullmatch(was) and typed_value(was, text) == value:
            datatype = was
    start = f'\n    <meta xsi:type="nex:LiteralMeta"{setting} property="{term}"'
    return f'{start} datatype="{datatype}" content="{escaped(text)}"/>'
