"""The override is safe for programs that were never tested with it."""

import io
import os
import subprocess
import sys

import dendropy
import ete3
import pytest
from Bio import Phylo

import nwka_bridge as nb
from tests.adapters.views import biopython_view, dendropy_view, ete3_view
from tests.support import FIXTURES, ROOT, recorded

NEXUS = "#NEXUS\nbegin trees; tree t = [&R] ((a:1,b:1)0.9:1,c:2); end;\n"
NEWICKS = [
    "((a,b)0.9,c);",
    "((a:1,b:1)95:1,c:1);",
    "((a:1,b:1)n:1,c:1)r;",
    "((a:1,b:1)95/100:1,c:1);",
    "((a:1,b:1):1,c:1);",
    "((a{FG}:1,b:1)N{FG}:1,c:1);",
    "((a:1,b:1)D=Y:1,c:1);",
    "((a,b):1[&&NHX:prob=0.5],c[&&NHX:length=3]);",
    "((a:1,b:1):1[87],c[k=v]:1[a note]);",
    "(()A,(B,C));",
]


def outcome(read):
    try:
        with recorded():
            return read()
    except Exception as error:
        return error


def check_same(read, accepts_more=False):
    own = outcome(read)
    with nb.register(override=True):
        ours = outcome(read)
    if not isinstance(own, Exception):
        assert ours == own
    elif not accepts_more:
        assert isinstance(ours, type(own))


@pytest.mark.parametrize("text", [*NEWICKS[:-2], "((a #1:1,b:1)#1:1,c:1);"])
@pytest.mark.parametrize("format", [0, 1, 2, 3, 5, 8, 9, 100])
def test_ete3_takes_and_refuses_the_same_in_each_format(text, format):
    check_same(lambda: ete3_view(ete3.Tree(text, format=format)))


@pytest.mark.parametrize(
    ("label", "fitting"),
    [("95", [0, 1, 2, 3]), ("n", [1, 3]), ("95/100", [1, 3]), ("", [0, 1, 5])],
)
def test_ete3_refuses_a_format_that_does_not_fit_what_only_we_can_read(label, fitting):
    text = f"((a[&x=1]:1,b:1){label}:1,c:1);"
    with nb.register(override=True):
        read = {format: outcome(lambda f=format: ete3.Tree(text, f)) for format in range(10)}
    assert [format for format in read if isinstance(read[format], ete3.Tree)] == fitting


@pytest.mark.parametrize("text", NEWICKS)
def test_what_dendropy_and_biopython_read_is_the_same(text):
    check_same(lambda: dendropy_view(dendropy.Tree.get(data=text, schema="newick")), True)
    check_same(lambda: biopython_view(Phylo.read(io.StringIO(text), "newick")))


@pytest.mark.parametrize(
    ("text", "format"),
    [
        (NEWICKS[0], "nexus"),
        (NEXUS, "newick"),
        (NEXUS, "nexus"),
        (nb.dumps(nb.loads("(a,b);"), "nexml"), "newick"),
        (nb.dumps(nb.loads("(a,b);"), "phyloxml"), "nexus"),
        (">a\nACGT\n", "nexus"),
        ("name;host\na;cat\n", "newick"),
        ("", "newick"),
        (NEXUS.replace("0.9", "90"), "nexus"),
    ],
)
def test_a_program_can_find_the_format_by_what_is_refused(text, format):
    check_same(lambda: dendropy_view(dendropy.Tree.get(data=text, schema=format)))
    files = lambda: dendropy.Tree.yield_from_files([io.StringIO(text)], format)  # noqa: E731
    check_same(lambda: list(map(dendropy_view, files())))
    check_same(lambda: list(map(biopython_view, Phylo.parse(io.StringIO(text), format))))


@pytest.mark.parametrize("text", ["name;host\na;cat\n", "two words\n", "a,b\n1,2\n"])
def test_text_with_no_tree_is_no_empty_list_of_trees(text):
    with nb.register(), pytest.raises(nb.ParseError, match="no tree"):
        list(Phylo.parse(io.StringIO(text), "nwka"))


def test_what_only_biopython_takes_is_left_to_it():
    with nb.register(override=True), pytest.warns(nb.ParseWarning, match="own reader"):
        assert Phylo.read(io.StringIO("(a,b),c;"), "newick").count_terminals() == 3


def run(*command, **options):
    return subprocess.run([sys.executable, *command], capture_output=True, text=True, **options)


def test_a_host_that_cannot_be_imported_blocks_no_other():
    code = (
        "import sys, io; sys.modules['numpy.linalg'] = sys.modules['six'] = None\n"
        "import nwka_bridge as nb, dendropy; nb.register(override=True)\n"
        "print(len(dendropy.Tree.get(data='(a b,c);', schema='newick')))"
    )
    assert run("-c", code, cwd=ROOT).stdout == "2\n"


def under_run(*command, **options):
    return run("-m", "nwka_bridge", "run", "--", *map(str, command), cwd=ROOT, **options)


def test_run_patches_a_host_when_it_is_imported_and_passes_on_the_status(tmp_path):
    program = tmp_path / "program.py"
    program.write_text(
        "import sys\nloaded = {'ete3', 'nwka_bridge'} & sys.modules.keys()\nimport ete3\n"
        "print(loaded, len(ete3.Tree(sys.argv[1])), 'dendropy' in sys.modules); sys.exit(7)"
    )
    done = under_run(program, FIXTURES / "made/figtree.nex")
    assert (done.stdout, done.returncode) == ("set() 3 False\n", 7)


def test_run_reaches_child_processes_and_another_sitecustomize(tmp_path):
    (tmp_path / "sitecustomize.py").write_text("print('theirs')")
    child = "import io, Bio.Phylo as P; print(P.read(io.StringIO('(a b,c);'), 'newick').root[0])"
    parent = f"import subprocess, sys; subprocess.run([sys.executable, '-c', {child!r}])"
    path = os.pathsep.join([str(tmp_path), str(ROOT)])
    done = under_run(sys.executable, "-uc", parent, env=os.environ | {"PYTHONPATH": path})
    assert done.stdout.splitlines()[-2:] == ["theirs", "a b"]


def test_run_with_a_program_that_uses_us_itself():
    code = "import nwka_bridge as nb; print(len(nb.to_dendropy(nb.loads('(a,b);'))))"
    done = under_run(sys.executable, "-c", code)
    assert (done.stdout, done.stderr) == ("2\n", "")


def test_run_names_a_missing_program():
    done = under_run("no-such-program")
    assert (done.returncode, done.stderr) == (2, "nwka: error: no-such-program: no such program\n")
