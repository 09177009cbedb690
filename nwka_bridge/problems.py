"""Finding everything that is wrong with a tree file."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

from .errors import ParseError, ParseWarning
from .formats.files.sources import Source
from .formats.nexus.document import Block
from .formats.nexus.words import name_key
from .formats.options import read_options
from .formats.pending import PendingTree
from .formats.stream import open_trees
from .model.node import Node
from .model.tree import Tree, hybrid_tag


class Problem(NamedTuple):
    """`severity` is "error" or "warning". `line` and `column` are None where there is no place."""

    severity: str
    message: str
    line: int | None = None
    column: int | None = None

    def __str__(self) -> str:
        place = "" if self.line is None else f"line {self.line}, column {self.column}: "
        return f"{place}{self.severity}: {self.message}"


def validate(source: Source, **options: Any) -> list[Problem]:
    """Every problem of a file, in order. After a syntax error it goes on with the next tree.

    What stops a tree from being read is an error; repairs, duplicate tips and tips that are not
    among a NEXUS file's taxa are warnings.
    """
    problems: list[Problem] = []

    def note(found: ParseError | ParseWarning) -> None:
        severity = "error" if isinstance(found, ParseError) else "warning"
        near = f", near {found.excerpt!r}" if found.excerpt else ""
        problems.append(Problem(severity, found.message + near, found.line, found.column))

    taxa: set[str] = set()
    try:
        with open_trees(source, read_options(options), on_repair=note) as stream:
            for part in stream.raw_parts():
                if isinstance(part, Block) and part.name == "TREES":
                    known = part._linked._taxa if part._linked else []
                    taxa = {name_key(taxon.name) for taxon in known}
                elif isinstance(part, PendingTree):
                    try:
                        problems += _tip_problems(part, taxa)
                    except ParseError as error:
                        note(error)
    except ParseError as error:
        note(error)
    return sorted(dict.fromkeys(problems), key=lambda problem: (problem.line, problem.column))


def _tip_problems(text: PendingTree, taxa: set[str]) -> list[Problem]:
    if not any(_bad_tips(text.build(), taxa)):
        return []
    offsets: dict[Node, int] = {}
    text.built = None  # Read again, the slow way, for the positions.
    return [
        Problem("warning", message, *text.buffer.locate(text.start + offsets.get(tip, 0)))
        for tip, message in _bad_tips(text.build(offsets), taxa)
    ]


def _bad_tips(tree: Tree, taxa: set[str]) -> Iterator[tuple[Node, str]]:
    seen: set[str] = set()
    for tip in tree.tips():
        name = tip.name
        if name is None or hybrid_tag(name):
            continue
        if name in seen:
            yield tip, f"duplicate tip {name!r}"
        elif taxa and name_key(name) not in taxa:
            yield tip, f"the tip {name!r} is not among the file's taxa"
        seen.add(name)
