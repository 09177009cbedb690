"""What the drop-in readers share: their options, their sources and their errors."""

from __future__ import annotations

import codecs
import io
import locale
from functools import cache
from typing import Any

from ..errors import ParseError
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


def host_error(error: Exception, *bases: type) -> Exception:
    """The same error, as an instance of the host's own error classes too."""
    if isinstance(error, bases):
        return error
    return _joint_error(type(error), bases, error.args)


def _joint_error(ours: type, bases: tuple[type, ...], args: tuple[Any, ...]) -> Exception:
    """Pickles name this function, so that an error crosses a process with all its classes."""
    error: Exception = _joint_class(ours, bases)(*args)
    if isinstance(error, ParseError):  # DendroPy's users look for these.
        vars(error).update(line_num=error.line, col_num=error.column, filename=error.source)
    return error


@cache
def _joint_class(ours: type, bases: tuple[type, ...]) -> type:
    members = {
        "__init__": vars(ours).get("__init__", ours.__init__),  # type: ignore[misc]
        "__reduce__": lambda error: (_joint_error, (ours, bases, error.args)),
        "__module__": "nwka_bridge",
    }
    name = "ParseError" if issubclass(ours, ParseError) else ours.__name__
    return type(name, (ours, *bases), members)
