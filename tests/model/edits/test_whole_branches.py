"""What measures a whole branch is summed, shared out, or dropped and reported."""

import pickle
import warnings

import pytest

import nwka_bridge as nb
from tests.model.edits.test_nothing_false import edited

CLOCK = (
    "((a:1[&B IgrBrlens 1.5],b:1[&B IgrBrlens 1.0]):1[&B IgrBrlens 2.0],"
    "c:2[&B IgrBrlens 2.0],d:2[&B IgrBrlens 2.0]);"
)
ASTRAL = "(((a,b){0},c){0},d,e);"


def after(text, method, *arguments):
    """The edited tree, and all that the edit said."""
    tree = nb.loads(text)
    return tree, edited(tree, method, *arguments)[1]


def joined_value(key, lower, upper):
    text = f"((a[&{key}={lower}]:1,b:1)[&{key}={upper}]:1,c:2,d:2);"
    tree, said = after(text, "drop_tips", "b")
    return tree.find("a").attributes.get(key), said


@pytest.mark.parametrize("key", ["IgrBrlens", "TK02Brlens", "state.count", "b_N", "b_u_S"])
def test_what_adds_up_is_summed(key):
    assert joined_value(key, 0.1, 0.2) == (0.3, "")


def test_counts_are_summed_site_by_site():
    assert joined_value("state.count", "{1,0}", "{2,5}") == ([3, 5], "")


@pytest.mark.parametrize(
    ("key", "lower", "upper"),
    [
        ("effectivebrlenIgrBrlens_mean", 2, 3),
        ("state.count_median", 2, 3),
        ("state.count", "{1,0}", "{2}"),
        ("history", "{{0.5,UK,US}}", "{{1.5,CN,UK}}"),
        ("start_state_1", 0, 1),
        ("rootstrap", '"20"', '"30"'),
    ],
)
def test_the_rest_is_dropped_and_named(key, lower, upper):
    value, said = joined_value(key, lower, upper)
    assert value is None
    assert "attribute (2)" in said and repr(key) in said


def test_revbayes_history_is_dropped():
    value, said = joined_value("map_character_history", "{0,1}", "{1,1}")
    assert value is None and "SIMMAP history (2)" in said


def test_an_effective_length_is_not_summed_from_a_part():
    tree, said = after("((a:1[&B IgrBrlens 1.5],b:1):1,c:2,d:2);", "drop_tips", "b")
    assert not tree.find("a").attributes and "'IgrBrlens'" in said


def test_a_samples_own_values_stay():
    text = "((a[&history=travel,read.count=7]:1,b:1):1,c:2,d:2);"
    expected = "(a[&history=travel,read.count=7]:2.0,c:2,d:2);"
    assert edited(text, "drop_tips", "b") == (expected, "")


def test_the_count_and_the_length_that_share_a_key():
    branch = ":1[&E CppEvents {}][&B CppEvents {}]".format
    text = f"((a{branch(1, 0.5)},b:1){branch(2, 0.25)},c:2,d:2);"
    written, said = edited(text, "drop_tips", "b", to="nexus")
    assert "a:2.0[&E CppEvents 3][&B CppEvents 0.75]," in written and not said


def test_mrbayes_gets_a_sum_in_its_own_spelling():
    assert "a:2.0[&B IgrBrlens 3.5]" in edited(CLOCK, "drop_tips", "b", to="nexus")[0]


@pytest.mark.parametrize(
    "edit", [["reroot", "a"], ["root_at_midpoint"], ["collapse_shorter", 1.5], ["unroot"]]
)
def test_the_effective_distance_between_tips_holds(edit):
    tree, said = after(CLOCK, *edit)
    fork = tree.common_ancestor(["a", "c"])
    paths = ([tip, *tip.ancestors()] for tip in map(tree.find, "ac"))
    path = [node for nodes in paths for node in nodes[: nodes.index(fork)]]
    assert (sum(node.attributes["IgrBrlens"] for node in path), said) == (5.5, "")


def test_a_new_root_does_not_double_a_count():
    tree, _ = after("((a[&state.count=3]:1,b:1):1,c:2,d:2);", "reroot", "a")
    assert [side.attributes["state.count"] for side in tree.root.children] == [3, 0]


def test_a_turned_branch_loses_its_start_state_and_a_node_keeps_its_own():
    tree, said = after("((a:1,b:1)[&start_state_1=0,end_state_1=1]:1,c:2,d:2);", "reroot", "a")
    assert dict(tree.find("b").parent.attributes) == {"end_state_1": 1}
    assert not tree.find("c").parent.attributes and "'start_state_1'" in said


def test_rootstrap_is_no_support_and_keeps_its_id():
    text = '((a,b)[&id="1",rootstrap="8"],c,d);'
    assert edited(text, "reroot", "a") == ('(a,(b,(c,d)[&id="1",rootstrap="8"]));', "")
    with pytest.raises(ValueError, match="no branch has a support"):
        nb.loads(text).collapse_below(50)


@pytest.mark.parametrize("label", ["'[q1=0.6;q2=0.3;q3=0.1]'", "[&q1=0.6,q2=0.3,q3=0.1]"])
@pytest.mark.parametrize("edit", [["ladderize"], ["reroot", "a"]])
def test_a_new_order_of_children_is_told_for_astrals_other_topologies(label, edit):
    assert "'q2', 'q3' are for the two other" in edited(ASTRAL.format(label), *edit)[1]


def test_nothing_is_told_if_the_order_stays_or_does_not_matter():
    assert edited("(d,e,(a,b)'[q1=0.6;q2=0.3;q3=0.1]');", "ladderize")[1] == ""
    assert edited(ASTRAL.format("'[pp1=0.6]'"), "ladderize")[1] == ""


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("((a:1,b):1,c:nan);", ["the length is missing or NaN above 2 nodes"]),
        ("((a:1,b:0):1,c:1);", []),
    ],
)
def test_qiime2_is_told_of_branches_without_a_length(text, said):
    with warnings.catch_warnings(record=True) as found:
        warnings.simplefilter("always")
        assert nb.dumps(nb.loads(text), program="qiime2") == text + "\n"
    assert [str(each.message).partition(",")[0] for each in found] == said


def test_a_prune_says_what_it_dropped_and_why():
    text = "(((a,b)90,c)[&height=2,host=x,posterior=0.5],d,e);"
    assert edited(text, "drop_tips", ["b", "c"])[1] == (
        "the edit dropped: attribute (2), support (2), of which 2 belonged to nodes that were "
        "removed, 2 described only a part of a joined branch; the attributes are 'height', 'host'"
    )
    with pytest.raises(nb.LossError, match="the edit would drop: ") as raised:
        nb.loads(text).drop_tips(["b", "c"], strict=True)
    copy = pickle.loads(pickle.dumps(raised.value))
    assert (copy.counts, str(copy)) == ({"attribute": 2, "support": 2}, str(raised.value))
