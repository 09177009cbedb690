"""Leaving to a host's own reader what we refuse, or what the program did not ask for."""

from __future__ import annotations

import io
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import Any

from ...errors import ParseError, ParseWarning, warn
from ...formats.nexus.document import Block
from ...formats.readers import RawPart
from ...reading.stream import TreeStream
from ..dropin import host_error


def text_of_other_format(stream: TreeStream, asked: tuple[str, ...]) -> io.StringIO | None:
    """The whole text, if it is in none of the formats that the program `asked` for.

    Programs find a file's format by which reader refuses it, so the host's own must have its say.
    """
    format = "newick" if stream.format == "jplace" else stream.format
    if format in asked and not stream.is_empty():
        return None
    text = io.StringIO(stream.buffer.read_all())
    text.name = stream.buffer.name
    return text


def with_fallback(
    handle: Any, ours: Iterable[Any], own: Callable[[], Iterable[Any]], *errors: type
) -> Iterator[Any]:
    """Our trees, and from the first that we refuse, those of the host's `own`.

    `handle` is rewound for that, unless it is None. If the host refuses too, our error gets the
    class of the host's, or else those in `errors`.
    """
    start, count = 0 if handle is None else _position(handle), 0
    try:
        for tree in ours:
            yield tree
            count += 1
        return
    except ParseError as error:
        refusal = error
    if start is None:  # A pipe cannot be read again.
        raise host_error(refusal, *errors, is_hosts=True)
    try:
        if handle is not None:
            handle.seek(start)
        rest = islice(own(), count, None)
        first = list(islice(rest, 1))
    except Exception as theirs:
        is_hosts_class = type(theirs).__module__.split(".")[0] == errors[0].__module__.split(".")[0]
        errors = (type(theirs),) if is_hosts_class else errors
        raise host_error(refusal, *errors, is_hosts=True) from None
    warn(ParseWarning(f"left to the library's own reader: {refusal.message}", *refusal.args[1:]))
    yield from first
    yield from rest


def _position(handle: Any) -> int | None:
    try:
        return handle.tell() if handle.seekable() else None
    except (AttributeError, OSError):
        return None


def without_networks(parts: Iterator[RawPart]) -> Iterator[RawPart]:
    """The parts of a file but for any NETWORKS block, which the hosts' own readers pass over."""
    in_networks = False
    for part in parts:
        in_networks = part._keyword == "network" if isinstance(part, Block) else in_networks
        if not in_networks:
            yield part
