"""`nwka split`"""

from __future__ import annotations

import os
from typing import Any

import click

from ..files.targets import COMPRESSION_OF_SUFFIX
from ..wording import counted
from ..writing.split import split_file
from .display import tell
from .files import opened_input, tell_replaced
from .options import (
    burnin_option,
    reading_options,
    step_option,
    strict_option,
    to_option,
    writing_options,
)


@click.command()
@click.argument("path", metavar="IN")
@click.option("--out-dir", required=True, metavar="DIR", help="Where the files go.")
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
    options = {**reading, **writing, "strict": strict, "compression": compression}
    earlier = set(os.listdir(out_dir)) if os.path.isdir(out_dir) else set()
    with opened_input(path) as source:
        files = split_file(source, out_dir, format, burnin=burnin, step=step, **options)
    tell_replaced([str(file) for file in files if file.name in earlier])
    span = " to ".join(dict.fromkeys([files[0].name, files[-1].name]))
    tell(f"wrote {counted(len(files), 'file')} in {out_dir}: {span}")
