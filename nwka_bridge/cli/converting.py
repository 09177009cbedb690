"""The commands that write files: convert and annotate."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Iterator
from typing import Any

import click

from ..errors import LossError
from ..formats.nexus.document import Part
from ..formats.options import read_options
from ..formats.stream import open_trees
from ..formats.targets import COMPRESSION_OF_SUFFIX, split_name
from ..formats.writers import WRITERS
from ..model.tree import Tree
from ..tables import Join, JoinReport
from ..writing import convert_file, whole_parts, write_stream
from .common import (
    EXPECTED_ERRORS,
    keys_option,
    opened_input,
    option_group,
    output,
    progress_bar,
    reading_options,
    report_error,
    strict_option,
    to_option,
)
from .display import counted, some, tell

writing_options = option_group(
    "writing",
    {
        "precision": click.option(
            "--precision",
            type=click.IntRange(1),
            metavar="N",
            help="Round to N significant digits.",
        ),
        "keep": keys_option("--keep", help="Write only these attributes."),
        "drop": keys_option("--drop", help="Leave out these attributes."),
        "label": click.option(
            "--label",
            type=click.Choice(["auto", "name", "support", "both"]),
            help="What labels a plain Newick node that has both.",
        ),
        "marks": click.option(
            "--marks/--no-marks",
            default=True,
            help="Keep 95/100, {tags}, #1 and gamma in plain Newick.",
        ),
        "translate": click.option(
            "--translate/--no-translate",
            default=None,
            help="A NEXUS TRANSLATE table [as the input].",
        ),
    },
)


def _burnin(context: click.Context, option: click.Parameter, text: str) -> float:
    try:
        burnin = (
            int(text) if text.isdigit() else float(text.rstrip("%")) / (100 if "%" in text else 1)
        )
    except ValueError:
        burnin = -1
    if not (0 <= burnin < 1 or text.isdigit()):
        raise click.BadParameter("give a count of trees, a fraction below 1, or a percentage")
    return burnin


@click.command()
@click.argument("paths", nargs=-1, required=True, metavar="IN OUT | IN...")
@to_option
@click.option("--out-dir", metavar="DIR", help="Convert every IN into this directory; needs --to.")
@click.option(
    "--compress", type=click.Choice(["gz", "bz2", "xz", "zst"]), help="For --out-dir or a pipe."
)
@click.option(
    "--burnin",
    default="0",
    callback=_burnin,
    metavar="N",
    help="Skip 100, 0.1 or 10% of the trees.",
)
@click.option("--step", type=click.IntRange(1), default=1, metavar="N", help="Keep every Nth tree.")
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
    if options["format"] is None or "-" in paths:
        raise click.UsageError("--out-dir needs --to, and files rather than -")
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
        return report_error(error)
    return 0


@click.command()
@click.argument("tree")
@click.argument("table")
@click.argument("out")
@click.option(
    "--on", metavar="COLUMN", help="The column of node names [name, or the first that has any]."
)
@click.option("--delimiter", metavar="CHAR", help="The table's delimiter, if not found rightly.")
@click.option("--decimal", type=click.Choice([".", ","]), help="The table's decimal mark.")
@click.option(
    "--table-encoding", metavar="NAME", help="The table's encoding, if not found rightly."
)
@to_option
@strict_option
@writing_options
@reading_options
def annotate(
    tree: str,
    table: str,
    out: str,
    format: str | None,
    strict: bool,
    reading: dict[str, Any],
    writing: dict[str, Any],
    **layout: Any,
) -> None:
    """Join a TSV or CSV table onto nodes by name.

    Each column becomes an attribute; `length` and `support` set those fields. Rows that name no
    node are reported, and refused under --strict.

    \b
    Examples:
      nwka annotate tree.nwk samples.csv annotated.nex
      nwka annotate tree.nwk samples.tsv - --on strain --to nhx
    """
    delimiter = "\t" if layout["delimiter"] in ("\\t", "tab") else layout["delimiter"]

    def joined(parts: Iterator[Part]) -> Iterator[Part]:
        join, total = None, None
        for part in parts:
            if isinstance(part, Tree):
                if join is None:
                    with opened_input(table) as rows:
                        join = Join(
                            rows,
                            part,
                            layout["on"],
                            delimiter,
                            layout["decimal"],
                            layout["table_encoding"],
                        )
                total = _added(total, join.apply(part))
            yield part
        if total is not None:
            _report_join(total, strict)

    options = read_options({**reading, "strict": strict})
    with opened_input(tree) as source, open_trees(source, options) as stream, output(out) as target:
        write_stream(
            stream, joined(whole_parts(stream)), target, format, None, {**writing, "strict": strict}
        )


def _added(total: JoinReport | None, report: JoinReport) -> JoinReport:
    if total is None:
        return report
    still_unmatched = set(report.unmatched_rows)
    rows = [name for name in total.unmatched_rows if name in still_unmatched]
    tips = list(dict.fromkeys(total.unmatched_tips + report.unmatched_tips))
    return JoinReport(total.matched + report.matched, rows, tips)


def _report_join(report: JoinReport, strict: bool) -> None:
    rows, tips = report.unmatched_rows, report.unmatched_tips
    if not report.matched:
        raise ValueError(f"no row names a node: rows have {some(rows)}, and tips {some(tips)}")
    if rows:
        tell(f"warning: no node for {counted(len(rows), 'row')}: {some(rows)}")
    if rows and strict:
        raise LossError("the tree", {"row that names no node": len(rows)})
    if tips:
        tell(f"no row for {counted(len(tips), 'tip')}: {some(tips)}")
    tell(f"annotated {counted(report.matched, 'node')}")
