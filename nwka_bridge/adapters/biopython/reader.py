"""The drop-in reader for Bio.Phylo."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from types import SimpleNamespace
from typing import Any

from Bio.Nexus.Nexus import NexusError
from Bio.Nexus.Trees import TreeError
from Bio.Phylo._io import supported_formats
from Bio.Phylo.Newick import Clade
from Bio.Phylo.NewickIO import NewickError

from ...errors import ParseError
from ...formats import door
from ...formats.pending_tree import PendingTree
from ...formats.readers import RawPart
from ...options import ReadOptions, read_options
from ...reading.stream import TreeStream, open_trees
from ..dropin import host_error, pop_options, underlying
from ..outward import Builder, Wrap
from ..record import DROP_IN, OVERRIDE
from .host import Biopython, confidence
from .trees import blank_tree, filled
from .writer import checked, write

_OWN_OPTIONS = ("values_are_confidence", "comments_are_confidence", "rooted")


def parse(handle: Any, **keywords: Any) -> Iterator[Any]:
    """The trees of an open file, under Bio.Phylo's own options and ours."""
    reading = Reading(keywords)
    try:
        with open_trees(underlying(handle), reading.options) as stream:
            for pending in trees_among(parts_of(stream)):
                yield reading.tree(door.tree_text(pending))
    except ParseError as error:
        raise host_error(error, NewickError, NexusError, TreeError) from None


def parts_of(stream: TreeStream) -> Iterator[RawPart]:
    """Bio.Phylo's own readers call it no error if NEXUS, or an empty file, has no tree."""
    return stream.raw_parts(not (stream.format == "nexus" or stream.is_empty()))


def trees_among(parts: Iterable[RawPart]) -> Iterator[PendingTree]:
    return (part for part in parts if isinstance(part, PendingTree))


class Reading:
    """The options of one read, and the making of Bio.Phylo's trees under them."""

    def __init__(self, keywords: dict[str, Any]) -> None:
        self.own_options = pop_options(keywords, _OWN_OPTIONS)
        self._typed = keywords.pop("typed", False)
        self.options: ReadOptions = checked(read_options, keywords)
        values, comments = (self.own_options.get(name) for name in _OWN_OPTIONS[:2])
        self.wrap: Wrap | None = None
        if values or comments:
            self.wrap = partial(_with_confidence_from, bool(values), bool(comments))

    def tree(self, text: door.TreeText, maker: str = DROP_IN, wrap: Wrap | None = None) -> Any:
        """`wrap`, as in `Builder.from_text`, takes the place of the one that the options need."""
        host = Biopython(text.mentions("color"), is_plain_data=maker == OVERRIDE)
        tree, builder = blank_tree(), Builder(host, Clade, self._typed, lends=False)
        root = builder.from_text(text, maker, wrap or self.wrap)
        filled(tree, root, text.header, self._typed, self.own_options.get("rooted", False))
        # Its Newick reader gives the root what stands before the tree.
        if text.word and (root.name, root.confidence) == (None, None):
            tree._nwka["root_label"], root.confidence = text.word, confidence(text.word)
            root.name = text.word if root.confidence is None else None
        if text.brackets and root.comment is None and not text.syntax.nexus:
            tree._nwka["root_comment"] = root.comment = text.brackets[-1]
        return tree


def _with_confidence_from(values: bool, comments: bool, usual: door.Maker) -> door.Maker:
    """Takes a confidence from the length, or from the comment. Every label is then a name."""

    def make(text: door.NodeText, *place: Any) -> Any:
        clade = usual(text, *place)
        if clade.name is None:
            clade.name, clade.confidence = text.shown_name or text.shown_support, None
        if comments and text.brackets:
            clade.confidence = confidence(text.brackets[-1].strip())
        if values and text.length is not None:
            clade.confidence, clade.branch_length = text.length, None
        return clade

    return make


def plug_in() -> Callable[[], None]:
    """Add the format "nwka". Returns a function that takes it away again."""
    supported_formats["nwka"] = SimpleNamespace(parse=parse, write=write)
    return lambda: supported_formats.pop("nwka")
