import random
from collections import defaultdict
from itertools import combinations

import dendropy
import pytest

import nwka_bridge as nb
from tests.support import FIXTURES, ladder, recorded, tip_names


def rerooted(text, outgroup, **options):
    tree = nb.loads(text)
    with recorded() as found:
        tree.reroot(outgroup, **options)
    assert tree.rooted is True
    return nb.dumps(tree).removeprefix("[&R] ").strip(), found[0].counts if found else {}


def random_tree(rng):
    """With polytomies and unary nodes, a root of one to four children, and values on all."""
    nodes = [f"t{i}:{rng.randint(0, 999) / 100}" for i in range(rng.randint(2, 12))]
    number = 0
    while len(nodes) > 1 or rng.random() < 0.1:
        rng.shuffle(nodes)
        size, number = rng.choice([1, 2, 2, 2, 3, 4]), number + 1
        label = f"n{number}/{number}/{number + 100}[&rate={number}.50,host=h{number}]"
        label = label if rng.random() < 0.8 else ""
        nodes[:size] = [f"({','.join(nodes[:size])}){label}:{rng.randint(0, 999) / 100}"]
    return nb.loads(f"[&U] {nodes[0]};")


def bipartitions(tree):
    """Each one's total length, its supports and its rates. The key is the side without t0."""
    everything = frozenset(tip_names(tree))
    lengths, values, rates = defaultdict(float), defaultdict(set), defaultdict(set)
    for node in tree.nodes():
        side = frozenset(tip_names(node))
        side = everything - side if "t0" in side else side
        lengths[side] += node.length or 0
        if node.support is not None and 1 < len(side) < len(everything) - 1:
            values[side].add((node.support, node.attributes["Support2"]))
            rates[side].add(node.attributes["rate"])
    return dict(lengths), values, rates


def distances(tree):
    paths = {tip.name: {tip, *tip.ancestors()} for tip in tree.tips()}
    pairs = combinations(sorted(paths), 2)
    return {(a, b): sum(node.length for node in paths[a] ^ paths[b]) for a, b in pairs}


def own_values(tree):
    inner = (node for node in tree.nodes() if node.name and not node.is_tip)
    return {(node, node.name, node.attributes["host"]) for node in inner}


@pytest.mark.parametrize("seed", range(300))
def test_every_branch_keeps_its_values(seed):
    rng = random.Random(seed)
    tree = random_tree(rng)
    everything = set(tip_names(tree))
    for _ in range(3):
        (lengths, values, rates), apart, own = bipartitions(tree), distances(tree), own_values(tree)
        side = set(rng.choice(sorted(sorted(side) for side in lengths if side)))
        outgroup = rng.choice([side, everything - side])
        with recorded() as found:
            tree.reroot(sorted(outgroup), branch_keys="rate")
        losses = getattr(found[0], "counts", {}) if found else {}

        assert tree.rooted is True
        assert tree.root.parent is None
        assert all(child.parent is node for node in tree.nodes() for child in node.children)
        assert len(tree.root.children) == 2
        assert outgroup in [set(tip_names(child)) for child in tree.root.children]
        assert distances(tree) == pytest.approx(apart)
        new_lengths, new_values, new_rates = bipartitions(tree)
        assert new_lengths == pytest.approx(lengths)
        assert new_values.keys() == values.keys()
        assert all(new_values[side] <= values[side] for side in values)
        assert all(max(new_values[side]) == max(values[side]) for side in values)
        assert all(new_rates[side] <= rates[side] for side in rates)
        gone = sum(len(values[side] - new_values[side]) for side in values)
        assert losses.get("support", 0) >= 2 * gone
        assert all(tip.support is None for tip in tree.tips())
        assert own_values(tree) <= own
        assert len(own - own_values(tree)) == losses.get("name", 0)
        assert nb.diff(nb.loads(nb.dumps(tree)), tree) == []


@pytest.mark.parametrize("seed", range(100))
def test_an_outgroup_that_no_branch_parts_from_the_rest_is_refused(seed):
    rng = random.Random(seed)
    tree = random_tree(rng)
    before, names = tree.copy(), tip_names(tree)
    outgroup = set(rng.sample(names, max(len(names) // 2, 1)))
    sides = bipartitions(tree)[0]
    if frozenset(outgroup) in sides or frozenset(names) - outgroup in sides:
        with recorded():
            tree.reroot(outgroup)
        assert outgroup in [set(tip_names(child)) for child in tree.root.children]
    else:
        with pytest.raises(ValueError, match=r"not monophyletic.* also holds 't"):
            tree.reroot(outgroup)
        assert tree == before


@pytest.mark.parametrize(
    ("text", "outgroup", "expected", "losses"),
    [
        (
            "((a:1,b:1)91/81:1,((c:1,d:1)92.0/82:0.20,e:1)93/83:3e-1,f:1);",
            "c",
            "(c:0.5,(d:1,(e:1,((a:1,b:1)91/81:1,f:1)93/83:3e-1)92.0/82:0.20):0.5);",
            {},
        ),
        ("((a,b)95/100:1,c,d):0.0;", ["a", "b"], "((a,b)95/100:0.5,(c,d)95/100:0.5):0.0;", {}),
        ("((a,b)X:1,c,d)R;", "X", "((a,b)X:0.5,(c,d)R:0.5);", {}),
        ("(a,b,(c,d)90:1);", ["a", "b"], "((a,b)90:0.5,(c,d)90:0.5);", {}),
        ("((a,b)95/100:0.1,(c,d):0.2);", "a", "(a,(b,(c,d)95/100:0.3));", {}),
        ("((a,b)95/100,(c,d)80)R;", "a", "(a,(b,(c,d)95/100));", {"name": 1, "support": 1}),
        ("((a,b):0.10,c:0.9)R;", "c", "((a,b):0.10,c:0.9)R;", {}),
        ("((a,b,c):1)R;", "a", "(a,(b,c)):1;", {"name": 1}),
        ("((a,b):0.10[98],c,d);", "a", "(a,(b,(c,d):0.10[98]));", {}),
        ("((a,b)[&!color=#ff0000],c,d);", "a", "(a,(b,(c,d))[&!color=#ff0000]);", {}),
        ("((a,b):{0,1:1,2},c,d);", "a", "(a,(b,(c,d):3.0));", {"SIMMAP history": 1}),
    ],
)
def test_examples(text, outgroup, expected, losses):
    assert rerooted(text, outgroup) == (expected, losses)


def test_names_move_when_they_are_said_to_be_the_branches():
    text = "((a,b)'[pp1=0.9]',c,d);"
    assert rerooted(text, "a", branch_keys="name") == ("(a,(b,(c,d)'[pp1=0.9]'));", {})


def test_hyphys_tags_stay_on_their_branch():
    tree = nb.loads("((a,b){FG}:1,c,d);")
    tree.reroot("a")
    tree.rooted = None
    assert nb.dumps(tree, "newick", strict=True) == "(a,(b,(c,d){FG}:1));\n"


@pytest.mark.parametrize(
    ("text", "outgroup", "message"),
    [
        ("(a,b,c);", ["a", "z"], "no node is named 'z'"),
        ("(a,b,c);", [], "at least one"),
        ("(a,b,c);", ["a", "b", "c"], "every tip"),
        ("a;", "a", "every tip"),
        ("(a,x,(b,(c,(d,e))));", ["a", "b"], "also holds 'x'$"),
        ("((a,(b)#H1),(#H1,c));", "a", "network"),
    ],
)
def test_refusals(text, outgroup, message):
    with pytest.raises(ValueError, match=message):
        rerooted(text, outgroup)


def test_strict_changes_nothing():
    tree = nb.loads("[&U] ((a,b)90,(c,d)80);")
    with pytest.raises(nb.LossError, match=r"support \(1\)"):
        tree.reroot("a", strict=True)
    assert tree == nb.loads("[&U] ((a,b)90,(c,d)80);")


def test_a_deep_ladder():
    tree = nb.loads(ladder(20_000))
    tree.reroot("t0")
    assert tip_names(tree) == [f"t{i}" for i in range(20_001)]
    assert sum(node.length for node in tree.nodes()) == 40_001


def test_dendropy_sees_the_same_unrooted_tree():
    tree = nb.read(FIXTURES / "mrbayes/consensus.con.tre")
    options = {"taxon_namespace": dendropy.TaxonNamespace(), "rooting": "force-unrooted"}
    before = dendropy.Tree.get(data=nb.dumps(tree, "nexus"), schema="nexus", **options)
    with pytest.warns(nb.InputWarning, match="both halves.*length_mean"):
        tree.reroot("Ius_jus", strict=True)
    after = dendropy.Tree.get(data=nb.dumps(tree, "nexus"), schema="nexus", **options)
    assert dendropy.calculate.treecompare.euclidean_distance(before, after) == pytest.approx(0)


def test_phyloxmls_confidences_stay_on_their_branch():
    text = "((a,b)95[&bootstrap=80,probability=0.5],c,d);"
    tree = nb.loads(nb.dumps(nb.loads(text), "phyloxml"))
    tree.reroot("a", strict=True)
    clade = tree.find("c").parent
    assert (clade.support, clade.attributes) == (95, {"bootstrap": 80, "probability": 0.5})
