"""The one rule on replacing a file, and output that is cut short."""

import io
import os
import subprocess
import sys
import tarfile
from pathlib import Path

import pytest

import nwka_bridge as nb
from tests.support import ROOT, needs_posix, run, star

NWKA = [sys.executable, "-m", "nwka_bridge"]
FIRST, SECOND = "((a:1,b:1)90:1,c:1,d:2);\n", "((w:5,x:6)70:1,y:7,z:8);\n"
PHYLOXML = "<phyloxml><phylogeny><clade>{}<clade/></clade></phylogeny></phyloxml>"
TABLE = "name,host\na,cat\n"
posix_only = needs_posix("pseudo-terminals, and limits on a file's size")


@pytest.fixture(autouse=True)
def two_trees(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(ROOT), prepend=os.pathsep)
    file("g1.nwk", FIRST)
    file("g2.nwk", SECOND)


def file(name, text):
    Path(name).write_text(text, encoding="utf-8")
    return name


def at_a_terminal(answer, command):
    import pty

    ours, theirs = pty.openpty()
    os.write(ours, answer.encode())
    done = subprocess.run([*NWKA, *command.split()], stdin=theirs, stderr=theirs, timeout=60)
    os.close(ours)
    os.close(theirs)
    return done.returncode


GLOBS = [
    "edit g1.nwk g2.nwk --ladderize",
    "convert g1.nwk g2.nwk --for iqtree",
    "merge -o g2.nwk g1.nwk",
    "annotate g1.nwk m.csv g2.nwk",
    "prophyle prepare g1.nwk g2.nwk",
]


@posix_only
@pytest.mark.parametrize("command", GLOBS)
def test_a_second_input_is_asked_about_at_a_terminal(command):
    file("m.csv", TABLE)
    assert (at_a_terminal("\n", command), Path("g2.nwk").read_text()) == (2, SECOND)


@posix_only
@pytest.mark.parametrize(
    ("answer", "command", "status"),
    [
        ("y", "edit g1.nwk g2.nwk", 0),
        ("n", "edit g2.nwk g2.nwk", 0),
        ("n", "convert g1.nwk old.nex", 0),
        ("n", "convert g1.nwk g3.tre", 2),
        ("n", "edit best.gene1 g3.tre", 2),
        ("n", "convert best.gene1 best.gene2 --to newick", 2),
    ],
)
def test_only_what_looks_like_an_input_needs_a_yes(answer, command, status):
    for name in ("old.nex", "g3.tre", "best.gene1", "best.gene2"):
        file(name, SECOND)
    assert at_a_terminal(answer + "\n", command) == status


@pytest.mark.parametrize("command", GLOBS)
def test_a_script_goes_ahead_and_is_told(command):
    file("m.csv", TABLE)
    done = run(*command.split())
    assert (done.exit_code, "replaced 1 existing file: 'g2.nwk'" in done.stderr) == (0, True)
    assert nb.read("g2.nwk").find("a")


@pytest.mark.parametrize(
    ("name", "text", "command"),
    [
        ("m2.csv", TABLE, "annotate g1.nwk m1.csv m2.csv"),
        ("m2.csv", TABLE, "edit g1.nwk --rename m1.csv m2.csv"),
        ("m2.txt", "Hosts\nname\thost\na\tcat\n", "annotate g1.nwk m1.csv m2.txt --to nexus"),
        ("hosts", "name;host\na;cat\n", "convert g1.nwk hosts"),
        ("m2.tsv", "a\nb\n", "merge g1.nwk -o m2.tsv"),
        ("m2.xlsx", "PK\3\4", "convert g1.nwk m2.xlsx --to nexus"),
        ("g1.csv", TABLE, "convert g1.nwk --out-dir . --to csv"),
        ("g1_0.csv", TABLE, "split g1.nwk --out-dir . --to csv"),
        ("k.tsv", "100\t8\t8\tR\t1\troot\n", "prophyle report k.tsv k.tsv"),
    ],
)
def test_a_table_is_never_replaced(name, text, command):
    file("m1.csv", TABLE)
    file(name, text)
    done = run(*command.split())
    assert (done.exit_code, "table" in done.stderr, Path(name).read_text()) == (2, True, text)


@pytest.mark.parametrize(
    "text", ["old", "a;\nb;\n", "OG1: (a,b);\nOG2: (c,d);\n", "i\tpsi\n1\t(a,b);\n2\t(a,b);\n"]
)
def test_what_is_no_table_may_be_replaced(text):
    assert run("convert", "g1.nwk", file("out", text)).exit_code == 0


@pytest.mark.parametrize("image", ["t.svg", "./t.svg", "link.svg"])
def test_an_image_never_replaces_its_own_tree(image):
    os.link(file("t.svg", FIRST), "link.svg")
    done = run("show", "t.svg", "--image", image)
    assert (done.exit_code, "own file" in done.stderr) == (2, True)
    assert Path(image).read_text() == FIRST


def test_nor_when_that_comes_through_the_shell():
    with open(file("t.svg", FIRST)) as tree:
        done = subprocess.run([*NWKA, "show", "-", "--image", "t.svg"], stdin=tree)
    assert (done.returncode, Path("t.svg").read_text()) == (2, FIRST)


def test_nor_does_a_tree_replace_the_index_that_it_came_from():
    with tarfile.open("index.tar.gz", "w:gz") as index:
        index.add("g1.nwk", "index/tree.nw")
    words = "index.tar.gz", file("reads", "C\tr1\ta\t10\ta:1\n"), "index.tar.gz", "--to", "nhx"
    done = run("prophyle", "annotate", *words)
    assert ("OUT is the index" in done.stderr, tarfile.is_tarfile("index.tar.gz")) == (True, True)


def test_our_own_node_table_may_be_replaced():
    for _ in range(2):
        assert run("annotate", "g1.nwk", file("m.csv", TABLE), "nodes.csv").exit_code == 0


@pytest.mark.parametrize(
    ("text", "lost"),
    [
        ("Iteration\tPosterior\tpsi\n10\t-9.5\t(a:2,b:2);\n", "the columns"),
        ("Iteration\tpsi\n10\t(a[&index=1]:2,b:2);\n", "the columns"),
        ("(a,b);\nOG2: (a:2,b:2);\n", "tree name (1)"),
        ("(a:1:2:3:4,b);\n", "attribute (3)"),
        ("# Made on Monday\n(a,b);\n", "the lines that hold no tree"),
        ("2 1\n(a,b);\nThe tree is from the paper.\n", "the text after its trees"),
        ("(a,b);\n(a,(b", "its unfinished last tree"),
        ("#NEXUS\nbegin trees; tree t = (a,b); end; begin sets; taxset x", "its unfinished last"),
        (PHYLOXML.format("<domain_architecture/>"), "<domain_architecture>"),
        (PHYLOXML.format("<!-- A note -->"), "its XML comments"),
        ("My nodes\ntree,node,parent,name\n0,0,,a\n", "the lines above its header"),
    ],
)
def test_a_file_is_not_rewritten_with_less_than_it_held(text, lost):
    done = run("edit", file("x.trees", text), "x.trees", "--ladderize")
    assert (done.exit_code, Path("x.trees").read_text()) == (2, text)
    assert f"would lose {lost}" in done.stderr
    assert run("convert", "x.trees", "x.trees", "--to", "nwka").exit_code == 0


def test_what_it_cannot_hold_of_a_table_is_only_reported():
    done = run("annotate", "g1.nwk", file("m.csv", TABLE), "g1.nwk")
    assert (done.exit_code, "cannot hold" in done.stderr) == (0, True)


def test_nexml_is_not_rewritten_without_a_taxon_that_is_in_no_tree():
    text = nb.dumps(nb.loads("(a,b);"), "nexml").replace("</otus>", '<otu id="z"/></otus>')
    with pytest.raises(ValueError, match="taxa that are in no tree"):
        nb.convert_file(file("x.xml", text), "x.xml")


@pytest.mark.parametrize(
    ("text", "written"),
    [("(a,b)", "(a,b);\n"), ("2 1 (a,b);", "2 1\n(a,b);\n")],
)
def test_a_repair_that_loses_nothing_is_made_in_place(text, written):
    assert run("convert", file("x.tre", text), "x.tre").exit_code == 0
    assert Path("x.tre").read_text() == written


@posix_only
@pytest.mark.parametrize("command", ["convert big.nwk -", "info big.nwk --tips --json"])
def test_a_short_write_is_an_error(command):
    import resource

    file("big.nwk", star(10_000))
    with open("out.txt", "w") as out:
        done = subprocess.run(
            [*NWKA, *command.split()],
            stdout=out,
            stderr=subprocess.PIPE,
            env=os.environ | {"PYTHONUNBUFFERED": "1"},
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (8192, 8192)),
        )
    assert (done.returncode, done.stderr) == (2, b"nwka: error: File too large\n")


@pytest.mark.parametrize("as_text", [False, True])
def test_a_handle_that_takes_a_little_at_a_time_gets_it_all(as_text):
    class Narrow(io.FileIO):
        def write(self, data):
            return super().write(data[:5])

    with Narrow("out.nwk", "w") as raw:
        handle = io.TextIOWrapper(raw, write_through=True) if as_text else raw
        nb.write(nb.loads(FIRST), handle)
        assert not handle.closed
    assert Path("out.nwk").read_text() == FIRST


def test_damage_to_our_zstd_is_noticed():
    nb.write(nb.loads("(a:1.25,b:2);"), "t.nwk.zst")
    Path("t.nwk.zst").write_bytes(Path("t.nwk.zst").read_bytes().replace(b"1.25", b"1.75"))
    with pytest.raises(nb.ParseError, match="damaged"):
        nb.read("t.nwk.zst")
