"""Finding everything that is wrong with a tree file."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from ..errors import ParseError, ParseWarning
from ..files.buffer import Buffer
from ..files.sources import Source
from ..files.spans import Fault
from ..formats.nexus.document import Block
from ..formats.nexus.taxa import settings
from ..formats.nexus.words import name_key
from ..formats.pending_tree import PendingTree
from ..model.node import Node
from ..model.tree import Tree, hybrid_tag
from ..options import ReadKeywords, read_options
from .stream import open_trees

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Problem(NamedTuple):
    """One thing that `validate` found wrong, in a `message`.

    `severity` is "error", "warning" or "note". `line` and `column` count from 1, and are None for
    a problem that has no place in the text.

    >>> import io
    >>> import nwka_bridge as nb
    >>> nb.validate(io.StringIO("(a,b,a);"))
    [Problem(severity='warning', message="duplicate tip 'a'", line=1, column=6)]
    """

    severity: str
    message: str
    line: int | None = None
    column: int | None = None

    def __str__(self) -> str:
        place = "" if self.line is None else f"line {self.line}, column {self.column}: "
        return f"{place}{self.severity}: {self.message}"


def validate(
    source: Source, *, notes: bool = False, **options: Unpack[ReadKeywords]
) -> list[Problem]:
    """List every `Problem` of a path or an open file, in order. A sound file has none.

    What stops a tree from being read is an error, and the search goes on with the next tree.
    Repairs, duplicate tips, and tips or counts that disagree with a NEXUS file's taxa are warnings.
    `notes` adds what is legal but stops some programs: nodes with one child. The options are those
    of `read`.

    >>> import io
    >>> import nwka_bridge as nb
    >>> print(*nb.validate(io.StringIO("(a,b,a);")))
    line 1, column 6: warning: duplicate tip 'a'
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
                elif isinstance(part, Block):
                    problems += _count_problems(part, stream.buffer)
                elif isinstance(part, PendingTree):
                    try:
                        problems += _tree_problems(part, taxa, notes)
                    except ParseError as error:
                        note(error)
    except ParseError as error:
        note(error)
    return sorted(dict.fromkeys(problems), key=lambda problem: (problem.line, problem.column))


def _count_problems(block: Block, buffer: Buffer) -> list[Problem]:
    """A warning if NTAX is not the number of a block's taxa. The buffer is at the block's end."""
    try:
        promised = settings(block, "dimensions", buffer.options.max_nesting).get("ntax", "")
    except Fault:
        return []
    if not block._taxa or not promised.isdecimal() or promised.lstrip("0") == str(len(block._taxa)):
        return []
    message = f"the {block.name} block has {len(block._taxa)} taxa, but NTAX says {promised}"
    return [Problem("warning", message, *buffer.locate(buffer.position - 1))]


def _tree_problems(text: PendingTree, taxa: set[str], notes: bool) -> list[Problem]:
    def found(tree: Tree) -> list[tuple[Node, str, str]]:
        bad = [(tip, "warning", message) for tip, message in _bad_tips(tree, taxa)]
        return bad + _unary_nodes(tree) if notes else bad

    if not found(text.build()):
        return []
    offsets: dict[Node, int] = {}
    text.built = None  # Read again, the slow way, for the positions.
    return [
        Problem(severity, message, *text.buffer.locate(text.start + offsets.get(node, 0)))
        for node, severity, message in found(text.build(offsets))
    ]


def _unary_nodes(tree: Tree) -> list[tuple[Node, str, str]]:
    """One note for all the nodes with a single child, apart from a network's hybrids."""
    nodes = [n for n in tree.postorder() if len(n._children) == 1 and not hybrid_tag(n.name)]
    count = "1 node has" if len(nodes) == 1 else f"{len(nodes):,} nodes have"
    message = f"{count} one child, which some programs refuse; see `nwka edit --collapse-unary`"
    return [(node, "note", message) for node in nodes[:1]]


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
