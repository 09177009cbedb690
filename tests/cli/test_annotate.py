"""`nwka annotate`"""

import gzip
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import nwka_bridge as nb
from tests.support import ROOT, needs_links, run

BEAST = "#NEXUS\nbegin trees; tree T = [&R] ((a[&h=1]:1,b:1)[&posterior=0.9]:1,c:2); end;\n"
HOSTS = "name,host\na,cat\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    file("t.nwk", "(a:1,b:1,c:1);")
    file("m.csv", HOSTS)


def file(name, text):
    Path(name).write_text(text, "utf-8")
    return name


def command(*arguments, **streams):
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    line = [sys.executable, "-m", "nwka_bridge", "annotate", *arguments]
    return subprocess.run(
        line, env=environment, stderr=subprocess.PIPE, text=True, timeout=300, **streams
    )


@pytest.mark.parametrize("out", ["o.tree", "o.TRE", "o.tre.gz"])
def test_a_tree_suffix_gets_nexus(out):
    assert run("annotate", "t.nwk", "m.csv", out, "--strict").exit_code == 0
    with (gzip.open if out.endswith(".gz") else open)(out, "rt") as written:
        assert written.read().startswith("#NEXUS")
    assert nb.read(out).find("a").attributes == {"host": "cat"}


@pytest.mark.parametrize(
    ("name", "text", "start"),
    [
        ("x.tree", BEAST, "#NEXUS"),
        ("x.nwk", BEAST, "#NEXUS"),
        ("x.tree", "(a[&&NHX:h=1],b);", "(a[&&NHX:h=1:host=cat]"),
        ("x.tre", "(a[&h=1],b);", '(a[&h=1,host="cat"]'),
        ("x.tree", "(a,b);", "#NEXUS"),
    ],
)
def test_annotating_in_place_loses_nothing(name, text, start):
    before = dict(nb.loads(text).find("a").attributes)
    assert run("annotate", file(name, text), "m.csv", f"./{name}", "--strict").exit_code == 0
    assert Path(name).read_text().startswith(start)
    assert nb.read(name).find("a").attributes == before | {"host": "cat"}


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's limit on memory")
def test_running_out_of_memory_is_one_line():
    import resource

    table = file("big.csv", "name,x\n" + "ab,cd\n" * 3_000_000)
    limit = resource.RLIMIT_AS, (200 << 20, 200 << 20)
    done = command("t.nwk", table, "o.nex", preexec_fn=lambda: resource.setrlimit(*limit))
    assert (done.returncode, done.stderr) == (2, "nwka: error: out of memory\n")


def test_to_and_for_win_over_the_suffix():
    run("annotate", "t.nwk", "m.csv", "o.tree", "--for", "raxml")
    assert Path("o.tree").read_text() == "(a:1,b:1,c:1);\n"
    run("annotate", "t.nwk", "m.csv", "o.tree", "--to", "nhx")
    assert Path("o.tree").read_text() == "(a:1[&&NHX:host=cat],b:1,c:1);\n"


@pytest.mark.parametrize(
    "out", ["m.csv", "./m.csv", pytest.param("soft.nex", marks=needs_links), "hard.nex"]
)
def test_out_is_never_the_table(out):
    if out == "soft.nex":
        os.symlink("m.csv", "soft.nex")
    os.link("m.csv", "hard.nex")
    result = run("annotate", "t.nwk", "m.csv", out)
    assert (result.exit_code, Path("m.csv").read_text()) == (2, HOSTS)
    assert "OUT is the table" in result.stderr


def test_nor_is_it_through_the_shell():
    with open("m.csv") as table:
        assert command("t.nwk", "-", "m.csv", stdin=table).returncode == 2
    for out in ("-", "/dev/stdout") if os.name == "posix" else ("-",):
        with open("m.csv", "a") as table:
            assert command("t.nwk", "m.csv", out, stdout=table).returncode == 2
    assert Path("m.csv").read_text() == HOSTS


def test_the_table_may_come_from_a_pipe():
    assert run("annotate", "t.nwk", "-", "-", input=HOSTS).stdout == '(a[&host="cat"]:1,b:1,c:1);\n'
    assert run("annotate", "-", "-", "o.nex", input=HOSTS).exit_code == 2


def test_messages_name_flags():
    table = file("near.csv", "name,host\nA,cat\n")
    result = run("annotate", "t.nwk", table, "-")
    assert (result.exit_code, "--loose joins" in result.stderr) == (2, True)
    assert "cat" in run("annotate", "t.nwk", table, "-", "--loose").stdout
    assert "--max-size" in run("annotate", "t.nwk", "m.csv", "-", "--max-size", 15).stderr
    Path("old.csv").write_bytes(b"name\thost\tx\na\tni\xf1o\t1,5\n")
    said = run("annotate", "t.nwk", "old.csv", "-").stderr
    assert "--table-encoding" in said and "--decimal" in said


def test_the_column_is_found_though_the_first_tree_has_no_row():
    table = file("n.csv", "name,id,host\nAlpha,a,cat\nBeta,b,dog\n")
    result = run("annotate", file("two.nwk", "(x,y);(a,y);"), table, "-", "--keep", "host")
    assert result.stdout == '(x,y);\n(a[&host="cat"],y);\n'
    assert "no node for 1 row: 'b'" in result.stderr
    assert "no row for 2 tips: 'x', 'y'" in result.stderr
    assert "joined on 'id'" in result.stderr


def test_our_own_table_reaches_each_tree():
    trees = file("two.nwk", "((a:1,b:1):2,c);((a:3,c:1):4,b);")
    table = run("convert", trees, "-", "--to", "csv").stdout.replace(",4,\n", ",4.5,80\n")
    result = run("annotate", trees, file("n.csv", table + "2,0,,,1,\n"), "-")
    assert result.stdout == "((a:1,b:1):2,c);\n((a:3,c:1)80:4.5,b);\n"
    assert "no node for 1 row: 'tree 2, node 0'" in result.stderr


@pytest.mark.skipif(not shutil.which("figtree"), reason="needs figtree")
def test_figtree_draws_columns_that_were_mixed():
    table = file("x.csv", "name,date,mass\na,2020,4\nb,2020-03-04,NA\nc,2021.5,6.50\n")
    settings = (
        'begin figtree; set tipLabels.colorAttribute="date"; set tipLabels.displayAttribute="date";'
        'set appearance.branchColorAttribute="mass"; end;\n'
    )
    run("annotate", file("x.nex", BEAST + settings), table, "o.nex")
    line = ["figtree", "-graphic", "PNG", "o.nex", "o.png"]
    done = subprocess.run(line, capture_output=True, text=True)
    assert "Exception" not in done.stdout + done.stderr
    assert Path("o.png").read_bytes().startswith(b"\x89PNG")
