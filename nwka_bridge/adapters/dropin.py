"""What the drop-in readers share: their options, their sources and their errors."""

from __future__ import annotations

import codecs
import io
import locale
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from itertools import islice
from typing import Any

from ..errors import ParseError, ParseWarning, warn
from ..formats.nexus.document import Block
from ..formats.readers import RawPart
from ..options import ReadOptions
from ..reading.stream import TreeStream


def pop_options(keywords: dict[str, Any], names: tuple[str, ...] = ReadOptions._fields) -> Any:
    """Take our own options out of a host's keyword arguments."""
    return {name: keywords.pop(name) for name in names if name in keywords}


def underlying(handle: Any) -> Any:
    """The bytes of a file that a host has just opened as text in the locale's encoding."""
    try:
        untouched = isinstance(handle, io.TextIOWrapper) and handle.tell() == 0
        if untouched and handle.errors == "strict":
            default = codecs.lookup(locale.getpreferredencoding(False))
            return handle.buffer if codecs.lookup(handle.encoding) == default else handle
    except (OSError, ValueError):
        pass
    return handle


def text_of_other_format(stream: TreeStream, asked: tuple[str, ...]) -> io.StringIO | None:
    """The whole text, if it is in none of the formats that a program under the override asked for.

    Programs find a file's format by which reader refuses it, so the host's own must have its say.
    """
    format = "newick" if stream.format == "jplace" else stream.format
    if not asked or (format in asked and not stream.is_empty()):
        return None
    text = io.StringIO(stream.buffer.read_all())
    text.name = stream.buffer.name
    return text


def with_fallback(
    handle: Any, ours: Iterable[Any], own: Callable[[], Iterable[Any]], *errors: type
) -> Iterator[Any]:
    """Under the override: our trees, and from the first that we refuse, those of the host's `own`.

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
        raise _joint_error(type(refusal), errors, refusal.args, is_hosts=True)
    try:
        if handle is not None:
            handle.seek(start)
        rest = islice(own(), count, None)
        first = list(islice(rest, 1))
    except Exception as theirs:
        is_hosts_class = type(theirs).__module__.split(".")[0] == errors[0].__module__.split(".")[0]
        errors = (type(theirs),) if is_hosts_class else errors
        raise _joint_error(type(refusal), errors, refusal.args, is_hosts=True) from None
    warn(ParseWarning(f"left to the library's own reader: {refusal.message}", *refusal.args[1:]))
    yield from first
    yield from rest


def _position(handle: Any) -> int | None:
    try:
        return handle.tell() if handle.seekable() else None
    except (AttributeError, OSError):
        return None


def host_error(error: Exception, *bases: type) -> Exception:
    """The same error, as an instance of the host's own error classes too."""
    return _joint_error(type(error), bases, error.args)


def _joint_error(
    ours: type, bases: tuple[type, ...], args: tuple[Any, ...], is_hosts: bool = False
) -> Exception:
    """Pickles name this function, so that an error crosses a process with all its classes.

    One that `is_hosts` crosses with the host's class alone, since we may be missing over there.
    """
    error: Exception = _joint_class(ours, bases, is_hosts)(*args)
    if isinstance(error, ParseError):  # DendroPy's users look for these.
        place = {"line_num": error.line, "col_num": error.column, "filename": error.source}
        vars(error).update(place, stream=None)
    return error


@cache
def _joint_class(ours: type, bases: tuple[type, ...], is_hosts: bool) -> type:
    def reduce(error: Exception) -> tuple[Any, ...]:
        if is_hosts:
            return Exception.__new__, (bases[0],), {**vars(error), "args": (str(error),)}
        return _joint_error, (ours, bases, error.args)

    members = {
        "__init__": vars(ours).get("__init__", ours.__init__),  # type: ignore[misc]
        "__reduce__": reduce,
        "__module__": "nwka_bridge",
    }
    name = "ParseError" if issubclass(ours, ParseError) else ours.__name__
    return type(name, (ours, *bases), members)


def parts_for(stream: TreeStream, asked: bool, need_tree: bool) -> Iterator[RawPart]:
    """`asked`: under the override. The hosts pass over a NETWORKS block, and then so do we."""
    parts = stream.raw_parts(need_tree)
    return _without_networks(parts) if asked and stream.format == "nexus" else parts


def _without_networks(parts: Iterator[RawPart]) -> Iterator[RawPart]:
    in_networks = False
    for part in parts:
        in_networks = part._keyword == "network" if isinstance(part, Block) else in_networks
        if not in_networks:
            yield part
