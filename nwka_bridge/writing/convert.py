"""Streaming the trees of one file into another."""

from __future__ import annotations

import sys
from collections import Counter, deque
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

from ..files.sources import Source
from ..files.targets import is_replaced_whole, is_same_file
from ..formats.nexus.document import Block, Part
from ..formats.pending_tree import PendingTree
from ..model.tree import Tree
from ..options import ReadKeywords, WriteKeywords, read_options
from ..reading.stream import TreeStream, check_thinning, open_trees
from ..reading.unknown_keys import KeyWatch
from .in_place import format_in_place, has_counts_line
from .options import write_options
from .text import chosen_format

if TYPE_CHECKING:
    from typing_extensions import Unpack
from .write import path_of, write_parts


class _ConvertKeywords(ReadKeywords, WriteKeywords, total=False):
    """The options of reading and of writing."""


def convert_file(
    source: Source,
    target: Source,
    format: str | None = None,
    *,
    burnin: float = 0,
    step: int = 1,
    index: int | None = None,
    compression: str | None = None,
    **options: Unpack[_ConvertKeywords],
) -> None:
    """Stream a file into another format. Takes the options of both `read` and `write`.

    NEXUS to NEXUS keeps every other block. `strict` refuses both repairs and losses. `index` picks
    one of the trees that `burnin` and `step` leave; -1 is the last. With no `format`, a file
    that is written over keeps its own.
    """
    check_thinning(burnin, step)
    if index is not None and (not isinstance(index, int) or isinstance(index, bool)):
        raise TypeError(f"index must be an int, not {index!r}")
    reading, writing = split_options(options)
    with open_trees(source, read_options(reading), burnin, step) as stream:
        parts = whole_parts(stream) if index is None else _parts_with_one_tree(stream, index)
        write_stream(stream, parts, target, format, compression, writing)


def split_options(options: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    known = write_options({})._fields
    reading = {key: value for key, value in options.items() if key == "strict" or key not in known}
    return reading, {key: value for key, value in options.items() if key in known}


def whole_parts(stream: TreeStream) -> Iterator[Part]:
    """Each part only once the next is read, since a last comment may yet join the last tree."""
    held: list[Part] = []
    for part in stream.parts(to_write=True):
        yield from held
        # With its cycles broken a written tree is freed at once, not many trees later.
        for node in held[0].nodes() if held and isinstance(held[0], Tree) else ():
            node.parent = None
        held = [part]
    yield from held
    if stream.seen <= stream.skip:
        raise ValueError(f"the burn-in leaves none of the {stream.seen} trees")


def _parts_with_one_tree(stream: TreeStream, index: int) -> Iterator[Part]:
    """The tree at `index`, in its place among the blocks that hold no trees."""
    others: list[Part] = []
    home: list[Part] = []  # The TREES block that is being read.
    last: deque[tuple[int, list[Part]]] = deque(maxlen=max(-index, 1))
    count = 0
    for part in stream.raw_parts():
        if isinstance(part, PendingTree):
            if index < 0 or index == count:
                last.append((len(others), [*home, part.build()]))
            elif last and not home:
                break  # Only NEXUS has more to say after its trees.
            count += 1
        elif isinstance(part, Block) and part.name == "TREES":
            home = [part]
        else:
            others.append(part)
    if not -count <= index < count:
        left = "the source has" if count == stream.seen else "burn-in and thinning leave"
        raise ValueError(f"there is no tree at index {index}: {left} {count}")
    place, chosen = last[0]
    yield from [*others[:place], *chosen, *others[place:]]


def write_stream(
    stream: TreeStream,
    parts: Iterable[Part],
    target: Source,
    format: str | None,
    compression: str | None,
    options: Mapping[str, Any],
) -> None:
    """Write what was made of `stream`. With no `format`, a file written over keeps its own."""
    name, reading, path, kept = stream.buffer.name, stream.buffer.options, path_of(target), None
    checked = write_options(options)
    if is_same_file(sys.stdin if name == "<stdin>" else name, target):
        if not is_replaced_whole(target):
            raise ValueError("the output is being added to the input, which would never end")
        if format is None:
            kept = format_in_place(path, stream.format, reading.encoding)
            if has_counts_line(path, reading.encoding):
                checked = write_options({"counts_line": True, **options})
    format = chosen_format(format, checked.program, path, kept)
    parts = KeyWatch(support_from=reading.support_from).watched(parts)
    losses = Counter({"jplace placements": int(stream.format == "jplace")})
    write_parts(parts, target, format, compression, checked, losses)
