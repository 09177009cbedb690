"""After any run of edits in any host, what comes back is what the host shows."""

import copy
import io
import pickle
import random

import dendropy
import pytest
from Bio import Phylo

import nwka_bridge as nb
from tests.support import HOSTS, recorded

pytestmark = pytest.mark.usefixtures("registered")


def random_text(chance):
    """Every node has a length and every clade a support, so that none of ETE3's is a stand-in."""
    bracket = chance.choice(["", "[&k={0}]", "[&&NHX:k={0}]", "[note {0}]", "[&&NHX:dist={1}]"])
    label = chance.choice(["{0}", "{0}", "{0}/{1}"])

    def tail(number):
        length = chance.choice(["1", "1.0", "0.50", "2e-1"])
        return f":{length}{bracket.format(number, length)}"

    pool = [f"t{i}{tail(i)}" for i in range(chance.randint(5, 8))]
    for number in range(100, 100 + len(pool) - 3):
        pair = [pool.pop(chance.randrange(len(pool))) for _ in range(2)]
        pool.append(
            f"({','.join(pair)}){label.format(chance.choice([1, 90]), number)}{tail(number)}"
        )
    return f"{chance.choice(['', '[&U] ', '[&lnL=-5] '])}({','.join(pool)});"


class InEte:
    def __init__(self, tree):
        self.tree = tree

    def nodes(self):
        return list(self.tree.traverse("preorder"))

    def is_tip(self, node):
        return not node.children

    def shown(self, node):
        is_clade = node.children and node.up
        return node.name or None, node.up and node.dist, node.support if is_clade else None

    def rename(self, node, name):
        node.name = name

    def set_length(self, node, length):
        node.dist = length

    def set_support(self, node, support):
        for each in node.up.children if self._is_root_branch(node) else [node]:
            each.support = support  # ETE4 reroots only if both halves agree.

    def _is_root_branch(self, node):
        return node.up is self.tree and len(self.tree.children) == 2

    def reroot(self, node):
        if len({child.support for child in self.tree.children}) == 1 or len(self.tree.children) > 2:
            self.tree.set_outgroup(node)

    def prune(self, node):
        node.delete(preserve_branch_length=True)


class InDendropy(InEte):
    def nodes(self):
        return list(self.tree.preorder_node_iter())

    def is_tip(self, node):
        return node.is_leaf()

    def shown(self, node):
        support = node.label and float(node.label.split("/")[0])
        return node.taxon and node.taxon.label, node.edge.length, support

    def rename(self, node, name):
        node.taxon.label = name

    def set_length(self, node, length):
        node.edge.length = length

    def set_support(self, node, support):
        node.label = str(support)

    def reroot(self, node):
        self.tree.reroot_at_edge(node.edge, 0.5, 0.5)

    def prune(self, node):
        self.tree.prune_taxa([node.taxon])


class InBiopython(InEte):
    def nodes(self):
        return list(self.tree.find_clades())

    def is_tip(self, node):
        return node.is_terminal()

    def shown(self, node):
        if node.clades and node.name:
            return None, node.branch_length, float(node.name.split("/")[0])
        return node.name, node.branch_length, node.confidence

    def set_length(self, node, length):
        node.branch_length = length

    def set_support(self, node, support):
        node.name, node.confidence = None, support

    def reroot(self, node):
        self.tree.root_with_outgroup(node)

    def prune(self, node):
        self.tree.prune(node)


def opened(host, text, chance):
    if chance.random() < 0.4:
        tree = nb.convert(nb.loads(text), host, typed=chance.random() < 0.5)
    elif host == "dendropy":
        tree = dendropy.Tree.get(data=text, schema="nwka")
    elif host == "biopython":
        tree = Phylo.read(io.StringIO(text), "nwka")
    else:
        tree = getattr(nb, f"read_{host}")(text)
    return {"dendropy": InDendropy, "biopython": InBiopython}.get(host, InEte)(tree)


def edit(host, chance, step):
    nodes = host.nodes()[1:]
    tips = [node for node in nodes if host.is_tip(node)]
    clades = [node for node in nodes if not host.is_tip(node)]
    kind = chance.choice(["rename", "length", "support", "reroot", "prune", "pickle", "copy"])
    if kind == "rename":
        host.rename(chance.choice(tips), f"new{step}")
    elif kind == "length":
        host.set_length(chance.choice(nodes), chance.choice([1.0, 0.0, 7.25]))
    elif kind == "support" and clades:
        host.set_support(chance.choice(clades), chance.choice([1.0, 55.0]))
    elif kind == "reroot":
        host.reroot(chance.choice(tips))
    elif kind == "prune" and len(tips) > 4:
        host.prune(chance.choice(tips))
    elif kind == "pickle":
        host.tree = pickle.loads(pickle.dumps(host.tree))
    elif kind == "copy":
        host.tree = copy.deepcopy(host.tree)


@pytest.mark.parametrize("name", HOSTS)
@pytest.mark.parametrize("seed", range(5))
def test_what_comes_back_is_what_the_host_shows(name, seed):
    chance = random.Random(seed)
    for _ in range(60):
        text = random_text(chance)
        host, original = opened(name, text, chance), nb.loads(text)
        for step in range(chance.randint(1, 5)):
            edit(host, chance, step)
        with recorded():
            back = nb.convert(host.tree)
            written = nb.loads(nb.dumps(back, chance.choice(["nwka", "nexus", "nhx"])))
        assert back.attributes == original.attributes, text
        for native, *ours in zip(host.nodes(), back.nodes(), written.nodes(), strict=True):
            for node in ours if ours[0].parent else ():
                check_node(host, native, node, name, text)


def check_node(host, native, node, host_name, text):
    name, length, support = host.shown(native)
    assert (node.name, node.length) == (name, length), text
    # Rerooting at a tip gives its stand-in to the clade beside it.
    *_, root = node.ancestors()
    is_beside_tip = len({*root.tips()} - {*node.tips()}) <= 1
    is_stand_in = host_name == "ete3" and support == 1 and is_beside_tip
    if not host.is_tip(native) and not (is_stand_in and node.support is None):
        assert node.support == support, text
    if host_name.startswith("ete") and "dist" in node.attributes:
        assert node.attributes["dist"] == length, text
