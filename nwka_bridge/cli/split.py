"""`nwka split`"""

from __future__ import annotations

from typing import Any

import click

from ..files.targets import COMPRESSION_OF_SUFFIX
from ..wording import counted
from ..writing.split import drafted_files
from .command import Command
from .display import tell
from .files import opened_input, refuse_to_lose, tell_replaced, would_replace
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
@click.argument("path", metavar="IN")
@click.option("--out-dir", required=True, type=PATH, metavar="DIR", help="Where the files go.")
@to_option
@click.option("--compress", type=click.Choice(["gz", "bz2", "xz", "zst"]), help="For every file.")
@burnin_option
@step_option
@strict_option
@writing_options
@reading_options
def split(
    path: str,
    out_dir: str,
    format: str | None,
    compress: str | None,
    burnin: float,
    step: int,
    strict: bool,
    reading: dict[str, Any],
    writing: dict[str, Any],
) -> None:
    """Write each tree to a file of its own.

    The files are named after IN, the tree's place in it (from 0) and the tree's name, and sort
    in order. Without --to or --for they have IN's format, or NWKA for the Newick family. A
    NEXUS file lists only its own tree's taxa, unless another block may need them all.

    \b
    Examples:
      nwka split genes.nwk --out-dir genes --to newick
      nwka split run.trees --out-dir samples --burnin 10% --step 100
    """
    compression = COMPRESSION_OF_SUFFIX.get(f".{compress}")
    options = {**reading, **writing, "strict": strict}
    with (
        opened_input(path) as source,
        drafted_files(source, out_dir, format, burnin, step, compression, options) as files,
    ):
        for file in files:
            refuse_to_lose(str(file))
        replaced = [*filter(would_replace, map(str, files))]
    tell_replaced(replaced)
    span = " to ".join(dict.fromkeys([files[0].name, files[-1].name]))
    tell(f"wrote {counted(len(files), 'file')} in {out_dir}: {span}")
