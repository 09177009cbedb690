"""What a host does not show of a tree, though it comes back through the nodes' records."""

from __future__ import annotations

from collections import Counter
from typing import Any

from ..adapters.host import Host, Shown, preorder
from ..adapters.record import given_in
from ..formats import door
from ..model.node import Node
from ..model.tree import Tree


def unshown_features(host: Host, native: Any, tree: Tree) -> set[str]:
    """Look at every node of the host's tree for ours, as a user would.

    Returns the features, as `RoundTrip` names them, of which something is not to be seen there.
    """
    features = set()
    if not host.has_tree_object:
        features |= {"rooting"} if tree.rooted is not None else set()
        features |= {"attributes"} if tree.attributes else set()
        features |= {"other"} if (tree.name, tree.weight) != (None, None) else set()
    if tree.comments and (host.comment_is_bracket or not host.has_tree_object):
        features.add("other")
    top = host.open(native, Counter())[0]
    for made, node in zip(preorder(host, top), tree.nodes(), strict=True):
        host.decode_keys(made)
        record = host.record_of(made)
        given: Any = given_in(record) if record else None
        features |= _unshown_of(node, Shown(*host.shown(made, given)))
    return features


def _unshown_of(node: Node, shown: Shown) -> set[str]:
    keys, comments = door.notes_of(node, typed=True)
    is_name_a_support = shown.support is not None and door.number(node.name or "") is not None
    is_missing = {
        "names": bool(node.name) and shown.name is None and not is_name_a_support,
        "lengths": node.length is not None and shown.length is None,
        "supports": node.support is not None and shown.support is None,
        "attributes": not keys.keys() <= (shown.keys or {}).keys(),
        "other": not set(comments) <= set(shown.comments),
    }
    return {feature for feature, missing in is_missing.items() if missing}
