"""How each library reads a large file and takes one value from every node: alone, and with us."""

import math
import os
import re
from collections.abc import Callable, Iterable
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple

import nwka_bridge as nb

Tips = Iterable[tuple[str, float]]


class Contender(NamedTuple):
    """`read` gives a list of trees, and `values` those of one key on a tree's nodes.

    `tips` gives a tree's names and lengths, to compare two readers by.
    """

    read: Callable[[Path], list[Any]]
    values: Callable[[Any, str], list[Any]]
    tips: Callable[[Any], Tips]


def schema(path: Path) -> str:
    return "nexus" if path.suffix in (".nex", ".trees") else "newick"


def ours(read: Callable[[Path], list[nb.Tree]]) -> Contender:
    return Contender(
        read,
        lambda tree, key: [node.attributes.get(key) for node in tree.nodes()],
        lambda tree: ((tip.name, tip.length) for tip in tree.tips()),
    )


def dendropy(our_schema: str | None) -> Contender:
    return Contender(
        lambda path: import_module("dendropy").TreeList.get(
            path=path, schema=our_schema or schema(path), preserve_underscores=True
        ),
        lambda tree, key: [node.annotations.get_value(key) for node in tree],
        lambda tree: ((leaf.taxon.label, leaf.edge.length) for leaf in tree.leaf_node_iter()),
    )


def biopython(our_format: str | None) -> Contender:
    def values(tree: Any, key: str) -> list[Any]:
        clades = [tree.root]
        for clade in clades:
            clades += clade.clades
        if our_format:
            return [clade.attributes.get(key) for clade in clades]
        search = re.compile(rf"[&,:]{key}=([^,:\]]*)").search  # Alone, it has only the text.
        return [(found := search(clade.comment or "")) and found[1] for clade in clades]

    return Contender(
        lambda path: list(import_module("Bio.Phylo").parse(path, our_format or schema(path))),
        values,
        lambda tree: ((clade.name, clade.branch_length) for clade in tree.get_terminals()),
    )


def ete(package: str, through_us: bool) -> Contender:
    def read(path: Path) -> list[Any]:
        reader = getattr(nb, f"read_{package}") if through_us else import_module(package).Tree
        option = "format" if package == "ete3" else "parser"
        trees = []  # Made first: the collector is slow on a tree that is older than its owner.
        trees.append(reader(str(path), **{option: int(path.suffix == ".nhx")}))
        return trees

    def values(tree: Any, key: str) -> list[Any]:
        if package == "ete3":
            return [getattr(node, key, None) for node in tree.traverse()]
        return [node.props.get(key) for node in tree.traverse()]

    return Contender(read, values, lambda tree: ((leaf.name, leaf.dist) for leaf in tree))


def skbio(format: str) -> Contender:
    """Its own reader drops brackets, so it is tried on plain Newick alone."""
    return Contender(
        lambda path: [import_module("skbio").TreeNode.read(str(path), format)],
        lambda tree, key: [],
        lambda tree: ((tip.name, tip.length) for tip in tree.tips()),
    )


def convert(path: Path) -> list[nb.Tree]:
    nb.convert_file(path, os.devnull, "nexus")
    return []


CONTENDERS = {
    "nwka": ours(lambda path: list(nb.parse(path))),
    "nwka converting": ours(convert),
    "DendroPy": dendropy(None),
    "into DendroPy": dendropy("nwka"),
    "ETE3": ete("ete3", through_us=False),
    "into ETE3": ete("ete3", through_us=True),
    "ETE4": ete("ete4", through_us=False),
    "into ETE4": ete("ete4", through_us=True),
    "Bio.Phylo": biopython(None),
    "into Bio.Phylo": biopython("nwka"),
    "scikit-bio": skbio("newick"),
    "into scikit-bio": skbio("nwka"),
    # It leaves brackets unread, so it is tried on plain Newick alone.
    "TreeSwift": Contender(
        lambda path: [import_module("treeswift").read_tree(str(path), "newick")],
        lambda tree, key: [],
        lambda tree: ((leaf.label, leaf.edge_length) for leaf in tree.traverse_leaves()),
    ),
}


def signature(contender: Contender, trees: list[Any], values: list[Any]) -> list[Any]:
    """What shows that two libraries read the same: the trees, the values, the last tree's tips."""
    import hashlib

    tips = sorted(contender.tips(trees[-1])) if trees else []
    names = hashlib.sha256(repr([name for name, _ in tips]).encode()).hexdigest()
    weighted = math.fsum(length * (1 + index % 7) for index, (_, length) in enumerate(tips))
    return [len(trees), sum(value is not None for value in values), names, weighted]
