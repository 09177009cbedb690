"""The drop-in reader for Bio.Phylo."""

from __future__ import annotations

from collections.abc import Callable, Iterator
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
from ...options import ReadOptions, read_options
from ...reading.stream import open_trees
from ..dropin import (
    host_error,
    parts_for,
    pop_options,
    text_of_other_format,
    underlying,
    with_fallback,
)
from ..records import DROP_IN, OVERRIDE
from ..supports import is_asked_support
from .build import blank_tree, confidence, filled, maker, show_confidence
from .writer import checked, write

_OWN_OPTIONS = ("values_are_confidence", "comments_are_confidence", "rooted")


def parse(handle: Any, **keywords: Any) -> Iterator[Any]:
    try:
        yield from _trees(handle, None, None, keywords)
    except ParseError as error:
        raise host_error(error, NewickError, NexusError, TreeError) from None


def _overriding(format: str, own: Any, handle: Any, **keywords: Any) -> Iterator[Any]:
    errors = (NewickError,) if format == "newick" else (NexusError, TreeError)
    ours = _trees(handle, format, own, dict(keywords))
    return with_fallback(handle, ours, partial(own.parse, handle, **keywords), *errors)


def _trees(handle: Any, format: str | None, own: Any, keywords: dict[str, Any]) -> Iterator[Any]:
    own_options = pop_options(keywords, _OWN_OPTIONS)
    typed = keywords.pop("typed", False)
    options: ReadOptions = checked(read_options, keywords)
    rules = {"as_host": True, "whole_labels": True} if format else {}
    with open_trees(underlying(handle), options) as stream:
        if other := text_of_other_format(stream, (format,) if format else ()):
            yield from own.parse(other, **own_options)
            return
        # Its own readers find no tree in these two, and call that no error.
        may_have_none = stream.format == "nexus" or stream.is_empty()
        for part in parts_for(stream, bool(format), need_tree=not may_have_none):
            if isinstance(part, PendingTree):
                text = door.tree_text(part, **rules)
                yield _tree(text, OVERRIDE if format else DROP_IN, typed, **own_options)


def _tree(
    text: door.TreeText,
    view: str,
    typed: bool,
    values_are_confidence: bool = False,
    comments_are_confidence: bool = False,
    rooted: bool = False,
) -> Any:
    make = maker(view, typed, text.syntax, text.mentions("color"))
    if text.syntax.support_from:
        make = partial(_with_asked_support, make, text.syntax)
    if values_are_confidence or comments_are_confidence:
        make = partial(_with_confidence_from, make, values_are_confidence, comments_are_confidence)
    if view == OVERRIDE:
        make = partial(_with_floats if text.syntax.nexus else _as_its_newick, make)
    tree, root = blank_tree(), text.make(make, Clade)
    filled(tree, root, text.header, typed, rooted)
    if view == OVERRIDE:  # The program may open its pickles where we are not installed.
        tree.attributes = dict(tree.attributes)
    # Its Newick reader gives the root what stands before the tree.
    if text.word and (root.name, root.confidence) == (None, None):
        tree._nwka["root_label"], root.confidence = text.word, confidence(text.word)
        root.name = text.word if root.confidence is None else None
    if text.brackets and root.comment is None and not text.syntax.nexus:
        tree._nwka["root_comment"] = root.comment = text.brackets[-1]
    return tree


def _with_asked_support(
    make: door.Maker, syntax: door.Syntax, text: door.NodeText, *place: Any
) -> Any:
    """Under `support_from`. Beside a name, a confidence would spoil what Bio.Phylo writes."""
    clade = make(text, *place)
    if not clade.name and is_asked_support(text, syntax):
        show_confidence(clade, text.support)
    return clade


def _with_confidence_from(
    make: door.Maker, values: bool, comments: bool, text: door.NodeText, *place: Any
) -> Any:
    """Under either option, every label is a name."""
    clade = make(text, *place)
    if text.shown_name is None:
        clade.name, clade.confidence = text.shown_support, None
    if comments and text.brackets:
        clade.confidence = confidence(text.brackets[-1].strip())
    if values and text.length is not None:
        clade.confidence, clade.branch_length = text.length, None
    return clade


def _with_floats(make: door.Maker, *node: Any) -> Any:
    """As its NEXUS reader gives them. Programs written for it add lengths up unchecked."""
    clade = make(*node)
    clade.branch_length = clade.branch_length or 0.0
    if clade.confidence is not None:
        clade.confidence = float(clade.confidence)
    return clade


def _as_its_newick(make: door.Maker, text: door.NodeText, *place: Any) -> Any:
    """Its Newick reader joins the lines of a file, inside comments too."""
    clade = make(text, *place)
    if clade.clades and clade.name and not text.name_is_quoted and text.support is not None:
        support = confidence(clade.name)
        if support == text.support:  # `90[&&NHX:support=90.0]` is no taxon id.
            clade.name, clade.confidence = None, support
    if clade.comment and "\n" in clade.comment:
        *lines, last = clade.comment.split("\n")
        clade.comment = "".join(map(str.rstrip, lines)) + last
    return clade


def register(override: bool) -> Callable[[], None]:
    replaced = {name: supported_formats[name] for name in ("newick", "nexus") if override}
    supported_formats["nwka"] = SimpleNamespace(parse=parse, write=write)
    for name, own in replaced.items():
        supported_formats[name] = SimpleNamespace(
            parse=partial(_overriding, name, own), write=own.write
        )

    def undo() -> None:
        del supported_formats["nwka"]
        supported_formats.update(replaced)

    return undo
