"""`nwka info`"""

from __future__ import annotations

from typing import Any

import click

from ..options import read_options
from ..reading.stream import open_trees
from ..reading.summary import summarise, tip_names
from .columns import print_table, say_wrapped
from .command import Command
from .display import print_json, say, say_list
from .files import opened_input
from .options import json_option, reading_options
from .outcome import EXPECTED_ERRORS, report_error


@click.command(cls=Command)
@click.argument("files", nargs=-1, required=True)
@click.option("--tips", is_flag=True, help="List only the tips' names, one on each line.")
@json_option
@reading_options
def info(files: tuple[str, ...], tips: bool, as_json: bool, reading: dict[str, Any]) -> None:
    """Show what each file holds: trees, tips and attributes.

    For each attribute it gives the type, how many nodes have it, and what it describes.

    \b
    Examples:
      nwka info summary.tree
      nwka info genes/*.nwk --tips
      nwka info run.trees.gz --json
    """
    options, status = read_options(reading), 0
    reports: list[dict[str, Any]] = []
    for file in files:
        try:
            with opened_input(file) as source, open_trees(source, options) as stream:
                summary = {"tip_names": tip_names(stream)} if tips else summarise(stream)
            reports.append({"file": file, **summary})
        except EXPECTED_ERRORS as error:
            status = report_error(error, file if files[1:] else None)
    if reports:
        _print_reports(reports, tips, as_json, are_many=len(files) > 1)
    raise SystemExit(status)


def _print_reports(
    reports: list[dict[str, Any]], tips: bool, as_json: bool, are_many: bool
) -> None:
    if as_json:
        print_json(reports if are_many else reports[0])
    elif tips:
        say_list(dict.fromkeys(name for report in reports for name in report["tip_names"]))
    else:
        for report in reports:
            if report is not reports[0]:
                say()
            if are_many:
                say(f"file:    {report['file']}")
            _print_summary(report)


def _print_summary(summary: dict[str, Any]) -> None:
    fewest, most = summary["tips_range"]
    say(f"format:  {summary['format']}")
    say(f"trees:   {summary['trees']}")
    say(f"tips:    {fewest}" + (f" to {most}" if most > fewest else ""))
    say(f"rooting: {', '.join(summary['rooting'])}")
    if summary["blocks"]:
        say_wrapped(f"blocks:  {', '.join(summary['blocks'])}", hanging=9)
    if summary["packed_labels"]:
        say_wrapped("labels:  several values in each; --unpack-labels opens them", hanging=9)
    _print_coverage(["field", "type", "nodes", "coverage"], summary["fields"])
    _print_coverage(["attribute", "type", "nodes", "coverage", "describes"], summary["attributes"])
    _print_coverage(["tree attribute", "type", "trees", "coverage"], summary["tree_attributes"])


def _print_coverage(header: list[str], keys: dict[str, Any]) -> None:
    if keys:
        say()
        rows = (
            [key, e["type"], e["count"], f"{e['coverage']:.1%}", e.get("describes") or "-"]
            for key, e in keys.items()
        )
        print_table(header, (row[: len(header)] for row in rows))
