"""Bio.Phylo's clades: attributes are `clade.attributes`, and `comment` is a bracket's text."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from operator import attrgetter
from typing import Any

from Bio.Phylo import BaseTree, Newick

from ...formats import door
from ...model.attributes import Attributes
from ...model.node import Node
from ...model.tree import Tree
from ..building import build
from ..records import (
    BLANK,
    CONVERTED,
    HIDDEN,
    IN_SLOT,
    OVERRIDE,
    WAY,
    converted,
    way_of,
    way_text,
    with_support,
)
from ..supports import Annotated, has_own_supports, lent_by_key
from .attributes import CladeWay, record_of
from .confidences import without_confidence

_Clade, _new = Newick.Clade, object.__new__
_NO_TEXT = door.NodeText()
_way = lru_cache(maxsize=256)(CladeWay)


def to_host(tree: Tree, typed: bool = True) -> Any:
    new_clade = maker(CONVERTED, typed, door.Syntax())
    withheld, may_borrow = without_confidence(tree), not has_own_supports(tree.root)
    annotated: Annotated = {}

    def make(node: Node, children: list[Any] | None, depth: int, blank: Any) -> Any:
        clade = new_clade(_NO_TEXT, children, depth, blank)
        clade.name, clade.branch_length = node.name, node.length
        clade.confidence, clade.comment = node.support, door.last_bracket(node)
        kept, way = converted(node, typed)
        clade._nwka, clade._nwka_way = kept, _way(way)
        if node in withheld:
            show_confidence(clade, None)
        if clade.comment is not None:
            _colour(clade, kept, way_of(way).syntax)
            if children and may_borrow:
                annotated[clade] = door.notes_of(node, typed=True)[0]
        return clade

    host = filled(blank_tree(), build(tree.root, make, _Clade), tree, typed)
    key, supports = lent_by_key(annotated, attrgetter("branch_length"))
    for clade, support in supports.items():
        if not clade.name:  # See `confidences.py`.
            show_confidence(clade, support, key)
    return host


def show_confidence(clade: Any, support: float | None, lender: str | None = None) -> None:
    """Set a confidence that is not simply the node's label, and note that in its record."""
    record = with_support(record_of(clade) or BLANK, HIDDEN if support is None else IN_SLOT, lender)
    clade.confidence = support
    if hasattr(clade, "_nwka_way"):
        clade._nwka_way = _way(record[WAY])
    else:
        clade._nwka = record


@lru_cache(maxsize=32)
def maker(view: str, typed: bool, syntax: door.Syntax, has_colours: bool = False) -> door.Maker:
    """Makes clades as Bio.Phylo's own Newick or NEXUS reader does."""
    ways = [_way(way_text(view, typed, rules)) for rules in (syntax, syntax.of_only_pairs())]
    is_override, is_nexus = view == OVERRIDE, syntax.nexus

    def make(text: door.NodeText, children: list[Any] | None, depth: int, blank: Any) -> Any:
        # What Clade() makes, in a third of the time.
        clade = _new(_Clade) if blank is None else blank
        clade.branch_length = text.length
        clade.name = text.shown_name
        clade.clades = children or []
        clade.confidence = text.shown_support and confidence(text.shown_support)
        clade._color = clade.width = clade.comment = None
        if is_override:  # Plain data only: the program may take it where we are not installed.
            clade._nwka = text.source, ways[text.has_only_pairs].text
        else:
            try:
                clade._nwka = text.source.encode()
            except UnicodeEncodeError:  # Half of a surrogate pair.
                clade._nwka = text.source
            clade._nwka_way = ways[text.has_only_pairs]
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
        host.attributes = Attributes(door.notes_of(header, typed)[0])
        host.name = header.name
        host.rooted = rooted if header.rooted is None else header.rooted
        host.weight = 1.0 if header.weight is None else header.weight
        host._nwka = {"header": door.keep_header(header), "typed": typed}
    return host


# Python stores instances compactly only under names that it met early in their class's life.
to_host(Tree())
