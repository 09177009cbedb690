"""`nwka validate`"""

from __future__ import annotations

from typing import Any

import click

from ..reading import validation
from .command import Command
from .files import opened_input
from .options import json_option, reading_options
from .outcome import FOUND, report_error, report_problems


@click.command(cls=Command)
@click.argument("files", nargs=-1, required=True)
@json_option
@reading_options
def validate(files: tuple[str, ...], as_json: bool, reading: dict[str, Any]) -> None:
    """List every problem, with its line and column.

    Errors stop a tree from being read. Warnings are repairs, duplicate tips, and tips or
    counts that disagree with a NEXUS file's taxa. Exits 1 if there is any. A note, on nodes with
    one child, leaves the status as it is.

    \b
    Examples:
      nwka validate run.trees
      nwka validate *.nwk --json
    """
    found, status = {}, 0
    for path in files:
        try:
            with opened_input(path) as source:
                found[path] = validation.validate(source, notes=True, **reading)
        except OSError as error:
            status = report_error(error)
    report_problems(found, as_json)
    is_valid = all(problem.severity == "note" for some in found.values() for problem in some)
    raise SystemExit(status or (0 if is_valid else FOUND))
