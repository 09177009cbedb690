"""Running other programs on a tree file. Each function returns what the program saw."""

import json
import random
import re
import shutil
import subprocess
from pathlib import Path

import pytest

import nwka_bridge as nb
from tests.support import tip_names

BEAST = Path("/usr/share/beast-mcmc/beast.jar")
JEBL = Path("/usr/share/java/jebl.jar")
# Loads the tree as HyPhy's own analyses do.
_HYPHY_SCRIPT = r"""
fscanf("PATH", "Raw", text);
if (text[0][5] == "#NEXUS") {
    ExecuteCommands(text);
    text = NEXUS_FILE_TREE_MATRIX[0][1];
}
Topology T = text;
GetInformation(tags, T);
fprintf("seen", CLEAR_FILE, Join("\t", TipName(T, -1)), "\n", tags);
"""


def needs(*commands):
    missing = [name for name in commands if not (shutil.which(name) or Path(name).exists())]
    return pytest.mark.skipif(bool(missing), reason=f"needs {', '.join(map(str, missing))}")


def said(folder, *command, input=""):
    done = subprocess.run(
        command,
        cwd=folder,
        input=input,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        timeout=120,
    )
    assert done.returncode == 0, done.stdout[-1000:] + done.stderr[-1000:]
    return done.stdout


def alignment(names):
    """Rows of 20 codons, all different."""
    rng = random.Random(1)
    common = rng.choices(["AAA", "CCT", "GGA", "TTC", "ACG", "CAG"], k=20)
    changed = ["AAG", "CCA", "GCA", "TTT"]
    return "".join(
        f"{name}  {''.join(rng.choice(changed) if rng.random() < 0.3 else c for c in common)}\n"
        for name in names
    )


def phylip(folder, names):
    (folder / "data.phy").write_text(f"{len(names)} 60\n{alignment(names)}", "utf-8")
    return "data.phy"


def nexus_matrix(names):
    layout = f"dimensions ntax={len(names)} nchar=60; format datatype=dna;"
    return f"#NEXUS\nbegin data; {layout} matrix\n{alignment(names)};end;\n"


def mrbayes(folder, *commands):
    script = "\n".join(["set autoclose=yes nowarn=yes", *commands, "quit", ""])
    output = said(folder, "mb", input=script)
    assert "Error" not in output, output[-1500:]
    return output


def mrbayes_tips(path, names):
    (path.parent / "data.nex").write_text(nexus_matrix(names))
    commands = "execute data.nex", f"execute {path.name}", "showusertrees", "showmatrix"
    drawing, matrix = mrbayes(path.parent, *commands).split("> showmatrix")
    assert alignment(names).split()[1][:20] in matrix, "the matrix is gone"
    numbers = re.findall(r"- \S+ \(([0-9]+)\)", drawing.split("Tree #")[1])
    return [names[int(number) - 1] for number in numbers]


def ncl(path):
    said(path.parent, "NEXUSvalidator", path.name)


def paml(program, path, names, **settings):
    """What it prints, and its file of results."""
    files = {"seqfile": phylip(path.parent, names), "treefile": path.name, "outfile": "results"}
    lines = (f"{key} = {value}\n" for key, value in (files | settings).items())
    (path.parent / "run.ctl").write_text("".join(lines))
    return said(path.parent, program, "run.ctl"), (path.parent / "results").read_text()


def paml_tips(path, names):
    results = paml("baseml", path, names, model=0, noisy=0)[1]
    return re.findall(r"[(,] ?([^(),: ]+):", re.findall(r"^\(.*;", results, re.M)[-1])


def hyphy(path):
    """The tips, and each branch's tag."""
    script = path.with_name("read.bf")
    script.write_text(_HYPHY_SCRIPT.replace("PATH", str(path)))
    said(path.parent, "hyphy", script)
    tips, tags = path.with_name("seen").read_text("utf-8").split("\n", 1)
    return tips.split("\t"), {name: tag for name, tag in json.loads(tags).items() if tag}


def hyphy_tips(path, names):
    return hyphy(path)[0]


def iqtree_tips(path, names):
    data = phylip(path.parent, names)
    said(path.parent, "iqtree2", "-s", data, "-te", path, "-m", "JC", "-nt", "1", "-pre", "run")
    return tip_names(nb.read(path.with_name("run.treefile")))


def raxml_tips(path, names):
    model = "-f", "e", "-m", "GTRGAMMA", "-e", "100"
    said(path.parent, "raxmlHPC", *model, "-s", phylip(path.parent, names), "-t", path, "-n", "run")
    return tip_names(nb.read(path.with_name("RAxML_result.run")))


def qiime2_tips(path, names):
    skbio = pytest.importorskip("skbio")
    return [tip.name for tip in skbio.TreeNode.read(str(path)).tips()]


def java(jar, source, paths):
    program = Path(__file__).with_name(source)
    encoding = "-Dfile.encoding=UTF-8", "-Dstdout.encoding=UTF-8"
    return said(paths[0].parent, "java", *encoding, "-cp", jar, program, *paths).splitlines()


def beast_tips(paths):
    return [line.split("\t") for line in java(BEAST, "ReadWithBeast.java", paths)]


def figtree_tips(paths):
    lines = java(JEBL, "ReadWithJebl.java", paths)
    return [[name for name, *_ in json.loads(line)] for line in lines]


def figtree_drawing(path):
    said(path.parent, "figtree", "-graphic", "SVG", path.name, "drawing.svg")
    return path.with_name("drawing.svg").read_text("utf-8")


def ape(paths, value="t$tip.label"):
    if subprocess.run(["Rscript", "-e", "library(ape)"], capture_output=True).returncode:
        pytest.skip("needs r-cran-ape")
    read = "read.nexus" if paths[0].suffix == ".nex" else "read.tree"
    script = f"for (f in commandArgs(TRUE)) {{t <- ape::{read}(f); cat({value}, fill=9999)}}"
    output = said(paths[0].parent, "Rscript", "-e", script, *paths)
    return [line.split() for line in output.splitlines()]
