"""A report as its header and its rows, and what all kinds of report share."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any, NamedTuple

from .result_kinds import flat_kind
from .result_lines import Line, figure

NAME, TAXID, RANK, ABUNDANCE = "name", "taxid", "rank", "abundance"
CLADE_READS, DIRECT_READS = "reads_clade", "reads_direct"
UNCLASSIFIED = ("unclassified", "unknown", "unassigned")
# One step of a lineage. Older KrakenTools has one underscore, and GTDB leaves names out.
CLADE = re.compile(r"(?:([a-z]?)__|([dkpcofgsx])_)(.*)")

# What programs call the columns that have a fixed key, in lower case and without any `#`.
_TITLES = {
    NAME: "name taxname clade_name clade scientific_name",
    TAXID: "taxid tax_id ncbi_tax_id clade_taxid taxon_id taxonomy_id",
    RANK: "rank taxrank rank_code lvl_type",
    ABUNDANCE: "abundance relative_abundance % perc percent percentage clade_proportion",
    CLADE_READS: "reads_clade reads tot_all cladereads clade_reads clade_count",
    DIRECT_READS: "reads_direct taxreads tot_lvl taxonreads direct_reads taxon_count",
}
_KEYS = {title: key for key, titles in _TITLES.items() for title in titles.split()}
_ABOVE_LINEAGES = ("id", "sampleid", "classification", "taxon", "taxonomy", "lineage")
_RANK_NAMES = (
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
_RANKS = {rank[0]: rank for rank in _RANK_NAMES} | {"t": "strain"}
# A spreadsheet's errors, such as #DIV/0!, are cells that went wrong.
_REMARK = re.compile(r'"?#(?!N/A|[A-Z/0]+[!?]"?\t)')
# A leading zero marks a name. pandas adds `.0` in a column with gaps.
_TAXON_NUMBER = re.compile(r"(0|-?[1-9][0-9]{0,17})(?:\.0)?")
_MISSING = ("", "-", "NA", "N/A", "NaN", "nan")


class ReportTable(NamedTuple):
    """`remarks` are the `#` lines above the first row, of which one may serve as the header."""

    remarks: list[Line]
    header: Line | None
    first_row: Line
    rows: Iterator[Line]


def report_table(lines: Iterable[Line]) -> ReportTable | None:
    """None if there is no row. A file that is known to hold no hierarchy is refused here."""
    lines = (line for line in lines if line.text.strip('"\t '))
    remarks, header = [], None
    for line in lines:
        if header is None and (kind := flat_kind(line)):
            raise line.error(kind.refusal())
        if _REMARK.match(line.text):
            remarks.append(line)
        elif len(line.cells()) == 1:
            raise not_a_report(line)
        elif header is None and _is_header(line):
            header = line
        else:
            rows = (row for row in lines if not _REMARK.match(row.text))
            return ReportTable(remarks, header, line, chain([line], rows))
    if header and NAME not in keys_of(header) and header.cells()[0] != "ID":
        raise not_a_report(header)
    return None


def not_a_report(line: Line) -> Exception:
    return line.error(
        "this is neither a Kraken report nor a table of lineages such as k__Bacteria|p__Firmicutes,"
        " with tabs between the columns"
    )


def _is_header(line: Line) -> bool:
    """Samples may be numbered. Elsewhere a number marks a row, even one with a faulty start."""
    if starts_with_figure(line) or starts_with_clade(line):
        return False
    first, *others = keys_of(line)
    return first.lower() in (NAME, *_ABOVE_LINEAGES) or all(figure(t) is None for t in others[:2])


def starts_with_figure(line: Line) -> bool:
    return figure(line.cells()[0]) is not None


def starts_with_clade(line: Line) -> bool:
    first = line.cells()[0].strip()
    return first.lower() in UNCLASSIFIED or bool(CLADE.match(first))


def titles_of(header: Line) -> list[str]:
    titles = [cell.strip() for cell in header.filled_cells()]
    return [titles[0].lstrip("# "), *titles[1:]]


def keys_of(header: Line) -> list[str]:
    """Each column's fixed key, or else its title."""
    return [_KEYS.get(title.lower().replace(" ", "_"), title) for title in titles_of(header)]


def check_keys(header: Line, keys: list[str]) -> None:
    if "" in keys:
        raise header.error(f"column {keys.index('') + 1} has no title")
    for key, count in Counter(keys).items():
        if count > 1:
            raise header.error(f"{count} columns would all become {key!r}: rename them")


def cells_by_key(row: Line, keys: list[str], optional: int = 0) -> dict[str, str]:
    """The last `optional` columns may be absent."""
    cells = row.cells()
    if len(cells) < len(keys) - optional or any(cell.strip() for cell in cells[len(keys) :]):
        raise row.error(f"expected {len(keys)} columns, parted by tabs, not {len(cells)}")
    return dict(zip(keys, cells, strict=False))


def values_of(row: Line, cells: dict[str, str]) -> dict[str, Any]:
    """Abundances and counts must be numbers. A cell that is empty or `NA` gives nothing."""
    values: dict[str, Any] = {}
    for key, cell in cells.items():
        text = cell.strip()
        if key == TAXID:
            text = text.rpartition("|")[2]  # MetaPhlAn gives those of the whole lineage.
        if text in _MISSING:
            continue
        if key.startswith((ABUNDANCE, CLADE_READS, DIRECT_READS)):
            values[key] = row.quantity(text, key)
        elif key == TAXID:
            values[key] = int(whole[1]) if (whole := _TAXON_NUMBER.fullmatch(text)) else text
        else:
            values[key] = text if (number := figure(text)) is None else number
    return values


def rank_of(letter: str) -> str:
    return _RANKS.get(letter.lower(), "no rank")
