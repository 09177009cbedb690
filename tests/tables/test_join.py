"""Which row reaches which node, and what it sets there."""

import copy
import io
import pickle
import unicodedata

import pandas
import pytest

import nwka_bridge as nb
from tests.support import dumps_and_losses, each_fixture, fields, recorded, tip_names

ABC = "(a:0.1,b:0.2,c:0.3);"
OWN = '((a[&x=0.50,ok=true]:1,b[&id="12",hpd={1,2}]:2)90:3,c:4);'


def annotated(table, tree=ABC, **options):
    tree = nb.loads(tree)
    nb.annotate(tree, io.StringIO(table) if isinstance(table, str) else table, **options)
    return tree


def column(tree, key):
    return [tip.attributes.get(key) for tip in tree.tips()]


def with_cells(*cells):
    return annotated("name\tx\n" + "".join(map("{}\t{}\n".format, "abcz", cells)))


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (["4.5", "NA", "6"], [4.5, None, 6]),
        (["n/a", "NaN", "2"], [None, None, 2]),
        (["#N/A", "", "1e3"], [None, None, 1000.0]),
        (["2020-03-04", "2020", "2021.50"], ["2020-03-04", "2020", "2021.50"]),
        (["1\xa0200", "3", ""], [1200, 3, None]),
        (["NA", "HA", "NaN"], ["NA", "HA", "NaN"]),
        (["NA", "NA", ""], ["NA", "NA", None]),
        (["007", "12", "NA"], ["007", "12", "NA"]),
        (["TRUE", "false", ""], [True, False, None]),
        (["true", "1", "0"], ["true", "1", "0"]),
        (["{1,2}", "{3}", ""], [[1, 2], [3], None]),
        (["{1,2}", "3", ""], ["{1,2}", "3", None]),
        (["1", "few", "3", "many"], ["1", "few", "3"]),
        (["1,5", "x", "y"], ["1,5", "x", "y"]),
    ],
)
def test_a_column_has_one_type(cells, values):
    assert repr(column(with_cells(*cells), "x")) == repr(values)


def test_a_columns_type_wins_over_the_trees():
    tree = annotated("name,date\na,2020\nb,2020-03\n", "(a[&date=2020],b);")
    assert column(tree, "date") == ["2020", "2020-03"]


def test_numbers_keep_their_digits():
    tree = with_cells("1.10", "1.1", "2E3")
    for other in (tree, copy.copy(tree), pickle.loads(pickle.dumps(tree))):
        assert [tip.attributes.text("x") for tip in other.tips()] == ["1.10", "1.1", "2E3"]
    assert annotated("name;x\na;1.234,50\n").find("a").attributes.text("x") == "1234.50"
    assert annotated("name,x\na,1.1\n", "(a[&x=1.10]);").find("a").attributes.text("x") == "1.1"


@pytest.mark.parametrize("format", ["nwka", "nexus", "nhx", "tsv", "csv", "phyloxml", "nexml"])
def test_digits_are_written(format):
    tree = annotated("name,x\na,1.10\nb,2E3\nc,0.500\n", "(a:1[&x=7,y=2],b,c);")
    text = nb.dumps(tree, format)
    assert all(digits in text for digits in ("1.10", "2E3", "0.500"))
    assert "0.500" not in nb.dumps(tree, format, precision=2)
    tree.find("a").attributes["x"] = 1.25
    assert "1.25" in nb.dumps(tree, format)


def test_digits_are_written_in_lists_and_over_an_equal_number():
    tree = annotated('name,x,z\na,1.10,"{0.10,2}"\n', "(a:1[&!x=1.1,y=2]);")
    assert nb.dumps(tree) == "(a:1[&!x=1.10,y=2,z={0.10,2}]);\n"
    assert "\t1.10\t2\t{0.10,2}\n" in nb.dumps(tree, "tsv")


@pytest.mark.parametrize("format", ["nwka", "nexus"])
def test_only_the_exact_headers_set_fields(format):
    tree = annotated("Accession,Length,SUPPORT\na,29903,x\nb,7,y\n", "(a[&length=2]:0.1,b);")
    a, b = nb.loads(nb.dumps(tree, format)).tips()
    assert fields(a) == {
        "name": "a",
        "length": 0.1,
        "attributes": {"length": 2, "Length": 29903, "SUPPORT": "x"},
    }
    assert fields(b) == {"name": "b", "attributes": {"Length": 7, "SUPPORT": "y"}}


def test_replacing_lengths_warns_once_and_says_how_not_to():
    with recorded() as found:
        tree = annotated("name,length\na,0.1\nb,5\nc,6\n")
    assert [tip.length for tip in tree.tips()] == [0.1, 5, 6]
    assert [(w.line, "'attr:length'" in w.message) for w in found] == [(3, True)]
    a = annotated("name,attr:length\na,5\n").find("a")
    assert (a.length, a.attributes["length"]) == (0.1, 5)
    assert annotated("name,support\nn,95\n", "(a,b)n;").root.support == 95


@pytest.mark.parametrize(
    ("table", "tree"),
    [
        ("accession,name,host\na,Alpha,cat\nb,Beta,dog\n", "(a,b);"),
        ("name,accession,host\nb,a,cat\nBeta,b,dog\n", "(a,b);"),
        ("sister,name,host\nb,a,cat\na,b,dog\n", "(a,b);"),
        (",name,host\n1,2,dog\n2,1,cat\n", "(1,2);"),
        ("tree,name,node,host\n1,a,5,cat\n1,b,6,dog\n", "(a,b);"),
    ],
)
def test_the_column_that_matches_best_is_joined_on(table, tree):
    assert column(annotated(table, tree), "host") == ["cat", "dog"]


@pytest.mark.parametrize(
    ("row", "node"),
    [("Aus bus", "Aus_bus"), ("AUS_BUS", "Aus  bus"), (unicodedata.normalize("NFD", "é"), "é")],
)
def test_a_near_miss_is_pointed_out_and_joined_loosely(row, node):
    table, tree = f"n,id,host\n1,{row},cat\n", f"('{node}',c);"
    with pytest.warns(nb.ParseWarning, match="line 2.*loose=True joins"):
        assert column(annotated(table, tree), "host") == [None, None]
    joined = annotated(table, tree, loose=True)
    assert (column(joined, "host"), tip_names(joined)) == (["cat", None], [node, "c"])


@pytest.mark.parametrize(
    ("table", "tree", "hosts"),
    [
        ("name,host\na b,cat\n", "(a_b,A_B);", [None, None]),
        ("name,host\na b,cat\nA B,dog\n", "(a_b,c);", [None, None]),
        ("name,host\na_b,cat\na b,dog\n", "(a_b,A_B);", ["cat", None]),
    ],
)
def test_loose_never_guesses(table, tree, hosts):
    with pytest.warns(nb.ParseWarning, match="more than one name fits"):
        assert column(annotated(table, tree, loose=True), "host") == hosts


def test_loose_leaves_exact_matches_alone():
    assert column(annotated("name,host\na,cat\n", "(a,A);", loose=True), "host") == ["cat", None]


def test_our_own_table_edits_any_node():
    table = "tree,node,parent,name,length,support,clade\n0,0,,,,,\n0,1,0,ab,7,55,X\n0,2,1,a,1,,\n"
    node = annotated(table, OWN).root.children[0]
    assert fields(node) == {"name": "ab", "length": 7, "support": 55, "attributes": {"clade": "X"}}
    assert annotated("tree,node,clade\n0,0,all\n", OWN).root.attributes == {"clade": "all"}


@each_fixture
def test_our_own_table_changes_not_a_digit(path):
    tree = nb.read(path, index=0)
    before = dumps_and_losses(tree, "nwka")[0]
    report = nb.annotate(tree, io.StringIO(dumps_and_losses(tree, "csv")[0]))
    assert report == (len(list(tree.nodes())), [], [])
    nb.annotate(tree, nb.to_records(tree))
    assert dumps_and_losses(tree, "nwka")[0] == before


@pytest.mark.parametrize("gap", ["", "NA"])
def test_our_own_table_after_pandas(gap):
    frame = pandas.read_csv(io.StringIO(nb.dumps(nb.loads(OWN), "csv")))
    frame.loc[1, "length"] = 8
    frame = frame.drop(columns="id").iloc[::-1]
    for table in (frame, frame.to_csv(na_rep=gap)):
        assert nb.dumps(annotated(table, OWN)) == OWN.replace("90:3", "90:8.0") + "\n"


@pytest.mark.parametrize("other", ["(c,(a,b));", "((b,a),c);", "(a,c);"])
def test_our_own_table_falls_back_on_names_in_another_tree(other):
    with pytest.warns(nb.ParseWarning, match="does not fit.*joined by name"):
        tree = annotated(nb.dumps(nb.loads(OWN), "tsv"), other)
    assert (tree.find("a").length, tree.find("c").length) == (1, 4)
    assert tip_names(tree) == tip_names(nb.loads(other))
    assert all(node.support is None for node in tree.nodes())


def test_renaming_through_our_own_table_is_never_silent():
    table = nb.dumps(nb.loads("(x:1,b:2);"), "tsv")
    with pytest.warns(nb.ParseWarning, match="renames.*'a' to 'x'"):
        assert tip_names(annotated(table, "(a,b);")) == ["x", "b"]
    assert nb.dumps(annotated(table, "(a,b);", on="name")) == "(a,b:2);\n"
    with pytest.warns(nb.ParseWarning, match="every tip has another name.*on='node'"):
        assert nb.dumps(annotated(table, "(p,q);")) == "(p,q);\n"
    assert tip_names(annotated(table, "(p,q);", on="node")) == ["x", "b"]


def test_one_tree_of_a_node_table():
    records = nb.to_records([nb.loads("(a:1,b):2;"), nb.loads("(a:3,b):4;")])
    tree = nb.loads("(a,b);")
    assert nb.annotate(tree, records, index=1) == (3, [], [])
    assert tree.root.length == annotated(records[3:], "(a,b);").root.length == 4
    with pytest.raises(nb.ParseError, match=r"2 trees.*index="):
        annotated(records, "(a,b);")
    with pytest.raises(nb.ParseError, match="no tree 2"):
        annotated(records, "(a,b);", index=2)
