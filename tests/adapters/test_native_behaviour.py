"""A host's tree that we made behaves as the host's own do."""

import gc
import io
import json
import multiprocessing
import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import dendropy
import ete3
import pytest
from Bio import Phylo
from Bio.Phylo.NewickIO import NewickError

import nwka_bridge as nb
from tests.adapters.libraries import LIBRARIES
from tests.support import INSTALLED, ROOT, needs_ete4, recorded, star

pytestmark = pytest.mark.usefixtures("registered")

TEXT = "[&R] [&lnL=-5] ((a[&host=cat,h={1,2}]:1,b[a remark]:2)95/100:3,c:1);"


def read_in(host, text):
    nb.register()  # Again, for a process of the pool.
    return LIBRARIES[host].read(text)


def unpickled_by(code, thing):
    command = [sys.executable, "-c", f"import pickle, sys; {code}"]
    done = subprocess.run(command, input=pickle.dumps(thing), capture_output=True, cwd=ROOT)
    assert not done.returncode, done.stderr.decode()
    return done.stdout.decode().strip()


@pytest.mark.parametrize("host", [host for host in INSTALLED if host != "biopython"])
def test_pickles_open_without_the_package(host):
    trees = [read_in(host, TEXT), nb.convert(nb.loads(TEXT), host)]
    code = "sys.modules['nwka_bridge'] = None; print(len(pickle.load(sys.stdin.buffer)))"
    assert unpickled_by(code, trees) == "2"


def test_an_unpickled_clade_has_its_attributes():
    clade = read_in("biopython", TEXT).find_any("a")
    assert unpickled_by("print(pickle.load(sys.stdin.buffer).attributes['host'])", clade) == "cat"


def test_a_clade_prints_as_its_own_and_its_own_have_no_attributes():
    ours, own = (Phylo.read(io.StringIO("(a:1,b:2)95;"), format) for format in ("nwka", "newick"))
    assert str(ours) == str(own)
    assert ours.root.attributes == {} and not hasattr(own.root, "attributes")


@needs_ete4
def test_ete4s_props_go_through_json():
    for tree in (nb.read_ete4(TEXT), nb.to_ete4(nb.loads(TEXT))):
        for node in tree.traverse():
            node.props = json.loads(json.dumps(node.props))
        assert nb.diff(tree, nb.loads(TEXT)) == []


@pytest.mark.parametrize(
    ("host", "text", "kinds"),
    [
        ("ete3", "missing.nw", (ete3.parser.newick.NewickError, FileNotFoundError)),
        ("ete3", "((a,b);", (ete3.parser.newick.NewickError, nb.ParseError)),
        ("dendropy", "((a,b);", (dendropy.utility.error.DataParseError, nb.ParseError)),
        ("biopython", "((a,b);", (NewickError, nb.ParseError)),
    ],
)
def test_errors_cross_a_pool_with_their_classes(host, text, kinds):
    with multiprocessing.Pool(1) as pool, pytest.raises(kinds) as raised:
        pool.apply_async(read_in, (host, text)).get(timeout=60)
    assert all(isinstance(raised.value, kind) for kind in kinds)
    with pytest.raises(kinds) as here:
        read_in(host, text)
    assert str(raised.value) == str(here.value)


@pytest.fixture
def eager_threads():
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    with ThreadPoolExecutor(4) as pool:
        yield pool
    sys.setswitchinterval(interval)


def test_threads_share_a_tree(eager_threads):
    text = "(" + ",".join(f"t{i}[&host=cat,h={{1,2}}]:1" for i in range(2000)) + ");"
    for tips, value in (
        (read_in("dendropy", text).leaf_nodes(), lambda node: node.annotations.get_value("host")),
        (read_in("biopython", text).get_terminals(), lambda node: node.attributes["host"]),
    ):
        seen = [eager_threads.submit(set, map(value, tips)) for _ in range(4)]
        assert [future.result() for future in seen] == [{"cat"}] * 4


@pytest.mark.parametrize("is_enabled", [True, False])
def test_threads_leave_the_collector_as_it_was(eager_threads, is_enabled):
    (gc.enable if is_enabled else gc.disable)()
    try:
        assert len(list(eager_threads.map(nb.loads, [star(1500)] * 40))) == 40
        assert gc.isenabled() is is_enabled
    finally:
        gc.enable()


def test_taxon_numbers_count_a_given_namespace():
    taxa = dendropy.TaxonNamespace(["a", "b", "c"])
    text = "#NEXUS\nbegin trees; tree t=((1,2),3); end;"
    tree = dendropy.Tree.get(data=text, schema="nwka", taxon_namespace=taxa)
    assert (tree.as_string("newick").strip(), len(taxa)) == ("((a,b),c);", 3)


def test_ete3s_subclasses_can_be_written():
    assert nb.dumps(ete3.ClusterTree("((a,b),c);"), "newick") == "((a,b),c);\n"
    assert nb.convert(ete3.PhyloTree("(Hsa_1,b);")).find("Hsa_1").attributes == {"species": "Hsa"}


@needs_ete4
def test_ete4s_subclasses_can_be_written():
    import ete4

    with recorded() as losses:
        text = nb.dumps(ete4.PhyloTree("(Hsa_1,Ptr_1);", sp_naming_function=lambda n: n[:3]))
    assert (text, losses) == ("(Hsa_1,Ptr_1);\n", [])


@pytest.mark.parametrize("path", sorted((ROOT / "tests/data/hosts-0.1").glob("*.pickle")))
def test_host_trees_that_release_one_pickled_still_open(path):
    if path.stem.partition("-")[0] not in INSTALLED:
        pytest.skip("ete4 is not installed")
    expected = nb.read(path.with_name("tree.nex"))
    assert nb.diff(pickle.loads(path.read_bytes()), expected) == []


# The second and third clades take the general reading.
CLADES = ["(a{0}:1,b{0}:2)95/100:3", "[early](c{0},d{0}):1:9", "((e{0})n:{{0,1}},f{0}[&k=1])"]
LARGE = "(" + ",".join(CLADES[i % 3].format(i) for i in range(600)) + ");"


@pytest.mark.parametrize("host", INSTALLED)
def test_a_large_tree_comes_back_as_its_clades_do_alone(host):
    back = nb.convert(read_in(host, LARGE)).root.children
    alone = [nb.loads(f"({CLADES[i % 3].format(i)});").root.children[0] for i in range(600)]
    assert list(map(nb.Tree, back)) == list(map(nb.Tree, alone))
