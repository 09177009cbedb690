"""The numbers and texts that a `.tbi` file is made of."""

from __future__ import annotations

import struct
from collections.abc import Iterator
from typing import IO

from ...errors import ParseError
from ...files.spans import limit_fault
from ..structured.tree_parts import Passage

_FOUR_BYTES_FOLLOW = 254
_SPECIAL = 255
# A count of children is two bits. Where those are 3 it is the next two, and where those are 3
# as well, an integer from the next byte on.
_FIRST_BITS = (0, 2, 3)
_SECOND_BITS = (1, 4, 5)


class Cursor:
    """Reads the header or one tree, which begins at `start` and may reach as far as `end`.

    An address counts bytes from the file's start, which is at `origin` in `file`.
    """

    def __init__(
        self, file: IO[bytes], origin: int, passage: Passage, start: int, end: int
    ) -> None:
        file.seek(origin + start)
        self._read, self.passage = file.read, passage
        self.start = self.address = start
        self._end = end
        self._size_limit = start + passage.options.max_size

    def damaged(self, cause: str) -> ParseError:
        message = f"this TreeViewer file is damaged or cut short: {cause}"
        return self.passage.error(message, self.passage.place(1, self.address))

    def expect(self, size: int) -> None:
        """Refuse a count that the bytes left cannot hold, before any memory is spent on it."""
        if self.address + size > self._end:
            raise self.damaged("a tree or a list of names is not finished")
        if self.address + size > self._size_limit:
            place, limit = self.passage.place(1, self.start), self.passage.options.max_size
            fault = limit_fault("bytes in one tree or list of names", "max_size", limit, place)
            raise self.passage.error(fault.message, place)

    def take(self, size: int) -> bytes:
        self.expect(size)
        data = self._read(size)
        if len(data) < size:
            raise self.damaged("it has shrunk while it was read")
        self.address += size
        return data

    def integer_or_special(self) -> int | None:
        first = self.take(1)[0]
        if first == _FOUR_BYTES_FOLLOW:
            return int.from_bytes(self.take(4), "little")
        return None if first == _SPECIAL else first

    def integer(self) -> int:
        value = self.integer_or_special()
        if value is None:
            raise self.damaged("a number is not valid")
        return value

    def count(self) -> int:
        """The number of items that follow, each of a byte at least."""
        count = self.integer()
        self.expect(count)
        return count

    def double(self) -> float:
        value: float = struct.unpack("<d", self.take(8))[0]
        return value

    def text(self) -> str:
        """A count, and an integer for each UTF-16 code. Most of those are one byte."""
        left, codes = self.count(), bytearray()
        while left:
            data = self.take(left)
            if _SPECIAL not in data and _FOUR_BYTES_FOLLOW not in data:
                if not codes:
                    return _narrow_text(data)
                codes += data.decode("latin-1").encode("utf-16-le")
                break
            left -= self._add_codes(data, codes)
        try:
            return codes.decode("utf-16-le")
        except UnicodeDecodeError:
            raise self.damaged("a text is not valid") from None

    def _add_codes(self, data: bytes, codes: bytearray) -> int:
        """Add the codes that begin in `data`, and tell how many they are."""
        at = count = 0
        while at < len(data):
            code, size = data[at], 1
            if code == _FOUR_BYTES_FOLLOW:
                wide, size = data[at + 1 : at + 5], 5
                code = int.from_bytes(wide + self.take(4 - len(wide)), "little")
            if data[at] == _SPECIAL or code > 0xFFFF:
                raise self.damaged("a text is not valid")
            codes += code.to_bytes(2, "little")
            at, count = at + size, count + 1
        return count

    def child_counts(self) -> Iterator[int]:
        """Each node's number of children, in preorder. The caller knows when the tree ends."""
        bits = self._bit_pairs()
        while True:
            if (first := next(bits)) < 3:
                yield _FIRST_BITS[first]
            elif (second := next(bits)) < 3:
                yield _SECOND_BITS[second]
            else:
                yield self.integer()
                bits = self._bit_pairs()

    def _bit_pairs(self) -> Iterator[int]:
        while True:
            byte = self.take(1)[0]
            yield from (byte & 3, byte >> 2 & 3, byte >> 4 & 3, byte >> 6)


def _narrow_text(data: bytes) -> str:
    """Codes of one byte are Latin-1, but TreeNode's R package writes UTF-8 in their place."""
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data.decode("latin-1")
