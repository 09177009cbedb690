"""Each library's readers, rooting and pruning under the same names, as a user would call them."""

import copy
import io
import pickle

import dendropy
import ete3
import pytest
from Bio import Phylo

import nwka_bridge as nb


class Library:
    """Holds one tree, which a method may replace. `nb.register()` must have been called."""

    def __init__(self, tree):
        self.tree = tree

    def tips(self, node=None):
        return sorted(self.name(n) for n in self.nodes(node) if not self.children(n))

    def nodes(self, node=None):
        node = self.root() if node is None else node
        return [node, *(below for child in self.children(node) for below in self.nodes(child))]

    def clades(self):
        """In preorder, and without the root."""
        return [node for node in self.nodes()[1:] if self.children(node)]

    def above(self, tips):
        """The lowest node with just these tips below it."""
        return [node for node in self.nodes() if self.tips(node) == sorted(tips)][-1]

    def root(self):
        return self.tree

    def children(self, node):
        return node.children

    def name(self, node):
        return node.name

    def support(self, node):
        return node.support

    def set_support(self, node, support):
        node.support = support

    def unroot(self):
        self.tree.unroot()

    def copy(self):
        self.tree = self.tree.copy()

    def pickle(self):
        self.tree = pickle.loads(pickle.dumps(self.tree))


class Ete3(Library):
    read = staticmethod(nb.read_ete3)
    read_own = staticmethod(ete3.Tree)

    def set_key(self, node, key, value):
        node.add_feature(key, value)

    def root_on(self, node):
        self.tree.set_outgroup(node)

    def root_at_midpoint(self):
        middle = self.tree.get_midpoint_outgroup()
        if middle is not self.tree:
            self.root_on(middle)

    def keep(self, tips):
        self.tree.prune(tips, preserve_branch_length=True)

    def collapse(self, node):
        node.delete(prevent_nondicotomic=False)

    def graft(self, parent, node):
        parent.add_child(node)


class Ete4(Ete3):
    read = staticmethod(nb.read_ete4)

    def set_key(self, node, key, value):
        node.add_prop(key, value)


class Dendropy(Library):
    @staticmethod
    def read(text, schema="nwka", **options):
        return dendropy.Tree.get(data=text, schema=schema, preserve_underscores=True, **options)

    @classmethod
    def read_own(cls, text):
        return cls.read(text, "nexus" if text.startswith("#NEXUS") else "newick")

    def root(self):
        return self.tree.seed_node

    def children(self, node):
        return node.child_nodes()

    def name(self, node):
        return (node.taxon or node).label

    def support(self, node):
        return node.label and float(node.label)

    def set_support(self, node, support):
        node.label = support

    def set_key(self, node, key, value):
        node.annotations[key] = value

    def root_on(self, node):
        half = node.edge.length and node.edge.length / 2
        self.tree.reroot_at_edge(node.edge, half, half)

    def root_at_midpoint(self):
        self.tree.reroot_at_midpoint()

    def unroot(self):
        self.tree.deroot()

    def keep(self, tips):
        self.tree.retain_taxa_with_labels(tips)

    def collapse(self, node):
        node.edge.collapse()

    def graft(self, parent, node):
        parent.add_child(node)

    def copy(self):
        self.tree = self.tree.clone(1)


class Biopython(Library):
    @staticmethod
    def read(text, format="nwka", **options):
        return Phylo.read(io.StringIO(text), format, **options)

    @classmethod
    def read_own(cls, text):
        return cls.read(text, "nexus" if text.startswith("#NEXUS") else "newick")

    def root(self):
        return self.tree.root

    def children(self, node):
        return node.clades

    def support(self, node):
        return node.confidence

    def set_support(self, node, support):
        node.confidence = support

    def set_key(self, node, key, value):
        node.attributes[key] = value

    def root_on(self, node):
        self.tree.root_with_outgroup(node)

    def root_at_midpoint(self):
        self.tree.root_at_midpoint()

    def unroot(self):
        self.tree.rooted = False

    def keep(self, tips):
        for name in sorted({*self.tips()} - {*tips}):
            self.tree.prune(self.above([name]))

    def collapse(self, node):
        self.tree.collapse(node)

    def graft(self, parent, node):
        parent.clades.append(node)

    def copy(self):
        self.tree = copy.deepcopy(self.tree)


# The defaults from scikit-bio 0.7. Before that, rooting moves names too, and calls the root "root".
SKBIO_ROOTING = {"reset": True, "branch_attrs": [], "root_name": None}


class Skbio(Library):
    @staticmethod
    def read(text, **options):
        import skbio

        handle = io.StringIO(text)
        return skbio.TreeNode.read(handle, format="nwka", convert_underscores=False, **options)

    def set_key(self, node, key, value):
        node.attributes[key] = value

    def root_on(self, node):
        self.tree = self.tree.root_at(node, above=True, **SKBIO_ROOTING)

    def root_at_midpoint(self):
        self.tree = self.tree.root_at_midpoint(**SKBIO_ROOTING)

    def keep(self, tips):
        self.tree = self.tree.shear(tips)

    def collapse(self, node):
        node.unpack()

    def graft(self, parent, node):
        parent.append(node)


LIBRARIES = {
    "dendropy": Dendropy,
    "ete3": Ete3,
    "ete4": Ete4,
    "biopython": Biopython,
    "skbio": Skbio,
}
each_route = pytest.mark.parametrize("route", ["converter", "drop-in"])


def opened(host, text, route="converter"):
    """A tree in a library. The route "override" is its own reader, while we stand in for that."""
    library = LIBRARIES[host]
    if route == "override":
        with nb.register(override=True):
            return library(library.read_own(text))
    if route == "drop-in":
        return library(library.read(text))
    return library(nb.convert(nb.loads(text), host, typed=route != "untyped converter"))
