"""Values such as ASTRAL's `q2` and `q3`, which only the order of the children tells apart."""

from __future__ import annotations

from ..node import Node
from ..vocabulary import keys_by_order_of_children
from .ledger import Ledger, Notice


def note_new_order(parent: Node, ledger: Ledger) -> None:
    """Note the keys, such as ASTRAL's `q2`, that a new order of this node's children may swap."""
    for node in (parent, *parent._children):
        for key in _keys_by_order(node) if node._children else ():
            ledger.note(Notice.OTHER_TOPOLOGIES, key)


def _keys_by_order(node: Node) -> list[str]:
    """They are attributes, or in a packed label. A glance spares decoding a large sample."""
    may_have_some = node._notes is not None or "2=" in node._source or "3=" in node._source
    keys = node._keys() if may_have_some else ()
    label = node._name if node._name and "=" in node._name else ""
    return keys_by_order_of_children(" ".join([label, *keys])) if label or keys else []
