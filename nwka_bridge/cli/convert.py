"""`nwka convert`"""

from __future__ import annotations

import os
from collections import Counter
from typing import Any

import click

from ..files.targets import COMPRESSION_OF_SUFFIX, is_same_file, split_name
from ..formats.writers import WRITERS
from ..writing.convert import convert_file
from ..writing.fitted_text import chosen_format
from ..writing.in_place import could_be_written_as
from .files import opened_input, output, progress_bar, tell_replaced, would_replace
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
        _convert_pair(paths[0], paths[1], options)
        return
    if not (options["format"] or "program" in options) or "-" in paths:
        raise click.UsageError("--out-dir needs --to or --for, and files rather than -")
    options["format"] = chosen_format(options["format"], options.get("program"))
    targets = _targets(paths, out_dir, WRITERS[options["format"]][1][0] + suffix)
    os.makedirs(out_dir, exist_ok=True)
    earlier = set(filter(would_replace, targets.values()))
    with progress_bar() as progress:
        pairs = progress.track(targets.items(), description="converting")
        statuses = {target: _convert_one(source, target, options) for source, target in pairs}
    tell_replaced([path for path, status in statuses.items() if path in earlier and not status])
    raise SystemExit(max(statuses.values()))


def _convert_pair(path: str, out: str, options: dict[str, Any]) -> None:
    """`nwka convert *.nwk --to nexus` on two files must not take the second for OUT."""
    looks_like_input = (
        path != "-"
        and split_name(path)[1] == split_name(out)[1]
        and would_replace(out)
        and not is_same_file(path, out)
    )
    if looks_like_input and (options["format"] or "program" in options):
        format = chosen_format(options["format"], options.get("program"), out)
        if not could_be_written_as(out, format):
            raise click.UsageError(
                f"{out!r} exists and is not {format}, so it looks like a second input: "
                "give --out-dir to convert both, or remove it if it is OUT"
            )
    with opened_input(path) as source, output(out) as target:
        convert_file(source, target, **options)
    tell_replaced([out] if looks_like_input else [])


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
