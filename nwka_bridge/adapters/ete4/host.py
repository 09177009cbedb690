"""ETE4's nodes: attributes are props. A node takes no other data, so a record is a prop too.

ETE4's writer can write every prop, so only the nodes that need a record have one.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from operator import attrgetter
from typing import Any

import ete4

from ...formats import door
from ...model.node import Node
from ...model.tree import Tree
from ...model.values import short_text
from .. import released
from ..edits import number_or_loss
from ..ete.nodes import FIELD_OF_KEY, EteHost
from ..ete.reading import checked_type
from ..headers import ON_ROOT, ON_TIPS, header_in, header_of_root, put_header, tree_with
from ..host import Showing, preorder
from ..lending import show_support
from ..outward import Builder, Wrap
from ..record import (
    DROP_IN,
    KEPT,
    NO_KEYS,
    RECORD,
    ROUTE,
    TREE,
    Packed,
    Route,
    route_of,
    source_in,
)
from .needs import Needs, RecordNeeded

RESERVED = frozenset([*FIELD_OF_KEY, RECORD, ON_ROOT, ON_TIPS])
_SEVERAL = "multisupport"  # The prop in which ETE4's parser of that name has `95/100` as a list.
# Matches a first clade such as `)95/100` or `):1[&&NHX:B=90]`, to spare its tree a false start.
_OFTEN_NEEDS_RECORDS = re.compile(r"\)(?:[0-9.]+/|[^,)]*:B=)").match
_Tree, _new = ete4.Tree, ete4.Tree.__new__
_props_of = attrgetter("props")


class Ete4(EteHost):
    hides_records = False

    def __init__(self, tree_type: Any = None) -> None:
        """A tree is built of this subclass of `ete4.Tree`, if one is given."""
        super().__init__(RESERVED)
        self._kind = _Tree if tree_type is None else checked_type(tree_type, _Tree)

    @staticmethod
    def owns(thing: object) -> bool:
        return isinstance(thing, _Tree)

    children_of: Any = attrgetter("_children")

    def record_of(self, native: Any) -> Packed | None:
        record = native.props.get(RECORD)
        if record is None and released.RecordKey.were_unpickled:
            return released.record_in_keys(native.props)
        return None if type(record) is str else record  # As text, ETE4's writer has spoilt it.

    def put_record(self, native: Any, record: Packed) -> None:
        native.props[RECORD] = record

    def tree_from(self, tree: Tree, typed: bool) -> Any:
        builder, self._needs = Builder(self, _Tree, typed), Needs(RESERVED, typed, None)
        root = builder.from_nodes(tree.root)
        for native, node in zip(preorder(self, root), tree.nodes(), strict=True):
            self._needs.note_converted(native, node)
        if tree.root.support == 1:  # It says nothing, and ETE4 would refuse to reroot.
            show_support(self, root, None)
            self._needs.nodes.append(root)
        return self._finished(self._with_needed_records(root, tree, builder), tree)

    def read(self, text: door.TreeText, typed: bool, wrap: Wrap | None) -> Any:
        """The tree of a text, as the drop-in reader gives it.

        Most trees need no records. At the first node that does, the reading starts again.
        """
        builder, self._needs = Builder(self, _Tree, typed), Needs(RESERVED, typed, text.syntax)
        if not _OFTEN_NEEDS_RECORDS(text.buffer.text, text.buffer.text.find(")", text.start)):
            with suppress(RecordNeeded):
                root = builder.from_text(text, DROP_IN, wrap, has_records=False)
                if not (text.header and _is_unrooted_fork(root, text.header)):
                    return self._finished(root, text.header)
        self._needs.has_records = True
        root = builder.from_text(text, DROP_IN, wrap)
        return self._finished(self._with_needed_records(root, text.header, builder), text.header)

    def _with_needed_records(self, root: Any, header: Tree | None, builder: Builder) -> Any:
        self._keep_rerootable(root)
        needs = self._needs
        if not (needs.places or builder.lender is not None or _is_unrooted_fork(root, header)):
            records = [(native, native.props[RECORD][:TREE]) for native in needs.nodes]
            for native in preorder(self, root):
                del native.props[RECORD]
            for native, record in records:
                native.props[RECORD] = record
        return root

    def _finished(self, root: Any, header: Tree | None) -> Any:
        if header is not None:
            put_header(self, root, header, _props_of)
        if text_keys := self._needs.text_keys:
            root.props[ON_ROOT] = header_in(root.props) | {"text_keys": sorted(text_keys)}
        return root

    def _keep_rerootable(self, root: Any) -> None:
        """ETE4 will not reroot a tree whose root has two children that differ in support.

        Its own reader shows no support for an NHX key such as `B`, and so never meets that.
        """
        halves = root._children if len(root._children) == 2 else []
        differ = len({half.props.get("support") for half in halves}) > 1
        for native in [root, *(halves if differ else ())]:
            if "support" in native.props and _is_from_nhx_key(self.record_of(native) or ()):
                show_support(self, native, None)
                self._needs.nodes.append(native)

    def maker(self, route: Route, record_for: Any) -> Callable[..., Any]:
        kind, needs, given_by_text = self._kind, self._needs, self.given_by_text
        is_text = not (route.typed or route.syntax.node_numbers)

        def make(
            text: door.NodeText, children: Any, depth: int, blank: Any, given: Any = None
        ) -> Any:
            if kind is _Tree:  # Its __init__ takes as long as all the rest.
                native = _new(_Tree) if blank is None else blank
                native.props = props = {}
            else:
                props = (native := kind()).props
            is_read = given is None
            # Only the support of `:1[98]` is shown, and under `typed` a record keeps its bracket.
            if is_read and (
                text.is_plain
                or (text.has_only_supports and text.brackets and is_text and text.name != "")
            ):
                name, length, support, keys = text.name, text.length, text.support, None
            else:
                name, length, support, keys, _ = given = given or given_by_text(text, route)
            if name is not None:
                props["name"] = name
            if support is not None:
                props["support"] = support
            if length is not None:
                props["dist"] = length
            native._children = children or []
            if children:
                for child in children:
                    child.up = native
                if text.name and is_read and not needs.places:
                    needs.note_label(text.name)
            if keys:
                props.update(keys)
            if record_for is not None:
                props[RECORD] = record_for(native, text, given, children, depth)
            if given and is_read and not (needs.places and keys is text.nhx_texts):
                needs.note_read(native, text, keys)
            return native

        return make

    def show_support(
        self, native: Any, support: float | None, lender: str | None
    ) -> tuple[str | None, Any]:
        """A root is given none, since ETE4 will not reroot a tree whose root has a support."""
        props = native.props
        if support is None or native.up is None:
            props.pop("support", None)
        else:
            props["support"] = support
        return props.get("name"), props.get("support")

    def open(self, thing: Any, losses: Counter[str]) -> tuple[Any, bool]:
        self._top, self.losses = thing, losses
        self._text_keys: frozenset[str] = frozenset()
        for native in (thing, *thing.ancestors()):
            if header := header_in(native.props):
                self._text_keys = self._text_keys.union(header.get("text_keys", ()))
                if released.has_old_loan(header):
                    released.upgrade(self, thing)
        return thing, thing.up is None

    def shown(self, native: Any, given: Showing | None) -> Showing:
        props = native.props
        name, length, support = props.get("name"), props.get("dist"), props.get("support")
        if name is not None and (type(name) is not str or not name):
            name = str(name) or ("" if given and given[0] == "" else None)
        if type(length) is not float:
            length = number_or_loss(length, "length", self.losses)
        if support is not None and type(support) is not float:
            support = number_or_loss(support, "support", self.losses)
        text_keys = self._text_keys if given is None else ()
        if RESERVED.issuperset(props) and not text_keys:
            return name, length, support, NO_KEYS, ()
        keys = _attributes_in(props, text_keys)
        if (
            _SEVERAL in keys
            and name is None
            and support is None
            and (label := _label_of(keys.get(_SEVERAL), given))
        ):
            name, _ = label, keys.pop(_SEVERAL)
        return name, length, support, keys, ()

    def tree_around(self, root: Node, is_rerooted: bool) -> Tree:
        self.split_pairs(root)
        top, header = self._top, {}
        if top.up is None:
            header = header_of_root(self, top, _props_of, bool(top.props.get("dist")), self.losses)
        return tree_with(header, root, is_rerooted)


def _is_unrooted_fork(root: Any, header: Tree | None) -> bool:
    """Only records would show that such a tree has been given a root."""
    return header is not None and header.rooted is False and len(root._children) == 2


def _is_from_nhx_key(record: Packed) -> bool:
    """Whether a node's support stood in NHX under some other key than `support`."""
    route, source = route_of(record[ROUTE]), source_in(record[KEPT])
    if "[&&NHX" not in source:
        return False
    return bool(route.lender or route.syntax.node_text(source).support_lender())


def _attributes_in(props: dict[str, Any], text_keys: Any) -> dict[str, Any]:
    """`text_keys`, NHX's `dist` and `support`, are attributes while they hold the file's text."""
    values = {}
    for key, value in props.items():
        if key in RESERVED:
            if key in text_keys and type(value) is str:
                values[key] = value
        elif type(value) is str or _is_data(key, value):
            values[key if type(key) is str else str(key)] = value
    return values


def _is_data(key: Any, value: Any) -> bool:
    """PhyloTree keeps its naming function among the props."""
    return not ((value is None or callable(value)) and str(key)[:1] == "_")


def _label_of(supports: Any, given: Showing | None) -> str | None:
    """`98.4/97` for the list [98.4, 97.0], with its digits as read if we have them."""
    if not (isinstance(supports, list) and supports and set(map(type, supports)) <= {int, float}):
        return None
    was = given and given[0]
    if was and list(map(door.number, was.split("/"))) == supports:
        return was
    return "/".join(short_text(float(support)) for support in supports)


HOST = Ete4
