"""Putting ProPhyle's results on its tree."""

from __future__ import annotations

import os
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import chain
from typing import Any, NamedTuple, get_args

from ..errors import ParseError, check_choice
from ..files.sources import Source, content_start, opened, source_name
from ..model.node import Node
from ..model.tree import Tree, check_own_tree
from .report_table import cells_by_key, check_keys, titles_of
from .result_kinds import BAM_START, ResultFormat, flat_kind
from .result_lines import Line, numbered_lines
from .results import bam_assignments, kraken_assignments, sam_assignments
from .ties import Assignment, Hit, with_ties_joined

FORMATS: tuple[ResultFormat, ...] = get_args(ResultFormat)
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
    r"""How many reads `annotate` found to be `classified` and `unclassified`.

    `unknown` counts, by name, the classified reads whose node the tree lacks. A Centrifuge report
    does not say how many reads are `unclassified`, which is then None.

    >>> import io
    >>> import nwka_bridge as nb
    >>> reads = io.StringIO("C\tread1\tz\t100\t0:1\nU\tread2\t0\t100\t0:1\n")
    >>> nb.prophyle.annotate(nb.loads("(a,b)r;"), reads)
    ReadCounts(classified=1, unclassified=1, unknown={'z': 1})
    """

    classified: float
    unclassified: int | None
    unknown: dict[str, float]

    @property
    def partial(self) -> bool:
        """True for a Centrifuge report, from which ProPhyle leaves out the reads on inner nodes."""
        return self.unclassified is None


def annotate(tree: Tree, results: Source, format: ResultFormat | None = None) -> ReadCounts:
    r"""Put a classifier's read counts on the nodes, in place, and return the `ReadCounts`.

    `results` is a path or an open file. Its `format` is found from the content, or is "kraken",
    "sam", "bam" or "centrifuge". Assignments give every node `reads_direct`, `reads_unique` and
    `reads_clade`; a read with several is shared equally. A Centrifuge report gives the nodes that
    it lists its columns.

    A malformed file is a `ParseError`, and changes nothing. Another library's tree cannot be
    changed in place, and is a `TypeError`: give it to `nwka_bridge.convert` first.

    >>> import io
    >>> import nwka_bridge as nb
    >>> tree = nb.loads("(a,b)r;")
    >>> counts = nb.prophyle.annotate(tree, io.StringIO("C\tread1\ta,b\t100\t0:1\n"))
    >>> tree.find("a").attributes["reads_direct"], tree.root.attributes["reads_clade"]
    (0.5, 1)
    """
    check_own_tree(tree, "prophyle.annotate")
    check_choice("format", format, (None, *FORMATS))
    name = source_name(results)
    with opened(results) as handle:
        if format == "bam" or (
            format is None and content_start(handle, len(BAM_START)) == BAM_START
        ):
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


def _format_of(first: Line) -> ResultFormat:
    kind = flat_kind(first)
    if kind is None:
        raise first.error(
            "this is not Kraken-like output, SAM, BAM or a Centrifuge report"
            " (`nwka prophyle report` reads Kraken and MetaPhlAn reports)"
        )
    if kind.format is None:
        raise first.error(f"this is {kind.description}, which is not read here: {kind.advice}")
    return kind.format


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


def _count(tree: Tree, records: Iterable[Assignment | Hit]) -> ReadCounts:
    # Shares are added as fractions at the end, so that three thirds make exactly one.
    shares: Counter[tuple[str, int]] = Counter()
    unclassified = 0
    for names, count in with_ties_joined(records):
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
    total = round(sum(row["numReads"] for row in rows.values()), 6)
    return ReadCounts(_plain(Fraction(total)), None, unknown)


def _centrifuge_rows(lines: Iterator[Line]) -> dict[str, dict[str, Any]]:
    """By taxon id. Centrifuge itself has genomeSize where ProPhyle has kmerCount."""
    keys = _CENTRIFUGE_COLUMNS
    rows: dict[str, dict[str, Any]] = {}
    for line in lines:
        if "\t" not in line.text:  # Aligned with spaces, as in ProPhyle's manual.
            joined = re.sub(r"\bno rank\b", "no\0rank", line.text).rsplit(None, len(keys) - 1)
            line = line._replace(text="\t".join(joined).replace("\0", " "))
        if "taxID" in (titles := titles_of(line)):
            if missing := [key for key in ("name", "numReads") if key not in titles]:
                raise line.error(f"a Centrifuge report has a column {missing[0]!r}")
            check_keys(line, keys := titles)
        elif any(titles):
            cells = {key: cell.strip() for key, cell in cells_by_key(line, keys).items()}
            taxon_id, name = cells.pop("taxID"), cells.pop("name")
            if taxon_id in rows:
                raise line.error(f"the taxon {taxon_id!r} is listed twice")
            rows[taxon_id] = {"sci_name": name} | {
                key: text if key == "taxRank" else line.quantity(text, key)
                for key, text in cells.items()
            }
    return rows
