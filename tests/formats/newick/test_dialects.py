"""Files from other programs, and for them."""

import re

import pytest
from hypothesis import given

import nwka_bridge as nb
from tests import strategies
from tests.support import dumps_and_losses, recorded


def warned(text, **options):
    with recorded() as found:
        tree = nb.loads(text, **options)
    return tree, [warning.message for warning in found]


def test_prime_pairs_are_parted_by_spaces():
    bracket = '[&&PRIME ID=2 VERTEXTYPE=Speciation DISCPT=(1,0) AC=(0 1) S="Aus bus" E=]'
    tree = nb.loads(f"(a:1[&&PRIME ID=0],b:1)r:1{bracket};")
    values = {"VERTEXTYPE": "Speciation", "DISCPT": "(1,0)", "AC": "(0 1)", "S": "Aus bus", "E": ""}
    assert tree.root.attributes == {"ID": 2, **values}
    assert nb.loads(nb.dumps(tree)) == nb.loads(nb.dumps(tree, "nexus")) == tree


@pytest.mark.parametrize(
    ("label", "support", "further"),
    [
        ("100/0.00/20/NA", 100, {"Support2": 0, "Support3": 20}),
        ("1/NA/0.9", 1, {"Support3": 0.9}),
        ("95/NA", 95, {}),
        ("NA/95", None, {"Support2": 95}),
    ],
)
def test_na_is_an_empty_slot_among_supports(label, support, further):
    text = f"((a,b){label}:1,c);\n"
    clade = (tree := nb.loads(text)).root.children[0]
    assert (clade.name, clade.support, clade.attributes) == (None, support, further)
    assert nb.loads(nb.dumps(tree)) == tree
    assert not (support and further) or nb.dumps(tree, "newick") == text


@pytest.mark.parametrize(
    ("value", "first", "rest"),
    [("0.1|0.07,0.026", "0.1|0.07", 0.026), ('"A1G","C2T"', "A1G", "C2T"), ("x,y", "x", "y")],
)
def test_a_value_cut_by_a_comma_is_warned_of_once(value, first, rest):
    tree, said = warned(f"(a[&k={value},n=1]:1,b[&k={value}]:1);")
    tip = tree.find("a")
    assert (tip.support, tip.attributes) == (None, {"k": first, "Unknown": rest, "n": 1})
    assert len(said) == 1 and "comma" in said[0]


def test_default_nwka_keeps_lengths_from_treeviewers_traps():
    tree = nb.loads("((a:[&rate=1]0.5,b[&length=2,x=1]:3):[&Length=2]0.7,c[&length=4]);")
    text = '((a:0.5[&rate=1],b[&"length"=2,x=1]:3):0.7[&"Length"=2],c[&"length"=4]);\n'
    assert nb.dumps(tree) == text
    assert nb.loads(text) == nb.loads(text, dialect="spec") == tree
    assert "b[&length=2,x=1]:3" in nb.dumps(nb.loads(text), "nexus")


def test_treeviewer_gets_backslashes():
    tips = [nb.Node("B\\C", attributes={"sCF/sDF1": "3/4"}), nb.Node('it\'s "x"')]
    tree = nb.Tree(nb.Node("1st", children=tips))
    text = r"""('B\\C'[&sCF\/sDF1="3/4"],'it\'s \"x\"')'1st';"""
    assert nb.dumps(tree, program="treeviewer") == text + "\n"
    assert nb.loads(text) == tree


@given(strategies.trees(comments=None))
def test_what_treeviewer_gets_reads_back_in_both_dialects(tree):
    tree = nb.Tree(tree.root)
    text = nb.dumps(tree, program="treeviewer", require=())
    assert nb.diff(tree, nb.loads(text)) == nb.diff(tree, nb.loads(text, dialect="spec")) == []


@pytest.mark.parametrize(
    ("text", "digits", "written"),
    [
        ("((a:1,b:1)100:0.5,c:2000);", 2, "((a:1,b:1)100:0.5,c:2000);"),
        ("(a:1234.5,b:1.26e-7,c:3e20);", 2, "(a:1200,b:1.3e-07,c:3e+20);"),
        ("(a:{x,0.123456:y,0.5},b:{1,0.623456});", 3, "(a:{x,0.123:y,0.5},b:{1,0.623});"),
    ],
)
def test_precision_rounds_and_changes_nothing_else(text, digits, written):
    assert nb.dumps(nb.loads(text), "newick", precision=digits) == written + "\n"


def test_a_rounded_attribute_stays_a_float():
    assert nb.dumps(nb.loads("(a[&x=123.4],b);"), precision=2) == "(a[&x=120.0],b);\n"


@pytest.mark.parametrize(
    ("values", "usual", "for_figtree", "losses"),
    [
        ({"color": "#ff0000"}, "!color=#ff0000", "!color=#ff0000", {}),
        ({"zone": "#00ff00"}, 'zone="#00ff00"', 'zone="#00ff00"', {}),
        ({"color": "tabby"}, 'color="tabby"', 'color="tabby"', {}),
        ({"color": "Red"}, 'color="Red"', "!color=#ff0000", {"attribute value": 1}),
        ({"color": "#f80"}, 'color="#f80"', "!color=#ff8800", {"attribute value": 1}),
        ({"Colour": "#0000ff"}, 'Colour="#0000ff"', "!color=#0000ff", {"attribute key": 1}),
    ],
)
def test_colours(values, usual, for_figtree, losses):
    tree = nb.Tree(nb.Node(children=[nb.Node("a", attributes=values), nb.Node("b")]))
    assert f"a[&{usual}]" in nb.dumps(tree, "nexus")
    text, lost = dumps_and_losses(tree, "nexus", program="figtree")
    assert (re.search(r"a\[&(.*?)\]", text)[1], lost) == (for_figtree, losses)


def test_omitting_supports_takes_them_under_every_key():
    tree = nb.loads('((a[&label="x"],b)95/99[&posterior=1,prob_stddev=0,label=7,rate=2],c);')
    text, losses = dumps_and_losses(tree, "nwka", omit="supports")
    assert (text, losses) == ('((a[&label="x"],b)[&rate=2],c);\n', {"support": 5})


@pytest.mark.parametrize(
    ("text", "programs", "reason"),
    [
        ("((a,b),c);((a,b),d);", "beast paml mrbayes", "different tips.*'c', 'd'"),
        ("((a,A),c);", "mrbayes", "only in case: 'A', 'a'"),
        ("((a,(b)#H1),(#H1,c));", "beast paml mrbayes iqtree raxml", "network"),
        ("((a,(b,d)X#H1),(X#H1,c));", "beast paml mrbayes iqtree raxml", "network"),
        ("((a,b,c),d);", "mrbayes raxml", "nwka edit --resolve-polytomies"),
    ],
)
def test_what_a_program_would_refuse_is_refused(text, programs, reason):
    trees = [nb.loads(part + ";") for part in text.split(";")[:-1]]
    for program in programs.split():
        with pytest.raises(ValueError, match=reason):
            nb.dumps(trees, program=program)
