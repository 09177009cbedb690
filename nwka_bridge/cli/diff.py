"""`nwka diff`"""

from __future__ import annotations

from itertools import zip_longest
from typing import Any

import click

from .. import hosts
from ..model.diff import Difference
from ..reading import parse
from .display import counted, print_json, say
from .files import opened_input
from .options import json_option, reading_options
from .outcome import FOUND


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
