"""Kraken and MetaPhlAn reports, which are hierarchies, as trees."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from itertools import chain
from typing import Any

from ..errors import ParseError
from ..formats.files.sources import Source, opened, source_name
from ..formats.newick.literals import number, scalar
from ..model.node import Node
from ..model.tree import Tree
from .lines import Line, numbered_lines

_RANKS = {
    rank[0]: rank
    for rank in (
        "root",
        "domain",
        "kingdom",
        "phylum",
        "class",
        "order",
        "family",
        "genus",
        "species",
    )
} | {"t": "strain"}
_CLADE = re.compile(r"([a-z])__(.+)")
_UNCLASSIFIED = ("unclassified", "unknown")
# Kraken 2 can add two columns of minimizer counts.
_KRAKEN_COUNTS = {
    6: ("abundance", "reads_clade", "reads_direct"),
    8: ("abundance", "reads_clade", "reads_direct", "minimizers", "distinct_minimizers"),
}


def read_report(source: Source) -> Tree:
    """Read a Kraken report or a MetaPhlAn report, whichever the content shows it to be."""

    def either(lines: Iterable[Line]) -> Tree:
        lines = iter(lines)
        head = []
        for line in lines:
            head.append(line)
            if not line.text.startswith("#"):
                break
        is_kraken = head and number(head[-1].text.split()[0]) is not None
        return (_kraken_tree if is_kraken else _metaphlan_tree)(chain(head, lines))

    return _read(source, either)


def read_kraken_report(source: Source) -> Tree:
    """Nodes have `rank`, `rank_code`, `taxid`, `abundance`, `reads_clade` and `reads_direct`.

    The unclassified reads are no taxon, so they are attributes of the tree.
    """
    return _read(source, _kraken_tree)


def read_metaphlan_report(source: Source) -> Tree:
    """Nodes have `rank` and `abundance`, or with several samples `abundance_<sample>`."""
    return _read(source, _metaphlan_tree)


def _read(source: Source, build: Callable[[Iterable[Line]], Tree]) -> Tree:
    with opened(source) as handle:
        tree = build(numbered_lines(handle, source_name(source)))
    if not (tree.root.children or tree.attributes):
        raise ParseError("no report found: it lists no taxon", source_name(source))
    if len(tree.root.children) == 1:  # Otherwise an unnamed root holds the top taxa together.
        tree.root = tree.root.children[0].detach()
    return tree


def _kraken_tree(lines: Iterable[Line]) -> Tree:
    tree = Tree(rooted=True)
    lineage = [(-1, tree.root)]
    for line in lines:
        if line.text.startswith("#"):
            continue
        columns = line.text.split("\t")
        if len(columns) not in _KRAKEN_COUNTS or not columns[-1].strip():
            raise line.error("a Kraken report has 6 columns, parted by tabs, the last a name")
        *figures, code, taxon_id, indented = columns
        keys = _KRAKEN_COUNTS[len(columns)]
        counts = {key: line.quantity(text, key) for key, text in zip(keys, figures, strict=True)}
        if code == "U":
            tree.attributes["unclassified_reads"] = counts["reads_clade"]
            tree.attributes["unclassified_abundance"] = counts["abundance"]
            continue
        indent = len(indented) - len(indented.lstrip(" "))
        while lineage[-1][0] >= indent:
            lineage.pop()
        if indent % 2 or (len(lineage) > 1 and indent > lineage[-1][0] + 2):
            raise line.error("a name must be indented by two spaces more than its parent's")
        rank = {"rank": _RANKS.get(code.lower(), "no rank"), "rank_code": code}
        node = Node(
            indented.strip(), attributes={**rank, "taxid": scalar(taxon_id.strip()), **counts}
        )
        lineage.append((indent, lineage[-1][1].add_child(node)))
    return tree


def _metaphlan_tree(lines: Iterable[Line]) -> Tree:
    tree = Tree(rooted=True)
    nodes: dict[tuple[Node, str], Node] = {}
    listed: set[Node] = set()
    header: list[str] = []
    for line in lines:
        clade, *columns = line.text.rstrip().split("\t" if "\t" in line.text else None)
        if clade.startswith("#") or clade in ("ID", "clade_name"):
            header = columns or header
            continue
        values = _metaphlan_values(line, columns, header)
        if clade.lower() in _UNCLASSIFIED:
            tree.attributes.update(
                {f"unclassified_{k}": v for k, v in values.items() if k != "taxid"}
            )
            continue
        node = tree.root
        for step in clade.split("|"):
            if not (match := _CLADE.fullmatch(step)):
                raise line.error(f"{step!r} is not a clade with its rank, such as k__Bacteria")
            if (node, step) not in nodes:
                rank = {"rank": _RANKS.get(match[1], "no rank")}
                nodes[node, step] = node.add_child(Node(match[2], attributes=rank))
            node = nodes[node, step]
        if node in listed:
            raise line.error("this clade is listed twice")
        listed.add(node)
        node.attributes.update(values)
    return tree


def _metaphlan_values(line: Line, columns: list[str], header: list[str]) -> dict[str, Any]:
    if header[:1] == ["NCBI_tax_id"] and "relative_abundance" in header and len(columns) > 1:
        taxon_id = columns[0].rpartition("|")[2]  # MetaPhlAn 3 and later.
        abundance = {"abundance": line.quantity(columns[1], "the abundance")}
        return {"taxid": scalar(taxon_id), **abundance} if taxon_id else abundance
    if len(columns) != max(len(header), 1):
        raise line.error(
            f"expected a clade and {max(len(header), 1)} abundance, not {len(columns)}"
        )
    keys = [f"abundance_{sample}" for sample in header] if len(columns) > 1 else ["abundance"]
    return {
        key: line.quantity(text, "the abundance") for key, text in zip(keys, columns, strict=True)
    }
