"""What exists only so that pickles of earlier releases' host trees still open.

The first time that such a tree comes back, `upgrade` gives its nodes records of today's layout.

    0.1       Flat: name, length, support, source, rules, notes, typed, and four slots for what the
              host was shown. A tree's record held `model.tree.Header`.
    0.2, 0.3  `(kept, route)`. ETE's go on with the node's depth.
    0.4       ETE's go on with the numbers of the first and last tip, and the child clades' records.
              ETE4's root had the total of the supports that a key had lent.

From 0.2 a Bio.Phylo clade may have the two in separate members, and in DendroPy a third item is
the record of the node's taxon.
"""

from __future__ import annotations

import math
from collections import Counter
from typing import Any

from ..formats import door
from ..model.node import Node, node_from
from ..model.supports import support_in
from ..model.tree import restore_tree
from .edits import node_of
from .headers import ON_ROOT, header_in
from .host import Host, Shown, host_of, preorder
from .loans import lent_by
from .record import (
    CONVERTED,
    DROP_IN,
    KEPT,
    LABEL,
    LAYOUT,
    RECORD,
    ROUTE,
    TREE,
    UNPARSED,
    Packed,
    route_of,
    route_text,
)

_FLAT = 11
_SKETCH = "sketch"  # In 0.4, the route of a record that held only an ETE4 node's name and support.
_TIP_STEP = 2**32  # Between two tips' numbers, this leaves room for those of the clades.
_TREE = 0  # These releases did not number trees apart.


class RecordKey(str):
    """In 0.1, an ETE4 prop's key that carried the record."""

    __slots__ = ("record",)
    record: Packed
    were_unpickled = False

    def __new__(cls, key: str) -> RecordKey:
        RecordKey.were_unpickled = True
        return super().__new__(cls, key)


class _Hidden(tuple[Any, ...]):
    """In 0.1, an ETE4 record as a prop."""

    __slots__ = ()

    def __repr__(self) -> str:
        return "private"


class CladeWay:
    """Up to 0.4, the route of a Bio.Phylo clade's record."""

    __slots__ = ("text",)

    def __init__(self, text: str) -> None:
        self.text = text

    def __reduce__(self) -> tuple[Any, ...]:
        return CladeWay, (self.text,)


def record_in_keys(props: dict[str, Any]) -> Packed | None:
    return next((key.record for key in props if isinstance(key, RecordKey)), None)


def has_old_loan(header: dict[str, Any]) -> bool:
    return "loan" in header


def kept_and_route(native: Any, record: Any) -> tuple[door.Kept, str]:
    """The first two fields of a node's record, whichever release made it."""
    if record and record[0] == LAYOUT:
        return record[KEPT], record[ROUTE]
    if (way := getattr(native, "_nwka_way", None)) is not None:
        return record.decode() if type(record) is bytes else record, way.text
    if len(record) != _FLAT:
        return record[0], record[1]
    name, length, support, source, rules, notes, typed, *shown = record
    syntax = door.Syntax(*rules or ())
    node = node_from((name, length, support, source, syntax, notes))
    if (host := host_of(native)) == "dendropy":
        maker = (CONVERTED, DROP_IN, UNPARSED)[shown[0]]
    elif host == "biopython":
        maker = CONVERTED if (shown[0], shown[2]) == (name, support) else DROP_IN
    else:
        maker = DROP_IN if shown[0] else CONVERTED
    return door.keep(node)[0], route_text(maker, typed, syntax)


def upgrade(host: Host, top: Any) -> None:
    """Give today's records to all the nodes of a tree that have an earlier release's."""
    root = top
    while getattr(root, "up", None) is not None:
        root = root.up
    records = ((native, host.record_of(native)) for native in preorder(host, root))
    old = {native: record for native, record in records if record and record[0] != LAYOUT}
    is_ete = host_of(root) in ("ete3", "ete4")
    for native, record in old.items():
        kept, route = kept_and_route(native, record)
        is_sketch = route.startswith(_SKETCH)
        new = (
            _as_shown(host, native, kept[3]) if is_sketch else _upgraded(host, native, kept, route)
        )
        has_place = is_ete and len(record) != _FLAT and isinstance(record[2], (tuple, list))
        host.put_record(native, (*new, *(_place_of_tips(native, record[2]) if has_place else ())))
        if host_of(native) == "dendropy" and len(record) == 3:
            native._nwka_taxon = record[2]
    if host_of(root) == "ete4" and ON_ROOT not in root.props:
        _follow_moved_supports(host, root)
    if is_ete:
        _upgrade_root(host, root, old.get(root))
        depths = {n: r[2] for n, r in old.items() if len(r) != _FLAT and type(r[2]) is int}
        _place_by_depth(host, root, depths)


def _upgraded(host: Host, native: Any, kept: door.Kept, old_route: str) -> Packed:
    """A record without a place. Earlier ones did not hold what the host was given."""
    route, is_clade = route_of(old_route), bool(host.children_of(native))
    node, text = door.restore(kept, route.syntax)
    if route.maker == CONVERTED:
        given = Shown(*host.given_by_node(node, route, is_clade))
    else:
        given = Shown(*host.given_by_text(text, route))
        if isinstance(kept, str):
            node.name, node.length, node.support = text.name, text.length, text.support
    if _hid_support(native, node, text, old_route):
        given = given._replace(support=None)
    elif route.lender is not None and given.support is None:
        given = given._replace(support=lent_by(node, route.lender))
    fields = node.name, node.length, node.support
    return (
        LAYOUT,
        kept,
        route_text(*route),
        *fields,
        tuple(given._replace(keys=None if given.keys else given.keys)),
    )


def _hid_support(native: Any, node: Node, text: door.NodeText, old_route: str) -> bool:
    """0.4 says so in the route. Before that, DendroPy showed no support beside a name, and its
    drop-in and Bio.Phylo's none from a key.
    """
    if '"support_place"' in old_route:
        return '"support_place": "hidden"' in old_route
    route, host = route_of(old_route), host_of(native)
    if route.maker == CONVERTED:
        return host == "dendropy" and node.name is not None
    return host in ("dendropy", "biopython") and text.has_asked_support(route.syntax)


def _as_shown(
    host: Host, native: Any, support: Any, lender: str | None = None, **values: Any
) -> Packed:
    """A record for an ETE4 node whose props say all, but for the support that it was given."""
    shown = Shown(*host.shown(native, None))._replace(support=support)
    keys = {**(shown.keys or {}), **values}
    node = node_of(host, shown._replace(keys=keys), not host.children_of(native), Counter())
    kept, syntax = door.keep(node)
    is_typed = any(type(value) is not str for value in keys.values())
    return _upgraded(host, native, kept, route_text(CONVERTED, is_typed, syntax, lender))


def _place_of_tips(native: Any, place: Any) -> list[Any]:
    def numbers(first: int, last: int, is_clade: bool) -> tuple[int, int]:
        return first * _TIP_STEP, last * _TIP_STEP + (last - first + 1) * is_clade

    first, last, *children = place
    depth = 0 if native.up is None else 1 + (native.up.up is not None)
    found: list[Any] = [_TREE, depth, *numbers(first, last, bool(native.children))]
    for kept, route, span in children:
        found += kept, route.replace(_SKETCH, CONVERTED), *numbers(span[0], span[1], True)
    return found


def _upgrade_root(host: Host, root: Any, old: Packed | None) -> None:
    members = getattr(root, "props", None) or vars(root) if old else getattr(root, "props", {})
    if old and len(old) == _FLAT and old[8]:
        members[ON_ROOT] = {"header": _header(old[8])}
    if has_old_loan(header := header_in(members)):
        members[ON_ROOT] = {key: value for key, value in header.items() if key != "loan"}
        _note_lent_supports(host, root, *header["loan"])


def _note_lent_supports(host: Host, root: Any, key: str, was: float, on_root: Any) -> None:
    """If the slots still add up to what they `was`, a key that differs from its slot was edited."""
    clades = [native for native in preorder(host, root) if native.children and key in native.props]
    in_slots = sum(filter(None, [on_root, *(clade.support for clade in clades)]))
    in_keys = sum(filter(None, (support_in(clade.props[key]) for clade in clades)))
    were_keys_edited = math.isclose(in_slots, was) and not math.isclose(in_keys, was)
    for clade in clades:
        record = host.record_of(clade)
        if clade is root or (record and "lender" in record[ROUTE]):
            continue
        given = {key: type(clade.props[key])(clade.support)} if were_keys_edited else {}
        host.put_record(
            clade, (*_as_shown(host, clade, None, key, **given), *(record or ())[TREE:])
        )


def _follow_moved_supports(host: Host, root: Any) -> None:
    """In 0.4, an ETE4 tree that was lent its supports did not note where each node stood.

    Its rerooting has moved the supports and left their key behind. The records now get the key on
    the branch that shows its support, as that release gave it back.
    """
    natives = list(preorder(host, root))
    records = [record for record in map(host.record_of, natives) if record]
    lenders = {route_of(record[ROUTE]).lender for record in records} - {None, LABEL}
    if len(lenders) != 1 or any(len(record) > TREE for record in records):
        return
    key = str(lenders.pop())
    clades = [native for native in natives if native.children]
    in_keys = {support_in(clade.props.get(key)) for clade in clades}
    if in_keys.issuperset(clade.support for clade in clades if clade.support is not None):
        for clade in clades[1:]:
            if clade.support != support_in(clade.props.get(key)):
                host.put_record(clade, _with_key_from_slot(host, clade, key))


def _with_key_from_slot(host: Host, clade: Any, key: str) -> Packed:
    record = host.record_of(clade) or _as_shown(host, clade, None)
    route = route_of(record[ROUTE])
    node = door.restore(record[KEPT], route.syntax)[0]
    given = node.name, node.length, clade.support, dict(host.keys_given(node, route)), ()
    if clade.support is None:
        node.attributes.pop(key, None)
    else:
        node.attributes[key] = clade.support
    kept, syntax = door.keep(node)
    return LAYOUT, kept, route_text(route.maker, route.typed, syntax, key), *given[:2], None, given


def _place_by_depth(host: Host, root: Any, depths: dict[Any, int]) -> None:
    """Number the nodes of a rerooted tree as they would have been numbered before it was."""
    turned = _turned_by_depth(host, root, depths)
    # A node waits twice: for its children, and then with the first number below it, for its own.
    waiting: list[tuple[Any, int | None]] = [(root, None)] if turned else []
    number = 0
    while waiting:
        native, first = waiting.pop()
        if first is None:
            above = [(c, None) for c in native.children if _was_above(c, native, turned, depths)]
            below = [(child, None) for child in native.children if (child, None) not in above]
            own = [(native, 0 if native in turned else number)]
            waiting += reversed(
                [*below, *above, *own] if native is root else [*below, *own, *above]
            )
            continue
        record = host.record_of(native)
        if not (record or native.children):
            record = _as_shown(host, native, native.support)
        if record:
            host.put_record(native, (*record, _TREE, depths.get(native, 2), first, number))
        number += 1


def _was_above(child: Any, parent: Any, turned: set[Any], depths: dict[Any, int]) -> bool:
    """Whether a child was its parent's parent, or its sister under the old root."""
    return child in turned or (parent in turned and depths.get(child, -2) == depths.get(parent))


def _turned_by_depth(host: Host, root: Any, depths: dict[Any, int]) -> set[Any]:
    """The clades that now hang from a node that was deeper than they."""

    def depth(native: Any) -> float:
        return depths.get(native, -1 if native.children else math.inf)  # New clades; ETE4's tips.

    turned = set()
    for native in list(preorder(host, root))[1:]:
        above = native.up
        if above is root and len(root.children) == 2:
            above = root.children[root.children[0] is native]  # Its two branches are one.
        has_shallower = any(depth(child) <= depth(native) for child in native.children)
        is_on_path = native.up is root or native.up in turned
        is_moved = depth(native) == 0 or has_shallower or (depth(native) < 0 and above in depths)
        if native.children and is_on_path and is_moved and depth(native) < depth(above):
            turned.add(native)
    return turned if not turned.isdisjoint(depths) else set()


def _header(old: Any) -> dict[str, Any]:
    return door.keep_header(restore_tree(Node(), old)) if old else {}


def dendropy_tree(tree: Any) -> dict[str, Any]:
    """The record of a DendroPy tree itself, whichever release made it."""
    record = getattr(tree, RECORD, {})
    if isinstance(record, dict):
        return record
    header, maker, (_, _, weight, comments, slots) = record
    return {
        "header": _header(header),
        "annotations": [slot[:2] for slot in slots],
        "comments": comments,
        "shows_weight": weight is not None,
        "shows_name": not maker,
    }


def biopython_tree(tree: Any) -> dict[str, Any]:
    """The record of a Bio.Phylo tree itself, whichever release made it."""
    record = getattr(tree, RECORD, {})
    return (
        record if isinstance(record, dict) else {"header": _header(record[0]), "typed": record[1]}
    )
