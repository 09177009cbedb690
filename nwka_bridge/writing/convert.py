"""Converting the trees of one file to another format."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from typing import TYPE_CHECKING

from ..files.sources import Source
from ..formats.nexus.document import Block, Part
from ..formats.pending_tree import PendingTree
from ..options import OutputFormat, read_options
from ..reading.stream import TreeStream, check_thinning, open_trees
from .streaming import ReadWriteKeywords, split_options, whole_parts, write_stream

if TYPE_CHECKING:
    from typing_extensions import Unpack


def convert_file(
    source: Source,
    target: Source,
    format: OutputFormat | None = None,
    *,
    burnin: float | str = 0,
    step: int = 1,
    index: int | None = None,
    compression: str | None = None,
    **options: Unpack[ReadWriteKeywords],
) -> None:
    """Write the trees of `source` to `target` in another format, holding only one at a time.

    Each is a path or an open file. `format` and `compression` are as in `write`, but with no
    `format` a file that is written over keeps its own. NEXUS to NEXUS keeps every other block.
    `burnin` and `step` are as in `parse`, and `index` picks one of the trees that they leave; -1 is
    the last.

    It takes the options of both `read` and `write`, and warns and raises as they do. `strict`
    refuses both repairs and losses.

    >>> import nwka_bridge as nb
    >>> nb.write([nb.loads("(a:1,b);"), nb.loads("(a:2,b);")], "run.trees")
    >>> nb.convert_file("run.trees", "last.xml", index=-1)
    >>> nb.read("last.xml").find("a").length
    2.0
    """
    check_thinning(burnin, step)
    if index is not None and (not isinstance(index, int) or isinstance(index, bool)):
        raise TypeError(f"index must be an int, not {index!r}")
    reading, writing = split_options(options)
    with open_trees(source, read_options(reading), burnin, step) as stream:
        parts = whole_parts(stream) if index is None else _parts_with_one_tree(stream, index)
        write_stream(stream, parts, target, format, compression, writing)


def _parts_with_one_tree(stream: TreeStream, index: int) -> Iterator[Part]:
    """The tree at `index`, in its place among the blocks that hold no trees."""
    others: list[Part] = []
    home: list[Part] = []  # The TREES block that is being read.
    last: deque[tuple[int, list[Part]]] = deque(maxlen=max(-index, 1))
    count = 0
    for part in stream.raw_parts():
        if isinstance(part, PendingTree):
            if index < 0 or index == count:
                last.append((len(others), [*home, part.build()]))
            elif last and not home:
                break  # Only NEXUS has more to say after its trees.
            count += 1
        elif isinstance(part, Block) and part.name == "TREES":
            home = [part]
        else:
            others.append(part)
    if not -count <= index < count:
        left = "the source has" if count == stream.seen else "burn-in and thinning leave"
        raise ValueError(f"there is no tree at index {index}: {left} {count}")
    place, chosen = last[0]
    yield from [*others[:place], *chosen, *others[place:]]
