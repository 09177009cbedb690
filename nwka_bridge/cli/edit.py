"""`nwka edit`"""

from __future__ import annotations

import os
from contextlib import AbstractContextManager
from typing import IO, Any

import click

from ..files.targets import is_same_file
from ..formats.table.renames import read_names, read_renames
from ..writing.edit import Edits, edit_file
from ..writing.edit_steps.given_names import Names
from .display import tell
from .edit_flags import check_together, edit_flags
from .files import opened_input, output
from .options import reading_options, strict_option, to_option, writing_options


@click.command()
@click.argument("path", metavar="IN")
@click.argument("out")
@edit_flags
@click.option(
    "--table-encoding", metavar="NAME", help="That of TABLE or a FILE, if not found rightly."
)
@click.option("--sheet", metavar="NAME", help="The sheet of TABLE, if a workbook [the first].")
@to_option
@strict_option
@writing_options
@reading_options
def edit(
    path: str,
    out: str,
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
    name on each line.

    \b
    Examples:
      nwka edit tree.nex renamed.nex --rename names.tsv
      nwka edit run.treefile rooted.nwk --outgroup Aus_bus,Aus_cus
      nwka edit summary.tree pruned.nex --keep-tips @tips.txt --ladderize
      nwka edit genes.nwk collapsed.nwk --collapse-below 10 --unfit keep
      nwka edit summary.tree plain.nwk --label-from posterior
      nwka edit genes.nwk topologies.nwk --strip lengths,supports
    """
    check_together(asked)
    tables = _Tables(path, out, table_encoding)
    if asked["rename"] is not None:
        with tables.opened(asked["rename"]) as table:
            asked["rename"] = read_renames(table, table_encoding, sheet)
    for option in ("outgroup", "clade", "keep_tips", "drop_tips"):
        asked[option] = tables.names(asked[option], option) if asked[option] else None
    options = {**reading, **writing, "strict": strict}
    with opened_input(path) as source, output(out) as target:
        edit_file(source, target, Edits(**asked), format, on_remark=tell, **options)


class _Tables:
    """The files that options name, beside IN and OUT."""

    def __init__(self, path: str, out: str, encoding: str | None) -> None:
        self._is_stdin_taken = path == "-"
        self._out = out
        self._encoding = encoding

    def opened(self, table: str) -> AbstractContextManager[IO[bytes]]:
        if table == "-" and self._is_stdin_taken:
            raise click.UsageError("only one of IN and the tables can be -")
        self._is_stdin_taken |= table == "-"
        if is_same_file(table, self._out):
            raise click.UsageError(f"OUT would replace the table {table!r}")
        return opened_input(table, progress=False)

    def names(self, given: tuple[str, ...], option: str) -> Names:
        names = Names([], [])
        for text in given:
            if not text.strip(", "):
                raise click.UsageError(f"--{option.replace('_', '-')} needs at least one name")
            # An outgroup's own name may start with `@`.
            is_name = option == "outgroup" and text != "@-" and not os.path.exists(text[1:])
            if text.startswith("@") and not is_name:
                with self.opened(text[1:]) as lines:
                    names.exact.extend(read_names(lines, self._encoding))
            else:
                names.texts.append(text)
        return names
