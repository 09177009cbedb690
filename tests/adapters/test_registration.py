import io

import dendropy
import ete3
import pytest
from Bio import Phylo

import nwka_bridge as nb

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
