"""What the commands share: options, inputs and outputs, and the handling of errors."""

from __future__ import annotations

import errno
import os
import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import wraps
from typing import IO, Any

import click

from ..errors import LossError, LossWarning, ParseError, ParseWarning
from ..formats.options import ReadOptions
from ..formats.sources import Source
from ..formats.writers import WRITERS
from ..model.tree import Tree
from ..problems import Problem
from ..reading import read
from .display import counted, print_json, say, tell

FOUND, FAILED = 1, 2
EXPECTED_ERRORS = (ValueError, OSError, ImportError)
_LONG_WORK_BYTES = 2 << 20
_MOST_REPAIRS_SHOWN = 20

Function = Callable[..., Any]


class Group(click.Group):
    """Shows warnings and expected errors as one line each."""

    def invoke(self, context: click.Context) -> Any:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            warnings.simplefilter("always", ParseWarning)
            warnings.simplefilter("always", LossWarning)
            warnings.showwarning = _WarningPrinter()
            try:
                return super().invoke(context)
            except BrokenPipeError:
                raise  # click ends quietly on it.
            except EXPECTED_ERRORS as error:
                context.exit(report_error(error))


class _WarningPrinter:
    def __init__(self) -> None:
        self.repairs = 0

    def __call__(self, message: Warning | str, *details: Any, **more: Any) -> None:
        self.repairs += isinstance(message, ParseWarning)
        if not isinstance(message, ParseWarning) or self.repairs <= _MOST_REPAIRS_SHOWN:
            tell(f"warning: {message}")
        elif self.repairs == _MOST_REPAIRS_SHOWN + 1:
            tell("warning: there are more repairs; `nwka validate` lists them all")


def error_text(error: Exception) -> str:
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}" if error.filename else error.strerror
    return str(error)


def report_error(error: Exception) -> int:
    """Print an error, and return the exit status for it."""
    tell(f"error: {error_text(error)}")
    return FOUND if isinstance(error, LossError) else FAILED


def report_problems(problems: dict[str, list[Problem]], as_json: bool) -> None:
    if as_json:
        print_json([{"file": path, "problems": found} for path, found in problems.items()])
        return
    for path, found in problems.items():
        for problem in found:
            place = "" if problem.line is None else f":{problem.line}:{problem.column}"
            say(f"{path}{place}: {problem.severity}: {problem.message}")
        say(f"{path}: {counted(len(found), 'problem') if found else 'valid'}")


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
        try:
            return read(handle, index=index, **reading)
        except ParseError as error:
            error.message = error.message.replace("index=, or use parse()", "--index")
            raise


@contextmanager
def output(path: str) -> Iterator[Source]:
    if path != "-":
        if os.path.isdir(path):
            raise IsADirectoryError(errno.EISDIR, "this is a directory, not a file to write", path)
        yield path
        return
    yield sys.stdout.buffer
    sys.stdout.buffer.flush()


def option_group(
    name: str, options: dict[str, Callable[[Function], Function]]
) -> Callable[[Function], Function]:
    """Several click options, handed over as one dict of those that were given."""

    def decorate(command: Function) -> Function:
        @wraps(command)
        def gathered(**arguments: Any) -> Any:
            values = {key: arguments.pop(key) for key in options}
            given = {
                key: value for key, value in values.items() if value is not None and value != ()
            }
            return command(**arguments, **{name: given})

        result: Function = gathered
        for option in reversed(options.values()):
            result = option(result)
        return result

    return decorate


def _keys(
    context: click.Context, option: click.Parameter, given: tuple[str, ...]
) -> tuple[str, ...]:
    return tuple(key for keys in given for key in keys.split(","))


def keys_option(*names: str, help: str) -> Callable[[Function], Function]:
    return click.option(*names, multiple=True, metavar="KEY,...", callback=_keys, help=help)


def _limit(name: str, what: str) -> Callable[[Function], Function]:
    default = ReadOptions._field_defaults[name]
    flag = "--" + name.replace("_", "-")
    return click.option(
        flag, type=click.IntRange(1), metavar="N", help=f"Most {what} [{default:,}]."
    )


reading_options = option_group(
    "reading",
    {
        "dialect": click.option(
            "--dialect", type=click.Choice(["auto", "spec"]), help="spec: NWKA to the letter."
        ),
        "internal_labels": click.option(
            "--internal-labels",
            type=click.Choice(["auto", "name"]),
            help="name: numbers are names too.",
        ),
        "unpack_labels": click.option(
            "--unpack-labels", is_flag=True, help="Open ASTRAL's and GTDB's labels."
        ),
        "support_from": keys_option(
            "--support-from", help="Attributes that supply a missing support."
        ),
        "encoding": click.option(
            "--encoding", metavar="NAME", help="The input's encoding, if not found rightly."
        ),
        "max_depth": _limit("max_depth", "levels in a tree"),
        "max_nodes": _limit("max_nodes", "nodes in a tree"),
        "max_size": _limit("max_size", "characters in a tree"),
        "max_nesting": _limit("max_nesting", "nested braces or comments"),
    },
)
json_option = click.option("--json", "as_json", is_flag=True, help="Print the report as JSON.")
index_option = click.option("--index", type=int, metavar="N", help="Which tree of several, from 0.")
strict_option = click.option(
    "--strict", is_flag=True, help="Refuse to repair the input or to lose data."
)
to_option = click.option(
    "--to",
    "format",
    type=click.Choice(list(WRITERS)),
    help="The format, if OUT's name does not give it.",
)
