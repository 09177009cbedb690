"""Telling result files that hold no hierarchy by their first line."""

from __future__ import annotations

import re
from typing import Literal, NamedTuple

from .result_lines import Line

ResultFormat = Literal["kraken", "sam", "bam", "centrifuge"]

_ANNOTATE = "`nwka prophyle annotate TREE THIS OUT` puts it on a tree"
_JOIN = "`nwka annotate TREE THIS OUT` joins it onto a tree"
_SAM_HEADER = re.compile(r"@(?:HD|SQ|RG|PG|CO)")
_CIGAR = re.compile(r"\*|(?:[0-9]+[MIDNSHPX=])+")
_LINEAGE = re.compile(r"(?:root;|[dk]__).*")


class Kind(NamedTuple):
    """`format` is its name for `annotate`, if that reads it."""

    description: str
    advice: str
    format: ResultFormat | None = None

    def refusal(self) -> str:
        return f"this is {self.description}, with no hierarchy: {self.advice}"


BAM_START = b"BAM\x01"
BAM = Kind("a per-read file (BAM)", _ANNOTATE, "bam")


def flat_kind(line: Line) -> Kind | None:
    """What a file that starts so is, if it is a list of reads or of taxa without their parents."""
    cells = line.cells()
    first, second, *_ = *cells, "", ""
    if _SAM_HEADER.fullmatch(first) or _is_sam_record(cells):
        return Kind("a per-read file (SAM)", _ANNOTATE, "sam")
    if first in ("C", "U") and len(cells) == 3:
        return Kind("a per-read file (Kaiju's)", "use the report of the same run")
    if first in ("C", "U") and len(cells) > 3:
        return Kind("a per-read file (Kraken-like output)", _ANNOTATE, "kraken")
    if first == "readID":
        return Kind("a per-read file (Centrifuge's)", "centrifuge-kreport makes a report of it")
    if first == "#read_id" or (len(cells) == 2 and _LINEAGE.fullmatch(second)):
        return Kind("a per-read file of lineages", "use the report of the same run")
    if "taxID" in cells and "numReads" in cells:
        return Kind("a Centrifuge report", _ANNOTATE, "centrifuge")
    if "taxonomy_lvl" in cells:
        return Kind("a Bracken table", f"{_JOIN}; Bracken's Kraken-style report has the ranks")
    if "taxon_id" in cells and "taxon_name" in cells and "file" in cells:
        return Kind("a Kaiju table", f"{_JOIN}, with --on taxon_name or --on taxon_id")
    if first == "#OTU_ID":
        return Kind("ProPhyle's OTU table", _JOIN)
    return None


def _is_sam_record(cells: list[str]) -> bool:
    """A wide report has numbers in the same places, but no CIGAR string."""
    return len(cells) >= 11 and cells[1].isdigit() and bool(_CIGAR.fullmatch(cells[5]))
