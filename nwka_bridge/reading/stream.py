"""An open source of trees, with burn-in and thinning."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import IO, Any

from ..errors import ParseError
from ..files.buffer import Buffer
from ..files.sources import CHUNK_SIZE, Source, opened, source_name, text_chunks
from ..formats.nexus.document import Part
from ..formats.pending_tree import PendingTree
from ..formats.readers import RawPart, raw_parts
from ..options import OnRepair, ReadOptions, as_burnin, check_count
from .detection import detect_format


class TreeStream:
    """One pass over a handle. `format` is a key of `READERS`."""

    def __init__(
        self, handle: IO[Any], name: str, options: ReadOptions, on_repair: OnRepair | None = None
    ) -> None:
        self.handle = handle
        self.buffer = Buffer(text_chunks(handle, options.encoding), name, options, on_repair)
        self.format = detect_format(self.buffer)
        self.skip = 0
        self.step = 1
        self.seen = 0

    def raw_parts(self, need_tree: bool = True) -> Iterator[RawPart]:
        """Blocks, remarks and the trees that are not skipped, still unbuilt."""
        for part in raw_parts(self.buffer, self.format):
            if isinstance(part, PendingTree):
                index = self.seen - self.skip
                self.seen += 1
                if index < 0 or index % self.step:
                    continue
            yield part
        if need_tree and not self.seen:
            raise self.no_tree_error()

    def is_empty(self) -> bool:
        text = self.buffer.text
        return (not text or text.isspace()) and self.buffer.locate(0) == (1, 1)

    def no_tree_error(self) -> ParseError:
        cause = "it is empty" if self.is_empty() else "the text holds none"
        cause = "this NEXUS file has no TREE command" if self.format == "nexus" else cause
        return self.buffer.error(f"no tree found: {cause}", len(self.buffer.text), excerpt=False)

    def tree_texts(self) -> Iterator[PendingTree]:
        return (part for part in self.raw_parts() if isinstance(part, PendingTree))

    def parts(self, need_tree: bool = True, to_write: bool = False) -> Iterator[Part]:
        for part in self.raw_parts(need_tree):
            if isinstance(part, PendingTree):
                part.is_to_be_written = to_write
                yield part.build()
            else:
                yield part


def check_thinning(burnin: float | str, step: int) -> None:
    check_count("step", step, least=1)
    as_burnin(burnin)


@contextmanager
def open_trees(
    source: Source,
    options: ReadOptions,
    burnin: float | str = 0,
    step: int = 1,
    on_repair: OnRepair | None = None,
    name: str | None = None,
) -> Iterator[TreeStream]:
    name, burnin = name or source_name(source), as_burnin(burnin)
    with ExitStack() as stack:
        handle = stack.enter_context(opened(source))
        if 0 < burnin < 1:
            handle, rewind = rewindable(handle, stack)
            count = count_trees(handle, name, options)
            # The margin keeps 0.29 of 100 from being 28.
            burnin = count * burnin * (1 + 1e-12)
            rewind()
        stream = TreeStream(handle, name, options, on_repair)
        stream.skip, stream.step = int(burnin), step
        yield stream


def count_trees(handle: IO[Any], name: str, options: ReadOptions) -> int:
    # Repairs are reported by the pass that reads the trees.
    return sum(1 for _ in TreeStream(handle, name, options, lambda _: None).tree_texts())


def rewindable(handle: IO[Any], stack: ExitStack) -> tuple[IO[Any], Callable[[], object]]:
    """The handle, or for a pipe a copy of it on disk, and a way back to where it stands now."""
    try:
        # A decompressing handle calls itself seekable even on top of a pipe.
        if handle.seekable() and getattr(handle, "fileobj", handle).seekable():
            start = handle.tell()
            return handle, lambda: handle.seek(start)
    except (AttributeError, OSError):
        pass
    from tempfile import TemporaryFile

    chunk = handle.read(CHUNK_SIZE)
    copy: IO[Any] = stack.enter_context(
        TemporaryFile("w+", encoding="utf-8", errors="surrogatepass", newline="")
        if isinstance(chunk, str)
        else TemporaryFile()
    )
    while chunk:
        copy.write(chunk)
        chunk = handle.read(CHUNK_SIZE)
    copy.seek(0)
    return copy, lambda: copy.seek(0)
