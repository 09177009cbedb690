"""`nwka edit`"""

from __future__ import annotations

import os
from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import IO, Any

import click

from ..files.targets import is_same_file
from ..formats.table.renames import read_names, read_renames
from ..model.edits.stripping import STRIPPABLE
from ..writing.edit import UNFIT, Edits, Threshold, edit_file
from ..writing.edit_steps.step import Names
from .display import tell
from .files import opened_input, output
from .options import (
    Function,
    keys_option,
    reading_options,
    strict_option,
    to_option,
    writing_options,
)

_USING_BRANCH_KEYS = (
    "outgroup",
    "midpoint",
    "unroot",
    "keep_tips",
    "drop_tips",
    "collapse_unary",
    "lengths_from",
)


def _kinds(context: click.Context, option: click.Parameter, given: tuple[str, ...]) -> Any:
    choice = click.Choice(STRIPPABLE)
    return tuple(
        choice(kind.strip(), option, context) for text in given for kind in text.split(",")
    )


def _threshold(context: click.Context, option: click.Parameter, given: str | None) -> Any:
    if given is None:
        return None
    key, _, number = given.rpartition("=")
    return Threshold(click.FLOAT(number.removesuffix("%"), option, context), key or None)


def _names_option(flag: str, help: str) -> Callable[[Function], Function]:
    return click.option(flag, multiple=True, metavar="NAME,...|@FILE", help=help)


@click.command()
@click.argument("path", metavar="IN")
@click.argument("out")
@click.option("--rename", metavar="TABLE", help="Two columns: the old name and the new.")
@click.option("--name-from", metavar="KEY", help="Name the tips after this attribute.")
@click.option("--lengths-from", metavar="KEY", help="Lengths from dates, ages or divergences.")
@click.option("--collapse-unary", is_flag=True, help="Remove the nodes that have one child.")
@_names_option("--outgroup", "Root on these tips.")
@_names_option("--clade", "Keep the subtree under their common ancestor.")
@_names_option("--keep-tips", "Remove all other tips.")
@_names_option("--drop-tips", "Remove these tips.")
@click.option("--midpoint", is_flag=True, help="Root halfway between the furthest tips.")
@click.option("--unroot", is_flag=True, help="Take away a root with two children.")
@click.option(
    "--collapse-below",
    metavar="[KEY=]SUPPORT",
    callback=_threshold,
    help="Collapse the branches with a lower support.",
)
@click.option("--resolve-polytomies", is_flag=True, help="Add branches of length 0.")
@click.option("--ladderize", is_flag=True, help="Put smaller clades first.")
@click.option("--label-from", metavar="KEY", help="Make this attribute the internal label.")
@click.option(
    "--strip",
    multiple=True,
    metavar="WHAT,...",
    callback=_kinds,
    help=f"Remove any of: {', '.join(STRIPPABLE)}.",
)
@keys_option("--branch-keys", help="More attributes that belong to branches; * is any text.")
@click.option(
    "--unfit",
    type=click.Choice(UNFIT),
    default="stop",
    help="What to do with a tree on which an edit cannot be made [stop].",
)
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
    _check_together(asked)
    tables = _Tables(path, out, table_encoding)
    if asked["rename"] is not None:
        with tables.opened(asked["rename"]) as table:
            asked["rename"] = read_renames(table, table_encoding, sheet)
    for option in ("outgroup", "clade", "keep_tips", "drop_tips"):
        asked[option] = tables.names(asked[option], option) if asked[option] else None
    options = {**reading, **writing, "strict": strict}
    with opened_input(path) as source, output(out) as target:
        edit_file(source, target, Edits(**asked), format, on_remark=tell, **options)


def _check_together(asked: dict[str, Any]) -> None:
    if sum(bool(asked[option]) for option in ("outgroup", "midpoint", "unroot")) > 1:
        raise click.UsageError("give only one of --outgroup, --midpoint and --unroot")
    if asked["branch_keys"] and not any(asked[option] for option in _USING_BRANCH_KEYS):
        flags = [f"--{option.replace('_', '-')}" for option in _USING_BRANCH_KEYS]
        raise click.UsageError(f"--branch-keys needs {', '.join(flags[:-1])} or {flags[-1]}")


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
