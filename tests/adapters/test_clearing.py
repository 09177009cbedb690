"""Clearing values inside a host, grafting between its trees, and labels that it takes otherwise."""

import copy
import io

import dendropy
import ete3
import pytest
from Bio import Phylo

import nwka_bridge as nb
from tests.adapters.host_edits import IN_HOST, InDendropy
from tests.adapters.libraries import LIBRARIES
from tests.adapters.views import biopython_view, dendropy_view, ete3_view, ete4_view
from tests.support import HOSTS, fields, needs_ete4, tip_names

pytestmark = pytest.mark.usefixtures("registered")

NAMED = "#NEXUS\nbegin trees; tree other [&lnP=-5] = [&W 0.25] ((a:1,b:1):1,(c:1,d:1):1); end;"


def read_in(host, text):
    return LIBRARIES[host].read(text)


@pytest.mark.parametrize("duplicate", InDendropy.COPIES)
def test_cleared_annotations_stay_cleared_in_a_copy(duplicate):
    text = '[&id=7] ((a[&patient="P17"]:1,b{FG}:1)[&posterior=0.9]:1,c:1);'
    tree = read_in("dendropy", text)
    for item in (tree, *tree):
        item.annotations.clear()
    assert nb.dumps(duplicate(tree)) == "((a:1,b:1):1,c:1);\n"


@pytest.mark.parametrize("clear", ["comment", "attributes"])
@pytest.mark.parametrize("is_converted", [False, True])
@pytest.mark.parametrize(
    "clade",
    [
        *("n:1[&&NHX:name=n]", "[&prob=0.97]:1", ":1[98]", "95:1[98]", "95[&prob=0.9]:1"),
        *("[Support=0.9]:1", "n[&!color=#ff0000]:1", ":1[&&NHX:name=n:support=5]"),
    ],
)
def test_clearing_in_biopython_leaves_the_slots(clade, is_converted, clear):
    text = f"((a:1[&&NHX:name=a],b:1){clade},c:1);"
    tree = nb.to_biopython(nb.loads(text)) if is_converted else read_in("biopython", text)
    for host in tree.find_clades():
        setattr(host, clear, None if clear == "comment" else {})
    back = nb.loads(nb.dumps(tree))
    for host, node in zip(tree.find_clades(), back.nodes(), strict=True):
        assert host.name in (None, node.name) and host.confidence in (None, node.support)
        assert dict(node.attributes) == ({"color": "#ff0000"} if host.color else {}) or (
            clear == "attributes" and not node.attributes
        )
        if clear == "comment":
            assert (node.name, node.support) == (host.name, host.confidence)


def test_clearing_keys_leaves_the_label():
    tree = nb.to_dendropy(nb.loads("((a:1,b:1)[&prob=0.97]:1,c:1,d:1);"))
    for node in tree:
        node.annotations.clear()
    assert nb.dumps(tree) == "((a:1,b:1)0.97:1,c:1,d:1);\n"
    tree = read_in("biopython", "((a,b)95/100[&k=1],c);")
    tree.root[0].attributes.clear()
    assert nb.dumps(tree) == "((a,b)95/100,c);\n"


def test_a_new_comment_does_not_take_a_slots_place():
    tree = read_in("biopython", "((a,b)95:1,c);")
    tree.root[0].comment = "&prob=0.5"
    expected = {"length": 1, "support": 95, "attributes": {"prob": 0.5}}
    assert fields(nb.convert(tree).root.children[0]) == expected


def header(tree):
    back = nb.convert(tree)
    return back.name, back.weight, dict(back.attributes)


@pytest.mark.parametrize("host", ["ete3", pytest.param("ete4", marks=needs_ete4)])
@pytest.mark.parametrize("part", range(7))
def test_a_graft_brings_no_tree_with_it(host, part):
    tree, other = read_in(host, "((x:1,y:1):1,z:1);"), read_in(host, NAMED)
    graft = list(other.traverse())[part].detach()
    assert header(graft) == (header(other) if part == 0 else (None, None, {}))
    tree.add_child(graft)
    if host == "ete4" and part == 0:  # So many of its tips that it could have been rerooted.
        with pytest.warns(nb.LossWarning, match="joined"):
            assert header(tree) == (None, None, {})
    else:
        assert header(tree) == (None, None, {})


@needs_ete4
def test_what_is_said_of_the_tree_outlasts_pruning_and_rerooting():
    tree = nb.read_ete4(NAMED.replace("a:1", "(a:1,e:1):1"))
    tree.prune(["e", "b", "c"], preserve_branch_length=True)
    tree.set_outgroup(tree["b"])
    assert header(copy.deepcopy(tree)) == ("other", 0.25, {"lnP": -5})


@needs_ete4
def test_where_our_props_show_in_ete4():
    def carriers(text):
        nodes = nb.read_ete4(text, parser=1).traverse()
        return {n.name: ours for n in nodes if (ours := [k for k in n.props if k[0] == "_"])}

    assert carriers("((a:1,b)n,c)r;") == {}
    assert carriers("((a[&&NHX:x=1],b)n,c)r;") == carriers("((a,b[&x=1])n,c)r;") == {}
    for of_branch in ("B=90", "rate=2"):  # Rerooting would leave these behind.
        assert carriers(f"((a,b)n[&&NHX:{of_branch}],c)r;") == {n: ["_nwka"] for n in "abcnr"}
    assert carriers("((a,b[a note])n,c)r;") == {"b": ["_nwka"]}
    assert carriers("[&R] (a,b)r;") == {"r": ["_nwka_tree"]} | dict.fromkeys("ab", ["_nwka_from"])  # noqa: RUF024


NUMBERED = ["((1:1.5,2:1.5)4:1.5,3:1.5)5;", "((a:1.5,b:1.5)207598:1.5[&&NHX:k=v],c:1.5)314146;"]


@pytest.mark.parametrize("text", NUMBERED)
def test_node_numbers_are_shown_as_by_the_hosts_own_readers(text):
    own = dendropy.Tree.get(data=text, schema="newick")
    assert dendropy_view(read_in("dendropy", text)) == dendropy_view(own)
    own = Phylo.read(io.StringIO(text), "newick")
    assert biopython_view(read_in("biopython", text)) == biopython_view(own)
    for format in (0, 1):
        assert ete3_view(nb.read_ete3(text, format)) == ete3_view(ete3.Tree(text, format))


@needs_ete4
@pytest.mark.parametrize("text", NUMBERED)
@pytest.mark.parametrize("parser", [0, 1])
def test_node_numbers_are_shown_as_by_ete4s_own_reader(text, parser):
    import ete4

    assert ete4_view(nb.read_ete4(text, parser=parser)) == ete4_view(ete4.Tree(text, parser=parser))


@pytest.mark.parametrize("host", HOSTS)
@pytest.mark.parametrize("text", [*NUMBERED, "((1:1.5,2:1.5)4[&prob=0.9]:1.5,3:1.5)5;"])
def test_node_numbers_come_back_as_names_unless_edited(host, text):
    tree = read_in(host, text)
    assert nb.dumps(copy.deepcopy(tree), "nhx") == nb.dumps(nb.loads(text), "nhx")
    assert nb.diff(tree, nb.loads(text)) == []
    node = IN_HOST[host](tree).nodes()[1]
    setattr(node, {"dendropy": "label", "biopython": "confidence"}.get(host, "support"), 55)
    back = nb.convert(tree).root.children[0]
    assert (back.name, back.support) == (None, 55)


@pytest.mark.parametrize("host", HOSTS)
def test_names_with_brackets_are_whole_and_an_edit_wins(host):
    names = ["s__[Eubacterium]_rectale", "[Clostridium]_innocuum", "XP_1_[Homo_sapiens]"]
    text = f"({':1,'.join(names)}:1);"
    tree = IN_HOST[host](read_in(host, text))
    assert [tree.shown(node)[0] for node in tree.nodes()[1:]] == names
    assert nb.diff(tree.tree, nb.loads(text)) == []
    tree.rename(tree.nodes()[1], "new")
    assert tip_names(nb.loads(nb.dumps(tree.tree))) == ["new", *names[1:]]
