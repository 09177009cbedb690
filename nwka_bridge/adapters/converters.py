"""The public ways into and out of DendroPy, ETE3, ETE4 and Bio.Phylo."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from ..errors import check_choice, report_losses
from ..formats.nexus.document import Document
from ..model.diff import Difference, differences
from ..model.node import Node
from ..model.tree import Tree
from ..options import ReadKeywords
from . import HOSTS, adapter, host_of

if TYPE_CHECKING:
    from typing_extensions import Unpack


def as_tree(thing: Any, losses: Counter[str] | None = None) -> Tree:
    """Our Tree for any library's tree or node. Without `losses` to count in, it warns of them."""
    if isinstance(thing, Tree):
        return thing
    if isinstance(thing, Node):
        return Tree(thing)
    host = host_of(thing)
    if host is None:
        hint = "; loads() reads text and read() a file" if isinstance(thing, str) else ""
        raise TypeError(f"expected a tree, not {type(thing).__name__}{hint}")
    if losses is None:
        return _from(host, thing, strict=False)
    tree: Tree = adapter(host, "back").from_host(thing, losses)
    return tree


def trees_in(trees: Any, losses: Counter[str] | None = None) -> Iterable[Tree]:
    """One tree or many. A host's tree is iterable too, over its nodes."""
    if isinstance(trees, Document):
        return trees.trees
    if isinstance(trees, (str, bytes)) or not isinstance(trees, Iterable) or host_of(trees):
        return [as_tree(trees, losses)]
    return (as_tree(tree, losses) for tree in trees)


def _from(host: str, thing: Any, strict: bool) -> Tree:
    if not adapter(host, "back").owns(thing):
        raise TypeError(f"expected a tree or a node of {host}, not {type(thing).__name__}")
    losses: Counter[str] = Counter()
    tree = as_tree(thing, losses)
    report_losses("a tree", losses, strict)
    return tree


def convert(tree: Any, to: str = "nwka", *, typed: bool = True, strict: bool = False) -> Any:
    """Turn any library's tree into another's: "dendropy", "ete3", "ete4", "biopython" or "nwka"."""
    check_choice("to", to, ("nwka", *HOSTS))
    losses: Counter[str] = Counter()
    ours = as_tree(tree, losses)
    report_losses("a tree", losses, strict)
    return ours if to == "nwka" else adapter(to, "build").to_host(ours, typed)


def diff(
    a: Any, b: Any, *, tolerance: float = 0.0, ignore_order: bool = False, topology: bool = False
) -> list[Difference]:
    """Everything that differs between two trees of any library; empty when they are the same.

    Numbers within `tolerance`, relative or absolute, are equal. `ignore_order` is for children.
    `topology` compares only the tips and the bipartitions, wherever the roots are.
    """
    if not tolerance >= 0:
        raise ValueError(f"tolerance must be 0 or more, not {tolerance!r}")
    if topology:
        from ..model.topology import topology_differences

        return list(topology_differences(as_tree(a), as_tree(b)))
    return list(differences(as_tree(a), as_tree(b), tolerance, ignore_order))


def to_dendropy(tree: Tree | Node, *, typed: bool = True, taxon_namespace: Any = None) -> Any:
    """A `dendropy.Tree`. With `typed=False`, attribute values are text."""
    return adapter("dendropy", "build").to_host(as_tree(tree), typed, taxon_namespace)


def to_ete3(tree: Tree | Node, *, typed: bool = True) -> Any:
    """An `ete3.Tree`. With `typed=False`, attribute values are text."""
    return adapter("ete3", "build").to_host(as_tree(tree), typed)


def to_ete4(tree: Tree | Node, *, typed: bool = True) -> Any:
    """An `ete4.Tree`. With `typed=False`, attribute values are text."""
    return adapter("ete4", "build").to_host(as_tree(tree), typed)


def to_biopython(tree: Tree | Node, *, typed: bool = True) -> Any:
    """A `Bio.Phylo.Newick.Tree`. With `typed=False`, attribute values are text."""
    return adapter("biopython", "build").to_host(as_tree(tree), typed)


def from_dendropy(tree: Any, *, strict: bool = False) -> Tree:
    """Our Tree for a DendroPy Tree or Node."""
    return _from("dendropy", tree, strict)


def from_ete3(tree: Any, *, strict: bool = False) -> Tree:
    """Our Tree for an ETE3 node and all below it."""
    return _from("ete3", tree, strict)


def from_ete4(tree: Any, *, strict: bool = False) -> Tree:
    """Our Tree for an ETE4 node and all below it."""
    return _from("ete4", tree, strict)


def from_biopython(tree: Any, *, strict: bool = False) -> Tree:
    """Our Tree for a Bio.Phylo Tree or Clade, from any of its formats."""
    return _from("biopython", tree, strict)


def read_ete3(
    newick: Any = None,
    format: int = 0,
    dist: float | None = None,
    support: float | None = None,
    name: str | None = None,
    quoted_node_names: bool = False,
    *,
    typed: bool = False,
    index: int | None = None,
    **options: Unpack[ReadKeywords],
) -> Any:
    """In place of `ete3.Tree(...)`. Quotes are always understood; `options` are those of `read`."""
    fields = {"dist": dist, "support": support, "name": name}
    return adapter("ete3", "reader").read_ete3(newick, format, fields, typed, index, options)


def read_ete4(
    data: Any = None,
    children: Any = None,
    parser: Any = None,
    *,
    typed: bool = False,
    index: int | None = None,
    **options: Unpack[ReadKeywords],
) -> Any:
    """In place of `ete4.Tree(...)`. `options` are those of `read`."""
    return adapter("ete4", "reader").read_ete4(data, children, parser, typed, index, options)
