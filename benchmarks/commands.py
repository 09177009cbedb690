"""Everyday commands, against the few lines that one would write for the same job."""

import os
import random
import resource
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import nwka_bridge as nb

from .tables import table
from .workloads import gene_trees, posterior

GENES, SAMPLE = "genes.nwk", "posterior.trees"

# Each script reads the file in argv[1], and does a job's lines to every tree, writing to `out`.
SCRIPTS = {
    "Bio.Phylo": """
from Bio import Phylo
for tree in Phylo.parse(sys.argv[1], "newick"):
    {}
    Phylo.write(tree, out, "newick")
""",
    "DendroPy": """
from dendropy import Tree
for tree in Tree.yield_from_files([sys.argv[1]], "nexus", preserve_underscores=True):
    {}
""",
    "ETE4": """
from ete4 import Tree
for line in open(sys.argv[1]):
    tree = Tree(line.strip(), parser=1)
    {}
    print(tree.write(parser=1), file=out)
""",
}
# The programs that people use outside Python, and how to tell that each is installed.
PROGRAMS = {"ape": "Rscript", "phyx": "pxrr"}
APE = """library(ape)
trees <- lapply(read.tree('{source}'), function(tree) {line})
write.tree(structure(trees, class = 'multiPhylo'), '{target}')"""


class Job(NamedTuple):
    """`command` is `nwka`'s arguments: the command, IN, OUT and the flags."""

    command: str
    lines: dict[str, str]  # For each library that can do the job.


def relabelling(new_label: str) -> dict[str, str]:
    """Both libraries hold `95.2/100` as a name."""
    return {
        "Bio.Phylo": f"for node in tree.get_nonterminals(): node.name = {new_label}",
        "ETE4": f"for node in tree.traverse():\n        if node.children: node.name = {new_label}",
    }


def dendropy_writing(options: str) -> dict[str, str]:
    return {"DendroPy": f"tree.write(file=out, schema='newick', {options})"}


JOBS = {
    "copy": Job(f"convert {GENES} out.nwk", {"Bio.Phylo": "pass", "ETE4": "pass"}),
    "keep the second support": Job(
        f"edit {GENES} out.nwk --label-from Support2", relabelling("node.name.partition('/')[2]")
    ),
    "reroot": Job(
        f"edit {GENES} out.nwk --outgroup t1",
        {
            "Bio.Phylo": "tree.root_with_outgroup('t1')",
            # ETE4 refuses a root that has a length.
            "ETE4": "del tree.props['dist']; tree.set_outgroup(tree['t1'])",
            "ape": "root(tree, 't1', resolve.root = TRUE, edgelabel = TRUE)",
            "phyx": "pxrr -g t1",
        },
    ),
    "prune": Job(
        f"edit {GENES} out.nwk --drop-tips t1,t2",
        {
            "Bio.Phylo": "tree.prune('t1'); tree.prune('t2')",
            "ETE4": "tree.prune([t for t in tree if t.name not in ('t1', 't2')], True)",
            "ape": "drop.tip(tree, c('t1', 't2'))",
            "phyx": "pxrmt -n t1,t2",
        },
    ),
    "to NHX": Job(
        f"convert {SAMPLE} out.nhx",
        dendropy_writing("suppress_annotations=False, annotations_as_nhx=True"),
    ),
    "to a table": Job(
        f"convert {SAMPLE} out.tsv",
        {
            "DendroPy": "for node in tree: print(node.taxon, node.edge_length, "
            "node.annotations.get_value('rate'), sep='\\t', file=out)"
        },
    ),
    "round attributes": Job(
        f"convert {SAMPLE} out.nex --precision 4",
        dendropy_writing("suppress_annotations=False, real_value_format_specifier='.4g'"),
    ),
}


def seconds(arguments: list[str], folder: Path) -> float:
    """The processor time of a whole process, with Python's bytecode cached for all alike."""
    environment = os.environ | {"PYTHONPYCACHEPREFIX": str(folder / "bytecode")}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run(arguments, cwd=folder, env=environment, capture_output=True, text=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    if done.returncode:
        raise SystemExit(f"{' '.join(arguments)} failed:\n{done.stderr}")
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def peer_command(peer: str, line: str, source: str, target: str) -> list[str]:
    if peer == "phyx":
        return [*line.split(), "-t", source, "-o", target]
    if peer == "ape":
        return ["Rscript", "-e", APE.format(line=line, source=source, target=target)]
    opening = "import sys\nout = open(sys.argv[2], 'w')"
    script = opening + SCRIPTS[peer].format(line) + "out.close()"
    return [sys.executable, "-c", script, source, target]


def contents(path: Path) -> object:
    """What two outputs must share: the number of nodes in a table, or else each tree's tips."""
    if path.suffix == ".tsv":
        return sum(not row.startswith("tree\t") for row in path.read_text().splitlines())
    return [sorted(tip.name for tip in tree.tips()) for tree in nb.parse(path)]


def row(job: Job, libraries: list[str], folder: Path, repeats: int) -> list[str]:
    command, source, target, *flags = job.command.split()
    runs = {"nwka": [sys.executable, "-m", "nwka_bridge", command, source, target, *flags]}
    for library in job.lines.keys() & libraries:
        runs[library] = peer_command(library, job.lines[library], source, f"{library}-{target}")
    turns = [{who: seconds(run, folder) for who, run in runs.items()} for _ in range(repeats)]
    best = {who: min(turn[who] for turn in turns) for who in runs}
    ours, written = best.pop("nwka"), contents(folder / target)
    for library in best:
        if contents(folder / f"{library}-{target}") != written:
            raise SystemExit(f"{library} and `nwka {job.command}` did not write the same trees")
    cells = (
        f"{best[who]:.2f} ({best[who] / ours:.1f})" if who in best else "-" for who in libraries
    )
    return [f"`{job.command}`", f"{ours:.2f}", *cells]


def measure(peers: list[str], folder: Path, repeats: int) -> None:
    (folder / GENES).write_text(gene_trees(random.Random(1), 1000))
    (folder / SAMPLE).write_text(posterior(random.Random(1), 200))
    libraries = [library for library in SCRIPTS if library in peers]
    libraries += [name for name, program in PROGRAMS.items() if shutil.which(program)]
    rows = (row(job, libraries, folder, repeats) for job in JOBS.values())
    title = "Commands: seconds, and in parentheses the script's time over ours"
    table(title, ["command", "nwka", *libraries], rows)
