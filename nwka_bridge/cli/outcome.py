"""How a command ends: warnings, errors and the exit status."""

from __future__ import annotations

import warnings
from typing import Any

import click

from ..errors import LossError, LossWarning, ParseWarning
from ..problems import Problem
from .display import counted, print_json, say, tell

FOUND, FAILED = 1, 2
EXPECTED_ERRORS = (ValueError, OSError, ImportError)
_MOST_REPAIRS_SHOWN = 20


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
