"""A hand-off is judged by what the target shows, and by what its own writer then writes.

Every source is tried with every target. Nothing here looks at a record, or goes back through us.
"""

import io
import math
import random
import re
import warnings
from contextlib import suppress
from typing import NamedTuple

import dendropy
import ete3
import pytest
from Bio import Phylo

import nwka_bridge as nb
from tests.support import FIXTURE_FILES, HOSTS, needs_ete4, needs_skbio, recorded

pytestmark = pytest.mark.usefixtures("registered")

# The key that holds the supports of each fixture that has none of its own.
SUPPORT_KEYS = {"summary.tree": "posterior", "gene_tree.nhx": "B", "concordance.nex": "label"}
SUPPORT_KEYS |= {"figtree.nex": "label"}


class Seen(NamedTuple):
    is_tip: bool
    name: str | None
    length: float | None
    support: float | None


def read_by_ete4(text):
    import ete4

    return ete4.Tree(text)


def in_dendropy(text, schema, **options):
    return dendropy.TreeList.get(data=text, schema=schema, **options)[0]


THROUGH_US = {
    "our reader": lambda text: nb.loads(text, index=0),
    "DendroPy's drop-in": lambda text: in_dendropy(text, "nwka"),
    "Bio.Phylo's drop-in": lambda text: next(Phylo.parse(io.StringIO(text), "nwka")),
    "ETE3's drop-in": lambda text: nb.read_ete3(text, index=0),
    "ETE4's drop-in": lambda text: nb.read_ete4(text, index=0),
    **{
        f"to_{host}": lambda text, host=host: nb.convert(nb.loads(text, index=0), host)
        for host in ("dendropy", "biopython", "ete3", "ete4", "skbio")
    },
}
OWN_READERS = {
    "DendroPy": lambda text: in_dendropy(text, "newick", preserve_underscores=True),
    "Bio.Phylo": lambda text: Phylo.read(io.StringIO(text), "newick"),
    "ETE3": ete3.Tree,
    "ETE4": read_by_ete4,
}
SOURCES = THROUGH_US | OWN_READERS


def each(sources):
    needs = {"ete4": needs_ete4, "skbio": needs_skbio}
    marked = [pytest.param(s, marks=[needs[h] for h in needs if h in s.lower()]) for s in sources]
    return pytest.mark.parametrize("source", marked)


def number(text):
    with suppress(TypeError, ValueError):
        return float(text)


def seen_in_dendropy(node):
    label = node.taxon.label if node.taxon else node.label
    noted = number(node.annotations.get_value("support"))
    is_support = not node.is_leaf() and number(label) is not None and noted is None
    name, support = (None, float(label)) if is_support else (label, noted)
    return Seen(node.is_leaf(), name, node.edge.length, support)


def shown(tree, host):
    if host == "dendropy":
        return list(map(seen_in_dendropy, tree.preorder_node_iter()))
    if host == "biopython":
        return [
            Seen(not c.clades, c.name, c.branch_length, c.confidence) for c in tree.find_clades()
        ]
    if host == "skbio":
        return [Seen(n.is_tip(), n.name, n.length, n.support) for n in tree.preorder()]
    return [
        Seen(not n.children, n.name or None, n.dist, n.support) for n in tree.traverse("preorder")
    ]


def own_text(tree, host):
    """Plain Newick from the host's own writer, with supports for labels where it must choose."""
    if host == "dendropy":
        return tree.as_string("newick", preserve_spaces=True)
    if host == "biopython":
        return re.sub(r"\[[^\]]*\]", "", tree.format("newick"))
    if host == "skbio":
        return str(tree)
    return tree.write(quoted_node_names=False) if host == "ete3" else tree.write()


def expected_of(text, key):
    def support(node):
        value = node.attributes.get(key) if key and node.support is None else node.support
        return number(str(value).partition("/")[0])

    return [Seen(n.is_tip, n.name, n.length, support(n)) for n in nb.loads(text, index=0).nodes()]


def check_shown(found, expected, host):
    absent = 1.0 if host == "ete3" else None
    assert [node[:2] for node in found] == [node[:2] for node in expected]
    for there, true in zip(found[1:], expected[1:], strict=True):
        assert there.length == (absent if true.length is None else pytest.approx(true.length, 1e-5))
        is_kept_from_name = host == "biopython" and true.name and there.support is None
        if not (true.is_tip or is_kept_from_name):
            assert there.support == (absent if true.support is None else true.support)


def check_written(tree, host, expected):
    with recorded():
        written = list(nb.loads(own_text(tree, host), internal_labels="name").nodes())
    for there, true in zip(written[1:], expected[1:], strict=True):
        if host == "skbio" and not true.is_tip:  # It writes a support and a name as `'95:Aves'`.
            assert true.support in (None, number((there.name or "").partition(":")[0]))
        elif true.is_tip or (true.name and host == "dendropy"):
            assert there.name == true.name
        elif true.support is not None and (not true.name or host.startswith("ete")):
            assert float(there.name) == pytest.approx(true.support, abs=0.006)


def without_halves(expected, tree):
    """ETE4 would refuse to reroot if the root's two children showed different values of `B`."""
    nodes = zip(expected, tree.traverse("preorder"), strict=True)
    return [seen._replace(support=None) if node.up is tree else seen for seen, node in nodes]


def hand_over(source, text, host):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # Of what the source itself cannot hold.
        return nb.convert(SOURCES[source](text), host)


@pytest.mark.parametrize("host", HOSTS)
@each(THROUGH_US)
def test_every_fixture(source, host):
    for path in FIXTURE_FILES:
        text = path.read_text()
        expected = expected_of(text, SUPPORT_KEYS.get(path.name))
        tree = hand_over(source, text, host)
        if path.name == "prophyle.nw" and host == "biopython":
            expected = [node._replace(support=None) for node in expected]
            assert {node.support for node in shown(tree, host)} == {None}
        if path.name == "gene_tree.nhx" and host == "ete4":
            expected = without_halves(expected, tree)
        check_shown(shown(tree, host), expected, host)
        if path.parent.name != "made":
            check_written(tree, host, expected)


# How a clade's support is written, the key for it, and the hosts that can read that themselves.
FORMS = [
    ("{support}:{length}", None, OWN_READERS),
    ("{support}/77:{length}", None, ["DendroPy", "Bio.Phylo"]),
    (":{length}[{support}]", None, ["DendroPy", "Bio.Phylo"]),
    ("[&prob={support}]:{length}", None, ["DendroPy", "Bio.Phylo"]),
    ("[&support={support},k=1]:{length}", None, ["DendroPy", "Bio.Phylo"]),
    ("[&h={{1,2}},posterior={support}]:{length}", "posterior", ["DendroPy", "Bio.Phylo"]),
    ('[&label="{support}/77"]:{length}', "label", ["DendroPy", "Bio.Phylo"]),
    ("[&pp1={support},pp2=0.1]:{length}", "pp1", ["DendroPy", "Bio.Phylo"]),
    (":{length}[&&NHX:D=N:B={support}]", "B", OWN_READERS),
    ("n_{number}:{length}[&&NHX:B={support}]", "B", ["DendroPy", "Bio.Phylo"]),
    ("n_{number}/{support}:{length}", None, ["DendroPy", "Bio.Phylo"]),
]


def random_text(chance, form):
    def length():
        return chance.choice(["1", "0.25", "3e-2"])

    pool = [f"Aus_bus{i}:{length()}" for i in range(chance.randint(4, 9))]
    while len(pool) > 3:
        pair = [pool.pop(chance.randrange(len(pool))) for _ in range(2)]
        support = chance.choice(["1.0", "0.5", "0.97", "88"])
        rest = form.format(support=support, length=length(), number=len(pool))
        pool.append(f"({','.join(pair)}){rest}")
    return f"({','.join(pool)});"


@pytest.mark.parametrize("host", HOSTS)
@each(SOURCES)
def test_random_trees(source, host):
    chance = random.Random(0)
    for form, key, own_readers in FORMS * 4:
        text = random_text(chance, form)
        if source in THROUGH_US or source in own_readers:
            tree, expected = hand_over(source, text, host), expected_of(text, key)
            check_shown(shown(tree, host), expected, host)
            check_written(tree, host, expected)
            if host == "biopython" and form.startswith("n_{number}:"):
                assert all(
                    f"){n.name}:" in own_text(tree, host) for n in expected[1:] if not n.is_tip
                )


@pytest.mark.parametrize("host", HOSTS)
def test_dendropys_own_consensus(host):
    trees = dendropy.TreeList.get(data="[&R]((a,b),c);" * 3 + "[&R]((a,c),b);", schema="newick")
    consensus = trees.consensus()
    consensus.ladderize(ascending=False)
    assert shown(nb.convert(consensus, host), host)[1].support == 0.75
    unanimous = trees[:3].consensus()
    unanimous.ladderize(ascending=False)
    assert shown(nb.convert(unanimous, host), host)[1].support == 1
    with recorded():
        assert ")0.75" in nb.dumps(consensus, "newick")


@pytest.mark.parametrize("host", ["ete3", pytest.param("ete4", marks=needs_ete4)])
@pytest.mark.parametrize("label", ["'[q1=0.7;pp1=0.4]'", "'0.4:g__Aus'", "'0.4'"])
def test_a_support_that_is_packed_into_a_name(host, label):
    text = f"((a:1,b:1){label}:1,c:1,d:1);"
    for tree in (nb.convert(nb.loads(text), host), getattr(nb, f"read_{host}")(text)):
        assert (tree.children[0].name, tree.children[0].support) == (label[1:-1], 0.4)
        assert nb.diff(tree, nb.loads(text)) == []


@pytest.mark.parametrize("clade", [".5[87]", "-1[87]", ".5[&prob=87]"])
def test_a_name_like_a_number_is_not_dendropys_support(clade):
    tree = nb.loads(f"((a,b){clade},c);")
    host = nb.to_dendropy(tree, typed=False)
    assert host.seed_node.child_nodes()[0].annotations.get_value("support") == "87"
    assert nb.diff(host, tree) == []
    tree.root.children[0].name = None
    assert nb.to_dendropy(tree).seed_node.child_nodes()[0].label == "87"


@pytest.mark.parametrize("host", HOSTS)
def test_what_is_no_support_is_not_shown_as_one(host):
    for text in (
        "((a:1,b:1):0.3[&&NHX:H=N:B=0.3],c:1,d:1);",  # GeneRax's B is a length.
        "((a:1,b:1)[&label=Aves]:1,c:1,d:1);",
        "((a:1,b:1)'>0.5':1,c:1,d:1);",
        "(" * 9 + "a" + "".join(f",t{n})[&label={n}]" for n in range(11, 20)) + ";",
    ):
        support = shown(nb.convert(nb.loads(text), host), host)[1].support
        assert support is None or (host == "ete3" and math.isclose(support, 1))
