"""A value that an edit would make false is mended, dropped or named."""

import json
import pickle
import random
import warnings

import pytest

import nwka_bridge as nb
from tests.model.edits.test_rerooting import random_tree
from tests.support import tip_names

FIVE = "(((a,b){},c){},d,e);"


def edited(tree, method, *arguments, to="nwka", **options):
    """The tree's text, and all that the edit said."""
    tree = nb.loads(tree) if isinstance(tree, str) else tree
    with warnings.catch_warnings(record=True) as found:
        warnings.simplefilter("always")
        getattr(tree, method)(*arguments, **options)
    tree.rooted = None
    return nb.dumps(tree, to).strip(), " ".join(str(each.message) for each in found)


@pytest.mark.parametrize(
    ("text", "edit", "expected"),
    [
        ("((a,b)#1,(c,(d,e)));", ["unroot"], "(a,b,(c,(d,e))#1);"),
        ("((a,b) #1,(c,(d,e)));", ["unroot"], "(a,b,(c,(d,e)) #1);"),
        ("((a,b)#1,c);", ["unroot"], "(a,b,c #1);"),
        ("(((a,b)#1,c),d,e);", ["reroot", "a"], "(a,(b,(c,(d,e))#1));"),
        ("((a,b)#1,(c,d)#1,e);", ["reroot", "e"], "(e,((a,b)#1,(c,d)#1));"),
        ("((a,b)$1,(c,(d,e)));", ["unroot"], "((a,b)$1,c,(d,e));"),
        ("((a,b)$1,c,d);", ["reroot", ["a", "b"]], "((a,b)$1,(c,d)#1);"),
        ("(((a,b),x)$1,c,d);", ["drop_tips", "x"], "((a,b)$1,c,d);"),
        ("((a,x)#1,c,d);", ["drop_tips", "x"], "(a #1,c,d);"),
        ("((a,b)#1,(c,d)n);", ["strip", "internal-names"], "((a,b)#1,(c,d));"),
    ],
)
def test_pamls_marks_stay_on_their_branches(text, edit, expected):
    assert edited(text, *edit, to="newick") == (expected, "")


def test_a_clades_mark_never_comes_to_mark_the_rest():
    text, said = edited("((a,(b,x))$1,c,(d,e));", "reroot", "a", to="newick")
    assert text == "(a #1,((b,x)$1,(c,(d,e))#1)#1);"
    assert "'$1'" in said
    text, said = edited("(((a,b)#2,x)$1,c,d);", "drop_tips", "x", to="newick")
    assert text == "((a #1,b #1)#2,c,d);"
    assert "mark=#1" in said
    text, _ = edited("(((a:1,b:1):1,x:1)$1:0,c:1);", "collapse_shorter", 0.5, to="newick")
    assert text == "((a:1,b:1)$1:1,x #1:1,c:1);"


@pytest.mark.parametrize(
    ("text", "is_network"),
    [
        ("((a,b)#1,(c,d)#1,e);", False),
        ("((a#1,b#1),c);", False),
        ("((a,(b)#1),(#1,c));", True),
        ("((a,(b)X#1),(X#1,c));", True),
    ],
)
def test_marks_are_no_network(text, is_network):
    assert bool(nb.loads(text).hybrids()) == is_network


def test_a_calibration_is_the_nodes():
    text, said = edited("(((a,b),x)'>0.5',c);", "drop_tips", "x")
    assert text == "((a,b),c);" and "'>0.5'" in said
    assert edited("((a,b)'>0.5',c);", "strip", "supports") == ("((a,b)'>0.5',c);", "")
    assert "calibrations" in edited("((a,b)'B(1,2)',c,d);", "reroot", "a")[1]


@pytest.mark.parametrize(
    ("low", "high"),
    [
        ("30/40", "100/99"),
        ("100/40", "100/99"),
        ("[&posterior=0.4]", "[&posterior=1.0]"),
        ("[&gCF=90,posterior=0.4]", "[&gCF=10,posterior=1.0]"),
        ("'[q1=0.9;pp1=0.5]'", "'[q1=0.4;pp1=1.0]'"),
        ("'0.6/-'", "'0.99/-'"),
    ],
)
def test_a_joined_branch_has_the_higher_support(low, high):
    for one, other in ((low, high), (high, low)):
        pruned = edited(f"(((a,b){one},x){other},c,d);", "drop_tips", "x")[0]
        assert nb.loads(pruned) == nb.loads(f"((a,b){high},c,d);")
        unrooted = edited(f"((a,b){one},(c,d){other});", "unroot")[0]
        assert nb.loads(unrooted) == nb.loads(f"(a,b,(c,d){high});")


def test_a_clade_keeps_its_taxon_under_a_higher_support():
    text, said = edited("((((a,b)'91:g__A',x)100,y)'95:f__B',c,d);", "drop_tips", ["x", "y"])
    assert text == "((a,b)'100:g__A',c,d);" and "'f__B'" in said


def sequences(dataset):
    """Of the tips."""
    found, waiting = {}, [(dataset["tree"], dataset["root_sequence"]["nuc"])]
    for node, sequence in waiting:
        for old, site, new in node.get("branch_attrs", {}).get("mutations", {}).get("nuc", []):
            assert sequence[int(site) - 1] == old
            sequence = sequence[: int(site) - 1] + new + sequence[int(site) :]
        waiting += [(child, sequence) for child in node.get("children", [])]
        found |= {} if node.get("children") else {node["name"]: sequence}
    return found


@pytest.mark.parametrize("seed", range(40))
def test_an_auspice_tip_keeps_its_genotype(seed):
    rng = random.Random(seed)
    tree = random_tree(rng)
    tree.attributes["auspice"] = json.dumps({"root_sequence": {"nuc": "AAAA"}})
    genotypes = {None: "AAAA"}
    for node in tree.nodes():
        above, site, base = genotypes[node.parent], rng.randrange(4), rng.choice("ACGT")
        genotypes[node] = above[:site] + base + above[site + 1 :]
        node.attributes = {"mutations.nuc": [f"{above[site]}{site + 1}{base}"]}
    expected = {tip.name: genotypes[tip] for tip in tree.tips()}
    for method in rng.sample(
        ["reroot", "unroot", "collapse_shorter", "keep_tips", "keep_clade"], 5
    ):
        names = tip_names(tree)
        given = {"reroot": [rng.choice(names)], "unroot": [], "collapse_shorter": [3]}
        some = [rng.sample(names, max(2, len(names) // 2))]
        text, _ = edited(tree, method, *given.get(method, some), to="auspice")
        assert sequences(json.loads(text)).items() <= expected.items()


def test_timed_mutations_keep_their_times():
    text = "((a:[&mutations={A1T,0.2,C3G,0.9}]1,b:1):[&mutations={C2G,0.25}]1,c:2,d:1);"

    def mutations(*edit):
        tree = nb.loads(edited(text, *edit)[0])
        return [node.attributes["mutations"] for node in tree.nodes() if node.attributes]

    assert mutations("drop_tips", "b") == [["C2G", 0.25, "A1T", 1.2, "C3G", 1.9]]
    assert mutations("reroot", "a") == [["C3G", 0.4], ["T1A", 0.3], ["G2C", 0.75]]
    assert mutations("collapse_shorter", 2)[1] == ["C2G", 0.25]
    without_lengths, said = edited("((a[&mutations={A1T,0.2}],b),c);", "drop_tips", "b")
    assert without_lengths == "(a,c);" and "'mutations'" in said


def test_counts_of_substitutions_add_up():
    text, said = edited("((a[&S=1,N=2,S_median=1],b)[&S=3,N=4],c);", "drop_tips", "b")
    assert text == "(a[&S=4,N=6],c);" and "'S_median'" in said


def test_the_mutations_of_a_long_ladder_are_joined_in_order():
    steps = range(1, 3001)
    rungs = "".join(f",t{i})[&mutations={{A{i}T}}]" for i in steps)
    tree = nb.loads("(" * 3001 + f"a{rungs},z);")
    tree.keep_tips(["a", "z"])
    assert tree.find("a").attributes["mutations"] == [f"A{i}T" for i in reversed(steps)]


def test_a_sampled_ancestor_does_not_vanish_unnamed():
    text = "(((a:1)fossil:1,b:2):1,c:3);"
    assert "'fossil'" in edited(text, "drop_tips", "a")[1]
    assert "'fossil'" in edited(text, "keep_tips", ["b", "c"])[1]
    assert "tips below it" in edited(text, "drop_tips", "fossil")[1]


@pytest.mark.parametrize(
    ("text", "edit"),
    [
        ("((a{0}:1,b:1)[&posterior=0.1]:5,c:6,d:6);", ["collapse_below", 0.5]),
        ("((a{0}:1,b:1){0}:1,c:6,d:6);", ["drop_tips", "b"]),
        ("(a{0}:1,(b:1,c:1):5);", ["root_at_midpoint"]),
    ],
)
def test_a_longer_branch_loses_the_summary_of_its_old_length(text, edit):
    result, said = edited(text.format("[&length_95%_HPD={0.9,1.1}]"), *edit)
    assert "HPD" not in result and "'length_95%_HPD'" in said


def test_generaxs_b_follows_the_length():
    node = "{0}[&&NHX:H=N:B={0}]".format
    text = f"((a:{node(1)},b:{node(2)}):{node(0.3)},c:{node(1)}):{node(0)};"
    tree = nb.loads(text)
    assert "confidence" not in nb.dumps(tree, "phyloxml")
    edited(tree, "reroot", "a")
    assert [n.attributes["B"] for n in tree.nodes() if n.parent] == [0.5, 0.5, 2, 1.3]
    with pytest.raises(ValueError, match="no branch has a support"):
        tree.collapse_below(50)


@pytest.mark.parametrize(
    "key", ["rate_0.95_HPD", "length_95%CredInt", "branch_rates", "rootstrap", "ccp", "qc", "S"]
)
def test_keys_of_more_programs_stay_on_their_branch(key):
    first, second = (
        f"[&{key}={value},N=3]" if key == "S" else f"[&{key}={value}]" for value in "97"
    )
    expected = f"(a,(b,(c,(d,e){second}){first}));"
    assert edited(FIVE.format(first, second), "reroot", "a") == (expected, "")


def test_a_summary_goes_with_a_key_that_the_user_names():
    result = edited("((a,b)[&dS=1,dS_median=2],c,d);", "reroot", "a", branch_keys="dS")
    assert result == ("(a,(b,(c,d)[&dS=1,dS_median=2]));", "")


@pytest.mark.parametrize("key", ["height", "age_95%_HPD", "num_date", "CI_date", "div"])
@pytest.mark.parametrize("edit", [["reroot", "a"], ["root_at_midpoint"], ["unroot"]])
def test_values_that_depend_on_the_root_are_named(key, edit):
    assert f"old one: '{key}'" in edited(f"((a:1,b:1)[&{key}=1]:3,c:1);", *edit)[1]


def test_nothing_is_said_of_a_root_that_stays_or_of_the_tips_dates():
    assert edited("((a:1,b:1)[&height=1]:3,c:1);", "reroot", "c")[1] == ""
    assert edited("((a[&date=2020]:1,b[&date=2021]:1):3,c:1);", "reroot", "a")[1] == ""


def test_divergences_count_from_the_root_that_a_clade_left():
    assert "'div'" in edited("(((a,b)[&div=2]:1,c):1,d);", "keep_clade", ["a", "b"])[1]


@pytest.mark.parametrize(
    ("label", "is_named"),
    [("95_100", True), ("-1", True), ("95|0.9", True), ("Node1", False), ("'9604'", False)],
)
def test_a_label_that_may_be_a_support_is_named(label, is_named):
    said = edited(FIVE.format(label, ""), "reroot", "a")[1]
    assert (f"{label!r} stayed" in said, bool(said)) == (is_named, is_named)


def test_a_loss_names_its_keys_and_keeps_its_counts():
    tree = nb.loads("((a[&prob=1,host=x],b[&prob=1])[&prob=0.9],c[&prob=1]);")
    with pytest.raises(nb.LossError) as raised:
        nb.dumps(tree, "newick", strict=True)
    for error in (raised.value, pickle.loads(pickle.dumps(raised.value))):
        assert error.counts == {"support": 3, "attribute": 5}
        assert "tip's support (3)" in str(error)
        assert str(error).endswith("; the attributes are 'prob', 'host'")


def test_a_loss_names_only_the_commonest_of_many_keys():
    tips = ",".join(f"t[&rate=1,k{i}=2]" for i in range(2000))
    with pytest.raises(nb.LossError, match=r"\(4000\); the attributes include 'rate', 'k0'"):
        nb.dumps(nb.loads(f"({tips});"), "newick", strict=True)
