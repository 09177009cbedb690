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
    """A phylogenetic tree: its `root`, which is a `Node`, and what is said of it as a whole.

    The arguments are also its fields. `rooted` is True, False, or None for unknown. `weight` is the
    tree's share of a sample, as in `[&W 0.25]`. `attributes` and `comments` are the tree's own, not
    its root's. Two trees are equal when `diff` finds nothing. `print` shows the first 50 nodes.

    The methods that edit it work in place, and after an error it is unchanged. A value that then
    has no place is a `LossWarning`, and one that may no longer be true an `InputWarning`.

    >>> import nwka_bridge as nb
    >>> tree = nb.Tree(nb.Node(children=[nb.Node("a", 1.5), nb.Node("b", 2)]), rooted=True)
    >>> print(nb.dumps(tree), end="")
    [&R] (a:1.5,b:2.0);
    """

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
        """The values of the tree as a whole, such as a sample's `lnP`. A dict may be assigned."""
        return self._attributes

    @attributes.setter
    def attributes(self, attributes: Mapping[str, Any]) -> None:
        self._attributes = Attributes(attributes)

    def nodes(self) -> Iterator[Node]:
        """Iterate over every node, each before its children (in preorder).

        >>> import nwka_bridge as nb
        >>> [node.name for node in nb.loads("((a,b)n,c)r;").nodes()]
        ['r', 'n', 'a', 'b', 'c']
        """
        return self.root.nodes()

    def postorder(self) -> Iterator[Node]:
        """Iterate over every node, each after its children.

        >>> import nwka_bridge as nb
        >>> [node.name for node in nb.loads("((a,b)n,c)r;").postorder()]
        ['a', 'b', 'n', 'c', 'r']
        """
        return self.root.postorder()

    def tips(self) -> Iterator[Node]:
        """Iterate over the nodes that have no children, in the order of the file.

        >>> import nwka_bridge as nb
        >>> [tip.name for tip in nb.loads("((a,b)n,c);").tips()]
        ['a', 'b', 'c']
        """
        return self.root.tips()

    def find(self, name: str) -> Node | None:
        """Return the first node in preorder with exactly this name, or None.

        >>> import nwka_bridge as nb
        >>> nb.loads("(a:1,b:2);").find("b")
        Node(name='b', length=2.0)
        """
        return self.root.find(name)

    def find_all(self, name: str) -> list[Node]:
        """List every node with exactly this name, in preorder.

        >>> import nwka_bridge as nb
        >>> [node.length for node in nb.loads("((cat:1,dog:2),cat:3);").find_all("cat")]
        [1.0, 3.0]
        """
        return self.root.find_all(name)

    def hybrids(self) -> dict[str, list[Node]]:
        """Return the nodes of a network that share a tag, by tag. A plain tree has none.

        >>> import nwka_bridge as nb
        >>> nb.loads("((a,x#H1),(#H1,b));").hybrids()
        {'H1': [Node(name='x#H1'), Node(name='#H1')]}
        """
        return hybrids(self.root)

    def common_ancestor(self, names: Iterable[str]) -> Node:
        """Return the node of the smallest clade that holds all the nodes of these names.

        A name that the tree lacks is a `ValueError`.

        >>> import nwka_bridge as nb
        >>> nb.loads("((a,(b,c)80)95,d);").common_ancestor(["a", "c"]).support
        95.0
        """
        from .edits.choosing import common_ancestor

        return common_ancestor(self.root, _several(names))

    def ages(self, youngest: float | None = None) -> dict[Node, float]:
        """Return each node's age, in a dict by node, in preorder.

        Ages are in the units of the lengths, or divided by MrBayes's `clockrate` if the tree has
        one. `youngest` is the age of the youngest tip. Without it, that comes from a key such as
        `height` or `age` that agrees with the lengths, or else is 0. An `InputWarning` says when
        the ages are in doubt.

        >>> import nwka_bridge as nb
        >>> tree = nb.loads("((a:1,b:2):1,c:3);")
        >>> ages = tree.ages()
        >>> ages[tree.root], ages[tree.find("a")]
        (3.0, 1.0)
        """
        from .ages import ages_of

        ages, doubt = ages_of(self, youngest)
        if doubt:
            warn(InputWarning(doubt))
        return ages

    # The edits change the tree in place. What then has no place is a LossWarning, or under `strict`
    # a LossError and no change. Each imports its module, which reading and writing do not need.

    def rename(self, names: Mapping[str, str]) -> set[str]:
        """Rename tips and clades, by a dict from old names to new ones.

        All change at once, so two can be swapped. Returns the old names that were found.

        >>> import nwka_bridge as nb
        >>> tree = nb.loads("(a,b);")
        >>> tree.rename({"a": "Aus", "z": "Zus"})
        {'a'}
        >>> print(nb.dumps(tree), end="")
        (Aus,b);
        """
        from .edits.renaming import rename

        return rename(self, names)

    def name_from(self, key: str, *, strict: bool = False) -> None:
        """Name each tip after its attribute `key`. A tip without it keeps its name.

        What is dropped is a `LossWarning`, or under `strict` a `LossError` and no change.
        A name that is replaced counts as dropped. Tips that come to share a name are an
        `InputWarning`, and a key that no tip has is a `ValueError`.

        >>> import nwka_bridge as nb
        >>> tree = nb.loads("([&species=cat],b);")
        >>> tree.name_from("species")
        >>> [tip.name for tip in tree.tips()]
        ['cat', 'b']
        """
        from .edits.tip_names import name_from, shared_names_doubt

        if shared := self._edit(lambda tree, ledger: name_from(tree, key, ledger), (), strict):
            warn(InputWarning(shared_names_doubt(shared)))

    def lengths_from(
        self, key: str, *, branch_keys: Iterable[str] = (), strict: bool = False
    ) -> None:
        """Work out every length from the nodes' dates, ages or divergences under `key`.

        If `key` describes the branch, as `length_median` does and those in `branch_keys` do, its
        value is the length. Negative lengths are an `InputWarning`, and a node that needs the key
        and lacks it is a `ValueError`.
        What is dropped is a `LossWarning`, or under `strict` a `LossError` and no change.

        >>> import nwka_bridge as nb
        >>> tree = nb.loads("(a[&date=2020.5],b[&date=2021.0])[&date=2019.0];")
        >>> tree.lengths_from("date")
        >>> [tip.length for tip in tree.tips()]
        [1.5, 2.0]
        """
        from .edits.lengths import lengths_from, negative_lengths_doubt

        if count := self._edit(lambda t, ledger: lengths_from(t, key, ledger), branch_keys, strict):
            warn(InputWarning(negative_lengths_doubt(key, count)))

    def keep_clade(self, names: Iterable[str]) -> None:
        """Keep only the smallest clade that holds all these names, with the branch above it.

        A name that the tree lacks is a `ValueError`.

        >>> import nwka_bridge as nb
        >>> tree = nb.loads("((a:1,(b:1,c:1):1):2,d:1);")
        >>> tree.keep_clade(["a", "c"])
        >>> print(nb.dumps(tree), end="")
        (a:1,(b:1,c:1):1):2;
        """
        from .edits.pruning import keep_clade

        kept = _several(names)
        self._edit(lambda tree, ledger: keep_clade(tree, kept, ledger), (), False)

    def keep_tips(
        self, names: Iterable[str], *, branch_keys: Iterable[str] = (), strict: bool = False
    ) -> None:
        """Remove all tips but these. A clade's name stands for its tips.

        Branches are joined as by `drop_tips`, and a name that the tree lacks is a `ValueError`.
        `branch_keys` names attributes of your own that describe a branch, and not its node.
        What is dropped is a `LossWarning`, or under `strict` a `LossError` and no change.

        >>> import nwka_bridge as nb
        >>> tree = nb.loads("((a:1,b:1):2,(c:1,d:1):2);")
        >>> tree.keep_tips(["a", "c", "d"])
        >>> print(nb.dumps(tree), end="")
        (a:3.0,(c:1,d:1):2);
        """
        from .edits.pruning import keep_tips

        kept = _several(names)
        self._edit(lambda tree, ledger: keep_tips(tree, kept, ledger), branch_keys, strict)

    def drop_tips(
        self, names: Iterable[str], *, branch_keys: Iterable[str] = (), strict: bool = False
    ) -> None:
        """Remove these tips. A clade's name stands for its tips.

        A node that is left with one child goes too. Its two branches become one, with the sum of
        their lengths and the higher support. A name that the tree lacks is a `ValueError`.
        `branch_keys` names attributes of your own that describe a branch, and not its node.
        What is dropped is a `LossWarning`, or under `strict` a `LossError` and no change.

        >>> import nwka_bridge as nb
        >>> tree = nb.loads("((a:1,b:1):2,c:3);")
        >>> tree.drop_tips("b")
        >>> print(nb.dumps(tree), end="")
        (a:3.0,c:3);
        """
        from .edits.pruning import drop_tips

        dropped = _several(names)
        self._edit(lambda tree, ledger: drop_tips(tree, dropped, ledger), branch_keys, strict)

    def collapse_unary(self, *, branch_keys: Iterable[str] = (), strict: bool = False) -> None:
        """Remove each node that has one child, and join its two branches.

        `branch_keys` names attributes of your own that describe a branch, and not its node.
        What is dropped is a `LossWarning`, or under `strict` a `LossError` and no change.

        >>> import nwka_bridge as nb
        >>> tree = nb.loads("((a:1):2,b:3);")
        >>> tree.collapse_unary()
        >>> print(nb.dumps(tree), end="")
        (a:3.0,b:3);
        """
        from .edits.unary_nodes import remove_all_unary

        self._edit(remove_all_unary, branch_keys, strict)

    def reroot(
        self, outgroup: Iterable[str], *, branch_keys: Iterable[str] = (), strict: bool = False
    ) -> None:
        """Put the root halfway along the branch that leads to the outgroup, one name or several.

        Lengths, supports and other values of a branch stay on that branch. An `InputWarning` names
        what depended on the old root, such as heights. It is a `ValueError` if a name is missing,
        if no branch parts the outgroup from the rest, or if the tree is a network.
        `branch_keys` names attributes of your own that describe a branch, and not its node.
        What is dropped is a `LossWarning`, or under `strict` a `LossError` and no change.

        >>> import nwka_bridge as nb
        >>> tree = nb.loads("((a:2,b:1)95:1,c:1,d:1);")
        >>> tree.reroot("a")
        >>> print(nb.dumps(tree), end="")
        [&R] (a:1.0,(b:1,(c:1,d:1)95:1):1.0);
        """
        from .edits.rerooting import reroot

        names = _several(outgroup)
        self._edit(lambda tree, ledger: reroot(tree, names, ledger), branch_keys, strict)

    def root_at_midpoint(self, *, branch_keys: Iterable[str] = (), strict: bool = False) -> None:
        """Put the root halfway along the longest path between two tips.

        Values move, and it warns, as in `reroot`. A missing length is a `ValueError`.
        `branch_keys` names attributes of your own that describe a branch, and not its node.
        What is dropped is a `LossWarning`, or under `strict` a `LossError` and no change.

        >>> import nwka_bridge as nb
        >>> tree = nb.loads("(a:5,b:1,c:1);")
        >>> tree.root_at_midpoint()
        >>> print(nb.dumps(tree), end="")
        [&R] (a:3.0,(b:1,c:1):2.0);
        """
        from .edits.midpoint import root_at_midpoint

        self._edit(root_at_midpoint, branch_keys, strict)

    def unroot(self, *, branch_keys: Iterable[str] = (), strict: bool = False) -> None:
        """Mark the tree as unrooted. If the root has two children, join their branches.

        A network is a `ValueError`.
        `branch_keys` names attributes of your own that describe a branch, and not its node.
        What is dropped is a `LossWarning`, or under `strict` a `LossError` and no change.

        >>> import nwka_bridge as nb
        >>> tree = nb.loads("((a:1,b:1):1,c:2);")
        >>> tree.unroot()
        >>> print(nb.dumps(tree), end="")
        [&U] (a:1,b:1,c:3.0);
        """
        from .edits.unrooting import unroot

        self._edit(unroot, branch_keys, strict)

    def collapse_below(
        self, support: float | str, *, key: str | None = None, strict: bool = False
    ) -> None:
        """Collapse each branch whose support, or whose attribute `key`, is lower than `support`.

        "70%" is 70 in a tree of percentages, and 0.7 in one of probabilities; a plain number on the
        wrong scale is an `InputWarning`. A tree without supports is judged by `posterior` or the
        like, and a branch that has none stays. A collapsed branch's length goes to those below it.
        What is dropped is a `LossWarning`, or under `strict` a `LossError` and no change.

        >>> import nwka_bridge as nb
        >>> tree = nb.loads("((a,b)0.6,(c,d)0.9,e);")
        >>> tree.collapse_below("70%")
        >>> print(nb.dumps(tree), end="")
        (a,b,(c,d)0.9,e);
        """
        from .edits.weak_branches import collapse_below
        from .thresholds import Threshold

        least = Threshold.of(support, key)
        if doubt := self._edit(lambda t, ledger: collapse_below(t, least, ledger), (), strict):
            warn(InputWarning(doubt))

    def collapse_shorter(self, length: float, *, strict: bool = False) -> None:
        """Collapse each internal branch shorter than `length`, adding it to those below it.

        What is dropped is a `LossWarning`, or under `strict` a `LossError` and no change.

        >>> import nwka_bridge as nb
        >>> tree = nb.loads("((a:1,b:1):0.25,(c:1,d:1):2,e:1);")
        >>> tree.collapse_shorter(0.5)
        >>> print(nb.dumps(tree), end="")
        (a:1.25,b:1.25,(c:1,d:1):2,e:1);
        """
        from .edits.weak_branches import collapse, short_branches

        self._edit(lambda t, ledger: collapse(t, short_branches(t, length), ledger), (), strict)

    def resolve_polytomies(self) -> None:
        """Add branches until no node has over two children. An unrooted tree's root keeps three.

        The new branches have no support, and the length 0 if the tree has lengths.

        >>> import nwka_bridge as nb
        >>> tree = nb.loads("[&R] (a:1,b:1,c:1);")
        >>> tree.resolve_polytomies()
        >>> print(nb.dumps(tree), end="")
        [&R] ((a:1,b:1):0.0,c:1);
        """
        from .edits.polytomies import resolve_polytomies

        resolve_polytomies(self)

    def ladderize(self) -> None:
        """Order each node's children so that smaller clades come before larger ones.

        An `InputWarning` names values that depend on that order, such as ASTRAL's `q2` and `q3`.

        >>> import nwka_bridge as nb
        >>> tree = nb.loads("(((a,b),c),d);")
        >>> tree.ladderize()
        >>> print(nb.dumps(tree), end="")
        (d,(c,(a,b)));
        """
        from .edits.ladderizing import ladderize

        self._edit(ladderize, (), False)

    def label_from(self, key: str) -> None:
        """Move the attribute `key` into each clade's label, in place of its name and supports.

        A number, or `95/100`, becomes the supports, and anything else the name. A key that no clade
        has is a `ValueError`.

        >>> import nwka_bridge as nb
        >>> tree = nb.loads("((a,b)[&posterior=0.9],c);")
        >>> tree.label_from("posterior")
        >>> print(nb.dumps(tree), end="")
        ((a,b)0.9,c);
        """
        from .edits.labels import label_from

        label_from(self, key)

    def strip(self, *what: str) -> None:
        """Remove any of "lengths", "supports" and "internal-names". Other words are a `ValueError`.

        Attributes that are supports, such as `posterior`, go with the supports.

        >>> import nwka_bridge as nb
        >>> tree = nb.loads("((a:1,b:1)95/100:1,c:2);")
        >>> tree.strip("lengths", "supports")
        >>> print(nb.dumps(tree), end="")
        ((a,b),c);
        """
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
        """Print the whole tree as `nwka show` does, with these `attributes`; "*" is all of them.

        `supports=False` leaves the supports out, and `exact` gives numbers all their digits. Lines
        wrap at `width`, by default the terminal's. `file` takes the place of standard output.

        >>> import nwka_bridge as nb
        >>> nb.loads("(a[&host=cat]:1,b:2);").show("host")
        ╷
        ├── a :1 host=cat
        └── b :2
        """
        from ..drawing.outline import show

        show(self, attributes, supports=supports, exact=exact, width=width, file=file)

    def _repr_mimebundle_(
        self, include: Collection[str] | None = None, exclude: Collection[str] | None = None
    ) -> dict[str, str]:
        from ..drawing.notebook import mimebundle

        return mimebundle(self, include, exclude)

    def copy(self) -> Tree:
        """Return a copy that shares no node, attribute or comment with this tree.

        >>> import nwka_bridge as nb
        >>> tree = nb.loads("(a,b);")
        >>> twin = tree.copy()
        >>> twin.find("a").name = "Aus"
        >>> print(nb.dumps(tree), end="")
        (a,b);
        """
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
