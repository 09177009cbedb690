"""Our output, as programs that we did not write read it."""

import io
import json
import re
import shutil
import subprocess
from pathlib import Path

import dendropy
import ete3
import pytest
from Bio import Phylo

import nwka_bridge as nb
from tests.support import (
    FIXTURE_FILES,
    FIXTURES,
    dumps_and_losses,
    each_fixture,
    needs_ete4,
    recorded,
    tip_names,
)

JEBL = Path("/usr/share/java/jebl.jar")
HOSTILE = ["a b", "it's", "x,y", "(p:q);", "[r", "s]", "u=v", "é"]
HOSTILE_VALUES = [*HOSTILE, '"', 'x"],evil[&y="', "{", "\\"]
# A network's hybrid is two tips of one name, or one tip and one clade.
TREE_FILES = [path for path in FIXTURE_FILES if path.name != "network.nwk"]
# Brackets keep their places. Bio.Phylo reads none between a colon and a length; in NEXUS, none
# before `=` or on both sides of a length; and there it leaves the quotes on names.
BEYOND_BIOPYTHON = {
    "nwka": ["posterior.trees"],
    "nexus": [
        "posterior.trees",
        "topologies.trprobs",
        "consensus.con.tre",
        "figtree.nex",
        "expanded.nwka",
    ],
}


def hostile_tree():
    values = {f"k{index}": value for index, value in enumerate(HOSTILE_VALUES)}
    tips = [nb.Node(name, index + 1, attributes=values) for index, name in enumerate(HOSTILE)]
    return nb.Tree(nb.Node(children=tips))


def written(path, format):
    tree = nb.read(path, index=0)
    return dumps_and_losses(tree, format, marks=False)[0], [(t.name, t.length) for t in tree.tips()]


@each_fixture
@pytest.mark.parametrize("format", ["nwka", "newick", "nhx", "nexus"])
def test_dendropy_reads_it(path, format):
    text, tips = written(path, format)
    schema = "nexus" if format == "nexus" else "newick"
    tree = dendropy.Tree.get(data=text, schema=schema, preserve_underscores=True)
    assert [(leaf.taxon.label, leaf.edge.length) for leaf in tree.leaf_nodes()] == tips


@pytest.mark.parametrize(
    ("path", "format"),
    [
        pytest.param(path, format, id=f"{path.name}-{format}")
        for path in FIXTURE_FILES
        for format in ("nwka", "newick", "nhx", "nexus")
        if path.name not in BEYOND_BIOPYTHON.get(format, ())
    ],
)
def test_biopython_reads_it(path, format):
    text, tips = written(path, format)
    tree = Phylo.read(io.StringIO(text), "nexus" if format == "nexus" else "newick")
    found = [(tip.name, tip.branch_length or None) for tip in tree.get_terminals()]
    assert found == tips


@each_fixture
@pytest.mark.parametrize("format", ["newick", "nhx"])
def test_ete3_reads_it(path, format):
    text, tips = written(path, format)
    tree = ete3.Tree(text, format=1, quoted_node_names=bool(re.search("[(,)]'", text)))
    assert tree.get_leaf_names() == [name for name, _ in tips]
    for tip, leaf in zip(nb.loads(text).tips(), tree, strict=True):
        assert all(
            getattr(leaf, k) == tip.attributes.text(k) for k in tip.attributes if k != "dist"
        )


@needs_ete4
@each_fixture
def test_ete4_reads_it(path):
    import ete4

    text, tips = written(path, "nhx")
    assert list(ete4.Tree(text, parser=1).leaf_names()) == [name for name, _ in tips]


@pytest.mark.parametrize("format", ["newick", "nhx", "nexus"])
def test_hostile_text_does_not_change_what_dendropy_sees(format):
    text, _ = dumps_and_losses(hostile_tree(), format)
    tree = dendropy.Tree.get(data=text, schema="nexus" if format == "nexus" else "newick")
    assert [(n.taxon.label, n.edge.length - 1) for n in tree.leaf_nodes()] == [
        (name, index) for index, name in enumerate(HOSTILE)
    ]


def nexus_files(folder, paths, **options):
    trees = {folder / f"{index}.nex": nb.read(path, index=0) for index, path in enumerate(paths)}
    for target, tree in trees.items():
        nb.write(tree, target, **options)
    return trees


def output_of(*command):
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout


@pytest.mark.skipif(not (JEBL.exists() and shutil.which("javac")), reason="needs figtree and a JDK")
@pytest.mark.parametrize("translate", [False, True])
def test_figtrees_reader_reads_it(translate, tmp_path):
    nb.write(hostile_tree(), tmp_path / "hostile.nwka")
    trees = nexus_files(tmp_path, [*TREE_FILES, tmp_path / "hostile.nwka"], translate=translate)
    program = Path(__file__).with_name("ReadWithJebl.java")
    lines = output_of("java", "-Dfile.encoding=UTF-8", "-cp", JEBL, program, *trees).splitlines()
    for tree, line in zip(trees.values(), lines, strict=True):
        seen = {name: (length, keys) for name, length, keys in json.loads(line)}
        assert seen.keys() == set(tip_names(tree))
        for tip in tree.tips() if tree is not [*trees.values()][-1] else ():
            length, keys = seen[tip.name]
            assert tip.length in (length, None)
            assert {key.lstrip("!") for key in keys} >= {
                k for k, v in tip.attributes.items() if v != ""
            }


@pytest.mark.skipif(not shutil.which("treeannotator"), reason="needs beast-mcmc")
@pytest.mark.parametrize("translate", [False, True])
def test_treeannotator_summarises_a_converted_posterior_alike(translate, tmp_path):
    nb.write(nb.parse(FIXTURES / "beast/posterior.trees", burnin=5), tmp_path / "step.nwka.gz")
    nb.convert_file(tmp_path / "step.nwka.gz", tmp_path / "run.trees", translate=translate)
    output_of("treeannotator", tmp_path / "run.trees", tmp_path / "summary.tree")
    summaries = [nb.read(folder / "summary.tree") for folder in (tmp_path, FIXTURES / "beast")]
    assert nb.diff(*summaries, tolerance=1e-9, ignore_order=True) == []


def has_ape():
    command = ["Rscript", "-e", "library(ape)"]
    return shutil.which("Rscript") and not subprocess.run(command, capture_output=True).returncode


@pytest.mark.parametrize("suffix", [".nwk", ".nhx", ".nex"])
def test_ape_reads_it(suffix, tmp_path):
    if not has_ape():
        pytest.skip("needs r-cran-ape")
    trees = {tmp_path / f"{i}{suffix}": nb.read(path, index=0) for i, path in enumerate(TREE_FILES)}
    # ape's NEXUS reader drops the spaces of quoted names.
    trees = {path: tree for path, tree in trees.items() if " " not in "".join(tip_names(tree))}
    with recorded():
        for path, tree in trees.items():
            nb.write(tree, path, marks=False)
    read = "read.nexus" if suffix == ".nex" else "read.tree"
    report = "cat(sum(t$edge.length), t$tip.label, '\\n')"
    script = f"for (f in commandArgs(TRUE)) {{t <- ape::{read}(f); {report}}}"
    for tree, line in zip(
        trees.values(), output_of("Rscript", "-e", script, *trees).splitlines(), strict=True
    ):
        total, *names = line.split()
        assert sorted(names) == sorted(tip_names(tree))
        lengths = [node.length for node in tree.nodes() if node.parent]
        assert None in lengths or float(total) == pytest.approx(sum(lengths), rel=1e-5)
