"""Each host's own operations under the same names, for the test of random edits."""

import copy
import gc
import pickle

import dendropy

from tests.adapters.libraries import SKBIO_ROOTING


def pickled(tree):
    return pickle.loads(pickle.dumps(tree))


class InEte3:
    COPIES = (pickled, copy.deepcopy, lambda t: t.copy(), lambda t: t.copy("deepcopy"))
    # These keep no record, and so give a tree that is the host's own.
    BARE_COPIES = (lambda t: t.copy("newick"), lambda t: t.copy("newick-extended"))

    def __init__(self, tree):
        self.tree = tree

    def nodes(self):
        return list(self.tree.traverse("preorder"))

    def is_tip(self, node):
        return not node.children

    def shown(self, node):
        """Its name, length and support."""
        return node.name or None, node.dist, node.support if node.children else None

    def value(self, node, key):
        return getattr(node, key) if key in node.features else None

    def rename(self, node, name):
        node.name = name or ""

    def set_length(self, node, length):
        node.dist = 1.0 if length is None else length

    def set_support(self, node, support):
        is_half = node.up is self.tree and len(self.tree.children) == 2
        for each in node.up.children if is_half else [node]:  # ETE4 reroots only if both agree.
            each.support = self.absent if support is None else support

    absent = 1.0

    def clear_keys(self, node):
        for key in node.features - {"name", "dist", "support"}:
            node.del_feature(key)

    def clear_comments(self, node):
        """It shows none."""

    def reroot(self, node):
        self.tree.set_outgroup(node)

    def prune(self, node):
        node.delete(preserve_branch_length=True)

    def graft(self, parent, other, node):
        parent.add_child(node.detach())


class InEte4(InEte3):
    absent = None

    def value(self, node, key):
        return node.props.get(key)

    def rename(self, node, name):
        node.name = name

    def set_length(self, node, length):
        node.dist = length

    def clear_keys(self, node):
        for key in node.props.keys() - {"name", "dist", "support"}:
            if not key.startswith("_"):
                node.del_prop(key)

    def reroot(self, node):
        root, supports = self.tree, {child.support for child in self.tree.children}
        root.support = None
        if len(root.children) > 2 or (len(root.children) == 2 and len(supports) == 1):
            root.set_outgroup(node)


def _tree_of_tree_is_safe():
    """Early releases of Python 3.13 empty DendroPy's `Tree(tree)` at the next collection."""
    tree = dendropy.Tree.get(data="((a[&x=1],b),c);", schema="newick")
    tree.annotations.add_new("k", 1)
    tree = dendropy.Tree(tree)
    gc.collect()
    return hasattr(getattr(tree, "_seed_node", None), "_child_nodes")


class InDendropy(InEte3):
    COPIES = (
        *(pickled, copy.copy, copy.deepcopy),
        dendropy.Tree if _tree_of_tree_is_safe() else copy.deepcopy,
        *(lambda t, depth=depth: t.clone(depth) for depth in range(3)),
        lambda t: dendropy.TreeList([t]).clone(2)[0],
    )
    BARE_COPIES = (lambda t: t.extract_tree(extraction_source_reference_attr_name=None),)

    def nodes(self):
        return list(self.tree.preorder_node_iter())

    def is_tip(self, node):
        return node.is_leaf()

    def shown(self, node):
        first = node.label and node.label.split("/")[0]
        if first and first[0].isdigit():
            return None, node.edge.length, float(first)
        return node.taxon.label if node.taxon else first, node.edge.length, None

    def value(self, node, key):
        if key == "Support2" and "/" in (node.label or ""):
            return node.label.split("/")[1]
        return node.annotations.get_value(key) if node.has_annotations else None

    def rename(self, node, name):
        node.taxon = name and self.tree.taxon_namespace.new_taxon(name)

    def set_length(self, node, length):
        node.edge.length = length

    def set_support(self, node, support):
        if self.shown(node)[0] is None:  # A label that replaces a name is a name.
            node.label = support and str(support)

    def clear_keys(self, node):
        node.annotations.clear()

    def clear_comments(self, node):
        node.comments = []

    def reroot(self, node):
        self.tree.reroot_at_edge(node.edge, 0.5, 0.5)

    def prune(self, node):
        self.tree.prune_subtree(node)

    def graft(self, parent, other, node):
        parent.add_child(node)
        self.tree.update_taxon_namespace()


class InBiopython(InEte3):
    COPIES = (pickled, copy.copy, copy.deepcopy)
    BARE_COPIES = (lambda t: t.as_phyloxml(),)

    def nodes(self):
        return list(self.tree.find_clades())

    def is_tip(self, node):
        return node.is_terminal()

    def shown(self, node):
        if node.clades and "/" in (node.name or ""):
            return None, node.branch_length, float(node.name.split("/")[0])
        confidence = getattr(node.confidence, "value", node.confidence)
        return node.name, node.branch_length, confidence

    def value(self, node, key):
        """A key is shown twice, and is gone once either is cleared."""
        if key == "Support2" and "/" in (node.name or ""):
            return node.name.split("/")[1]
        if key == "color":
            return node.color and node.color.to_hex()
        value = getattr(copy.copy(node), "attributes", {}).get(key)
        return None if getattr(node, "_is_cleared", False) and key == "k" else value

    def rename(self, node, name):
        node.name = name

    def set_length(self, node, length):
        node.branch_length = length

    def set_support(self, node, support):
        node.name, node.confidence = None, support

    def clear_keys(self, node):
        getattr(node, "attributes", {}).clear()

    def clear_comments(self, node):
        node.comment, node._is_cleared = None, True

    def reroot(self, node):
        if None not in [clade.branch_length for clade in self.nodes()[1:]]:  # It adds them up.
            self.tree.root_with_outgroup(node)

    def prune(self, node):
        if None not in [clade.branch_length for clade in self.nodes()[1:]]:
            self.tree.prune(node)

    def graft(self, parent, other, node):
        parent.clades.append(node)


class InSkbio(InEte3):
    COPIES = (pickled, copy.deepcopy, lambda t: t.copy(deep=True), lambda t: t.copy())
    BARE_COPIES = (lambda t: type(t).read([str(t)], convert_underscores=False),)

    def nodes(self):
        return list(self.tree.preorder())

    def shown(self, node):
        first = node.name and node.name.split("/")[0]
        if first and first[0].isdigit() and node.children:
            return None, node.length, float(first) if node.support is None else node.support
        return node.name, node.length, node.support

    def value(self, node, key):
        if key == "Support2" and "/" in (node.name or ""):
            return node.name.split("/")[1]
        return getattr(node, "attributes", {}).get(key)

    def rename(self, node, name):
        node.name = name

    def set_length(self, node, length):
        node.length = length

    def set_support(self, node, support):
        node.name, node.support = None, support

    def clear_keys(self, node):
        getattr(node, "attributes", {}).clear()

    def reroot(self, node):
        self.tree = self.tree.root_at(node, above=True, **SKBIO_ROOTING)

    def prune(self, node):
        node.parent.remove(node)
        self.tree.prune()

    def graft(self, parent, other, node):
        parent.append(node)


IN_HOST = {
    "dendropy": InDendropy,
    "biopython": InBiopython,
    "ete3": InEte3,
    "ete4": InEte4,
    "skbio": InSkbio,
}
