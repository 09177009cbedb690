"""The way into every host: make its nodes, give each a record, and lend the supports to show."""

from __future__ import annotations

import zlib
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any

from ..formats import door
from ..model.garbage_collector import Blanks, CollectorPaused
from ..model.node import Node
from .host import Host, Recorder, Showing
from .lending import Lending
from .record import CONVERTED, LAYOUT, Packed, Route, route_of, route_text

Wrap = Callable[[door.Maker], door.Maker]  # Puts a step of its own round the making of each node.


@lru_cache(maxsize=64)
def _routes(maker: str, typed: bool, syntax: door.Syntax) -> tuple[Route, tuple[str, str]]:
    """A route; and its text, for any node and for one that `has_only_pairs`."""
    texts = route_text(maker, typed, syntax), route_text(maker, typed, syntax.of_only_pairs())
    return route_of(texts[0]), texts


class Builder:
    """Makes the host's nodes for one tree, children first, and returns the root.

    `kind` is the class of those nodes. With `lends`, a tree that has no supports of its own shows
    what stands for them, and `lender` then says what that was.
    """

    lender: str | None = None

    def __init__(self, host: Host, kind: Any, typed: bool, lends: bool = True) -> None:
        self._host = host
        self._kind = kind
        self._typed = typed
        self._lends = lends

    def from_text(
        self, text: door.TreeText, maker: str, wrap: Wrap | None = None, has_records: bool = True
    ) -> Any:
        """Make the nodes as they are read. A tree without records is lent no supports."""
        host, typed = self._host, self._typed
        route, routes = _routes(maker, typed, text.syntax)
        text.wants_nhx_texts = not (typed or host.decodes_keys_on_demand)
        lending = Lending(host, not text.syntax.names) if self._lends and has_records else None
        record_for = None
        if has_records:
            whole, keeps_keys = text.buffer.text[text.start : text.end], host.hides_records
            record_for = _recorder(host, whole, routes, keeps_keys and not typed, lending)
        make = host.maker(route, record_for)
        root = text.make(make if wrap is None else wrap(make), self._kind)
        self.lender = lending.lend(root) if lending else None
        return root

    def from_nodes(self, root: Node) -> Any:
        """Make the nodes from ours."""
        lending = Lending(self._host, labels_may_lend=True)
        with CollectorPaused(scans_new_objects=True):
            top = _made_from(root, self._converter(root, lending), Blanks(self._kind).new)
            self.lender = lending.lend(top, root)
        return top

    def _converter(self, root: Node, lending: Lending) -> Callable[..., Any]:
        """Gives the host's maker each of our nodes as if it had just been read."""
        host, typed = self._host, self._typed
        text: Any = door.NodeText()
        routes = [""]  # That of the node in hand: a tree's nodes may be from several files.
        whole = ",".join([node._name or node._source for node in root.nodes()])
        usual = _routes(CONVERTED, typed, door.Syntax())[0]
        make = host.maker(usual, _recorder(host, whole, routes, False, lending))

        def convert(node: Node, children: list[Any] | None, depth: int, blank: Any) -> Any:
            text.source, syntax = door.keep(node)
            text.name, text.length, text.support = node._name, node._length, node._support
            route, (routes[0], _) = _routes(CONVERTED, typed, syntax)
            given = host.given_by_node(node, route, bool(children))
            native = make(text, children, depth, blank, given)
            if children and given[3] is None and not lending.has_own_supports:
                lending.note_keys(native, host.keys_given(node, route), node._length)
            return native

        return convert


def _made_from(root: Node, convert: Callable[..., Any], new: Callable[[], Any]) -> Any:
    """Convert each node, children first. `new` makes a clade's empty object before its children."""
    stack: list[tuple[Node, Any, Any, list[Any]]] = [(root, iter(root._children), new(), [])]
    while True:
        parent, waiting, blank, made = stack[-1]
        for node in waiting:
            if node._children:
                stack.append((node, iter(node._children), new(), []))
                break
            made.append(convert(node, None, len(stack), None))
        else:
            stack.pop()
            native = convert(parent, made or None, len(stack), blank)
            if not stack:
                return native
            stack[-1][-1].append(native)


def _recorder(
    host: Host, whole: str, routes: Sequence[str], keeps_keys: bool, lending: Lending | None
) -> Recorder:
    """A function that makes the records of one tree, and shows its clades to `lending`.

    The tree's number comes from its `whole` text, so that a script gives the same output each time.
    Unless a record `keeps_keys`, the way back works them out again, as it must for typed ones: the
    host can change a list in place.
    """
    tree, number = zlib.crc32(whole.encode("utf-8", "replace")), -1
    firsts: list[int] = []  # Where each node starts that still waits for its parent.
    clades: dict[int, list[Any]] = {}  # By depth, the children that a clade is to remember.
    remembers = host.needs_children_remembered

    def record_for(
        native: Any, text: door.NodeText, given: Showing | None, children: Any, depth: int
    ) -> Packed:
        nonlocal number
        first = number = number + 1
        if children:
            start = -len(children)
            first = firsts[start]
            del firsts[start:]
            if lending and (given or text.name or not lending.has_own_supports):
                lending.note(native, text, given)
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
        if not (children and remembers):
            return record
        if depth in clades:
            clades[depth] += kept, route, first, number
        else:
            clades[depth] = [kept, route, first, number]
        return record + tuple(clades.pop(depth + 1)) if depth + 1 in clades else record

    return record_for
