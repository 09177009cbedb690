"""Reports that indent each name by its depth: Kraken's, and those modelled on it."""

from __future__ import annotations

import re
from typing import Any, NamedTuple

from ..errors import ParseWarning, warn
from ..model.node import Node
from ..model.tree import Tree
from .report_table import (
    ABUNDANCE,
    CLADE_READS,
    DIRECT_READS,
    NAME,
    RANK,
    TAXID,
    ReportTable,
    cells_by_key,
    check_keys,
    keys_of,
    rank_of,
    starts_with_figure,
    values_of,
)
from .result_lines import Line, figure

_TOTALS, _TAXON = [ABUNDANCE, CLADE_READS, DIRECT_READS], [RANK, TAXID, NAME]
# Only where there is no header does the number of columns decide.
_LAYOUTS = {
    6: [*_TOTALS, *_TAXON],
    8: [*_TOTALS, "minimizers", "distinct_minimizers", *_TAXON],
    9: [*_TOTALS, "kmers", "dup", "cov", TAXID, RANK, NAME],
}
_SAMPLE_COLUMN = re.compile(r"(.+)_(all|lvl)")
_RANK_CODE = re.compile(r"[A-Z-][0-9]*")
_PROPHYLE_COUNT = re.compile(r"[0-9]+\.[0-9]{2}")


class _Taxon(NamedTuple):
    row: Line
    indent: int
    name: str
    values: dict[str, Any]
    has_shared_reads: bool  # Its count is spelled as ProPhyle spells them all.


def is_kraken_report(table: ReportTable) -> bool:
    header = _header(table)
    if header and {CLADE_READS, RANK} <= {*keys_of(header)}:
        return True
    return starts_with_figure(table.first_row) and len(table.first_row.cells()) > 2


def kraken_tree(table: ReportTable) -> Tree:
    """The top taxa hang under an unnamed root."""
    tree = Tree(rooted=True)
    keys = _keys(table)
    taxa, tops, unclassified = [], set(), 0
    for row in table.rows:
        taxon = _taxon(row, keys)
        values = taxon.values
        if not taxon.indent:
            if (identity := (taxon.name, values.get(TAXID))) in tops:
                raise row.error(f"{taxon.name!r} is listed twice: are two reports in this file?")
            tops.add(identity)
        if values.get("rank_code") == "U" or (taxon.name, values.get(TAXID)) == ("unclassified", 0):
            unclassified = values.get(ABUNDANCE, 0)
            tree.attributes.update(_unclassified(values))
        else:
            taxa.append(taxon)
    if len(taxa) > 1 and not any(taxon.indent for taxon in taxa):
        message = "this report has lost its indentation, so all its taxa are read as sisters"
        warn(ParseWarning(message, taxa[1].row.source, taxa[1].row.number))
    if taxa and _are_leaves(taxa, unclassified):
        taxa = [taxon._replace(indent=0) for taxon in taxa]
    _link(tree.root, taxa)
    return tree


def _header(table: ReportTable) -> Line | None:
    """Other remarks have tabs too, such as a sample's name and its file."""
    named = (line for line in table.remarks[-1:] if "\t" in line.text and len(keys_of(line)) > 2)
    return table.header or next(named, None)


def _keys(table: ReportTable) -> list[str]:
    header = _header(table)
    if header is None:
        return _keys_without_header(table.first_row)
    keys = keys_of(header)
    usual = _LAYOUTS[6]
    if len(keys) == len(usual) and all(
        key == expected or key not in usual for key, expected in zip(keys, usual, strict=True)
    ):
        return usual  # Kraken writes no header, so people add their own.
    if NAME not in keys:
        if header is not table.header:
            return _keys_without_header(table.first_row)
        raise header.error("no column of this header is `name` or `taxName`")
    samples = _sample_names(table, keys)
    for position, key in enumerate(keys):
        if column := _SAMPLE_COLUMN.fullmatch(key):
            count = CLADE_READS if column[2] == "all" else DIRECT_READS
            keys[position] = f"{count}_{samples.get(column[1], column[1])}"
    check_keys(header, keys)
    return keys


def _sample_names(table: ReportTable, keys: list[str]) -> dict[str, str]:
    """KrakenTools may number the columns, and list the samples above them, each with its file."""
    listed = (line.filled_cells() for line in table.remarks if "\t" in line.text)
    names = [cells[0][1:] for cells in listed if len(cells) == 2]
    numbers = [str(number) for number in range(1, len(names) + 1)]
    labels = [key.removesuffix("_all") for key in keys if key.endswith("_all")]
    return dict(zip(numbers, names, strict=True)) if labels == numbers else {}


def _keys_without_header(row: Line) -> list[str]:
    cells = row.filled_cells()
    if len(cells) in _LAYOUTS:
        return _LAYOUTS[len(cells)]
    counts = [figure(cell) or 0 for cell in cells[1:-3]]
    if len(counts) > 2 and len(counts) % 2 == 0 and counts[0] == sum(counts[2::2]):  # Combined.
        samples = range(1, len(counts) // 2)
        return [*_TOTALS, *(f"{key}_S{n}" for n in samples for key in _TOTALS[1:]), *_TAXON]
    raise row.error(f"a Kraken report with no header has 6 or 8 columns, not {len(cells)}")


def _taxon(row: Line, keys: list[str]) -> _Taxon:
    filled = row.filled_cells()
    if filled[-3:] == ["U", "0", "unclassified"] and len(_LAYOUTS[6]) <= len(filled) < len(keys):
        # KrakenTools leaves out the samples that have no such line, without saying which.
        cells = dict(zip(_LAYOUTS[6], filled[:3] + filled[-3:], strict=True))
    else:
        cells = cells_by_key(row, keys)
    indented, rank = cells.pop(NAME), cells.pop(RANK, "").strip()
    if "\t" not in row.text or not indented.strip():
        raise row.error("a row of a Kraken report has tabs between its columns, and a name")
    indent = len(indented) - len(indented.lstrip())
    if _has_lost_its_letter(rank, indent, cells.get(TAXID, "").strip()):
        rank = f"R{rank}"
    if figure(rank) is not None:
        raise row.error(f"expected a rank, not {rank!r}: the columns need a header")
    values: dict[str, Any] = {RANK: rank or "no rank"}
    if _RANK_CODE.fullmatch(rank):
        values = {RANK: rank_of(rank), "rank_code": rank}
    if TAXID in cells:
        values |= values_of(row, {TAXID: cells.pop(TAXID)})
    return _Taxon(
        row,
        indent,
        indented.strip(),
        values | values_of(row, cells),
        bool(_PROPHYLE_COUNT.fullmatch(cells.get(CLADE_READS, ""))),
    )


def _has_lost_its_letter(rank: str, indent: int, taxid: str) -> bool:
    """Kraken 2.1.3 may write the root's code `R` as nothing, and `R2`, two levels down, as `2`."""
    return rank == str(indent // 2) and taxid.isdigit() if indent else (rank, taxid) == ("", "1")


def _unclassified(values: dict[str, Any]) -> dict[str, Any]:
    reads = {
        key.replace(CLADE_READS, "reads", 1): values[key]
        for key in values
        if key.startswith(CLADE_READS)
    }
    share = {ABUNDANCE: values[ABUNDANCE]} if ABUNDANCE in values else {}
    return {f"unclassified_{key}": value for key, value in (reads | share).items()}


def _are_leaves(taxa: list[_Taxon], unclassified: float) -> bool:
    """ProPhyle lists only leaves, and a report cut down to one rank no ancestors either.

    Both still indent by depth, though no row is another's parent.
    """
    from_prophyle = all(taxon.has_shared_reads for taxon in taxa)
    if taxa[0].indent:
        ranks = {taxon.values.get("rank_code", taxon.values[RANK]) for taxon in taxa}
        return from_prophyle or len(ranks) == 1
    # A parent and its child would count their reads twice. Each share is rounded.
    total = unclassified + sum(taxon.values.get(ABUNDANCE, 0) for taxon in taxa)
    return from_prophyle and abs(total - 100) <= 0.005 * (len(taxa) + 1)


def _link(root: Node, taxa: list[_Taxon]) -> None:
    lineage = [(-1, root)]
    for row, indent, name, values, _ in taxa:
        while lineage[-1][0] >= indent:
            lineage.pop()
        if indent % 2 or (len(lineage) > 1 and indent > lineage[-1][0] + 2):
            raise row.error(
                "a name must be indented by two spaces more than its parent's: is a row missing?"
            )
        lineage.append((indent, lineage[-1][1].add_child(Node(name, attributes=values))))
