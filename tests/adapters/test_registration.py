import io
import os
import subprocess
import sys

import dendropy
import ete3
import pytest
from Bio import Phylo

import nwka_bridge as nb
from tests.support import ROOT

TEXT = "(Aus bus[&x=1,y=2]:1,b);"  # Each host refuses or garbles it.
NEXUS = f"#NEXUS\nbegin trees; utree t [&k=1] = {TEXT} end;"
READERS = {
    "dendropy newick": lambda: dendropy.Tree.get(data=TEXT, schema="newick"),
    "dendropy nexus": lambda: dendropy.Tree.get(data=NEXUS, schema="nexus"),
    "biopython newick": lambda: Phylo.read(io.StringIO(TEXT), "newick"),
    "biopython nexus": lambda: Phylo.read(io.StringIO(NEXUS), "nexus"),
    "ete3": lambda: ete3.Tree(TEXT),
    "ete3 subclass": lambda: ete3.PhyloTree(TEXT, sp_naming_function=None),
}


def reads_rightly(read):
    try:
        tree = nb.convert(read())
    except Exception:
        return False
    return [(tip.name, dict(tip.attributes)) for tip in tree.tips()] == [
        ("Aus bus", {"x": 1, "y": 2}),
        ("b", {}),
    ]


@pytest.mark.parametrize("read", READERS.values(), ids=READERS)
def test_override_is_opt_in_and_undone(read):
    with nb.register():
        assert not reads_rightly(read)
        with nb.register(override=True):
            assert reads_rightly(read)
        assert not reads_rightly(read)
    nb.register(override=True)
    nb.register()
    assert reads_rightly(read)
    nb.unregister()
    assert not reads_rightly(read)


def test_unregister_takes_the_formats_away():
    nb.register()
    nb.unregister()
    with pytest.raises(NotImplementedError):
        dendropy.Tree.get(data="(a,b);", schema="nwka")
    with pytest.raises(KeyError):
        Phylo.read(io.StringIO("(a,b);"), "nwka")


def test_override_leaves_writers_and_matrices_alone():
    matrix = "#NEXUS begin data; dimensions ntax=1 nchar=2; format datatype=dna; matrix a AC; end;"
    with nb.register(override=True):
        assert (
            dendropy.Tree.get(data="(a[&x=1],b);", schema="newick").as_string("newick")
            == "(a,b);\n"
        )
        assert str(dendropy.DnaCharacterMatrix.get(data=matrix, schema="nexus")["a"]) == "AC"


def python(code, folder, **variables):
    environment = os.environ | {"PYTHONPATH": os.pathsep.join([str(folder), str(ROOT)])} | variables
    command = [sys.executable, "-c", code]
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    assert not done.returncode, done.stderr
    return done.stdout.strip()


@pytest.mark.parametrize("error", ["ImportError", "AttributeError", "SyntaxError"])
def test_a_library_that_fails_on_import_stops_no_other(tmp_path, error):
    (tmp_path / "dendropy.py").write_text(f"raise {error}('broken')")
    code = (
        "import io, nwka_bridge as nb\n"
        "with nb.register(override=True):\n"
        "    from Bio import Phylo\n"
        "    print(Phylo.read(io.StringIO('(a[&x=1],b);'), 'nwka').root[0].attributes['x'])"
    )
    assert python(code, tmp_path) == "1"


def test_the_libraries_write_and_read_our_format_as_utf8_in_any_locale(tmp_path):
    code = r"""
import locale, dendropy, nwka_bridge as nb
from Bio import Phylo
nb.register()
tree = nb.loads("(M\u00fcller_\u03b1,b);")
nb.to_dendropy(tree).write(path="d.nwka", schema="nwka")
Phylo.write(nb.to_biopython(tree), "b.nwka", "nwka")
assert nb.diff(dendropy.Tree.get(path="d.nwka", schema="nwka"), tree) == []
assert nb.diff(Phylo.read("b.nwka", "nwka"), tree) == []
print(locale.getpreferredencoding(False))
"""
    encoding = python(code, tmp_path, LC_ALL="C", PYTHONUTF8="0", PYTHONCOERCECLOCALE="0")
    for name in ("d.nwka", "b.nwka"):
        assert "M\u00fcller_\u03b1" in (tmp_path / name).read_text("utf-8"), encoding
