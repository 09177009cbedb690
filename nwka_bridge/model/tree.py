"""A tree: its root, and what is said about the tree as a whole."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from typing import Any, TextIO

from ..errors import report_losses
from .attributes import Attributes
from .diff import differences
from .edits.labels import labels_from, set_labels
from .edits.renaming import rename
from .edits.rerooting import reroot
from .edits.stripping import strip
from .edits.unary_nodes import collapse_unary
from .hybrids import hybrid_tag as hybrid_tag
from .hybrids import hybrids
from .node import Node, checked_comments, checked_name, checked_number
from .printing import drawing, outline

# A tree without its nodes: name, rooted, weight, attributes, comments, the weight as read.
# Pickles hold these, so the layout is a file format.
Header = tuple[str | None, bool | None, float | None, Attributes, list[str], str]

EDITED_TREE = "the edited tree"  # The target that a loss names.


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
        return hybrids(self.root)

    def rename(self, names: Mapping[str, str]) -> set[str]:
        """Give every node whose name is a key the new name. Returns the keys that were found."""
        return rename(self, names)

    def strip(self, *what: str) -> None:
        """Remove any of "lengths", "supports" and "internal-names"."""
        strip(self, what)

    def label_from(self, key: str) -> None:
        """Move an attribute into each internal node's label, in place of its name and supports.

        A number, or `95/100`, becomes the supports, and anything else the name.
        """
        labels = labels_from(self, key)
        if not any(labels.values()):
            raise ValueError(f"no internal node has the attribute {key!r}")
        set_labels(labels, key)

    def collapse_unary(self, *, branch_keys: Iterable[str] = (), strict: bool = False) -> None:
        """Remove each node with one child, and join its two branches.

        What has no place then is a LossWarning, or under `strict` a LossError and no change.
        """
        keys = _several(branch_keys)
        self._edit(lambda tree, losses: collapse_unary(tree, keys, losses), strict)

    def reroot(
        self, outgroup: Iterable[str], *, branch_keys: Iterable[str] = (), strict: bool = False
    ) -> None:
        """Put the root halfway along the branch that leads to the outgroup, one name or several.

        Lengths, supports and the attributes in `branch_keys` stay on their branches. What has no
        place is a LossWarning, or under `strict` a LossError and no change.
        """
        names, keys = _several(outgroup), _several(branch_keys)
        self._edit(lambda tree, losses: reroot(tree, names, keys, losses), strict)

    def _edit(self, edit: Callable[[Tree, Counter[str]], object], strict: bool) -> None:
        """Under `strict` it is tried on a copy first, so that a refusal changes nothing."""
        for tree in (self.copy(), self) if strict else (self,):
            losses: Counter[str] = Counter()
            edit(tree, losses)
            report_losses(EDITED_TREE, losses, strict)

    def show(
        self,
        attributes: str | Iterable[str] = (),
        *,
        supports: bool = True,
        exact: bool = False,
        width: int | None = None,
        file: TextIO | None = None,
    ) -> None:
        """Print the whole tree as `nwka show` does, with these attributes; "*" is all of them."""
        from ..drawing.outline import show

        show(self, attributes, supports=supports, exact=exact, width=width, file=file)

    def _repr_mimebundle_(
        self, include: Collection[str] | None = None, exclude: Collection[str] | None = None
    ) -> dict[str, str]:
        from ..drawing.notebook import mimebundle

        return mimebundle(self, include, exclude)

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
        return f"Tree({name}{sum(1 for _ in self.tips())} tips: {outline(self.root)})"

    def __str__(self) -> str:
        return drawing(self.root)


def _several(names: Iterable[str]) -> tuple[str, ...]:
    return (names,) if isinstance(names, str) else tuple(names)


def header_of(tree: Tree) -> Header:
    attributes, comments = tree.attributes.copy(), list(tree.comments)
    return tree.name, tree.rooted, tree.weight, attributes, comments, tree._weight_text


def restore_tree(root: Node, header: Header) -> Tree:
    """Pickles name this function."""
    tree = Tree(root)
    tree.name, tree.rooted, tree.weight, attributes, comments, tree._weight_text = header
    tree._attributes, tree.comments = attributes.copy(), comments[:]
    return tree
