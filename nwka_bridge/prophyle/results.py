"""ProPhyle's assignments, read by read: Kraken-like text, SAM and BAM."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator

from ..errors import ParseError, require
from .result_lines import Line
from .ties import Assignment, Hit

_SAM_COLUMNS = 11
# Bits of a SAM record's flag.
_UNMAPPED, _WHICH_MATE, _NOT_PRIMARY = 0x4, 0xC0, 0x900
_NAMED_TAXON = re.compile(r".*\(taxid (\S+)\)")
_READ_LENGTH = re.compile(r"[0-9]+(?:\|[0-9]+)?")


def kraken_assignments(lines: Iterable[Line]) -> Iterator[Assignment | Hit]:
    for line in lines:
        columns = line.text.split("\t" if "\t" in line.text else None, 4)
        if (
            len(columns) < 4
            or columns[0] not in ("C", "U")
            or not _READ_LENGTH.fullmatch(columns[3])
        ):
            raise line.error("expected C or U, a read's name, its nodes and its length")
        if columns[0] == "U":
            yield [], 1
            continue
        named = _NAMED_TAXON.fullmatch(columns[2])
        nodes = [named[1]] if named else list(dict.fromkeys(columns[2].split(",")))
        if not all(nodes):
            raise line.error("a classified read needs a node's name")
        if len(nodes) > 1:
            yield nodes, len(nodes)
        else:  # The lines of a tie differ in the node alone, unlike two reads with one name.
            yield Hit(f"{columns[1]}\t{hash(tuple(columns[3:]))}", nodes[0])


def sam_assignments(lines: Iterable[Line]) -> Iterator[Assignment | Hit]:
    return (_sam_record(line) for line in lines if not line.text.startswith("@"))


def _sam_record(line: Line) -> Assignment | Hit:
    """ProPhyle's tag `is` gives the size of a tie, but `classify -C` does not write it."""
    columns = line.text.split("\t")
    if len(columns) < _SAM_COLUMNS or not re.fullmatch("[0-9]{1,5}", columns[1]):
        raise line.error(f"a SAM record has {_SAM_COLUMNS} columns or more, the second a flag")
    tag = next((tag[5:] for tag in columns[_SAM_COLUMNS:] if tag.startswith("is:i:")), None)
    if tag is not None and not re.fullmatch("[1-9][0-9]{0,17}", tag):
        raise line.error("the tag `is` must be a number of assignments")
    read, flag, node = columns[0], int(columns[1]), columns[2]
    if flag & _UNMAPPED or node == "*":
        return [], 1
    if tag is not None or read == "*":
        return [node], int(tag or 1)
    return Hit(f"{read}\t{flag & _WHICH_MATE}", node, int(not flag & _NOT_PRIMARY))


def bam_assignments(path: str | os.PathLike[str]) -> Iterator[Assignment | Hit]:
    pysam = require("pysam", "bam")
    number = 0
    try:
        with pysam.AlignmentFile(os.fspath(path), "rb", check_sq=False) as file:
            for record in file.fetch(until_eof=True):
                number += 1
                yield _sam_record(Line(os.fspath(path), number, record.to_string()))
    except ParseError:
        raise
    except (OSError, ValueError) as error:
        raise ParseError(
            f"this BAM record cannot be read ({error})", os.fspath(path), number + 1
        ) from None
