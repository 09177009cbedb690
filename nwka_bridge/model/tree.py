"""A tree: its root, and what is said about the tree as a whole."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from .attributes import Attributes
from .diff import differences
from .node import Node, checked_comments, checked_name, checked_number

# A tree without its nodes: name, rooted, weight, attributes, comments, the weight as read.
# Pickles hold these, so the layout is a file format.
Header = tuple[str | None, bool | None, float | None, Attributes, list[str], str]

_HYBRID_TAG = re.compile(r"#([A-Za-z]*[0-9]+)\Z")


class Tree:
    """`rooted` is True, False or None for unknown. Trees are equal when `diff` finds nothing."""

    __slots__ = ("_attributes", "_weight_text", "comments", "name", "root", "rooted", "weight")

    def __init__(
        self,
        root: Node | None = None,
        *,
        name: str | None = None,
        rooted: bool | None = None,
        weight: float | None = None,
        attributes: Mapping[str, Any] | None = None,
        comments: Iterable[str] = (),
    ) -> None:
        if root is not None and not isinstance(root, Node):
            raise TypeError(f"a root must be a Node, not {type(root).__name__}; loads() reads text")
        self.root = root or Node()
        self.name = checked_name(name)
        self.rooted = rooted
        self.weight = checked_number("weight", weight)
        self.comments = checked_comments(comments)
        self._attributes = Attributes(attributes or ())
        self._weight_text = ""

    @property
    def attributes(self) -> Attributes:
        return self._attributes

    @attributes.setter
    def attributes(self, attributes: Mapping[str, Any]) -> None:
        self._attributes = Attributes(attributes)

    def nodes(self) -> Iterator[Node]:
        """Every node, in preorder."""
        return self.root.nodes()

    def postorder(self) -> Iterator[Node]:
        """Every node, children before their parent."""
        return self.root.postorder()

    def tips(self) -> Iterator[Node]:
        return self.root.tips()

    def find(self, name: str) -> Node | None:
        """The first node in preorder with exactly this name, or None."""
        return self.root.find(name)

    def find_all(self, name: str) -> list[Node]:
        return self.root.find_all(name)

    def hybrids(self) -> dict[str, list[Node]]:
        """The nodes of a network that share a tag, by tag: `X#H1` and `#H1` under `"H1"`."""
        groups: dict[str, list[Node]] = {}
        for node in self.nodes():
            if tag := hybrid_tag(node.name):
                groups.setdefault(tag, []).append(node)
        return {tag: nodes for tag, nodes in groups.items() if len(nodes) > 1}

    def copy(self) -> Tree:
        """An independent copy."""
        return restore_tree(self.root.copy(), header_of(self))

    __copy__ = copy

    def __reduce__(self) -> tuple[Any, ...]:
        return restore_tree, (self.root, header_of(self))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Tree):
            return NotImplemented
        return next(differences(self, other), None) is None

    def __repr__(self) -> str:
        name = "" if self.name is None else f"name={self.name!r}, "
        return f"Tree({name}{sum(1 for _ in self.tips())} tips)"


def hybrid_tag(name: str | None) -> str | None:
    match = _HYBRID_TAG.search(name) if name and "#" in name else None
    return match[1] if match else None


def header_of(tree: Tree) -> Header:
    attributes, comments = tree.attributes.copy(), list(tree.comments)
    return tree.name, tree.rooted, tree.weight, attributes, comments, tree._weight_text


def restore_tree(root: Node, header: Header) -> Tree:
    """Pickles name this function."""
    tree = Tree(root)
    tree.name, tree.rooted, tree.weight, attributes, comments, tree._weight_text = header
    tree._attributes, tree.comments = attributes.copy(), comments[:]
    return tree
