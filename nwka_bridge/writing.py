"""The public ways to write."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

from .adapters import host_of
from .formats.files.sources import Source
from .formats.files.spool import Spool
from .formats.files.targets import write_text
from .formats.nexus.document import Document, Part, parts_of
from .formats.options import read_options
from .formats.stream import TreeStream, check_thinning, open_trees
from .formats.write_options import write_options
from .formats.writers import format_of_name, formatted
from .hosts import as_tree
from .model.tree import Tree


def dumps(trees: Any, format: str = "nwka", **options: Any) -> str:
    """The text of a tree, several trees or a Document. Trees may be any host's.

    `format` is "nwka", "newick", "nhx", "nexus", "tsv" or "csv". The options are listed in
    docs/writing.md.
    """
    losses: Counter[str] = Counter()
    return "".join(formatted(parts_in(trees, losses), format, write_options(options), losses))


def write(
    trees: Any,
    target: Source,
    format: str | None = None,
    *,
    compression: str | None = None,
    **options: Any,
) -> None:
    """Write what `dumps` takes to a path or an open file, one tree at a time.

    A path's name gives the format and the compression, and the file is replaced only once the
    new one is complete.
    """
    losses: Counter[str] = Counter()
    _write_parts(parts_in(trees, losses), target, format, compression, options, losses)


def convert_file(
    source: Source,
    target: Source,
    format: str | None = None,
    *,
    burnin: float = 0,
    step: int = 1,
    compression: str | None = None,
    **options: Any,
) -> None:
    """Stream a file into another format. Takes the options of both `read` and `write`.

    NEXUS to NEXUS keeps every other block. `strict` refuses both repairs and losses.
    """
    check_thinning(burnin, step)
    reading, writing = split_options(options)
    with open_trees(source, read_options(reading), burnin, step) as stream:
        write_stream(stream, whole_parts(stream), target, format, compression, writing)


def split_options(options: dict[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    known = write_options({})._fields
    reading = {key: value for key, value in options.items() if key == "strict" or key not in known}
    return reading, {key: value for key, value in options.items() if key in known}


def whole_parts(stream: TreeStream) -> Iterator[Part]:
    """Each part only once the next is read, since a last comment may yet join the last tree."""
    held: list[Part] = []
    for part in stream.parts():
        yield from held
        # With its cycles broken a written tree is freed at once, not many trees later.
        for node in held[0].nodes() if held and isinstance(held[0], Tree) else ():
            node.parent = None
        held = [part]
    yield from held
    if stream.seen <= stream.skip:
        raise ValueError(f"the burn-in leaves none of the {stream.seen} trees")


def write_stream(
    stream: TreeStream,
    parts: Iterable[Part],
    target: Source,
    format: str | None,
    compression: str | None,
    options: dict[str, Any],
) -> None:
    losses = Counter({"jplace placements": int(stream.format == "jplace")})
    _write_parts(parts, target, format, compression, options, losses)


def _write_parts(
    parts: Iterable[Part],
    target: Source,
    format: str | None,
    compression: str | None,
    options: dict[str, Any],
    losses: Counter[str],
) -> None:
    checked = write_options(options)
    is_path = isinstance(target, (str, os.PathLike))
    if format is None:
        format = (
            format_of_name(os.fspath(target)) if isinstance(target, (str, os.PathLike)) else "nwka"
        )
    pieces = formatted(parts, format, checked, losses)
    if is_path or not checked.strict:
        write_text(pieces, target, compression)
        return
    with Spool() as spool:  # A handle cannot be put back, so a refusal must come first.
        for piece in pieces:
            spool.put(piece)
        write_text(spool.items(), target, compression)


def parts_in(trees: Any, losses: Counter[str]) -> Iterable[Part]:
    if isinstance(trees, Document):
        return parts_of(trees)
    return trees_in(trees, losses)


def trees_in(trees: Any, losses: Counter[str] | None = None) -> Iterable[Tree]:
    """One tree or many. A host's tree is iterable too, over its nodes."""
    if isinstance(trees, Document):
        return trees.trees
    if isinstance(trees, (str, bytes)) or not isinstance(trees, Iterable) or host_of(trees):
        return [as_tree(trees, losses)]
    return (as_tree(tree, losses) for tree in trees)
