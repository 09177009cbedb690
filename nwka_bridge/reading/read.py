"""The public ways to read."""

from __future__ import annotations

import io
from collections import deque
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, TypeVar

from ..errors import ParseError
from ..files.sources import Source
from ..formats.newick.reading.tree_finder import sole_tree
from ..formats.nexus.document import Document, gathered
from ..formats.pending_tree import PendingTree
from ..model.tree import Tree
from ..options import ReadKeywords, ReadOptions, read_options
from .stream import check_thinning, open_trees

if TYPE_CHECKING:
    from typing_extensions import Unpack

T = TypeVar("T")


class _NoSuchTree(ParseError, IndexError):
    """The index lies outside the file's trees."""


def read(source: Source, *, index: int | None = None, **options: Unpack[ReadKeywords]) -> Tree:
    """Read the one tree of a path or an open file, and return it as a `Tree`.

    Of several trees, `index` picks one, from 0; -1 is the last. The format, the compression and the
    encoding are found from the content. The options:

    dialect               "spec" reads NWKA to the letter; "auto" also what programs really write.
    internal_labels       "name" makes every internal label a name, numbers too.
    unpack_labels         True opens ASTRAL's '[q1=..;q2=..]' and GTDB's '98.0:g__X'.
    support_from          Attribute keys that supply a missing support, such as "posterior".
    preserve_underscores  False reads unquoted underscores as spaces.
    strict                True makes each repair a `ParseError` rather than a `ParseWarning`.
    encoding              The text's encoding, if it is not found rightly.
    max_depth             The most levels in a tree: 1,000,000.
    max_nodes             The most nodes in a tree: 50,000,000.
    max_size              The most characters in a tree: 2**30.
    max_nesting           The most levels of nested braces or comments: 100.

    A small fault is repaired, with a `ParseWarning`. Any other is a `ParseError`, and so is a
    second tree where no `index` is given.

    >>> import nwka_bridge as nb
    >>> nb.write(nb.loads("((a,b)[&posterior=0.9],c);"), "summary.nex")
    >>> nb.read("summary.nex", support_from="posterior").find("a").parent.support
    0.9
    """
    return read_one(source, index, read_options(options))


def loads(text: str | bytes, *, index: int | None = None, **options: Unpack[ReadKeywords]) -> Tree:
    """Read the one tree of a text in any format, and return it as a `Tree`.

    `index`, the options, the warnings and the errors are those of `read`.

    >>> import nwka_bridge as nb
    >>> clade = nb.loads("((a:1,b:2)95/100[&rate=0.5]:3,c);").root.children[0]
    >>> clade.support, clade.length, dict(clade.attributes)
    (95.0, 3.0, {'Support2': 100, 'rate': 0.5})
    """
    return read_one(text_source(text), index, read_options(options))


def parse(
    source: Source, burnin: float | str = 0, step: int = 1, **options: Unpack[ReadKeywords]
) -> Iterator[Tree]:
    """Iterate over the trees of a path or an open file, holding only one at a time.

    `burnin` skips a count of trees, a fraction below 1, or a percentage such as "10%". Of the rest,
    every `step`-th is given. The options, the warnings and the errors are those of `read`.

    >>> import io
    >>> import nwka_bridge as nb
    >>> sample = io.StringIO("(a:1,b); (a:2,b); (a:3,b); (a:4,b);")
    >>> [tree.find("a").length for tree in nb.parse(sample, burnin="25%", step=2)]
    [2.0, 4.0]
    """
    check_thinning(burnin, step)
    return _trees(source, read_options(options), burnin, step)


def read_document(
    source: Source, burnin: float | str = 0, step: int = 1, **options: Unpack[ReadKeywords]
) -> Document:
    """Read a whole file as a `Document`: its trees and, from NEXUS, its taxa and other blocks.

    It takes the arguments of `parse`, and warns and raises as `read` does.

    >>> import io
    >>> import nwka_bridge as nb
    >>> text = "#NEXUS begin trees; tree t = (a,b); end; begin figtree; set scale=2; end;"
    >>> nb.read_document(io.StringIO(text))
    Document(1 trees, blocks: TREES, FIGTREE)
    """
    check_thinning(burnin, step)
    with open_trees(source, read_options(options), burnin, step) as stream:
        return gathered(stream.parts(need_tree=stream.format != "nexus"), stream.format)


def _trees(source: Source, options: ReadOptions, burnin: float | str, step: int) -> Iterator[Tree]:
    with open_trees(source, options, burnin, step) as stream:
        for text in stream.tree_texts():
            yield text.build()


class _TextReader:
    """Hands out a str whole, where StringIO would hold a copy of four bytes a character."""

    __slots__ = ("text",)

    def __init__(self, text: str) -> None:
        self.text = text

    def read(self, size: int = -1) -> str:
        text, self.text = self.text, ""
        return text


def text_source(text: str | bytes) -> Source:
    if isinstance(text, str):
        return _TextReader(text)  # type: ignore[return-value]
    if isinstance(text, (bytes, bytearray)):
        return io.BytesIO(text)
    raise TypeError(f"expected str or bytes, not {type(text).__name__}; read() opens a file")


def read_one(
    source: Source, index: int | None, options: ReadOptions, name: str | None = None
) -> Tree:
    return take_one(source, index, options, _build, name)


def _build(pending: PendingTree) -> Tree:
    return pending.build()


def take_one(
    source: Source,
    index: int | None,
    options: ReadOptions,
    take: Callable[[PendingTree], T],
    name: str | None = None,
) -> T:
    """What `take` makes of a source's one tree, or of the tree at `index`."""
    if index is not None and (not isinstance(index, int) or isinstance(index, bool)):
        raise TypeError(f"index must be an int, not {index!r}")
    if isinstance(source, _TextReader):
        name = "<text>"
        if not index and (sole := sole_tree(source.text, name, options)):
            return take(sole)
    with open_trees(source, options, max(index or 0, 0), name=name) as stream:
        texts = stream.tree_texts()
        if index is None:
            tree = take(next(texts))
            if second := next(texts, None):
                message = "a second tree starts here: pick one with index=, or use parse()"
                raise second.buffer.error(message, second.start)
            return tree
        if index < 0:
            last = deque(map(take, texts), maxlen=-index)
            if len(last) == -index:
                return last[0]
        elif wanted := next(texts, None):
            return take(wanted)
        message = f"there is no tree at index {index}: the source has {stream.seen}"
        raise _NoSuchTree(*stream.buffer.error(message, len(stream.buffer.text), False).args)
