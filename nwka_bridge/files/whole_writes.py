"""Handles with no buffer, such as standard output under `PYTHONUNBUFFERED=1`.

On a full disk they write a part of what they are given, and tell it only by the count that they
return. It is the next write that fails.
"""

from __future__ import annotations

import errno
import io
from typing import Any


def with_whole_writes(handle: Any) -> Any:
    """The handle, or a stand-in for it, whose `write` takes everything or raises."""
    if isinstance(handle, io.RawIOBase):
        return _WholeWrites(handle)
    if isinstance(handle, io.TextIOWrapper) and isinstance(handle.buffer, io.RawIOBase):
        handle.flush()
        whole = with_whole_writes(handle.buffer)
        return io.TextIOWrapper(whole, handle.encoding, handle.errors, write_through=True)
    return handle


class _WholeWrites(io.BufferedIOBase):
    """Closing it leaves the handle open."""

    def __init__(self, handle: io.RawIOBase) -> None:
        self._handle = handle

    def write(self, data: Any) -> int:
        rest = memoryview(data).cast("B")
        size = len(rest)
        while rest:
            written = self._handle.write(rest)
            if not written:
                raise OSError(errno.EAGAIN, "the output takes no more")
            rest = rest[written:]
        return size

    def writable(self) -> bool:
        return True

    def fileno(self) -> int:
        return self._handle.fileno()

    def isatty(self) -> bool:
        return self._handle.isatty()
