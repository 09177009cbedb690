"""Writing each tree of a file to a file of its own."""

from __future__ import annotations

import os
import warnings
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import IO, TYPE_CHECKING, Any

from ..errors import LossWarning, OptionWarning, check_choice, report_losses, warn
from ..files.sources import Source, opened, source_name
from ..files.targets import COMPRESSION_OF_SUFFIX
from ..formats.nexus.document import Block, Part, Remark
from ..formats.nexus.splitting import Outline
from ..formats.pending_tree import PendingTree
from ..formats.writers import WRITERS
from ..model.tree import Tree
from ..options import OutputFormat, ReadOptions, read_options
from ..reading.stream import TreeStream, check_thinning, open_trees, rewindable
from .fitted_text import chosen_format
from .naming import safe_in_file_name, stem_of
from .options import write_options
from .streaming import ReadWriteKeywords, split_options, whole_parts, write_stream

if TYPE_CHECKING:
    from typing_extensions import Unpack

_SUFFIX_OF_COMPRESSION = {None: ""} | {name: end for end, name in COMPRESSION_OF_SUFFIX.items()}
# Plain Newick would drop the attributes that a file of the Newick family may have.
_KEPT = WRITERS.keys() - {"newick"}


def split_file(
    source: Source,
    folder: str | os.PathLike[str],
    format: OutputFormat | None = None,
    *,
    burnin: float | str = 0,
    step: int = 1,
    compression: str | None = None,
    **options: Unpack[ReadWriteKeywords],
) -> list[Path]:
    """Write each tree to a file of its own in `folder`. Returns their paths, in the trees' order.

    A file is named after the source, the tree's place in it and the tree's name, as in
    `run_07_STATE_7000.nex`. With no `format` or `program` the files have the source's format, or
    NWKA for the Newick family. `folder` is made if need be, and gets no file until all are
    complete.

    `source`, `burnin` and `step` are as in `parse`, and `compression` as in `write`. It takes the
    options of both `read` and `write`, and warns and raises as they do.

    >>> import nwka_bridge as nb
    >>> nb.write([nb.loads("(a,(b,c));"), nb.loads("((a,b),c);")], "genes.nwk")
    >>> [path.name for path in nb.split_file("genes.nwk", "parts", "newick")]
    ['genes_0.nwk', 'genes_1.nwk']
    """
    with drafted_files(source, folder, format, burnin, step, compression, options) as paths:
        return paths


@contextmanager
def drafted_files(
    source: Source,
    folder: str | os.PathLike[str],
    format: str | None,
    burnin: float | str,
    step: int,
    compression: str | None,
    options: Mapping[str, Any],
) -> Iterator[list[Path]]:
    """Gives the paths of a split before any is replaced. An exception leaves all as they were."""
    check_thinning(burnin, step)
    check_choice("compression", compression, tuple(_SUFFIX_OF_COMPRESSION))
    given, writing = split_options(options)
    reading, checked, name = read_options(given), write_options(writing), source_name(source)
    with ExitStack() as stack:
        handle, rewind = rewindable(stack.enter_context(opened(source)), stack)
        os.makedirs(folder, exist_ok=True)
        drafts = Path(stack.enter_context(TemporaryDirectory(prefix=".nwka-", dir=folder)))
        blocks = _blocks_ahead(handle, name, reading)
        rewind()
        stream = stack.enter_context(open_trees(handle, reading, burnin, step, name=name))
        kept = stream.format if stream.format in _KEPT else None
        format = chosen_format(format, checked.program, kept=kept)
        if blocks and format == "nexus":
            files = _with_own_blocks(stream, Outline(blocks, "blocks" not in checked.omit))
        else:
            files = _alone(stream, blocks)
        tree_names, tally = [], _Tally()
        for tree, parts in files:
            with open(drafts / str(tally.files), "wb") as file, tally.counting():
                write_stream(stream, parts, file, format, compression, writing)
            tree_names.append(tree.name)
        tally.report()
        ending = WRITERS[format][1][0] + _SUFFIX_OF_COMPRESSION[compression]
        paths = [Path(folder, stem + ending) for stem in _file_stems(stream, tree_names)]
        yield paths
        for number, path in enumerate(paths):  # A link of that name is replaced, not followed.
            os.replace(drafts / str(number), path)


def _file_stems(stream: TreeStream, tree_names: list[str | None]) -> Iterator[str]:
    """The numbers have leading zeros, so that the files sort in order."""
    stem = safe_in_file_name(stem_of(stream.buffer.name)) or "tree"
    numbers, width = range(stream.skip, stream.seen, stream.step), len(str(stream.seen - 1))
    for number, tree_name in zip(numbers, tree_names, strict=True):
        pieces = stem, f"{number:0{width}}", safe_in_file_name(tree_name or "")
        yield "_".join(filter(None, pieces))


def _blocks_ahead(handle: IO[Any], name: str, reading: ReadOptions) -> list[Part]:
    """A look ahead at a NEXUS file: its blocks and its closing remarks."""
    blocks: list[Part] = []
    closing: list[Part] = []
    # Repairs are reported by the pass that reads the trees.
    with open_trees(handle, reading, on_repair=lambda _: None, name=name) as stream:
        for part in stream.raw_parts() if stream.format == "nexus" else ():
            if isinstance(part, PendingTree):
                closing.clear()
            else:
                (blocks if isinstance(part, Block) else closing).append(part)
    return blocks + closing


def _with_own_blocks(stream: TreeStream, outline: Outline) -> Iterator[tuple[Tree, list[Part]]]:
    """Each tree, and the parts of its NEXUS file."""
    blocks = 0
    remarks: list[Remark] = []
    for part in whole_parts(stream):
        if isinstance(part, Block):
            blocks += 1
        elif isinstance(part, Remark):
            remarks.append(part)
        else:
            yield part, outline.around(part, remarks, place=blocks - 1)
            remarks.clear()
    losses: Counter[str] = Counter()
    outline.lose_unused_commands(losses)
    if not stream.skip and stream.step == 1:  # Otherwise they may be in trees that were skipped.
        losses["taxon that is in no tree"] = outline.unused_taxa()
    report_losses("the split files", losses, stream.buffer.options.strict)


def _alone(stream: TreeStream, blocks: list[Part]) -> Iterator[tuple[Tree, list[Part]]]:
    """Each tree with its remarks. Any blocks go with the first, so that their loss counts once."""
    others = list(blocks)
    for part in whole_parts(stream):
        if isinstance(part, Tree):
            yield part, [*others, part]
            others.clear()
        elif isinstance(part, Remark):
            others.append(part)


class _Tally:
    """The warnings of many files, to be given once."""

    def __init__(self) -> None:
        self.files = 0
        self._losses: dict[str, Counter[str]] = {}
        self._others: dict[str, tuple[int, Warning]] = {}

    @contextmanager
    def counting(self) -> Iterator[None]:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")  # The caller's filters judge the totals.
            yield
        self.files += 1
        for item in caught:
            if isinstance(loss := item.message, LossWarning):
                self._losses.setdefault(loss.target, Counter()).update(loss._losses)
            elif isinstance(item.message, Warning):
                gist = str(item.message).partition(";")[0]  # Without its hint, which may vary.
                count, first = self._others.get(gist, (0, item.message))
                self._others[gist] = count + 1, first

    def report(self) -> None:
        for target, losses in self._losses.items():
            report_losses(target, losses)
        for count, warning in self._others.values():
            # That no node has a key is news only if it holds for every tree.
            if count >= self.files or not isinstance(warning, OptionWarning):
                warn(warning)
