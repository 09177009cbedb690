"""From a stream of trees into a file: what convert, merge, split, edit and annotate share."""

from __future__ import annotations

import sys
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from ..files.sources import OwnFile, Source
from ..files.targets import is_replaced_whole, is_same_file
from ..formats.nexus.document import Part
from ..model.tree import Tree
from ..options import ReadKeywords, WriteKeywords
from ..reading.stream import TreeStream
from ..reading.unknown_keys import KeyWatch
from .fitted_text import chosen_format
from .in_place import compression_in_place, format_in_place, has_counts_line, unless_some_is_lost
from .options import write_options
from .write import path_of, write_parts


class ReadWriteKeywords(ReadKeywords, WriteKeywords, total=False):
    """The options of reading and of writing."""


def split_options(options: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """The options of reading, and those of writing. `strict` belongs to both."""
    known = write_options({})._fields
    reading = {key: value for key, value in options.items() if key == "strict" or key not in known}
    return reading, {key: value for key, value in options.items() if key in known}


def whole_parts(stream: TreeStream, parts: Iterable[Part] | None = None) -> Iterator[Part]:
    """Each part only once the next is read, since a last comment may yet join the last tree.

    `parts` are the stream's, if the caller has done something to them already.
    """
    held: list[Part] = []
    for part in stream.parts(to_write=True) if parts is None else parts:
        yield from held
        # With its cycles broken a written tree is freed at once, not many trees later.
        for node in held[0].postorder() if held and isinstance(held[0], Tree) else ():
            node.parent = None
        held = [part]
    yield from held
    if stream.seen <= stream.skip:
        raise ValueError(f"the burn-in leaves none of the {stream.seen} trees")


def _is_in_place(stream: TreeStream, target: Source) -> bool:
    name = stream.buffer.name
    return is_same_file(sys.stdin if name == "<stdin>" else name, target)


def _then_closed(parts: Iterable[Part], stream: TreeStream) -> Iterator[Part]:
    """Windows cannot replace a file that is open, so the input is closed once it has been read."""
    yield from parts
    if isinstance(stream.handle, OwnFile):
        stream.handle.close()


def format_for(
    stream: TreeStream, target: Source, asked: str | None, options: Mapping[str, Any]
) -> str:
    """The format to write. If none is `asked` for, a file that is written over keeps its own."""
    path, kept = path_of(target), None
    if asked is None and _is_in_place(stream, target):
        kept = format_in_place(path, stream.format, stream.buffer.options.encoding)
    return chosen_format(asked, options.get("program"), path, kept)


def write_stream(
    stream: TreeStream,
    parts: Iterable[Part],
    target: Source,
    format: str | None,
    compression: str | None,
    options: Mapping[str, Any],
) -> None:
    """Write what was made of `stream`."""
    reading, path, checked = stream.buffer.options, path_of(target), write_options(options)
    keeps_format = False
    if _is_in_place(stream, target):
        if not is_replaced_whole(target):
            raise ValueError("the output is being added to the input, which would never end")
        compression, keeps_format = compression or compression_in_place(path), format is None
        parts = _then_closed(parts, stream)
    if keeps_format and has_counts_line(path, reading.encoding):
        checked = write_options({"counts_line": True, **options})
    format = format_for(stream, target, format, options)
    parts = KeyWatch(support_from=reading.support_from).watched(parts)
    losses = Counter({"jplace placements": int(stream.format == "jplace")})
    if keeps_format and checked.program is None:
        parts = unless_some_is_lost(parts, stream, path, format, checked, losses)
    write_parts(parts, target, format, compression, checked, losses, may_change=True)
