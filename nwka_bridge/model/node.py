"""One node of a tree, with the branch that leads to it."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from typing import Any

from ..wording import class_of
from .attributes import Attributes, Decoder, read_attributes
from .garbage_collector import CollectorPaused

Notes = tuple[Attributes, list[str]]
# A node without its links: name, length, support, source text, decoder, notes.
# Pickles hold these, so the layout is a file format.
State = tuple[str | None, float | None, float | None, str, Decoder | None, Notes | None]

# Shared by tips until `children` is asked for, and never changed: it saves a list per tip.
NO_CHILDREN: list[Node] = []


class Node:
    """A tip or a clade, with the branch that leads to it.

    The arguments are also its fields. `name`, `length` and `support` are None when absent, and so
    is the root's `parent`. A field of the wrong type is a `TypeError`. A node equals only itself,
    so it can be a dict's key; `diff` compares the content of two.

    >>> import nwka_bridge as nb
    >>> clade = nb.Node(support=95, children=[nb.Node("a", 1.5, attributes={"rate": 2})])
    >>> clade.add_child(nb.Node("b")).comments.append("a new tip")
    >>> print(nb.dumps(clade), end="")
    (a[&rate=2]:1.5,b[a new tip])95;
    """

    # `_notes` is None until the attributes or the comments are asked for. `_text` is what the
    # format found in `_source`, if that has been kept.
    __slots__ = (
        "_children",
        "_decoder",
        "_length",
        "_name",
        "_notes",
        "_source",
        "_support",
        "_text",
        "parent",
    )

    def __init__(
        self,
        name: str | None = None,
        length: float | None = None,
        support: float | None = None,
        *,
        children: Iterable[Node] = (),
        attributes: Mapping[str, Any] | None = None,
        comments: Iterable[str] = (),
    ) -> None:
        self._name = checked_name(name)
        self._length = checked_number("length", length)
        self._support = checked_number("support", support)
        self._source = ""
        self._decoder: Decoder | None = None
        self._text: Any = None
        self._notes: Notes | None = None
        self._children = NO_CHILDREN
        self.parent: Node | None = None
        if attributes or comments:
            self._notes = Attributes(attributes or ()), checked_comments(comments)
        for child in list(children):
            self.add_child(child)

    def _decoded(self) -> Notes:
        if self._notes is None:
            source, decoder = self._source, self._decoder
            if decoder is None:
                self._notes = Attributes(), []
            else:
                if self._text is not None:  # It is kept for a writer, which needs the spelling.
                    self._text = decoder.decoded(source, self._text)
                values, comments = decoder.notes(source, self._text)
                attributes = read_attributes(values, source, decoder)
                attributes._text = self._text
                self._notes = attributes, comments
        return self._notes

    def _keys(self) -> Collection[str]:
        """The keys of its attributes. For a node that has none, this costs less than those do."""
        if self._notes is not None:
            return self._notes[0]._values
        if self._decoder is None:
            return ()
        text = self._text = self._decoder.decoded(self._source, self._text)
        return text.entries

    @property
    def name(self) -> str | None:
        """The name of the tip or the clade, or None."""
        return self._name

    @name.setter
    def name(self, name: str | None) -> None:
        self._name = checked_name(name)

    @property
    def length(self) -> float | None:
        """The length of the branch above this node, or None."""
        return self._length

    @length.setter
    def length(self, length: float | None) -> None:
        self._length = checked_number("length", length)

    @property
    def support(self) -> float | None:
        """The support of the branch above, or None. The 100 of `95/100` is under `Support2`."""
        return self._support

    @support.setter
    def support(self, support: float | None) -> None:
        self._support = checked_number("support", support)

    @property
    def attributes(self) -> Attributes:
        """All its values but the name, the length and the support. A dict may be assigned."""
        return (self._notes or self._decoded())[0]

    @attributes.setter
    def attributes(self, attributes: Mapping[str, Any]) -> None:
        self._notes = Attributes(attributes), self.comments

    @property
    def comments(self) -> list[str]:
        """The texts of this node's brackets that hold no attributes. The list may be changed."""
        return self._decoded()[1]

    @comments.setter
    def comments(self, comments: Iterable[str]) -> None:
        self._notes = self.attributes, checked_comments(comments)

    @property
    def children(self) -> list[Node]:
        """The list of children, to reorder freely. `add_child` and `remove_child` set `parent`."""
        if self._children is NO_CHILDREN:
            self._children = []
        return self._children

    @property
    def is_tip(self) -> bool:
        """Whether this node has no children."""
        return not self._children

    def add_child(self, child: Node, index: int | None = None) -> Node:
        """Attach `child` at `index`, or last, and return it. It leaves its present parent.

        Making a node its own descendant is a `ValueError`.

        >>> import nwka_bridge as nb
        >>> tree = nb.loads("(a,b);")
        >>> tree.root.add_child(nb.Node("c"), index=0)
        Node(name='c')
        >>> print(nb.dumps(tree), end="")
        (c,a,b);
        """
        if not isinstance(child, Node):
            raise TypeError(
                f"a child must be a Node of nwka_bridge, not {class_of(child)}; "
                "nb.convert(clade).root makes one of another library's clade"
            )
        if child is self or (child._children and child in self.ancestors()):
            raise ValueError("a node cannot become a child of itself or of its own descendant")
        child.detach()
        self.children.insert(len(self._children) if index is None else index, child)
        child.parent = self
        return child

    def remove_child(self, child: Node) -> Node:
        """Take away `child` with all below it, and return it. Any other node is a `ValueError`.

        No branches are joined; `Tree.drop_tips` does that.

        >>> import nwka_bridge as nb
        >>> tree = nb.loads("(a,b,c);")
        >>> tree.root.remove_child(tree.find("b"))
        Node(name='b')
        >>> print(nb.dumps(tree), end="")
        (a,c);
        """
        if child not in self._children:
            raise ValueError(f"{child!r} is not a child of {self!r}")
        self._children.remove(child)
        child.parent = None
        return child

    def detach(self) -> Node:
        """Take this node away from its parent, if it has one, and return it.

        >>> import nwka_bridge as nb
        >>> tree = nb.loads("((a,b)n,c,d);")
        >>> clade = tree.find("n").detach()
        >>> print(nb.dumps(tree), end="")
        (c,d);
        """
        return self.parent.remove_child(self) if self.parent else self

    def ancestors(self) -> Iterator[Node]:
        """Iterate over the parent, its parent, and so on up to the root.

        >>> import nwka_bridge as nb
        >>> [node.name for node in nb.loads("((a,b)n,c)r;").find("a").ancestors()]
        ['n', 'r']
        """
        node = self.parent
        while node is not None:
            yield node
            node = node.parent

    def nodes(self) -> Iterator[Node]:
        """Iterate over this node and all below it, each before its children (in preorder).

        >>> import nwka_bridge as nb
        >>> [node.name for node in nb.loads("((a,b)n,c);").find("n").nodes()]
        ['n', 'a', 'b']
        """
        stack = [self]
        while stack:
            node = stack.pop()
            yield node
            if node._children:
                stack += node._children[::-1]

    def postorder(self) -> Iterator[Node]:
        """Iterate over this node and all below it, each after its children.

        >>> import nwka_bridge as nb
        >>> [node.name for node in nb.loads("((a,b)n,c);").find("n").postorder()]
        ['a', 'b', 'n']
        """
        order, stack = [], [self]
        while stack:
            node = stack.pop()
            order.append(node)
            stack += node._children
        return reversed(order)

    def tips(self) -> Iterator[Node]:
        """Iterate over the tips below this node. A tip gives itself.

        >>> import nwka_bridge as nb
        >>> [tip.name for tip in nb.loads("((a,b)n,c);").find("n").tips()]
        ['a', 'b']
        """
        return (node for node in self.nodes() if not node._children)

    def find(self, name: str) -> Node | None:
        """Return the first node at or below this one with exactly this name, or None.

        >>> import nwka_bridge as nb
        >>> clade = nb.loads("((a,b)n,c);").find("n")
        >>> clade.find("a"), clade.find("c")
        (Node(name='a'), None)
        """
        return next((node for node in self.nodes() if node._name == name), None)

    def find_all(self, name: str) -> list[Node]:
        """List every node at or below this one with exactly this name, in preorder.

        >>> import nwka_bridge as nb
        >>> nb.loads("((cat:1,cat:2)n,cat:3);").find("n").find_all("cat")
        [Node(name='cat', length=1.0), Node(name='cat', length=2.0)]
        """
        return [node for node in self.nodes() if node._name == name]

    def copy(self) -> Node:
        """Return a copy of this node and all below it, which has no parent.

        >>> import nwka_bridge as nb
        >>> tree = nb.Tree(nb.loads("((a,b)n,c);").find("n").copy())
        >>> print(nb.dumps(tree), end="")
        (a,b)n;
        """
        return restore_subtree(*_flattened(self))

    __copy__ = copy

    def __reduce__(self) -> tuple[Any, ...]:
        return restore_subtree, _flattened(self)

    def __repr__(self) -> str:
        fields = {"name": self._name, "length": self._length, "support": self._support}
        shown = [f"{key}={value!r}" for key, value in fields.items() if value is not None]
        if self._children:
            from .printing import outline

            shown.append(f"{len(self._children)} children: {outline(self)}")
        return f"Node({', '.join(shown)})"

    def __str__(self) -> str:
        from .printing import drawing

        return drawing(self)


def read_node_maker(decoder: Decoder, of_pairs: Decoder, keeps_text: bool) -> Callable[..., Node]:
    """What a scanner calls for each node that it reads, children first.

    `of_pairs` decodes, more quickly, the nodes in which the scanner found only `key=value` pairs.
    """
    new = Node.__new__

    def make(text: Any, children: list[Node] | None, _depth: int, blank: Node | None) -> Node:
        node = new(Node) if blank is None else blank
        node._name = text.name
        node._length = text.length
        node._support = text.support
        node._source = text.source
        node._decoder = of_pairs if text.has_only_pairs else decoder
        node._text = text if keeps_text else None
        node._notes = node.parent = None
        node._children = children or NO_CHILDREN
        if children:
            for child in children:
                child.parent = node
        return node

    return make


def state_of(node: Node) -> State:
    """A snapshot that later edits to the node do not reach."""
    notes = node._notes and (node._notes[0].copy(), node._notes[1][:])
    return node._name, node._length, node._support, node._source, node._decoder, notes


def node_from(state: State) -> Node:
    node = Node.__new__(Node)
    node._name, node._length, node._support, node._source, node._decoder, notes = state
    node._notes = notes and (notes[0].copy(), notes[1][:])
    node._children = NO_CHILDREN
    node.parent = node._text = None
    return node


def _flattened(root: Node) -> tuple[list[State], list[int]]:
    with CollectorPaused():
        nodes = list(root.nodes())
        return [state_of(node) for node in nodes], [len(node._children) for node in nodes]


def restore_subtree(states: list[State], child_counts: list[int]) -> Node:
    """Build a subtree from its nodes in preorder. Pickles name this function."""
    with CollectorPaused():
        return linked([node_from(state) for state in states], child_counts)


def linked(preorder: list[Node], child_counts: list[int]) -> Node:
    """Link loose nodes, given in preorder, into a tree and return its root."""
    finished: list[Node] = []
    for node, count in zip(reversed(preorder), reversed(child_counts), strict=True):
        if count:
            node._children = finished[: -count - 1 : -1]
            del finished[-count:]
            for child in node._children:
                child.parent = node
        finished.append(node)
    return finished[0]


def checked_name(name: str | None) -> str | None:
    if name is not None and not isinstance(name, str):
        raise TypeError(f"a name must be a str or None, not {type(name).__name__}")
    return name


def checked_number(field: str, number: float | None) -> float | None:
    if number is None or type(number) is float:
        return number
    if isinstance(number, (str, bytes, bool)):
        raise TypeError(f"a {field} must be a number or None, not {number!r}")
    return float(number)


def checked_comments(comments: Iterable[str]) -> list[str]:
    if isinstance(comments, str):
        raise TypeError("comments must be a list of str, not one str")
    return list(comments)
