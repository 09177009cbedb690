"""A file that is written over keeps its form and all that it holds, or is left alone."""

from __future__ import annotations

import re
from collections import Counter, deque
from collections.abc import Iterable, Iterator
from typing import Any

from ..errors import LossError, ParseError
from ..files.sources import opened, text_chunks
from ..files.targets import compression_in, split_name
from ..formats.nexus.document import Part
from ..formats.writers import WRITERS
from ..options import WriteOptions, read_options
from ..reading.stream import TreeStream, open_trees

_NHX_BRACKET = re.compile(r"\[&&NHX[^\]]*\]")
# A label in quotes may hold anything, as ASTRAL's do.
_QUOTED_LABEL = re.compile(r"(?<=[(,)])'[^']*'")
_COUNTS_LINE = re.compile(r"\s*(?:[0-9]+[ \t]+)?[0-9]+[ \t]*[\r\n]\s*[(\[]|\s*[0-9]+ +[0-9]+ *\(")
_FIRST_ATTRIBUTE = re.compile(r"\[&(?:(?P<nhx>&NHX)|[^\]]*=)")
_LONGEST_NODE = 1 << 20
_WAYS_OUT = "name another file, or give format= to have it converted"


def own_form(path: str, encoding: str | None) -> dict[str, Any]:
    """The options of writing that give a copy of a file its format and its compression."""
    with open_trees(path, read_options({"encoding": encoding}), on_repair=lambda _: None) as stream:
        format = format_in_place(path, stream.format, encoding)
    form = {"format": format, "compression": compression_in_place(path)}
    return form | {"counts_line": True} if has_counts_line(path, encoding) else form


def unless_some_is_lost(
    parts: Iterable[Part],
    stream: TreeStream,
    path: str,
    format: str,
    options: WriteOptions,
    losses: Counter[str],
) -> Iterator[Part]:
    """Pass a file's parts on, then refuse if the file holds more than is being written over it.

    The writer's `losses` may be only of what an edit has added, so then the file is tried alone.
    """
    yield from parts
    lost = stream.buffer.not_kept
    if +losses and not lost:
        losses = Counter()
        plainly = WriteOptions(keep=options.keep, drop=options.drop)
        with open_trees(path, stream.buffer.options, on_repair=lambda _: None) as again:
            deque(WRITERS[format][0](again.parts(), plainly, losses), maxlen=0)
        lost = [f"{kind} ({count})" for kind, count in LossError(format, +losses).counts.items()]
    if lost:
        raise ValueError(f"rewriting {path!r} would lose {' and '.join(lost)}: {_WAYS_OUT}")


def format_in_place(path: str, found: str, encoding: str | None) -> str:
    """The format to write to `path`, in which reading found the format `found`."""
    if found != "newick":
        if found not in WRITERS:
            raise ValueError(f"{path!r} is {found}, which cannot be written: {_WAYS_OUT}")
        return found
    kind, suffix = _kind_of_newick(path, encoding), split_name(path)[1]
    if kind == "newick":  # Plain Newick is NWKA and NHX too, if its name says so.
        return next((name for name in ("nwka", "nhx") if suffix in WRITERS[name][1]), kind)
    return kind


def compression_in_place(path: str) -> str | None:
    """A zip stays a zip, and so with the others, whatever the file is called."""
    return None if split_name(path)[2] else compression_in(path)


def could_be_written_as(path: str, format: str) -> bool:
    """Whether an earlier run that wrote `format` could have left this file.

    Trees with no attributes look the same in all of the Newick family.
    """
    try:
        with open_trees(path, read_options({}), on_repair=lambda _: None) as stream:
            found, start = stream.format, stream.buffer.text
    except ParseError:
        return False
    if found != "newick":
        return found == format
    attribute = _FIRST_ATTRIBUTE.search(_QUOTED_LABEL.sub("", start))
    if attribute is None:
        return format in ("newick", "nwka", "nhx")
    return format == ("nhx" if attribute["nhx"] else "nwka")


def has_counts_line(path: str, encoding: str | None) -> bool:
    """Whether the file starts as PAML's do, by counting its tips and trees."""
    with opened(path) as handle:
        return bool(_COUNTS_LINE.match(next(text_chunks(handle, encoding), "")))


def _kind_of_newick(path: str, encoding: str | None) -> str:
    """Whether a file is Newick, NHX or NWKA. In doubt it is NWKA, which holds what the rest do."""
    kind, rest = "newick", ""
    with opened(path) as handle:
        for chunk in text_chunks(handle, encoding):
            text, tagged = _NHX_BRACKET.subn("", _QUOTED_LABEL.sub("", rest + chunk))
            kind = "nhx" if tagged else kind
            # A bracket or a label may end in the next chunk.
            sign = re.search(r"[\['=]", text)
            rest = text[max(sign.start() - 1, 0) :] if sign else text[-1:]
            if len(rest) > _LONGEST_NODE:
                return "nwka"
    return "nwka" if "[" in rest or "=" in rest else kind
