"""Labels that look like something else, and are names."""

import pickle

import pytest

import nwka_bridge as nb

NEXUS = "#NEXUS\nbegin trees; translate 1 a, 2 b, 3 c; tree t = {} end;"
NUMBERED = [
    "((a,b)4,c)5;",
    "((0,1)3,2)4;",
    "((a,b)5:1,c)4:0;",
    "((9606,9598)207598,10090)314146;",
    "(((a,b)9605,c)207598,d)root;",
]


def clades(tree):
    return [(node.name, node.support) for node in tree.nodes() if node.children]


@pytest.mark.parametrize("text", NUMBERED)
@pytest.mark.parametrize("format", ["nwka", "newick", "nhx", "nexus"])
def test_node_numbers_are_names_and_stay_so(text, format):
    tree = nb.loads(text)
    assert all(name and support is None for name, support in clades(tree))
    written = nb.dumps(pickle.loads(pickle.dumps(tree)), format)
    assert nb.diff(tree, nb.loads(written)) == []
    assert format in ("nwka", "nexus") or written == text + "\n"


@pytest.mark.parametrize(
    "text",
    [
        "((1,2)100,(3,4)98,5);",
        "((a,b)4,c)4;",
        "((a,b)4,c);",
        "((a,b)4,c)6;",
        "(a,b)3;",
        "((a,b)10000,(c,d)9500,e);",
        "((a,b)20000,(c,d)20000,e);",
        "((a,b)20000,(c,d)0.5,e);",
        "((a[&x=')20000,'],b)7,c);",
    ],
)
def test_other_numbers_are_supports(text):
    found = clades(nb.loads(text))
    assert all(name is None for name, _ in found) and any(support for _, support in found)


def test_a_network_of_beast_2_has_node_numbers_too():
    tree = nb.loads("((((1)#0,2)4,3)5,#0);")
    assert clades(tree) == [(None, None), ("5", None), ("4", None), ("#0", None)]


def test_a_node_number_leaves_room_for_the_posterior():
    text = NEXUS.format("((1:1,2:1)4[&posterior=0.6]:1,3:2)5[&posterior=1.0]:0;")
    assert clades(nb.loads(text, support_from=["posterior"])) == [("5", 1), ("4", 0.6)]
    assert clades(nb.loads("((a,b)4,c)5;", dialect="spec")) == [(None, 5), (None, 4)]


@pytest.mark.parametrize("format", ["nwka", "newick", "nhx", "nexus"])
@pytest.mark.parametrize("supports", [(5, 4), (20000, 19000)])
def test_supports_that_look_like_node_numbers_stay_supports(supports, format):
    tree = nb.loads("((a,b),c);")
    tree.root.support, tree.root.children[0].support = supports
    assert nb.diff(tree, nb.loads(nb.dumps(tree, format))) == []


@pytest.mark.parametrize("text", NUMBERED)
def test_node_numbers_stay_names_in_an_edited_tree(text):
    tree = nb.loads(text)
    tree.root.add_child(nb.Node(support=90, children=[nb.Node("x"), nb.Node("y")]))
    assert nb.diff(tree, nb.loads(nb.dumps(tree, "newick"))) == []


@pytest.mark.parametrize(
    "name",
    [
        "[Clostridium]_innocuum",
        "s__[Eubacterium]_rectale",
        "g__[Ruminococcus]",
        "uncultured [Eubacterium] sp.",
        "FH48[G]|2017",
        "A/duck[H5]/2017",
        "f__[Mogibacteriaceae]_g__[Aus]",
    ],
)
@pytest.mark.parametrize("rest", ["", ":1", "[&x=1]:1"])
def test_a_bracket_inside_a_name_is_part_of_it(name, rest):
    tree = nb.loads(f"(({name}{rest},b){name}{rest},c);".replace(")A/", ")A_", 1))
    assert (next(tree.tips()).name, next(tree.tips()).comments) == (name, [])
    assert nb.diff(tree, nb.loads(nb.dumps(tree))) == []


@pytest.mark.parametrize("text", ["a[note]", "[note]a", "a[note]:1", "a[note] #1", "a:1[note]"])
def test_a_bracket_beside_a_name_is_a_comment(text):
    tip = next(nb.loads(f"({text},b);").tips())
    assert (tip.name, tip.comments) == ("a", ["note"])


def test_a_comment_is_kept_apart_from_a_final_underscore():
    tree = nb.Tree(nb.Node(children=[nb.Node("g__", comments=["note"]), nb.Node("b")]))
    assert nb.diff(tree, nb.loads(nb.dumps(tree))) == []
