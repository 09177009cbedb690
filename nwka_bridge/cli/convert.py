"""`nwka convert`"""

from __future__ import annotations

from functools import partial
from typing import Any

import click

from ..files.targets import COMPRESSION_OF_SUFFIX, split_name
from ..formats.writers import WRITERS
from ..writing.convert import convert_file
from ..writing.fitted_text import chosen_format
from .command import Command
from .files import opened_input, output
from .many_files import in_and_out, write_each
from .options import (
    burnin_option,
    index_option,
    reading_options,
    step_option,
    strict_option,
    to_option,
    writing_options,
)
from .patterns import PATH


@click.command(cls=Command)
@click.argument("paths", nargs=-1, required=True, metavar="IN OUT | IN...")
@to_option
@click.option("--out-dir", type=PATH, metavar="DIR", help="Convert every IN into this directory.")
@click.option(
    "--compress", type=click.Choice(["gz", "bz2", "xz", "zst"]), help="For --out-dir or a pipe."
)
@burnin_option
@step_option
@index_option
@strict_option
@writing_options
@reading_options
def convert(
    paths: tuple[str, ...],
    out_dir: str | None,
    compress: str | None,
    reading: dict[str, Any],
    writing: dict[str, Any],
    **arguments: Any,
) -> None:
    """Convert trees to another format, one tree at a time.

    OUT's name gives the format and the compression; `-` is a pipe. What the format cannot hold
    is reported. OUT is replaced only once the new file is complete.

    \b
    Examples:
      nwka convert summary.tree summary.nhx
      nwka convert run.trees thinned.nex.gz --burnin 10% --step 10
      nwka convert best.treefile start.nex --for mrbayes
      nwka convert summary.tree - --to tsv --keep height,rate
      nwka convert *.treefile --out-dir converted --to nexus
    """
    suffix = f".{compress}" if compress else ""
    options = {**arguments, **reading, **writing, "compression": COMPRESSION_OF_SUFFIX.get(suffix)}
    is_told_format = options["format"] or "program" in options
    if out_dir is None:
        path, out = in_and_out(paths)
        asked_format = None
        if is_told_format and split_name(path)[1] == split_name(out)[1]:
            asked_format = chosen_format(options["format"], options.get("program"), out)
        with opened_input(path) as source, output(out, [path], (), asked_format) as target:
            convert_file(source, target, **options)
        return
    if not is_told_format:
        raise click.UsageError("--out-dir needs --to or --for")
    options["format"] = chosen_format(options["format"], options.get("program"))
    suffix = WRITERS[options["format"]][1][0] + suffix
    raise SystemExit(write_each(paths, out_dir, suffix, partial(convert_file, **options)))
