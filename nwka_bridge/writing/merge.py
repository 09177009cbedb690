"""Putting the trees of several files into one."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import TYPE_CHECKING, Any

from ..errors import InputWarning, report_losses, warn
from ..files.sources import Source, source_name
from ..files.targets import is_replaced_whole, is_same_file
from ..formats.nexus.document import Part
from ..formats.nexus.merging import Merger
from ..model.tree import Tree
from ..options import OutputFormat, read_options
from ..reading.stream import TreeStream, check_thinning, open_trees
from ..wording import some
from .naming import distinct_stems
from .streaming import ReadWriteKeywords, split_options, whole_parts, write_stream
from .write import path_of

if TYPE_CHECKING:
    from typing_extensions import Unpack

# Opens one input. The flag says whether a progress bar may be shown while it is open.
Opener = Callable[[Any, bool], AbstractContextManager[Source]]


def merge_files(
    sources: Iterable[Source],
    target: Source,
    format: OutputFormat | None = None,
    *,
    burnin: float | str = 0,
    step: int = 1,
    compression: str | None = None,
    name_by_file: bool = False,
    **options: Unpack[ReadWriteKeywords],
) -> int:
    """Write the trees of several files, in any formats, to one. Returns how many it wrote.

    `sources` is a list of paths or open files, and `burnin` and `step` apply to each, as in
    `parse`. `target`, `format` and `compression` are as in `write`. It takes the options of both
    `read` and `write`, and warns and raises as they do.

    `name_by_file` names the tree of `COI.tre` "COI". Several in one file also get their place
    there, from 0, and keep any name of their own: "run1_7_STATE_7000".

    NEXUS gets one TREES block, even where the sources' TRANSLATE tables differ, and their other
    blocks are a `LossWarning`. An `InputWarning` says that NEXUS sources differ in their tips, or
    that `target` is one of the sources.

    >>> import nwka_bridge as nb
    >>> nb.write(nb.loads("(a,(b,c));"), "COI.tre")
    >>> nb.write(nb.loads("((a,b),c);"), "ND2.tre")
    >>> nb.merge_files(["COI.tre", "ND2.tre"], "genes.nex", name_by_file=True)
    2
    >>> [tree.name for tree in nb.parse("genes.nex")]
    ['COI', 'ND2']
    """
    if isinstance(sources, (str, bytes, os.PathLike)) or hasattr(sources, "read"):
        raise TypeError("sources must be a list of paths or open files, not a single one")
    merge = Merge(list(sources), burnin, step, options, name_by_file=name_by_file)
    return merge.write(target, format, compression)


class Merge:
    """One merge. Inputs are opened in turn, so there may be thousands."""

    def __init__(
        self,
        sources: Sequence[Source],
        burnin: float | str,
        step: int,
        options: Mapping[str, Any],
        opener: Opener = lambda source, progress: nullcontext(source),
        name_by_file: bool = False,
    ) -> None:
        if not sources:
            raise ValueError("there are no files to merge")
        check_thinning(burnin, step)
        reading, self._writing = split_options(options)
        self._reading = read_options(reading)
        self._sources, self._burnin, self._step, self._opener = sources, burnin, step, opener
        self._losses: Counter[str] = Counter()
        self._merger = Merger(self._reading.max_nesting, self._losses)
        self._stems = distinct_stems(list(map(source_name, sources))) if name_by_file else None
        self._trees = 0
        self._first_run: tuple[str, set[str]] | None = None  # A NEXUS file's name and tips.

    def write(self, target: Source, format: str | None, compression: str | None = None) -> int:
        """Returns the number of trees."""
        leader = self._leader(target)
        with self._opened(self._sources[leader], len(self._sources) == 1) as leading:
            parts = self._merged(leader, leading)
            write_stream(leading, parts, target, format, compression, self._writing)
        return self._trees

    def _leader(self, target: Source) -> int:
        """Which input the writer asks for its format: one that is written over, or the first."""
        for index, source in enumerate(self._sources):
            if is_same_file(source, target):
                if is_replaced_whole(target):  # Adding to an input is refused by the writer.
                    fact = f"{path_of(target)} is one of the inputs"
                    warn(InputWarning(f"{fact}, so its own trees are merged too"))
                return index
        return 0

    @contextmanager
    def _opened(self, source: Source, progress: bool) -> Iterator[TreeStream]:
        with (
            self._opener(source, progress) as file,
            open_trees(file, self._reading, self._burnin, self._step) as stream,
        ):
            yield stream

    def _merged(self, leader: int, leading: TreeStream) -> Iterator[Part]:
        yield from self._merger.merged(self._all_parts(leader, leading))
        report_losses("the merged file", self._losses, self._reading.strict)

    def _all_parts(self, leader: int, leading: TreeStream) -> Iterator[Part]:
        for index, source in enumerate(self._sources):
            if index == leader:  # The writer counts this one's placements.
                yield from self._parts_of(leading, index)
                continue
            with self._opened(source, progress=True) as stream:
                self._losses["jplace placements"] += stream.format == "jplace"
                yield from self._parts_of(stream, index)

    def _parts_of(self, stream: TreeStream, index: int) -> Iterator[Part]:
        name, trees_before = stream.buffer.name, self._trees
        parts = stream.parts(to_write=True)
        if self._stems:
            parts = _named_after(self._stems[index], parts, stream)
        try:
            for part in whole_parts(stream, parts):
                if isinstance(part, Tree):
                    if stream.format != "nexus":
                        self._merger.admit(part)
                    elif self._trees == trees_before:
                        self._compare_tips(name, part)
                    self._trees += 1
                yield part
        except ValueError as error:
            if type(error) is ValueError:  # A ParseError names the file already.
                raise ValueError(f"{name}: {error}") from None
            raise

    def _compare_tips(self, name: str, first_tree: Tree) -> None:
        """No summary program takes runs on different taxa."""
        tips = {tip.name or "" for tip in first_tree.tips()}
        first_name, first_tips = self._first_run = self._first_run or (name, tips)
        if odd := sorted(tips ^ first_tips):
            warn(InputWarning(f"{name} and {first_name} differ in their tips: {some(odd)}"))


def _named_after(stem: str, parts: Iterable[Part], stream: TreeStream) -> Iterator[Part]:
    """The first tree waits until it is known whether the file has others."""
    held: list[Part] = []
    for part in parts:
        held.append(part)
        if isinstance(part, Tree):
            part.name = "_".join(filter(None, [stem, str(stream.seen - 1), part.name]))
        if stream.seen != 1:
            yield from held
            held.clear()
    for part in held:
        if isinstance(part, Tree) and stream.seen == 1:
            part.name = stem
        yield part
