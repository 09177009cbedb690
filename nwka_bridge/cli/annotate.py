"""`nwka annotate`"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import click

from ..errors import LossError
from ..formats.nexus.document import Part
from ..formats.options import read_options
from ..formats.stream import open_trees
from ..model.tree import Tree
from ..tables import Join, JoinReport
from ..writing import whole_parts, write_stream
from .display import counted, some, tell
from .files import opened_input, output
from .options import (
    reading_options,
    strict_option,
    to_option,
    writing_options,
)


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
