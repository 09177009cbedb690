"""NEXUS as TreeViewer, PhyloNet and MrBayes write it, and as other readers need it."""

import io

import pytest

import nwka_bridge as nb
from tests.support import recorded, tip_names


def nexus(commands):
    return f"#NEXUS\nbegin trees; {commands} end;"


def converted(text, **options):
    nb.convert_file(io.StringIO(text), out := io.StringIO(), "nexus", **options)
    return out.getvalue()


@pytest.mark.parametrize("name", ["t", "run (1)", "best (of (all)) runs"])
@pytest.mark.parametrize("bracket", ["", "[&x=1]"])
def test_treeviewers_tree_command(name, bracket):
    nodes = "(('1':1,'2':1)1:1,('3':1,'4':1)1:1);"
    tree = nb.loads(nexus(f"Translate 1 'A', 2 'B', 3 'C', 4 'D'; Tree {name} {bracket}= {nodes}"))
    assert (tree.name, tip_names(tree)) == (name, list("ABCD"))
    assert [(node.name, node.support) for node in tree.root.children] == [(None, 1)] * 2


def test_a_networks_block_is_read_and_written_back():
    command = "Network n = ((a:1,(b)#H1:1:90:0.3),(#H1:::0.7,2));"
    text = f"#NEXUS\nBEGIN NETWORKS;\n{command}\nEND;\nBEGIN TREES; Tree g = (a,b); END;"
    document = nb.read_document(io.StringIO(text))
    network, gene = document.trees
    assert (network.name, list(network.hybrids()), gene.name) == ("n", ["H1"], "g")
    assert document.block("networks") is document.blocks[0]
    assert f"begin networks;\n\t{command}".lower() in converted(text).lower()
    assert list(nb.parse(io.StringIO(converted(text)))) == document.trees


@pytest.mark.parametrize(
    "text",
    [
        nexus("translate 1 FH48[G]|2017, 2 b; tree t = (1,2);"),
        nexus("translate 1 [Clostridium]_innocuum, 2 b; tree t = (1,2);"),
        nexus("tree t = (FH48[G]|2017,FH48[K]|2017);"),
        "#NEXUS begin taxa; taxlabels a[G]b a[K]b; end; begin trees; tree t = (1,2); end;",
    ],
)
def test_a_comment_inside_a_name_is_warned_of_once(text):
    with recorded() as found:
        nb.loads(text)
    assert ["inside a name" in warning.message for warning in found] == [True]


def test_a_comment_beside_a_name_is_not():
    text = nexus("translate [first] 1 a[note], 2 [note] b; tree t = (1[note]:0.[x]1,[note]2);")
    assert tip_names(nb.loads(text, strict=True)) == ["a", "b"]


@pytest.mark.parametrize(
    ("declared", "branch"),
    [
        ("[&B IgrBrlens] ", "[&B IgrBrlens 1.0e-02]"),
        ("[&B IgrBrlens{1}] [&B IgrBrlens{2}] ", "[&B IgrBrlens{1} 0.1][&B IgrBrlens{2} 0.2]"),
        ("[&E CppEvents] ", "[&E CppEvents 0][&B CppEvents 0.1]"),
        ("", ""),
    ],
)
def test_mrbayes_clock_trees_keep_their_spelling(declared, branch):
    command = f"tree gen.0 {declared}= [&R] [&clockrate=0.001] (1:1{branch},2:1{branch});"
    assert command in converted(nexus(f"translate 1 a, 2 b; {command}"))


@pytest.mark.parametrize("text", ["((2,1),3);", "((a,1),b);", "(a,b);\n(b,1,a);\n(2,a);"])
def test_numbered_tips_get_a_table_of_all_tips(text):
    trees, written = list(nb.parse(io.StringIO(text))), converted(text)
    document = nb.read_document(io.StringIO(written))
    assert document.trees == trees
    assert written.split("Translate")[1].split(";")[0].count(",") + 1 == len(document.taxa)
    assert "Translate" not in converted(text, translate=False)


def test_a_support_is_not_taken_for_the_key_of_another_trees_tip():
    text = "((a,b)5,c);\n((d,e)1,f);\n"
    written = converted(text, translate=True)
    assert list(nb.parse(io.StringIO(written))) == list(nb.parse(io.StringIO(text)))
