"""Random trees are rooted with a library's own methods, and each value comes back on its branch.

A branch is known by the two sets of tips that it parts. `Tree.reroot` is the second judge.
"""

import random
import warnings
from collections import defaultdict
from itertools import count

import pytest

import nwka_bridge as nb
from tests.adapters.libraries import each_route, opened
from tests.support import HOSTS, saved

pytestmark = pytest.mark.usefixtures("registered")

# What follows a tip, and a clade. Each branch has its own number `n`.
FORMS = {
    "supports": (":{length}", "{n}:{length}"),
    "pairs": (":{length}", "{n}.5/{n}:{length}"),
    "prob": (
        '[&prob=1.0,prob(percent)="100"]:{length}',
        '[&prob=0.{n},prob(percent)="{n}"]:{length}',
    ),
    "rates": ("[&rate=1.{n}]:{length}", "[&posterior=0.{n},rate=1.{n}]:{length}"),
    "NHX": (":{length}[&&NHX:S=s{n}]", ":{length}[&&NHX:B={n}]"),
    "concordance": (":{length}", "{n}[&gCF={n}.5,sCF={n}.25]:{length}"),
    "marks": (":{length}", "{mark}:{length}"),
    "mutations": ('[&mutations="A{n}G"]:{length}', '[&mutations="A{n}G"]:{length}'),
    "ASTRAL": (":{length}", "'[q1=0.{n};pp1=0.{n}]':{length}"),
}
KEYS = {"Support2", "prob", "prob(percent)", "rate", "posterior", "B", "gCF", "sCF"}
WORK = [
    *(["outgroup"], ["outgroup"] * 2, ["outgroup"] * 3, ["midpoint"], ["unroot"]),
    *(["outgroup", "unroot"], ["outgroup", "copy"], ["pickle", "outgroup"]),
    *(["midpoint", "pickle", "outgroup"], ["outgroup", "prune"], ["prune", "outgroup"]),
]
TREES = 22


def random_text(chance, form, may_fork):
    """The root has three children, or two of which one is a tip, so each branch is said once."""
    numbers = count(51, 2)

    def after(pattern):
        mark = chance.choice(["", "", " #1", " #2", " $3"])
        return pattern.format(n=next(numbers), length=chance.randint(100, 999) / 64, mark=mark)

    pool = [f"t{i}{after(form[0])}" for i in range(chance.randint(7, 12))]
    top = [pool.pop()]
    for _ in range(len(pool) - (chance.choice([1, 2, 2]) if may_fork else 2)):
        pair = [pool.pop(chance.randrange(len(pool))) for _ in range(2)]
        pool.append(f"({','.join(pair)}){after(form[1])}")
    return f"({','.join(top + pool)});"


def work_on(library, step, chance):
    if step == "outgroup":
        library.root_on(chance.choice(library.nodes()[1:]))
    elif step == "prune":
        library.keep(chance.sample(library.tips(), chance.randint(4, 6)))
    else:
        getattr(library, {"midpoint": "root_at_midpoint"}.get(step, step))()


def names_below(node):
    return frozenset(tip.name for tip in node.tips())


def mark_of(node):
    """PAML's class of a branch: its own mark, or the nearest `$` above it."""
    above = [str(n.attributes.get("mark", "")) for n in (node, *node.ancestors())]
    marks = above[:1] * bool(above[0]) + [mark for mark in above if mark.startswith("$")]
    return marks[0][1:] if marks else None


def values_of(node):
    values = {key: value for key, value in node.attributes.items() if key in KEYS}
    support = values.get("posterior", values.get("B")) if node.support is None else node.support
    values |= {"support": support, "label": node.name if node.children else None}
    values |= {"mark": mark_of(node)}
    return {(key, value) for key, value in values.items() if value is not None}


def by_bipartition(tree, tips):
    """The values of each branch, by the side of it that lacks the first of these tips."""
    found = defaultdict(set)
    for node in tree.nodes():
        side = names_below(node) & tips
        if side and side != tips:
            found[tips - side if min(tips) in side else side] |= values_of(node)
    return found


def mutations_of(node):
    value = node.attributes.get("mutations") or []
    return value.split(",") if isinstance(value, str) else value


def sites_between(tip, other):
    """The sites at which two tips differ, each with the base that the first has there."""
    paths = [[node, *node.ancestors()][::-1] for node in (tip, other)]
    own = [[node for node in paths[i] if node not in paths[1 - i]] for i in (0, 1)]
    gained, lost = ([m for node in path for m in mutations_of(node)] for path in own)
    return {(m[1:-1], m[-1]) for m in gained} | {(m[1:-1], m[0]) for m in lost}


def check_bipartitions(before, after):
    tips = names_below(after.root)
    was, is_whole = by_bipartition(before, tips), tips == names_below(before.root)
    for side, values in by_bipartition(after, tips).items():
        assert values <= was[side]
        if 1 < len(side) < len(tips) - 1:
            # Pruning joins branches. One's values stand for all, and a mark may go with its clade.
            assert dict(values).keys() >= dict(was[side]).keys() - {"mark"}
            assert values == was[side] or not is_whole


def check_sequences(before, after):
    first, *others = (tip.name for tip in after.tips())
    for name in others:
        was, now = (sites_between(tree.find(first), tree.find(name)) for tree in (before, after))
        assert now == was


def check_against_reroot(before, after):
    """Below the root's own two branches, each clade has just what `Tree.reroot` leaves it."""
    ours = before.copy()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        ours.reroot(names_below(after.root.children[0]))
    expected = {names_below(node): node for node in ours.nodes()}
    for node in after.nodes():
        if node.parent not in (None, after.root) and len(node.parent.children) > 1:
            twin = expected[names_below(node)]
            assert (node.support, values_of(node)) == (twin.support, values_of(twin))
            assert mutations_of(node) == mutations_of(twin)


@pytest.mark.parametrize("form", FORMS)
@each_route
@pytest.mark.parametrize("host", HOSTS)
def test_each_value_comes_back_on_its_branch(host, route, form):
    chance, checked = random.Random(f"{host} {route} {form}"), 0
    for number in range(TREES):
        steps = WORK[number % len(WORK)]
        # DendroPy can delete a root of two and then its child, and no node remembers that branch.
        may_fork = (host, steps) != ("dendropy", ["outgroup", "unroot"])
        text = random_text(chance, FORMS[form], may_fork)
        checked += is_checked(host, route, text, steps, chance)
    assert checked > TREES / 3


def is_checked(host, route, text, steps, chance):
    """False if the library refuses a step, as ETE4 does if the root's children differ."""
    library = opened(host, text, route)
    try:
        for step in steps:
            work_on(library, step, chance)
    except AssertionError:
        return False
    before, (after, _) = nb.loads(text), saved(library.tree)
    check_bipartitions(before, after)
    if "prune" not in steps:
        check_sequences(before, after)
        check_against_reroot(before, after)
    return True
