"""The way into every host: make its nodes, give each a record, and choose the supports to show."""

from __future__ import annotations

import zlib
from collections.abc import Callable, Iterator, Mapping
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
    KEPT,
    LABEL,
    LAYOUT,
    ROUTE,
    Packed,
    Route,
    route_of,
    route_text,
    with_support,
)

Wrap = Callable[[door.Maker], door.Maker]  # Puts a step of its own round the making of each node.

_support_in = lru_cache(maxsize=2048)(support_in)  # A tree has few different supports.


@lru_cache(maxsize=1024)
def _may_have_support(keys: tuple[str, ...]) -> bool:
    return any(meaning_of(key) is Meaning.SUPPORT for key in keys)


@lru_cache(maxsize=64)
def _routes(maker: str, typed: bool, syntax: door.Syntax) -> tuple[Route, tuple[str, str]]:
    """A drop-in reader's route; and its text, for any node and for one that `has_only_pairs`."""
    texts = route_text(maker, typed, syntax), route_text(maker, typed, syntax.of_only_pairs())
    return route_of(texts[0]), texts


class Builder:
    """Makes the host's nodes for one tree, children first, and returns the root.

    With `lends`, a tree that has no supports of its own shows what stands for them: a key such as
    BEAST's `posterior`, or a label such as ASTRAL's.
    """

    lender: str | None = None  # What stood for the supports, once the tree is made.
    _has_own_supports = _has_supports_in_names = False

    def __init__(self, host: Host, kind: Any, typed: bool, lends: bool = True) -> None:
        """`kind` is the class of the host's nodes."""
        self._host = host
        self._kind = kind
        self._typed = typed
        self._lends = lends
        self._keyed: dict[Any, Mapping[str, Any]] = {}  # The clades that may have such a key.
        self._lengths: list[float | None] = []  # Theirs.

    def from_text(
        self, text: door.TreeText, maker: str, wrap: Wrap | None = None, has_records: bool = True
    ) -> Any:
        """Make the nodes as they are read. A tree without records is lent no supports."""
        host, typed = self._host, self._typed
        route, routes = _routes(maker, typed, text.syntax)
        given_by_text, new_node = host.given_by_text, host.new_node
        text.wants_nhx_texts = not (typed or host.decodes_keys_on_demand)
        lends, names_may_lend = self._lends and has_records, not text.syntax.names
        record_for = _numbering(text.buffer.text[text.start : text.end]) if has_records else None

        def make(node: door.NodeText, children: list[Any] | None, depth: int, blank: Any) -> Any:
            given = given_by_text(node, route)
            record = record_for and record_for(
                node.source,
                routes[node.has_only_pairs],
                node.name,
                node.length,
                node.support,
                _without_keys(given) if typed else given,
                children,
                depth,
            )
            native = new_node(given, record, children, blank, node)
            if children and lends:
                self._note_clade(native, given, given[2], given[3], names_may_lend)
            return native

        root = text.make(make if wrap is None else wrap(make), self._kind)
        return self._with_supports(root) if lends else root

    def from_nodes(self, root: Node) -> Any:
        """Make the nodes from ours."""
        self._record_for = _numbering(",".join([n._name or n._source for n in root.nodes()]))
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
        route, (text, _) = _routes(CONVERTED, self._typed, syntax)
        given = self._host.given_by_node(node, route, bool(children))
        fields = node._name, node._length, node._support
        record = self._record_for(kept, text, *fields, _without_keys(given), children, depth)
        native = self._host.new_node(given, record, children, blank, None)
        if children:
            keys = given[3]
            if keys is None and not self._has_own_supports:
                keys = self._host.keys_given(node, route)
            self._note_clade(native, given, node._support, keys, True)
        return native

    def _note_clade(
        self,
        native: Any,
        given: Showing,
        support: float | None,
        keys: Mapping[str, Any] | None,
        name_may_lend: bool,
    ) -> None:
        if support is not None:
            self._has_own_supports = True
        elif keys and not self._has_own_supports and _may_have_support(tuple(keys)):
            self._keyed[native] = keys
            self._lengths.append(given[1])
        if name_may_lend and given[0] and is_support_label(given[0]):
            self._has_supports_in_names = True

    def _with_supports(self, root: Any, ours: Node | None = None) -> Any:
        """Show what stands for the supports. `ours` is the tree that was converted, if one was."""
        may_lend = self._keyed and not self._has_own_supports
        if may_lend and (key := support_key_in(self._keyed.values(), self._lengths)) is not None:
            self._lend(key, {clade: keys.get(key) for clade, keys in self._keyed.items()})
        if self.lender is None and self._has_supports_in_names:
            self._lend(LABEL, self._names_that_are_supports(root, ours))
        return root

    def _names_that_are_supports(self, root: Any, ours: Node | None) -> dict[Any, str | None]:
        natives = list(preorder(self._host, root))
        nodes = list(ours.nodes()) if ours else [self._as_read(native) for native in natives]
        labels = support_labels(nodes)
        pairs = (
            (native, node) for native, node in zip(natives, nodes, strict=True) if node._children
        )
        return {made: n.name for made, n in pairs if n.name in labels and n.support is None}

    def _as_read(self, native: Any) -> Node:
        """Our node for one that a drop-in reader has just made. Its children are mere marks."""
        record = self._host.record_of(native) or ()
        node = door.restore(record[KEPT], route_of(record[ROUTE]).syntax)[0]
        node._children = [Node() for _ in self._host.children_of(native)]
        return node

    def _lend(self, lender: str, values: Mapping[Any, Any]) -> None:
        """Show each clade the support in its value."""
        for clade, value in values.items():
            support = _support_in(value) if type(value) is str else support_in(value)
            if support is not None:
                self.lender = lender
                show_support(self._host, clade, support, lender)


def show_support(host: Host, native: Any, support: float | None, lender: str | None = None) -> None:
    """Give a clade a support that is not simply its own, and note that in its record.

    None takes a support out of the host's sight, where it would do harm. It still comes back.
    """
    name, shown = host.show_support(native, support, lender)
    host.put_record(native, with_support(host.record_of(native) or (), name, shown, lender))


def preorder(host: Host, root: Any) -> Iterator[Any]:
    """The host's nodes, in the order of our `Node.nodes`."""
    waiting = [root]
    while waiting:
        yield (native := waiting.pop())
        waiting += host.children_of(native)[::-1]


def _without_keys(given: Showing) -> Showing:
    """For a record. The host may change a list in place, so typed keys are worked out again."""
    name, length, support, keys, comments = given
    return (name, length, support, None, comments) if keys else given


def _numbering(text: str) -> Callable[..., Packed]:
    """A function that makes the records of one tree, children first.

    The tree's number comes from its `text`, so that a script gives the same output each time.
    """
    tree, number = zlib.crc32(text.encode(errors="replace")), -1
    waiting: list[Any] = []  # What the open clades are to remember of their children.

    def record_for(
        kept: door.Kept,
        route: str,
        name: str | None,
        length: float | None,
        support: float | None,
        given: Showing,
        children: list[Any] | None,
        depth: int,
    ) -> Packed:
        nonlocal number, waiting
        number += 1
        if not children:
            waiting += kept, route, number, number
            return LAYOUT, kept, route, name, length, support, given, tree, depth, number, number
        start = -FIELDS_OF_CHILD * len(children)
        below = tuple(waiting[start:])
        first = below[2]
        waiting[start:] = kept, route, first, number
        own = LAYOUT, kept, route, name, length, support, given, tree, depth, first, number
        return own + below

    return record_for
