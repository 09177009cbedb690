"""A tree: its root, and what is said about the tree as a whole."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, TextIO, TypeVar

from ..errors import EDITED_TREE, InputWarning, report_losses, warn
from ..wording import class_of
from .attributes import Attributes
from .diff import differences
from .hybrids import hybrid_tag as hybrid_tag
from .hybrids import hybrids
from .node import Node, checked_comments, checked_name, checked_number
from .printing import drawing, outline

if TYPE_CHECKING:
    from .edits.ledger import Ledger

# A tree without its nodes: name, rooted, weight, attributes, comments, the weight as read,
# NEXUS's star and origin. Pickles hold these, so the layout is a file format.
Header = tuple[str | None, bool | None, float | None, Attributes, list[str], str, bool, Any]

Result = TypeVar("Result")


class Tree:
    """`rooted` is True, False or None for unknown. Trees are equal when `diff` finds nothing."""

    __slots__ = (
        "_attributes",
        "_is_default",
        "_origin",
        "_weight_text",
        "comments",
        "name",
        "root",
        "rooted",
        "weight",
    )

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
            raise TypeError(
                f"a root must be a Node of nwka_bridge, not {class_of(root)}; "
                "loads() reads text, and convert() takes another library's tree"
            )
        self.root = root or Node()
        self.name = checked_name(name)
        self.rooted = rooted
        self.weight = checked_number("weight", weight)
        self.comments = checked_comments(comments)
        self._attributes = Attributes(attributes or ())
        self._weight_text = ""
        self._is_default = False  # NEXUS marks its default tree: `TREE * name`.
        self._origin: Any = None  # Its place in a NEXUS file, which a TREESET may give.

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

    def common_ancestor(self, names: Iterable[str]) -> Node:
        """The lowest node that has all the nodes of these names in its subtree."""
        from .edits.choosing import common_ancestor

        return common_ancestor(self.root, _several(names))

    def ages(self, youngest: float | None = None) -> dict[Node, float]:
        """Each node's age, in preorder: in the units of the lengths, or by MrBayes's `clockrate`.

        `youngest` is the age of the youngest tip. Without it, that comes from a key such as
        `height` or `age` that agrees with the lengths, or else is 0.
        """
        from .ages import ages_of

        ages, doubt = ages_of(self, youngest)
        if doubt:
            warn(InputWarning(doubt))
        return ages

    # The edits change the tree in place. What then has no place is a LossWarning, or under `strict`
    # a LossError and no change. Each imports its module, which reading and writing do not need.

    def rename(self, names: Mapping[str, str]) -> set[str]:
        """Give every node whose name is a key the new name. Returns the keys that were found."""
        from .edits.renaming import rename

        return rename(self, names)

    def name_from(self, key: str, *, strict: bool = False) -> None:
        """Name each tip that has this attribute after it."""
        from .edits.tip_names import name_from, shared_names_doubt

        if shared := self._edit(lambda tree, ledger: name_from(tree, key, ledger), (), strict):
            warn(InputWarning(shared_names_doubt(shared)))

    def lengths_from(
        self, key: str, *, branch_keys: Iterable[str] = (), strict: bool = False
    ) -> None:
        """Work out every length from the nodes' dates, ages or divergences under this key.

        A value of the branch, such as `length_median` or one in `branch_keys`, is taken as it is.
        """
        from .edits.lengths import lengths_from, negative_lengths_doubt

        if count := self._edit(lambda t, ledger: lengths_from(t, key, ledger), branch_keys, strict):
            warn(InputWarning(negative_lengths_doubt(key, count)))

    def keep_clade(self, names: Iterable[str]) -> None:
        """Keep only the subtree under the common ancestor of these names."""
        from .edits.pruning import keep_clade

        kept = _several(names)
        self._edit(lambda tree, ledger: keep_clade(tree, kept, ledger), (), False)

    def keep_tips(
        self, names: Iterable[str], *, branch_keys: Iterable[str] = (), strict: bool = False
    ) -> None:
        """Remove all other tips. An internal node's name stands for the tips below it."""
        from .edits.pruning import keep_tips

        kept = _several(names)
        self._edit(lambda tree, ledger: keep_tips(tree, kept, ledger), branch_keys, strict)

    def drop_tips(
        self, names: Iterable[str], *, branch_keys: Iterable[str] = (), strict: bool = False
    ) -> None:
        """Remove these tips. The branches round a node that is left with one child are joined."""
        from .edits.pruning import drop_tips

        dropped = _several(names)
        self._edit(lambda tree, ledger: drop_tips(tree, dropped, ledger), branch_keys, strict)

    def collapse_unary(self, *, branch_keys: Iterable[str] = (), strict: bool = False) -> None:
        """Remove each node with one child, and join its two branches."""
        from .edits.unary_nodes import remove_all_unary

        self._edit(remove_all_unary, branch_keys, strict)

    def reroot(
        self, outgroup: Iterable[str], *, branch_keys: Iterable[str] = (), strict: bool = False
    ) -> None:
        """Put the root halfway along the branch that leads to the outgroup, one name or several.

        Lengths, supports and the attributes in `branch_keys` stay on their branches.
        """
        from .edits.rerooting import reroot

        names = _several(outgroup)
        self._edit(lambda tree, ledger: reroot(tree, names, ledger), branch_keys, strict)

    def root_at_midpoint(self, *, branch_keys: Iterable[str] = (), strict: bool = False) -> None:
        """Put the root halfway along the longest path between two tips."""
        from .edits.midpoint import root_at_midpoint

        self._edit(root_at_midpoint, branch_keys, strict)

    def unroot(self, *, branch_keys: Iterable[str] = (), strict: bool = False) -> None:
        """Mark the tree as unrooted. If the root has two children, join their branches."""
        from .edits.unrooting import unroot

        self._edit(unroot, branch_keys, strict)

    def collapse_below(
        self, support: float | str, *, key: str | None = None, strict: bool = False
    ) -> None:
        """Collapse each branch whose support, or whose attribute `key`, is lower than this.

        "70%" is 70 in a tree of percentages, and 0.7 in one of probabilities.
        """
        from .edits.weak_branches import collapse_below
        from .thresholds import Threshold

        least = Threshold.of(support, key)
        if doubt := self._edit(lambda t, ledger: collapse_below(t, least, ledger), (), strict):
            warn(InputWarning(doubt))

    def collapse_shorter(self, length: float, *, strict: bool = False) -> None:
        """Collapse each internal branch that is shorter than this."""
        from .edits.weak_branches import collapse, short_branches

        self._edit(lambda t, ledger: collapse(t, short_branches(t, length), ledger), (), strict)

    def resolve_polytomies(self) -> None:
        """Leave no node with over two children. New branches have length 0 and no support."""
        from .edits.polytomies import resolve_polytomies

        resolve_polytomies(self)

    def ladderize(self) -> None:
        """Put smaller clades before larger ones."""
        from .edits.ladderizing import ladderize

        self._edit(ladderize, (), False)

    def label_from(self, key: str) -> None:
        """Move an attribute into each internal node's label, in place of its name and supports.

        A number, or `95/100`, becomes the supports, and anything else the name.
        """
        from .edits.labels import label_from

        label_from(self, key)

    def strip(self, *what: str) -> None:
        """Remove any of "lengths", "supports" and "internal-names"."""
        from .edits.stripping import strip

        strip(self, what)

    def _edit(
        self, edit: Callable[[Tree, Ledger], Result], branch_keys: Iterable[str], strict: bool
    ) -> Result:
        """Under `strict` it is tried on a copy first, so that a refusal changes nothing."""
        from .edits.ledger import Ledger

        keys = _several(branch_keys)
        for tree in (self.copy(), self) if strict else (self,):
            ledger = Ledger(keys)
            result = edit(tree, ledger)
            report_losses(EDITED_TREE, ledger.losses, strict)
        for notice in ledger.notices("branch_keys="):
            warn(InputWarning(notice))
        return result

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


def check_own_tree(thing: object, function: str) -> None:
    """Refuse anything but our own Tree, for a function that changes its tree in place."""
    if isinstance(thing, Tree):
        return
    raise TypeError(
        f"{function} changes a tree in place, so it takes nwka_bridge's Tree, not "
        f"{class_of(thing)}. nb.convert(tree) makes one of any library's tree or node, and "
        "nb.convert(changed, library) takes the result back"
    )


def _several(names: Iterable[str]) -> tuple[str, ...]:
    return (names,) if isinstance(names, str) else tuple(names)


def header_of(tree: Tree) -> Header:
    attributes, comments = tree.attributes.copy(), list(tree.comments)
    as_read = tree._weight_text, tree._is_default, tree._origin
    return tree.name, tree.rooted, tree.weight, attributes, comments, *as_read


def restore_tree(root: Node, header: Header) -> Tree:
    """Pickles name this function."""
    tree = Tree(root)
    tree.name, tree.rooted, tree.weight, attributes, comments, tree._weight_text = header[:6]
    tree._is_default, tree._origin = header[6:] or (False, None)  # Old pickles lack them.
    tree._attributes, tree.comments = attributes.copy(), comments[:]
    return tree
