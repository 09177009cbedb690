"""ProPhyle's assignments, read by read: Kraken-like text, SAM and BAM."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import NamedTuple

from ..errors import ParseError, require
from .lines import Line

# The nodes of a read, none if it is unclassified, and the number of assignments that it has in all.
Assignment = tuple[list[str], int]

_SAM_COLUMNS = 11
_UNMAPPED = 4
_NAMED_TAXON = re.compile(r".*\(taxid (\S+)\)")
_READ_LENGTH = re.compile(r"[0-9]+(?:\|[0-9]+)?")


class Alignment(NamedTuple):
    read: str
    node: str | None
    assignments: int | None  # ProPhyle's `is` tag.


def kraken_assignments(lines: Iterable[Line]) -> Iterator[Assignment]:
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
        yield nodes, len(nodes)


def sam_assignments(lines: Iterable[Line]) -> Iterator[Assignment]:
    header: list[str] = []

    def alignments() -> Iterator[Alignment]:
        for line in lines:
            if line.text.startswith("@HD"):
                header.append(line.text)
            elif not line.text.startswith("@"):
                yield _alignment(line)

    return _by_read(alignments(), header)


def _alignment(line: Line) -> Alignment:
    columns = line.text.split("\t")
    if len(columns) < _SAM_COLUMNS or not re.fullmatch("[0-9]{1,5}", columns[1]):
        raise line.error(f"a SAM record has {_SAM_COLUMNS} columns or more, the second a flag")
    tag = next((tag[5:] for tag in columns[_SAM_COLUMNS:] if tag.startswith("is:i:")), None)
    if tag is not None and not re.fullmatch("[1-9][0-9]{0,17}", tag):
        raise line.error("the tag `is` must be a number of assignments")
    unclassified = int(columns[1]) & _UNMAPPED or columns[2] == "*"
    return Alignment(
        columns[0], None if unclassified else columns[2], None if tag is None else int(tag)
    )


def bam_assignments(path: str | os.PathLike[str]) -> Iterator[Assignment]:
    pysam = require("pysam", "bam")
    number = 0

    def alignments(file: Iterable[object]) -> Iterator[Alignment]:
        nonlocal number
        for record in file:
            number += 1
            yield _alignment(Line(os.fspath(path), number, record.to_string()))  # type: ignore[attr-defined]

    try:
        with pysam.AlignmentFile(os.fspath(path), "rb", check_sq=False) as file:
            yield from _by_read(alignments(file.fetch(until_eof=True)), [str(file.header)])
    except ParseError:
        raise
    except (OSError, ValueError) as error:
        raise ParseError(
            f"this BAM record cannot be read ({error})", os.fspath(path), number + 1
        ) from None


def _by_read(alignments: Iterable[Alignment], header: list[str]) -> Iterator[Assignment]:
    """A read's records stand together or say how many they are. Only otherwise are reads held."""
    scattered: dict[str, dict[str, None]] = {}
    for read, group in groupby(alignments, key=lambda alignment: alignment.read):
        untagged: dict[str, None] = {}
        for _, node, assignments in group:
            if node is None:
                yield [], 1
            elif assignments is not None:
                yield [node], assignments
            else:
                untagged[node] = None
        if untagged and header and "SO:coordinate" in header[0][:200]:
            scattered.setdefault(read, {}).update(untagged)
        elif untagged:
            yield list(untagged), len(untagged)
    yield from ((list(nodes), len(nodes)) for nodes in scattered.values())
