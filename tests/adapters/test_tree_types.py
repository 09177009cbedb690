"""ETE's other classes of tree: building them, and taking those that ETE has made itself."""

import json
from importlib import import_module

import ete3
import pytest

import nwka_bridge as nb
from tests.support import ETE4, FIXTURE_FILES, needs_ete4, recorded, saved, tip_names

GENES = "((Hsa_1[&rate=0.5]:1,Ptr_1:1)[&posterior=0.9]:1,(Hsa_2:1,Ptr_2:1)[&posterior=0.9]:1);"
each_ete = pytest.mark.parametrize("host", ["ete3", ETE4])
each_way = pytest.mark.parametrize("way", ["to", "read"])


def built(way, host, kind, text=GENES):
    return getattr(nb, f"{way}_{host}")(nb.loads(text) if way == "to" else text, tree_type=kind)


@each_ete
@each_way
def test_a_phylotree_finds_duplications(way, host):
    kind = import_module(host).PhyloTree
    tree = built(way, host, kind)
    assert {type(node) for node in tree.traverse()} == {kind}
    assert nb.diff(tree, nb.loads(GENES)) == []
    tree.set_species_naming_function(lambda name: name[:3])
    assert sorted(event.etype for event in tree.get_descendant_evol_events()) == ["D", "S", "S"]
    back = saved(tree)[0]
    assert (back.root.attributes["evoltype"], back.find("Hsa_1").attributes["rate"]) == ("D", 0.5)


@each_way
def test_an_evoltree_is_numbered_and_can_be_marked(way):
    tree = built(way, "ete3", ete3.EvolTree)
    tree.mark_tree([(tree & "Ptr_2").node_id], marks=["#1"])
    assert "Ptr_2 #1" in tree.write()
    back = saved(tree)[0]
    assert [n.name for n in back.nodes() if "mark" in n.attributes] == ["Ptr_2"]


@each_way
def test_an_evoltree_keeps_the_marks_that_were_read(way):
    tree = built(way, "ete3", ete3.EvolTree, "((a,b) #1,c #2,d);")
    assert "(a,b) #1,c #2,d" in tree.write()
    assert [n.attributes.get("mark") for n in saved(tree)[0].root.children] == ["#1", "#2", None]


@each_ete
@each_way
def test_a_users_subclass_is_built_rerooted_and_saved(way, host):
    class Counted(import_module(host).Tree):
        def size(self):
            return len(self)

    tree = built(way, host, Counted, "(((a:1,b:1)[&rate=1]:1,c:1)[&rate=2]:1,d:1,e:1);")
    assert [node.size() for node in tree.children] == [3, 1, 1]
    tree.set_outgroup(next(tip for tip in tree if tip.name == "a"))
    assert saved(tree)[0].find("d").parent.attributes == {"rate": 2}


@each_ete
@each_way
def test_a_class_that_cannot_be_built_is_refused(way, host):
    class Needy(import_module(host).Tree):
        def __init__(self, genome):
            super().__init__()

    with pytest.raises(TypeError, match="cannot be built of Needy"):
        built(way, host, Needy)
    with pytest.raises(TypeError, match=f"must be {host}.Tree or a subclass"):
        built(way, host, dict)


@pytest.mark.parametrize("kind", ["PhyloxmlTree", "NexmlTree", "PhyloTree", "EvolTree"])
def test_each_of_ete3s_own_classes_comes_whole(kind):
    back = nb.convert(getattr(ete3, kind)(newick="((a:0.1,b:0.2)88:0.5,c:0.3);"))
    assert [(tip.name, tip.length) for tip in back.tips()] == [("a", 0.1), ("b", 0.2), ("c", 0.3)]
    assert back.root.children[0].support == 88


PHYLOXML = """<?xml version="1.0" encoding="UTF-8"?>
<phyloxml xmlns="http://www.phyloxml.org"><phylogeny rooted="true"><clade>
<clade><name>AB</name><branch_length>0.06</branch_length>
<confidence type="bootstrap">89</confidence>
<clade><name>A</name><branch_length>0.102</branch_length>
<taxonomy><scientific_name>Aus bus</scientific_name></taxonomy></clade>
<clade branch_length="0.23"><name>B</name></clade></clade>
<clade><name>C</name><branch_length>1.0</branch_length></clade>
</clade></phylogeny></phyloxml>"""


def test_a_phyloxml_file_that_ete3_has_read(tmp_path):
    pytest.importorskip("lxml")  # ETE3 reads no PhyloXML without it.
    (path := tmp_path / "tree.xml").write_text(PHYLOXML)
    project = ete3.Phyloxml()
    project.build_from_file(str(path))
    back, said = saved(project.get_phylogeny()[0])
    assert [(node.name, node.length, node.support) for node in back.nodes()] == [
        *((None, None, None), ("AB", 0.06, 89)),
        *(("A", 0.102, None), ("B", 0.23, None), ("C", 1, None)),
    ]
    assert len(said) == 1 and "taxonomy" in said[0]


@pytest.mark.parametrize("target", ["ete3", ETE4])
def test_prophyles_taxon_ids_that_ete3_has_read_are_no_supports(target):
    one = "[&&NHX:support=1.0]"
    text = f"((562:1{one},564:1{one})561:1[&&NHX:rank=genus:support=1.0],620:1{one})543:0{one};"
    genus = nb.convert(ete3.Tree(text, format=1), target).children[0]
    assert genus.name == "561" and genus.support in (None, 1)


@pytest.mark.parametrize(
    ("host", "options"),
    [("ete3", {"format": 1}), pytest.param("ete4", {"parser": "multisupport"}, marks=needs_ete4)],
)
def test_a_pair_of_supports_is_one_whichever_reader_left_it(host, options):
    tree = import_module(host).Tree("(o:1,(a:1,b:1)98.4/97:1,d:1);", **options)
    assert ")98.4/97:" in nb.dumps(tree, "newick")
    assert nb.convert(tree, "biopython").root[1].confidence == 98.4


@each_way
@pytest.mark.parametrize("form", ["{}", "[&posterior={}]"])
def test_ete3s_copy_of_a_tree_that_is_rooted_on_one_tip_adds_nothing(way, form):
    text = f"(a:2,((b:1,c:1){form.format(0.5)}:1,d:1){form.format(1.0)}:1);"
    assert nb.diff(built(way, "ete3", None, text).copy(), nb.loads(text)) == []


def test_the_override_shows_no_support_that_ete3s_own_reader_does_not():
    text = "((a:1,b:1):1[&&NHX:B=97],c:2,d:1);"
    alone = [node.support for node in ete3.Tree(text).traverse()]
    with nb.register(override=True):
        assert [node.support for node in ete3.Tree(text).traverse()] == alone


WITH_RECORDS = [
    "((a:1[&&NHX:S=cat],b:2):1[&&NHX:D=N:B=97],c:1,d:1);",
    "[&R] ((a[&rate=0.5]:1,b[a remark]:2)95/100:1,c:1);",
    *(path.read_text() for path in FIXTURE_FILES if path.name in ("summary.tree", "gene_tree.nhx")),
]


@needs_ete4
@each_way
@pytest.mark.parametrize("text", WITH_RECORDS, ids=range(len(WITH_RECORDS)))
def test_all_of_ete4s_props_can_be_written_and_read_again(way, text):
    import ete4

    tree = built(way, "ete4", None, text)
    written, names = tree.write(props=None), list(tree.leaf_names())
    assert list(ete4.Tree(written).leaf_names()) == ete3.Tree(written).get_leaf_names() == names
    for again in (nb.loads(written), ete4.Tree(written), nb.read_ete4(written)):
        with recorded():
            assert tip_names(nb.loads(nb.dumps(again))) == names


@needs_ete4
@each_way
@pytest.mark.parametrize("text", WITH_RECORDS, ids=range(len(WITH_RECORDS)))
def test_ete4s_props_survive_json(way, text):
    tree = built(way, "ete4", None, text)
    for node in tree.traverse():
        node.props = json.loads(json.dumps(node.props))
    assert nb.diff(tree, nb.loads(text)) == []
    assert nb.dumps(tree) == nb.dumps(nb.loads(text))
