"""A command's inputs and outputs."""

from __future__ import annotations

import errno
import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import IO, Any

from ..files.sources import Source
from ..files.targets import is_replaced_whole
from ..model.tree import Tree
from ..reading.read import read
from ..reading.unknown_keys import KeyWatch
from ..wording import counted, some
from .display import tell

_LONG_WORK_BYTES = 2 << 20


@contextmanager
def opened_input(path: str, progress: bool = True) -> Iterator[IO[bytes]]:
    """`-` is stdin. A large file gets a progress bar when stderr is a terminal."""
    if path == "-":
        yield sys.stdin.buffer
        return
    with ExitStack() as stack:
        handle: IO[bytes] = stack.enter_context(open(path, "rb"))
        size = os.fstat(handle.fileno()).st_size
        if progress and sys.stderr.isatty() and size > _LONG_WORK_BYTES:
            handle = stack.enter_context(progress_bar()).wrap_file(
                handle, size, description="reading"
            )
        yield handle


def progress_bar() -> Any:
    """Gone when done, and never shown unless stderr is a terminal."""
    from rich.console import Console
    from rich.progress import Progress

    shown = sys.stderr.isatty()
    return Progress(
        console=Console(stderr=True), transient=True, redirect_stdout=False, disable=not shown
    )


def read_tree(path: str, index: int | None, reading: dict[str, Any]) -> Tree:
    with opened_input(path) as handle:
        tree = read(handle, index=index, **reading)
    watch = KeyWatch(support_from=reading.get("support_from"))
    watch.look_at(tree)
    watch.report()
    return tree


@contextmanager
def output(path: str) -> Iterator[Source]:
    if path != "-":
        if os.path.isdir(path):
            raise IsADirectoryError(errno.EISDIR, "this is a directory, not a file to write", path)
        yield path
        return
    yield sys.stdout.buffer
    sys.stdout.buffer.flush()


def would_replace(path: str) -> bool:
    """Whether writing there takes the place of a file with something in it."""
    return (
        path != "-"
        and os.path.isfile(path)
        and is_replaced_whole(path)
        and os.path.getsize(path) > 0
    )


def tell_replaced(paths: list[str]) -> None:
    if paths:
        tell(f"replaced {counted(len(paths), 'existing file')}: {some(paths)}")
