"""What the drop-in readers share: their options, their files and their errors."""

from __future__ import annotations

import codecs
import io
import locale
import sys
from functools import cache
from typing import Any

from ..errors import ParseError
from ..options import ReadOptions


def pop_options(keywords: dict[str, Any], names: tuple[str, ...] = ReadOptions._fields) -> Any:
    """Take our own options out of a host's keyword arguments."""
    return {name: keywords.pop(name) for name in names if name in keywords}


def underlying(handle: Any) -> Any:
    """The bytes of a file that a host has just opened as text in the locale's encoding."""
    try:
        is_untouched = isinstance(handle, io.TextIOWrapper) and handle.tell() == 0
        if is_untouched and _has_locales_encoding(handle):
            return handle.buffer
    except (OSError, ValueError):
        pass
    return handle


def for_utf8(handle: Any) -> Any:
    """The bytes of a file that a host has opened for writing in the locale's encoding.

    We always write UTF-8, and on Windows that encoding cannot hold every name.
    """
    is_file = isinstance(handle, io.TextIOWrapper) and handle not in (sys.stdout, sys.stderr)
    if is_file and _has_locales_encoding(handle) and codecs.lookup(handle.encoding).name != "utf-8":
        handle.flush()
        return handle.buffer
    return handle


def _has_locales_encoding(handle: Any) -> bool:
    default = codecs.lookup(locale.getpreferredencoding(False))
    return bool(handle.errors == "strict" and codecs.lookup(handle.encoding) == default)


def host_error(error: Exception, *bases: type, is_hosts: bool = False) -> Exception:
    """One of our errors, as an instance of the host's own error classes too."""
    return _joint_error(type(error), bases, error.args, is_hosts)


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
