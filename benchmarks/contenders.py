"""How each library reads a large file, alone and through nwka_bridge."""

import math
import os
from collections.abc import Callable, Iterable
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple

import nwka_bridge as nb

Tips = Iterable[tuple[str, float]]


class Contender(NamedTuple):
    """`read` gives a list of trees; `tips` their names and lengths, to compare them by."""

    read: Callable[[Path], list[Any]]
    tips: Callable[[Any], Tips]


def schema(path: Path) -> str:
    return "nexus" if path.suffix in (".nex", ".trees") else "newick"


def our_tips(tree: nb.Tree) -> Tips:
    return ((tip.name, tip.length) for tip in tree.tips())


def read_decoded(path: Path) -> list[nb.Tree]:
    trees = list(nb.parse(path))
    for tree in trees:
        for node in tree.nodes():
            len(node.attributes)
    return trees


def dendropy(our_schema: str | None, decode: bool = False) -> Contender:
    def read(path: Path) -> list[Any]:
        trees = import_module("dendropy").TreeList.get(
            path=path, schema=our_schema or schema(path), preserve_underscores=True
        )
        for tree in trees if decode else ():
            for node in tree:
                if node.has_annotations:
                    list(node.annotations)
        return trees

    return Contender(
        read,
        lambda tree: ((leaf.taxon.label, leaf.edge.length) for leaf in tree.leaf_node_iter()),
    )


def biopython(our_format: str | None, decode: bool = False) -> Contender:
    def read(path: Path) -> list[Any]:
        trees = list(import_module("Bio.Phylo").parse(path, our_format or schema(path)))
        clades = [tree.root for tree in trees] if decode else []
        for clade in clades:
            len(clade.attributes)
            clades += clade.clades
        return trees

    return Contender(read, lambda tree: ((c.name, c.branch_length) for c in tree.get_terminals()))


def ete(package: str, ours: bool) -> Contender:
    def read(path: Path) -> list[Any]:
        reader = getattr(nb, f"read_{package}") if ours else import_module(package).Tree
        option = "format" if package == "ete3" else "parser"
        trees = []  # Made first: the collector is slow on a tree that is older than its owner.
        trees.append(reader(str(path), **{option: int(path.suffix == ".nhx")}))
        return trees

    return Contender(read, lambda tree: ((leaf.name, leaf.dist) for leaf in tree))


def read_treeswift(path: Path) -> list[Any]:
    treeswift = import_module("treeswift")
    read = treeswift.read_tree(str(path), schema(path))
    found = read.values() if isinstance(read, dict) else [read]
    return [tree for tree in found if isinstance(tree, treeswift.Tree)]


def count_after_burnin(path: Path) -> list[nb.Tree]:
    return list(nb.parse(path, burnin=10**9))


def stream(path: Path) -> list[nb.Tree]:
    for _ in nb.parse(path):
        pass
    return []


def convert(path: Path) -> list[nb.Tree]:
    nb.convert_file(path, os.devnull, "nexus")
    return []


CONTENDERS = {
    "nwka": Contender(lambda p: list(nb.parse(p)), our_tips),
    "nwka decoded": Contender(read_decoded, our_tips),
    "nwka skipping": Contender(count_after_burnin, our_tips),
    "nwka streaming": Contender(stream, our_tips),
    "nwka converting": Contender(convert, our_tips),
    "DendroPy": dendropy(None),
    "into DendroPy": dendropy("nwka"),
    "into DendroPy decoded": dendropy("nwka", decode=True),
    "ETE3": ete("ete3", ours=False),
    "into ETE3": ete("ete3", ours=True),
    "ETE4": ete("ete4", ours=False),
    "into ETE4": ete("ete4", ours=True),
    "Bio.Phylo": biopython(None),
    "into Bio.Phylo": biopython("nwka"),
    "into Bio.Phylo decoded": biopython("nwka", decode=True),
    "TreeSwift": Contender(
        read_treeswift,
        lambda tree: ((leaf.label, leaf.edge_length) for leaf in tree.traverse_leaves()),
    ),
}


def signature(contender: Contender, trees: list[Any]) -> list[Any]:
    """What shows that two libraries read the same: the trees, and the last one's tips."""
    import hashlib

    tips = sorted(contender.tips(trees[-1])) if trees else []
    names = hashlib.sha256(repr([name for name, _ in tips]).encode()).hexdigest()
    weighted = math.fsum(length * (1 + index % 7) for index, (_, length) in enumerate(tips))
    return [len(trees), names, weighted]
