"""Each row of `program=`, and the default NEXUS, given to the real program."""

import re

import pytest

import nwka_bridge as nb
from nwka_bridge.writing.programs import PROGRAMS
from tests.cross_library import programs
from tests.cross_library.programs import BEAST, JEBL, needs
from tests.support import FIXTURE_FILES, FIXTURES, recorded, run, tip_names

# All that some program refuses, in one tree.
AWKWARD = (
    "[&R] [&W 1/2] [&lnP=-1] [a remark] ((('A-1'{FG}:1[&x=1,y={1,2}],'b_c':[&x=\"t\"]1 #1)95/100:1"
    "[why])up:1,((d.e:-0.01,12:1):0.05:100,f:1[&&NHX:S=cat])Node2/97:1,g:1)root:0.5;"
)
SOURCES = {f"{path.parent.name}/{path.name}": path for path in FIXTURE_FILES} | {"awkward": None}
# The names that each program cannot take. It takes all other sources.
_SPACES = {"made/figtree.nex": "'Aus bus'", "made/expanded.nwka": "'b, the second'"}
_HYBRID = {"made/network.nwk": "network"}
REFUSED = dict.fromkeys(("mrbayes", "paml", "iqtree", "raxml"), _SPACES | _HYBRID) | {
    "beast": _HYBRID,
    "ape": _SPACES,
}

# NCL takes no hybrid, and no weight without a rooting, not even in the file as MrBayes wrote it.
BEYOND_NCL = {"made/network.nwk", "mrbayes/topologies.trprobs"}


def source_tree(source):
    """A tree of four tips or more, since programs that infer trees take no fewer."""
    tree = nb.read(SOURCES[source], index=0) if SOURCES[source] else nb.loads(AWKWARD)
    for number in range(len(tip_names(tree)), 4):
        tree.root = nb.Node(children=[tree.root, nb.Node(f"extra{number}", 1)])
    return tree


def written(source, program, path):
    """The tips' names, or None if the tree is rightly refused."""
    tree = source_tree(source)
    if reason := REFUSED.get(program, {}).get(source):
        with pytest.raises(ValueError, match=f"{program} cannot take.*{reason}"):
            nb.write(tree, path, program=program)
        return None
    with recorded():
        nb.write(tree, path, program=program)
    return sorted(tip_names(tree))


def as_shown(text, program, suffix):
    """HyPhy reads all NEXUS in upper case, and without spaces."""
    return text.upper().replace(" ", "") if (program, suffix) == ("hyphy", ".nex") else text


def converted(text, path, *options):
    assert run("convert", "-", path, *options, input=text).exit_code == 0
    return path


@pytest.mark.parametrize("source", SOURCES)
@pytest.mark.parametrize(
    ("program", "suffix"),
    [
        pytest.param("mrbayes", ".nex", marks=needs("mb")),
        pytest.param("paml", ".trees", marks=needs("baseml")),
        pytest.param("hyphy", ".nwk", marks=needs("hyphy")),
        pytest.param("hyphy", ".nex", marks=needs("hyphy")),
        pytest.param("iqtree", ".nwk", marks=needs("iqtree2")),
        pytest.param("raxml", ".nwk", marks=needs("raxmlHPC")),
        ("qiime2", ".nwk"),
    ],
)
def test_the_program_sees_every_tip(program, suffix, source, tmp_path):
    path = tmp_path / f"tree{suffix}"
    if names := written(source, program, path):
        seen = getattr(programs, f"{program}_tips")(path, names)
        assert sorted(seen) == sorted(as_shown(name, program, suffix) for name in names)


@pytest.mark.parametrize(
    ("program", "suffix", "tips_in"),
    [
        pytest.param("beast", ".trees", programs.beast_tips, marks=needs("javac", BEAST)),
        pytest.param("beast", ".nwk", programs.beast_tips, marks=needs("javac", BEAST)),
        pytest.param("figtree", ".tree", programs.figtree_tips, marks=needs("javac", JEBL)),
        pytest.param("ape", ".nwk", programs.ape, marks=needs("Rscript")),
        pytest.param("ape", ".nex", programs.ape, marks=needs("Rscript")),
    ],
)
def test_a_program_that_is_slow_to_start_sees_every_tip(program, suffix, tips_in, tmp_path):
    paths = {tmp_path / f"{index}{suffix}": source for index, source in enumerate(SOURCES)}
    names = {path: written(source, program, path) for path, source in paths.items()}
    names = {path: tips for path, tips in names.items() if tips}
    assert list(map(sorted, tips_in([*names]))) == [*names.values()]


@pytest.mark.parametrize("source", SOURCES)
def test_treeviewer_gets_nothing_that_its_reader_mistakes(source, tmp_path):
    path = tmp_path / "tree.tre"
    names = written(source, "treeviewer", path)
    text = path.read_text("utf-8")
    assert text.startswith("(")
    assert not re.search(r":\[|[&,]length=|[&,][^=,:()\\]*/[^\"=,:()]*=", text, re.I)
    assert sorted(tip_names(nb.read(path, dialect="spec"))) == names


def test_every_program_has_a_test():
    tested = ("mrbayes", "paml", "hyphy", "iqtree", "raxml", "qiime2", "beast", "figtree", "ape")
    assert PROGRAMS.keys() == {*tested, "treeviewer"}


@needs("mb")
@pytest.mark.parametrize("options", [(), ("--for", "mrbayes")])
def test_mrbayes_summarises_its_own_thinned_samples(options, tmp_path):
    text = (FIXTURES / "mrbayes/samples.run1.t").read_text().replace("Aus_bus", "Aus-1")
    converted(text, tmp_path / "run.t", "--to", "nexus", "--step", 2, *options)
    names = tip_names(nb.loads(text, index=0))
    (tmp_path / "data.nex").write_text(programs.nexus_matrix(names))
    programs.mrbayes(tmp_path, "execute data.nex", "sumt filename=run nruns=1")
    assert sorted(tip_names(nb.read(tmp_path / "run.con.tre"))) == sorted(names)


@needs("mb")
@pytest.mark.parametrize("options", [(), ("--for", "mrbayes", "--taxa-block")])
def test_mrbayes_loads_an_unnamed_tree_with_no_matrix(options, tmp_path):
    path = converted("((a:1,b:1):1,c:1,d:1);", tmp_path / "out.nex", *options)
    assert "Successfully read tree" in programs.mrbayes(tmp_path, "execute out.nex")
    assert nb.read(path).name is None


@needs("codeml")
@pytest.mark.parametrize(
    ("text", "marked"),
    [
        ("((a:1 #1,b:1)95/100:1,c:1,d:1);", "a"),
        ("((a:1,b:1)0.9:1 $1,c:1,d:1);", "ab"),
        ("((a,b)Node1 $1,c #1,d);", "abc"),
        ("((a,b)$1,c,d);", "ab"),
    ],
)
def test_codeml_sees_marks_that_went_through_nwka(text, marked, tmp_path):
    path = converted(nb.dumps(nb.loads(text)), tmp_path / "tree.tre", "--for", "paml")
    model = {"seqtype": 1, "model": 2, "NSsites": 0, "CodonFreq": 0, "noisy": 0, "omega": 0.4}
    results = programs.paml("codeml", path, "abcd", fix_kappa=1, kappa=2, **model)[1]
    omegas = dict(re.findall(r"([a-d]) #([0-9.]+)", results.split("w ratios")[-1]))
    assert "".join(tip for tip, omega in omegas.items() if omega != omegas["d"]) == marked


@needs("mcmctree")
def test_mcmctree_sees_calibrations_and_no_other_labels(tmp_path):
    text = "[&R] (((a,b)'B(.06, .08)',(c,d)BLUE)95,e)'>.5<.9';"
    path = converted(text, tmp_path / "tree.trees", "--for", "paml")
    chain = {"seed": 1, "usedata": 0, "clock": 1, "burnin": 200, "sampfreq": 1, "nsample": 200}
    output = programs.paml("mcmctree", path, "abcde", ndata=1, print=0, **chain)[0]
    bounds = re.findall(r"Node +[0-9]+: +B \( *([0-9.]+), *([0-9.]+)", output)
    assert bounds == [("0.5000", "0.9000"), ("0.0600", "0.0800")]


@needs("hyphy")
@pytest.mark.parametrize("through", ["nwka", "nhx", "nexus"])
@pytest.mark.parametrize("suffix", [".nwk", ".nex"])
def test_hyphy_sees_tags_that_became_attributes(through, suffix, tmp_path):
    tree = nb.loads("(('a b'{FG}:1[&x=1],c:1 #1)N{FG}:1,(d,e{other})95{FG},f);")
    path = converted(nb.dumps(tree, through), tmp_path / f"tree{suffix}", "--for", "hyphy")
    tags = [("a b", "FG"), ("N", "FG"), ("e", "other")]
    seen = programs.hyphy(path)[1]
    assert seen.pop("Node4") == "FG"
    assert seen == {as_shown(k, "hyphy", suffix): as_shown(v, "hyphy", suffix) for k, v in tags}


@needs("figtree")
def test_figtree_draws_keys_and_labels_of_mixed_types(tmp_path):
    text = "((one[&x=1,y={1,2},z=#ff0000],two[&x=NA,y=3,z=blue])95,(c[&w=007],d[&w=x])N1,(e,f)'9');"
    drawing = programs.figtree_drawing(converted(text, tmp_path / "t.tree", "--for", "figtree"))
    assert "one" in drawing and "two" in drawing


@needs("treeannotator")
def test_treeannotator_summarises_trees_from_newick(tmp_path):
    text = "((a:1,'b c':1)95/100:1,d:2);" * 3
    converted(text, tmp_path / "run.trees", "--for", "beast")
    programs.said(tmp_path, "treeannotator", "run.trees", "summary.tree")
    assert sorted(tip_names(nb.read(tmp_path / "summary.tree"))) == ["a", "b c", "d"]


@needs("Rscript")
@pytest.mark.parametrize("suffix", [".nwk", ".nex"])
def test_ape_sees_supports(suffix, tmp_path):
    text = "((a:1,'b':1):0.05:100,(c:1,d:1)95/99:1)root;"
    path = converted(text, tmp_path / f"tree{suffix}", "--for", "ape")
    assert programs.ape([path], "t$node.label") == [["root", "100", "95/99"]]


@needs("Rscript")
def test_ape_sees_the_trees_of_every_block(tmp_path):
    text = "#NEXUS begin trees; tree s = ((a,b),c); end; begin trees; tree t = (a,(b,c)); end;"
    path = converted(text, tmp_path / "trees.nex", "--for", "ape")
    assert programs.ape([path], "names(t)") == [["s", "t"]]


def test_baltic_sees_the_names_of_a_converted_summary(tmp_path):
    baltic = pytest.importorskip("baltic")
    nb.convert_file(FIXTURES / "beast/summary.tree", tmp_path / "summary.nex")
    tree = baltic.load_nexus(str(tmp_path / "summary.nex"), "time", absoluteTime=False)
    names = tip_names(nb.read(FIXTURES / "beast/summary.tree"))
    assert sorted(tip.name for tip in tree.get_external()) == sorted(names)


@needs("NEXUSvalidator")
@pytest.mark.parametrize("source", sorted(SOURCES.keys() - BEYOND_NCL))
def test_ncl_takes_the_default_nexus(source, tmp_path):
    path = SOURCES[source] or converted(AWKWARD, tmp_path / "awkward.nwka")
    with recorded():
        nb.convert_file(path, tmp_path / "out.nex")
    programs.ncl(tmp_path / "out.nex")
    assert nb.read(tmp_path / "out.nex", index=0) == nb.read(path, index=0)


@needs("NEXUSvalidator")
@pytest.mark.parametrize(
    "blocks",
    [
        "begin taxa; dimensions ntax=7; taxlabels a b c; end;",
        "begin taxa; taxlabels a b c; end;",
        "begin taxa; taxlabels a b c; dimensions ntax=3; end;",
        "begin taxa; dimensions ntax=4; taxlabels a b b c; end;",
        "begin taxa; dimensions ntax=3; taxlabels a, b, c; end;",
        "begin taxa; dimensions ntax=3; end;",
        "begin taxa; dimensions ntax=2; taxlabels a b; end; begin characters; "
        "dimensions nchar=1; format datatype=dna; matrix a A b C; end;",
    ],
)
def test_ncl_takes_a_repaired_taxa_block(blocks, tmp_path):
    path = converted(f"#NEXUS {blocks} begin trees; tree t = (a,b,c); end;", tmp_path / "out.nex")
    programs.ncl(path)
    assert [taxon.name for taxon in nb.read_document(path).taxa] == ["a", "b", "c"]
