"""Tables from R, from Excel and from Python."""

import datetime
import gzip
import io
import shutil
import subprocess
import sys
from decimal import Decimal

import numpy
import openpyxl
import pandas
import pytest

import nwka_bridge as nb

VALUES = {"a": {"host": "cat", "mass": 1.5}, "b": {"host": "dog"}}
FRAME = pandas.DataFrame({"id": ["a", "b"], "host": ["cat", "dog"], "mass": [1.5, None]})


def joined(table, tree="(a,b,c);", **options):
    tree = nb.loads(tree)
    nb.annotate(tree, io.StringIO(table) if isinstance(table, str) else table, **options)
    return {node.name: dict(node.attributes) for node in tree.nodes() if node.attributes}


@pytest.mark.parametrize(
    "table",
    [
        '"","host"\n"a","cat"\n"b","dog"\n',
        '"","host"\n"z","cow"\n"a","cat"\n"b","dog"\n',
        '"host"\n"a" "cat"\n"b" "dog"\n',
        '"host"  \n"a" "cat"  \n"b" "dog"  \n',
        "host\na\tcat\nb\tdog\n",
        "host\nz\tcow\na\tcat\nb\tdog\n",
        "name host\n1 a cat\n2 b dog\n",
        "id   host\na    cat \nb    dog\n",
        "Samples\nid\thost\na\tcat\nb\tdog\n",
        "Our samples\ncode\thost\na\tcat\nb\tdog\n",
    ],
)
def test_row_names_and_titles(table):
    assert joined(table) == {"a": {"host": "cat"}, "b": {"host": "dog"}}


def test_a_stray_comma_in_every_row_is_no_row_name():
    with pytest.raises(nb.ParseError, match="3 cells"):
        joined("name,mass\na,4,5\nb,6,5\n")


@pytest.mark.skipif(not shutil.which("Rscript"), reason="needs R")
def test_what_r_writes(tmp_path):
    script = """
        named <- data.frame(host=c("cow", 'big, "wild" cat', "dog"), mass=c(2, 1.5, NA),
                            row.names=c("z", "a", "b"))
        numbered <- data.frame(name=rownames(named), named, row.names=NULL)
        for (form in c("named", "numbered")) {
            d <- get(form)
            write.csv(d, paste(form, "csv"))
            write.csv2(d, paste(form, "csv2"))
            write.table(d, paste(form, "table"))
            write.table(d, paste(form, "tabs"), sep="\\t")
            write.table(d, paste(form, "commas"), sep=",")
            write.table(d, paste(form, "bare"), sep="\\t", quote=FALSE)
            write.table(d, paste(form, "corner"), sep="\\t", col.names=NA)
        }
    """
    subprocess.run(["Rscript", "-"], input=script, text=True, cwd=tmp_path, check=True)
    expected = {"a": {"host": 'big, "wild" cat', "mass": 1.5}, "b": {"host": "dog"}}
    found = {path.name: joined(path) for path in tmp_path.iterdir()}
    assert len(found) == 14
    assert found == dict.fromkeys(found, expected)


def workbook(**sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return book


def saved(book):
    book.save(data := io.BytesIO())
    return io.BytesIO(data.getvalue())


def test_a_workbook_as_pandas_writes_it(tmp_path):
    FRAME.to_excel(tmp_path / "m.xlsx", na_rep="NA")
    assert joined(tmp_path / "m.xlsx") == VALUES
    assert joined(io.BytesIO(gzip.compress((tmp_path / "m.xlsx").read_bytes()))) == VALUES


def test_a_workbook_gives_what_its_cells_show():
    header = ["id", "v", "w", "day", "ok"]
    row = [7, 1.1, 1.234, datetime.datetime(2020, 3, 4), True]
    book = workbook(notes=[["about", "us"]], data=[["Samples"], [], header, row])
    for cell, shown in zip(book["data"][4], ["000", "0.00", "0.0"], strict=False):
        cell.number_format = shown
    tree = nb.loads("(007,b);")
    nb.annotate(tree, saved(book), decimal=",")
    attributes = tree.find("007").attributes
    assert attributes == {"v": 1.1, "w": 1.234, "day": "2020-03-04", "ok": True}
    assert attributes.text("v") == "1.10"


def test_choosing_a_sheet():
    book = workbook(old=[["id", "x"], ["a", 1]], new=[["id", "x"], ["a", 2]])
    assert joined(saved(book)) == {"a": {"x": 1}}
    assert joined(saved(book), sheet="new") == {"a": {"x": 2}}
    with pytest.raises(nb.ParseError, match="there are: Sheet, old, new"):
        joined(saved(book), sheet="newer")


def test_a_formula_that_was_never_worked_out_is_reported():
    with pytest.warns(nb.ParseWarning, match="line 2, column 3: formulas"):
        assert joined(saved(workbook(s=[["id", "x", "y"], ["a", 1, "=B2*2"]]))) == {"a": {"x": 1}}


def test_a_workbook_without_the_extra(monkeypatch):
    data = saved(workbook(s=[["id", "x"], ["a", 1]]))
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    with pytest.raises(ImportError, match=r'pip install "\.\[xlsx\]"'):
        joined(data)


@pytest.mark.parametrize(
    "table",
    [
        FRAME,
        FRAME.set_index("id"),
        FRAME.set_index("id", drop=False),
        FRAME.set_index("id").rename_axis(None),
        FRAME.set_index(["host", "id"]),
        FRAME.convert_dtypes().iloc[[1, 0]],
        FRAME.astype({"host": "category"}),
        FRAME.to_dict(),
        FRAME.to_dict("list"),
        FRAME.to_dict("records"),
        FRAME.set_index("id").to_dict(),
        VALUES,
        [{"name": "a", "host": "cat", "mass": 1.5}, {"name": "b", "host": "dog", "mass": "NA"}],
    ],
)
def test_python_objects(table):
    assert joined(table) == VALUES


def test_python_values_become_plain_ones():
    row = {
        "n": numpy.int64(3),
        "ok": numpy.True_,
        "hpd": numpy.array([1.5, 2]),
        "zip": "12345",
        "day": pandas.Timestamp("2020-03-04"),
        "never": pandas.NaT,
        "d": Decimal("1.10"),
    }
    plain = {"n": 3, "ok": True, "hpd": [1.5, 2.0], "zip": "12345", "day": "2020-03-04", "d": 1.1}
    assert repr(joined({"a": row})) == repr({"a": plain})
    assert joined({"id": ["a", "b"], "x": [1, "y"]}) == {"a": {"x": "1"}, "b": {"x": "y"}}
    assert joined({"id": [1.0, 2.0], "x": [5, 6]}, "(1,3);") == {"1": {"x": 5}}
    assert joined(FRAME.set_index("id")["mass"]) == {"a": {"mass": 1.5}}


@pytest.mark.parametrize("table", [{"a": "cat"}, [("a", "cat")], 5, None])
def test_what_is_no_table(table):
    with pytest.raises(TypeError, match="a table is"):
        joined(table)


def test_a_table_needs_no_pandas():
    code = (
        "import sys, nwka_bridge as nb\n"
        "assert nb.annotate(nb.loads('(a,b);'), {'a': {'x': 1}}).matched == 1\n"
        "assert not {'pandas', 'openpyxl'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True)


@pytest.mark.parametrize(
    "table",
    [
        io.BytesIO(gzip.compress(b"name,x\n" + b"a,1\n" * 10_000)),
        saved(workbook(s=[["id", "x"], ["a", "y" * 30_000]])),
        io.StringIO("name," + ",".join(map(str, range(500))) + "\n" + "a\n" * 500),
    ],
)
def test_the_size_limit(table):
    with pytest.raises(nb.ParseError, match=r"more than 20,000.*max_size"):
        joined(table, max_size=20_000)
