"""Which numbers are supports, and on what scale."""

import io
import warnings

import pytest

import nwka_bridge as nb
from tests.model.edits.test_nothing_false import edited
from tests.support import fields, run

THREE = "(((a,b){},c){},(d,e){},f);"


def left_after(text, least, **options):
    """The clades that collapsing leaves, each as its tips' names, and all that was said."""
    tree = nb.loads(text)
    said = edited(tree, "collapse_below", least, **options)[1]
    clades = [node for node in tree.nodes() if node.children][1:]
    return ["".join(tip.name for tip in clade.tips()) for clade in clades], said


def ladder_of(labels):
    return "(" * (len(labels) + 1) + "a" + "".join(f",t){label}" for label in labels) + ",z);"


@pytest.mark.parametrize("least", ["90%", 0.9])
def test_a_posterior_a_little_over_one_is_a_probability(least):
    text = THREE.format(*map("[&posterior={}]".format, (1.0002, 0.4, 1.0002)))
    assert left_after(text, least) == (["ab", "de"], "")


def test_one_stray_value_does_not_turn_the_scale_and_is_named():
    clades, said = left_after(THREE.format(100, 0.4, 0.95), "90%")
    assert clades == ["ab", "de"] and "100 stands out" in said
    assert left_after(THREE.format(100, 0.4, 0.95), 0.9) == (["ab", "de"], "")
    assert "is 0.9 meant" in left_after(THREE.format(100, 0.4, 0.95), 90)[1]


@pytest.mark.parametrize("supports", [(95, 0.4, 80), (95, 0, 0), (95, 1, 0)])
def test_low_percentages_do_not_turn_it_either(supports):
    assert left_after(THREE.format(*supports), "90%") == (["ab"], "")


@pytest.mark.parametrize(
    "ids", [[14], [14, 13, 25, 37, 36, 7], [234, 871, 650], list(range(40, 99, 2))]
)
def test_quoted_ids_are_no_supports(ids):
    tree = nb.loads(ladder_of([f"'{number}'" for number in ids]))
    with pytest.raises(ValueError, match=r"taken for ids.*--label-from name"):
        tree.collapse_below(70)
    tree.label_from("name")
    assert [node.support for node in tree.postorder() if node.children][:-1] == ids


def test_ids_that_could_be_low_supports_stay_on_their_nodes_and_are_named():
    written, said = edited(THREE.format("'14'", "'13'", "'25'"), "reroot", "a")
    assert written == "(a,(b,(c,((d,e)'25',f))'13')'14');"
    assert "the labels '13', '14' stayed" in said


@pytest.mark.parametrize("supports", [(91, 72, 40), (100, 12, 31), (30, 30, 95), (1000, 20, 45)])
def test_quoted_supports_are_still_supports(supports):
    clades, _ = left_after(THREE.format(*map("'{}'".format, supports)), 70)
    assert len(clades) == sum(support >= 70 for support in supports)


@pytest.mark.parametrize(
    "text",
    [
        "((((4:1,5:1)3:1,(7:1,8:1)6:1)2:1,9:1)1:1,10:1)0;",
        "(2,(4,(6,7)5)3)1;",
        "(a,((b,c)3,(d,e)6)2)0;",
        "(((0,1)2,3)4,5)6;",
        "(((a,b)3,c)5,(d,e)8)9;",
        "(((a,b)2,c)1,d)0;",
        "(((a,b)0,c)1,d)2;",
    ],
)
def test_nodes_that_are_counted_in_order_have_no_supports(text):
    tree = nb.loads(text)
    assert {node.support for node in tree.nodes()} == {None}
    assert nb.dumps(tree, "newick").strip() == text
    with pytest.raises(ValueError, match="no branch has a support"):
        nb.loads(nb.dumps(tree)).collapse_below(70)


@pytest.mark.parametrize("text", ["(((a,b)3,c)1,d)0;", "(((a,b)1,c)1,d)1;", "((a,b)1,c)0;"])
def test_low_supports_are_no_count(text):
    assert all(node.support is not None for node in nb.loads(text).nodes() if node.children)


@pytest.mark.parametrize("low", ["-0.03", "-1.0", "-4.5E-4"])
def test_a_certainty_below_zero_is_a_low_support(low):
    text = THREE.format(low, 0.29, 0.8)
    assert left_after(text, 0.5) == (["de"], "")
    assert left_after(text, 0) == (["abc", "de"], "")
    rerooted = f"(a,(b,(c,((d,e)0.8,f)0.29){low}));"
    assert edited(text, "reroot", "a", to="newick") == (rerooted, "")


def test_minus_one_among_percentages_is_no_support():
    assert left_after(THREE.format(-1, 29, 80), 50) == (["ab", "de"], "")


@pytest.mark.parametrize("sign", ["*", "**", "-", "?", "<50", ">95"])
def test_a_second_support_keeps_its_place_after_a_sign(sign):
    text = f"((a,b){sign}/0.6,(c,d)80/0.95,(e,f){sign}/0.99,g);"
    assert fields(nb.loads(text).root.children[0]) == {"name": f"{sign}/0.6"}
    assert nb.dumps(nb.loads(text), "newick").strip() == text
    assert left_after(text, 70) == (["ab", "cd", "ef"], "")
    assert left_after(text, 0.9, key="Support2") == (["cd", "ef"], "")
    assert edited(text, "label_from", "Support2")[0] == "((a,b)0.6,(c,d)0.95,(e,f)0.99,g);"


def test_a_clade_named_by_a_sign_keeps_its_support():
    tree = nb.loads("((a,b)90,c);")
    tree.root.children[0].name = "*"
    assert nb.loads(nb.dumps(tree)) == tree


@pytest.mark.parametrize("length", ["", ":{0}"])
def test_notungs_b_is_a_support_beside_a_transfer(length):
    first, second = (length + f"[&&NHX:S=x{more}:B={{0}}]" for more in (":H=Y@p@q", ""))
    text = THREE.format(first.format(700.0), second.format(1000.0), "")
    assert left_after(text, 800)[0] == ["abc", "de"]
    assert "B=" not in edited(text, "strip", "supports")[0]


@pytest.mark.parametrize("rest", ["CULength=nan;bs1=608;q1=1.6", "bs1=608"])
def test_casters_label_holds_a_support(rest):
    labels = (f"'[BootstrapSupport={support};{rest}]'" for support in (60.8, 99.7, 70))
    assert left_after(THREE.format(*labels), 70) == (["abc", "de"], "")


def rerooted(text, *options):
    return run("edit", "-", "-", "--to", "newick", "--outgroup", "a", *options, input=text)


@pytest.mark.parametrize("name", ["root", "NA", "'the root'"])
def test_the_old_roots_name_makes_way_for_a_support(name):
    done = rerooted(f"((a,b)90,(c,d)80,e){name};")
    assert done.stdout == "(a,(b,((c,d)80,e)90));\n"
    assert f"the name is {name.strip(chr(39))!r}" in done.stderr


@pytest.mark.parametrize(("choice", "label"), [("both", "root/90"), ("name", "root")])
def test_the_option_label_says_otherwise(choice, label):
    assert f"e){label})" in rerooted("((a,b)90,(c,d)80,e)root;", "--label", choice).stdout


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("((a,b)90,(c,d)Aves,e)r;", "(a,(b,((c,d)Aves,e)90));"),
        ("((a,b)m/90,(c,d)n/80,e)r;", "(a,(b,((c,d)n/80,e)90)m);"),
        ("((a:2,b)90:1,(c,d)Aves:1,e)r:0.1;", "(a:1.0,(b,((c,d)Aves:1,e)90:1):1.0):0.1;"),
        ("(((a,b)70,f)n/90,(c,d)Aves,e)r;", "(a,(b,(f,((c,d)Aves,e)90)n/70));"),
    ],
)
def test_the_old_roots_name_makes_way_among_other_names(text, expected):
    done = rerooted(text)
    assert done.stdout.strip() == expected
    assert "the name is 'r'" in done.stderr
    assert "e)r/90" in rerooted(text, "--label", "both").stdout


def test_a_clade_whose_branch_is_joined_keeps_its_name():
    tree = nb.loads("(((a,b)Aves:1,c)90:2,d,e);")
    tree.drop_tips("c")
    assert nb.dumps(tree, "newick") == "((a,b)Aves/90:3.0,d,e);\n"


@pytest.mark.parametrize(
    "text",
    [
        "((a:0.03,b:0.32):99.00:0.07,(c:0.03,d:0.07):86.00:0.10,e:0.2):0.00000;",
        "((a:30.00000,b:30.00000):0.99:12.50000,c:42.50000):0.00000;",
    ],
)
def test_a_support_before_the_length_is_told(text):
    with pytest.warns(nb.ParseWarning, match="old Biopython") as found:
        trees = list(nb.parse(io.StringIO(text * 2)))
    assert len(found) == 1
    assert nb.dumps(trees[0], "newick").strip() == text


@pytest.mark.parametrize(
    "text",
    [
        "((a:0.03,b:0.32):0.07:99,c:0.2);",
        "((a:0.03,b:0.02):0.4:0.9,c:0.02);",
        "((a:1,b:1):5:0.9,c:6);",
        "((a,b):99:0.07,c);",
    ],
)
def test_rich_newick_is_read_in_silence(text):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert nb.dumps(nb.loads(text), "newick").strip() == text
