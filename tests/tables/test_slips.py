"""What `annotate` says of tables that would otherwise change a tree unnoticed."""

import io

import openpyxl
import pytest

import nwka_bridge as nb
from tests.support import recorded

TREE = "((a[&height=0,host=cat]:1,b[&height=0]:1)90:1,c:2);"


def joined(table, **options):
    tree = nb.loads(TREE)
    with recorded() as found:
        nb.annotate(tree, io.StringIO(table) if isinstance(table, str) else table, **options)
    return tree, " ".join(map(str, found))


def column(tree, key):
    return [tip.attributes.get(key) for tip in tree.tips()]


@pytest.mark.parametrize(
    ("other", "options"),
    [
        ("(c:0.3,(a:0.1,b:0.2)95:0.4);", {"on": "name"}),
        ("(c:0.3,(a:0.1,b:0.2)95:0.4);", {}),
        ("((a:0.1,b:0.2)90:0.4,c:0.3);", {}),
    ],
)
def test_lengths_from_another_trees_node_table(other, options):
    tree, said = joined(nb.dumps(nb.loads(other), "csv"), **options)
    assert tree.find("a").length == 0.1
    assert said.count("replaces the tree's lengths") == 1


def test_a_few_edits_to_the_trees_own_table_are_no_news():
    table = nb.dumps(nb.loads(TREE.replace("c:2", "c:5").replace("cat", "dog")), "csv")
    assert joined(table)[1] == ""


@pytest.mark.parametrize(
    ("header", "cell", "warns"),
    [("Height", 180, 1), ("height", 180, 1), ("Height", 0, 0), ("Host", "x", 1), ("host", "x", 0)],
)
def test_a_column_that_may_be_another_thing_than_the_attribute(header, cell, warns):
    said = joined(f"name,{header}\na,{cell}\nb,{cell}\n")[1]
    assert said.count(f"{header!r} replaces the tree's {header.lower()!r}") == warns


@pytest.mark.parametrize("cell", ["#DIV/0!", "#NAME?", "#¡VALOR!", "#ЗНАЧ!", "Err:502"])
def test_a_failed_formula_leaves_its_column_numbers(cell):
    tree, said = joined(f"name,mass\na,4.5\nb,{cell}\nc,10\n")
    assert column(tree, "mass") == [4.5, None, 10]
    assert f"line 3, column 2: {cell!r} is a spreadsheet's error" in said


@pytest.mark.parametrize("cell", ["<0.5", "12 g", "?", "-", "unknown"])
def test_text_among_numbers_is_named(cell):
    tree, said = joined(f"name,mass\na,4.5\nb,{cell}\nc,10\n")
    assert column(tree, "mass") == ["4.5", cell, "10"]
    assert f"line 3, column 2: {cell!r} is no number" in said


def test_dates_and_codes_among_numbers_are_not():
    assert joined("name,day,code\na,2020,12\nb,2020-03-XX,007\nc,2021,13\n")[1] == ""


def test_rows_must_agree_only_if_they_name_a_node():
    assert column(joined("id,x\na,1\nzz,1\nzz,2\n")[0], "x") == [1, None, None]
    with pytest.raises(nb.ParseError, match=r"line 4.*'B' has an earlier row"):
        joined("id,x\na,1\nB,1\nB,2\n", loose=True)


@pytest.mark.parametrize(
    ("length", "cell", "values"),
    [
        ("0,5", "1\xa0200", [1300, 1200]),
        ("1", "1.200,5", [1300, 1200.5]),
        ("1", "12", [1.3, 12]),
    ],
)
def test_dots_in_a_node_table_with_decimal_commas(length, cell, values):
    table = f"tree;node;parent;length;n;x\n0;0;;;;\n0;1;0;{length};1.300;{cell}\n0;2;0;;2.500;\n"
    with recorded() as found:
        tree = nb.loads(table)
    assert list(tree.root.children[0].attributes.values()) == values
    assert [warning.line for warning in found] == [3]


def test_cells_in_the_last_columns_do_not_widen_the_table():
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in [("name", "x"), ("a", 1), *((f"t{i}", i) for i in range(50))]:
        book.active.append(row)
        book.active.cell(book.active.max_row, 16_384).number_format = "0.00"
    book.active.cell(1, 16_383).value = "a note"
    book.save(file)
    file.seek(0)
    assert column(joined(file, max_size=100_000)[0], "x") == [1, None, None]
