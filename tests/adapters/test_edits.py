"""What people do to a tree inside a host, and what must come back."""

import io

import dendropy
import ete3
import pytest
from Bio import Phylo

import nwka_bridge as nb
from tests.support import fields, needs_ete4, recorded, saved

pytestmark = pytest.mark.usefixtures("registered")

ETE_NHX = ete3.Tree("((a:1,b:1)90:1,c:1);").write(features=[])
each_ete = pytest.mark.parametrize(
    "read", [nb.read_ete3, pytest.param(nb.read_ete4, marks=needs_ete4)]
)


def in_dendropy(text, **options):
    return dendropy.Tree.get(data=text, schema="nwka", **options)


def in_biopython(text, **options):
    return Phylo.read(io.StringIO(text), "nwka", **options)


def first_child(host_tree):
    return nb.convert(host_tree).root.children[0]


def leaf(ete_tree, name):
    return next(tip for tip in ete_tree if tip.name == name)


@each_ete
def test_fields_that_ete_wrote_as_nhx_keys_follow_an_edit(read):
    tree = read(ETE_NHX)
    leaf(tree, "a").name, leaf(tree, "b").dist, tree.children[0].support = "A", 5, 10
    assert ete3.Tree(nb.dumps(tree, "nhx")).write() == "((A:1,b:5)10:1,c:1);"


def test_they_follow_an_edit_of_our_own_tree_too():
    tree = nb.loads(ETE_NHX)
    tree.find("a").name, tree.find("b").length = "A", 5
    assert ete3.Tree(nb.dumps(tree, "nhx")).write() == "((A:1,b:5)90:1,c:1);"


@each_ete
def test_the_empty_name_that_ete_writes_is_no_name(read):
    with recorded():
        assert ete3.Tree(nb.dumps(read(ETE_NHX), "newick")).children[0].support == 90


@each_ete
def test_the_length_is_the_dist_that_ete_shows(read):
    assert first_child(read("(a:0.123457[&&NHX:dist=0.123456789],b:1);")).length == 0.123456789


def test_reader_options_are_edits():
    assert nb.convert(in_dendropy("[&U] ((a,b),c);", rooting="force-rooted")).rooted is True
    assert first_child(in_dendropy("((a:1,b:1):1,c:1);", suppress_edge_lengths=True)).length is None
    assert nb.convert(in_biopython("((a,b),c);", rooted=True)).rooted is True
    node = first_child(in_biopython("((a,b):95,c);", values_are_confidence=True))
    assert fields(node) == {"support": 95}


@pytest.mark.parametrize(
    ("label", "expected"),
    [("100", "100"), (None, ""), ("70/80", "70/80"), ("X", "X"), ("X/7", "X/7")],
)
def test_a_label_of_two_supports_is_replaced_whole(label, expected):
    tree = in_dendropy("((a,b)95/100:1,c);")
    tree.seed_node.child_nodes()[0].label = label
    assert nb.dumps(tree, "newick", label="both") == f"((a,b){expected}:1,c);\n"
    tree = in_biopython("((a,b)95/100:1,c);")
    tree.root[0].name = label
    assert nb.dumps(tree, "newick", label="both").replace("'", "") == f"((a,b){expected}:1,c);\n"


@pytest.mark.parametrize("key", ["support", "prob"])
def test_a_field_follows_the_annotation_that_shows_it(key):
    tree = in_dendropy(f"((a,b)[&{key}=0.9]:1,c);")
    annotations = tree.seed_node.child_nodes()[0].annotations
    annotations[key] = "0.5"
    assert first_child(tree).support == 0.5
    annotations.clear()
    assert fields(first_child(tree)) == {"length": 1}


def test_a_field_follows_the_comment_that_shows_it():
    tree = in_dendropy("[&W 1/2] ((a,b):1[87],c);")
    tree.seed_node.child_nodes()[0].comments[0], tree.comments = "50", []
    assert fields(first_child(tree)) == {"length": 1, "support": 50}
    assert nb.convert(tree).weight is None
    tree = in_biopython("((a,b):1[87],c);")
    tree.root[0].comment = None
    assert fields(first_child(tree)) == {"length": 1}


def test_attributes_and_comment_are_both_heard():
    tree = in_biopython("(a[&x=1],b);")
    tree.root[0].attributes["x"] = 5
    tree.root[0].comment += ",y=2"
    assert first_child(tree).attributes == {"x": 5, "y": 2}
    tree.root[0].attributes = {"z": 1}
    assert first_child(tree).attributes == {"z": 1, "y": 2}


def test_a_cleared_tree_name_stays_cleared():
    text = "#NEXUS\nbegin trees; tree T = (a,b); end;"
    (tree,) = dendropy.TreeList.get(data=text, schema="nwka")
    tree.label = None
    assert nb.convert(tree).name is None
    assert nb.convert(in_dendropy(text)).name == "T"  # Here DendroPy clears it, unasked.


def test_underscores_that_dendropy_kept_stay_quoted():
    own = dendropy.Tree.get(data="('ASV_1',b_c);", schema="newick")
    translated = in_dendropy("#NEXUS\nbegin trees; translate 1 'ASV_1', 2 b_c; tree t=(1,2); end;")
    with recorded():
        assert nb.dumps(own, "newick") == "('ASV_1','b c');\n"
        assert nb.dumps(translated, "newick") == "('ASV_1',b_c);\n"
    assert nb.dumps(in_dendropy("(ASV_1,b);", preserve_underscores=True)) == "(ASV_1,b);\n"


@needs_ete4
def test_a_copied_prop_brings_nothing_else():
    tree = nb.read_ete4("((a[&host=cat,dist=7][a remark]:1,b:2):3,c:1);")
    tree["a"].up.add_props(**{k: v for k, v in tree["a"].props.items() if k == "host"})
    assert fields(first_child(tree)) == {"length": 3, "attributes": {"host": "cat"}}


@pytest.mark.parametrize("duplicate", [lambda tree: tree, ete3.Tree.copy])
def test_a_real_one_survives_ete3_and_a_stand_in_does_not(duplicate):
    tree = duplicate(nb.read_ete3("((a,b)0.9,(c,d)0.8);"))
    tree.children[0].support = 1.0
    assert first_child(tree).support == 1
    tree = duplicate(
        nb.read_ete3("((a:.1,b:.2)0.9:.1,(((c:.1,g:1):1,d:.1)0.8:1,e:.1)1.000:.3,f:1);")
    )
    tree.set_outgroup("c")
    back = nb.convert(duplicate(tree))
    assert [back.find(name).parent.support for name in "fed"] == [1, 0.8, None]


@each_ete
@pytest.mark.parametrize("firsts", [(91, 92, 93), (100, 100, 100)])
@pytest.mark.parametrize("outgroups", ["c", "a", "e", "f", "ca", "dfc"])
def test_rerooting_in_ete_keeps_each_label_on_its_branch(read, firsts, outgroups):
    text = "((a:1,b:1){}/81:1,((c:1,d:1){}/82:1,e:1){}/83:1,f:1);".format(*firsts)
    tree = read(text)
    for name in outgroups:
        tree.set_outgroup(leaf(tree, name))
    assert labels_by_branch(nb.convert(tree)) == labels_by_branch(nb.loads(text))


def labels_by_branch(tree):
    everyone = {tip.name for tip in tree.tips()}
    found = set()
    for node in tree.nodes():
        below = {tip.name for tip in node.tips()}
        if "Support2" in node.attributes:
            side = frozenset(everyone - below if "f" in below else below)
            found.add((side, node.support, node.attributes["Support2"]))
    return found


def test_a_label_that_ete3s_rerooting_drops_is_reported():
    tree = nb.read_ete3("(((a:1,b:1)91/81:1,c:1)92/82:1,(d:1,e:1)93/83:1);")
    tree.set_outgroup("a")
    back, said = saved(tree)
    assert "the edit dropped: support" in said[0]
    supports = {label[1:] for label in labels_by_branch(back)}
    assert supports == {(91, 81), (93, 83)}


@each_ete
@pytest.mark.parametrize("nodes", ["((a:1,b:2):3,(c:1,d:1):2,e:4)", "((a:1,b:2):3,(c:1,d:1):2)"])
def test_rerooting_keeps_what_is_said_of_the_tree(read, nodes):
    tree = read(f"#NEXUS\nbegin trees; tree T [&lnL=-5] = [&W 0.25] {nodes}; end;")
    tree.set_outgroup(leaf(tree, "c"))
    back = nb.convert(tree)
    assert (back.name, back.weight, back.attributes) == ("T", 0.25, {"lnL": -5})


@each_ete
def test_an_unrooted_tree_with_two_children_stays_so_until_it_is_rerooted(read):
    tree = read("[&U] ((((a:1,b[&r=1]:1):1,c[a remark]:1):1,d:1)[&r=1]:1,e:1);")
    assert nb.convert(tree).rooted is False
    tree.set_outgroup(leaf(tree, "a"))
    assert nb.convert(tree).rooted is None


@each_ete
def test_a_rooting_flag_that_is_no_longer_true_is_dropped(read):
    tree = read("[&U] ((a:1,b:1):1,c:1,d:1);")
    tree.set_outgroup(leaf(tree, "a"))
    assert nb.convert(tree).rooted is None
    tree = read("[&R] ((a:1,b:1):1,(c:1,d:1):1);")
    tree.set_outgroup(leaf(tree, "a"))
    assert nb.convert(tree).rooted is True
    tree.unroot()
    assert nb.convert(tree).rooted is None
