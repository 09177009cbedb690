"""Every edit on random trees, against an independent count of bipartitions and against ape."""

import random
import subprocess
from collections import defaultdict
from itertools import combinations

import pytest

import nwka_bridge as nb
from tests.cross_library import programs
from tests.support import ladder, recorded, tip_names

# How each producer spells a support, and where we then find it.
FORMS = {
    "label": ("{}", lambda node: node.support),
    "two supports": ("7/{}", lambda node: node.attributes.get("Support2")),
    "NHX": ("[&&NHX:B={}]", lambda node: node.attributes.get("B")),
    "BEAST": ("[&posterior={},height=1]", lambda node: node.attributes.get("posterior")),
    "FigTree": ("[&label={}]", lambda node: node.attributes.get("label")),
    "ASTRAL": ("'[pp1={}]'", lambda node: None if node.is_tip else node.name and node.name[5:-1]),
    "GTDB": ("'{}:g__X'", lambda node: None if node.is_tip else node.name and node.name[:-5]),
}


def random_text(rng, form="{}", sizes=(1, 2, 2, 2, 2, 3, 4)):
    """Each clade has a support of its own, so that a misplaced one is seen."""
    nodes = [f"t{i}:{rng.randint(1, 999) / 100}" for i in range(rng.randint(5, 14))]
    supports = rng.sample(range(2, 100), 98)
    at_root = rng.choice([2, 3])
    while len(nodes) > at_root:
        rng.shuffle(nodes)
        size = min(rng.choice(sizes), len(nodes) - at_root + 1)
        label = form.format(supports.pop())
        nodes[:size] = [f"({','.join(nodes[:size])}){label}:{rng.randint(1, 999) / 100}"]
    return f"({','.join(nodes)});"


def bipartitions(tree, tips, support_of=lambda node: None):
    """Each one's length and supports, as far as it parts `tips`."""
    lengths, supports = defaultdict(float), defaultdict(set)
    for node in tree.nodes():
        side = frozenset(tip_names(node)) & tips
        side = tips - side if min(tips) in side else side
        if side:
            lengths[side] += node.length
            if support_of(node) is not None and 1 < len(side) < len(tips) - 1:
                supports[side].add(float(support_of(node)))
    return dict(lengths), dict(supports)


def depths(tree):
    paths = {tip.name: [tip, *tip.ancestors()][:-1] for tip in tree.tips()}
    return {name: sum(node.length for node in path) for name, path in paths.items()}


def diameter(tree):
    paths = [{tip, *tip.ancestors()} for tip in tree.tips()]
    return max(sum(node.length for node in a ^ b) for a, b in combinations(paths, 2))


def make_random_edit(tree, rng):
    """Returns the tips that must be left, after checking what is special to the edit."""
    tips = tip_names(tree)
    some = rng.sample(tips, rng.randint(min(3, len(tips)), len(tips)))
    kind = rng.choice(
        ["keep", "drop", "clade", "outgroup", "midpoint", "unroot", "ladder", "unary"]
    )
    if kind == "keep":
        tree.keep_tips(some)
    elif kind == "drop":
        tree.drop_tips(set(tips) - set(some))
    elif kind == "clade":
        clades = [tip_names(node) for node in tree.nodes()]
        smallest = min((clade for clade in clades if set(some) <= set(clade)), key=len)
        tree.keep_clade(some)
        return smallest
    elif kind == "outgroup":
        tree.reroot(some[0])
    elif kind == "midpoint":
        tree.root_at_midpoint()
        far = depths(tree)
        reaches = [max(map(far.get, tip_names(side))) for side in tree.root.children]
        assert reaches == pytest.approx([diameter(tree) / 2] * 2)
    elif kind == "unroot":
        tree.unroot()
        assert len(tree.root.children) > 2
    elif kind == "ladder":
        tree.ladderize()
        sizes = [[len(tip_names(child)) for child in node.children] for node in tree.nodes()]
        assert all(each == sorted(each) for each in sizes)
    else:
        tree.collapse_unary()
    return some if kind in ("keep", "drop") else tips


def check_links(tree):
    assert tree.root.parent is None
    assert all(child.parent is node for node in tree.nodes() for child in node.children)
    assert nb.diff(nb.loads(nb.dumps(tree)), tree) == []


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.filterwarnings("ignore::nwka_bridge.LossWarning")
def test_supports_and_lengths_stay_on_their_bipartitions(form):
    spelling, support_of = FORMS[form]
    for seed in range(60):
        rng = random.Random(seed)
        tree = nb.loads(random_text(rng, spelling))
        for _ in range(4):
            before = tree.copy()
            with recorded() as found:
                tips = frozenset(make_random_edit(tree, rng))
            assert sorted(tip_names(tree)) == sorted(tips)
            lengths, supports = bipartitions(before, tips, support_of)
            new_lengths, new_supports = bipartitions(tree, tips, support_of)
            assert new_lengths == pytest.approx(lengths)
            assert new_supports.keys() == supports.keys()
            assert all(new_supports[side] <= supports[side] for side in supports)
            gone = sum(len(supports[side] - new_supports[side]) for side in supports)
            assert sum(loss.counts.get("support", 0) for loss in found) >= gone
            assert all(support_of(tip) is None for tip in tree.tips())
            check_links(tree)

        tree = nb.loads(random_text(rng, spelling, sizes=(2, 2, 3, 5)))
        clades = {frozenset(tip_names(node)): support_of(node) for node in tree.nodes()}
        strong = {c: s for c, s in clades.items() if s is None or float(s) >= 50}
        far = depths(tree)
        tree.collapse_below(50, key="Support2" if form == "two supports" else None)
        assert {frozenset(tip_names(node)): support_of(node) for node in tree.nodes()} == strong
        check_links(tree)
        tree.resolve_polytomies()
        for node in tree.nodes():
            assert len(node.children) in (0, 2)
            assert support_of(node) == strong.get(frozenset(tip_names(node)))
        assert depths(tree) == pytest.approx(far)
        check_links(tree)


SOME = ["t0", "t1", "t2", "t3"]
IN_APE = {
    "keep.tip(t, some)": lambda tree: tree.keep_tips(SOME),
    "drop.tip(t, some[1:2])": lambda tree: tree.drop_tips(SOME[:2]),
    "unroot(t)": nb.Tree.unroot,
    "root(t, 't0', resolve.root=TRUE)": lambda tree: tree.reroot("t0"),
    "extract.clade(t, getMRCA(t, some))": lambda tree: tree.keep_clade(SOME),
    "ladderize(t, right=FALSE)": nb.Tree.ladderize,
    "di2multi(multi2di(t))": nb.Tree.resolve_polytomies,
}


@programs.needs("Rscript")
@pytest.mark.filterwarnings("ignore::nwka_bridge.LossWarning")
def test_ape_gives_the_same_shapes_and_lengths(tmp_path):
    if subprocess.run(["Rscript", "-e", "library(ape)"], capture_output=True).returncode:
        pytest.skip("needs r-cran-ape")
    texts = [random_text(random.Random(seed), sizes=(2, 2, 2, 3)) for seed in range(40)]
    (tmp_path / "in.nwk").write_text("\n".join(texts) + "\n")
    calls = "; ".join(f"cat(write.tree({call}), fill=TRUE)" for call in IN_APE)
    script = f"library(ape); some <- paste0('t', 0:3); for (t in read.tree('in.nwk')) {{{calls}}}"
    answers = iter(programs.said(tmp_path, "Rscript", "-e", script).split())
    for text in texts:
        for call, edit in IN_APE.items():
            ours, theirs = nb.loads(text), nb.loads(next(answers))
            edit(ours)
            tips = frozenset(tip_names(theirs))
            assert set(tip_names(ours)) == tips, (call, text)
            lengths = [
                {side: length for side, length in bipartitions(tree, tips)[0].items() if length}
                for tree in (ours, theirs)
            ]
            assert lengths[0] == pytest.approx(lengths[1]), (call, text)
            if call.startswith("ladderize"):
                sizes = [[len(tip_names(node)) for node in t.nodes()] for t in (ours, theirs)]
                assert sizes[0] == sizes[1], text


def test_a_deep_ladder():
    depth = 10_000
    tree = nb.loads(ladder(depth))
    for node in tree.nodes():
        node.attributes["div"] = 0 if node.parent is None else node.parent.attributes["div"] + 2
        node.support = None if node.is_tip else 50
    with recorded():
        tree.lengths_from("div")
        tree.root_at_midpoint()
        tree.unroot()
        tree.ladderize()
        tree.drop_tips(f"t{i}" for i in range(1, depth, 2))
        assert tree.common_ancestor(["t0", f"t{depth}"]) is tree.root
        tree.collapse_below(60)
        assert len(tree.root.children) == depth // 2 + 1
        tree.resolve_polytomies()
    assert len(list(tree.nodes())) == depth
