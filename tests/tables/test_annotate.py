import csv
import io

import pandas
import pytest

import nwka_bridge as nb
from tests.support import dumps_and_losses, each_fixture, fields


def joined(table, tree="(a,b,007)n;", **options):
    tree = nb.loads(tree)
    source = io.BytesIO(table) if isinstance(table, bytes) else io.StringIO(table, newline="")
    report = nb.annotate(tree, source, **options)
    return {node.name: dict(node.attributes) for node in tree.nodes() if node.attributes}, report


def test_the_node_table():
    trees = [nb.loads("(a[&length=7,x={1,2}]:1.50,b)95;"), nb.loads("c[&y=true];")]
    assert nb.dumps(trees, "tsv").splitlines() == [
        "tree\tnode\tparent\tname\tlength\tsupport\tattr:length\tx\ty",
        "0\t0\t\t\t\t95\t\t\t",
        "0\t1\t0\ta\t1.50\t\t7\t{1,2}\t",
        "0\t2\t0\tb\t\t\t\t\t",
        "1\t0\t\tc\t\t\t\t\ttrue",
    ]
    frame = pandas.DataFrame(nb.to_records(trees))
    assert frame.shape == (4, 9)
    assert frame.loc[1, ["name", "length", "attr:length", "x"]].tolist() == ["a", 1.5, 7, [1, 2]]


@pytest.mark.parametrize("text", ["=1+1", "+x", "-x", "@x", "\t=x", " =x", "'=x"])
def test_text_is_never_a_formula_and_comes_back(text):
    tree = nb.Tree(nb.Node(children=[nb.Node(text, -1, attributes={text: text, "n": -2})]))
    table = nb.dumps(tree, "csv")
    header, _, row = csv.reader(io.StringIO(table, newline=""))
    assert [header[6], row[3], row[6]] == ["'" + text] * 3
    assert (row[4], row[7]) == ("-1.0", "-2")
    bare = nb.Tree(nb.Node(children=[nb.Node(text)]))
    nb.annotate(bare, io.StringIO(table))
    assert bare == tree


@each_fixture
def test_an_exported_table_joins_back_without_change(path):
    tree = nb.read(path, index=0)
    for name in tree.hybrids():
        tree.hybrids()[name][0].name = None
    copy = tree.copy()
    nb.annotate(copy, io.StringIO(dumps_and_losses(tree, "tsv")[0]))
    assert nb.diff(tree, copy) == []


@pytest.mark.parametrize(
    "table",
    [
        "name,host,mass\na,niño,1.5\n007,,2\n",
        "\ufeffName\thost\tmass\r\na\tniño\t1.5\r\n\r\n007\t\t2\r\n",
        "sep=;\nid;host;mass\na;niño;1,5\n007;;2\n;;\n",
        'Samples of 2020,,\n\nid,host,mass,\n a , "niño", 1.5,\n007,,2',
        "# a remark\nhost|strain|mass\nniño|a|1.5\n|007|2\n",
        ",name,host,mass\n0,a,niño,1.5\n1,007,,2\n",
        "name\thost\tmass\ra\tniño\t1.5\r007\t\t2\r".encode("utf-16"),
    ],
)
def test_tables_as_people_save_them(table):
    values, report = joined(table)
    assert values == {"a": {"host": "niño", "mass": 1.5}, "007": {"mass": 2}}
    assert report == (2, [], ["b"])


def test_fields_and_unmatched_rows():
    tree = nb.loads("(a,b)n;")
    report = nb.annotate(
        tree, io.StringIO("x,taxon,length,support\n1,n,2,90\n2,z,NA,\n"), on="taxon"
    )
    assert fields(tree.root) == {"name": "n", "length": 2, "support": 90, "attributes": {"x": 1}}
    assert report.unmatched_rows == ["z"]


def test_a_doubtful_number_is_not_guessed():
    table = "name\tx\na\t1,500\n"
    with pytest.warns(nb.ParseWarning, match="line 2.*'1,500'.*decimal"):
        assert joined(table)[0] == {"a": {"x": "1,500"}}
    with pytest.warns(nb.ParseWarning, match="'1.500'"):
        assert joined("name;x\na;1.500")[0] == {"a": {"x": "1.500"}}
    assert joined(table, decimal=",")[0] == {"a": {"x": 1.5}}
    assert joined(table, decimal=".")[0] == {"a": {"x": 1500}}


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("name,x\na,1\nb,1,2\n", "line 3.*3 cells"),
        ("name,x\na,1\na,2\n", "line 3.*earlier row"),
        ('name,x\na,"1\nb,2\n', "line 2.*quotes"),
        ("name,length\nb,1\na,long\n", "line 3.*not a number"),
        ("name,x,x\na,1,2\n", "2 columns"),
        ("a,1\nb,2\n", "no header"),
        ("", "no table"),
        ("name,x\n", "no row"),
        (b"PK\x03\x04\xff", "workbook"),
    ],
)
def test_a_bad_table_is_refused_and_changes_nothing(table, message):
    tree = nb.loads("(a,b);")
    with pytest.raises(nb.ParseError, match=message):
        nb.annotate(tree, io.BytesIO(table if isinstance(table, bytes) else table.encode()))
    assert tree == nb.loads("(a,b);")


def test_a_length_from_a_table_keeps_its_digits():
    tree = nb.loads("(a[&x=1.50]:1,b,(c:1[&&NHX:k=1],d)n);")
    with pytest.warns(UserWarning, match="replaces"):
        nb.annotate(tree, io.StringIO("name,length\na,5\nb,0.10\nc,2\nn,3\n"))
    assert nb.dumps(tree) == "(a[&x=1.50]:5,b:0.10,(c[&k=1]:2.0,d)n:3);\n"
