"""The same edits on every tree of a file, as it streams by."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, NamedTuple

from ..errors import report_losses
from ..files.sources import Source
from ..formats.nexus.document import Block, Part
from ..model.tree import EDITED_TREE, Tree
from ..options import read_options
from ..reading.stream import open_trees
from . import edit_steps
from .edit_steps import Context, Step
from .streaming import ReadWriteKeywords, split_options, whole_parts, write_stream

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ..formats.table.renames import Renames


class Edits(NamedTuple):
    """What is asked for. Each field is a flag of `nwka edit`."""

    rename: Renames | None = None
    collapse_unary: bool = False
    outgroup: tuple[str, ...] = ()
    branch_keys: tuple[str, ...] = ()
    label_from: str | None = None
    strip: tuple[str, ...] = ()


def edit_file(
    source: Source,
    target: Source,
    edits: Edits,
    format: str | None = None,
    *,
    compression: str | None = None,
    on_remark: Callable[[str], None] = lambda remark: None,
    **options: Unpack[ReadWriteKeywords],
) -> None:
    """Make `edits` on every tree. Takes the options of both `read` and `write`.

    `on_remark` is told what is news but no warning, such as "changed 3 names".
    """
    reading, writing = split_options(options)
    context = Context(read_options(reading), edits.branch_keys, on_remark)
    steps = list(_steps(edits, context))
    with open_trees(source, context.reading) as stream:
        parts = _edited(whole_parts(stream), steps, context)
        write_stream(stream, parts, target, format, compression, writing)


def _steps(edits: Edits, context: Context) -> Iterator[Step]:
    """In the order in which they are made. A new edit is a field, a `Step` and a line here."""
    if edits.rename is not None:
        yield edit_steps.Rename(context, edits.rename)
    yield edit_steps.WatchKeys(context, edits.branch_keys, edits.label_from)
    if edits.collapse_unary:
        yield edit_steps.CollapseUnary(context)
    if edits.outgroup:
        yield edit_steps.Reroot(context, edits.outgroup)
    if edits.label_from is not None:
        yield edit_steps.LabelFrom(context, edits.label_from)
    if edits.strip:
        yield edit_steps.Strip(context, edits.strip)


def _edited(parts: Iterable[Part], steps: list[Step], context: Context) -> Iterator[Part]:
    """The reports come after the last part, so a refusal leaves the target as it was."""
    for part in parts:
        if isinstance(part, Tree):
            _edit_tree(part, steps, context.trees)
            context.trees += 1
        elif isinstance(part, Block):
            for step in steps:
                part = step.edited_block(part)
        yield part
    for step in steps:
        step.finish()
    report_losses(EDITED_TREE, context.losses, context.reading.strict)


def _edit_tree(tree: Tree, steps: list[Step], index: int) -> None:
    try:
        for step in steps:
            step.edit(tree)
    except ValueError as error:
        name = "" if tree.name is None else f" ({tree.name!r})"
        raise ValueError(f"tree {index}{name}: {error}") from None
