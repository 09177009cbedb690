"""Reports that give each clade's whole lineage: MetaPhlAn's, and those modelled on it."""

from __future__ import annotations

import re

from ..model.node import Node
from ..model.tree import Tree
from .report_table import (
    ABUNDANCE,
    CLADE,
    DIRECT_READS,
    NAME,
    RANK,
    TAXID,
    UNCLASSIFIED,
    ReportTable,
    cells_by_key,
    check_keys,
    keys_of,
    rank_of,
    starts_with_clade,
    titles_of,
    values_of,
)
from .result_lines import Line

_BETWEEN_RANKS = re.compile(r"\||;\s*(?=[a-z]?__)")
# MetaPhlAn's last column, which most rows lack.
_OTHER_SPECIES = "additional_species"


def is_lineage_report(table: ReportTable) -> bool:
    header = _header(table)
    keys = keys_of(header) if header else []
    if NAME in keys and DIRECT_READS in keys:  # Kraken's columns, whatever the names look like.
        return False
    if NAME in keys[1:]:
        return any(map(CLADE.match, table.first_row.cells()[keys.index(NAME) :][:1]))
    return starts_with_clade(table.first_row)


def lineage_tree(table: ReportTable) -> Tree:
    """The top taxa hang under an unnamed root."""
    tree = Tree(rooted=True)
    keys = _keys(table)
    nodes: dict[tuple[Node, str], Node] = {}
    listed: set[Node] = set()
    for row in table.rows:
        cells = cells_by_key(row, keys, optional=keys[-1] == _OTHER_SPECIES)
        lineage = cells.pop(NAME).strip().removesuffix(";")
        values = values_of(row, cells)
        node = tree.root
        if lineage.lower() in UNCLASSIFIED:
            attributes = tree.attributes
            values = {f"unclassified_{key}": values[key] for key in values if key != TAXID}
        else:
            for step in _BETWEEN_RANKS.split(lineage):
                if (node, step) not in nodes:
                    nodes[node, step] = node.add_child(_clade(row, step))
                node = nodes[node, step]
            attributes = node.attributes
        if node in listed:
            raise row.error("this clade is listed twice")
        listed.add(node)
        for key, value in values.items():
            attributes.set_exact(key, value)
    return tree


def _clade(row: Line, step: str) -> Node:
    if not (match := CLADE.fullmatch(step)):
        raise row.error(f"{step!r} is not a clade with its rank, such as k__Bacteria")
    return Node(match[3] or None, attributes={RANK: rank_of(match[1] or match[2] or "")})


def _header(table: ReportTable) -> Line | None:
    """A line without `#` goes first: MetaPhlAn 2's merged tables have `#SampleID` below it."""
    titled = (
        line
        for line in reversed(table.remarks)
        if len(keys := keys_of(line)) > 1 and ("\t" in line.text or keys[0] in (NAME, "SampleID"))
    )
    return table.header or next(titled, None)


def _keys(table: ReportTable) -> list[str]:
    header = _header(table)
    if header is None:
        if (width := len(table.first_row.filled_cells())) > 2:
            raise table.first_row.error(f"there are {width} columns, and no header to name them")
        return [NAME, ABUNDANCE]
    keys = keys_of(header)
    if NAME not in keys or starts_with_clade(table.first_row):
        keys[0] = NAME
    if ABUNDANCE not in keys:  # Then the columns are samples.
        titles = titles_of(header)
        samples = [i for i, key in enumerate(keys) if key not in (NAME, TAXID, RANK, "")]
        for i in samples:
            keys[i] = f"{ABUNDANCE}_{titles[i]}" if len(samples) > 1 else ABUNDANCE
    elif keys == [NAME, TAXID, ABUNDANCE]:
        keys.append(_OTHER_SPECIES)
    check_keys(header, keys)
    return keys
