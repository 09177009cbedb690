"""The keys of a tree that FigTree must be given as text. It crashes on a key of mixed kinds."""

from __future__ import annotations

from collections.abc import Callable
from numbers import Real

from ....model.tree import Tree
from ..literals import figtree_colour, length_number, number


def text_keys(tree: Tree, wanted: Callable[[str], bool] | None) -> tuple[set[str], bool]:
    """The keys with text or with mixed kinds, and whether the internal labels are mixed.

    FigTree files an internal node's label under the key `label`, as a number if it spells one.
    """
    kinds: dict[str, set[str]] = {}
    labels = set()
    for node in tree.nodes():
        for key, value in node.attributes.items():
            if wanted is None or wanted(key):
                kinds.setdefault(key, set()).add(_kind(value))
        if not node.is_tip and (node.name is not None or node.support is not None):
            is_text = node.name is not None and length_number(node.name) is None
            labels.add("text" if is_text else "number")
            if node.name is not None and node.name.startswith("#"):
                labels.add("colour")  # As FigTree would try to read a hybrid's `#H1`.
    keys = {key for key, found in kinds.items() if len(found) > 1 or "text" in found}
    return keys, len(labels | kinds.get("label", set())) > 1


def _kind(value: object) -> str:
    if isinstance(value, bool):
        return "bool"
    if isinstance(value, Real):
        return "number" if number(str(value)) is not None else "text"
    if isinstance(value, (list, tuple)):
        return "list"
    return "colour" if figtree_colour(value) else "text"
