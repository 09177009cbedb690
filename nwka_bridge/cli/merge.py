"""`nwka merge`"""

from __future__ import annotations

from typing import Any

import click

from ..wording import counted
from ..writing.merge import Merge
from .command import Command
from .display import tell
from .files import opened_input, output
from .options import (
    burnin_option,
    reading_options,
    step_option,
    strict_option,
    to_option,
    writing_options,
)
from .patterns import PATH


@click.command(cls=Command)
@click.argument("paths", nargs=-1, required=True, metavar="IN...")
@click.option(
    "-o",
    "--out",
    required=True,
    type=PATH,
    metavar="OUT",
    help="The file to write, or - for a pipe.",
)
@click.option("--name-by-file", is_flag=True, help="Name each tree after its file.")
@to_option
@burnin_option
@step_option
@strict_option
@writing_options
@reading_options
def merge(
    paths: tuple[str, ...],
    out: str,
    name_by_file: bool,
    format: str | None,
    burnin: float,
    step: int,
    strict: bool,
    reading: dict[str, Any],
    writing: dict[str, Any],
) -> None:
    """Put the trees of several files into one.

    --burnin and --step apply to each input. NEXUS gets one TREES block, even where the inputs'
    TRANSLATE tables differ.

    \b
    Examples:
      nwka merge run1.trees run2.trees -o all.trees --burnin 10%
      nwka merge genes/*.treefile -o genes.nwk
      nwka merge genes/*.treefile -o genes.nex --name-by-file
    """
    if paths.count("-") > 1:
        raise click.UsageError("only one input can be -")
    options = {**reading, **writing, "strict": strict}
    merging = Merge(paths, burnin, step, options, opened_input, name_by_file)
    with output(out, paths) as target:
        trees = merging.write(target, format)
    tell(f"merged {counted(trees, 'tree')} from {counted(len(paths), 'file')}")
