"""Another tree's supports, put on the branches with the same bipartition."""

import gzip
import io
import random

import pytest

import nwka_bridge as nb
from tests.support import FIXTURES, HOSTS, ladder, run

DATED = "(((a:1,b:1)[&height=1]:1,c:2):1,(d:2,e:2):1);"
ML = "(a:0.1,b:0.1,(c:0.2,(d:0.3,e:0.3)80:0.1)95:0.1);"
FIVE = "(((a,b){},c){},d,e);"


def tips(node):
    return frozenset(tip.name for tip in node.tips())


def supports(tree):
    return {"".join(sorted(tips(n))): n.support for n in tree.nodes() if n.support is not None}


def annotated(text, other, **options):
    tree = nb.loads(text)
    nb.annotate(tree, io.StringIO(other), **options)
    return tree


def pair(tree):
    return tree.find("a").parent


def test_rootings_may_differ_and_lengths_stay():
    tree, other = nb.loads(DATED), nb.loads(ML)
    assert nb.annotate(tree, other) == (3, [], [])
    assert supports(tree) == {"ab": 95, "abc": 80, "de": 80}
    for node in tree.nodes():
        node.support = None
    assert (tree, other) == (nb.loads(DATED), nb.loads(ML))


def random_tree(rng, names):
    """With polytomies and nodes of one child."""
    nodes = [nb.Node(name) for name in names]
    while len(nodes) > 1:
        rng.shuffle(nodes)
        count = rng.choice([1, 2, 2, 2, 3])
        nodes[:count] = [nb.Node(children=nodes[:count])]
    return nb.Tree(nodes[0])


@pytest.mark.parametrize("seed", range(5))
def test_against_sets_of_names(seed):
    rng, total = random.Random(seed), 0
    for _ in range(100):
        names = frozenset("abcdefghijkl"[: rng.randint(4, 12)])
        other = random_tree(rng, sorted(names))
        if rng.random() < 0.5:
            tree = random_tree(rng, sorted(names))
        else:
            tree = other.copy()
            tree.reroot(rng.choice(sorted(names)))
        value_of = {}
        for node in other.nodes():
            if 1 < len(tips(node)) < len(names):
                split = frozenset([tips(node), names - tips(node)])
                node.support = value_of.setdefault(split, len(value_of))
        if not value_of:
            continue
        expected = [
            value_of.get(frozenset([tips(n), names - tips(n)])) if len(tips(n)) > 1 else None
            for n in tree.nodes()
        ]
        report = nb.annotate(tree, other)
        assert [node.support for node in tree.nodes()] == expected
        assert report.matched == len(expected) - expected.count(None)
        total += report.matched
    assert total > 100


def test_a_deep_ladder():
    depth = 100_000
    tree, other = nb.loads(ladder(depth)), nb.loads(ladder(depth).replace("):1,", ")7:1,"))
    assert nb.annotate(tree, other).matched == depth - 1
    assert tree.find("t0").parent.support == 7


def test_the_clades_under_a_root_keep_their_own_supports():
    other = "(((a,b)1,c)0.7,(d,e)0.4);"
    assert supports(annotated(DATED, other)) == {"ab": 1, "abc": 0.7, "de": 0.4}
    assert supports(annotated("(a,b,(c,(d,e)));", other)) == {"cde": 1, "de": 0.7}
    assert supports(annotated(DATED, "(((a,b),c)70,(d,e));")) == {"abc": 70, "de": 70}


def test_no_tip_and_no_root_gives_or_gets_a_support():
    other = "((a)60,(b[&prob=1],(c,(d,e)80)95)50)99;"
    assert supports(annotated("(((a),b,(c,(d,e))));", other)) == {"cde": 95, "de": 80}
    assert supports(annotated("(b,(a,c,d,e));", other)) == {}


def test_unnamed_supports_go_after_the_trees_own():
    tree = annotated(FIVE.format("91/92", ""), FIVE.format("81/82", "71"))
    assert pair(tree).attributes == {"Support2": 92, "Support3": 81, "Support4": 82}
    assert (pair(tree).parent.support, pair(tree).parent.attributes) == (None, {"Support3": 71})
    assert nb.dumps(annotated(FIVE.format(91, 72), FIVE.format(80, 60)), "newick").strip() == (
        FIVE.format("91/80", "72/60")
    )


@pytest.mark.parametrize(
    ("label", "support", "attributes"),
    [
        ("[&posterior=0.90,height=3]", None, {"posterior": 0.9}),
        ("[&&NHX:B=90:S=x]", None, {"B": 90}),
        ('[&label="98/100",gCF=40,gDF1=9]', None, {"label": "98/100", "gCF": 40, "gDF1": 9}),
        ('[&label="Aves"]', None, {}),
        ("'[pp1=0.9;q1=0.6]'", None, {"pp1": 0.9, "q1": 0.6}),
        ("'98.0:g__Aus'", 98, {}),
        ("'0.99/-/87'", 0.99, {"Support3": 87}),
        (":1[97]", 97, {}),
    ],
)
def test_supports_count_wherever_they_stand(label, support, attributes):
    node = pair(annotated(FIVE.format("", ""), FIVE.format(label, "50")))
    assert (node.name, node.support, node.attributes) == (None, support, attributes)


def test_a_key_that_the_tree_has_is_never_replaced():
    ours, theirs = (FIVE.format(f"[&posterior={p},prob_stddev={p}]", "") for p in (0.9, 0.5))
    with pytest.warns(nb.LossWarning, match="a second 'prob_stddev'"):
        node = pair(annotated(ours, theirs))
    further = {"Support2": 0.5, "support2_type": "posterior"}
    assert node.attributes == {"posterior": 0.9, "prob_stddev": 0.9, **further}


def test_a_supports_kind_goes_with_it():
    other = FIVE.format('80[&support_type="alrt"]', "")
    node = pair(annotated(FIVE.format(91, 72), other))
    assert node.attributes == {"Support2": 80, "support2_type": "alrt"}


def test_with_other_tips_one_side_must_be_the_same():
    tree = nb.loads("((a,b),((c,d),(e,x)));")
    with pytest.warns(nb.InputWarning, match="'out'.*'x'.*--keep-tips"):
        report = nb.annotate(tree, nb.loads("(out,(a,b)90,((c,d)80,e)70);"))
    assert (report, supports(tree)) == ((3, ["out"], ["x"]), {"ab": 90, "cd": 80, "cdex": 90})


def test_near_misses_are_pointed_out_or_joined():
    ours, theirs = "((A_a,b),c,d,e);", "(('a a',b)90,c,d,e);"
    assert annotated(ours, theirs, loose=True).find("A_a").parent.support == 90
    with pytest.warns(nb.InputWarning), pytest.warns(nb.OptionWarning, match="loose=True"):
        annotated(ours, theirs)


@pytest.mark.parametrize(
    ("ours", "theirs", "said"),
    [
        ("((a,a),c,d);", ML, "the tree has two tips named 'a'"),
        (DATED, "((a,)9,c,d);", "the other tree has a tip with no name"),
        (DATED, "((a,(b)#H1)9,(#H1,c));", "network"),
        (DATED, "(a,b,c);", "no supports"),
        (DATED, ML + ML, "several"),
    ],
)
def test_what_cannot_be_matched_changes_nothing(ours, theirs, said):
    tree = nb.loads(ours)
    with pytest.raises(ValueError, match=said):
        nb.annotate(tree, io.StringIO(theirs))
    assert tree == nb.loads(ours)


@pytest.mark.parametrize(
    "text",
    [
        *(nb.dumps(nb.loads(ML), format) for format in ("nexus", "nhx", "phyloxml", "nexml")),
        *(start + ML for start in ("\ufeff\n", "[&U] ", "5 1\n", "best = ")),
        ML + "\n" + DATED,
    ],
)
def test_a_tree_is_told_by_its_content(text):
    tree = nb.loads(DATED)
    assert nb.annotate(tree, io.BytesIO(gzip.compress(text.encode()))).matched == 3


@pytest.mark.parametrize(
    "text",
    [
        "(id),x\na,1\n",
        "[id];x\na;1\n",
        "Hosts (cats, dogs);\nname;x\na;1\n",
        "Mass (log(g))\nname,x\na,1\n",
        "# From ((a,b),c);\nname,x\na,1\n",
        "name\tx\ttree\na\t1\t((a,b)9,c);\n",
        "muscle type,x\na,1\n",
        nb.dumps(nb.loads(DATED.replace("a:", "a[&x=1]:")), "csv"),
    ],
)
def test_a_table_stays_a_table(text):
    assert annotated(DATED, text).find("a").attributes["x"] == 1


@pytest.mark.parametrize("host", HOSTS)
def test_the_other_tree_may_be_a_hosts(host):
    tree = nb.loads(DATED)
    nb.annotate(tree, getattr(nb, f"to_{host}")(nb.loads(ML)))
    assert supports(tree) == {"ab": 95, "abc": 80, "de": 80}


def test_iqtrees_supports_on_a_beast_tree(tmp_path):
    beast, iqtree = FIXTURES / "beast/summary.tree", FIXTURES / "iqtree/two_supports.treefile"
    result = run("annotate", beast, iqtree, tmp_path / "both.tree", "--strict")
    assert result.stderr == "nwka: matched 6 of 6 internal branches\n"
    node, before = (nb.read(p).find("Ius_jus").parent for p in (tmp_path / "both.tree", beast))
    assert (node.support, node.length) == (65.8, before.length)
    assert node.attributes == {**before.attributes, "Support2": 58}


def test_the_command_counts_over_all_trees_and_refuses_slips(tmp_path):
    trees, other = tmp_path / "trees.nwk", tmp_path / "other.nwk"
    trees.write_text("((a,b),c,d,e);((a,c),(b,d),e);")
    result = run("annotate", trees, "-", "-", input=ML)
    assert result.stdout == "((a,b)95,c,d,e);\n((a,c),(b,d),e);\n"
    assert "matched 1 of 3 internal branches; no match for 1 of the other" in result.stderr
    assert run("annotate", trees, "-", "-", "--strict", input=ML).exit_code == 1
    assert "share no tip" in run("annotate", trees, "-", "-", input="((x,y)9,z,w);").stderr
    other.write_text(ML)
    assert (run("annotate", trees, other, other).exit_code, other.read_text()) == (2, ML)


@pytest.mark.parametrize("other", ["((a,b)0.4,(c,d)1);", "((a,b)1,(c,d)0.4);"])
def test_the_branch_at_a_root_gets_the_higher_support(other):
    assert supports(annotated("((a,b),c,d);", other)) == {"ab": 1}
    assert supports(annotated("[&U] ((a,b),(c,d));", other)) == {"ab": 1, "cd": 1}


def test_plain_newick_gets_a_keyed_support_as_its_label(tmp_path):
    other = tmp_path / "other.nwka"
    other.write_text("[&R] ((a,b)[&posterior=0.4],(c,d)[&posterior=0.9]);")
    for tree, expected in (
        ("((a,b),c,d);", "((a,b)0.9,c,d);"),
        ("((a,b)70,c,d);", "((a,b)70/0.9,c,d);"),
    ):
        done = run("annotate", "-", other, "-", "--to", "newick", input=tree)
        assert done.stdout.strip() == expected
