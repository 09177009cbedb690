"""Writing each tree of a file to a file of its own."""

from __future__ import annotations

import os
import re
import warnings
from collections import Counter
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import IO, TYPE_CHECKING, Any

from ..errors import LossWarning, OptionWarning, check_choice, report_losses, warn
from ..files.sources import Source, opened, source_name
from ..files.targets import COMPRESSION_OF_SUFFIX, split_name
from ..formats.nexus.document import Block, Part, Remark
from ..formats.pending_tree import PendingTree
from ..formats.writers import WRITERS
from ..model.tree import Tree
from ..options import ReadOptions, read_options
from ..reading.stream import TreeStream, check_thinning, open_trees, rewindable
from .fitted_text import chosen_format
from .options import write_options
from .streaming import ReadWriteKeywords, split_options, whole_parts, write_stream

if TYPE_CHECKING:
    from typing_extensions import Unpack

_LONGEST_PART = 80
_SUFFIX_OF_COMPRESSION = {None: ""} | {name: end for end, name in COMPRESSION_OF_SUFFIX.items()}
# Plain Newick would drop the attributes that a file of the Newick family may have.
_KEPT = WRITERS.keys() - {"newick"}


def split_file(
    source: Source,
    folder: str | os.PathLike[str],
    format: str | None = None,
    *,
    burnin: float = 0,
    step: int = 1,
    compression: str | None = None,
    **options: Unpack[ReadWriteKeywords],
) -> list[Path]:
    """Write each tree to a file of its own in `folder`. Returns their paths, in the trees' order.

    A file is named after the source, the tree's place in it and the tree's name, as in
    `run_07_STATE_7000.nex`. With no `format` or `program` the files have the source's format, or
    NWKA for the Newick family. `folder` is made if need be, and gets no file until all are
    complete. Takes the options of both `read` and `write`.
    """
    check_thinning(burnin, step)
    check_choice("compression", compression, tuple(_SUFFIX_OF_COMPRESSION))
    given, writing = split_options(options)
    reading, program, name = (
        read_options(given),
        write_options(writing).program,
        source_name(source),
    )
    with ExitStack() as stack:
        handle, rewind = rewindable(stack.enter_context(opened(source)), stack)
        os.makedirs(folder, exist_ok=True)
        drafts = Path(stack.enter_context(TemporaryDirectory(prefix=".nwka-", dir=folder)))
        outline = _outline(handle, name, reading)
        rewind()
        stream = stack.enter_context(open_trees(handle, reading, burnin, step, name=name))
        kept = stream.format if stream.format in _KEPT else None
        format = chosen_format(format, program, kept=kept)
        tree_names, tally = [], _Tally()
        for tree, parts in _one_tree_each(stream, outline, repeat=format == "nexus"):
            with open(drafts / str(tally.files), "wb") as file, tally.counting():
                write_stream(stream, parts, file, format, compression, writing)
            tree_names.append(tree.name)
        tally.report()
        ending = WRITERS[format][1][0] + _SUFFIX_OF_COMPRESSION[compression]
        paths = [Path(folder, stem + ending) for stem in _file_stems(stream, tree_names)]
        for number, path in enumerate(paths):  # A link of that name is replaced, not followed.
            os.replace(drafts / str(number), path)
    return paths


def _file_stems(stream: TreeStream, tree_names: list[str | None]) -> Iterator[str]:
    """The numbers have leading zeros, so that the files sort in order."""
    name = stream.buffer.name
    stem = "" if name in ("<stdin>", "<stream>") else split_name(os.path.basename(name))[0]
    numbers, width = range(stream.skip, stream.seen, stream.step), len(str(stream.seen - 1))
    for number, tree_name in zip(numbers, tree_names, strict=True):
        pieces = _safe(stem) or "tree", f"{number:0{width}}", _safe(tree_name)
        yield "_".join(filter(None, pieces))


def _safe(text: str | None) -> str:
    """What any file system and any shell takes as part of one name."""
    return re.sub(r"[^A-Za-z0-9.-]+", "_", text or "")[:_LONGEST_PART].strip("._-")


def _outline(handle: IO[Any], name: str, reading: ReadOptions) -> list[Part]:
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


def _one_tree_each(
    stream: TreeStream, outline: list[Part], repeat: bool
) -> Iterator[tuple[Tree, list[Part]]]:
    """Each tree in its place among the blocks without trees, which go with all if `repeat`."""
    place = 0
    remarks: list[Part] = []
    for part in whole_parts(stream):
        if isinstance(part, Block):
            place += 1
        elif isinstance(part, Remark):
            remarks.append(part)
        else:
            earlier, home, later = outline[:place][:-1], outline[:place][-1:], outline[place:]
            yield part, [*_treeless(earlier), *home, *remarks, part, *_treeless(later)]
            remarks.clear()
            outline = outline if repeat else []


def _treeless(parts: list[Part]) -> list[Part]:
    return [part for part in parts if not (isinstance(part, Block) and part.name == "TREES")]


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
                self._losses.setdefault(loss.target, Counter()).update(loss.counts)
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
