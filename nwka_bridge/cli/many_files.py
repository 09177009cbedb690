"""One job on each of many inputs, as under `--out-dir`."""

from __future__ import annotations

import os
import warnings
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import click

from ..errors import ParseWarning
from ..files.targets import split_name
from .display import tell
from .files import progress_bar, refuse_to_lose, tell_replaced, would_replace
from .outcome import EXPECTED_ERRORS, error_text, report_error


def in_and_out(paths: Sequence[str]) -> tuple[str, str]:
    if len(paths) != 2:
        raise click.UsageError("give IN and OUT, or --out-dir for any number of inputs")
    return paths[0], paths[1]


def write_each(
    paths: Sequence[str],
    out_dir: str,
    suffix: str | None,
    write: Callable[[str, str], None],
    tables: Sequence[str] = (),
) -> int:
    """Returns the exit status. A bad input does not stop the rest.

    With no `suffix` a file keeps its name. `tables` are the other files that the command reads.
    """
    if "-" in paths:
        raise click.UsageError("--out-dir needs files rather than -")
    targets = _targets(paths, out_dir, suffix)
    os.makedirs(out_dir, exist_ok=True)
    status, replaced = 0, []
    with progress_bar() as progress:
        for source, target in progress.track(targets.items(), description="writing"):
            was_there = would_replace(target)
            try:
                refuse_to_lose(target, tables)
                with _warnings_naming(source):
                    write(source, target)
                replaced += [target] * was_there
            except EXPECTED_ERRORS as error:
                status = max(status, report_error(error, source))
    tell_replaced(replaced)
    return status


def _targets(paths: Sequence[str], out_dir: str, suffix: str | None) -> dict[str, str]:
    """Each input's new name. Where two would get the same, they keep their own suffix too."""
    names = {path: os.path.basename(path) for path in paths}
    stems = Counter(split_name(name)[0] for name in names.values())
    targets = {}
    for path, name in names.items():
        stem = split_name(name)[0]
        if suffix is not None:
            name = (stem if stems[stem] == 1 else name) + suffix
        targets[path] = os.path.join(out_dir, name)
    taken = Counter(map(os.path.realpath, [*names, *targets.values()]))
    for path, target in targets.items():
        if taken[os.path.realpath(target)] > 1:
            raise click.UsageError(f"{path!r} would become {target!r}, another input or output")
    return targets


@contextmanager
def _warnings_naming(path: str) -> Iterator[None]:
    usual = warnings.showwarning

    def show(message: Warning | str, *details: Any, **more: Any) -> None:
        if isinstance(message, ParseWarning):  # It names its file already.
            usual(message, *details, **more)
        else:
            tell(f"warning: {path}: {error_text(message)}")

    with warnings.catch_warnings():
        warnings.showwarning = show
        yield
