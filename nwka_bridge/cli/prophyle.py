"""The `nwka prophyle` commands."""

from __future__ import annotations

import os
import sys
import tarfile
from typing import Any

import click

from .. import prophyle as library
from ..files.sources import Source
from ..files.targets import split_name
from ..options import OutputFormat
from ..output import write
from ..prophyle.assignments import FORMATS
from ..prophyle.preparation import look_like_ids, numbers_as_labels
from ..prophyle.result_kinds import ResultFormat
from ..prophyle.tree_rules import MISSING_FILE
from ..wording import counted, some
from .command import Command
from .display import print_json, tell
from .files import is_read_from, opened_input, output, read_tree
from .options import index_option, json_option, reading_options, strict_option, to_option
from .outcome import FOUND, report_problems


def _tree_source(path: str) -> Source:
    return sys.stdin.buffer if path == "-" else path


@click.group()
def prophyle() -> None:
    """Prepare ProPhyle's trees, and put results on them.

    TREE is a file, an index directory or an index .tar.gz.

    \b
    Examples:
      nwka prophyle prepare tree.nwk tree.nw
      nwka prophyle annotate index/ reads.bam counts.nhx
    """


@prophyle.command(cls=Command)
@click.argument("tree")
@click.option(
    "--check-files", is_flag=True, help="Look for the sequence files, relative to the tree."
)
@click.option(
    "--genomes",
    type=click.Path(exists=True, file_okay=False),
    metavar="FOLDER",
    help="Look for the sequence files here instead; an index does not hold them.",
)
@json_option
def validate(tree: str, check_files: bool, genomes: str | None, as_json: bool) -> None:
    """List all that ProPhyle would refuse; exit 1 on an error.

    \b
    Examples:
      nwka prophyle validate tree.nw --check-files
      nwka prophyle validate index.tar.gz --genomes library/ --json
    """
    check_files |= genomes is not None
    problems = library.validate(_tree_source(tree), check_files=check_files, base=genomes)
    report_problems({tree: problems}, as_json)
    if genomes is None and any(problem.message.endswith(MISSING_FILE) for problem in problems):
        tell("if the genomes are not beside the tree, name their folder with --genomes")
    raise SystemExit(FOUND if any(problem.severity == "error" for problem in problems) else 0)


@prophyle.command(cls=Command)
@click.argument("source", metavar="IN")
@click.argument("out")
@click.option(
    "--numeric-labels",
    type=click.Choice(["auto", "names", "supports"]),
    default="auto",
    help="What internal labels such as 95 are.",
)
@index_option
@strict_option
@reading_options
def prepare(
    source: str,
    out: str,
    numeric_labels: str,
    index: int | None,
    strict: bool,
    reading: dict[str, Any],
) -> None:
    """Make any tree into NHX that ProPhyle accepts.

    Internal nodes are named as by ProPhyle's -A, and leaves get `<name>.fa`. Names that cannot
    work are listed, with exit status 1, and nothing is written.

    \b
    Examples:
      nwka prophyle prepare summary.tree tree.nw
      nwka prophyle prepare taxonomy.nwk tree.nw --numeric-labels names
    """
    tree = read_tree(source, index, {**reading, "strict": strict})
    try:
        prepared = library.prepare(tree, numeric_labels=numeric_labels)
    except library.InvalidTreeError as error:
        for problem in error.problems:
            tell(problem)
        raise SystemExit(FOUND) from None
    if numeric_labels == "auto" and (labels := numbers_as_labels(tree)):
        meaning = "names" if look_like_ids(tree, labels) else "supports"
        examples = some([*labels.values()], 3)
        tell(f"internal labels ({examples}) are taken as {meaning}; see --numeric-labels")
    for problem in library.validate(prepared):
        tell(problem)
    with output(out, [source]) as target:
        library.write_tree(prepared, target, strict=strict)


@prophyle.command(cls=Command)
@click.argument("tree")
@click.argument("results")
@click.argument("out")
@click.option(
    "--from",
    "kind",
    type=click.Choice(FORMATS),
    help="The format of RESULTS, if not found rightly.",
)
@to_option
@json_option
def annotate(
    tree: str,
    results: str,
    out: str,
    kind: ResultFormat | None,
    format: OutputFormat | None,
    as_json: bool,
) -> None:
    """Put a classifier's read counts on the nodes of a tree.

    RESULTS is Kraken-like output, SAM, BAM or a Centrifuge report. Assignments give reads_direct,
    reads_unique and reads_clade; a read with several is shared equally. Unclassified reads and
    unknown node names are reported.

    \b
    Examples:
      nwka prophyle annotate index/ reads.bam counts.nhx
      nwka prophyle annotate tree.nw reads.kraken counts.tsv --json
    """
    if as_json and out == "-":
        raise click.UsageError("--json needs stdout, so OUT cannot be -")
    if os.path.isfile(tree) and is_read_from(out, tree) and tarfile.is_tarfile(tree):
        raise ValueError(f"OUT is the index, which would be lost: {tree!r}")
    annotated = library.read_tree(_tree_source(tree))
    with opened_input(results) as source:
        counts = library.annotate(annotated, source, kind)
    with output(out, [tree], [results]) as target:
        write(annotated, target, format or _nhx_if_named_so(out))
    if counts.partial:
        tell(
            "warning: the total is partial: a Centrifuge report has no unclassified reads, and"
            " ProPhyle's has none of those on inner nodes; the per-read file has them all"
        )
    if as_json:
        print_json(counts._asdict() | ({"partial": True} if counts.partial else {}))
        return
    unclassified = "" if counts.unclassified is None else f", {counts.unclassified:,} unclassified"
    tell(f"{counted(counts.classified, 'read')} classified{unclassified}")
    if unknown := counts.unknown:
        reads = counted(round(sum(unknown.values()), 2), "read")
        names = counted(len(unknown), "unknown node name")
        tell(f"warning: {names}, with {reads}: {some([*unknown])}")


@prophyle.command(cls=Command)
@click.argument("source", metavar="REPORT")
@click.argument("out")
@to_option
def report(source: str, out: str, format: OutputFormat | None) -> None:
    """Turn a Kraken report or a MetaPhlAn report into a tree.

    The reports of KrakenUniq, Bracken and ProPhyle are read too, and so are combined reports,
    merged tables and GTDB lineages.

    \b
    Examples:
      nwka prophyle report sample.kraken.tsv sample.nex
    """
    with opened_input(source) as handle:
        tree = library.read_report(handle)
    with output(out, [source], [source]) as target:
        write(tree, target, format or _nhx_if_named_so(out))


def _nhx_if_named_so(out: str) -> OutputFormat | None:
    """ProPhyle names its NHX files `.nw`; as plain Newick they would lose every count."""
    return "nhx" if split_name(out)[1] == ".nw" else None
