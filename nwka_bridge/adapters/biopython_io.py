"""The drop-in reader and writer for Bio.Phylo."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from types import SimpleNamespace
from typing import Any

from ..collector import CollectorPaused
from ..errors import ParseError, require
from ..formats.files.targets import write_text
from ..formats.newick.literals import number
from ..formats.newick.syntax import split_label
from ..formats.options import read_options
from ..formats.pending import PendingTree
from ..formats.stream import open_trees
from ..formats.write_options import write_options
from ..formats.writers import formatted
from ..model.node import Node
from ..model.tree import Tree
from .biopython import Shown, build, from_host
from .dropin import brackets_of, host_label, raised_as, reading_of, underlying

_formats = require("Bio.Phylo._io", "biopython").supported_formats


def parse(
    handle: Any,
    values_are_confidence: bool = False,
    comments_are_confidence: bool = False,
    rooted: bool = False,
    typed: bool = False,
    **keywords: Any,
) -> Iterator[Any]:
    options = _checked(read_options, keywords)
    try:
        with open_trees(underlying(handle), options) as stream:
            is_nexus = stream.format == "nexus"
            for text in stream.raw_parts(need_tree=False):
                if isinstance(text, PendingTree):
                    show = _shower(text, is_nexus, values_are_confidence, comments_are_confidence)
                    with CollectorPaused():
                        host = build(text.build(), typed, show, rooted, consume=True)
                    yield host
    except ParseError:
        from Bio.Nexus.Nexus import NexusError
        from Bio.Nexus.Trees import TreeError
        from Bio.Phylo.NewickIO import NewickError

        with raised_as(NewickError, NexusError, TreeError):
            raise


def _checked(check: Callable[[dict[str, Any]], Any], keywords: dict[str, Any]) -> Any:
    try:
        return check(keywords)
    except TypeError as error:  # Bio.Phylo would turn it into an obscure RuntimeError.
        raise ValueError(str(error)) from None


def _shower(
    text: PendingTree, is_nexus: bool, values_are_confidence: bool, comments_are_confidence: bool
) -> Callable[[Node], Shown]:
    """What Bio.Phylo's own Newick or NEXUS reader puts in a clade."""
    labels_are_names = values_are_confidence or comments_are_confidence

    def show(node: Node) -> Shown:
        """The usual node, quickly: undecoded, with one bracket at most and no name on a clade."""
        name = node._name
        if node._notes or labels_are_names or node.parent is None or (name and node._children):
            return show_any(node)
        source, support, comment = node._source, None, None
        if "[" in source:
            first, last = source.find("["), source.rfind("]")
            comment = source[first : last + 1] if is_nexus else source[first + 1 : last]
            if source.rfind("[") != first:
                return show_any(node)
        # A support that stands in a bracket is not one to Bio.Phylo.
        if node._support is not None and name is None and node._children:
            label = split_label(source)[0][1:]
            support = (node._support if "." in label else int(label)) if label else None
        return name, node._length, support, comment

    def show_any(node: Node) -> Shown:
        reading = reading_of(node) if node._notes else None
        name, support, length = node._name, None, node._length
        if node._children or reading:
            name, support = host_label(node, reading)
        if text.word and node.parent is None and (name, support) == (None, None):
            name, support = (text.word, None) if number(text.word) is None else (None, text.word)
        if labels_are_names and name is None:
            name, support = support, None
        confidence = None if support is None else _confidence(support)
        comment = None
        if reading or "[" in node._source or node.parent is None:
            brackets = brackets_of(node, reading)
            if is_nexus:
                comment = "".join(f"[{body}]" for body in brackets) or None
            elif brackets or node.parent is None:
                comment = next(reversed(brackets or text.brackets), None)
            if comments_are_confidence and brackets:
                confidence = _confidence(brackets[-1].strip())
        if values_are_confidence and length is not None:
            confidence, length = length, None
        return name, length, confidence, comment

    return show


def _confidence(text: str) -> float | None:
    return int(text) if text.isdigit() and text.isascii() and len(text) < 99 else number(text)


def write(
    trees: Iterable[Any],
    handle: Any,
    plain: bool = False,
    branch_length_only: bool = False,
    format_branch_length: str | None = None,
    format_confidence: str | None = None,
    **keywords: Any,
) -> int:
    options = _checked(write_options, keywords)
    losses: Counter[str] = Counter()
    formats = {"length": format_branch_length, "support": format_confidence}
    left_out = ["length"] * (plain and not branch_length_only) + ["support"] * (
        plain or branch_length_only
    )
    count = 0

    def converted() -> Iterator[Tree]:
        nonlocal count
        for host in trees:
            tree = from_host(host, losses)
            count += 1
            for field, format in formats.items():
                for node in tree.nodes() if format or field in left_out else ():
                    value = None if field in left_out else getattr(node, field)
                    setattr(
                        node,
                        field,
                        float(format % value) if format and value is not None else value,
                    )
            yield tree

    pieces = formatted(converted(), "nwka", options, losses)
    write_text(list(pieces) if options.strict else pieces, handle)
    return count


def register(override: bool) -> Callable[[], None]:
    replaced = {name: _formats[name] for name in ("newick", "nexus") if override}
    _formats["nwka"] = SimpleNamespace(parse=parse, write=write)
    for name, own in replaced.items():
        _formats[name] = SimpleNamespace(parse=parse, write=own.write)

    def undo() -> None:
        del _formats["nwka"]
        _formats.update(replaced)

    return undo
