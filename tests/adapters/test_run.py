"""`nwka run`, with programs that live where nwka_bridge is not installed."""

import os
import shutil
import subprocess
import sys
import venv
from importlib.util import find_spec
from pathlib import Path

import pytest

from tests.support import FIXTURES, ROOT

pytestmark = pytest.mark.skipif(os.name != "posix", reason="uses first lines and symbolic links")

# A library's own reader cuts or refuses this name, so it shows that the override is at work.
READS = "import io, Bio.Phylo as P; print(P.read(io.StringIO('(a b,c);'), 'newick').root[0])"


@pytest.fixture(scope="module")
def python(tmp_path_factory):
    """That of a second environment, which has the hosts and nothing of ours."""
    folder = tmp_path_factory.mktemp("other")
    venv.create(folder, symlinks=True)
    (packages,) = folder.glob("lib/*/site-packages")
    for name in ("dendropy", "Bio", "ete3", "numpy", "six", "cgi"):
        origin = Path(find_spec(name).origin)
        found = origin.parent if origin.stem == "__init__" else origin
        for path in (found, found.with_name(f"{name}.libs")):
            if path.exists():
                (packages / path.name).symlink_to(path)
    return folder / "bin/python"


def started(*command, cwd, **environment):
    environment = {**os.environ, "PYTHONPATH": "", "PYTHONWARNINGS": "ignore", **environment}
    words = list(map(str, command))
    return subprocess.run(
        words, capture_output=True, text=True, timeout=120, cwd=cwd, env=environment
    )


MAIN = f"import sys, runpy; sys.path.insert(0, {str(ROOT)!r}); runpy.run_module('nwka_bridge', run_name='__main__')"  # noqa: E501
RUN = sys.executable, "-c", MAIN, "run", "--"


def test_a_host_is_patched_when_it_is_imported_and_the_status_is_passed_on(python, tmp_path):
    assert started(python, "-c", "import nwka_bridge", cwd=tmp_path).returncode == 1
    code = (
        "import sys\nloaded = {'ete3', 'nwka_bridge'} & sys.modules.keys()\nimport ete3\n"
        "print(loaded, len(ete3.Tree(sys.argv[1])), 'dendropy' in sys.modules); sys.exit(7)"
    )
    done = started(*RUN, python, "-c", code, FIXTURES / "made/figtree.nex", cwd=tmp_path)
    assert (done.stdout, done.returncode) == ("set() 3 False\n", 7)


POOL = """
import io, multiprocessing, pickle, sys

def read(host, text):
    if host == "Bio":
        from Bio import Phylo
        return Phylo.read(io.StringIO(text), "newick")
    if host == "ete3":
        import ete3
        return ete3.Tree(text)
    import dendropy
    return dendropy.Tree.get(data=text, schema="newick")

if __name__ == "__main__":
    things = []
    with multiprocessing.get_context(sys.argv[1]).Pool(1) as pool:
        for text in ("((a[&x=1],b);", "[&R] [&k=1] (a b[&x={1,2}]:1,c[a note])95;"):
            for host in ("Bio", "ete3", "dendropy"):
                try:
                    things.append(pool.apply_async(read, (host, text)).get(timeout=60))
                except Exception as error:
                    print(type(error).__name__, "line 1" in str(error))
                    things.append(error if host != "dendropy" else None)
    pickle.dump(things, open("things.pickle", "wb"))
"""


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_errors_cross_a_pool_and_trees_unpickle_without_us(python, tmp_path, method):
    (tmp_path / "pool.py").write_text(POOL)
    done = started(*RUN, python, "pool.py", method, cwd=tmp_path)
    errors = ["NewickError", "NewickError", "NewickReaderMalformedStatementError"]
    assert done.stdout.splitlines() == [f"{error} True" for error in errors], done.stderr
    code = "import pickle; print(pickle.load(open('things.pickle', 'rb'))[3].root[0].name)"
    assert started(python, "-c", code, cwd=tmp_path).stdout == "a b\n"


CHAINS = {
    "none": "",
    "by import": "sys.path.remove(here); me = sys.modules.pop('sitecustomize')\n"
    "try: import sitecustomize\nexcept ImportError: sys.modules['sitecustomize'] = me\n",
    "by search": "import importlib.machinery as m, importlib.util as u\n"
    "spec = m.PathFinder.find_spec('sitecustomize', [p for p in sys.path if p != here])\n"
    "if spec: spec.loader.exec_module(u.module_from_spec(spec))\n",
}


@pytest.mark.parametrize("chain", CHAINS.values(), ids=CHAINS)
@pytest.mark.parametrize("runs", [1, 2])
def test_children_and_nested_runs_beside_another_sitecustomize(python, tmp_path, chain, runs):
    theirs = tmp_path / "theirs"
    theirs.mkdir()
    (theirs / "sitecustomize.py").write_text(
        "import os, sys; here = os.path.dirname(__file__)\n"
        "sys.ran = getattr(sys, 'ran', 0) + 1\n" + chain
    )
    child = f"{READS}; import sys; print(sys.ran)"
    parent = f"import subprocess, sys; subprocess.run([sys.executable, '-c', {child!r}])"
    done = started(*RUN * runs, python, "-c", parent, cwd=tmp_path, PYTHONPATH=str(theirs))
    assert (done.stdout, done.stderr) == ("a b\n1\n", "")


def test_runs_of_two_installations_nest(python, tmp_path):
    shutil.copytree(ROOT / "nwka_bridge", tmp_path / "second/nwka_bridge")
    second = sys.executable, "-c", MAIN.replace(str(ROOT), str(tmp_path / "second")), "run", "--"
    done = started(*RUN, *second, python, "-c", READS, cwd=tmp_path)
    assert (done.stdout, done.stderr) == ("a b\n", "")


@pytest.mark.parametrize("mode", [0o644, 0o755])
@pytest.mark.parametrize("first_line", ["#!{python}", "#! /usr/bin/env python3\r", "# none"])
def test_a_script_runs_in_its_own_python(python, tmp_path, first_line, mode):
    script = tmp_path / "script.py"
    script.write_text(f"{first_line.format(python=python)}\n{READS}\nimport sys; print(sys.prefix)")
    script.chmod(mode)
    path = os.environ["PATH"] if "{" in first_line else f"{python.parent}:{os.environ['PATH']}"
    for name in ("script.py", "./script.py"):
        done = started(*RUN, name, cwd=tmp_path, PATH=path)
        assert done.stdout.splitlines() == ["a b", str(python.parent.parent)], done.stderr


OLD_PYTHONS = sorted(Path.home().glob(".pyenv/versions/[23].[6-9].*/bin/python"))


@pytest.mark.parametrize("old", OLD_PYTHONS, ids=lambda path: path.parent.parent.name)
def test_an_old_python_is_left_alone(old, tmp_path):
    (tmp_path / "sitecustomize.py").write_text("import sys; sys.ran = True")
    (tmp_path / "dendropy.py").write_text("")
    code = "import sys, dendropy; print(sys.ran and 'nwka_bridge' not in sys.modules)"
    done = started(*RUN, old, "-B", "-c", code, cwd=tmp_path, PYTHONPATH=str(tmp_path))
    assert (done.stdout, done.stderr) == ("True\n", "")


def test_a_program_that_uses_us_itself():
    code = "import nwka_bridge as nb; print(len(nb.to_dendropy(nb.loads('(a,b);'))))"
    done = started(*RUN, sys.executable, "-c", code, cwd=ROOT)
    assert (done.stdout, done.stderr) == ("2\n", "")


def test_a_missing_program_is_named(tmp_path):
    (tmp_path / "script.py").write_text("#!/no/such/python\n")
    for command, missing in (("no-such", "no-such"), ("script.py", "/no/such/python")):
        done = started(*RUN, command, cwd=tmp_path)
        assert (done.returncode, done.stderr) == (2, f"nwka: error: {missing}: no such program\n")


def test_sumtrees_still_refuses_a_repeated_taxon(python, tmp_path):
    (tmp_path / "in.nwk").write_text("((a,b),(c,d),e);\n((a,b),(c,a),e);\n")
    done = started(*RUN, python, "-m", "dendropy.application.sumtrees", "in.nwk", cwd=tmp_path)
    assert done.returncode and "twice" in done.stderr and "TREE" not in done.stdout
