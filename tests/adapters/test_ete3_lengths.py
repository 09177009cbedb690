"""ETE3 has 1.0 for a length that is absent, and reckons with it. That never becomes data."""

import random

import pytest

import nwka_bridge as nb
from tests.adapters.libraries import each_route, opened
from tests.support import saved


def random_text(chance, tip, clade):
    pool = [f"t{i}{tip}" for i in range(chance.randint(8, 30))]
    while len(pool) > 3:
        pair = [pool.pop(chance.randrange(len(pool))) for _ in range(2)]
        pool.append(f"({','.join(pair)}){clade.format(chance.randint(1, 99) / 128)}")
    return f"({','.join(pool)});"


def worked_on(text, route, chance):
    library = opened("ete3", text, route)
    for step in chance.sample(["root", "root", "prune", "copy"], chance.randint(1, 3)):
        if step == "root":
            library.root_on(chance.choice(library.nodes()[1:]))
        elif step == "prune":
            library.keep(chance.sample(library.tips(), 4))
        else:
            library.copy()
    return saved(library.tree)


def distance(tree, one, other):
    paths = [{tree.find(name), *tree.find(name).ancestors()} for name in (one, other)]
    return sum(node.length or 0 for node in paths[0] ^ paths[1])


@each_route
def test_rerooting_makes_up_no_length_and_one_that_is_set_stays(route):
    tree = opened("ete3", "((a,b),(c,d),e);", route).tree
    tree.set_outgroup("a")
    assert ":" not in nb.dumps(tree)
    (tree & "c").dist, (tree & "a").dist = 0.5, 3
    assert {n.name: n.length for n in nb.convert(tree).nodes() if n.length} == {"c": 0.5, "a": 3}


@each_route
def test_a_length_that_is_set_before_pruning_stays(route):
    tree = opened("ete3", "((a,b),(c,d),e);", route).tree
    (tree & "a").dist = 0.25
    tree.prune(list("acde"))
    assert {n.name: n.length for n in nb.convert(tree).nodes() if n.length} == {"a": 0.25}


@each_route
def test_a_cladogram_stays_one_whatever_is_done(route):
    chance = random.Random(route)
    for _ in range(100):
        text = random_text(chance, "", "")
        back, _ = worked_on(text, route, chance)
        assert {node.length for node in back.nodes()} == {None}, text


@each_route
@pytest.mark.parametrize("tip", ["", ":1"], ids=["tips without lengths", "tips of length 1"])
def test_real_lengths_are_right_or_told(route, tip):
    chance = random.Random(route)
    for _ in range(100):
        text = random_text(chance, tip, "0.9:{}")
        back, said = worked_on(text, route, chance)
        first, *others = (node.name for node in back.tips())
        was, now = ([distance(t, first, name) for name in others] for t in (nb.loads(text), back))
        assert now == pytest.approx(was) or any("too long" in words for words in said), text
