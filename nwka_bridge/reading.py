"""The public ways to read."""

from __future__ import annotations

import io
from collections import deque
from collections.abc import Iterator
from typing import Any

from .errors import ParseError
from .formats.files.sources import Source
from .formats.nexus.document import Document, gathered
from .formats.options import ReadOptions, read_options
from .formats.stream import check_thinning, open_trees
from .model.tree import Tree


class _NoSuchTree(ParseError, IndexError):
    """The index lies outside the file's trees."""


def read(source: Source, *, index: int | None = None, **options: Any) -> Tree:
    """Read the one tree of a path or an open file. If it has several, `index` picks one.

    The options are listed in docs/reading.md.
    """
    return read_one(source, index, read_options(options))


def loads(text: str | bytes, *, index: int | None = None, **options: Any) -> Tree:
    """Read the one tree of a text. If it has several, `index` picks one."""
    return read_one(text_source(text), index, read_options(options), "<text>")


def parse(source: Source, burnin: float = 0, step: int = 1, **options: Any) -> Iterator[Tree]:
    """Yield trees one at a time: every `step`-th after `burnin`, a count or a fraction below 1."""
    check_thinning(burnin, step)
    return _trees(source, read_options(options), burnin, step)


def read_document(source: Source, burnin: float = 0, step: int = 1, **options: Any) -> Document:
    """Read a whole file: its trees and, from NEXUS, its taxa and all other blocks."""
    check_thinning(burnin, step)
    with open_trees(source, read_options(options), burnin, step) as stream:
        return gathered(stream.parts(need_tree=stream.format != "nexus"), stream.format)


def _trees(source: Source, options: ReadOptions, burnin: float, step: int) -> Iterator[Tree]:
    with open_trees(source, options, burnin, step) as stream:
        for text in stream.tree_texts():
            yield text.build()


class _TextReader(io.StringIO):
    """Hands out a str whole, where StringIO would hold a copy of four bytes a character."""

    def __init__(self, text: str) -> None:
        super().__init__()
        self._text = text

    def read(self, size: int | None = -1, /) -> str:
        text, self._text = self._text, ""
        return text


def text_source(text: str | bytes) -> Source:
    if isinstance(text, str):
        return _TextReader(text)
    if isinstance(text, (bytes, bytearray)):
        return io.BytesIO(text)
    raise TypeError(f"expected str or bytes, not {type(text).__name__}; read() opens a file")


def read_one(
    source: Source, index: int | None, options: ReadOptions, name: str | None = None
) -> Tree:
    if index is not None and (not isinstance(index, int) or isinstance(index, bool)):
        raise TypeError(f"index must be an int, not {index!r}")
    with open_trees(source, options, max(index or 0, 0), name=name) as stream:
        texts = stream.tree_texts()
        if index is None:
            tree = next(texts).build()
            if second := next(texts, None):
                message = "a second tree starts here: pick one with index=, or use parse()"
                raise second.buffer.error(message, second.start)
            return tree
        if index < 0:
            last = deque((text.build() for text in texts), maxlen=-index)
            if len(last) == -index:
                return last[0]
        elif wanted := next(texts, None):
            return wanted.build()
        message = f"there is no tree at index {index}: the source has {stream.seen}"
        raise _NoSuchTree(*stream.buffer.error(message, len(stream.buffer.text), False).args)
