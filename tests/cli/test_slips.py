"""Commands that could replace or mix up files, and the names and taxa of what they write."""

import gzip
import io
import zipfile
from pathlib import Path

import dendropy
import pytest

import nwka_bridge as nb
from tests.support import run, tip_names

GENES = """#NEXUS
begin taxa; dimensions ntax=6; taxlabels a 'b b'[&x=1] c d e 7; end;
begin trees; translate 1 a, 2 'b b', 3 c, 4 d, 5 e, 6 7;
tree one = (3,(2,1)); tree two = (6,(5,4)); end;
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def file(name, text):
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_text(text, encoding="utf-8")
    return name


@pytest.mark.parametrize(
    ("second", "options"),
    [
        ("(c,d);", ["--to", "nexus"]),
        ("(c,d);", ["--for", "mrbayes"]),
        ("(c[&&NHX:S=x],d);", ["--to", "newick"]),
        ("(c[&x=1],d);", ["--to", "nhx"]),
        (GENES, ["--to", "newick"]),
    ],
)
def test_a_glob_of_two_files_is_not_in_and_out(second, options):
    result = run("convert", file("1.tre", "(a,b);"), file("2.tre", second), *options)
    assert (result.exit_code, Path("2.tre").read_text()) == (2, second)
    assert "--out-dir" in result.stderr


@pytest.mark.parametrize(
    "format", ["nexus", "newick", "nwka", "nhx", "csv", "tsv", "phyloxml", "nexml", "auspice"]
)
@pytest.mark.parametrize("text", ["(a:1,b:1);", "((a[&x=1]:1,'b=c':1)'[q1=1]':1[9],d:1);"])
def test_one_conversion_can_be_run_twice(format, text):
    file("in.tre", text)
    file("out.tre", "")
    results = [run("convert", "in.tre", "out.tre", "--to", format) for _ in range(2)]
    assert [(r.exit_code, "replaced" in r.stderr) for r in results] == [(0, False), (0, True)]


@pytest.mark.parametrize(
    "command",
    [
        ["convert", "in.nwk", "--out-dir", "out", "--to", "nexus"],
        ["split", "in.nwk", "--out-dir", "out"],
        ["merge", "in.nwk", "-o", "out.nex"],
    ],
)
def test_commands_say_when_they_replace_a_file(command):
    file("in.nwk", "(a,b);")
    assert "replaced" not in run(*command).stderr
    assert "replaced 1 existing file: 'out" in run(*command).stderr


def test_split_keeps_inputs_apart():
    long = "x" * 100
    names = [
        "x.gene1",
        "x.gene2",
        "遺伝.nwk",
        "系統.nwk",
        "कि.nwk",
        "का.nwk",
        long + "1",
        long + "2",
    ]
    for name in names:
        run("split", file(name, "(a,b);"), "--out-dir", "parts")
    found = {path.name for path in Path("parts").iterdir()}
    assert len(found) == len(names)
    assert found > {"x.gene1_0.nwka", "遺伝_0.nwka"}


@pytest.mark.parametrize("start", ["begin taxa", "begin trees"])
def test_split_gives_each_tree_its_own_taxa(start):
    text = "#NEXUS\n" + GENES[GENES.index(start) :] + "begin figtree; set a=1; end;"
    paths = nb.split_file(io.StringIO(text), "parts", strict=True)
    assert list(map(nb.read, paths)) == list(nb.parse(io.StringIO(text)))
    for path, names in zip(paths, (["a", "b b", "c"], ["7", "d", "e"]), strict=True):
        taxa = dendropy.Tree.get(path=path, schema="nexus").taxon_namespace
        assert (sorted(taxa.labels()), nb.validate(path)) == (names, [])
        assert nb.read_document(path).block("figtree")
    assert ("[&x=1]" in paths[0].read_text()) == (start == "begin taxa")


def test_split_takes_only_the_trees_own_taxa_block():
    paths = nb.split_file(io.StringIO(GENES + GENES.replace(" c", " z")), "parts")
    taxa = [[taxon.name for taxon in nb.read_document(path).taxa] for path in paths]
    assert taxa == [["a", "b b", "c"], ["d", "e", "7"], ["a", "b b", "z"], ["d", "e", "7"]]


def test_split_keeps_all_taxa_for_a_block_that_may_need_them():
    paths = nb.split_file(io.StringIO(GENES + "begin sets; taxset far = 4-5; end;"), "parts")
    assert [len(nb.read_document(path).taxa) for path in paths] == [6, 6]


def test_split_reports_a_taxon_that_no_file_gets():
    file("in.nex", GENES.replace("(5,4)", "5"))
    result = run("split", "in.nex", "--out-dir", "parts", "--strict")
    assert "taxon that is in no tree (1)" in result.stderr
    assert (result.exit_code, list(Path("parts").iterdir())) == (1, [])


@pytest.mark.parametrize("name", ["z.zip", "z"])
def test_a_zip_edited_in_place_stays_a_zip(name):
    with zipfile.ZipFile(name, "w") as archive:
        archive.writestr("run/t.nwk", "(a:1,b:1);")
    assert run("edit", name, name, "--strip", "lengths").exit_code == 0
    with zipfile.ZipFile(name) as archive:
        assert (archive.namelist(), archive.read("run/t.nwk")) == (["run/t.nwk"], b"(a,b);\n")


def test_so_does_gzip_under_any_name():
    Path("t.nwk").write_bytes(gzip.compress(b"(a:1,b:1);"))
    run("edit", "t.nwk", "t.nwk", "--strip", "lengths")
    assert gzip.decompress(Path("t.nwk").read_bytes()) == b"(a,b);\n"


def test_a_zip_of_several_files_is_not_written_over():
    with zipfile.ZipFile("z.zip", "w") as archive:
        archive.writestr("one", "1")
        archive.writestr("two", "2")
    result = run("convert", file("in.nwk", "(a,b);"), "z.zip", "--to", "nexus")
    assert (result.exit_code, "holds 2 files" in result.stderr) == (2, True)


@pytest.mark.parametrize(("flag", "names"), [("--keep", "a,b"), ("--drop", "a"), ("--keep", "@f")])
def test_tips_given_for_attributes_point_to_pruning(flag, names):
    said = run("convert", "-", "-", flag, names, input="(a[&x=1],b,c);").stderr
    assert f"nwka edit {flag}-tips" in said


def test_merge_names_trees_after_their_files():
    paths = [
        file("COI.fasta.treefile", "#NEXUS begin trees; tree tree_1 = (a,b); end; [last]"),
        file("RAxML_best.rbcL", "(a,b);"),
        file("one/best.tre", "(a,b);"),
        file("two/best.tre", "(a,b);"),
        file("boot.nwk", "(a,b);(b,a);"),
        file("run.nex", "#NEXUS begin trees; tree s0 = (a,b); [x] tree s1 = (b,a); end;"),
    ]
    run("merge", *paths, "-o", "all.nex", "--name-by-file")
    names = ["COI.fasta", "RAxML_best.rbcL", "one_best", "two_best", "boot_0", "boot_1"]
    assert [tree.name for tree in nb.parse("all.nex")] == [*names, "run_0_s0", "run_1_s1"]
    nb.merge_files(["boot.nwk", "boot.nwk"], "all.nwka", burnin=1, name_by_file=True)
    found = [(tree.name, tip_names(tree)) for tree in nb.parse("all.nwka")]
    assert found == [("boot_0_1", ["b", "a"]), ("boot_1_1", ["b", "a"])]
