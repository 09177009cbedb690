"""Bio.Phylo's clades: attributes are `clade.attributes`, and `comment` is a bracket's text."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from Bio.Phylo import BaseTree, Newick

from ...formats import door
from ...model.attributes import Attributes
from ...model.node import Node
from ...model.tree import Tree
from ..records import CONVERTED, OVERRIDE, converted, way_text
from .attributes import CladeWay

_Clade, _new = Newick.Clade, object.__new__
_NO_TEXT = door.NodeText()
_way = lru_cache(maxsize=256)(CladeWay)


def to_host(tree: Tree, typed: bool = True) -> Any:
    new_clade = maker(CONVERTED, typed, door.Syntax())

    def make(node: Node, children: list[Any] | None, depth: int, blank: Any) -> Any:
        clade = new_clade(_NO_TEXT, children, depth, blank)
        clade.name, clade.branch_length = node.name, node.length
        clade.confidence, clade.comment = node.support, door.last_bracket(node)
        kept, way = converted(node, typed)
        clade._nwka, clade._nwka_way = kept, _way(way)
        if clade.comment is not None:
            _colour(clade, kept, door.syntax_of(node))
        return clade

    return filled(blank_tree(), door.fold(tree.root, make, _Clade), tree, typed)


@lru_cache(maxsize=32)
def maker(view: str, typed: bool, syntax: door.Syntax, has_colours: bool = False) -> door.Maker:
    """Makes clades as Bio.Phylo's own Newick or NEXUS reader does."""
    way, is_nexus = _way(way_text(view, typed, syntax)), syntax.nexus
    is_override = view == OVERRIDE

    def make(text: door.NodeText, children: list[Any] | None, depth: int, blank: Any) -> Any:
        # What Clade() makes, in a third of the time.
        clade = _new(_Clade) if blank is None else blank
        clade.branch_length = text.length
        clade.name = text.shown_name
        clade.clades = children or []
        clade.confidence = text.shown_support and confidence(text.shown_support)
        clade._color = clade.width = clade.comment = None
        if is_override:  # Plain data only: the program may take it where we are not installed.
            clade._nwka = text.source, way.text
        else:
            try:
                clade._nwka = text.source.encode()
            except UnicodeEncodeError:  # Half of a surrogate pair.
                clade._nwka = text.source
            clade._nwka_way = way
        if brackets := text.brackets:
            clade.comment = joined(brackets) if is_nexus else brackets[-1]
            if has_colours:
                _colour(clade, text.source, syntax)
        return clade

    return make


def joined(brackets: Sequence[str]) -> str:
    """Bio.Phylo's NEXUS reader keeps a node's brackets whole."""
    return f"[{']['.join(brackets)}]"


@lru_cache(maxsize=2048)
def confidence(text: str) -> Any:
    """An int if it can be, as in Bio.Phylo's own reader; None for what is no number."""
    return int(text) if text.isdecimal() and len(text) < 99 else door.number(text)


def _colour(clade: Any, kept: door.Kept, syntax: door.Syntax) -> None:
    if colour := door.colour_of(kept, syntax):
        clade._color = BaseTree.BranchColor.from_hex(colour)


def blank_tree() -> Any:
    """To be made before its clades, for the reason that `Blanks` gives."""
    return _new(Newick.Tree)


def filled(host: Any, root: Any, header: Tree | None, typed: bool, rooted: bool = False) -> Any:
    """`rooted` is for a tree that does not say."""
    host.root, host.rooted, host.id, host.name, host.weight = root, rooted, None, None, 1.0
    if header is None:
        host.attributes = Attributes()
    else:
        host.attributes = Attributes(door.values_of(header.attributes, typed))
        host.name = header.name
        host.rooted = rooted if header.rooted is None else header.rooted
        host.weight = 1.0 if header.weight is None else header.weight
        host._nwka = {"header": door.keep_header(header), "typed": typed}
    return host


# Python stores instances compactly only under names that it met early in their class's life.
to_host(Tree())
