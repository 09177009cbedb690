"""Kraken and MetaPhlAn reports, which are hierarchies, as trees."""

from __future__ import annotations

from collections.abc import Callable

from ..errors import ParseError
from ..files.sources import Source, content_start, opened, source_name
from ..model.tree import Tree
from .kraken_reports import is_kraken_report, kraken_tree
from .lineage_reports import is_lineage_report, lineage_tree
from .report_table import ReportTable, not_a_report, report_table
from .result_kinds import BAM, BAM_START
from .result_lines import numbered_lines


def read_report(source: Source) -> Tree:
    r"""Read a Kraken or a MetaPhlAn report as a `Tree`, whichever its content shows it to be.

    `source` is a path or an open file. Anything but a report is a `ParseError`.

    >>> import io
    >>> from nwka_bridge import prophyle
    >>> report = io.StringIO("k__Bacteria\t100\nk__Bacteria|p__Firmicutes\t60\n")
    >>> [node.name for node in prophyle.read_report(report).nodes()]
    ['Bacteria', 'Firmicutes']
    """
    return _read(source, _either_tree)


def read_kraken_report(source: Source) -> Tree:
    r"""Read a Kraken-style report, from a path or an open file, as a `Tree` of its taxa.

    Nodes have `rank`, `taxid`, `abundance`, `reads_clade`, `reads_direct` and any other columns.
    The unclassified reads are no taxon, so they are attributes of the tree. A malformed report is a
    `ParseError`.

    >>> import io
    >>> from nwka_bridge import prophyle
    >>> report = io.StringIO("100\t10\t4\tD\t2\tBacteria\n60\t6\t6\tP\t1239\t  Firmicutes\n")
    >>> prophyle.read_kraken_report(report).find("Firmicutes").attributes["reads_clade"]
    6
    """
    return _read(source, kraken_tree)


def read_metaphlan_report(source: Source) -> Tree:
    r"""Read a MetaPhlAn profile, from a path or an open file, as a `Tree` of its taxa.

    Nodes have `rank` and `abundance`, or with several samples `abundance_<sample>`. A malformed
    profile is a `ParseError`.

    >>> import io
    >>> from nwka_bridge import prophyle
    >>> report = io.StringIO("k__Bacteria\t100\nk__Bacteria|p__Firmicutes\t60\n")
    >>> prophyle.read_metaphlan_report(report).find("Firmicutes").attributes
    Attributes({'rank': 'phylum', 'abundance': 60})
    """
    return _read(source, lineage_tree)


def _either_tree(table: ReportTable) -> Tree:
    if is_lineage_report(table):
        return lineage_tree(table)
    if is_kraken_report(table):
        return kraken_tree(table)
    raise not_a_report(table.header or table.first_row)


def _read(source: Source, build: Callable[[ReportTable], Tree]) -> Tree:
    name = source_name(source)
    with opened(source) as handle:
        if content_start(handle, len(BAM_START)) == BAM_START:
            raise ParseError(BAM.refusal(), name)
        table = report_table(numbered_lines(handle, name))
        if table is None:
            raise ParseError("no report found: it lists no taxon", name)
        tree = build(table)
    if len(tree.root.children) == 1:  # Otherwise an unnamed root holds the top taxa together.
        tree.root = tree.root.children[0].detach()
    return tree
