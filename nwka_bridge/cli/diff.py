"""`nwka diff`"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import zip_longest
from typing import Any

import click

from ..adapters import converters
from ..model.diff import Difference
from ..model.tree import Tree
from ..reading.read import parse
from ..wording import counted
from .columns import print_table, say_wrapped
from .command import Command
from .display import print_json, say
from .files import opened_input
from .options import json_option, reading_options
from .outcome import FOUND

_SHOWN_OF_A_KIND = 5
# Each difference, with the index of its tree, or None for the files as wholes.
_Found = Iterator[tuple[int | None, Difference]]


@click.command(cls=Command)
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
@click.option("--topology", is_flag=True, help="Compare only the shapes, whatever the roots.")
@click.option("--all", "list_all", is_flag=True, help="List every difference.")
@json_option
@reading_options
def diff(
    a: str,
    b: str,
    list_all: bool,
    as_json: bool,
    reading: dict[str, Any],
    **comparing: Any,
) -> None:
    """Compare the trees of two files, in any formats.

    Counts the differences by kind, and lists the first of each kind. Exits 1 if there is any.

    \b
    Examples:
      nwka diff summary.tree summary.nwka
      nwka diff a.nwk b.nwk --tolerance 1e-6 --ignore-order --all
      nwka diff ml.treefile dated.tree --topology
    """
    if a == b == "-":
        raise click.UsageError("only one of the files can be -")
    with opened_input(a) as first, opened_input(b, progress=False) as second:
        pairs = zip_longest(parse(first, **reading), parse(second, **reading))
        found = _differences(pairs, comparing)
        total = _print_json(found) if as_json else _print_text(found, list_all)
    raise SystemExit(FOUND if total else 0)


def _differences(
    pairs: Iterable[tuple[Tree | None, Tree | None]], comparing: dict[str, Any]
) -> _Found:
    counts = [0, 0]
    for index, (a, b) in enumerate(pairs):
        counts[0] += a is not None
        counts[1] += b is not None
        if a is not None and b is not None:
            for difference in converters.diff(a, b, **comparing):
                yield index, difference
    if counts[0] != counts[1]:
        yield None, Difference("trees", None, None, None, *counts)


def _print_json(found: _Found) -> int:
    entries = [{"tree": index, **difference._asdict()} for index, difference in found]
    print_json({"same": not entries, "differences": entries})
    return len(entries)


def _print_text(found: _Found, list_all: bool) -> int:
    counts: Counter[str] = Counter()
    first: dict[str, list[str]] = {}
    for index, difference in found:
        counts[difference.kind] += 1
        if list_all:
            say_wrapped(_line(index, difference))
        elif counts[difference.kind] <= _SHOWN_OF_A_KIND:
            first.setdefault(difference.kind, []).append(_line(index, difference))
    for kind, lines in first.items():
        for line in lines:
            say_wrapped(line)
        if counts[kind] > len(lines):
            say(f"... and {counts[kind] - len(lines):,} more of this kind; --all lists them")
    total = counts.total()
    if total > 1:
        say()
        print_table(["kind", "count"], ([kind, f"{n:,}"] for kind, n in counts.most_common()))
        say()
    say(counted(total, "difference") if total else "no difference")
    return total


def _line(index: int | None, difference: Difference) -> str:
    if index is None:
        return f"number of trees: {difference.a} != {difference.b}"
    return f"tree {index}: {str(difference).removeprefix('tree: ')}"
