"""How a command ends: warnings, errors and the exit status."""

from __future__ import annotations

import signal
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import click

from ..errors import InputWarning, LossError, LossWarning, OptionWarning, ParseError, ParseWarning
from ..wording import counted
from .display import print_json, say, tell
from .rewording import with_flags
from .standard_streams import output_flushed

if TYPE_CHECKING:
    from ..reading.validation import Problem

FOUND, FAILED = 1, 2
EXPECTED_ERRORS = (ValueError, OSError, ImportError, MemoryError)
_MOST_REPAIRS_SHOWN = 20


class Group(click.Group):
    """Shows warnings and expected errors as one line each."""

    def invoke(self, context: click.Context) -> Any:
        with _cleaning_up_on_signals(), warnings.catch_warnings():
            warnings.simplefilter("ignore")
            for category in (ParseWarning, LossWarning, OptionWarning, InputWarning):
                warnings.simplefilter("always", category)
            warnings.showwarning = _WarningPrinter()
            try:
                with output_flushed():
                    return super().invoke(context)
            except BrokenPipeError:
                raise  # click ends quietly on it.
            except EXPECTED_ERRORS as error:
                context.exit(report_error(error))


class _Stopped(BaseException):
    """A signal asks the command to end."""


@contextmanager
def _cleaning_up_on_signals() -> Iterator[None]:
    """Unwind on SIGTERM and SIGHUP, so that drafts are removed, and then die of the signal."""
    known = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
    may_handle = threading.current_thread() is threading.main_thread()
    # One that is ignored, as under nohup, stays so.
    handled = [n for n in known if may_handle and signal.getsignal(n) is signal.SIG_DFL]
    received: list[int] = []

    def stop(number: int, frame: object) -> None:
        received.append(number)
        if len(received) == 1:  # A second must not cut the cleaning short.
            raise _Stopped

    try:
        for number in handled:
            signal.signal(number, stop)
        yield
    finally:
        for number in handled:
            signal.signal(number, signal.SIG_DFL)
        if received:
            signal.raise_signal(received[0])


class _WarningPrinter:
    def __init__(self) -> None:
        self.repairs = 0

    def __call__(self, message: Warning | str, *details: Any, **more: Any) -> None:
        self.repairs += isinstance(message, ParseWarning)
        if not isinstance(message, ParseWarning) or self.repairs <= _MOST_REPAIRS_SHOWN:
            tell(f"warning: {error_text(message)}")
        elif self.repairs == _MOST_REPAIRS_SHOWN + 1:
            tell("warning: there are more repairs; `nwka validate` lists them all")


def error_text(error: Exception | str) -> str:
    """An error or a warning as the command words it."""
    if isinstance(error, MemoryError):
        return "out of memory"
    if isinstance(error, InputWarning):  # It names no argument, and may name a file.
        return str(error)
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}" if error.filename else error.strerror
    if isinstance(error, (ParseError, ParseWarning)):
        place = error.source, error.line, error.column, error.excerpt
        return str(ParseError(with_flags(error.message), *place))
    return with_flags(str(error))


def report_error(error: Exception, source: str | None = None) -> int:
    """Print an error, and return the exit status for it. `source` is one input of many."""
    if isinstance(error, MemoryError):
        error.__traceback__ = error.__context__ = None  # Its frames hold what filled the memory.
    place = "" if source is None or isinstance(error, (ParseError, OSError)) else f"{source}: "
    tell(f"error: {place}{error_text(error)}")
    return FOUND if isinstance(error, LossError) else FAILED


def report_problems(problems: dict[str, list[Problem]], as_json: bool) -> None:
    problems = {
        path: [problem._replace(message=with_flags(problem.message)) for problem in found]
        for path, found in problems.items()
    }
    if as_json:
        print_json([{"file": path, "problems": found} for path, found in problems.items()])
        return
    for path, found in problems.items():
        for problem in found:
            place = "" if problem.line is None else f":{problem.line}:{problem.column}"
            say(f"{path}{place}: {problem.severity}: {problem.message}")
        count = sum(problem.severity != "note" for problem in found)
        say(f"{path}: {counted(count, 'problem') if count else 'valid'}")
