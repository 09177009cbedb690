"""A tree's name, rooting, weight, attributes and comments, in a host that has only nodes.

The root carries them. Where the host's rerooting may discard the root, each tip does too.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from typing import Any

from ..formats import door
from ..model.node import Node
from ..model.tree import Tree
from .host import Host, preorder

ON_ROOT, ON_TIPS = "_nwka_tree", "_nwka_from"
# "header": what `door.keep_header` gives; "forks": the root had two children.
Header = dict[str, Any]
MembersOf = Callable[[Any], dict[str, Any]]  # Gives the dict in which a node keeps its data.


def put_header(host: Host, root: Any, tree: Tree | None, members_of: MembersOf) -> None:
    """Leave on the host's nodes what is said of our `tree` itself, if anything is."""
    if tree is None or not (kept := door.keep_header(tree)):
        return
    header = members_of(root)[ON_ROOT] = {"header": kept, "forks": len(host.children_of(root)) == 2}
    for native in () if host.reuses_root else preorder(host, root):
        if not host.children_of(native):
            members_of(native)[ON_TIPS] = header


def header_in(members: dict[str, Any], key: str = ON_ROOT) -> Header:
    """The header that a node has. As text it has come through the host's writer, and is no use."""
    header = members.get(key)
    return header if isinstance(header, dict) else {}


def header_of_root(
    host: Host, root: Any, members_of: MembersOf, has_length: bool, losses: Counter[str]
) -> Header:
    """The header of a node with no parent. A detached clade has none; its length gives it away."""
    members = members_of(root)
    if ON_ROOT in members or has_length or not host.children_of(root):
        return header_in(members)
    return _header_of_tips(host, root, members_of, losses)


def _header_of_tips(host: Host, root: Any, members_of: MembersOf, losses: Counter[str]) -> Header:
    """The header of a tree whose root is new: that of its tips, if they all agree.

    So a graft brings no tree's name along.
    """
    ends = (members_of(_outermost_tip(host, root, side)) for side in (0, -1))
    if not any(ON_TIPS in tip or ON_ROOT in tip for tip in ends):
        return {}  # Most trees have no header.
    tips = [members_of(native) for native in preorder(host, root) if not host.children_of(native)]
    headers = [header_in(tip, ON_TIPS) for tip in tips if ON_TIPS in tip]
    if not headers:  # Releases 0.2 and 0.3 gave the first and last tips the root's own prop.
        return next((found for found in map(header_in, tips) if "header" in found), {})
    agreeing = max(headers.count(headers[0]), headers.count(headers[len(headers) // 2]))
    if len(tips) / 2 < agreeing < len(tips):
        losses["name, rooting or attributes of a tree that was joined to another"] += 1
    return headers[0] if agreeing == len(tips) else {}


def _outermost_tip(host: Host, native: Any, side: int) -> Any:
    while children := host.children_of(native):
        native = children[side]
    return native


def tree_with(header: Header, root: Node, is_rerooted: bool) -> Tree:
    """Our tree over a root. A rooting that the root's shape now contradicts is dropped."""
    tree = door.restore_header(header.get("header", {}), root)
    forks = len(root._children) == 2
    if tree.rooted not in (None, forks) and (is_rerooted or forks != header.get("forks", forks)):
        tree.rooted = None
    return tree
