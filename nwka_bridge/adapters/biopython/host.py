"""Bio.Phylo's clades: attributes are `clade.attributes`, and `comment` is a bracket's text."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from functools import lru_cache
from operator import attrgetter
from typing import Any

from Bio.Phylo import BaseTree, Newick

from ...formats import door
from ...model.node import Node
from ...model.tree import Tree
from ..edits import Slots, merge_brackets
from ..host import Host, Showing, preorder
from ..lending import show_support
from ..outward import Builder
from ..record import (
    KEPT,
    LABEL,
    ROUTE,
    Packed,
    Route,
    route_of,
    source_in,
)
from . import trees
from .attributes import BRINGS_ATTRIBUTES
from .brackets import colour_of, joined, last_bracket
from .confidences import without_confidence
from .foreign import add_foreign_values, given_attributes

_Clade, _new = Newick.Clade, object.__new__
_OWN_MEMBERS = len(vars(_Clade()))
_MEMBERS = _OWN_MEMBERS + 2  # Ours have the record, and what brings `attributes`.


@lru_cache(maxsize=2048)
def confidence(text: str) -> Any:
    """An int if it can be, as in Bio.Phylo's own reader; None for what is no number."""
    return int(text) if text.isdecimal() and len(text) < 99 else door.number(text)


class Biopython(Host):
    decodes_keys_on_demand = has_tree_object = comment_is_bracket = True
    needs_children_remembered = False

    def __init__(self, may_have_colours: bool = True, is_plain_data: bool = False) -> None:
        """`is_plain_data`: the clades' pickles are to open where we are not installed."""
        self._may_have_colours = may_have_colours
        self._is_plain_data = is_plain_data
        self._tree_comment: str | None = None

    @staticmethod
    def owns(thing: object) -> bool:
        return isinstance(thing, (BaseTree.Tree, BaseTree.Clade))

    children_of: Any = attrgetter("clades")

    def given_by_text(self, text: door.NodeText, route: Route) -> Showing:
        name, brackets = text.shown_name, text.brackets
        support = text.shown_support and confidence(text.shown_support)
        if text.name_is_quoted and text.source[0] == ")" and not route.syntax.names:
            name, support = _quoted_number(text, support)
        if not brackets:
            return name, text.length, support, None, ()
        if route.syntax.support_from and not name and text.has_asked_support(route.syntax):
            support = text.support
        comments = (joined(brackets),) if route.syntax.nexus else tuple(brackets[-1:])
        return name, text.length, support, None, comments

    def given_by_node(self, node: Node, route: Route, is_clade: bool) -> Showing:
        comment = last_bracket(node)
        return node._name, node._length, node._support, None, () if comment is None else (comment,)

    def tree_from(self, tree: Tree, typed: bool) -> Any:
        blank, hidden = trees.blank_tree(), without_confidence(tree)
        root = Builder(self, _Clade, typed).from_nodes(tree.root)
        for clade, node in zip(preorder(self, root), tree.nodes(), strict=True) if hidden else ():
            if node in hidden:
                show_support(self, clade, None)
        return trees.filled(blank, root, tree, typed)

    def maker(self, route: Route, record_for: Any) -> Callable[..., Any]:
        given_by_text, is_plain_data = self.given_by_text, self._is_plain_data

        def make(
            text: door.NodeText, children: Any, depth: int, blank: Any, given: Any = None
        ) -> Any:
            # What Clade() makes, in a third of the time.
            clade = _new(_Clade) if blank is None else blank
            if given is None and text.is_plain:
                clade.branch_length, clade.name, comments = text.length, text.name, ()
                support = text.shown_support and confidence(text.shown_support)
            else:
                given = given or given_by_text(text, route)
                name, clade.branch_length, support, _, comments = given
                clade.name = name
            clade.clades = children or []
            clade.confidence = support
            clade._color = clade.width = clade.comment = None
            clade._nwka = record_for(clade, text, given, children, depth)
            if not is_plain_data:
                clade._nwka_brings = BRINGS_ATTRIBUTES
            if comments:
                clade.comment = comments[0]
                if self._may_have_colours and (colour := _colour_in(clade._nwka)):
                    clade._color = BaseTree.BranchColor.from_hex(colour)
            return clade

        return make

    def decode_keys(self, native: Any) -> None:
        getattr(native, "attributes", None)

    def show_support(
        self, native: Any, support: float | None, lender: str | None
    ) -> tuple[str | None, Any]:
        """Its writer runs a name and a confidence together, so a clade is not given both."""
        if lender == LABEL and door.number(native.name or "") is not None:
            native.name = None
        native.confidence = None if native.name else support
        return native.name, native.confidence

    def open(self, thing: Any, losses: Counter[str]) -> tuple[Any, bool]:
        self._thing, self._losses = thing, losses
        is_tree = isinstance(thing, BaseTree.Tree)
        self._tree_comment = trees.comment_lent_to_root(thing) if is_tree else None
        return thing.root, is_tree

    def shown(self, native: Any, given: Showing | None) -> Showing:
        members = native.__dict__
        name, support, comment = native.name, members.get("confidence"), members.get("comment")
        if name is not None and (given is None or type(name) is not str):
            # Bio.Phylo's own NEXUS reader leaves a name's quotes on it.
            name = str(name) if given else door.unquoted(str(name))
        if type(native) is not _Clade or type(support) is str:
            support = _confidence_of(native)
        keys = given_attributes(native) if "attributes" in members else given and given[3]
        if comment is None or (comment == self._tree_comment and not (given and given[4])):
            return name, native.branch_length, support, keys, ()
        has_text = comment != "" or (given and given[4] == ("",))
        return name, native.branch_length, support, keys, (str(comment),) if has_text else ()

    def finish_node(self, node: Node, native: Any, record: Packed | None, now: Showing) -> None:
        if native._color is not None or node._notes is not None or "color" in node._source:
            was = _colour_in(record) if record else None
            _take_colour(node, was, native.color and native.color.to_hex())
        if record is None and type(now[2]) is int and node._name is None:
            _take_taxon_id(node, str(now[2]))
        is_usual = type(native) is _Clade and native.width is None
        if not is_usual or len(native.__dict__) != (_OWN_MEMBERS if record is None else _MEMBERS):
            add_foreign_values(node, native, self._losses)

    def tree_around(self, root: Node, is_rerooted: bool) -> Tree:
        if not isinstance(self._thing, BaseTree.Tree):
            return Tree(root)
        return trees.tree_around(root, self._thing, self._losses)


def _quoted_number(text: door.NodeText, support: Any) -> tuple[str | None, Any]:
    """Its own reader takes a clade's `'0.850'` for a confidence. The name still comes back."""
    number = confidence(text.name or "") if support is None and text.support is None else None
    return (text.shown_name, support) if number is None else (None, number)


def _confidence_of(native: Any) -> Any:
    """A clade's first confidence, of which PhyloXML has any number, as a number if it is one."""
    confidences = getattr(native, "confidences", None)
    value = (
        getattr(confidences[0], "value", None)
        if confidences
        else getattr(native, "confidence", None)
    )
    if isinstance(value, str):  # In a list, text that is no number is counted as lost.
        return [value] if door.number(value) is None else door.number(value)
    return value


def _colour_in(record: Packed) -> str | None:
    kept = record[KEPT]
    may_have_one = "color" in source_in(kept) or (not isinstance(kept, str) and len(kept) > 4)
    return colour_of(kept, route_of(record[ROUTE]).syntax) if may_have_one else None


def _take_colour(node: Node, was: str | None, now: str | None) -> None:
    """`color` is a slot too: it stays when its key is cleared."""
    if was != now or (now is not None and "color" not in node.attributes):
        node.attributes.pop("color", None)
        merge_brackets(node, [], [f"&!color={now}"] if now else [], Slots())


def _take_taxon_id(node: Node, label: str) -> None:
    """Its own reader takes the 561 of ProPhyle's `561[&&NHX:support=1.0]` for a confidence."""
    if node._notes is not None and "support" in node.attributes:
        read = door.node_of_values({"support": node.attributes.text("support")}, False, label=label)
        if read.name is not None:
            node.name, node.support = read.name, read.support
            del node.attributes["support"]


HOST = Biopython

# Python stores instances compactly only under names that it met early in their class's life.
Biopython().tree_from(Tree(), typed=True)
