"""Editing every tree of a file, one at a time, as it streams by."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, NamedTuple

from ..errors import EDITED_TREE, InputWarning, check_choice, report_losses, warn
from ..files.sources import Source
from ..formats.nexus.document import Block, Part
from ..model.edits.ladderizing import ladderize
from ..model.edits.ledger import Ledger
from ..model.edits.midpoint import root_at_midpoint
from ..model.edits.polytomies import resolve_polytomies
from ..model.edits.unary_nodes import remove_all_unary
from ..model.edits.unrooting import unroot
from ..model.thresholds import Threshold
from ..model.tree import Tree
from ..model.vocabulary import meaning_of
from ..options import ReadOptions, read_options
from ..reading.stream import open_trees
from ..wording import counted
from .edit_steps.given_names import GivenNames, Names
from .edit_steps.names import CleanNames, NameFrom, Rename
from .edit_steps.pruning import DropTips, KeepClade, KeepTips
from .edit_steps.shape import ChooseShort, ChooseWeak, Collapse, Reroot
from .edit_steps.step import Context, Simple, Step, Tips
from .edit_steps.values import LabelFrom, LengthsFrom, MeasureAges, WatchKeys
from .streaming import ReadWriteKeywords, split_options, whole_parts, write_stream

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ..formats.table.renames import Renames

UNFIT = ("stop", "skip", "keep")


class Edits(NamedTuple):
    """What is asked for. Each field is a flag of `nwka edit`."""

    rename: Renames | None = None
    name_from: str | None = None
    clean_names: bool = False
    lengths_from: str | None = None
    collapse_unary: bool = False
    outgroup: Names | None = None
    clade: Names | None = None
    keep_tips: Names | None = None
    drop_tips: Names | None = None
    midpoint: bool = False
    unroot: bool = False
    collapse_below: tuple[Threshold, ...] = ()
    collapse_shorter: tuple[float, ...] = ()
    resolve_polytomies: bool = False
    ladderize: bool = False
    add_ages: bool = False
    youngest: float | None = None
    label_from: str | None = None
    strip: tuple[str, ...] = ()
    branch_keys: tuple[str, ...] = ()
    unfit: str = "stop"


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
    check_choice("unfit", edits.unfit, UNFIT)
    given, writing = split_options(options)
    reading = read_options(given)
    context = Context(reading, _ledger(edits, reading), on_remark)
    context.may_be_unfit = edits.unfit != "stop"
    editor = _Editor(list(_steps(edits, context)), context, edits.unfit)
    with open_trees(source, reading) as stream:
        parts = editor.edited(whole_parts(stream))
        write_stream(stream, parts, target, format, compression, writing)


def _ledger(edits: Edits, reading: ReadOptions) -> Ledger:
    """A key that an option uses as a support is one, unless it is known to be the node's own."""
    used = [edits.label_from, *(least.key for least in edits.collapse_below)]
    supports = [key for key in used if key and meaning_of(key) is None]
    return Ledger(edits.branch_keys, [*reading.support_from, *supports])


def _steps(edits: Edits, context: Context) -> Iterator[Step]:
    """In the order in which they are made. A new edit is a field, and a line here."""
    yield WatchKeys(context, edits.branch_keys)
    if edits.rename is not None:
        yield Rename(context, edits.rename)
    if edits.name_from is not None:
        yield NameFrom(context, edits.name_from)
    if edits.clean_names:
        yield CleanNames(context)
    if edits.lengths_from is not None:
        yield LengthsFrom(context, edits.lengths_from)
    if edits.collapse_unary:
        yield Simple(context, remove_all_unary)
    # The outgroup comes before pruning, so that it can be dropped, and the midpoint after.
    if edits.outgroup:
        yield Reroot(context, GivenNames(context, edits.outgroup))
    ages = MeasureAges(context, edits.youngest)
    context.ledger.keeps_ages = not edits.add_ages
    if edits.add_ages and not edits.midpoint:
        yield ages
    if edits.clade:
        yield KeepClade(context, GivenNames(context, edits.clade))
    if edits.keep_tips:
        yield KeepTips(context, GivenNames(context, edits.keep_tips))
    if edits.drop_tips:
        yield DropTips(context, GivenNames(context, edits.drop_tips))
    if edits.midpoint:
        yield Simple(context, root_at_midpoint)
    if edits.add_ages and edits.midpoint:
        yield ages
    if edits.unroot:
        yield Simple(context, unroot)
    if edits.collapse_below or edits.collapse_shorter:
        collapse = Collapse(context)
        yield from (ChooseWeak(context, least, collapse.chosen) for least in edits.collapse_below)
        yield from (ChooseShort(context, n, collapse.chosen) for n in edits.collapse_shorter)
        yield collapse
    if edits.resolve_polytomies:
        yield Simple(context, lambda tree, _: resolve_polytomies(tree))
    if edits.ladderize:
        yield Simple(context, ladderize)
    if edits.add_ages:
        yield Simple(context, ages.add)
    if edits.label_from is not None:
        yield LabelFrom(context, edits.label_from)
    if edits.strip:
        yield Simple(context, lambda tree, _: tree.strip(*edits.strip))


class _Editor:
    """Takes the parts of one file through the steps."""

    def __init__(self, steps: list[Step], context: Context, unfit: str) -> None:
        self._steps = steps
        self._context = context
        self._unfit = unfit
        self._trees = 0
        self._unfit_trees = 0
        self._first_fault = ""
        self._tips = Tips()

    def edited(self, parts: Iterable[Part]) -> Iterator[Part]:
        """The reports come after the last part, so a refusal leaves the target as it was."""
        waiting: list[Part] = []  # Which taxa a block keeps is known only from the tree after it.
        for part in parts:
            if isinstance(part, Block):
                for step in self._steps:
                    part = step.edited_block(part)
            if not isinstance(part, Tree):
                waiting.append(part)
            elif self._edit(part):
                if waiting:
                    self._tips = Tips(tip.name for tip in part.tips())
                    yield from self._fitted(waiting)
                    waiting.clear()
                yield part
        yield from self._fitted(waiting)
        self._report()

    def _fitted(self, parts: list[Part]) -> Iterator[Part]:
        for part in parts:
            fitted: Part | None = part
            for step in self._steps:
                if isinstance(fitted, Block):
                    fitted = step.fitted_block(fitted, self._tips)
            if fitted is not None:
                yield fitted

    def _edit(self, tree: Tree) -> bool:
        """Whether the tree is to be written. One that is kept gets all the edits that fit it."""
        index, faults, losses = self._trees, 0, self._context.losses
        self._trees += 1
        losses_before = dict(losses) if self._unfit == "skip" else {}
        for step in self._steps:
            try:
                step.edit(tree)
            except ValueError as error:
                name = "" if tree.name is None else f" ({tree.name!r})"
                self._first_fault = self._first_fault or f"tree {index}{name}: {error}"
                if self._unfit == "stop":
                    raise ValueError(self._first_fault) from None
                self._unfit_trees += not faults
                faults += 1
                if self._unfit == "skip":
                    losses.clear()
                    losses.update(losses_before)
                    return False
        return True

    def _report(self) -> None:
        context = self._context
        if self._unfit == "skip" and self._unfit_trees == self._trees:
            raise ValueError(f"every tree would be skipped; {self._first_fault}")
        for step in self._steps:
            step.finish()
        if self._unfit_trees:
            done = "skipped" if self._unfit == "skip" else "kept"
            context.remark(
                f"{done} {self._unfit_trees:,} of {counted(self._trees, 'tree')} that an edit did "
                f"not fit; the first is {self._first_fault}"
            )
        for notice in context.ledger.notices("--branch-keys"):
            warn(InputWarning(notice))
        report_losses(EDITED_TREE, context.losses, context.reading.strict)
