"""The way into every host: make its nodes, give each a record, and choose the supports to show."""

from __future__ import annotations

import zlib
from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import Any

from ..formats import door
from ..model.garbage_collector import Blanks, CollectorPaused
from ..model.node import Node
from ..model.supports import is_support_label, support_in, support_key_in, support_labels
from ..model.vocabulary import Meaning, meaning_of
from .host import Host, Showing
from .record import (
    CONVERTED,
    FIELDS_OF_CHILD,
    HIDDEN,
    IN_SLOT,
    KEPT,
    LAYOUT,
    NAME,
    ROUTE,
    Packed,
    route_of,
    route_text,
    with_support,
)

_support_in = lru_cache(maxsize=2048)(support_in)  # A tree has few different supports.


@lru_cache(maxsize=4096)
def _may_be_support(key: str) -> bool:
    return meaning_of(key) is Meaning.SUPPORT


class Builder:
    """Makes the host's nodes for one tree, children first, and returns the root.

    With `lends`, a tree that has no supports of its own shows what stands for them: a key such as
    BEAST's `posterior`, or a label such as ASTRAL's.
    """

    def __init__(self, host: Host, kind: Any, typed: bool, lends: bool = True) -> None:
        """`kind` is the class of the host's nodes."""
        self._host = host
        self._kind = kind
        self._typed = typed
        self._lends = lends
        self._tree = self._next_number = 0
        self._waiting: list[Any] = []  # What the open clades are to remember of their children.
        self._clades: list[Any] = []
        self._keyed: dict[Any, tuple[Mapping[str, Any], float | None]] = {}  # Keys, and length.
        self._has_own_supports = self._has_supports_in_names = False
        self.lender: str | None = None  # What stood for the supports, once the tree is made.

    def from_text(self, text: door.TreeText, maker: str, wrap: Any = None) -> Any:
        """Make the nodes as they are read. `wrap` may put a step of its own round that."""
        syntax, host = text.syntax, self._host
        routes = [
            route_text(maker, self._typed, rules) for rules in (syntax, syntax.of_only_pairs())
        ]
        route, given_by_text = route_of(routes[0]), host.given_by_text
        new_node, record_for, lends = host.new_node, self._record_for, self._lends
        text.wants_nhx_texts = not (self._typed or host.decodes_keys_on_demand)
        self._tree = _number_for(text.buffer.text[text.start : text.end])

        def make(node: door.NodeText, children: list[Any] | None, depth: int, blank: Any) -> Any:
            kept: door.Kept = node.source
            if node.name is not node.name_text and not children:  # NEXUS has translated it.
                kept = node.source, node.name, node.length, node.support
            given = given_by_text(node, route)
            record = record_for(kept, routes[node.has_only_pairs], children, depth)
            native = new_node(given, record, children, blank, node)
            if children and lends:
                self._note_clade(native, given, given[2], given[3], not syntax.names)
            return native

        return self._with_supports(text.make(make if wrap is None else wrap(make), self._kind))

    def from_nodes(self, root: Node) -> Any:
        """Make the nodes from ours."""
        self._tree = _number_for(",".join([n._name or n._source for n in root.nodes()]))
        with CollectorPaused():
            new = Blanks(self._kind).new
            stack: list[tuple[Node, Any, Any, list[Any]]] = [
                (root, iter(root._children), new(), [])
            ]
            while True:
                parent, waiting, blank, made = stack[-1]
                for node in waiting:
                    if node._children:
                        stack.append((node, iter(node._children), new(), []))
                        break
                    made.append(self._converted(node, None, len(stack), None))
                else:
                    stack.pop()
                    native = self._converted(parent, made or None, len(stack), blank)
                    if not stack:
                        return self._with_supports(native, root)
                    stack[-1][-1].append(native)

    def _converted(self, node: Node, children: list[Any] | None, depth: int, blank: Any) -> Any:
        kept, syntax = door.keep(node)
        text = route_text(CONVERTED, self._typed, syntax)
        route = route_of(text)
        given = self._host.given_by_node(node, route, bool(children))
        record = self._record_for(kept, text, children, depth)
        native = self._host.new_node(given, record, children, blank, None)
        if children:
            keys = given[3]
            if keys is None and not self._has_own_supports:
                keys = self._host.keys_on_demand(node, route)
            self._note_clade(native, given, node._support, keys, True)
        return native

    def _record_for(
        self, kept: door.Kept, route: str, children: list[Any] | None, depth: int
    ) -> Packed:
        waiting, number = self._waiting, self._next_number
        self._next_number = number + 1
        if not children:
            waiting += kept, route, number, number
            return LAYOUT, kept, route, self._tree, depth, number, number
        start = -FIELDS_OF_CHILD * len(children)
        first = waiting[start + 2]
        record = LAYOUT, kept, route, self._tree, depth, first, number, *waiting[start:]
        waiting[start:] = kept, route, first, number
        return record

    def _note_clade(
        self,
        native: Any,
        given: Showing,
        support: float | None,
        keys: Mapping[str, Any] | None,
        name_may_lend: bool,
    ) -> None:
        self._clades.append(native)
        if support is not None:
            self._has_own_supports = True
        elif keys and not self._has_own_supports and any(map(_may_be_support, keys)):
            self._keyed[native] = keys, given[1]
        if name_may_lend and given[0] and is_support_label(given[0]):
            self._has_supports_in_names = True

    def _with_supports(self, root: Any, ours: Node | None = None) -> Any:
        """Show what stands for the supports. `ours` is the tree that was converted, if one was."""
        if self._keyed and not self._has_own_supports:
            keys, lengths = zip(*self._keyed.values(), strict=True)
            if (key := support_key_in(keys, lengths)) is not None:
                lent = {clade: keys.get(key) for clade, (keys, _) in self._keyed.items()}
                self._lend(key, lent)
        if self.lender is None and self._has_supports_in_names:
            self._lend(NAME, self._names_that_are_supports(root, ours))
        return root

    def _names_that_are_supports(self, root: Any, ours: Node | None) -> dict[Any, str | None]:
        natives = list(preorder(self._host, root))
        nodes = list(ours.nodes()) if ours else [self._as_read(native) for native in natives]
        labels = support_labels(nodes)
        pairs = zip(natives, nodes, strict=True)
        return {made: n.name for made, n in pairs if n.name in labels and n.support is None}

    def _as_read(self, native: Any) -> Node:
        """Our node for one that a drop-in reader has just made. Its children are mere marks."""
        record = self._host.record_of(native) or ()
        node = door.restore(record[KEPT], route_of(record[ROUTE]).syntax)[0]
        node._children = [Node() for _ in self._host.children_of(native)]
        return node

    def _lend(self, lender: str, values: Mapping[Any, Any]) -> None:
        """Show each clade the support in its value. All records say so, since each speaks for its
        children too."""
        host = self._host
        self.lender = lender if values else None
        for clade in self._clades if values else ():
            value = values.get(clade)
            support = _support_in(value) if isinstance(value, str) else support_in(value)
            place = IN_SLOT if support is None else host.show_support(clade, support, lender)
            host.put_record(clade, with_support(host.record_of(clade) or (), place, lender))


def hide_support(host: Host, native: Any) -> None:
    """Take a support out of the host's sight, where it would do harm. It still comes back."""
    record = host.record_of(native) or ()
    host.show_support(native, None, None)
    host.put_record(native, with_support(record, HIDDEN, route_of(record[ROUTE]).lender))


def preorder(host: Host, root: Any) -> Iterator[Any]:
    """The host's nodes, in the order of our `Node.nodes`."""
    waiting = [root]
    while waiting:
        yield (native := waiting.pop())
        waiting += host.children_of(native)[::-1]


def _number_for(text: str) -> int:
    """A tree's number. It comes from the tree, so that a script gives the same output each time."""
    return zlib.crc32(text.encode(errors="replace"))
