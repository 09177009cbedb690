"""Names come back as the file had them, and a host's own text is read by our rules."""

import copy
import io
import pickle

import dendropy
import ete3
import pytest
from Bio import Phylo

import nwka_bridge as nb
from tests.support import fields, needs_ete4, recorded, tip_names

pytestmark = pytest.mark.usefixtures("registered")

UNDERSCORES = "((Aus_bus:1,'Aus cus':1)Node_1:1,'Dus_eus':2);"
TRANSLATED = """#NEXUS
begin trees; translate 1 Aus_bus, 2 'Aus cus', 3 'Dus_eus'; tree STATE_0 = ((1,2),3); end;"""
NUMBERED = """#NEXUS
begin taxa; taxlabels Aus_bus 'Aus cus' 'Dus_eus'; end; begin trees; tree t = ((1,2),3); end;"""
NAMES = ["Aus_bus", "Aus cus", "Dus_eus"]
COPIES = [
    *(copy.deepcopy, lambda t: pickle.loads(pickle.dumps(t)), lambda t: t.clone(1)),
    *(lambda t: t.extract_tree(), lambda t: dendropy.TreeList([t])[0]),
    lambda t: dendropy.TreeList([t], taxon_namespace=t.taxon_namespace).consensus(),
]


def in_dendropy(text, schema="nwka", **options):
    return dendropy.Tree.get(data=text, schema=schema, **options)


def test_a_name_comes_back_from_dendropy_as_it_was():
    tree = in_dendropy(UNDERSCORES)
    assert [taxon.label for taxon in tree.taxon_namespace] == ["Aus bus", "Aus cus", "Dus_eus"]
    assert nb.dumps(tree).strip() == tree.as_string("nwka").strip() == UNDERSCORES
    assert nb.dumps(nb.convert(tree, "dendropy")).strip() == UNDERSCORES
    tree.taxon_namespace[0].label = "New name"
    assert tip_names(nb.convert(tree))[0] == "New name"


@pytest.mark.parametrize("duplicate", COPIES)
@pytest.mark.parametrize("text", [UNDERSCORES, TRANSLATED, NUMBERED])
def test_through_copies_and_translate_tables(text, duplicate):
    twin = duplicate(in_dendropy(text))
    assert sorted(tip_names(nb.convert(twin))) == sorted(NAMES)
    written = in_dendropy(twin.as_string("nwka", suppress_annotations=True))
    assert sorted(written.taxon_namespace.labels()) == sorted(twin.taxon_namespace.labels())


def test_a_trees_own_name_too():
    (tree,) = dendropy.TreeList.get(data=TRANSLATED, schema="nwka")
    assert (tree.label, nb.convert(tree).name) == ("STATE 0", "STATE_0")
    tree.label = "another one"
    assert nb.convert(tree).name == "another one"


@pytest.mark.parametrize("options", [{}, {"preserve_spaces": True}, {"unquoted_underscores": True}])
def test_other_names_are_written_as_by_dendropys_own_writer(options):
    tree = in_dendropy("((Aus_bus,'c_d')e_f,'g_h i','j (k)');", "newick")
    assert tree.as_string("nwka", **options) == tree.as_string("newick", **options)


@needs_ete4
def test_ete4s_empty_name_is_no_name():
    import ete4

    tree = ete4.Tree(ete3.Tree("((a:1,b:2)0.6:1,c:1);").write(features=[]))
    assert fields(nb.convert(tree).root.children[0]) == {"length": 1, "support": 0.6}


def test_text_that_reads_as_a_number_is_one_with_its_digits():
    text = "[&lnL=-5.50] ((a[&id=007]:1.0,b:1.0)95/100[&rate=0.30,hpd={1.2,1.90}]:1.0,c:2.0);"
    tree = in_dendropy(text, "newick")
    assert nb.diff(tree, nb.loads(text)) == []
    assert nb.dumps(tree).strip() == text.replace("007", '"007"')


@pytest.mark.parametrize("host", ["ete3", pytest.param("ete4", marks=needs_ete4)])
def test_the_same_after_etes_own_reader(host):
    tree = pytest.importorskip(host).Tree("(a:1[&&NHX:reads=100:rate=0.30:id=007],b:1);")
    assert nb.convert(tree).find("a").attributes == {"reads": 100, "rate": 0.3, "id": "007"}
    assert "rate=0.30" in nb.dumps(tree)


@pytest.mark.parametrize(
    "host", ["dendropy", "ete3", "biopython", pytest.param("ete4", marks=needs_ete4)]
)
def test_our_own_text_stays_text(host):
    tree = nb.loads("(a,b);")
    tree.find("a").attributes = {"zip": "12", "flag": "true", "list": ["1", "2"], "prob": 0.5}
    assert nb.diff(nb.convert(tree, host), tree) == []


def test_numbers_that_name_clades_are_names_after_dendropys_own_reader():
    text = "((1:1.5,2:1.5)4:1.5,3:1.5)5;"
    assert nb.diff(in_dendropy(text, "newick"), nb.loads(text)) == []


def test_an_evoltrees_mark_reaches_paml():
    tree = ete3.EvolTree("((a,b),c,d);")
    tree.mark_tree([tree.get_common_ancestor("a", "b").node_id], marks=["#1"])
    with recorded():
        assert "((a,b) #1,c,d);" in nb.dumps(tree, program="paml")


@pytest.mark.parametrize(
    "text",
    [
        "(('Aus bus':1,'Cus dus':1)0.9:1,e:2);",
        "(('Aus bus'[&x=1]:1,'Cus dus':1)0.9:1,'e':2);",
        "#NEXUS\nbegin trees; translate 1 'Aus bus', 2 'Cus dus', 3 e; tree t = ((1,2),3); end;",
    ],
)
def test_under_the_override_ete3_writes_names_with_the_quotes_that_they_need(text):
    with nb.register(override=True):
        tree = ete3.Tree(text)
    assert in_dendropy(tree.write(), "newick").taxon_namespace.labels() == [
        "Aus bus",
        "Cus dus",
        "e",
    ]
    assert tip_names(nb.convert(tree)) == ["Aus bus", "Cus dus", "e"]


def test_the_empty_name_that_ete3_writes_is_none_to_our_reader_too():
    written = ete3.Tree("((a:1,b:2)0.6:1,c:1);").write(features=[])
    assert nb.loads(written).root.children[0].name is None


def test_quotes_that_a_hosts_own_reader_leaves_are_no_part_of_the_name():
    in_biopython = Phylo.read(io.StringIO(TRANSLATED), "nexus")
    for tree in (ete3.Tree(UNDERSCORES, format=1), in_biopython):
        assert tip_names(nb.convert(tree)) == NAMES


def test_a_clades_name_comes_back_through_extract_tree():
    assert nb.convert(in_dendropy(UNDERSCORES).extract_tree()).find("Node_1")


def test_a_taxon_id_that_biopython_took_for_a_confidence_is_a_name():
    text = "((a:1,b:1)561:1[&&NHX:support=1.0],c:1);"
    assert nb.diff(Phylo.read(io.StringIO(text), "newick"), nb.loads(text)) == []
