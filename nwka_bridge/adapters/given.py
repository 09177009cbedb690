"""What a record says: our node as it was, and what the host was given for it."""

from __future__ import annotations

from ..formats import door
from ..model.node import Node
from .host import Host, Showing, Shown
from .loans import Loan, lent_by, loan_to
from .record import CONVERTED, HIDDEN, IN_PLACE_OF_NAME, Record, Route, route_of

# Our node, what its text says, its route, what the host was given, and any loan in that.
Given = tuple[Node, door.NodeText, Route, Showing, Loan | None]


def given_by(host: Host, kept: door.Kept, route_text: str, is_clade: bool) -> Given:
    """Open the first two fields of a record."""
    route = route_of(route_text)
    is_read = route.maker != CONVERTED
    wants_texts = is_read and not (route.typed or host.decodes_keys_on_demand)
    node, written = door.restore(kept, route.syntax, wants_texts)
    if not is_read:
        given = host.given_by_node(node, route, is_clade)
    else:
        if node._name is not written.name and written.source[:1] != ")":  # NEXUS translated it.
            written.name = written.shown_name = node._name
        given = host.given_by_text(written, route)
    if route.support_place is not None:
        given = _with_support_placed(given, node, route)
    name, _, slot, _, _ = given
    may_be_lent = slot is not None and (slot != node._support or written.field_keys)
    return (
        node,
        written,
        route,
        given,
        loan_to(node, written, route, name, slot) if may_be_lent else None,
    )


def shown_at_first(host: Host, record: Record) -> Shown:
    """What the host was given for a record's node."""
    return Shown(*given_by(host, record.kept, record.route, not record.is_of_tip)[3])


def _with_support_placed(given: Showing, node: Node, route: Route) -> Showing:
    """What a node showed once the builder had lent it a support, or hidden the one that it had."""
    name, length, support, keys, comments = given
    if route.support_place == HIDDEN:
        support = None
    elif route.lender is None:
        support = node._support
    elif support is None:
        support = lent_by(node, route.lender)
    return (
        None if route.support_place == IN_PLACE_OF_NAME else name,
        length,
        support,
        keys,
        comments,
    )
