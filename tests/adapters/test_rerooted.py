"""Saving a tree that a library has rerooted: what is put back, what is left, and what is said."""

import io
import warnings

import pytest
from Bio import Phylo

import nwka_bridge as nb
from tests.adapters.libraries import LIBRARIES, each_route, opened
from tests.support import ETE4, HOSTS, SKBIO, needs_ete4, saved

pytestmark = [
    pytest.mark.usefixtures("registered"),
    pytest.mark.filterwarnings("ignore:the library's rerooting"),
]
each_host = pytest.mark.parametrize("host", HOSTS)

LADDER = "(((a:1,b:1)70:1,c:1)80:1,d:1,e:1);"
RATES = "((((a:1,b:1)60[&rate=6]:1,c:1)70[&rate=7]:1,d:1)80[&rate=8]:1,(e:1,f:1)90[&rate=9]:1,g:1);"
TRUE_RATES = {"cdefg": (60, 6), "defg": (70, 7), "efg": (80, 8), "ef": (90, 9)}
PUT_BACK, UNSURE = "have been put back", "may be on other branches"


def rooted_on_a(host, text, route="converter"):
    library = opened(host, text, route)
    library.root_on(library.above("a"))
    return library


def above(tree, tips):
    return tree.common_ancestor(list(tips))


def rates_in(tree):
    """The support and the rate of each clade that has either, by its tips."""
    found = {
        "".join(sorted(tip.name for tip in node.tips())): (
            node.support,
            node.attributes.get("rate"),
        )
        for node in tree.nodes()
    }
    return {tips: values for tips, values in found.items() if values != (None, None)}


def has(said, words):
    return any(words in message for message in said)


@each_host
@each_route
def test_values_are_put_back_and_the_warning_says_how_to_get_a_mended_tree(host, route):
    library = rooted_on_a(host, RATES, route)
    back, said = saved(library.tree)
    assert rates_in(back) == TRUE_RATES
    assert len(said) == 1 and "'rate'" in said[0] and f"nb.convert(tree, {host!r})" in said[0]
    back, said = saved(nb.convert(library.tree, host))
    assert (rates_in(back), said) == (TRUE_RATES, [])


@each_host
@pytest.mark.parametrize("target", HOSTS)
def test_the_next_library_shows_the_supports_on_their_branches(host, target):
    there = LIBRARIES[target](nb.convert(rooted_on_a(host, LADDER).tree, target))
    assert [there.support(there.above(tips)) for tips in ("de", "cde")] == [80, 70]


@pytest.mark.parametrize("host", ["dendropy", "ete3", "biopython"])
@pytest.mark.parametrize("form", ["{}", "#NEXUS\nbegin trees; tree t = {} end;"])
def test_the_override_is_mended_too(host, form):
    back, said = saved(rooted_on_a(host, form.format(RATES), "override").tree)
    assert rates_in(back) == TRUE_RATES and has(said, PUT_BACK)


def in_our_format(host, tree):
    if host == "dendropy":
        return tree.as_string("nwka")
    handle = io.StringIO()
    Phylo.write(tree, handle, "nwka") if host == "biopython" else tree.write(handle, format="nwka")
    return handle.getvalue()


@pytest.mark.parametrize("host", ["dendropy", "biopython", SKBIO])
def test_our_format_inside_a_library_is_mended_and_warns(host):
    with pytest.warns(nb.InputWarning, match=PUT_BACK):
        text = in_our_format(host, rooted_on_a(host, RATES).tree)
    assert rates_in(nb.loads(text)) == TRUE_RATES


@each_host
def test_putting_back_is_no_loss_to_strict(host):
    tree = rooted_on_a(host, RATES).tree
    assert rates_in(nb.convert(tree, strict=True)) == TRUE_RATES
    assert rates_in(nb.loads(nb.dumps(tree, strict=True))) == TRUE_RATES


@pytest.mark.parametrize("host", ["dendropy", "ete3", "biopython"])
def test_strict_refuses_to_drop_the_rate_of_half_a_branch(host):
    text = "(((a:1,b:1)[&rate=1]:1,c:1)[&rate=2]:1,(d:1,e:1)[&rate=3]:1);"
    with pytest.raises(nb.LossError, match="rate"):
        nb.dumps(rooted_on_a(host, text).tree, strict=True)


@each_host
def test_many_trees_give_one_warning(host):
    trees = [rooted_on_a(host, RATES).tree for _ in range(3)]
    assert len(saved(trees)[1]) == 1
    with pytest.warns(nb.InputWarning) as said:
        nb.convert(iter(trees), "dendropy")
    assert len(said) == 1


@each_host
@each_route
def test_nothing_is_said_when_nothing_had_to_move(host, route):
    assert saved(rooted_on_a(host, "(((a:1,b:1):1,c:1):1,d:1,e:1);", route).tree)[1] == []
    library = opened(host, RATES, route)
    library.children(library.root()).reverse()
    library.copy()
    assert saved(library.tree)[1] == []
    library.root_on(library.above("g"))  # No branch of a clade is turned.
    back, said = saved(library.tree)
    assert (rates_in(back), said) == (rates_in(nb.loads(RATES)), [])


@pytest.mark.parametrize("host", ["ete3", ETE4, SKBIO])
def test_nothing_is_said_of_supports_that_the_library_has_moved_itself(host):
    back, said = saved(rooted_on_a(host, LADDER).tree)
    assert (above(back, "de").support, above(back, "cd").support, said) == (80, 70, [])


@pytest.mark.parametrize("host", ["dendropy", "biopython"])
@each_route
def test_supports_that_were_put_right_by_hand_stay(host, route):
    library = rooted_on_a(host, LADDER, route)
    for clade in library.clades():
        library.set_support(clade, {2: 80, 3: 70}.get(len(library.tips(clade))))
    back, said = saved(library.tree)
    assert (above(back, "de").support, above(back, "cd").support, said) == (80, 70, [])


@pytest.mark.parametrize("host", ["dendropy", "biopython"])
def test_supports_that_were_also_changed_are_kept_as_shown_and_told(host):
    library = rooted_on_a(host, LADDER)
    for clade in library.clades():
        library.set_support(clade, library.support(clade) and library.support(clade) / 100)
    back, said = saved(library.tree)
    assert [node.support for node in back.nodes() if node.support] == [0.7, 0.8]
    assert has(said, UNSURE) and not has(said, PUT_BACK)


@each_host
def test_without_rerooting_supports_that_were_swapped_stay_swapped(host):
    library = opened(host, LADDER)
    for clade, support in zip(library.clades(), (70, 80), strict=True):
        library.set_support(clade, support)
    back, said = saved(library.tree)
    assert (above(back, "ac").support, above(back, "ab").support, said) == (70, 80, [])


@each_host
@each_route
def test_edits_of_other_things_after_rerooting_win_and_stop_no_mending(host, route):
    library = rooted_on_a(host, RATES, route)
    library.set_key(library.above("ef"), "rate", 99)
    library.set_support(library.above("ef"), 55)
    library.set_key(library.above("g"), "host", "cat")
    back, said = saved(library.tree)
    assert rates_in(back) == TRUE_RATES | {"ef": (55, 99)}
    assert back.find("g").attributes["host"] == "cat" and not has(said, UNSURE)


@each_host
def test_a_key_that_is_set_on_a_turned_branch_stays_where_it_was_set(host):
    library = rooted_on_a(host, RATES)
    library.set_key(library.above("defg"), "rate", 99)
    back, said = saved(library.tree)
    assert rates_in(back)["defg"] == (70, 99) and has(said, UNSURE)


def check_right_or_told(library, true):
    back, said = saved(library.tree)
    found = rates_in(back)
    for index in (0, 1):
        values = [pair[index] for pair in found.values() if pair[index] is not None]
        assert len(values) == len(set(values))
    assert found == true or has(said, UNSURE)


@each_host
@each_route
@pytest.mark.parametrize("tips", [*TRUE_RATES])
def test_collapsing_after_rerooting_puts_no_value_on_two_branches(host, route, tips):
    library = rooted_on_a(host, RATES, route)
    library.collapse(library.above(tips))
    check_right_or_told(library, {key: pair for key, pair in TRUE_RATES.items() if key != tips})


@each_host
@each_route
@pytest.mark.parametrize("tips", [*TRUE_RATES])
def test_a_graft_after_rerooting_keeps_its_own_values(host, route, tips):
    library = rooted_on_a(host, RATES, route)
    other = opened(host, "((x:1,y:1)51[&rate=1]:1,z:1,w:1);", route)
    library.graft(library.above(tips), other.above("xy"))
    true = {key + "xy" * (tips in key): pair for key, pair in TRUE_RATES.items()}
    check_right_or_told(library, true | {"xy": (51, 1)})


@each_host
@each_route
@pytest.mark.parametrize("tips", ["xy", "xyz"])
def test_rooting_inside_a_graft_puts_no_value_on_two_branches(host, route, tips):
    library = opened(host, RATES, route)
    other = opened(host, "(((x:1,y:1)55:1,z:1):1,v:1,w:1);", route)
    library.graft(library.above("ef"), other.above(tips))
    library.root_on(library.above("x"))
    check_right_or_told(library, {"abcdg": (90, 9), "abcd": (80, 8), "abc": (70, 7), "ab": (60, 6)})


@each_host
@each_route
def test_one_clade_of_a_rerooted_tree_has_no_wrong_value(host, route):
    """The values of the clade's own branch may be on a node outside it, and are then left out."""
    library = rooted_on_a(host, RATES, route)
    for tips, true in TRUE_RATES.items():
        found = rates_in(saved(library.above(tips))[0])
        assert set(found.pop(tips, ())) <= {*true, None}
        assert found == {k: v for k, v in TRUE_RATES.items() if k in tips and k != tips}


@each_host
def test_a_mark_and_astrals_label_stay_on_their_branch(host):
    back = saved(rooted_on_a(host, "(((a:1,b:1) #1:1,c:1):1,d:1,e:1);").tree)[0]
    assert above(back, "cd").attributes["mark"] == "#1"
    text = "(((a:1,b:1)'[q1=0.5;pp1=0.7]':1,c:1)'[q1=0.6;pp1=0.8]':1,d:1,e:1);"
    back = saved(rooted_on_a(host, text, "drop-in").tree)[0]
    assert above(back, "de").name == "[q1=0.6;pp1=0.8]"


@each_host
def test_a_support_keeps_its_companions(host):
    first, second = '[&prob=0.55,prob(percent)="55"]', '[&prob=1.0,prob(percent)="100"]'
    library = rooted_on_a(host, f"(((a:1,b:1){first}:1,c:1){second}:1,d:1,e:1);", "drop-in")
    node = above(saved(library.tree)[0], "de")
    assert (node.support, node.attributes["prob(percent)"]) == (1, "100")


@each_host
def test_the_tags_of_a_network_are_no_marks(host):
    """Nor is `#2`, whose other place has been pruned."""
    library = opened(host, "((((a:1,#1:1)90:1,(b:1)#1:1)#2:1,c:1)70:1,d:1,e:1);")
    library.root_on(library.above("b"))
    assert not any("mark" in node.attributes for node in saved(library.tree)[0].nodes())


@pytest.mark.parametrize("host", ["dendropy", "ete3", SKBIO])
@each_route
def test_rooting_on_the_roots_own_branch_changes_no_posterior(host, route):
    text = "(((a:1,b:1)[&posterior=0.9]:1,c:2)[&posterior=0.6]:1,(d:1,e:1)[&posterior=0.8]:2);"
    library = opened(host, text, route)
    library.root_on(library.above("de"))
    back = saved(library.tree)[0]
    assert [above(back, tips).attributes["posterior"] for tips in ("ac", "de")] == [0.6, 0.8]
    assert {node.support for node in back.nodes()} == {None}


@needs_ete4
def test_ete4_reroots_a_beast_tree_once_the_roots_children_show_no_support():
    text = "(((a:1,b:1)[&posterior=0.9]:1,c:2)[&posterior=0.6]:1,(d:1,e:1)[&posterior=0.8]:2);"
    tree = nb.read_ete4(text)
    for child in tree.children:
        child.support = None
    tree.set_outgroup(tree["a"])
    back = saved(tree)[0]
    assert [above(back, tips).attributes["posterior"] for tips in ("cd", "de")] == [0.9, 0.8]


HEIGHTS = "(((a:1,b:1)[&height=1]:1,c:2)[&height=2]:1,d:3)[&height=3];"


@each_host
@each_route
def test_heights_are_told_to_be_those_of_the_old_root(host, route):
    assert has(saved(rooted_on_a(host, HEIGHTS, route).tree)[1], "'height'")


@each_host
def test_the_root_of_a_pruned_tree_has_its_own_height_or_it_is_told(host):
    library = opened(host, HEIGHTS, "drop-in")
    library.keep(["a", "b"])
    back, said = saved(library.tree)
    assert above(back, "ab").attributes.get("height") == 1 or has(said, "'height'")


def test_saving_leaves_the_librarys_tree_as_it_is():
    library = rooted_on_a("biopython", LADDER)
    before = library.tree.format("newick")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        assert nb.dumps(library.tree) == nb.dumps(library.tree)
    assert library.tree.format("newick") == before
