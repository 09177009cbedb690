"""`nwka edit`"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import click

from ..errors import report_losses
from ..files.targets import is_same_file
from ..formats.newick.syntax import Syntax
from ..formats.nexus.document import Part
from ..formats.nexus.words import name_key
from ..formats.table.renames import Renames, read_renames
from ..model.edits.stripping import STRIPPABLE
from ..model.tree import EDITED_TREE
from ..options import read_options
from ..reading.stream import TreeStream, open_trees
from ..wording import counted, some
from ..writing.edit import Editor, Edits
from ..writing.streaming import whole_parts, write_stream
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
    table = Renames({}, set(), set())
    if rename is not None:
        if rename == path == "-":
            raise click.UsageError("IN and the table cannot both be -")
        if is_same_file(rename, out):
            raise click.UsageError(f"OUT would replace the table {rename!r}")
        with opened_input(rename, progress=False) as rows:
            table = read_renames(rows, table_encoding)
    options = read_options({**reading, "strict": strict})
    editor = Editor(Edits(table.names, **asked), Syntax.of(options))

    def edited(stream: TreeStream) -> Iterator[Part]:
        yield from editor.edited(whole_parts(stream))
        if rename is not None:
            _report_renaming(editor, table, strict)
        editor.keys.report()
        _report_rerooting(editor, strict)
        if (key := asked["label_from"]) is not None and not editor.has_labels:
            raise ValueError(f"no internal node has the attribute {key!r}")
        report_losses(EDITED_TREE, editor.losses, strict)

    with opened_input(path) as source, open_trees(source, options) as stream, output(out) as target:
        write_stream(stream, edited(stream), target, format, None, {**writing, "strict": strict})


def _report_renaming(editor: Editor, table: Renames, strict: bool) -> None:
    found = editor.renamer.found & table.names.keys()
    if lone := sorted(table.titles & editor.old_names):
        raise ValueError(f"the table gives no new name for {some(lone)}")
    unmatched = [name for name in table.names if name not in found and name not in table.optional]
    alike = {name_key(name): name for name in editor.old_names - found}
    near = next((name for name in unmatched if name_key(name) in alike), None)
    hint = "" if near is None else f"; {near!r} is {alike[name_key(near)]!r} in the tree"
    if not found:
        rows, nodes = some(list(table.names)), some(sorted(editor.old_names))
        raise ValueError(f"no row names a node: the old names are {rows}, the nodes {nodes}{hint}")
    if unmatched:
        message = f"no node for {counted(len(unmatched), 'row')}: {some(unmatched)}{hint}"
        _doubt(message, "row that names no node", len(unmatched), editor, strict)
    if shared := sorted(editor.merged_names):
        message = f"tips that differed now share a name: {some(shared)}"
        _doubt(message, "name of several tips", len(shared), editor, strict)
    tell(f"changed {counted(len(found), 'name')}")


def _report_rerooting(editor: Editor, strict: bool) -> None:
    absent = editor.absent_outgroup
    if nowhere := sorted(name for name, count in absent.items() if count == editor.trees):
        raise ValueError(f"the outgroup is not in any tree: no node is named {some(nowhere)}")
    if absent:
        message = f"some trees lack {some(sorted(absent))}, and are rooted on the others"
        _doubt(message, "absent tip of the outgroup", absent.total(), editor, strict)
    if stayed := sorted(editor.keys_that_stayed):
        tell(
            f"{some(stayed, 10)} stayed with their nodes; --branch-keys keeps any on their branches"
        )


def _doubt(message: str, kind: str, count: int, editor: Editor, strict: bool) -> None:
    """A warning, which --strict turns into a refusal."""
    tell(f"warning: {message}")
    editor.losses[kind] += count if strict else 0
