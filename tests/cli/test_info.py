import json

import pytest

from tests.support import FIXTURES, run


def test_the_tips_of_all_trees_are_listed_once():
    trees = "(a,('b c',d)x);\n(d,e,);"
    assert run("info", "-", "--tips", input=trees).stdout == "a\nb c\nd\ne\n"
    report = json.loads(run("info", "-", "--tips", "--json", input=trees).stdout)
    assert report["tip_names"] == ["a", "b c", "d", "e"]


def test_packed_labels_point_to_the_option_that_opens_them():
    astral = "((a,b)'[q1=0.9;pp1=1.0]',c);"
    assert "--unpack-labels" in run("info", "-", input=astral).stdout
    assert "--unpack-labels" not in run("info", "-", "--unpack-labels", input=astral).stdout
    assert "--unpack-labels" not in run("info", "-", input="((a,b)'x:y',c);").stdout


def test_known_keys_say_what_they_describe():
    report = json.loads(run("info", FIXTURES / "beast/summary.tree", "--json").stdout)
    described = [report["attributes"][key]["describes"] for key in ("posterior", "rate", "height")]
    assert described == ["support", "branch", "node"]
    assert run("info", "-", input="(a[&score=1],b);").stdout.split()[-1] == "-"


@pytest.mark.parametrize(
    ("first", "second", "described"),
    [
        ("S=x:H=Y@p@q:B=700.0", "S=y:B=1000.0", "support"),  # Notung
        ("S=x:H=Y@p@q:B=0.5", "S=y:H=N:B=0.25", "branch"),  # GeneRax
    ],
)
def test_b_is_a_support_unless_it_repeats_the_length(first, second, described):
    text = f"(((a,b):0.5[&&NHX:{first}],c):0.25[&&NHX:{second}],d,e);"
    report = json.loads(run("info", "-", "--json", input=text).stdout)
    assert report["attributes"]["B"]["describes"] == described
