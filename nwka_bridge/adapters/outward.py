"""The way into every host: make its nodes, give each a record, and choose the supports to show."""

from __future__ import annotations

import zlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Any

from ..formats import door
from ..model.garbage_collector import Blanks, CollectorPaused
from ..model.node import Node
from ..model.supports import is_support_label, support_in, support_key_in, support_labels
from ..model.vocabulary import Meaning, meaning_of
from .host import Host, Recorder, Showing
from .record import (
    CONVERTED,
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
    """A route; and its text, for any node and for one that `has_only_pairs`."""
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
        self._route, routes = _routes(maker, typed, text.syntax)
        text.wants_nhx_texts = not (typed or host.decodes_keys_on_demand)
        self._names_may_lend = not text.syntax.names
        whole = text.buffer.text[text.start : text.end]
        make = host.maker(
            self._route,
            self._recorder(whole, routes, host.hides_records and not typed)
            if has_records
            else None,
        )
        root = text.make(make if wrap is None else wrap(make), self._kind)
        return self._with_supports(root) if self._keyed or self._has_supports_in_names else root

    def from_nodes(self, root: Node) -> Any:
        """Make the nodes from ours."""
        self._names_may_lend, self._route_texts = True, [""]
        whole = ",".join([node._name or node._source for node in root.nodes()])
        self._route = _routes(CONVERTED, self._typed, door.Syntax())[0]
        self._make = self._host.maker(self._route, self._recorder(whole, self._route_texts, False))
        self._fields = door.NodeText()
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
        """The host's maker is given our node's snapshot and fields as if they had been read."""
        fields: Any = self._fields
        fields.source, syntax = door.keep(node)
        fields.name, fields.length, fields.support = node._name, node._length, node._support
        route, (self._route_texts[0], _) = _routes(CONVERTED, self._typed, syntax)
        given = self._host.given_by_node(node, route, bool(children))
        native = self._make(fields, children, depth, blank, given)
        if children and given[3] is None and not self._has_own_supports:
            self._note_keys(native, self._host.keys_given(node, route), node._length)
        return native

    def _recorder(self, whole: str, routes: Sequence[str], keeps_keys: bool) -> Recorder:
        """A function that makes the records of one tree, and looks at its clades for supports.

        The tree's number comes from its `whole` text, so that a script gives the same output each
        time. Unless it `keeps_keys`, they are worked out again on the way back: a host can change a
        typed list in place.
        """
        tree, number = zlib.crc32(whole.encode("utf-8", "replace")), -1
        firsts: list[int] = []  # Where each node starts that still waits for its parent.
        clades: dict[int, list[Any]] = {}  # By depth, what an open clade is to remember of those.
        remembers = self._host.needs_children_remembered
        note_clade = self._note_clade if self._lends else None

        def record_for(
            native: Any, text: door.NodeText, given: Showing | None, children: Any, depth: int
        ) -> Packed:
            nonlocal number
            first = number = number + 1
            if children:
                first = firsts[-len(children)]
                del firsts[-len(children) :]
                if note_clade and (given or text.name or not self._has_own_supports):
                    note_clade(native, text, given)
            firsts.append(first)
            if given and not keeps_keys and given[3]:
                given = given[0], given[1], given[2], None, given[4]
            kept, route = text.source, routes[text.has_only_pairs]
            # fmt: off
            record = (
                LAYOUT, kept, route, text.name, text.length, text.support, given,
                tree, depth, first, number,
            )
            # fmt: on
            if not (remembers and children):
                return record
            if depth in clades:
                clades[depth] += kept, route, first, number
            else:
                clades[depth] = [kept, route, first, number]
            return record + tuple(clades.pop(depth + 1)) if depth + 1 in clades else record

        return record_for

    def _note_clade(self, native: Any, text: door.NodeText, given: Showing | None) -> None:
        if text.support is not None:
            self._has_own_supports = True
        elif given and given[3] and not self._has_own_supports:
            self._note_keys(native, given[3], text.length)
        if self._names_may_lend and text.name and is_support_label(text.name):
            self._has_supports_in_names |= not given or given[0] is not None

    def _note_keys(self, clade: Any, keys: Mapping[str, Any], length: float | None) -> None:
        if _may_have_support(tuple(keys)):
            self._keyed[clade] = keys
            self._lengths.append(length)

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
        host = self._host
        for clade, value in values.items():
            support = _support_in(value) if type(value) is str else support_in(value)
            if support is not None:
                self.lender = lender
                show_support(host, clade, support, lender)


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
