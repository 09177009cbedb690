"""Habits of other programs that could be misread, each beside what only looks like it."""

import io

import pytest

import nwka_bridge as nb
from nwka_bridge import prophyle
from tests.support import ROOT, parse_text, recorded, tip_names

PHYLOXML = "<phyloxml><phylogeny><clade>{}<clade/></clade></phylogeny></phyloxml>"


@pytest.mark.parametrize(
    ("text", "warnings"),
    [
        ("((a:0.1,b:0.2)0,95:0.3,(c:0.1,d:0.1)0,80:0.1,e:0.1);" * 2, 1),
        ("((a:0.1,b:0.2)95,2/100:0.3,(c:0.1,d:0.1)100/100:0.1,e:0.1);", 1),
        ("((1:0.1,2:0.2)1,00:0.3,3:0.1);", 1),
        ("((a,b)0,95,c);", 1),
        ("((a,b)95,5,(c,d)80,1,e);", 1),
        ("((a,b)90,7);", 0),
        ("(((1,2)0,3)80,4);", 0),
        ("((a:1,b:1)90,7:1,(c:1,d:1)80);", 0),
        ("((a:1,b:1)0.9,7:1);", 0),
        ("('x)0,95:1':1,b:1);", 0),
    ],
)
def test_decimal_commas_in_the_supports_alone(text, warnings):
    said = [problem.message for problem in nb.validate(io.StringIO(text))]
    assert sum("support with a decimal comma" in message for message in said) == warnings


@pytest.mark.parametrize(
    ("text", "are_names"),
    [
        ("((1_a, 2_b) 5 , 3_c) 4 ;", True),
        ("((a:1,b:1)1:1,((c:1,d:1)2:1,e:1)3:1)4;", True),
        ("((a,b)2,((c,d)4,e)3)1;", True),
        ("((a,b)1,((c,d)2,e)3);", False),
        ("((a,b)3,((c,d)2,e)1)4;", False),
        ("((a,b)1,((c,d)1,e)2)1;", False),
        ("((a, b) 95 , c) 100 ;", False),
    ],
)
@pytest.mark.parametrize("format", ["newick", "nwka", "nexus"])
def test_numbers_that_count_the_clades_are_names(text, are_names, format):
    tree = nb.loads(text)
    clades = [node for node in tree.nodes() if node.children and node.parent]
    assert {(n.name is not None, n.support is None) for n in clades} == {(are_names, are_names)}
    assert nb.diff(nb.loads(nb.dumps(tree, format)), tree) == []


def test_supports_that_happen_to_be_in_order_stay_supports():
    made = nb.loads(nb.dumps(nb.loads("(((a,b)1.0,c)2.0,d)3.0;"), "csv"))  # With no spelling.
    assert nb.loads(nb.dumps(made, "newick")).root.support == 3


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("3 1 ((a,b),c);", [None]),
        (" 3  2((a,b),c);\n(a,b,c);", [None, None]),
        ("3 ((a,b),c);", ["3"]),
        ("3\t1\t((a,b),c);", ["3"]),
    ],
)
def test_pamls_count_on_the_trees_own_line(text, names):
    assert [tree.name for tree in parse_text(text, strict=True)] == names


def test_a_missing_confidence_is_none():
    said = '<confidence type="scf">NA</confidence><confidence type="bootstrap">90</confidence>'
    root = nb.loads(PHYLOXML.format(said), strict=True).root
    assert (root.support, dict(root.attributes)) == (None, {"bootstrap": 90})


def test_graphlans_properties_are_read_and_written_back():
    settings = 'ref="A:1" datatype="xsd:string" applies_to="clade" id_ref="clade_marker_size"'
    tree = nb.loads(PHYLOXML.format(f"<property {settings}>20</property>"), strict=True)
    assert dict(tree.root.attributes) == {"clade_marker_size": "20"}
    assert f"<property {settings}>20</property>" in nb.dumps(tree, "phyloxml")


def test_krakens_rank_codes_without_their_letter():
    rows = ["\t1\troot", "1\t131567\t  cellular organisms", "2\t2\t    Bacteria", "P\t9\t      Aus"]
    tree = prophyle.read_report(io.StringIO("".join(f"100.00\t8\t2\t{row}\n" for row in rows)))
    assert [node.attributes["rank_code"] for node in tree.nodes()] == ["R", "R1", "R2", "P"]


@pytest.mark.parametrize(
    ("header", "length", "attributes"),
    [("Tree,Node,Parent,Name,Length", 5, {}), ("tree,node,parent,name,Length", 1, {"Length": 5})],
)
def test_a_node_table_with_capitals(header, length, attributes):
    tree = nb.loads("(a:1,b:1);")
    nb.annotate(tree, io.StringIO(f"{header}\n0,0,,,\n0,1,0,a,5\n"))
    assert (tree.find("a").length, dict(tree.find("a").attributes)) == (length, attributes)


def nexus_with(first, second):
    return (
        f"#NEXUS\nBegin Taxa;\n\tTaxLabels\n\t\t{first}\n\t\t{second}\n\t\t;\nEnd;\nBegin Trees;\n"
        f"\tTranslate\n\n\t\t1 {first},\n\t\t2 {second}\n\t\t;\n\tTree t = ('1':1,'2':1);;\nEnd;"
    )


@pytest.mark.parametrize("name", ["Cook's frog", "frogs'", "Aus 'Red' 1", "5' end; a", "'t Hart"])
@pytest.mark.parametrize("end", ["\n", "\r\n"])
def test_treeviewers_apostrophes(name, end):
    with recorded() as found:
        document = nb.read_document(io.StringIO(nexus_with(f"'{name}'", "'b'").replace("\n", end)))
    assert (tip_names(document.trees[0]), len(found)) == ([name, "b"], 1)
    assert tip_names(nb.loads(nb.dumps(document, "nexus"), strict=True)) == [name, "b"]


def test_escaped_apostrophes_are_read_as_ever():
    tree = nb.loads(nexus_with("'it''s'", r"'Cook\'s'"), strict=True)
    assert tip_names(tree) == ["it's", "Cook's"]


@pytest.mark.parametrize("name", ["\r'", "\n'", "a'b'\n'c"])
def test_a_name_of_two_lines_is_no_list_of_treeviewers(name):
    text = nb.dumps(nb.Tree(nb.Node(name=name)), "nexus")
    assert tip_names(nb.loads(text, strict=True)) == [name]


def test_treeviewers_binary_file_whose_clade_shares_a_tips_name():
    stem = ROOT / "tests/data/treenode/shared-names"
    assert list(nb.parse(f"{stem}.tbi")) == list(nb.parse(f"{stem}.nwka"))


def test_keys_are_written_as_treeviewer_reads_them():
    tree = nb.loads('(a[Mean age=1.5]:1,b[&"k(2"=7]:1);')
    written = nb.dumps(tree, program="treeviewer")
    assert (written, nb.loads(written)) == ("(a:1[&Mean age=1.5],b:1[&k\\(2=7]);\n", tree)


@pytest.mark.parametrize(("pairs", "key"), [("p=1,P=2", "P"), ("prob=high", "prob")])
def test_what_would_give_treeviewer_no_tree_is_refused(pairs, key):
    tree = nb.loads(f"(a[&{pairs}],b);")
    with pytest.raises(ValueError, match=f"leave .* out with drop='{key}'"):
        nb.dumps(tree, program="treeviewer")
    assert nb.dumps(tree, program="treeviewer", drop=key) == "(a,b);\n"
