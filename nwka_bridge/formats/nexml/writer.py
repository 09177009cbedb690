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
)

_NAMESPACES = {
    "nex": "http://www.nexml.org/2009",
    "xsi": "http://www.w3.org/2001/XMLSchema-instance",
    "xsd": "http://www.w3.org/2001/XMLSchema#",
    "rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
    "cdao": "http://purl.obolibrary.org/obo/cdao.owl#",
    KEY_PREFIX: "urn:nwka:attribute:",
    EXTRA_PREFIX: "urn:nwka:extra:",
}
_NOT_IN_AN_ID = re.compile(r"[^A-Za-z0-9_.\-\xc0-\xd6\xd8-\xf6\xf8-\xff]")


def text(trees: Iterable[Tree], options: WriteOptions, losses: Counter[str]) -> Iterator[str]:
    writer = _Writer(Outgoing(options, losses))
    with Spool() as spool:
        for index, tree in enumerate(trees):
            spool.put(writer.tree(tree, f"_t{index}"))
        declared = "".join(f'\n  xmlns:{prefix}="{uri}"' for prefix, uri in _NAMESPACES.items())
        yield f'{DECLARATION}<nex:nexml version="0.9" xmlns="{_NAMESPACES["nex"]}"{declared}>\n'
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

    def tree(self, tree: Tree, tree_id: str) -> str:
        extras = self._outgoing.extras(tree)
        if tree.rooted is None:  # To NeXML, a tree that does not say it is rooted is unrooted.
            extras["rooting"] = "unknown"
        metas = self._metas(tree, extras)
        label = self._label(tree.name, "tree name") + f' about="#{tree_id}"' * bool(metas)
        lines = [f'  <tree id="{tree_id}"{label} xsi:type="nex:FloatTree">{metas}\n']
        edges = []
        parents: dict[Node, str] = {}
        for position, node in enumerate(tree.nodes()):
            node_id = f"{tree_id}n{position}"
            lines.append(self._node(node, node_id, bool(tree.rooted) and not position))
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

    def _node(self, node: Node, node_id: str, is_root: bool) -> str:
        label = self._label(node.name, "name")
        start = f'   <node id="{node_id}"{label}' + ' root="true"' * is_root
        if node.name and node.is_tip:
            start += f' otu="{self._otu(node.name, label)}"'
        metas = self._metas(node, self._outgoing.extras(node))
        if node.support is not None:
            # DendroPy reads the content, and Bio.Phylo the text.
            support = self._outgoing.rounded(node.support)
            meta = _meta("cdao:has_Support_Value", support).removesuffix("/>")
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

    def _metas(self, holder: Node | Tree, extras: dict[str, Any]) -> str:
        values = self._outgoing.attributes(holder)
        terms = {f"{KEY_PREFIX}:{name_of_key(key)}": value for key, value in values.items()}
        terms |= {f"{EXTRA_PREFIX}:{key}": value for key, value in extras.items()}
        return "".join(_meta(term, value) for term, value in terms.items())


def _meta(term: str, value: Any) -> str:
    typed = typed_text(value) or ("rdf:JSON", json_text(value))
    if value == "":  # It is PhyloXML's readers that fail on no text.
        typed = "xsd:string", ""
    start = f'\n    <meta xsi:type="nex:LiteralMeta" property="{term}"'
    return f'{start} datatype="{typed[0]}" content="{escaped(typed[1])}"/>'
