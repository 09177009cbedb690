"""Files that real programs are particular about."""

import pytest

import nwka_bridge as nb
from tests.cross_library import programs
from tests.cross_library.programs import needs
from tests.support import run


def converted(text, path, *options):
    assert run("convert", "-", path, *options, input=text).exit_code == 0
    return path


@needs("mb")
@pytest.mark.parametrize("clock", ["strict", "igr", "tk02"])
def test_mrbayes_summarises_its_own_merged_clock_runs(clock, tmp_path):
    (tmp_path / "data.nex").write_text(programs.nexus_matrix("abcde"))
    prior = f"prset brlenspr=clock:uniform clockvarpr={clock} clockratepr=normal(1,0.1)"
    chain = "mcmc ngen=200 samplefreq=20 nchains=1 filename=x"
    programs.mrbayes(tmp_path, "execute data.nex", prior, chain)
    nb.merge_files([tmp_path / "x.run1.t", tmp_path / "x.run2.t"], tmp_path / "all.t", burnin=2)
    programs.mrbayes(tmp_path, "execute data.nex", "sumt filename=all nruns=1")
    keys = nb.read(tmp_path / "all.con.tre").find("a").attributes
    assert any("brlens" in key.lower() for key in keys) == (clock != "strict")


@pytest.mark.parametrize("count", [1, 2])
def test_treeswift_and_toytree_find_unnamed_trees(count, tmp_path):
    treeswift, toytree = pytest.importorskip("treeswift"), pytest.importorskip("toytree")
    path = str(converted("((a:1,b:1):1,c:2);\n" * count, tmp_path / "out.nex"))
    swift = treeswift.read_tree_nexus(path)
    found = [sorted(swift[f"tree_{number + 1}"].labels(internal=False)) for number in range(count)]
    toy = toytree.mtree(path).treelist if count > 1 else [toytree.tree(path)]
    assert found == [sorted(tree.get_tip_labels()) for tree in toy] == [list("abc")] * count


@needs("NEXUSvalidator")
@pytest.mark.parametrize("text", ["((2:1,1:1):1,3:1);", "((a,1),9606);", "(a,b,c);(b,1,a);"])
def test_ncl_takes_tips_named_by_numbers(text, tmp_path):
    programs.ncl(converted(text, tmp_path / "out.nex"))


@needs("figtree")
@pytest.mark.parametrize("options", [(), ("--for", "figtree")])
def test_figtree_draws_the_colours_of_a_table(options, tmp_path):
    (tmp_path / "t.nwk").write_text("((a:1,b:1):1,c:1);")
    (tmp_path / "c.csv").write_text("id,color,zone\na,#ff0000,#00ff00\nb,tabby,x\nc,blue,#0000aa\n")
    paths = [tmp_path / name for name in ("t.nwk", "c.csv", "out.nex")]
    assert run("annotate", *paths, *options).exit_code == 0
    drawing = programs.figtree_drawing(paths[2])
    assert ("stroke:red" in drawing, "stroke:blue" in drawing) == (True, bool(options))
