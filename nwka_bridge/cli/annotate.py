"""`nwka annotate`"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

import click

from ..errors import LossError
from ..files.sources import Source
from ..files.targets import is_same_file, split_name
from ..formats.nexus.document import Part
from ..formats.table.rows import MAX_SIZE, TableOptions
from ..model.tree import Tree
from ..options import ReadOptions, read_options
from ..reading.stream import TreeStream, open_trees
from ..tables.join import Join
from ..tables.other_tree import SupportJoin
from ..tables.tree_or_table import join_for
from ..wording import counted, some
from ..writing.in_place import format_in_place
from ..writing.streaming import format_for, whole_parts, write_stream
from .command import Command
from .display import tell
from .files import opened_input, output
from .options import (
    reading_options,
    strict_option,
    to_option,
    writing_options,
)

_DELIMITER_NAMES = {"\\t": "\t", "tab": "\t", "space": " "}


@click.command(cls=Command)
@click.argument("tree")
@click.argument("table", metavar="TABLE|OTHER_TREE")
@click.argument("out")
@click.option("--on", metavar="COLUMN", help="The column of node names [the best match].")
@click.option("--loose", is_flag=True, help="Overlook underscores, case and Unicode form in names.")
@click.option("--sheet", metavar="NAME", help="A workbook's sheet [the first that names a node].")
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
    delimiter: str | None,
    table_encoding: str | None,
    **layout: Any,
) -> None:
    """Join a CSV, TSV or XLSX table onto nodes, or another tree's supports.

    Each column becomes an attribute; `length` and `support` set those fields. Rows that name no
    node are reported, and refused under --strict. A node table from `nwka convert` joins by
    position. A .tree or .tre is written as NEXUS, which can hold attributes.

    Another tree's supports go on the branches with the same bipartition, however the two are
    rooted, beside any that they have. Lengths stay.

    \b
    Examples:
      nwka annotate tree.nwk samples.csv annotated.nex
      nwka annotate tree.nwk samples.xlsx annotated.tree --loose
      nwka annotate tree.nwk samples.tsv - --on strain --to nhx
      nwka annotate dated.tree bootstrapped.treefile both.nex
    """
    if tree == table == "-":
        raise click.UsageError("TREE and TABLE cannot both come from the pipe")
    table_options = TableOptions(
        delimiter=delimiter and _DELIMITER_NAMES.get(delimiter, delimiter),
        encoding=table_encoding,
        max_size=reading.get("max_size", MAX_SIZE),
        encoding_option="table_encoding",
        **layout,
    )
    options = read_options({**reading, "strict": strict})
    with (
        opened_input(tree) as source,
        open_trees(source, options) as stream,
        output(out, [tree], [table]) as target,
    ):
        if format is None and "program" not in writing and _needs_nexus(out, source, stream):
            format = "nexus"
        is_plain = format_for(stream, target, format, writing) == "newick"
        parts = _joined(whole_parts(stream), table, table_options, options, is_plain)
        write_stream(stream, parts, target, format, None, {**writing, "strict": strict})


def _needs_nexus(out: str, source: Source, stream: TreeStream) -> bool:
    """A .tree or .tre may be either, and plain Newick would drop what has just been joined."""
    if split_name(out)[1] not in (".tree", ".tre"):
        return False
    encoding = stream.buffer.options.encoding
    return (
        not is_same_file(source, out) or format_in_place(out, stream.format, encoding) == "newick"
    )


def _joined(
    parts: Iterable[Part], table: str, options: TableOptions, reading: ReadOptions, is_plain: bool
) -> Iterator[Part]:
    join, index = None, 0
    for part in parts:
        if isinstance(part, Tree):
            if join is None:
                with opened_input(table, progress=False) as rows:
                    join = join_for(rows, options, reading, part)
                if is_plain and isinstance(join, SupportJoin):
                    join.use_labels()
            join.apply(part, index)
            index += 1
        yield part
    if isinstance(join, SupportJoin):
        _report_supports(join, reading.strict)
    elif join is not None:
        _report_rows(join, reading.strict)


def _report_supports(join: SupportJoin, strict: bool) -> None:
    theirs, ours = join.finish(strict)
    if not join.shares_tips:
        raise ValueError(f"the trees share no tip: one has {some(ours)}, the other {some(theirs)}")
    unplaced = join.unplaced()
    if unplaced and strict:
        raise LossError("the tree", {"support of a branch that it lacks": unplaced})
    rest = f"; no match for {unplaced:,} of the other tree's" if unplaced else ""
    tell(f"matched {join.matched:,} of {join.branches:,} internal branches{rest}")


def _report_rows(join: Join, strict: bool) -> None:
    rows, tips = join.finish()
    if not join.matched:
        raise ValueError(f"no row names a node: rows have {some(rows)}, and tips {some(tips)}")
    if rows:
        tell(f"warning: no node for {counted(len(rows), 'row')}: {some(rows)}")
    if rows and strict:
        raise LossError("the tree", {"row that names no node": len(rows)})
    if tips:
        tell(f"no row for {counted(len(tips), 'tip')}: {some(tips)}")
    keys = " and ".join(repr(header) if header else "the row names" for header in join.key_headers)
    tell(f"annotated {counted(join.matched, 'node')}, joined on {keys}")
