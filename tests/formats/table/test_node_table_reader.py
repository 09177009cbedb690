"""Our node table read back as trees, as other programs save it."""

import csv
import io

import pandas
import pytest

import nwka_bridge as nb
from tests.support import dumps_and_losses, parse_text

TREES = parse_text("((a[&x=1.5,ok=true]:0.5,'007':2)95:1,c[&host=cat]:3);(d[&hpd={1,2}]:1,e:1);")
CSV, TSV = nb.dumps(TREES, "csv"), nb.dumps(TREES, "tsv")
HEADER, *ROWS = CSV.splitlines()


def resaved(change=lambda cells: cells, **dialect):
    out = io.StringIO()
    csv.writer(out, **dialect).writerows(map(change, csv.reader(CSV.splitlines())))
    return out.getvalue()


def by_pandas():
    return pandas.read_csv(io.StringIO(CSV), dtype={"name": str}).to_csv()


def as_r_writes(cells):
    is_bare = [cell.replace(".", "").isdigit() and cell != "007" for cell in cells]
    return [c if bare else f'"{c}"' if c else "NA" for c, bare in zip(cells, is_bare, strict=True)]


@pytest.mark.parametrize(
    "text",
    [
        "\ufeff" + resaved().replace("true", "TRUE"),
        resaved(quoting=csv.QUOTE_ALL),
        resaved(lambda cells: [*cells, "", ""]) + ",,,\r\n",
        resaved(lambda cells: cells[3:] + cells[:3]),
        "sep=;\r\n" + resaved(delimiter=";").replace(".", ","),
        TSV.replace(".", ",").replace("\n", "\r"),
        "Frogs of 2020,,\n\n" + CSV.replace("tree,node,parent", "Tree,Node,Parent").rstrip(),
        "\n".join([HEADER, *sorted(ROWS, key=lambda row: row.split(",")[3])]),
        "\n".join(",".join(as_r_writes(cells)) for cells in csv.reader(CSV.splitlines())),
        by_pandas(),
        CSV.replace(",", ", "),
    ],
    ids=range(11),
)
def test_a_table_as_others_save_it(text):
    assert parse_text(text) == TREES


def test_a_table_of_the_first_release():
    text = (
        "tree\tnode\tparent\tname\tlength\tsupport\tattr:length\tx\t'=k\n"
        "0\t0\t\t\t\t95\t\t\t\n"
        '0\t1\t0\t\'-a\t1.50\t\t7\t"{1,""b""}"\t\'=1+1\n'
    )
    tip = nb.Node("-a", 1.5, attributes={"length": 7, "x": [1, "b"], "=k": "=1+1"})
    assert nb.loads(text) == nb.Tree(nb.Node(support=95, children=[tip]))


def test_text_that_looks_like_a_number_is_quoted_and_like_a_list_reported():
    tree = nb.Tree(nb.Node(attributes={"a": "12", "b": "", "c": "{1}"}))
    text, losses = dumps_and_losses(tree, "csv")
    assert (text.splitlines()[1], losses) == ('0,0,,,,,"12","","{1}"', {"attribute type": 1})


@pytest.mark.parametrize(
    ("rows", "cause", "line"),
    [
        ("0,0,\n0,1,5", "node 5, has no row", 3),
        ("0,0,\n0,0,0", "node 0 twice", 3),
        ("0,0,\n0,1,", "second node with no parent", 3),
        ("0,0,1\n0,1,0", "no root", 2),
        ("0,0,\n0,1,2\n0,2,1", "circle", 4),
        ("0,x,", "node must be a whole number", 2),
        ("0,0,,long", "length must be a number", 2),
        ("0,0,,1,2", "5 cells, and the header 4", 2),
        ('0,0,\n\n0,1,"0', "quotes are unbalanced", 4),
        ("", "no tree found", 2),
    ],
)
def test_errors_name_the_cause_and_the_line(rows, cause, line):
    with pytest.raises(nb.ParseError, match=cause) as raised:
        nb.loads("tree,node,parent,length\n" + rows)
    assert raised.value.line == line


@pytest.mark.parametrize(
    "text",
    ["(a,tree,node,parent,b);", "[a,tree,node,parent,b] (a,b);", "[&R]\n(\ntree,node,parent\n);"],
)
def test_newick_with_the_same_words_is_no_table(text):
    assert nb.read_document(io.StringIO(text)).format == "newick"
