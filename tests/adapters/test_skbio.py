"""What is scikit-bio's own. The tests that hold for every host cover it too."""

import io
import subprocess
import sys

import pytest

import nwka_bridge as nb
from tests.support import ROOT, saved, tip_names

skbio = pytest.importorskip("skbio")
pytestmark = pytest.mark.usefixtures("registered")

BEAST = (
    "(((A_a[&rate=1.5]:1,b:1)[&posterior=0.9]:1,c:2)[&posterior=0.6]:1,"
    "(d:1,e:1)[&posterior=0.8]:2);"
)
LADDER = "(((a:1,b:1)70:1,c:1)80:1,d:1,e:1);"


def read(text, **options):
    return skbio.TreeNode.read(io.StringIO(text), format="nwka", **options)


def supports(tree):
    return {"".join(tip_names(node)): node.support for node in tree.nodes() if node.support}


def test_a_node_shows_its_name_length_support_and_attributes():
    tree = nb.convert(nb.loads(BEAST), "skbio")
    tip = tree.find("A_a")
    assert type(tree) is skbio.TreeNode
    assert (tip.length, tip.attributes) == (1, {"rate": 1.5})
    assert (tip.parent.support, tip.parent.name) == (0.9, None)
    assert nb.from_skbio(tree.copy()) == nb.loads(BEAST)
    assert skbio.diversity.alpha.faith_pd([1, 1], taxa=["A_a", "c"], tree=tree) == 5
    assert nb.convert(tree, "ete3").get_common_ancestor("d", "e").support == 0.8


def test_a_tree_that_it_has_read_itself_has_supports_and_names():
    tree = skbio.TreeNode.read(["((a:1,b:2)95:1,(c:1,d:1)Aves:1,e:1);"])
    clades = nb.convert(tree, "biopython").root[:2]
    assert [(clade.name, clade.confidence) for clade in clades] == [(None, 95), ("Aves", None)]
    tree.assign_supports()
    assert nb.dumps(tree, "newick") == "((a:1.0,b:2.0)95:1.0,(c:1.0,d:1.0)Aves:1.0,e:1.0);\n"


def test_a_tips_support_is_kept_out_of_the_name_that_its_own_writer_gives():
    text = "((a[&prob=1.0]:1,b[&prob=1.0]:1)[&prob=0.9]:1,c[&prob=1.0]:1);"
    for tree in (read(text), nb.to_skbio(nb.loads(text))):
        assert str(tree) == "((a:1.0,b:1.0)0.9:1.0,c:1.0);\n"
        assert nb.convert(tree) == nb.loads(text)


def test_a_tree_from_a_linkage_matrix():
    import numpy

    tree = skbio.TreeNode.from_linkage_matrix(numpy.array([[0, 1, 2.0, 2]]), ["a", "b"])
    assert nb.dumps(tree) == "(a:1.0,b:1.0);\n"


def test_our_format_is_read_and_written(tmp_path):
    (path := tmp_path / "t.nex").write_text(f"#NEXUS\nbegin trees; tree t = {BEAST} end;")
    tree = skbio.TreeNode.read(str(path), format="nwka", convert_underscores=False)
    tree.find("A_a").length = 7
    tree.write(str(tmp_path / "out.nwka"), format="nwka")
    tip = nb.read(tmp_path / "out.nwka").find("A_a")
    assert (tip.length, tip.attributes["rate"]) == (7, 1.5)


def test_underscores_are_shown_as_spaces_and_come_back():
    tree = read(BEAST)
    assert tree.find("A a").attributes == {"rate": "1.5"}
    assert nb.dumps(tree) == BEAST + "\n"


def test_its_own_guess_of_a_format_and_its_own_error_are_as_ever():
    assert skbio.TreeNode.read(io.StringIO("(a,b);")).count(tips=True) == 2
    with pytest.raises(skbio.io.NewickFormatError):
        read("(a,b));")


@pytest.mark.parametrize("text", [LADDER, "((a,b)95/100,c,d);", "((a,b)Aves,c,d);"])
def test_assigning_supports_changes_nothing_that_was_read(text):
    tree = read(text)
    tree.assign_supports()
    assert nb.dumps(tree) == text + "\n"


@pytest.mark.parametrize("assigns", [False, True])
@pytest.mark.parametrize(
    "options", [{}, {"above": True}, {"inplace": True}, {"branch_attrs": ["name"]}], ids=str
)
def test_each_way_to_call_root_at(assigns, options):
    tree = read(LADDER)
    if assigns:
        tree.assign_supports()
    back = saved(tree.root_at(tree.lca(["a", "b"]), **options))[0]
    assert [back.common_ancestor(list(tips)).support for tips in ("de", "cd")] == [80, 70]


def test_a_support_that_is_set_takes_the_place_of_the_label():
    tree = read(LADDER)
    tree.lca(["a", "b"]).support = 55
    assert nb.dumps(tree) == LADDER.replace("70", "55") + "\n"


@pytest.mark.parametrize("side", [0, 1])
def test_unrooting_gives_no_tip_a_support(side):
    tree = nb.to_skbio(nb.loads("(a:1,((b:1,c:1)70:1,d:1)80:1);"))
    tree.unroot(side=side or None)
    assert supports(saved(tree)[0]) == {"bc": 70}


def test_shearing_keeps_what_is_said_of_the_tree_and_of_the_nodes_that_stay():
    tree = nb.to_skbio(nb.loads(f"[&lnL=-5] {BEAST}")).shear(["A_a", "b", "d"])
    back = saved(tree)[0]
    assert (back.attributes, back.find("A_a").attributes) == ({"lnL": -5}, {"rate": 1.5})
    assert back.find("b").parent.attributes["posterior"] == 0.9


def python(code):
    done = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True)
    assert not done.returncode, done.stderr
    return done.stdout.split()


def test_it_gets_our_format_when_it_is_imported_and_is_not_imported_for_others():
    code = (
        "import sys, nwka_bridge as nb; nb.register()\n"
        "nb.dumps(nb.convert(nb.loads('(a,b);'), 'dendropy')); print('skbio' in sys.modules)\n"
        "from skbio import TreeNode, io\n"
        "print(TreeNode.read(['(a[&x=1],b);'], format='nwka').find('a').attributes['x'])\n"
        "nb.unregister(); print(io.io_registry.get_reader('nwka', TreeNode))"
    )
    assert python(code) == ["False", "1", "None"]
