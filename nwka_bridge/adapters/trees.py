"""Taking whatever tree a user has, ours or a host's, as one of ours."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

from ..formats.nexus.document import Document
from ..model.node import Node
from ..model.tree import Tree
from .findings import Findings
from .host import host_class, host_of
from .inward import tree_of


def as_tree(thing: Any, strict: bool = False) -> Tree:
    """Our Tree for one tree or node of any host. What had no place in it is a warning."""
    findings = Findings(strict=strict)
    tree = _one_tree(thing, findings)
    findings.tell()
    return tree


def trees_in(trees: Any, findings: Findings | None = None) -> Iterable[Tree]:
    """Our Trees for one tree or many. The `findings` are told after the last."""
    findings = findings or Findings()
    if is_one_tree(trees):
        return list(_each_tree([trees], findings))
    return _each_tree(trees.trees if isinstance(trees, Document) else trees, findings)


def is_one_tree(thing: Any) -> bool:
    """Whether it is not a collection of trees. Most libraries' trees are iterable too."""
    if isinstance(thing, Document):
        return False
    if isinstance(thing, (str, bytes)) or not isinstance(thing, Iterable):
        return True
    return host_of(thing) is not None or _is_of_other_library(thing)


def _each_tree(things: Iterable[Any], findings: Findings) -> Iterator[Tree]:
    for thing in things:
        yield _one_tree(thing, findings)
    findings.tell()


def _one_tree(thing: Any, findings: Findings) -> Tree:
    if isinstance(thing, Tree):
        return thing
    if isinstance(thing, Node):
        return Tree(thing)
    if (host := host_of(thing)) is None:
        raise TypeError(f"expected a tree, not {_described(thing)}")
    return tree_of(host_class(host)(), thing, findings)


def _is_of_other_library(thing: object) -> bool:
    """Whether its class is called a tree or a node, as TreeSwift's and toytree's are."""
    return type(thing).__name__.lower().endswith(("tree", "node", "clade"))


def _described(thing: object) -> str:
    kind = type(thing)
    if isinstance(thing, str):
        return "str; loads() reads text and read() a file"
    if not _is_of_other_library(thing):
        return kind.__name__
    library = kind.__module__.partition(".")[0]
    return (
        f"a {kind.__name__} of {library}, which has no converter: "
        "have it write Newick, and give that text to nwka_bridge.loads()"
    )
