"""PAML's marks during an edit. `) #1` is read as the attribute `mark`, and `)#1` as a name."""

from __future__ import annotations

from ..hybrids import hybrid_nodes
from ..node import Node
from ..paml import is_mark

MARK_KEY = "mark"


class Marks:
    """The PAML marks of one tree, whether they are attributes or the names of clades."""

    def __init__(self, root: Node, clade_names: set[str]) -> None:
        # In a network whose tags are such as `#3`, one whose partner was pruned is no mark either.
        self._are_labels = any(map(is_mark, clade_names)) and not any(
            is_mark(node._name) for node in hybrid_nodes(root)
        )

    def label_of(self, node: Node) -> str | None:
        """A clade's name, if that is its mark."""
        if not (self._are_labels and is_mark(node._name) and node._children):
            return None
        return None if MARK_KEY in node._keys() else node._name

    def of(self, node: Node) -> str:
        mark = node.attributes[MARK_KEY] if MARK_KEY in node._keys() else self.label_of(node)
        return str(mark) if is_mark(mark) else ""

    def restore_form(self, node: Node) -> None:
        """Make the attribute a label again, if the tree had them so and the node has room."""
        has_room = node._children and node._name is None and node._support is None
        if self._are_labels and has_room and self.of(node):
            node._name = node.attributes.pop(MARK_KEY)

    def hand_down(self, node: Node) -> bool:
        """Say a clade's `$1` as `#1` on its own branch and `$1` on each child, which is the same.

        The branch can then be turned or removed. Returns whether a mark was added below.
        """
        mark = self.of(node)
        if not mark.startswith("$"):
            return False
        self.give(node, for_one_branch(mark))
        waiting, has_added = list(node._children), False
        while waiting:
            child = waiting.pop()
            if not (own := self.of(child)):
                self.give(child, mark if child._children else for_one_branch(mark))
                has_added = True
            elif own.startswith("#"):  # It overrides the clade's mark, on its own branch alone.
                waiting += child._children
        return has_added

    def give(self, node: Node, mark: str) -> None:
        """Mark a node's branch, in the form that this tree has its marks in."""
        if self.label_of(node):
            node._name = None
        node.attributes[MARK_KEY] = mark
        self.restore_form(node)


def for_one_branch(mark: str) -> str:
    return "#" + mark[1:]
