import io

import matplotlib
import pytest
from Bio import Phylo
from Bio.Phylo.NewickIO import NewickError

import nwka_bridge as nb
from tests.adapters.views import biopython_view
from tests.support import FIXTURE_FILES, FIXTURES, fields, tip_names

pytestmark = pytest.mark.usefixtures("registered")

NEWICK = "[a note]((a_b[&x=1]:1,'c d':2[87])95/80:3,(e,f)0.5:1[9],(g,h)95,(i,j).5)n;"
PHYLOXML = """<phyloxml xmlns="http://www.phyloxml.org"><phylogeny rooted="true"><name>t</name>
<clade><confidence type="bootstrap">90</confidence><confidence type="probability">0.9</confidence>
<clade><name>a</name><branch_length>1</branch_length>
<color><red>255</red><green>0</green><blue>0</blue></color>
<taxonomy><scientific_name>Aus bus</scientific_name></taxonomy><sequence><name>s</name></sequence>
<property ref="x:mass" datatype="xsd:float" applies_to="clade">1.5</property></clade>
<clade><name>b</name></clade></clade></phylogeny></phyloxml>"""


def written(tree, **options):
    handle = io.StringIO()
    Phylo.write(tree, handle, "nwka", **options)
    return handle.getvalue()


def read(text, format="nwka", **options):
    return Phylo.read(io.StringIO(text), format, **options)


@pytest.mark.parametrize(
    "name",
    [
        "raxml/bipartitions.nwk",
        "raxml/branch_labels.nwk",
        "iqtree/two_supports.treefile",
        "made/gene_tree.nhx",
    ],
)
def test_the_same_objects_as_its_own_reader(name):
    own, ours = (Phylo.read(FIXTURES / name, format) for format in ("newick", "nwka"))
    assert biopython_view(ours) == biopython_view(own)


@pytest.mark.parametrize("label", ["", "95", "0.50", "n"])
@pytest.mark.parametrize(
    "rest", [":1[&&NHX:k=v]", ":1[&&NHX:support=7]", "[&prob=0.9,k=v]:1", "[&k=v]", ":1"]
)
def test_labels_beside_brackets_are_as_in_its_own_reader(label, rest):
    text = f"((a{rest},{rest}){label}{rest},c);"
    own = read(text, "newick")
    if label.isdigit() and "support=" in rest:  # ProPhyle's taxon id is a name.
        own.root[0].name, own.root[0].confidence = label, None
    assert biopython_view(read(text)) == biopython_view(own)


def test_a_word_before_the_tree_labels_the_root_as_in_its_own_reader():
    assert read("80(a,b);").root.confidence == 80
    assert read("top(a,b);").root.name == "top"


def test_the_same_objects_as_its_own_nexus_reader():
    own, ours = (
        Phylo.read(FIXTURES / "beast/summary.tree", format) for format in ("nexus", "nwka")
    )
    own.root.branch_length = None  # Its own reader invents 0.0.
    assert biopython_view(ours) == biopython_view(own)


@pytest.mark.parametrize(
    "option", ["typed", "rooted", "values_are_confidence", "comments_are_confidence"]
)
def test_its_options_do_what_they_do_in_its_own_reader(option):
    own = read(NEWICK, "newick", **({} if option == "typed" else {option: True}))
    assert biopython_view(read(NEWICK, **{option: True})) == biopython_view(own)


@pytest.mark.parametrize("path", FIXTURE_FILES, ids=lambda path: path.name)
def test_convert_loses_nothing(path, tmp_path):
    trees = list(nb.parse(path))
    assert Phylo.convert(path, "nwka", tmp_path / "out", "nwka") == len(trees)
    assert list(nb.parse(tmp_path / "out")) == trees


def test_attributes_by_key_and_writing():
    tree = read("[&R] ((a[&Rate=0.50]:1.25,b)n[&Support=0.9],c);")
    tip, inner = tree.find_any("a"), tree.find_any("n")
    assert (tip.attributes["rate"], tip.comment, inner.confidence) == ("0.50", "&Rate=0.50", 0.9)
    assert tree.format("nwka") == "[&R] ((a[&Rate=0.50]:1.25,b)n[&Support=0.9],c);\n"
    assert written(tree, plain=True) == "[&R] ((a[&Rate=0.50],b)n,c);\n"
    assert "a[&Rate=0.50]:1.2," in written(tree, format_branch_length="%.1f")


def test_edits_to_comment_and_color_win():
    tree = nb.to_biopython(nb.loads("(a[&x=1,y=2],b[old words],c[&!color=#ff0000]);"))
    a, b, c = tree.get_terminals()
    a.comment, b.comment, c.color = "&x=5", None, "blue"
    assert nb.dumps(tree) == "(a[&x=5],b,c[&!color=#0000ff]);\n"


def test_draw_shows_figtree_colours():
    matplotlib.use("agg")
    from matplotlib import pyplot

    axes = pyplot.figure().subplots()
    Phylo.draw(Phylo.read(FIXTURES / "made/figtree.nex", "nwka"), do_show=False, axes=axes)
    colours = {matplotlib.colors.to_hex(lines.get_color()[0]) for lines in axes.collections}
    pyplot.close()
    assert colours == {"#ff0000", "#0000ff", "#000000"}


def test_errors_are_its_own_too(tmp_path):
    (tmp_path / "bad").write_text("(a,b));")
    with pytest.raises(NewickError, match="column 6"):
        Phylo.read(tmp_path / "bad", "nwka")
    with pytest.raises(ValueError, match="nonsense"):
        Phylo.read(tmp_path / "bad", "nwka", nonsense=1)
    assert list(Phylo.parse(io.StringIO(""), "nwka")) == []


def test_a_tree_that_it_parsed_itself():
    text = "[&R] ((a[&!x=1.50]:1.5,b[some words])95,c:2.5[&&NHX:S=cat]);"
    tree = read(text, "newick")
    tree.find_any("b").rate = 2
    assert nb.dumps(tree) == '[&R] ((a[&!x=1.50]:1.5,b[&rate=2][some words])95,c[&S="cat"]:2.5);\n'


def test_phyloxml_is_carried_as_far_as_it_goes():
    with pytest.warns(nb.LossWarning, match=r"cannot hold: sequences \(1\)$"):
        tree = nb.from_biopython(read(PHYLOXML, "phyloxml"))
    assert (tree.name, tree.rooted) == ("t", True)
    assert fields(tree.root) == {"support": 90, "attributes": {"probability": 0.9}}
    values = {"color": "#ff0000", "scientific_name": "Aus bus", "x:mass": 1.5}
    assert fields(tree.find("a")) == {"name": "a", "length": 1, "attributes": values}


def test_nexml():
    handle = io.StringIO()
    Phylo.write(read("((a:1,b:2):3,c:4);", "newick"), handle, "nexml")
    tree = nb.from_biopython(read(handle.getvalue(), "nexml"))
    assert {tip.name: tip.length for tip in tree.tips()} == {"a": 1, "b": 2, "c": 4}
    assert len(tip_names(tree)) == 3


@pytest.mark.parametrize("format", ["nwka", "newick"])
def test_a_number_in_quotes_is_a_confidence_and_comes_back_as_it_was(format):
    text = "(a:0.3,b:0.1,(c:0.1,d:0.2)'0.850':0.16);"
    with nb.register(override=True):
        tree = Phylo.read(io.StringIO(text), format)
    assert (tree.root[2].name, tree.root[2].confidence) == (None, 0.85)
    assert nb.dumps(tree) == text + "\n"


def test_the_override_takes_the_last_of_two_numbers_for_the_length():
    text = "((a:0.03,b:0.32):99.00:0.07,(c:0.03,d:0.07):86.00:0.10,e:0.2):0.00000;"
    with nb.register(override=True):
        tree = Phylo.read(io.StringIO(text), "newick")
    clade = nb.convert(tree).root.children[0]
    assert (tree.root[0].branch_length, tree.root[0].confidence) == (0.07, 99)
    assert (clade.length, clade.support) == (0.07, 99)


@pytest.mark.parametrize(
    "text",
    [
        "((a:1,b:1)[&height_95%_HPD={1.5,2.5},host=cat]:1,c:2);",
        "[&R] [&lnL=-5] ((a[&rate=0.5]:1,b:1)[&rate=2,posterior=0.9]:1,c:2);",
        "((a[a remark]:1,b:1)95/100[another]:1,c:2)[the root];",
        "[&U] ((a:1[&&NHX:S=cat:T=9685],b:1):1[&&NHX:D=N:B=97],c:2,d:1);",
        "((a:1,b:1)95/100:1[&&NHX:D=Y:B=9],c:2);",
        '((a:1,b:1)[&prob=0.9,prob(percent)="90",!color=#ff0000]:1,c:2);',
    ],
)
def test_our_phyloxml_comes_back_through_its_reader(text):
    tree = nb.loads(text)
    assert nb.diff(Phylo.read(io.StringIO(nb.dumps(tree, "phyloxml")), "phyloxml"), tree) == []


def test_the_zero_that_the_override_shows_for_no_length_does_not_come_back():
    with nb.register(override=True):
        tree = Phylo.read(io.StringIO("#NEXUS\nbegin trees; tree t = (a,b:0,c:1); end;"), "nexus")
    assert [clade.branch_length for clade in tree.find_clades()] == [0, 0, 0, 1]
    assert [node.length for node in nb.convert(tree).nodes()] == [None, None, 0, 1]
