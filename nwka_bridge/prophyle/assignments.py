"""Putting ProPhyle's results on its tree."""

from __future__ import annotations

import os
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import chain
from typing import Any, NamedTuple

from ..errors import ParseError, check_choice
from ..formats.files.sources import Source, content_start, opened, source_name
from ..model.node import Node
from ..model.tree import Tree
from .lines import Line, numbered_lines
from .results import Assignment, bam_assignments, kraken_assignments, sam_assignments

FORMATS = ("kraken", "sam", "bam", "centrifuge")
_CENTRIFUGE_COLUMNS = [
    "name",
    "taxID",
    "taxRank",
    "kmerCount",
    "numReads",
    "numUniqueReads",
    "abundance",
]


class ReadCounts(NamedTuple):
    """`classified` includes the reads in `unknown`, which are by the names that no node has.

    A Centrifuge report does not say how many reads are `unclassified`, which is then None.
    """

    classified: float
    unclassified: int | None
    unknown: dict[str, float]


def annotate(tree: Tree, results: Source, format: str | None = None) -> ReadCounts:
    """Put read counts on the nodes, streaming. A malformed file changes nothing.

    Assignments give every node `reads_direct`, `reads_unique` and `reads_clade`; a read with
    several is shared equally. A Centrifuge report gives the nodes that it lists its columns.
    """
    check_choice("format", format, (None, *FORMATS))
    name = source_name(results)
    with opened(results) as handle:
        if format == "bam" or (format is None and content_start(handle, 4) == b"BAM\x01"):
            if not os.path.isfile(name):
                raise ValueError("BAM is read from a file, not a stream; pipe it as SAM instead")
            return _count(tree, bam_assignments(name))
        lines = numbered_lines(handle, name)
        first = next(lines, None)
        if first is None:
            raise ParseError("no results found: it is empty", name)
        lines = chain([first], lines)
        format = format or _format_of(first)
        if format == "centrifuge":
            return _join_centrifuge(tree, lines)
        return _count(tree, (kraken_assignments if format == "kraken" else sam_assignments)(lines))


def _format_of(first: Line) -> str:
    columns = first.text.split("\t" if "\t" in first.text else None)
    if columns[1:2] == ["taxID"]:
        return "centrifuge"
    if first.text.startswith("@") or (len(columns) >= 11 and columns[1].isdigit()):
        return "sam"
    if columns[0] in ("C", "U"):
        return "kraken"
    raise first.error("this is not Kraken-like output, SAM, BAM or a Centrifuge report")


def _nodes_by_name(tree: Tree, wanted: Iterable[str]) -> dict[str, Node]:
    names = set(wanted)
    nodes: dict[str, Node] = {}
    for node in tree.nodes():
        if (
            node.name is not None
            and node.name in names
            and nodes.setdefault(node.name, node) is not node
        ):
            raise ValueError(f"results name the node {node.name!r}, and the tree has several")
    return nodes


def _plain(count: Fraction | int) -> float:
    return int(count) if count.denominator == 1 else float(count)


def _count(tree: Tree, assignments: Iterable[Assignment]) -> ReadCounts:
    # Shares are added as fractions at the end, so that three thirds make exactly one.
    shares: Counter[tuple[str, int]] = Counter()
    unclassified = 0
    for names, count in assignments:
        unclassified += not names
        for name in names:
            shares[name, count] += 1
    direct: dict[str, Fraction] = {}
    for (name, count), reads in shares.items():
        direct[name] = direct.get(name, 0) + Fraction(reads, count)
    nodes = _nodes_by_name(tree, direct)
    clades: dict[Node | None, Fraction | int] = {}
    for node in tree.postorder():
        own = direct.get(node.name or "", 0)
        clade = own + clades.pop(node, 0)
        clades[node.parent] = clades.get(node.parent, 0) + clade
        node.attributes["reads_direct"] = _plain(own)
        node.attributes["reads_unique"] = shares[node.name or "", 1]
        node.attributes["reads_clade"] = _plain(clade)
    unknown = {name: _plain(reads) for name, reads in direct.items() if name not in nodes}
    return ReadCounts(_plain(sum(direct.values())), unclassified, unknown)


def _join_centrifuge(tree: Tree, lines: Iterator[Line]) -> ReadCounts:
    rows = _centrifuge_rows(lines)
    nodes = _nodes_by_name(tree, [*rows, *(row["sci_name"] for row in rows.values())])
    unknown = {}
    for taxon_id, row in rows.items():
        node = nodes.get(taxon_id) or nodes.get(row["sci_name"])
        if node is None:
            unknown[taxon_id] = row["numReads"]
        else:
            node.attributes.update({key: v for key, v in row.items() if key != "sci_name"})
            node.attributes.setdefault("sci_name", row["sci_name"])
    return ReadCounts(round(sum(row["numReads"] for row in rows.values()), 6), None, unknown)


def _centrifuge_rows(lines: Iterator[Line]) -> dict[str, dict[str, Any]]:
    """By taxon id. Centrifuge itself has genomeSize where ProPhyle has kmerCount."""
    keys = _CENTRIFUGE_COLUMNS
    rows: dict[str, dict[str, Any]] = {}
    for line in lines:
        columns = line.text.split("\t")
        if len(columns) == 1:  # Aligned with spaces, as in ProPhyle's manual.
            joined = re.sub(r"\bno rank\b", "no\0rank", line.text).rsplit(None, len(keys) - 1)
            columns = [column.replace("\0", " ") for column in joined]
        if len(columns) != len(keys):
            raise line.error(f"a Centrifuge report has {len(keys)} columns, not {len(columns)}")
        if columns[1] == "taxID":
            keys = [*keys[:3], columns[3], *keys[4:]]
        elif columns[1] in rows:
            raise line.error(f"the taxon {columns[1]!r} is listed twice")
        else:
            numbers = {
                key: line.quantity(text, key)
                for key, text in zip(keys[3:], columns[3:], strict=True)
            }
            rows[columns[1]] = {"sci_name": columns[0], "taxRank": columns[2], **numbers}
    return rows
