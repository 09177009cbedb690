"""`nwka roundtrip`"""

from __future__ import annotations

import os
from typing import Any

import click

from ..adapters.host import HOSTS, HostName
from ..errors import ParseError
from ..interop import roundtrip as interop
from ..wording import printable
from .columns import print_table, say_wrapped
from .command import Command
from .display import print_json, say, tell
from .files import opened_input, progress_bar
from .options import json_option, reading_options
from .outcome import FAILED, FOUND, error_text, report_error

_STYLES = {"kept": "green", "carried": "green", "changed": "red", "failed": "red"}
_NOT_TREE_FILES = ("no tree found", "binary data")
_EXAMPLES_IN_JSON = 20


@click.command(cls=Command)
@click.argument("paths", nargs=-1, required=True)
@click.option(
    "--host",
    "chosen",
    multiple=True,
    type=click.Choice(list(HOSTS)),
    metavar="NAME",
    help=f"Only this library: {', '.join(HOSTS)} [all installed].",
)
@click.option(
    "--own/--bridge-only", default=True, help="Also try each library's own reader and writer."
)
@click.option("--markdown", is_flag=True, help="Print one Markdown table.")
@json_option
@reading_options
def roundtrip(
    paths: tuple[str, ...],
    chosen: tuple[HostName, ...],
    own: bool,
    markdown: bool,
    as_json: bool,
    reading: dict[str, Any],
) -> None:
    """Show what each library keeps of a file.

    Tries each library's own reader and writer, and then the bridge. Takes files and folders.
    Exits 1 if the bridge changes anything.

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
            wanted = (n for n in sorted(names) if n[0] != "." and not n.endswith((".md", ".py")))
            files += ((os.path.join(folder, name), False) for name in wanted)
    return files


def _cells(trip: interop.RoundTrip) -> list[str]:
    return ["-" if state == "absent" else state for state in trip.features.values()]


def _print_tables(results: dict[str, list[interop.RoundTrip]]) -> None:
    for path, trips in results.items():
        say_wrapped(path)
        rows = ([trip.host, trip.route, *_cells(trip)] for trip in trips)
        print_table(["library", "route", *interop.FEATURES], rows, _STYLES)
        changes = [
            change for trip in trips if trip.route == "bridge" for change in trip.differences
        ]
        for trip in trips:
            if trip.error:
                say_wrapped(f"{trip.host} alone: {trip.error}", indent=2)
        say_wrapped(f"through the bridge: {changes[0] if changes else 'no difference'}", indent=2)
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
