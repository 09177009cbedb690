import gzip
import json
import os
import subprocess
import sys

import pytest

import nwka_bridge as nb
from nwka_bridge.cli.main import nwka
from tests.support import FIXTURES, ROOT, ladder, needs_posix, run, star, tip_names

SUMMARY = FIXTURES / "beast/summary.tree"
POSTERIOR = FIXTURES / "beast/posterior.trees"


@pytest.fixture
def file(tmp_path):
    def write(text, name="in.nwk"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return write


@pytest.mark.parametrize(
    "command",
    [
        [],
        *([name] for name in nwka.commands),
        *(["prophyle", n] for n in nwka.commands["prophyle"].commands),
    ],
    ids=" ".join,
)
def test_help_has_examples(command):
    assert "Examples:\n    nwka " in run(*command, "--help").output


def test_version():
    assert run("--version").output == f"nwka, version {nb.__version__}\n"


def test_convert_thins_and_compresses(tmp_path):
    out = tmp_path / "out.nex.gz"
    assert run("convert", POSTERIOR, out, "--burnin", "50%", "--step", 5).exit_code == 0
    assert b"Translate" in gzip.decompress(out.read_bytes())
    assert [tree.name for tree in nb.parse(out)] == ["STATE_10000", "STATE_15000", "STATE_20000"]


def test_convert_through_pipes_reports_losses_apart():
    result = run(
        "convert", "-", "-", "--to", "newick", "--drop", "y,z", input="(a[&x=1,y=2],é[&z=3]);"
    )
    assert (result.exit_code, result.stdout) == (0, "(a,é);\n")
    assert (
        result.stderr == "nwka: warning: newick cannot hold: attribute (1); the attribute is 'x'\n"
    )


@pytest.mark.parametrize(
    ("text", "options", "status", "message"),
    [
        ("(a,b);(c));", [], 2, "line 1, column 10"),
        ("(a,b)", ["--strict"], 2, "no final ;"),
        ("[&R](a,b,c);", ["--strict"], 1, "rooting (1)"),
        ("(a,b);", ["--burnin", 3], 2, "leaves none"),
        ("(a,b);", ["--burnin", "x"], 2, "fraction"),
        ("((a,b));", ["--max-depth", 1], 2, "--max-depth"),
    ],
)
def test_a_failed_conversion_leaves_the_target(text, options, status, message, file):
    target = file("old", "out.nwk")
    result = run("convert", file(text), target, *options)
    assert (result.exit_code, target.read_text()) == (status, "old")
    assert message in result.stderr


def test_many_inputs_go_on_past_a_bad_one(file, tmp_path):
    inputs = [file("(a,b);", "one.nwk"), file("(", "bad.nwk"), file("(c,d);", "one.tre")]
    result = run(
        "convert", *inputs, "--out-dir", tmp_path / "out", "--to", "nhx", "--compress", "gz"
    )
    assert result.exit_code == 2 and "bad.nwk" in result.stderr
    assert sorted(os.listdir(tmp_path / "out")) == ["one.nwk.nhx.gz", "one.tre.nhx.gz"]
    assert (
        "another input" in run("convert", inputs[0], "--out-dir", tmp_path, "--to", "newick").stderr
    )


def test_info():
    report = json.loads(run("info", SUMMARY, "--json").stdout)
    assert (report["format"], report["trees"], report["tips"]) == ("nexus", 1, 8)
    posterior = {"type": "float", "count": 7, "coverage": 7 / 15, "describes": "support"}
    assert report["attributes"]["posterior"] == posterior
    text = run("info", FIXTURES / "made/gene_tree.nhx").stdout
    assert "format:  nhx" in text and ["B", "int", "1", "20.0%", "support"] in map(
        str.split, text.splitlines()
    )


def test_validate_lists_every_problem(file):
    path = file("(a,b,\n a:x);\n(c,d));\n(e,#H1,#H1,e)")
    result = run("validate", path, "--json")
    found = [
        (p["severity"], p["line"], p["column"]) for p in json.loads(result.stdout)[0]["problems"]
    ]
    assert found == [
        ("warning", 2, 2),
        ("warning", 2, 4),
        ("error", 3, 6),
        ("warning", 4, 12),
        ("warning", 4, 14),
    ]
    assert result.exit_code == 1
    assert f"{path}:2:2: warning: duplicate tip 'a'" in run("validate", path).stdout
    assert run("validate", SUMMARY).exit_code == 0
    nexus = file("#NEXUS begin taxa; taxlabels a b; end; begin trees; tree t=(a,c); end;")
    assert "'c' is not among" in run("validate", nexus).stdout


def test_diff(file):
    a, b = file("(a:1,b:2);", "a"), file("(b:2.001,a:1);", "b")
    assert run("diff", a, b, "--ignore-order", "--tolerance", 0.01).exit_code == 0
    result = run("diff", a, b, "--ignore-order")
    assert (result.exit_code, result.stdout) == (
        1,
        "tree 0: node 2 'b': length: 2.0 != 2.001\n1 difference\n",
    )
    report = json.loads(run("diff", a, file("(a:nan,b:2);(c);"), "--json").stdout)
    assert [(d["kind"], d["b"]) for d in report["differences"]] == [("length", "nan"), ("trees", 2)]
    assert run("diff", a, "missing").exit_code == 2


def test_annotate(file):
    tree, table = file("(a,b);(b,c);"), file("name;mass\nb;1,5\nc;2\nz;3\n", "t.csv")
    result = run("annotate", tree, table, "-")
    assert result.stdout == "(a,b[&mass=1.5]);\n(b[&mass=1.5],c[&mass=2]);\n"
    assert "no node for 1 row: 'z'" in result.stderr
    assert run("annotate", tree, table, "-", "--strict").stdout == ""
    assert run("annotate", file("(x,y);"), table, "-").exit_code == 2


def test_show_prints_names_as_text(file):
    result = run("show", file("(('[bold]a\x1b[31m':1[&x=1.50],b)95,c);"), "-a", "x")
    assert result.stdout.splitlines() == [
        "╷",
        "├─┐ (95)",
        "│ ├── [bold]a\\x1b[31m :1 x=1.50",
        "│ └── b",
        "└── c",
    ]
    assert len(run("show", file(ladder(2000))).stdout) < 2_000_000


@pytest.mark.parametrize("key", ["rate", "site", "color"])
def test_show_draws_an_image(key, file, tmp_path):
    path = file("('$a^$ <b>'[&rate=1,site=_n,!color=#123456]:1,b[&rate=2,site=s]:2);")
    for name in ("t.svg", "t.png"):
        assert run("show", path, "--image", tmp_path / name, "--color-by", key).exit_code == 0
    svg = (tmp_path / "t.svg").read_text()
    assert "$a^$ &lt;b&gt;" in svg
    assert {"rate": "#93d741", "site": "#1f77b4", "color": "#123456"}[key] in svg
    assert (tmp_path / "t.png").read_bytes().startswith(b"\x89PNG")
    assert (
        "rate, site" in run("show", path, "--image", tmp_path / "x.png", "--color-by", "z").stderr
    )


def test_roundtrip_of_a_folder():
    result = run("roundtrip", FIXTURES / "beast", "--host", "ete3")
    rows = [line.split() for line in result.stdout.splitlines()]
    assert result.exit_code == 0
    assert ["ete3", "own", *["failed"] * 7] in rows
    assert ["ete3", "bridge", "kept", "kept", "kept", "-", *["carried"] * 3] in rows
    report = json.loads(run("roundtrip", SUMMARY, "--json", "--bridge-only").stdout)
    assert all(trip["ok"] for trip in report[0]["trips"])


def test_a_closed_pipe_is_quiet(file):
    command = [
        sys.executable,
        "-m",
        "nwka_bridge",
        "convert",
        file(star(50_000)),
        "-",
        "--to",
        "tsv",
    ]
    with subprocess.Popen(
        command, cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as process:
        process.stdout.readline()
        process.stdout.close()
        assert process.stderr.read() == b""


@needs_posix("pseudo-terminals")
def test_long_work_shows_progress_on_a_terminal(file, tmp_path):
    source = file(("(a,b)[&x=" + "y" * 10_000 + "];\n") * 300)
    screen, terminal = os.openpty()
    command = [
        sys.executable,
        "-m",
        "nwka_bridge",
        "convert",
        source,
        tmp_path / "out",
        "--burnin",
        ".9",
    ]
    subprocess.run(
        command, cwd=ROOT, stderr=terminal, check=True, env=os.environ | {"TERM": "xterm"}
    )
    os.close(terminal)
    assert b"reading" in os.read(screen, 4096)
    os.close(screen)
    assert [tip_names(tree) for tree in nb.parse(tmp_path / "out")] == [["a", "b"]] * 30
