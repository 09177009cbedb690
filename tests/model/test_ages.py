"""How old nodes are, and that edits leave them so."""

import random

import pytest

import nwka_bridge as nb
from nwka_bridge.model.dates import interval_in
from tests.model.edits.test_nothing_false import edited
from tests.model.edits.test_rerooting import random_tree
from tests.support import run, tip_names

FOSSILS = (
    "[&R] (((f:4,g:5)[&age_95%_HPD={4,12}]:2,h:6)[&age_95%_HPD={6,14}]:10,x:20)"
    "[&age_95%_HPD={19,21}];"
)


def ages(text, **options):
    return list(nb.loads(text).ages(**options).values())


def test_ages_count_from_the_youngest_tip():
    assert ages("((a:1,b:2)n:1,c:4)r;") == [4, 3, 2, 1, 0]
    assert ages("((a:1,b:2)n:1,c:4)r;", youngest=10) == [14, 13, 12, 11, 10]
    assert ages("((a:0.1,b:0.1):0.2,c:0.3):9;") == [0.3, 0.1, 0, 0, 0]
    assert ages("a;") == [0]
    with pytest.raises(ValueError, match="1 of 2 nodes have none"):
        ages("(a:1,b);")


@pytest.mark.parametrize(
    ("text", "of_root"),
    [
        # MrBayes's heights are in substitutions.
        (
            "(a[&height_mean=0.03,age_mean=30]:20,b[&height_mean=0.04,age_mean=40]:10)"
            "[&height_mean=0.05,age_mean=50];",
            50,
        ),
        ("(a:20,b:10)[&height_mean=0.05,age_mean=50];", 50),
        ("((a:1,b:1)[&height=11.2,height_median=11]:2,c:1)[&height=13.5,height_median=13];", 13),
        ("((a:1,b:1)[&height=1.1]:2,c:3)[&height=2.95];", 3),
        ('(a:1,b:2)[&age="12"];', 12),
        ("(a[&age=45]:1,b[&age=61]:2);", 2),  # The patients'.
        ("(a[&age=45]:1,b[&age=45]:1);", 1),
        ("(a[&age=12]:1,b[&age=11]:2,c[&age=10]:3);", 13),
    ],
)
def test_the_key_that_agrees_with_the_lengths_places_the_tree(text, of_root, recwarn):
    assert ages(text)[0] == of_root
    assert not recwarn


def test_a_key_that_is_not_used_is_named():
    with pytest.warns(nb.InputWarning, match="'height' does not agree"):
        assert ages("(a[&height=0.03]:20,b[&height=0.04]:10)[&height=0.05];")[0] == 20
    with pytest.warns(nb.InputWarning, match="'age' puts the youngest tip at 10, but 5 is used"):
        assert ages("(a:1,b:2)[&age=12];", youngest=5)[0] == 7


def test_the_root_keeps_its_age_when_the_youngest_tips_go():
    for edit in (["drop_tips", "x"], ["keep_clade", ["f", "h"]]):
        text, said = edited(FOSSILS, *edit)
        assert ages(text)[0] == 10 and "the root has been given 'age'" in said
    assert edited(FOSSILS, "drop_tips", "f")[0].count("age=") == 0
    assert edited("((a:1,b:1):1,c:5);", "drop_tips", "c") == ("(a:1,b:1):1;", "")
    dated = "((a:1,b:1)[&height=4]:1,c:5)[&height=5];"
    assert edited(dated, "keep_clade", ["a", "b"]) == ("(a:1,b:1)[&height=4]:1;", "")


def test_the_roots_age_does_not_mix_with_the_patients():
    text, said = edited("((a[&age=45]:1,b[&age=9]:1)[&CI_height={3,5}]:1,c:5);", "drop_tips", "c")
    assert ages(text)[0] == 4 and "'height'" in said


@pytest.mark.parametrize("seed", range(60))
def test_one_pruning_after_another_leaves_every_node_at_its_age(seed):
    rng = random.Random(seed)
    tree = random_tree(rng)
    tree.rooted = True
    before = tree.ages()
    for node in tree.nodes():
        node.attributes["age_95%_HPD"] = [before[node] - 1, before[node] + 1]
    for _ in range(3):
        names = tip_names(tree)
        kept = rng.sample(names, max(2, len(names) * 2 // 3))
        edited(tree, rng.choice(["keep_tips", "keep_clade"]), kept)
        assert tree.ages() == pytest.approx({n: before[n] for n in tree.nodes()}, abs=0.01)


def with_ages(text, *options):
    done = run("edit", "-", "-", "--add-ages", *options, input=text)
    assert done.exit_code == 0, done.stderr
    return [node.attributes.get("age") for node in nb.loads(done.stdout).nodes()], done.stderr


def test_add_ages():
    text = "((a:1,b:2):1,c:4);"
    assert with_ages(text) == ([4, 3, 2, 1, 0], "")
    assert with_ages(text, "--youngest", "66")[0] == [70, 69, 68, 67, 66]
    assert with_ages(text, "--drop-tips", "c") == ([3, 2, 1], "nwka: removed 1 tip\n")
    assert with_ages(text, "--midpoint")[0] == [3.5, 2, 1, 0, 0]
    assert with_ages("(a:1,b:1,c:2);", "--resolve-polytomies")[0] == [2, 2, 1, 1, 0]
    assert with_ages("(a,b);", "--unfit", "keep")[0] == [None] * 3
    assert "way for another value; the attribute is 'age'" in with_ages("(a[&age=45]:1,b:1);")[1]
    assert "needs --add-ages" in run("edit", "-", "-", "--youngest", "1", input=text).stderr


@pytest.mark.parametrize(
    ("value", "interval"),
    [
        ([2019, 2017], (2017, 2019)),
        ("{2017,2019}", (2017, 2019)),
        ("2018(-1.1914e+06,2019)", (-1191400, 2019)),
        ("[2017.0, 2019.0]", (2017, 2019)),
        ("2017.0|2019.0", (2017, 2019)),
        ("2018-07-02(2017-07-02,2019-07-02)", (2017.5, 2019.5)),
        (["2017-07-02", "2019-07-02"], (2017.5, 2019.5)),
        ("{}", None),
        ("{a,b}", None),
        ("1|2|3", None),
        ([1, float("inf")], None),
    ],
)
def test_intervals_as_programs_write_them(value, interval):
    assert interval_in(value) == interval
