import io
import re
from itertools import product

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import nwka_bridge as nb
from tests import strategies
from tests.adapters.libraries import LIBRARIES
from tests.support import CASES, FIXTURES, INSTALLED, case_bytes, each_fixture, recorded

more = settings(max_examples=max(300, settings().max_examples))
chains = st.lists(st.tuples(st.sampled_from(INSTALLED), st.booleans()), min_size=1, max_size=4)
# A host shows `.5` as a support, and ETE lets NHX's keys overrule the fields. What it shows wins.
SHOWN_OTHERWISE = re.compile(rb"\)[-.][0-9]|NHX[^\]]*:(?:name|dist|support)=")


def through(tree, chain):
    for host, typed in chain:
        tree = nb.convert(tree, host, typed=typed)
    return nb.convert(tree)


@each_fixture
@pytest.mark.parametrize(("first", "second"), list(product(INSTALLED, repeat=2)))
def test_every_pair_of_hosts_on_every_fixture(path, first, second):
    for index in (0, -1):
        returned = through(nb.read(path, index=index), [(first, True), (second, True)])
        assert nb.diff(returned, nb.read(path, index=index)) == []


@more
@given(strategies.trees(comments=strategies.texts), chains)
def test_random_trees_through_random_chains(tree, chain):
    assert nb.diff(through(tree, chain), tree) == []


@more
@given(strategies.tree_texts, chains)
def test_random_text_through_random_chains(text, chain):
    with recorded():
        try:
            tree = nb.loads(text)
        except nb.ParseError:
            return
    assert nb.diff(through(tree, chain), tree) == []


def drop_ins(text):
    import dendropy
    from Bio import Phylo

    with nb.register():
        yield dendropy.Tree.get(file=io.BytesIO(text), schema="nwka", preserve_underscores=True)
        yield next(Phylo.parse(io.BytesIO(text), "nwka"))
        if "skbio" in INSTALLED:
            from skbio import TreeNode

            yield TreeNode.read(io.BytesIO(text), "nwka", convert_underscores=False, index=0)
    for host in sorted({"ete3", "ete4"} & set(INSTALLED)):
        yield getattr(nb, f"read_{host}")(text, index=0)


@more
@given(strategies.tree_texts.map(str.encode) | st.sampled_from(CASES).map(case_bytes))
def test_every_drop_in_reader_loses_nothing(text):
    with recorded():
        try:
            tree = nb.loads(text, index=0)
        except nb.ParseError:
            return
        assume(not SHOWN_OTHERWISE.search(text))
        assert [nb.diff(native, tree) for native in drop_ins(text)] == [[]] * len(INSTALLED)


@pytest.mark.parametrize("host", INSTALLED)
def test_an_empty_name_before_a_support_is_still_a_name(host):
    text = "(first,''[87]);"
    with nb.register():
        assert nb.diff(LIBRARIES[host].read(text), nb.loads(text)) == []


def test_roundtrip_sets_the_hosts_own_beside_the_bridge():
    trips = {(t.host, t.route): t for t in nb.roundtrip(FIXTURES / "beast/summary.tree")}
    assert all(trips[host, "bridge"].ok for host in INSTALLED)
    assert "NewickError" in trips["ete3", "own"].error
    assert trips["biopython", "own"].features["lengths"] == "changed"
    assert trips["dendropy", "bridge"].features["supports"] == "absent"
    with nb.register(override=True):
        assert nb.roundtrip(FIXTURES / "beast/summary.tree", "ete3")[0].error


def test_the_assertion_helper():
    tree = nb.loads("(a[&x=1],b);")
    nb.assert_roundtrip(tree)
    nb.assert_roundtrip(FIXTURES / "made/prophyle.nw", through=lambda t: nb.to_ete3(t).copy())
    with pytest.raises(AssertionError, match="node 1 'a': attribute 'x': 1 != absent"):
        nb.assert_roundtrip(tree, through=lambda t: nb.to_ete3(t).copy("newick"))


ALLOWANCES = {"tolerance": 1e-3, "ignore_order": True, "ignore": ["x"]}


def rounds_reorders_and_drops(tree):
    tree = nb.loads(nb.dumps(tree, precision=4, drop=["x"]))
    tree.ladderize()
    return tree


@pytest.mark.parametrize("left_out", ALLOWANCES)
def test_the_assertion_helper_passes_a_tool_only_with_each_allowance(left_out):
    tree = nb.loads("((b[&x=1,y=2]:0.123456789,a:1):1,c:1);")
    nb.assert_roundtrip(tree, through=rounds_reorders_and_drops, **ALLOWANCES)
    assert nb.diff(tree, rounds_reorders_and_drops(tree), **ALLOWANCES) == []
    others = {key: value for key, value in ALLOWANCES.items() if key != left_out}
    with pytest.raises(AssertionError, match="the round trip changed the trees"):
        nb.assert_roundtrip(tree, through=rounds_reorders_and_drops, **others)
