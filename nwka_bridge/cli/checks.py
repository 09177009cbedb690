"""The commands that give a verdict: validate, diff and roundtrip."""

from __future__ import annotations

import os
from itertools import zip_longest
from typing import Any

import click

from .. import hosts, problems
from ..adapters import HOSTS
from ..errors import ParseError
from ..interop import roundtrip as interop
from ..model.diff import Difference
from ..reading import parse
from .common import (
    FAILED,
    FOUND,
    error_text,
    json_option,
    opened_input,
    progress_bar,
    reading_options,
    report_error,
    report_problems,
)
from .display import counted, print_json, print_table, printable, say, tell

_STYLES = {"kept": "green", "changed": "red", "failed": "red", "-": "dim"}
_NOT_TREE_FILES = ("no tree found", "binary data")
_EXAMPLES_IN_JSON = 20


@click.command()
@click.argument("files", nargs=-1, required=True)
@json_option
@reading_options
def validate(files: tuple[str, ...], as_json: bool, reading: dict[str, Any]) -> None:
    """List every problem with its line and column; exit 1 if there is any.

    Errors stop a tree from being read. Warnings are repairs, duplicate tips, and tips that are
    not among a NEXUS file's taxa.

    \b
    Examples:
      nwka validate run.trees
      nwka validate *.nwk --json
    """
    found, status = {}, 0
    for path in files:
        try:
            with opened_input(path) as source:
                found[path] = problems.validate(source, **reading)
        except OSError as error:
            status = report_error(error)
    report_problems(found, as_json)
    raise SystemExit(status or (FOUND if any(found.values()) else 0))


@click.command()
@click.argument("a")
@click.argument("b")
@click.option(
    "--tolerance",
    type=click.FloatRange(0),
    default=0.0,
    metavar="X",
    help="Numbers this close are equal.",
)
@click.option("--ignore-order", is_flag=True, help="Ignore the order of children.")
@json_option
@reading_options
def diff(a: str, b: str, as_json: bool, reading: dict[str, Any], **options: Any) -> None:
    """Compare the trees of two files, in any formats; exit 1 if they differ.

    \b
    Examples:
      nwka diff summary.tree summary.nwka
      nwka diff a.nwk b.nwk --tolerance 1e-6 --ignore-order
    """
    if a == b == "-":
        raise click.UsageError("only one of the files can be -")
    found: list[dict[str, Any]] = []
    counts, total = [0, 0], 0

    def report(index: int | None, difference: Difference) -> None:
        if as_json:
            found.append({"tree": index, **difference._asdict()})
        elif index is None:
            say(f"number of trees: {difference.a} != {difference.b}")
        else:
            say(f"tree {index}: {str(difference).removeprefix('tree: ')}")

    with opened_input(a) as first, opened_input(b, progress=False) as second:
        for index, pair in enumerate(
            zip_longest(parse(first, **reading), parse(second, **reading))
        ):
            counts = [count + (tree is not None) for count, tree in zip(counts, pair, strict=True)]
            for difference in hosts.diff(*pair, **options) if counts[0] == counts[1] else ():
                total += 1
                report(index, difference)
    if counts[0] != counts[1]:
        total += 1
        report(None, Difference("trees", None, None, None, *counts))
    if as_json:
        print_json({"same": not total, "differences": found})
    else:
        say(counted(total, "difference") if total else "no difference")
    raise SystemExit(FOUND if total else 0)


@click.command()
@click.argument("paths", nargs=-1, required=True)
@click.option(
    "--host",
    "chosen",
    multiple=True,
    type=click.Choice(list(HOSTS)),
    help="Only this host [all installed].",
)
@click.option(
    "--own/--bridge-only", default=True, help="Also try each host's own reader and writer."
)
@click.option("--markdown", is_flag=True, help="Print one Markdown table.")
@json_option
@reading_options
def roundtrip(
    paths: tuple[str, ...],
    chosen: tuple[str, ...],
    own: bool,
    markdown: bool,
    as_json: bool,
    reading: dict[str, Any],
) -> None:
    """Show what survives each library: by its own reader and writer, and through the bridge.

    Takes files and folders. Exits 1 if the bridge changes anything.

    \b
    Examples:
      nwka roundtrip summary.tree
      nwka roundtrip trees/ --host ete3 --json
    """
    results: dict[str, list[interop.RoundTrip]] = {}
    status = 0
    with progress_bar() as progress:
        for path, named in progress.track(_files(paths), description="round trips"):
            try:
                with opened_input(path, progress=False) as source:
                    results[path] = interop.roundtrip(source, chosen or None, own=own, **reading)
            except (ParseError, OSError) as error:
                if named or not any(sign in str(error) for sign in _NOT_TREE_FILES):
                    status = report_error(error)
                else:
                    tell(f"skipped {error_text(error)}")
    if not results and not status:
        tell("error: no tree file found")
        status = FAILED
    (_print_json if as_json else _print_markdown if markdown else _print_tables)(results)
    intact = all(trip.ok for trips in results.values() for trip in trips if trip.route == "bridge")
    raise SystemExit(status or (0 if intact else FOUND))


def _files(paths: tuple[str, ...]) -> list[tuple[str, bool]]:
    """Each file, and whether it was named itself rather than found in a folder."""
    files = []
    for path in paths:
        if not os.path.isdir(path):
            files.append((path, True))
        for folder, folders, names in os.walk(path):
            folders[:] = sorted(name for name in folders if not name.startswith((".", "__")))
            wanted = (
                n for n in sorted(names) if n[0] != "." and not n.endswith((".md", ".py", ".json"))
            )
            files += ((os.path.join(folder, name), False) for name in wanted)
    return files


def _cells(trip: interop.RoundTrip) -> list[str]:
    return ["-" if state == "absent" else state for state in trip.features.values()]


def _print_tables(results: dict[str, list[interop.RoundTrip]]) -> None:
    for path, trips in results.items():
        say(path)
        rows = ([trip.host, trip.route, *_cells(trip)] for trip in trips)
        print_table(["library", "route", *interop.FEATURES], rows, _STYLES)
        changes = [
            change for trip in trips if trip.route == "bridge" for change in trip.differences
        ]
        for trip in trips:
            if trip.error:
                say(f"  {trip.host} alone: {trip.error[:120]}")
        say(f"  through the bridge: {changes[0] if changes else 'no difference'}")
        say()


def _print_markdown(results: dict[str, list[interop.RoundTrip]]) -> None:
    def verdict(trip: interop.RoundTrip) -> str:
        changed = [feature for feature, state in trip.features.items() if state == "changed"]
        return (
            "fails" if trip.error else f"changes {', '.join(changed)}" if changed else "keeps all"
        )

    for index, (path, trips) in enumerate(results.items()):
        alone = [trip for trip in trips if trip.route == "own"]
        bridged = {verdict(trip) for trip in trips if trip.route == "bridge"}
        if not index:
            say(
                " | ".join(
                    ["| file", *(f"{trip.host} alone" for trip in alone), "bridge, every host |"]
                )
            )
            say("|---" * (len(alone) + 2) + "|")
        name = "".join(c if c.isalnum() or c in "/.- " else "\\" + c for c in printable(path))
        say(" | ".join([f"| {name}", *map(verdict, alone), "; ".join(sorted(bridged)) + " |"]))


def _print_json(results: dict[str, list[interop.RoundTrip]]) -> None:
    def entry(trip: interop.RoundTrip) -> dict[str, Any]:
        examples = trip.differences[:_EXAMPLES_IN_JSON]
        counts = {"ok": trip.ok, "difference_count": len(trip.differences)}
        return {**trip._replace(differences=examples)._asdict(), **counts}

    print_json(
        [{"file": path, "trips": list(map(entry, trips))} for path, trips in results.items()]
    )
