"""The public ways into and out of DendroPy, ETE3, ETE4, Bio.Phylo and scikit-bio."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Literal, Protocol, TypeVar, overload

from ..errors import check_choice
from ..formats.nexus.document import Document
from ..model.diff import Difference, differences
from ..model.node import Node
from ..model.tree import Tree
from ..options import ReadKeywords, as_keys
from .findings import Findings
from .host import HOSTS, HostName, adapter, host_class
from .trees import as_tree, is_one_tree, trees_in

if TYPE_CHECKING:
    import dendropy
    import ete3
    import ete4
    import skbio
    from Bio.Phylo import Newick
    from typing_extensions import Unpack

    class _DendropyTree(Protocol):
        def leaf_nodes(self) -> Any: ...

    class _EteOrSkbioTree(Protocol):
        def traverse(self) -> Any: ...

    class _BiopythonTree(Protocol):
        def get_terminals(self) -> Any: ...

    # The libraries' trees are iterable too, so a type checker knows them from a sample by these.
    OneTree = Tree | Node | _DendropyTree | _EteOrSkbioTree | _BiopythonTree
    ManyTrees = Document | Iterable[OneTree]

Kind = TypeVar("Kind")


# fmt: off
@overload
def convert(tree: OneTree, to: Literal["nwka"] = ..., *, typed: bool = ..., strict: bool = ...) -> Tree: ...
@overload
def convert(tree: OneTree, to: Literal["dendropy"], *, typed: bool = ..., strict: bool = ..., taxon_namespace: Any = ...) -> dendropy.Tree: ...
@overload
def convert(tree: OneTree, to: Literal["ete3"], *, typed: bool = ..., strict: bool = ...) -> ete3.Tree: ...
@overload
def convert(tree: OneTree, to: Literal["ete4"], *, typed: bool = ..., strict: bool = ...) -> ete4.Tree: ...
@overload
def convert(tree: OneTree, to: Literal["biopython"], *, typed: bool = ..., strict: bool = ...) -> Newick.Tree: ...
@overload
def convert(tree: OneTree, to: Literal["skbio"], *, typed: bool = ..., strict: bool = ...) -> skbio.TreeNode: ...
@overload
def convert(tree: ManyTrees, to: Literal["nwka"] = ..., *, typed: bool = ..., strict: bool = ...) -> list[Tree]: ...
@overload
def convert(tree: ManyTrees, to: Literal["dendropy"], *, typed: bool = ..., strict: bool = ..., taxon_namespace: Any = ...) -> dendropy.TreeList: ...
@overload
def convert(tree: ManyTrees, to: HostName, *, typed: bool = ..., strict: bool = ...) -> list[Any]: ...
# fmt: on
def convert(
    tree: Any,
    to: str = "nwka",
    *,
    typed: bool = True,
    strict: bool = False,
    taxon_namespace: Any = None,
) -> Any:
    """Turn a tree of any library into one of another, or a sample into a sample.

    `tree` is one tree or clade, or many: a list, an iterator, a `Document` or a DendroPy `TreeList`.
    `to` is "dendropy", "ete3", "ete4", "biopython", "skbio", or "nwka" for our own `Tree`. With
    `typed=False` the library gets attributes as text. `taxon_namespace` is for DendroPy: each name
    joins the taxon that is there, even if one has `_` where the other has a space.

    Returns a new tree, or ours itself if it was ours. Many come as a list, or for DendroPy as a
    `TreeList` with one namespace.

    What has no place in our trees, such as a drawing style, is a `LossWarning`, or under `strict` a
    `LossError`. An `InputWarning` says that values were put back on their branches after the
    library's own rerooting.

    >>> import nwka_bridge as nb
    >>> tree = nb.loads("((a:1,b:1)[&posterior=0.9]:1,c:2);")
    >>> in_ete = nb.convert(tree, "ete3")
    >>> in_ete.children[0].support
    0.9
    >>> nb.convert(in_ete) == tree
    True
    >>> len(nb.convert([tree, tree], "dendropy").taxon_namespace)
    3
    """
    check_choice("to", to, ("nwka", *HOSTS))
    if taxon_namespace is not None and to != "dendropy":
        raise ValueError(f'taxon_namespace= is for "dendropy", not for {to!r}')
    trees = trees_in(tree, Findings(strict=strict))
    if to == "dendropy":
        made = adapter(to, "samples").tree_list(list(trees), typed, taxon_namespace)
    else:
        made = [each if to == "nwka" else host_class(to)().tree_from(each, typed) for each in trees]
    return made[0] if is_one_tree(tree) else made


def diff(
    a: Any,
    b: Any,
    *,
    tolerance: float = 0.0,
    ignore_order: bool = False,
    topology: bool = False,
    ignore: str | Iterable[str] = (),
) -> list[Difference]:
    """List everything that differs between two trees of any library.

    Numbers within `tolerance`, relative or absolute, are equal. `ignore_order` lets children stand
    in any order, and `ignore` names attributes to pass over, in any case. `topology` compares only
    the tips and the bipartitions, wherever the roots are.

    Returns a `Difference` for each, so the list is empty when the trees are the same.

    >>> import nwka_bridge as nb
    >>> print(*nb.diff(nb.loads("(a[&x=1]:1,b:1);"), nb.loads("(a:2,b:1);"), ignore=["x"]))
    node 1 'a': length: 1.0 != 2.0
    """
    if not tolerance >= 0:
        raise ValueError(f"tolerance must be 0 or more, not {tolerance!r}")
    if topology:
        from ..model.topology import topology_differences

        return list(topology_differences(as_tree(a), as_tree(b)))
    return list(differences(as_tree(a), as_tree(b), tolerance, ignore_order, as_keys(ignore)))


def to_dendropy(tree: OneTree, *, typed: bool = True, taxon_namespace: Any = None) -> dendropy.Tree:
    """Make a `dendropy.Tree` of any library's tree. Attributes become annotations.

    With `typed=False` they are text. Each name joins its taxon in `taxon_namespace`, if one is
    given, even if one has `_` where the other has a space. It warns as `convert` does.

    >>> import nwka_bridge as nb
    >>> tree = nb.to_dendropy(nb.loads("((a[&rate=0.5],b)95,c);"))
    >>> tree.leaf_nodes()[0].annotations.get_value("rate"), tree.internal_nodes()[1].label
    (0.5, '95')
    """
    return adapter("dendropy", "samples").tree_list([as_tree(tree)], typed, taxon_namespace)[0]


@overload
def to_ete3(tree: OneTree, *, typed: bool = ..., tree_type: None = ...) -> ete3.Tree: ...
@overload
def to_ete3(tree: OneTree, *, typed: bool = ..., tree_type: type[Kind]) -> Kind: ...
def to_ete3(tree: OneTree, *, typed: bool = True, tree_type: Any = None) -> Any:
    """Make an `ete3.Tree` of any library's tree. Attributes become features.

    With `typed=False` they are text. `tree_type` is `ete3.PhyloTree` or another subclass to build;
    one that cannot be built node by node is a `TypeError`. It warns as `convert` does.

    >>> import ete3
    >>> import nwka_bridge as nb
    >>> tree = nb.to_ete3(nb.loads("(Hsa_1[&rate=0.5],Ptr_1);"), tree_type=ete3.PhyloTree)
    >>> tree.children[0].rate, tree.children[0].species
    (0.5, 'Hsa')
    """
    subclasses = adapter("ete3", "subclasses")
    host = adapter("ete3", "host").Ete3(subclasses.new_root(tree_type, dist=0.0))
    return subclasses.made_ready(host.tree_from(as_tree(tree), typed))


@overload
def to_ete4(tree: OneTree, *, typed: bool = ..., tree_type: None = ...) -> ete4.Tree: ...
@overload
def to_ete4(tree: OneTree, *, typed: bool = ..., tree_type: type[Kind]) -> Kind: ...
def to_ete4(tree: OneTree, *, typed: bool = True, tree_type: Any = None) -> Any:
    """Make an `ete4.Tree` of any library's tree. Attributes become props.

    With `typed=False` they are text. `tree_type` is `ete4.PhyloTree` or another subclass to build;
    one that cannot be built node by node is a `TypeError`. It warns as `convert` does.

    >>> import nwka_bridge as nb
    >>> tree = nb.to_ete4(nb.loads("((a[&rate=0.5],b)95,c);"))
    >>> tree["a"].props["rate"], tree["a"].up.support
    (0.5, 95.0)
    """
    return adapter("ete4", "host").Ete4(tree_type).tree_from(as_tree(tree), typed)


def to_biopython(tree: OneTree, *, typed: bool = True) -> Newick.Tree:
    """Make a Bio.Phylo tree of any library's tree. Each clade has the mapping `attributes`.

    With `typed=False` their values are text. It warns as `convert` does.

    >>> import nwka_bridge as nb
    >>> tree = nb.to_biopython(nb.loads("((a,b)[&posterior=0.9],c);"))
    >>> tree.root[0].confidence, tree.root[0].attributes["posterior"]
    (0.9, 0.9)
    """
    return host_class("biopython")().tree_from(as_tree(tree), typed)


def to_skbio(tree: OneTree, *, typed: bool = True) -> skbio.TreeNode:
    """Make a scikit-bio `TreeNode` of any library's tree. Each node has the dict `attributes`.

    With `typed=False` their values are text. It warns as `convert` does.

    >>> import nwka_bridge as nb
    >>> tip = nb.to_skbio(nb.loads("((a[&rate=0.5]:1,b:1)95:1,c:2);")).find("a")
    >>> tip.length, tip.attributes, tip.parent.support
    (1.0, {'rate': 0.5}, 95.0)
    """
    native: skbio.TreeNode = host_class("skbio")().tree_from(as_tree(tree), typed)
    return native


def _from(host: str, thing: Any, strict: bool) -> Tree:
    if not host_class(host).owns(thing):
        raise TypeError(f"expected a tree or a node of {host}, not {type(thing).__name__}")
    return as_tree(thing, strict)


def from_dendropy(tree: Any, *, strict: bool = False) -> Tree:
    """Make our `Tree` of a DendroPy `Tree` or `Node`, with every edit that it has had.

    Anything else is a `TypeError`. It warns, or under `strict` refuses, as `convert` does.

    >>> import dendropy
    >>> import nwka_bridge as nb
    >>> nb.from_dendropy(dendropy.Tree.get(data="(a:1,b:2);", schema="newick")).find("b").length
    2.0
    """
    return _from("dendropy", tree, strict)


def from_ete3(tree: Any, *, strict: bool = False) -> Tree:
    """Make our `Tree` of an ETE3 node and all below it. ETE3's 1.0 for "absent" becomes None.

    Anything else is a `TypeError`. It warns, or under `strict` refuses, as `convert` does.

    >>> import ete3
    >>> import nwka_bridge as nb
    >>> [tip.length for tip in nb.from_ete3(ete3.Tree("(a,b:2);")).tips()]
    [None, 2.0]
    """
    return _from("ete3", tree, strict)


def from_ete4(tree: Any, *, strict: bool = False) -> Tree:
    """Make our `Tree` of an ETE4 node and all below it. Props become attributes.

    Anything else is a `TypeError`. It warns, or under `strict` refuses, as `convert` does.

    >>> import ete4
    >>> import nwka_bridge as nb
    >>> nb.from_ete4(ete4.Tree("(a[&&NHX:reads=100],b);")).find("a").attributes["reads"]
    100
    """
    return _from("ete4", tree, strict)


def from_biopython(tree: Any, *, strict: bool = False) -> Tree:
    """Make our `Tree` of a Bio.Phylo `Tree` or `Clade`, from any of its formats.

    Anything else is a `TypeError`. It warns, or under `strict` refuses, as `convert` does.

    >>> import io
    >>> from Bio import Phylo
    >>> import nwka_bridge as nb
    >>> tree = Phylo.read(io.StringIO("(a[&rate=0.5],b);"), "newick")
    >>> nb.from_biopython(tree).find("a").attributes["rate"]
    0.5
    """
    return _from("biopython", tree, strict)


def from_skbio(tree: Any, *, strict: bool = False) -> Tree:
    """Make our `Tree` of a scikit-bio `TreeNode` and all below it.

    A clade that its reader left with the name `95` has that support. Anything else is a
    `TypeError`. It warns, or under `strict` refuses, as `convert` does.

    >>> import skbio
    >>> import nwka_bridge as nb
    >>> nb.from_skbio(skbio.TreeNode.read(["((a,b)95,c);"])).find("a").parent.support
    95.0
    """
    return _from("skbio", tree, strict)


def read_ete3(
    newick: Any = None,
    format: int = 0,
    dist: float | None = None,
    support: float | None = None,
    name: str | None = None,
    quoted_node_names: bool = False,
    *,
    tree_type: type[ete3.Tree] | None = None,
    typed: bool = False,
    index: int | None = None,
    **options: Unpack[ReadKeywords],
) -> ete3.Tree:
    """Read any tree file into ETE3, in place of `ete3.Tree(...)`.

    `newick` is text, a path or an open file. The next five are ETE3's own arguments, though quotes
    are always understood and `format` says only whether internal labels are names. `tree_type` is
    `ete3.PhyloTree` or another subclass to build. Features are text unless `typed`. `index` and the
    `options` are those of `read`.

    Raises an error that is both a `ParseError` and ETE3's `NewickError`.

    >>> import nwka_bridge as nb
    >>> tree = nb.read_ete3("((a,b)[&posterior=0.9,hpd={1,2}],c);", typed=True)
    >>> tree.children[0].support, tree.children[0].hpd
    (0.9, [1, 2])
    """
    fields = {"dist": dist, "support": support, "name": name}
    reader = adapter("ete3", "reader")
    return reader.read_ete3(newick, format, fields, tree_type, typed, index, options)


def read_ete4(
    data: Any = None,
    children: Any = None,
    parser: Any = None,
    *,
    tree_type: type[ete4.Tree] | None = None,
    typed: bool = False,
    index: int | None = None,
    **options: Unpack[ReadKeywords],
) -> ete4.Tree:
    """Read any tree file into ETE4, in place of `ete4.Tree(...)`.

    `data` is text, a path or an open file, and `children` and `parser` are as in ETE4. `tree_type`
    is `ete4.PhyloTree` or another subclass to build. Props are text unless `typed`. `index` and the
    `options` are those of `read`.

    Raises an error that is both a `ParseError` and ETE4's `NewickError`.

    >>> import nwka_bridge as nb
    >>> tree = nb.read_ete4("((a,b)[&posterior=0.9,host=cat],c);")
    >>> tree.children[0].support, tree.children[0].props["host"]
    (0.9, 'cat')
    """
    reader = adapter("ete4", "reader")
    return reader.read_ete4(data, children, parser, tree_type, typed, index, options)
