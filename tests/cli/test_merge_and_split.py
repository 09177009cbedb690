import gzip
import re
import shutil
import subprocess
from pathlib import Path

import dendropy
import pytest

import nwka_bridge as nb
from tests.support import FIXTURES, needs_links, run, tip_names

POSTERIOR = FIXTURES / "beast/posterior.trees"
FIGTREE = FIXTURES / "made/figtree.nex"
RUN = "#NEXUS\nbegin trees; translate {}; tree s0 = (1,2,3); tree s1 = ((1,2),3); end;"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def file(name, text):
    Path(name).write_text(text, encoding="utf-8")
    return name


def listing(folder):
    return sorted(path.name for path in Path(folder).iterdir())


def renumbered(path, name):
    """The same trees under a TRANSLATE table in the opposite order."""
    trees = list(nb.parse(path))
    table = ",".join(f"{i} {tip}" for i, tip in enumerate(sorted(tip_names(trees[0]))[::-1], 1))
    document = nb.read_document(file(name, RUN.format(table)))
    document.trees = trees
    nb.write(document, name, "nexus")
    return name


def needs(program):
    return pytest.mark.skipif(not shutil.which(program), reason=f"{program} is not installed")


def test_runs_with_different_tables_share_one_block():
    runs = file("1.trees", RUN.format("1 a,2 b,3 c")), file("2.trees", RUN.format("1 c,2 b,3 a"))
    result = run("merge", *runs, "-o", "all.trees", "--burnin", "50%", "--strict")
    assert result.stderr == "nwka: merged 2 trees from 2 files\n"
    assert [tip_names(tree) for tree in nb.parse("all.trees")] == [list("abc"), list("cba")]
    assert len(re.findall("(?i)begin trees|translate", Path("all.trees").read_text())) == 2


def test_dendropy_reads_merged_runs():
    run("merge", POSTERIOR, renumbered(POSTERIOR, "2.trees"), "-o", "all.trees", "--step", 5)
    assert list(nb.parse("all.trees")) == 2 * list(nb.parse(POSTERIOR, step=5))
    trees = dendropy.TreeList.get(path="all.trees", schema="nexus")
    assert (len(trees), len(trees.taxon_namespace)) == (10, 8)
    assert dendropy.calculate.treecompare.euclidean_distance(trees[4], trees[9]) == 0


@needs("treeannotator")
def test_treeannotator_summarises_merged_runs():
    second = renumbered(POSTERIOR, "2.trees")
    file(second, Path(second).read_text().replace("#NEXUS", "#NEXUS [second run]"))
    run("merge", POSTERIOR, second, "-o", "all.trees")

    def posteriors(path):
        subprocess.run(["treeannotator", path, "mcc.tree"], check=True, capture_output=True)
        nodes = list(nb.read("mcc.tree").nodes())
        Path("mcc.tree").unlink()
        return {frozenset(tip_names(node)): node.attributes.get("posterior") for node in nodes}

    assert posteriors("all.trees") == posteriors(POSTERIOR)


@needs("mb")
def test_mrbayes_summarises_merged_runs():
    samples = FIXTURES / "mrbayes/samples.run1.t"
    run("merge", samples, samples, "-o", "all.t", "--to", "nexus", "--burnin", 1)
    rows = "\n".join(f"{name} A" for name in tip_names(nb.read(samples, index=0)))
    data = f"begin data; dimensions ntax=8 nchar=1; format datatype=dna; matrix\n{rows}\n; end;"
    file("data.nex", f"#NEXUS\n{data}\n")
    script = "set autoclose=yes\nexecute data.nex\nsumt filename=all nruns=1 relburnin=no\nquit\n"
    said = subprocess.run(["mb"], input=script, capture_output=True, text=True).stdout
    assert "Read 40 trees" in said
    assert len(tip_names(nb.read("all.con.tre"))) == 8


def test_formats_mix_and_new_tips_join_the_taxa():
    result = run("merge", FIGTREE, "-", POSTERIOR, "-o", "all.nex", input="(x_1,'y z');")
    assert "CHARACTERS block (1), FIGTREE block (1)" in result.stderr
    assert "differ in their tips" in result.stderr
    merged = nb.read_document("all.nex")
    assert [block.name for block in merged.blocks] == ["TAXA", "TREES"]
    assert (len(merged.trees), len(merged.taxa)) == (23, 12)  # 'Aus bus' is Aus_bus.
    assert merged.taxa[0].attributes == {"color": "#ff0000"}
    assert nb.validate("all.nex") == []


def test_what_later_inputs_say_of_their_taxa_is_reported():
    taxa = "#NEXUS begin taxa; taxlabels {}; end; begin trees; tree t = (a,b); end;"
    runs = file("1.nex", taxa.format("a[&x=1] b")), file("2.nex", taxa.format("a[&x=2] b c"))
    result = run("merge", *runs, "-o", "all.nex", "--strict")
    assert "taxon that is in no tree (1), taxon attribute (1)" in result.stderr
    assert (result.exit_code, Path("all.nex").exists()) == (1, False)
    assert run("merge", runs[0], runs[0], "-o", "all.nex", "--strict").exit_code == 0


@pytest.mark.parametrize(
    ("text", "said"), [("(a,b);", "leaves none"), ("(a,b);(c,d:1 2);", "line 1")]
)
def test_a_bad_input_is_named_and_nothing_is_written(text, said):
    result = run("merge", POSTERIOR, file("bad.nwk", text), "-o", "all.nex", "--burnin", 1)
    assert re.search(f"error: bad.nwk.*{said}", result.stderr)
    assert (result.exit_code, listing(".")) == (2, ["bad.nwk"])


def test_an_input_that_is_written_over_keeps_its_format():
    shutil.copy(POSTERIOR, "run.tree")
    result = run("merge", file("first.nwk", "(a,b);"), "run.tree", "-o", "run.tree")
    assert "one of the inputs" in result.stderr
    merged = nb.read_document("run.tree")
    assert (merged.format, merged.trees[1:]) == ("nexus", list(nb.parse(POSTERIOR)))


def test_split_files_sort_in_order():
    texts = [f"(a,t{i});\n" for i in range(12)]
    run("split", "-", "--out-dir", "parts", "--to", "newick", input="".join(texts))
    assert listing("parts")[:2] == ["tree_00.nwk", "tree_01.nwk"]
    assert [Path("parts", name).read_text() for name in listing("parts")] == texts


def test_split_numbers_are_indexes_of_the_input():
    run("split", POSTERIOR, "--out-dir", "p", "--burnin", "25%", "--step", 10, "--compress", "gz")
    assert listing("p") == ["posterior_05_STATE_5000.nex.gz", "posterior_15_STATE_15000.nex.gz"]
    text = gzip.decompress(Path("p", listing("p")[1]).read_bytes())
    assert nb.loads(text) == nb.read(POSTERIOR, index=15)


@needs_links
def test_tree_names_and_links_cannot_lead_out_of_the_folder():
    names = ["../../up", "/abs", "..", "a\\b:c", "x" * 500, "é", "same", "same"]
    nb.write([nb.Tree(nb.Node("a"), name=name) for name in names], "in.nex")
    Path("parts").mkdir()
    Path("parts/in_2.nex").symlink_to(Path(file("outside", "mine")).resolve())
    assert run("split", "in.nex", "--out-dir", "parts").exit_code == 0
    assert [nb.read(Path("parts", name)).name for name in listing("parts")] == names
    assert (listing("."), Path("outside").read_text()) == (["in.nex", "outside", "parts"], "mine")


def test_each_nexus_file_gets_the_other_blocks():
    second = "end; begin trees; [why] tree other = (1,2,3);\nend;\n\nbegin figtree"
    file("in.nex", FIGTREE.read_text().replace("end;\n\nbegin figtree", second) + "[last]")
    run("split", "in.nex", "--out-dir", "parts", "--strict")
    for name, tree in zip(listing("parts"), nb.parse("in.nex"), strict=True):
        part = nb.read_document(Path("parts", name))
        assert [block.name for block in part.blocks] == ["TAXA", "CHARACTERS", "TREES", "FIGTREE"]
        assert part.trees == [tree]
        assert ("[why]" in nb.dumps(part, "nexus")) == (tree.name == "other")


def test_split_reports_once_for_all_files():
    file("in.nwka", "(a[&x=1],b);(a[&x=1,y=2],b);(a,b);")
    said = run("split", "in.nwka", "--out-dir", "p", "--to", "newick", "--drop", "y,zz").stderr
    assert said.count("cannot hold") == said.count("attribute (2)") == said.count("'zz'") == 1
    assert "'y'" not in said


@pytest.mark.parametrize(("text", "status"), [("(a,b);(c[&x=1],d);", 1), ("(a,b);(c:1 2,d);", 2)])
def test_a_failed_split_leaves_no_file(text, status):
    result = run("split", file("in", text), "--out-dir", "parts", "--to", "newick", "--strict")
    assert (result.exit_code, listing("parts")) == (status, [])


def test_both_write_for_a_program():
    file("in.nwk", "(a,b,c);(a,c,b);")
    run("merge", "in.nwk", "in.nwk", "-o", "all.txt", "--for", "paml")
    assert Path("all.txt").read_text().split()[:3] == ["3", "4", "(a,b,c);"]
    run("split", "in.nwk", "--out-dir", "parts", "--for", "mrbayes")
    assert listing("parts") == ["in_0.nex", "in_1.nex"]
    assert nb.read_document("parts/in_1.nex").block("taxa") is None


@pytest.mark.parametrize("first", [POSTERIOR, FIGTREE])
def test_names_from_newick_are_quoted_as_nexus_needs(first):
    run("merge", first, file("in.nwk", "(A-1:1[&x=1],B/2,c);(B/2,A-1,c);"), "-o", "all.nex")
    assert list(nb.parse("all.nex"))[-2:] == list(nb.parse("in.nwk"))
    last = dendropy.TreeList.get(path="all.nex", schema="nexus")[-1]
    assert [leaf.taxon.label for leaf in last.leaf_nodes()] == ["B/2", "A-1", "c"]
