import pytest

import nwka_bridge as nb
from tests.support import FIXTURES, ladder, recorded

NETWORK = "((a:1,(b:1)X#H1:1)p:1,(#H1:2,c:1)q:1);"


def edited(text, method, *arguments, format="nwka", **options):
    tree = nb.loads(text)
    with recorded() as found:
        getattr(tree, method)(*arguments, **options)
    assert all(child.parent is node for node in tree.nodes() for child in node.children)
    assert tree.root.parent is None
    return nb.dumps(tree, format, strict=True).strip(), found[0].counts if found else {}


def test_renaming_happens_at_once_and_keeps_digits():
    tree = nb.loads("((a:0.10,b[&x=1.50])n/90,c,a);")
    assert tree.rename({"a": "b", "b": "a", "n": "m", "z": "y"}) == {"a", "b", "n"}
    assert nb.dumps(tree) == "((b:0.10,a[&x=1.50])m/90,c,b);\n"


def test_a_bad_new_name_changes_nothing():
    tree = nb.loads("(a,b);")
    with pytest.raises(TypeError):
        tree.rename({"a": "x", "b": 2})
    assert tree == nb.loads("(a,b);")


@pytest.mark.parametrize(
    ("text", "what", "expected"),
    [
        ("((a:1,b:1)90/80:1,c:1):0;", ["lengths", "supports"], "((a,b),c);"),
        ("((a:1.0,b)n/90/80:0.10,c)r;", ["supports"], "((a:1.0,b)n:0.10,c)r;"),
        ("((a,b)n/90/80:0.10,c)r;", ["internal-names"], "((a,b)90/80:0.10,c);"),
        ("((a,b)[&prob=0.9,prob_stddev=0,h=1.50],c);", ["supports"], "((a,b)[&h=1.50],c);"),
        ("(a:{0,1:1,2},b:1:2:3:4);", ["lengths"], "(a,b);"),
        (NETWORK, ["internal-names", "lengths"], "((a,(b)#H1),(#H1,c));"),
    ],
)
def test_strip(text, what, expected):
    assert edited(text, "strip", *what) == (expected, {})


def test_strip_refuses_what_it_does_not_know():
    with pytest.raises(ValueError, match="internal-names"):
        nb.loads("(a,b);").strip("names")


@pytest.mark.parametrize(
    ("text", "key", "expected"),
    [
        ("((a,b)90/80,c);", "Support2", "((a,b)80,c);"),
        ("((a,b)n[&PP=0.95]:0.10,(c,d)70);", "pp", "((a,b)0.95:0.10,(c,d));"),
        ('((a,b)[&label="98.7/100"],c);', "label", "((a,b)98.7/100,c);"),
        ('((a,b)90[&host="wild cat"],c);', "host", "((a,b)'wild cat',c);"),
        ("((a,b)[&id=007],(c,d)[&id=-1.50]);", "id", "((a,b)'007',(c,d)'-1.50');"),
        ("((a,b)[&id=12345678901234567890],c);", "id", "((a,b)'12345678901234567890',c);"),
        ("((a,b)n/90.0/80,c);", "support", "((a,b)90.0/80,c);"),
        ("((a,b)n/90/80,c);", "name", "((a,b)n,c);"),
    ],
)
def test_label_from(text, key, expected):
    assert edited(text, "label_from", key, format="newick") == (expected, {})


def test_label_from_a_misspelt_key_changes_nothing():
    tree = nb.read(FIXTURES / "iqtree/two_supports.treefile")
    before = tree.copy()
    with pytest.raises(ValueError, match="Suport2"):
        tree.label_from("Suport2")
    assert tree == before


@pytest.mark.parametrize(
    ("text", "expected", "losses"),
    [
        ("(((a:1,b:1):0.1):0.2,c:1.00);", "((a:1,b:1):0.3,c:1.00);", {}),
        ("((((a,b))95/100:1.0),c);", "((a,b)95/100:1.0,c);", {}),
        ("(((a,b)95)95/100,c);", "((a,b)95[&Support2=100],c);", {}),
        ("(((a,b)90)95/100,c);", "((a,b)95/100,c);", {"support": 1}),
        ("(((a,b):1):2);", "(a,b):3.0;", {}),
        ("((a:1)g[&x=1][why]:1,b);", "(a:2.0,b);", {"name": 1, "attribute": 1, "comment": 1}),
        ("((a:{0,1:1,2}):1,b);", "(a:4.0,b);", {"SIMMAP history": 1}),
        (NETWORK, NETWORK, {}),
    ],
)
def test_collapse_unary(text, expected, losses):
    assert edited(text, "collapse_unary") == (expected, losses)


def test_collapsing_keeps_branch_keys():
    text = "((a[&rate=1]:1)[&rate=2,dS=3]:1,b);"
    result = edited(text, "collapse_unary", branch_keys=["RATE", "d*"])
    assert result == ("(a[&rate=1,dS=3]:2.0,b);", {"attribute": 1})


def test_a_refused_collapse_changes_nothing():
    tree = nb.loads("(((a)):1,(b)g);")
    with pytest.raises(nb.LossError):
        tree.collapse_unary(strict=True)
    assert tree == nb.loads("(((a)):1,(b)g);")


def test_deep_trees():
    chain = "(" * 5000 + "a:1" + "):1" * 4999 + ",b);"
    assert edited(chain, "collapse_unary") == ("(a:5000.0,b);", {})
    assert ":" not in edited(ladder(5000), "strip", "lengths")[0]
