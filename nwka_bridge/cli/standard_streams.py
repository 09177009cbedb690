"""Readying standard input, output and error, any of which the shell may have closed."""

from __future__ import annotations

import errno
import io
import os
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ..files.whole_writes import with_whole_writes


def prepare_streams() -> None:
    """Python gives None for a closed stream. Only a command that uses it should then fail."""
    sys.stdin = sys.stdin or io.TextIOWrapper(_Closed("standard input"), "utf-8")
    sys.stdout = sys.stdout or io.TextIOWrapper(
        with_whole_writes(_Closed("standard output")), "utf-8", write_through=True
    )
    # With None here, `print` would put our messages among the trees on standard output.
    sys.stderr = sys.stderr or io.StringIO()
    sys.stdout = with_whole_writes(sys.stdout)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")


@contextmanager
def output_flushed() -> Iterator[None]:
    """So that a failure to write comes while the command can still report it."""
    try:
        try:
            yield
        finally:
            sys.stdout.flush()
    except OSError as error:
        # Windows says "Invalid argument" when a pipe's reader has gone, as `head` does early.
        is_nameless = error.errno == errno.EINVAL and error.filename is None
        if os.name == "nt" and is_nameless and _is_pipe(sys.stdout):
            raise BrokenPipeError(errno.EPIPE, os.strerror(errno.EPIPE)) from None
        raise


def _is_pipe(stream: Any) -> bool:
    try:
        return stat.S_ISFIFO(os.fstat(stream.fileno()).st_mode)
    except OSError:
        return False


def drop_unwritten_output() -> None:
    """After a failure to write, Python would try again as it exits, and complain a second time."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


class _Closed(io.RawIOBase):
    """Stands for a closed stream, and says so when it is used."""

    def __init__(self, name: str) -> None:
        self.name = name

    def readable(self) -> bool:
        return True

    def writable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        raise OSError(errno.EBADF, f"{self.name} is closed")

    write = readinto
