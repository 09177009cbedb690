"""`edit --out-dir`, and `info` on several files."""

import gzip
import json
import os
from pathlib import Path

import pytest

import nwka_bridge as nb
from tests.support import run, tip_names

GENES = {"g0.nwk": "(a,b,(c,x));", "g1.nwk": "(d,b,(c,y));", "g2.nwk": "(a,c,(d,x));"}


@pytest.fixture(autouse=True)
def genes(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in GENES.items():
        Path(name).write_text(text)


def edit(*options):
    return run("edit", *GENES, "--out-dir", "out", *options)


def test_a_file_that_does_not_fit_is_named_and_does_not_stop_the_rest():
    done = edit("--outgroup", "a")
    assert (done.exit_code, "error: g1.nwk: " in done.stderr) == (2, True)
    assert sorted(os.listdir("out")) == ["g0.nwk", "g2.nwk"]


def test_a_name_need_not_be_in_every_file():
    done = edit("--drop-tips", "x", "--strict")
    assert (done.exit_code, "warning" in done.stderr) == (0, False)
    assert "nwka: g1.nwk: removed 0 tips" in done.stderr
    assert [len(tip_names(nb.read(Path("out", name)))) for name in GENES] == [3, 4, 3]


@pytest.mark.parametrize(
    ("options", "status"),
    [
        ("--drop-tips x,z", 0),
        ("--drop-tips x,z --strict", 1),
        ("--drop-tips z", 2),
        ("--outgroup c,z", 2),
    ],
)
def test_a_name_that_is_in_no_file_is_reported_once(options, status):
    done = edit(*options.split())
    assert (done.exit_code, done.stderr.count("no file has a node named 'z'")) == (status, 1)


def test_each_file_keeps_its_name_its_format_and_its_compression():
    texts = {"n.tre": "(a:1[&&NHX:S=cat],b);\n", "p.trees": "3 1\n((a #1,b),c);\n"}
    for name, text in texts.items():
        Path(name).write_text(text)
    Path("b.tree").write_bytes(gzip.compress(b"#NEXUS\nbegin trees; tree t = (a[&h=1],b); end;"))
    assert run("edit", *texts, "b.tree", "--out-dir", "out", "--strict").exit_code == 0
    assert {name: Path("out", name).read_text() for name in texts} == texts
    assert gzip.decompress(Path("out/b.tree").read_bytes()).startswith(b"#NEXUS")


@pytest.mark.parametrize("options", [("--to", "nexus"), ("--for", "figtree")])
def test_another_format_gives_another_suffix(options):
    edit(*options)
    assert sorted(os.listdir("out")) == ["g0.nex", "g1.nex", "g2.nex"]


def test_a_warning_names_its_file():
    assert "warning: g2.nwk: --drop names 'k'" in edit("--drop", "k").stderr


@pytest.mark.parametrize("more", [(), ("--out-dir", "."), ("-", "--out-dir", "out")])
def test_no_input_is_written_over(more):
    assert run("edit", *GENES, *more, "--drop-tips", "c").exit_code == 2
    assert {name: Path(name).read_text() for name in GENES} == GENES


def test_info_on_several_files():
    done = run("info", "g0.nwk", "absent.nwk", "g1.nwk")
    assert [line for line in done.stdout.splitlines() if "file" in line] == [
        "file:    g0.nwk",
        "file:    g1.nwk",
    ]
    assert (done.exit_code, "absent.nwk" in done.stderr) == (2, True)
    assert run("info", *GENES, "--tips").stdout.split() == list("abcxdy")
    reports = json.loads(run("info", *GENES, "--json").stdout)
    assert [(report["file"], report["tips"]) for report in reports] == [(g, 4) for g in GENES]
