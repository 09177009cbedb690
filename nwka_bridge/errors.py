"""The errors and warnings that callers can catch."""

from __future__ import annotations

import os
import sys
import warnings
from collections import Counter
from collections.abc import Mapping
from importlib import import_module
from types import FrameType, ModuleType

_PACKAGE_FOLDER = os.path.dirname(__file__) + os.sep


class _Located(Exception):
    """A message about one place in a source. Lines and columns count from 1."""

    def __init__(
        self,
        message: str,
        source: str = "<text>",
        line: int = 1,
        column: int = 1,
        excerpt: str = "",
    ) -> None:
        Exception.__init__(self, message, source, line, column, excerpt)
        self.message = message
        self.source = source
        self.line = line
        self.column = column
        self.excerpt = excerpt

    def __str__(self) -> str:
        near = f", near {self.excerpt!r}" if self.excerpt else ""
        return f"{self.source}, line {self.line}, column {self.column}: {self.message}{near}"


class ParseError(_Located, ValueError):
    """The input cannot be read. Has `message`, `source`, `line`, `column` and `excerpt`."""


class ParseWarning(_Located, UserWarning):
    """The input was read after a repair. Has the same fields as `ParseError`."""


class _Loss(Exception):
    def __init__(self, target: str, counts: Mapping[str, int] | None = None) -> None:
        self.target = target
        self.counts = dict(counts or {})
        super().__init__(target, self.counts)

    def __str__(self) -> str:
        kinds = ", ".join(f"{kind} ({count})" for kind, count in self.counts.items())
        return f"{self.target} cannot hold: {kinds}"


class LossWarning(_Loss, UserWarning):
    """The target could not hold everything. `counts` maps each kind of loss to its number."""


class LossError(_Loss, ValueError):
    """Raised in place of a `LossWarning` under `strict=True`."""


class OptionWarning(UserWarning):
    """An option had no effect, as when it names a key that no node has."""


class InputWarning(UserWarning):
    """The work goes on, but the inputs look like a slip, as when merged runs differ in tips."""


def warn(warning: Warning) -> None:
    """Issue a warning that points at the first caller outside this package."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame is not None and frame.f_code.co_filename.startswith(_PACKAGE_FOLDER):
        frame = frame.f_back
        level += 1
    warnings.warn(warning, stacklevel=level)


def report_losses(target: str, losses: Counter[str], strict: bool = False) -> None:
    counts = +losses
    if counts and strict:
        raise LossError(target, counts)
    if counts:
        warn(LossWarning(target, counts))


def require(module: str, extra: str) -> ModuleType:
    """Import an optional dependency, or say which extra brings it."""
    try:
        return import_module(module)
    except ImportError as error:
        raise ImportError(
            f"{module} is needed for this and cannot be imported ({error}); "
            f'install the "{extra}" extra: pip install "nwka_bridge[{extra}]"',
            name=module,
        ) from error


def check_choice(option: str, value: object, choices: tuple[object, ...]) -> None:
    if value not in choices:
        raise ValueError(f"{option} must be one of {', '.join(map(repr, choices))}, not {value!r}")
