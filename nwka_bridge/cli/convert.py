"""`nwka convert`"""

from __future__ import annotations

import os
from collections import Counter
from typing import Any

import click

from ..files.targets import COMPRESSION_OF_SUFFIX, split_name
from ..formats.writers import WRITERS
from ..writing.convert import convert_file
from ..writing.fitted_text import chosen_format
from .files import opened_input, output, progress_bar
from .options import (
    burnin_option,
    index_option,
    reading_options,
    step_option,
    strict_option,
    to_option,
    writing_options,
)
from .outcome import EXPECTED_ERRORS, report_error


@click.command()
@click.argument("paths", nargs=-1, required=True, metavar="IN OUT | IN...")
@to_option
@click.option("--out-dir", metavar="DIR", help="Convert every IN into this directory.")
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
    if out_dir is None:
        if len(paths) != 2:
            raise click.UsageError("give IN and OUT, or --out-dir for any number of inputs")
        with opened_input(paths[0]) as source, output(paths[1]) as target:
            convert_file(source, target, **options)
        return
    if not (options["format"] or "program" in options) or "-" in paths:
        raise click.UsageError("--out-dir needs --to or --for, and files rather than -")
    options["format"] = chosen_format(options["format"], options.get("program"))
    targets = _targets(paths, out_dir, WRITERS[options["format"]][1][0] + suffix)
    os.makedirs(out_dir, exist_ok=True)
    with progress_bar() as progress:
        pairs = progress.track(targets.items(), description="converting")
        status = max(_convert_one(source, target, options) for source, target in pairs)
    raise SystemExit(status)


def _targets(paths: tuple[str, ...], out_dir: str, suffix: str) -> dict[str, str]:
    """Each input's new name. Where two would get the same, they keep their own suffix too."""
    names = {path: os.path.basename(path) for path in paths}
    stems = Counter(split_name(name)[0] for name in names.values())
    targets = {
        path: os.path.join(out_dir, (stem if stems[stem] == 1 else name) + suffix)
        for path, name in names.items()
        for stem in split_name(name)[:1]
    }
    taken = Counter(map(os.path.realpath, [*names, *targets.values()]))
    for path, target in targets.items():
        if taken[os.path.realpath(target)] > 1:
            raise click.UsageError(f"{path!r} would become {target!r}, another input or output")
    return targets


def _convert_one(source: str, target: str, options: dict[str, Any]) -> int:
    try:
        convert_file(source, target, **options)
    except EXPECTED_ERRORS as error:
        return report_error(error, source)
    return 0
