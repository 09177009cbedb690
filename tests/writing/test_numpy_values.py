"""NumPy's values on our own nodes are Python's, wherever they are written or compared."""

import numpy
import pytest

import nwka_bridge as nb
from nwka_bridge.formats.writers import WRITERS
from nwka_bridge.writing.programs import PROGRAMS
from tests.support import recorded

# Each key's value from NumPy, and what it stands for.
VALUES = {
    "Support2": (numpy.int64(80), 80),
    "prob": (numpy.float32(0.5), 0.5),
    "rate": (numpy.float64(0.125), 0.125),
    "long": (numpy.longdouble(1.5), 1.5),
    "seen": (numpy.True_, True),
    "host": (numpy.str_("cat"), "cat"),
    "hpd": (numpy.array([1.05, 2.95]), [1.05, 2.95]),
    "grid": (numpy.array([[1, 2], [3, 4]]), [[1, 2], [3, 4]]),
    "states": (numpy.array(["x", "y"]), ["x", "y"]),
    "mixed": ([numpy.int8(1), numpy.False_], [1, False]),
    "objects": (numpy.array([numpy.int8(1), "x"], dtype=object), [1, "x"]),
    "scalar": (numpy.array(7), 7),
}


def tree_with(which):
    tree = nb.loads("((a[&seen=false]:1,b:1)95[&rate=0.125]:1,c:2);")
    for holder in (tree, tree.root.children[0], tree.find("b")):
        holder.attributes = {key: pair[which] for key, pair in VALUES.items()}
    return tree


def written(tree, **options):
    with recorded() as warnings:
        text = nb.dumps(tree, **options)
    return text, list(map(str, warnings))


@pytest.mark.parametrize("precision", [None, 2])
@pytest.mark.parametrize(
    "options",
    [*({"format": name} for name in WRITERS), *({"program": name} for name in PROGRAMS)],
    ids=str,
)
def test_they_are_written_as_pythons_are(options, precision):
    ours, plain = (written(tree_with(which), precision=precision, **options) for which in (0, 1))
    assert ours == plain


def test_they_equal_pythons():
    assert nb.diff(tree_with(0), tree_with(1)) == []
    assert nb.diff(tree_with(1), tree_with(0), ignore_order=True) == []
    assert repr(nb.to_records(tree_with(0))) == repr(nb.to_records(tree_with(1)))


@pytest.mark.parametrize(
    ("value", "other", "tolerance", "expected"),
    [
        (numpy.int64(1), 1.0, 0, ["1 != 1.0"]),
        (numpy.True_, 1, 0, ["True != 1"]),
        (numpy.array([1.0]), 1.0, 0, ["[1.0] != 1.0"]),
        (numpy.array([1.0, 2.0]), [1.0, 2.001], 0, ["[1.0, 2.0] != [1.0, 2.001]"]),
        (numpy.array([1.0, 2.0]), [1.0, 2.001], 0.01, []),
    ],
)
def test_they_differ_as_pythons_do(value, other, tolerance, expected):
    a, b = (nb.Node(attributes={"x": each}) for each in (value, other))
    assert [str(d).split(": ")[-1] for d in nb.diff(a, b, tolerance=tolerance)] == expected


def test_a_date_does_not_become_a_count_of_nanoseconds():
    node = nb.Node("a", attributes={"date": numpy.datetime64("2020-07-15", "ns")})
    assert "2020-07-15" in written(node)[0]


def test_the_node_keeps_its_array():
    tree = tree_with(0)
    written(tree)
    assert tree.find("b").attributes["hpd"] is VALUES["hpd"][0]
    assert tree.find("b").attributes.text("hpd") == "{1.05,2.95}"
