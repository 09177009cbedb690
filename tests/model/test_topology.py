import random

import pytest

import nwka_bridge as nb
from tests.support import FIXTURES, ladder, run


def found(a, b):
    differences = nb.diff(nb.loads(a), nb.loads(b), topology=True)
    return [(d.kind, d.key, d.a, d.b) for d in differences]


def test_the_root_the_order_and_all_values_are_ignored():
    assert found("[&R] (a:1,(b,((c),(d,e)90[&x=1])n));", "((e,d),c,(b,a));") == []


def test_each_trees_own_branches_are_named():
    assert found("((a,b),c,(d,e));", "((a,c),b,(d,e));") == [
        ("branch", "a ... b", "present", None),
        ("branch", "a ... c", None, "present"),
    ]
    assert found("(a,b,c,d);", "((a,b),(c,d));") == [("branch", "c ... d", None, "present")]


def test_other_tips_are_reported_in_place_of_branches():
    assert found("((a,b),c,x);", "((a,c),b,y);") == [
        ("tip", "x", "present", None),
        ("tip", "y", None, "present"),
    ]
    with pytest.raises(ValueError, match="the second tree has two tips named 'a'"):
        found("(a,b);", "(a,a);")


@pytest.mark.parametrize("seed", range(20))
def test_the_count_is_dendropys_symmetric_difference(seed):
    import dendropy
    from dendropy.calculate.treecompare import symmetric_difference

    chance, texts = random.Random(seed), []
    for _ in range(2):
        pool = list("abcdefg")
        while len(pool) > 1:
            chance.shuffle(pool)
            pool[-2:] = [f"({pool[-2]},{pool[-1]})"]
        texts.append(pool[0] + ";")
    pair = dendropy.TreeList.get(data="".join(texts), schema="newick", rooting="force-unrooted")
    assert len(found(*texts)) == symmetric_difference(*pair)


def test_a_deep_ladder():
    assert found(ladder(20_000), ladder(20_000)) == []


def test_the_command_finds_one_shape_in_two_programs_trees():
    trees = FIXTURES / "beast/summary.tree", FIXTURES / "raxml/bipartitions.nwk"
    assert run("diff", *trees, "--topology").stdout == "no difference\n"
    assert run("diff", *trees).exit_code == 1
