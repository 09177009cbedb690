"""A command's inputs and outputs, and the one rule on replacing a file.

A table is never replaced. A file that looks like one more input is asked about, if someone is there
to answer. Any file that is replaced is named, unless it was the input or the input was a pipe.
"""

from __future__ import annotations

import errno
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from typing import IO, Any

import click

from ..files.sources import OwnFile, Source
from ..files.targets import is_replaced_whole, is_same_file, split_name
from ..formats.writers import WRITERS
from ..model.tree import Tree
from ..reading.read import read
from ..reading.unknown_keys import KeyWatch
from ..wording import counted, printable, some
from .display import tell

_LONG_WORK_BYTES = 2 << 20


@contextmanager
def opened_input(path: str, progress: bool = True) -> Iterator[IO[bytes]]:
    """`-` is stdin. A large file gets a progress bar when stderr is a terminal."""
    if path == "-":
        yield sys.stdin.buffer
        return
    with ExitStack() as stack:
        if progress and sys.stderr.isatty() and os.path.getsize(path) > _LONG_WORK_BYTES:
            bar = stack.enter_context(progress_bar())
            raw = bar.open(path, "rb", buffering=0, description="reading")
        else:
            raw = open(path, "rb", buffering=0)
        yield stack.enter_context(OwnFile(raw))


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
def output(
    path: str, inputs: Sequence[str], tables: Sequence[str] = (), asked_format: str | None = None
) -> Iterator[Source]:
    """Where to write. `inputs` hold the trees, and `tables` are the other files that are read.

    With `asked_format`, what looks like an input must be in that format, as a rerun would find it.
    """
    refuse_to_lose(path, tables)
    if path == "-":
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
        return
    files = [name for name in inputs if name != "-"]
    may_be_slip = files and would_replace(path) and not any(is_read_from(path, n) for n in inputs)
    if may_be_slip:
        _check_second_input(path, files, asked_format)
    yield path
    tell_replaced([path] if may_be_slip else [])


def refuse_to_lose(path: str, tables: Sequence[str] = ()) -> None:
    """What no command may write over."""
    for table in tables:
        if is_read_from(path, table):
            raise ValueError(f"OUT is the table or another input, which would be lost: {table!r}")
    if path != "-" and os.path.isdir(path):
        raise IsADirectoryError(errno.EISDIR, "this is a directory, not a file to write", path)
    if would_replace(path):
        from ..reading.trees_or_text import is_table

        if is_table(path):
            raise ValueError(
                f"{path!r} is a table, which trees would replace: name another OUT, or remove it"
            )


def is_read_from(out: str, name: str) -> bool:
    """Whether the output `out` is the input `name`, under any name or through a redirection."""
    return is_same_file(sys.stdin if name == "-" else name, sys.stdout if out == "-" else out)


def _is_named_like(path: str, inputs: Sequence[str]) -> bool:
    return _format_named(path) in {_format_named(name) for name in inputs}


def _holds_the_like(path: str, inputs: Sequence[str]) -> bool:
    """Where suffixes do not tell: whether it holds an input's format, or is an alignment, say."""
    from ..reading.trees_or_text import format_of_trees

    if all(map(_format_named, [path, *inputs])):
        return False
    return format_of_trees(path) in {None, *map(format_of_trees, filter(os.path.isfile, inputs))}


def _format_named(path: str) -> str | None:
    suffix = split_name(path)[1]
    return next((format for format, (_, suffixes) in WRITERS.items() if suffix in suffixes), None)


def _check_second_input(path: str, inputs: Sequence[str], asked_format: str | None) -> None:
    """`nwka edit *.nwk` on two files takes the second for OUT, and so does `gene1.*`."""
    from ..writing.in_place import could_be_written_as

    is_named_like = _is_named_like(path, inputs)
    if is_named_like and asked_format and not could_be_written_as(path, asked_format):
        raise click.UsageError(
            f"{path!r} exists and is not {asked_format}, so it looks like a second input: "
            "give --out-dir to convert both, or remove it if it is OUT"
        )
    question = f"nwka: {path!r} is taken for OUT, but looks like one more input. Replace it?"
    is_at_terminal = all(stream and stream.isatty() for stream in (sys.stdin, sys.stderr))
    must_ask = is_at_terminal and (is_named_like or _holds_the_like(path, inputs))
    if must_ask and not click.confirm(printable(question), err=True):
        raise ValueError(f"{path!r} is left as it was, and nothing is written")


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
