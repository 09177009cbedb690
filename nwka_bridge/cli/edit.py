"""`nwka edit`"""

from __future__ import annotations

from typing import Any

import click

from ..formats.table.rows import MAX_SIZE, TableOptions
from ..formats.writers import WRITERS
from ..options import read_options
from ..wording import some
from ..writing.edit import Edits, edit_file
from ..writing.fitted_text import chosen_format
from ..writing.in_place import own_form
from .command import Command
from .display import tell
from .edit_flags import check_together, edit_flags
from .edit_tables import EditTables
from .files import opened_input, output
from .many_files import in_and_out, write_each
from .options import reading_options, strict_option, to_option, writing_options
from .outcome import FAILED, FOUND
from .patterns import PATH

_TAKING_NAMES = ("outgroup", "clade", "keep_tips", "drop_tips")


@click.command(cls=Command)
@click.argument("paths", nargs=-1, required=True, metavar="IN OUT | IN...")
@edit_flags
@click.option("--out-dir", type=PATH, metavar="DIR", help="Edit every IN into this directory.")
@click.option(
    "--table-encoding", metavar="NAME", help="That of TABLE or a FILE, if not found rightly."
)
@click.option("--sheet", metavar="NAME", help="The sheet of TABLE, if a workbook [the first].")
@to_option
@strict_option
@writing_options
@reading_options
def edit(
    paths: tuple[str, ...],
    out_dir: str | None,
    table_encoding: str | None,
    sheet: str | None,
    format: str | None,
    strict: bool,
    reading: dict[str, Any],
    writing: dict[str, Any],
    **asked: Any,
) -> None:
    """Rename, prune, reroot, collapse or relabel every tree of a file.

    The edits are made in the order of the options below, and each keeps lengths and supports on
    their branches. What an edit must drop is reported, and refused under --strict. A FILE has one
    name on each line, or is a tree whose tips are meant.

    \b
    Examples:
      nwka edit tree.nex renamed.nex --rename names.tsv
      nwka edit run.treefile rooted.nwk --outgroup Aus_bus,Aus_cus
      nwka edit summary.tree pruned.nex --keep-tips "@tips.txt" --ladderize
      nwka edit genes.nwk collapsed.nwk --collapse-below 10 --unfit keep
      nwka edit summary.tree plain.nwk --label-from posterior
      nwka edit genes.nwk topologies.nwk --strip lengths,supports
      nwka edit genes/*.treefile --out-dir rooted --midpoint
    """
    check_together(asked)
    inputs = paths if out_dir is not None else in_and_out(paths)[:1]
    table_options = TableOptions(
        encoding=table_encoding,
        sheet=sheet,
        max_size=reading.get("max_size", MAX_SIZE),
        encoding_option="table_encoding",
    )
    tables = EditTables(inputs, table_options, read_options({**reading, "strict": strict}))
    if asked["rename"] is not None:
        asked["rename"] = tables.renames(asked["rename"])
    for option in _TAKING_NAMES:
        asked[option] = tables.names(asked[option], option) if asked[option] else None
    edits, options = Edits(**asked), {**reading, **writing, "strict": strict}
    if out_dir is not None:
        raise SystemExit(_edit_many(paths, out_dir, edits, format, options, tables.paths))
    with opened_input(paths[0]) as source, output(paths[1], inputs, tables.paths) as target:
        edit_file(source, target, edits, format, on_remark=tell, **options)


def _edit_many(
    paths: tuple[str, ...],
    out_dir: str,
    edits: Edits,
    format: str | None,
    options: dict[str, Any],
    tables: list[str],
) -> int:
    """Returns the exit status. As among the trees of one file, a name need not be in them all."""
    if format or "program" in options:
        format = chosen_format(format, options.get("program"))
    lists = {option: names for option in _TAKING_NAMES if (names := getattr(edits, option))}
    for names in lists.values():
        names.may_be_in_other_files = True

    def edit_one(source: str, target: str) -> None:
        form = {"format": format} if format else own_form(source, options.get("encoding"))
        edit_file(
            source,
            target,
            edits,
            on_remark=lambda text: tell(f"{source}: {text}"),
            **form | options,
        )

    status = write_each(paths, out_dir, format and WRITERS[format][1][0], edit_one, tables)
    for option, names in lists.items():
        if nowhere := sorted(names.missing(names.found)):
            is_error = edits.unfit == "stop" and (option == "outgroup" or not names.found)
            tell(f"{'error' if is_error else 'warning'}: no file has a node named {some(nowhere)}")
            status = max(status, FAILED if is_error else FOUND if options["strict"] else 0)
    return status
