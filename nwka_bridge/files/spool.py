"""A queue that moves to disk when it grows, for output whose start depends on its end."""

from __future__ import annotations

import marshal
from collections.abc import Iterable, Iterator
from typing import Any

_IN_MEMORY = 1 << 20


class Spool:
    """Holds text, and lists and dicts of text."""

    def __enter__(self) -> Spool:
        from tempfile import SpooledTemporaryFile

        self._file = SpooledTemporaryFile(_IN_MEMORY)
        return self

    def __exit__(self, *exception: object) -> None:
        self._file.close()

    def put(self, item: Any) -> None:
        data = marshal.dumps(item)
        self._file.write(len(data).to_bytes(8, "little"))
        self._file.write(data)

    def fill(self, items: Iterable[Any]) -> None:
        for item in items:
            self.put(item)

    def items(self) -> Iterator[Any]:
        self._file.seek(0)
        while size := self._file.read(8):
            yield marshal.loads(self._file.read(int.from_bytes(size, "little")))
