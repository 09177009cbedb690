import copy
import pickle

import pytest

import nwka_bridge as nb
from tests.support import ROOT, fields, ladder, tip_names


@pytest.fixture
def tree():
    return nb.loads("[&R] [&lnP=-1] ((a[&x={1,2}]:1,b[note here]:2)n:3,c[&rate=1e-3]:4)r;")


def test_traversal_and_lookup(tree):
    assert [node.name for node in tree.nodes()] == ["r", "n", "a", "b", "c"]
    assert [node.name for node in tree.postorder()] == ["a", "b", "n", "c", "r"]
    assert tip_names(tree) == ["a", "b", "c"]
    assert [node.name for node in tree.find("a").ancestors()] == ["n", "r"]
    assert tree.find("A") is None
    assert len(nb.loads("(a,a,b);").find_all("a")) == 2


def test_children_move_with_their_parent_link(tree):
    a, c = tree.find("a"), tree.find("c")
    c.add_child(a)
    tree.root.add_child(nb.Node("first", 1), index=0)
    assert (a.parent, tip_names(tree)) == (c, ["first", "b", "a"])
    assert c.remove_child(a).parent is None
    assert tip_names(tree) == ["first", "b", "c"]
    with pytest.raises(ValueError, match="not a child"):
        c.remove_child(a)
    with pytest.raises(ValueError, match="descendant"):
        tree.find("b").add_child(tree.root)


def test_tips_do_not_share_a_list_of_children(tree):
    tree.find("b").children.append(nb.Node("d"))
    assert tip_names(tree) == ["a", "d", "c"]


@pytest.mark.parametrize(("field", "value"), [("name", 3), ("length", "1"), ("comments", "one")])
def test_wrong_types_are_refused(field, value):
    with pytest.raises(TypeError, match=field):
        setattr(nb.Node(), field, value)


def test_attributes_ignore_case_and_keep_spelling():
    attributes = nb.Attributes({"Rate": 1, "p": 2, "P": 3})
    attributes["RATE"] = 5
    attributes["new"] = 6
    assert list(attributes.items()) == [("Rate", 5), ("p", 2), ("P", 3), ("new", 6)]
    assert (attributes["p"], attributes["P"], attributes["NEW"]) == (2, 3, 6)
    del attributes["p"]
    assert attributes["p"] == 3
    del attributes["p"]
    assert "P" not in attributes
    attributes.set_exact("NEW", 7)
    assert attributes == {"Rate": 5, "new": 6, "NEW": 7}


def test_text_is_as_read_until_the_value_changes(tree):
    attributes = tree.find("c").attributes
    assert (attributes["rate"], attributes.text("RATE")) == (0.001, "1e-3")
    attributes["rate"] = 0.5
    assert attributes.text("rate") == "0.5"


@pytest.mark.parametrize(
    "duplicate", [nb.Tree.copy, copy.copy, copy.deepcopy, lambda t: pickle.loads(pickle.dumps(t))]
)
def test_copies_are_equal_and_independent(tree, duplicate):
    assert tree.find("a").attributes["x"] == [1, 2]
    other = duplicate(tree)
    assert other == tree
    assert nb.dumps(other) == nb.dumps(tree)
    other.find("a").attributes["x"].append(3)
    other.find("b").comments.clear()
    other.attributes["lnP"] = 0
    assert [d.kind for d in nb.diff(tree, other)] == ["attribute", "attribute", "comments"]


def test_a_pickle_of_the_first_release_opens():
    tree = pickle.loads((ROOT / "tests/data/tree-0.1.pickle").read_bytes())
    assert (
        nb.dumps(tree) == "[&R] [&W 1/4] [&lnP=-1.50] (a[&x=007]:1.0,b[&!y={1,2}]:2,c[a note]);\n"
    )
    assert fields(tree.find("b")) == {"name": "b", "length": 2, "attributes": {"y": [1, 2]}}


def test_nothing_recurses_on_depth():
    tree = nb.loads(ladder(20_000))
    assert pickle.loads(pickle.dumps(tree)) == copy.deepcopy(tree) == nb.loads(nb.dumps(tree))
    assert nb.diff(tree, tree.copy(), ignore_order=True) == []
    assert repr(tree) == f"Tree(20001 tips: {'(' * 57}...)"
    assert str(tree).endswith("\n... 20001 of 20001 tips are not shown")


@pytest.mark.parametrize(
    ("a", "b", "kinds"),
    [
        ("(a:1,b);", "(a:1.0,b);", []),
        ("(a:nan,b);", "(a:nan,b);", []),
        ("(a:0,b);", "(a,b);", ["length"]),
        ("(a,b)9;", "(a,c);", ["support", "name"]),
        ("(a,b);", "(a,b,c);", ["children"]),
        ("[&R](a,b);", "[&W 1](a,b);", ["rooted", "weight"]),
        ("(a[&x=1],b);", "(a[&x=1.0],b);", ["attribute"]),
        ("(a[&x=1],b);", "(a[&x=true],b);", ["attribute"]),
        ("(a[&x=1],b);", '(a[&x="1"],b);', ["attribute"]),
        ("(a[&x=1,y=2],b);", "(a[&y=2,x=1],b);", ["attribute order"]),
    ],
)
def test_diff(a, b, kinds):
    assert [difference.kind for difference in nb.diff(nb.loads(a), nb.loads(b))] == kinds


def test_diff_with_a_tolerance_and_in_any_order():
    a, b = nb.loads("((a:1,b[&x={1.0,2}]),(c,d:5));"), nb.loads("((d:6,c),(b[&x={1.0001,2}],a:1));")
    (difference,) = nb.diff(a, b, tolerance=1e-3, ignore_order=True)
    assert str(difference) == "node 6 'd': length: 5.0 != 6.0"
    assert nb.diff(nb.loads("((a,b),(c,d));"), nb.loads("((a,c),(b,d));"), ignore_order=True)


def test_hybrids():
    groups = nb.loads("((a,(b)X#H1),(#H1,c#2,(d)#H2,#H2));").hybrids()
    names = {tag: [node.name for node in nodes] for tag, nodes in groups.items()}
    assert names == {"H1": ["X#H1", "#H1"], "H2": ["#H2", "#H2"]}
