"""A value that did not come from a tree file can still have its own digits."""

import copy
import pickle

import pytest

import nwka_bridge as nb


def spelled():
    tree = nb.loads("(a[&rate=1e-3],b);")
    tree.find("a").attributes["id"] = 1.1
    tree.find("a").attributes._spell("ID", "1.10")
    return tree


@pytest.mark.parametrize(
    "copied", [copy.copy, copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))]
)
def test_a_spelling_survives_copies_and_pickles(copied):
    attributes = spelled().find("a").attributes
    for other in (
        copied(spelled()).find("a").attributes,
        copied(attributes),
        nb.Attributes(attributes),
    ):
        assert (other.text("id"), other.text("rate")) == ("1.10", "1e-3")
        other._spell("id", "1.100")
        assert attributes.text("id") == "1.10"


def test_a_spelling_ends_with_its_value():
    attributes = spelled().find("a").attributes
    attributes["id"] = 1.2
    assert attributes.text("id") == "1.2"
