import nwka_bridge as nb
from tests.support import star


def test_a_tree_prints_as_a_tree():
    tree = nb.loads("T((a:0.10,b:2)n/95:1,c);")
    assert repr(tree) == "Tree(name='T', 3 tips: ((a,b),c))"
    assert repr(tree.find("n")) == "Node(name='n', length=1.0, support=95.0, 2 children: (a,b))"
    assert repr(tree.find("c")) == "Node(name='c')"
    assert str(tree) == "+\n|-- n (95) :1\n|   |-- a :0.1\n|   `-- b :2\n`-- c"
    assert str(tree.find("n")) == "n (95) :1\n|-- a :0.1\n`-- b :2"


def test_unnamed_tips_keep_their_commas():
    assert repr(nb.loads("(,(,),);")) == "Tree(4 tips: (,(,),))"


def test_a_large_tree_is_cut_short():
    tree = nb.loads(star(5000))
    assert len(repr(tree)) < 80
    assert str(tree).splitlines()[49:] == ["|-- t48 :1", "... 4951 of 5000 tips are not shown"]


def test_names_are_short_and_hold_no_control_codes():
    tree = nb.Tree(nb.Node(children=[nb.Node("\x1b[2J\n"), nb.Node("x" * 10_000)]))
    assert repr(tree).isprintable()
    assert str(tree).splitlines() == ["+", r"|-- '\x1b[2J\n'", f"`-- {'x' * 57}..."]
