"""Choosing what a host is to show as the supports of a tree that has none of its own.

That may be a key, such as BEAST's `posterior`, or the clades' labels, such as ASTRAL's.
"""

from __future__ import annotations

from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from ..formats import door
from ..model.node import Node
from ..model.supports import is_support_label, support_in, support_key_in, support_labels
from ..model.vocabulary import Meaning, meaning_of
from .host import Host, Showing, preorder
from .record import KEPT, LABEL, ROUTE, route_of, with_support

_support_in = lru_cache(maxsize=2048)(support_in)  # A tree has few different supports.


@lru_cache(maxsize=1024)
def _may_have_support(keys: tuple[str, ...]) -> bool:
    return any(meaning_of(key) is Meaning.SUPPORT for key in keys)


class Lending:
    """Looks at the clades of one tree as they are made, and then lends them their supports.

    Without `labels_may_lend`, the user has said that labels are names.
    """

    has_own_supports = _has_supports_in_labels = False

    def __init__(self, host: Host, labels_may_lend: bool) -> None:
        self._host = host
        self._labels_may_lend = labels_may_lend
        self._keyed: dict[Any, Mapping[str, Any]] = {}  # The clades that may have such a key,
        self._lengths: list[float | None] = []  # and their lengths, which a key may only repeat.

    def note(self, clade: Any, text: door.NodeText, given: Showing | None) -> None:
        """Look at a new clade, given the arguments that it was made with."""
        if text.support is not None:
            self.has_own_supports = True
        elif given and given[3] and not self.has_own_supports:
            self.note_keys(clade, given[3], text.length)
        if self._labels_may_lend and text.name and is_support_label(text.name):
            self._has_supports_in_labels |= not given or given[0] is not None

    def note_keys(self, clade: Any, keys: Mapping[str, Any], length: float | None) -> None:
        if _may_have_support(tuple(keys)):
            self._keyed[clade] = keys
            self._lengths.append(length)

    def lend(self, root: Any, ours: Node | None = None) -> str | None:
        """Show the supports, and return their lender. `ours` is the tree that was converted."""
        keyed = {} if self.has_own_supports else self._keyed
        key = support_key_in(keyed.values(), self._lengths) if keyed else None
        if key is not None and self._show(key, {c: keys.get(key) for c, keys in keyed.items()}):
            return key
        if self._has_supports_in_labels and self._show(LABEL, self._labels_of_supports(root, ours)):
            return LABEL
        return None

    def _show(self, lender: str, values: Mapping[Any, Any]) -> bool:
        """Show each clade the support in its value. Returns whether any had one."""
        host, has_any = self._host, False
        for clade, value in values.items():
            support = _support_in(value) if type(value) is str else support_in(value)
            if support is not None:
                show_support(host, clade, support, lender)
                has_any = True
        return has_any

    def _labels_of_supports(self, root: Any, ours: Node | None) -> dict[Any, str | None]:
        natives = list(preorder(self._host, root))
        nodes = list(ours.nodes()) if ours else [self._as_read(native) for native in natives]
        labels = support_labels(nodes)
        return {
            native: node.name
            for native, node in zip(natives, nodes, strict=True)
            if node._children and node.name in labels and node.support is None
        }

    def _as_read(self, native: Any) -> Node:
        """Our node for one that a drop-in reader has just made. Its children are mere marks."""
        record = self._host.record_of(native) or ()
        node = door.restore(record[KEPT], route_of(record[ROUTE]).syntax)[0]
        node._children = [Node() for _ in self._host.children_of(native)]
        return node


def show_support(host: Host, native: Any, support: float | None, lender: str | None = None) -> None:
    """Give a clade a support that is not simply its own, and note that in its record.

    None takes a support out of the host's sight, where it would do harm. It still comes back.
    """
    name, shown = host.show_support(native, support, lender)
    host.put_record(native, with_support(host.record_of(native) or (), name, shown, lender))
