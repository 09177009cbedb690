"""Supports that Bio.Phylo is not given, because its writer would spoil a name with them.

It runs a clade's name and confidence together, so `561` and 1.0 become `5611.00`. A named clade is
therefore given only a support that was read with that name, as in `Aves/87`, or set by hand.
"""

from __future__ import annotations

from ...formats import door
from ...model.node import Node
from ...model.supports import support_in
from ...model.tree import Tree
from ...model.vocabulary import supports_among


def without_confidence(tree: Tree) -> set[Node]:
    supported = [node for node in tree.nodes() if node._support is not None]
    doubtful = (node for node in supported if node._support == 1 or (node._name and node._children))
    texts = {node: door.restore(*door.keep(node))[1] for node in doubtful}
    ones = _ete3s_stand_ins(texts)
    if len(ones) == len(supported):
        return ones
    # Among other supports, the 1.0 of a clade with no name is taken to be real.
    return {
        node for node, text in texts.items() if node.name and (node in ones or _is_lent(node, text))
    }


def _ete3s_stand_ins(texts: dict[Node, door.NodeText]) -> set[Node]:
    """ETE3 writes `[&&NHX:support=1.0]` for no support.

    Once ETE3 itself has read those there is no text, and all that shows is that tips have them too.
    """
    ones = {node: text for node, text in texts.items() if node._support == 1}
    is_on_tips = any(node.is_tip and text.support is None for node, text in ones.items())
    return {
        node
        for node, text in ones.items()
        if (is_on_tips and text.support is None)
        or ("[&&NHX" in text.source and ":support=1.0" in text.source)
    }


def _is_lent(node: Node, text: door.NodeText) -> bool:
    """Whether a named clade has its support from a key or a comment that a host showed."""
    if text.support is not None:
        return text.name is None and text.shown_support is None
    values = door.notes_of(node, typed=True)[0]
    return any(support_in(values[key]) == node.support for key in supports_among(values))
