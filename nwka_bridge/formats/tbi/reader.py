"""Finding the trees of a `.tbi` file, one at a time.

Only the index at the file's end tells the last tree from TreeViewer's own settings, which follow
it. So the index is read first, and a pipe or a compressed file is copied to a temporary file.
"""

from __future__ import annotations

import io
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import chain, pairwise
from typing import IO, NamedTuple

from ...errors import ParseError
from ...files.buffer import Buffer
from ...files.sources import Unreadable
from ...model.tree import Tree
from ..structured.tree_parts import FoundTree, LeftOut, Parts, Passage
from .cursor import Cursor
from .nodes import read_header, read_tree

_END = b"END\xff"
_ADDRESS = 8  # Bytes.
_BARE_NODE = 3  # The bytes of one node with no values. TreeViewer's settings begin like that.


class _Index(NamedTuple):
    start: int
    entries: range  # Where the address of each tree stands.


class _Extent(NamedTuple):
    start: int
    end: int
    data_may_follow: bool  # Before `end`.


def trees(buffer: Buffer) -> Iterator[FoundTree]:
    assert buffer.binary is not None
    try:
        with buffer.binary.seekable() as file:
            yield from _File(file, Passage(buffer)).trees()
    except Unreadable as error:
        raise buffer.error(str(error), 0, excerpt=False) from None


class _File:
    """A place in it is on line 1, and its column counts bytes."""

    def __init__(self, file: IO[bytes], passage: Passage) -> None:
        self._file, self._passage, self._left_out = file, passage, LeftOut(passage)
        self._origin = file.tell()
        self._size = file.seek(0, io.SEEK_END) - self._origin
        cursor = self._cursor(0, self._size)
        self._header, self._first_tree = read_header(cursor), cursor.address

    def trees(self) -> Iterator[FoundTree]:
        index = self._index()
        if self._first_tree == self._size:
            raise self._cursor(self._size, self._size).damaged("it ends before its first tree")
        self._settle_names(index)
        for start, end, data_may_follow in self._extents(index):
            describe = partial(self._tree, start, end, data_may_follow)
            yield FoundTree(self._left_out, self._passage.place(1, start), describe)
        if index is None:
            message = "this TreeViewer file has no index at its end: trees may have been cut off"
            self._passage.repair(message, self._passage.place(1, self._size))

    def _settle_names(self, index: _Index | None) -> None:
        """Read ahead until it is clear how names are numbered. One tree usually shows it."""
        if names := self._header.names:
            with suppress(ParseError):  # It is raised when that tree's turn comes.
                for start, end, _ in self._extents(index):
                    read_tree(self._cursor(start, end), self._header, Parts())
                    if names.is_settled():
                        break
            names.choose_counting()

    def _cursor(self, start: int, end: int) -> Cursor:
        return Cursor(self._file, self._origin, self._passage, start, end)

    def _bytes_at(self, address: int, size: int) -> bytes:
        self._file.seek(self._origin + address)
        return self._file.read(size)

    def _address_at(self, address: int) -> int:
        return int.from_bytes(self._bytes_at(address, _ADDRESS), "little")

    def _index(self) -> _Index | None:
        """A count of trees, the address of each, its own address and `_END`; or else None."""
        last = self._size - len(_END) - _ADDRESS
        if last <= self._first_tree or self._bytes_at(last + _ADDRESS, len(_END)) != _END:
            return None
        start = self._address_at(last)
        if not self._first_tree <= start < last:
            return None
        cursor = self._cursor(start, self._size)
        count = cursor.integer_or_special()
        if count is None or cursor.address + count * _ADDRESS != last:
            return None
        if count and self._address_at(cursor.address) != self._first_tree:
            return None
        return _Index(start, range(cursor.address, last, _ADDRESS))

    def _extents(self, index: _Index | None) -> Iterator[_Extent]:
        return self._extents_by_reading() if index is None else self._extents_in(index)

    def _extents_in(self, index: _Index) -> Iterator[_Extent]:
        addresses = chain(map(self._address_at, index.entries), [index.start])
        for entry, (start, end) in zip(index.entries, pairwise(addresses), strict=False):
            if not start < end <= index.start:
                raise self._cursor(entry, entry).damaged("its index of trees is out of order")
            yield _Extent(start, end, data_may_follow=entry == index.entries[-1])

    def _extents_by_reading(self) -> Iterator[_Extent]:
        start = self._first_tree
        while start < self._size:
            cursor = self._cursor(start, self._size)
            read_tree(cursor, self._header, Parts())
            if cursor.address - start == _BARE_NODE:
                raise cursor.damaged("it has no index of its trees, and this is no tree")
            yield _Extent(start, cursor.address, data_may_follow=False)
            start = cursor.address

    def _tree(self, start: int, end: int, data_may_follow: bool, parts: Parts) -> Tree:
        cursor = self._cursor(start, end)
        tree = read_tree(cursor, self._header, parts)
        if cursor.address < end and not data_may_follow:
            raise cursor.damaged("a tree ends before the next begins")
        if cursor.address < end:
            kind = "the data after the last tree, such as TreeViewer's plot settings"
            self._left_out.add(kind, self._passage.place(1, cursor.address))
        return tree
