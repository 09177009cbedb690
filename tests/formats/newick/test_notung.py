"""Notung's name for a gene that several species lost, which it writes without quotes."""

import pytest

import nwka_bridge as nb
from tests.support import fields, recorded, tip_names

LOST = "[opossum, devil] of Metatheria *LOST"


@pytest.mark.parametrize("name", [LOST, "[rat] of Glires*LOST", "[Mus_m, Ra'tus, n12]*LOST"])
@pytest.mark.parametrize("rest", ["", ":0.5", "[&&NHX:S=x]", ":0.5[&&NHX:S=x]"])
@pytest.mark.parametrize("space", ["", "\n "])
def test_the_list_of_species_is_part_of_the_name(name, rest, space):
    tree = nb.loads(f"({space}{name}{rest},b,{space}{name}{rest})n1;")
    assert tip_names(tree) == [name, "b", name]
    assert fields(tree.root.children[0]) == fields(nb.loads(f"(a{rest},b);").find("a")) | {
        "name": name
    }
    assert nb.loads(nb.dumps(tree)) == tree


def test_a_comment_before_any_other_name_stays_a_comment():
    tree = nb.loads("([one, two] a,[&x=1]b*LOST);")
    assert [fields(tip) for tip in tree.tips()] == [
        {"name": "a", "comments": ["one, two"]},
        {"name": "b*LOST", "attributes": {"x": 1}},
    ]


def test_nexus_takes_the_list_for_a_comment_and_says_so():
    with recorded() as found:
        nb.loads(f"#NEXUS\nbegin trees; tree t = ({LOST},b); end;")
    assert ["put such a name in quotes" in str(warning) for warning in found] == [True]
