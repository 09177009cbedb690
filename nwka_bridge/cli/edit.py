"""`nwka edit`"""

from __future__ import annotations

from typing import Any

import click

from ..files.targets import is_same_file
from ..formats.table.renames import Renames, read_renames
from ..model.edits.stripping import STRIPPABLE
from ..writing.edit import Edits, edit_file
from .display import tell
from .files import opened_input, output
from .options import keys_option, reading_options, strict_option, to_option, writing_options


def _kinds(context: click.Context, option: click.Parameter, given: tuple[str, ...]) -> Any:
    choice = click.Choice(STRIPPABLE)
    return tuple(
        choice(kind.strip(), option, context) for text in given for kind in text.split(",")
    )


@click.command()
@click.argument("path", metavar="IN")
@click.argument("out")
@click.option("--rename", metavar="TABLE", help="Two columns: the old name and the new.")
@click.option(
    "--table-encoding", metavar="NAME", help="The table's encoding, if not found rightly."
)
@click.option("--collapse-unary", is_flag=True, help="Remove the nodes that have one child.")
@click.option("--outgroup", multiple=True, metavar="NAME,...", help="Root on these tips.")
@keys_option("--branch-keys", help="Attributes that belong to branches; * is any text.")
@click.option("--label-from", metavar="KEY", help="Make this attribute the internal label.")
@click.option(
    "--strip",
    multiple=True,
    metavar="WHAT,...",
    callback=_kinds,
    help=f"Remove any of: {', '.join(STRIPPABLE)}.",
)
@to_option
@strict_option
@writing_options
@reading_options
def edit(
    path: str,
    out: str,
    rename: str | None,
    table_encoding: str | None,
    format: str | None,
    strict: bool,
    reading: dict[str, Any],
    writing: dict[str, Any],
    **asked: Any,
) -> None:
    """Rename, reroot, relabel or strip every tree of a file.

    The edits are made in the order of the options below. Rerooting keeps each length and support
    on its branch. What an edit must drop is reported, and refused under --strict.

    \b
    Examples:
      nwka edit tree.nex renamed.nex --rename names.tsv
      nwka edit run.treefile rooted.nwk --outgroup Aus_bus,Aus_cus
      nwka edit summary.tree plain.nwk --label-from posterior
      nwka edit genes.nwk topologies.nwk --strip lengths,supports
    """
    if asked["branch_keys"] and not (asked["outgroup"] or asked["collapse_unary"]):
        raise click.UsageError("--branch-keys needs --outgroup or --collapse-unary")
    table = None if rename is None else _renames(rename, table_encoding, path, out)
    edits = Edits(rename=table, **asked)
    options = {**reading, **writing, "strict": strict}
    with opened_input(path) as source, output(out) as target:
        edit_file(source, target, edits, format, on_remark=tell, **options)


def _renames(table: str, encoding: str | None, path: str, out: str) -> Renames:
    if table == path == "-":
        raise click.UsageError("IN and the table cannot both be -")
    if is_same_file(table, out):
        raise click.UsageError(f"OUT would replace the table {table!r}")
    with opened_input(table, progress=False) as rows:
        return read_renames(rows, encoding)
