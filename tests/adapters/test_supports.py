"""Supports that a key lends to a host's slot, and pairs such as 95/100 after ETE's rerooting."""

import copy
import io
import random

import dendropy
import ete3
import pytest
from Bio import Phylo
from Bio.Phylo import Consensus

import nwka_bridge as nb
from tests.adapters.libraries import LIBRARIES, opened
from tests.support import HOSTS, INSTALLED, needs_ete4, recorded, saved

pytestmark = pytest.mark.usefixtures("registered")

KEYED = {
    "posterior": "((a:1,b:1)[&posterior=0.40]:1,(c:1,d:1)[&posterior=1.0]:1,e:1);",
    "label": "((a:1,b:1)[&label=0.4,h={1,2}]:1,(c:1,d:1)[&label=1]:1,e:1);",
    "B": "((a:1,b:1):1[&&NHX:D=N:B=0.4],(c:1,d:1):1[&&NHX:B=1],e:1);",
    "prob": "((a:1,b:1)[&prob=0.4]:1,(c:1,d:1)[&prob=1.0]:1,e:1);",
}
OPENERS = {
    "read_ete3": nb.read_ete3,
    "read_ete4": nb.read_ete4,
    **{host: lambda text, host=host: nb.convert(nb.loads(text), host) for host in INSTALLED},
}
each_way = pytest.mark.parametrize(
    "way", [w for w in OPENERS if w[-4:] != "ete4" or "ete4" in INSTALLED]
)
each_key = pytest.mark.parametrize("key", KEYED)
each_ete = pytest.mark.parametrize(
    "read", [nb.read_ete3, pytest.param(nb.read_ete4, marks=needs_ete4)]
)


def first_clade(way, tree):
    library = LIBRARIES[way.removeprefix("read_")](tree)
    return library, library.clades()[0]


def set_slot(tree, way, support):
    library, clade = first_clade(way, tree)
    library.set_support(clade, support)


def set_key(tree, way, key, value):
    library, clade = first_clade(way, tree)
    library.set_key(clade, key, value)


def supports_and_keys(tree, key):
    """Of the two clades, in the file that we write."""
    clades = nb.loads(nb.dumps(tree)).root.children[:2]
    return [clade.support for clade in clades], [clade.attributes[key] for clade in clades]


def supports_next(tree):
    """What the next program finds in the file that we write."""
    return [clade.support for clade in nb.read_ete3(nb.dumps(tree)).children[:2]]


@each_way
@each_key
def test_an_untouched_tree_comes_back_as_it_was(way, key):
    tree = OPENERS[way](KEYED[key])
    for twin in (tree, copy.deepcopy(tree)):
        assert nb.diff(twin, nb.loads(KEYED[key])) == []


@each_way
@each_key
def test_a_changed_slot_is_a_support_and_its_key_stays(way, key):
    tree = OPENERS[way](KEYED[key])
    set_slot(tree, way, 0.9)
    assert supports_next(tree) == [0.9, 1]
    assert supports_and_keys(tree, key) == ([0.9, 1], [0.4, 1])


@pytest.mark.parametrize("way", [way for way in INSTALLED if way != "ete3"])
@each_key
def test_a_cleared_slot_stays_cleared_and_its_key_stays(way, key):
    tree = OPENERS[way](KEYED[key])
    set_slot(tree, way, None)
    assert supports_and_keys(tree, key) == ([None, 1], [0.4, 1])


@each_way
@each_key
def test_a_changed_key_wins_too(way, key):
    tree = OPENERS[way](KEYED[key])
    set_key(tree, way, key, 0.7)
    assert supports_next(tree) == [0.7, 1]
    assert "0.4" not in nb.dumps(tree)


@each_ete
def test_a_lent_support_stays_on_its_branch_when_ete_reroots(read):
    tree = read("(((a:1,b:1)[&posterior=0.4]:1,c:1)[&posterior=0.8]:1,d:1,e:1);")
    tree.set_outgroup(next(leaf for leaf in tree if leaf.name == "a"))
    back = nb.convert(tree)
    assert back.find("c").parent.attributes["posterior"] == 0.4
    assert "posterior" not in back.find("b").parent.attributes
    assert (nb.to_ete3(back) & "d").up.support == 0.8


def test_the_drop_ins_honour_support_from_and_otherwise_do_as_their_own_readers():
    text = "((a:1,b:1)[&posterior=0.40]:1,(c:1,d:1)n[&posterior=0.9]:1,e:1);"
    for options, confidence, label in (
        ({}, None, None),
        ({"support_from": "posterior"}, 0.4, "0.40"),
    ):
        in_biopython = Phylo.read(io.StringIO(text), "nwka", **options)
        in_dendropy = dendropy.Tree.get(data=text, schema="nwka", **options)
        first, named, _ = in_dendropy.seed_node.child_nodes()
        assert (in_biopython.root[0].confidence, first.label) == (confidence, label)
        assert named.annotations.get_value("support") == ("0.9" if options else None)
        assert ")n:" in in_biopython.format("newick")
        for tree in (in_biopython, in_dendropy):
            assert nb.diff(tree, nb.loads(text, **options)) == []


def test_a_named_clades_support_is_an_annotation_in_dendropy():
    tree = nb.loads("((a:1,b:1)Inner1/87:1,c:1);")
    there = nb.to_dendropy(tree)
    clade = there.seed_node.child_nodes()[0]
    assert (clade.label, clade.annotations.get_value("support")) == ("Inner1", 87)
    assert nb.diff(there, tree) == []
    clade.annotations["support"] = 50
    assert nb.dumps(there) == "((a:1,b:1)Inner1/50:1,c:1);\n"


def test_ete3s_stand_in_is_no_confidence():
    one = "[&&NHX:support=1.0]"
    text = f"((562:1{one},564:1{one})561:1[&&NHX:rank=genus:support=1.0],620:1{one})root:0{one};"
    for tree in (
        nb.loads(text),
        ete3.Tree(text, format=1),
        dendropy.Tree.get(data=text, schema="newick"),
    ):
        there = nb.convert(tree, "biopython")
        assert ")561:" in there.format("newick") and ")root:" in there.format("newick")
        assert nb.diff(there, tree) == []
    assert nb.to_biopython(nb.loads("((a,b)1.0,c);")).root[0].confidence == 1


def random_pairs(chance):
    pool = [f"{name}:1" for name in "abcdefgh"[: chance.randint(5, 8)]]
    top = chance.choice([2, 3])
    while len(pool) > top:
        pair = [pool.pop(chance.randrange(len(pool))) for _ in range(2)]
        pool.append(f"({','.join(pair)}){chance.choice([90, 100, len(pool)])}/{50 + len(pool)}:1")
    return f"({','.join(pool)});"


def pairs_by_split(tree, among):
    found = {}
    for node in tree.nodes():
        side = among & {tip.name for tip in node.tips()}
        side = frozenset(among - side if min(among) in side else side)
        if 1 < len(side) < len(among) - 1:
            found.setdefault(side, set()).add((node.support, node.attributes.get("Support2")))
    return found


@each_ete
@pytest.mark.parametrize("then", ["nothing", "prune", "unroot", "reroot", "copy"])
def test_every_pair_is_written_on_the_branch_that_it_was_read_on(read, then):
    chance = random.Random(1)
    for _ in range(150):
        text = random_pairs(chance)
        tree = read(text)
        if (
            read is nb.read_ete4
            and len({child.support for child in tree.children}) == len(tree.children) == 2
        ):
            continue  # ETE4 refuses to reroot it.
        outgroup = chance.choice(list(tree.traverse())[1:])
        tree.set_outgroup(outgroup)
        others = sorted({tip.name for tip in tree} - {tip.name for tip in outgroup})
        if then == "prune" and len(others) > 3:
            tree.prune(others)
        elif then == "unroot":
            tree.unroot()
        elif then == "reroot":
            tree.set_outgroup(chance.choice(list(tree.traverse())[1:]))
        with recorded():
            back = nb.convert(tree.copy() if then == "copy" else tree)
        among = {tip.name for tip in tree}
        true = pairs_by_split(nb.loads(text), among)
        for side, pairs in pairs_by_split(back, among).items():
            assert pairs <= true[side] | {(None, None)}, text


def test_a_pair_whose_first_half_was_set_is_whole_after_rerooting():
    text = "(a:1,b:1,(((c:1,d:1)70/51:1,f:1)80/61:1,e:1)90/99:1);"
    tree = nb.read_ete3(text)
    (tree & "c").up.support = 75
    assert "75/51" in nb.dumps(tree)
    tree.set_outgroup("c")
    among = set("abcdef")
    expected = pairs_by_split(nb.loads(text.replace("70/", "75/")), among)
    assert pairs_by_split(saved(tree)[0], among) == expected


@pytest.mark.parametrize("label", ["80/13", "[&posterior=0.3]"])
@pytest.mark.parametrize("duplicate", [lambda tree: tree, ete3.Tree.copy])
def test_rooting_where_the_root_is_changes_nothing_though_ete3_wipes_a_support(label, duplicate):
    text = f"(c:1,((a:1,b:1):1,e:1){label}:1);"
    tree = duplicate(nb.read_ete3(text))
    tree.set_outgroup("c")
    assert nb.diff(tree, nb.loads(text)) == []


def test_a_pair_outlasts_every_clade_that_had_one():
    tree = nb.read_ete3("(e:1,(d:1,a:1)51/11:1,(c:1,b:1)52/12:1);")
    tree.set_outgroup("c")
    tree.prune(list("abce"))
    tree.unroot()
    assert "(e:1,a:1)52/12" in nb.dumps(tree, "newick")


@needs_ete4
@pytest.mark.parametrize("form", ["[&posterior={}]:1", ":1[&&NHX:B={}]"])
def test_after_rerooting_and_pruning_in_ete4_the_next_host_shows_the_same(form):
    text = "(e:1,(d:1,b:1){},(a:1,c:1){}){};".format(*map(form.format, (0.6, 0.3, 1.0)))
    tree = nb.read_ete4(text.replace(":1;", ";").replace("):1[&&NHX:B=1.0]", ")[&&NHX:B=1.0]"))
    tree.set_outgroup(tree["a"])
    tree.prune(list("bcde"))
    assert (nb.convert(tree, "ete3") & "e").up.support == tree["e"].up.support == 0.3


@needs_ete4
def test_ete4_can_reroot_a_consensus():
    trees = dendropy.TreeList.get(data="((a,b),c,d);" * 3 + "((a,c),b,d);", schema="newick")
    tree = nb.to_ete4(trees.consensus())
    assert nb.convert(tree).root.support == 1
    for node in tree.leaves():
        node.support = None
    tree.set_outgroup(tree["a"])
    assert tree["c"].up.support == 0.75


@pytest.mark.parametrize("key", ["posterior", "prob"])
def test_naming_a_clade_in_dendropy_leaves_its_key(key):
    tree = nb.to_dendropy(nb.loads(f"((a,b)[&{key}=0.4],c);"))
    tree.seed_node.child_nodes()[0].label = "Aves"
    assert nb.convert(tree).find("Aves").attributes == {key: 0.4}


def test_supports_that_dendropy_counts_on_our_tree_are_supports():
    trees = dendropy.TreeList.get(data="[&R]((a,b),c);" * 3 + "[&R]((a,c),b);", schema="nwka")
    trees.as_tree_array().summarize_splits_on_tree(trees[0])
    assert nb.convert(trees[0]).root.children[0].support == 0.75


@pytest.mark.parametrize(
    "rest", [":1[95]", "[&prob=0.6]:1", ":1[&&NHX:support=0.6]", ":1[&&NHX:B=9]"]
)
def test_a_name_survives_biopythons_writer_beside_a_support_that_a_host_showed_as_a_key(rest):
    tree = dendropy.Tree.get(data=f"((a:1,b:1)Aves{rest},c:1);", schema="newick")
    assert ")Aves:" in nb.to_biopython(tree).format("newick")


def test_and_after_ete_has_moved_a_lent_support_or_written_its_stand_in():
    tree = nb.read_ete3("((a:1,b:1)Aves:1[&&NHX:B=90],(c:1,d:1):1,e:1);", format=1)
    tree.children[1].support = 5
    written = ete3.Tree("((a,b)Aves,c);", format=1).write(features=[])
    for source in (tree, nb.loads(written)):
        assert ")Aves:" in nb.to_biopython(source).format("newick")


BEAST = "(((a:1,b:1)[&posterior=0.9]:1,c:2)[&posterior=0.6]:1,(d:1,e:1)[&posterior=0.8]:2);"
POSTERIORS = [0.6, 0.9, 0.8]


def held(tree, key="support"):
    """Of the clades of one of our trees, in preorder."""
    clades = [node for node in tree.nodes() if node.children][1:]
    return [node.support if key == "support" else node.attributes.get(key) for node in clades]


@pytest.mark.parametrize("host", HOSTS)
def test_percentages_that_are_set_are_supports_beside_the_posteriors(host):
    library = opened(host, BEAST)
    for clade in library.clades():
        library.set_support(clade, round(100 * library.support(clade)))
    back = nb.convert(library.tree)
    assert (held(back), held(back, "posterior")) == ([60, 90, 80], POSTERIORS)


@pytest.mark.parametrize("host", [host for host in HOSTS if host != "ete3"])
def test_clearing_every_slot_leaves_the_posteriors_and_writes_no_support(host):
    library = opened(host, BEAST)
    for clade in library.clades():
        library.set_support(clade, None)
    assert held(nb.convert(library.tree), "posterior") == POSTERIORS
    assert held(saved(library.tree, "newick")[0]) == [None] * 3


def test_a_bootstrap_that_biopython_counts_is_no_posterior():
    texts = "(((a,b),c),(d,e));", "(((a,c),b),(d,e));"
    others = [Phylo.read(io.StringIO(text), "newick") for text in texts]
    back = nb.convert(Consensus.get_support(nb.to_biopython(nb.loads(BEAST)), others))
    assert (held(back), held(back, "posterior")) == ([100, 50, 100], POSTERIORS)


@pytest.mark.parametrize("host", HOSTS)
@pytest.mark.parametrize(("format", "options"), [("newick", {}), ("nwka", {"keep": []})])
def test_a_support_that_is_shown_is_written_where_its_key_is_not(host, format, options):
    assert held(saved(opened(host, BEAST).tree, format, **options)[0]) == POSTERIORS


@each_ete
@pytest.mark.parametrize("values", [[85, 75], [70, 90]])
def test_keys_that_are_changed_stay_so_though_their_sum_is_the_same(read, values):
    tree = read("((a:1,b:1):1[&&NHX:B=90],(c:1,d:1):1[&&NHX:B=70],e:1);")
    library = LIBRARIES[read.__name__[-4:]](tree)
    for clade, value in zip(library.clades(), values, strict=True):
        library.set_key(clade, "B", value)
    assert held(nb.convert(tree), "B") == supports_next(tree) == values


@needs_ete4
def test_ete4_reroots_an_nhx_tree_as_it_does_after_its_own_reader():
    tree = nb.read_ete4("(((a:1,b:1):1[&&NHX:B=80],c:1):1[&&NHX:B=97],d:2);")
    assert [child.support for child in tree.children] == [None, None]
    assert tree["a"].up.support == 80
    tree.set_outgroup(tree["a"])
    assert saved(tree)[0].find("c").parent.attributes["B"] == 80
