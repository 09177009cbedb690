"""Writing each tree of a file to a file of its own."""

from __future__ import annotations

import os
import re
import shutil
import warnings
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from tempfile import TemporaryDirectory
from typing import IO, Any

from ..errors import LossWarning, OptionWarning, report_losses, warn
from ..files.sources import source_name
from ..files.targets import COMPRESSION_OF_SUFFIX, split_name
from ..formats.nexus.document import Block, Part, Remark
from ..formats.pending_tree import PendingTree
from ..formats.writers import WRITERS
from ..model.tree import Tree
from ..options import ReadOptions
from ..reading.stream import TreeStream, open_trees
from .streaming import whole_parts, write_stream
from .text import chosen_format

_LONGEST_PART = 80
# Plain Newick would drop the attributes that a file of the Newick family may have.
_KEPT = WRITERS.keys() - {"newick"}


def split_file(
    source: IO[bytes],
    folder: str,
    format: str | None,
    compress: str | None,
    thinning: tuple[float, int],
    reading: ReadOptions,
    writing: dict[str, Any],
) -> list[str]:
    """Returns the names of the new files. None is in `folder` until all are complete."""
    name = source_name(source)
    os.makedirs(folder, exist_ok=True)
    with (
        TemporaryDirectory(prefix=".nwka-", dir=folder) as drafts,
        _seekable(source, drafts) as handle,
    ):
        outline = _outline(handle, name, reading)
        with open_trees(handle, reading, *thinning, name=name) as stream:
            kept = stream.format if stream.format in _KEPT else None
            format = chosen_format(format, writing.get("program"), kept=kept)
            packing = f".{compress}" if compress else ""
            compression = COMPRESSION_OF_SUFFIX.get(packing)
            tree_names, tally = [], _Tally()
            for tree, parts in _one_tree_each(stream, outline, repeat=format == "nexus"):
                with open(os.path.join(drafts, str(tally.files)), "wb") as file, tally.counting():
                    write_stream(stream, parts, file, format, compression, writing)
                tree_names.append(tree.name)
        tally.report()
        numbers = range(stream.skip, stream.seen, stream.step)
        stem = "" if name in ("<stdin>", "<stream>") else split_name(os.path.basename(name))[0]
        ending = WRITERS[format][1][0] + packing
        width = len(str(stream.seen - 1))
        names = [
            "_".join(filter(None, [_safe(stem) or "tree", f"{number:0{width}}", _safe(tree_name)]))
            + ending
            for number, tree_name in zip(numbers, tree_names, strict=True)
        ]
        for number, final in enumerate(names):  # A link of that name is replaced, not followed.
            os.replace(os.path.join(drafts, str(number)), os.path.join(folder, final))
    return names


def _safe(text: str | None) -> str:
    """What any file system and any shell takes as part of one name."""
    return re.sub(r"[^A-Za-z0-9.-]+", "_", text or "")[:_LONGEST_PART].strip("._-")


@contextmanager
def _seekable(source: IO[bytes], folder: str) -> Iterator[IO[bytes]]:
    if source.seekable():
        yield source
        return
    with open(os.path.join(folder, "input"), "w+b") as copy:
        shutil.copyfileobj(source, copy)
        copy.seek(0)
        yield copy


def _outline(handle: IO[bytes], name: str, reading: ReadOptions) -> list[Part]:
    """A look ahead at a NEXUS file: its blocks and its closing remarks."""
    start = handle.tell()
    blocks: list[Part] = []
    closing: list[Part] = []
    # Repairs are reported by the pass that reads the trees.
    with open_trees(handle, reading, on_repair=lambda _: None, name=name) as stream:
        for part in stream.raw_parts() if stream.format == "nexus" else ():
            if isinstance(part, PendingTree):
                closing.clear()
            else:
                (blocks if isinstance(part, Block) else closing).append(part)
    handle.seek(start)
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
