"""Dates and mutations in Auspice's terms, and a dataset that is written back as it came."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import nwka_bridge as nb
from tests.support import dumps_and_losses


def written(tree):
    """And the tree comes back from that."""
    text = nb.dumps(tree, "auspice", strict=True)
    assert nb.diff(tree, nb.loads(text)) == []
    return json.loads(text)


def node(name, *children, **traits):
    traits = {key: value if key == "div" else {"value": value} for key, value in traits.items()}
    return {"name": name, "node_attrs": traits} | ({"children": list(children)} if children else {})


def dataset(root, **meta):
    return {
        "version": "v2",
        "meta": {"updated": "2020-01-01", "panels": ["tree"]} | meta,
        "tree": root,
    }


def read(content):
    return nb.loads(json.dumps(content))


@pytest.mark.parametrize(
    "values",
    [
        'date=2020.5,mutations="A1T,C5G"',
        'mutations="A1T,C5G",date=2020.5',
        'date="2020.50",mutations="A1T,C5G",country=Peru',
    ],
)
def test_treetimes_dates_and_mutations(values):
    content = written(nb.loads(f'(a[&{values}]:0.5,b[&mutations=""]:1)r[&date=2020];'))
    tip = content["tree"]["children"][0]
    assert tip["node_attrs"]["num_date"] == {"value": 2020.5}
    assert tip["branch_attrs"] == {"mutations": {"nuc": ["A1T", "C5G"]}}
    assert {"key": "num_date", "type": "continuous"} in content["meta"]["colorings"]


@pytest.mark.parametrize("date", ['"2020-01-31"', "20200131", "true"])
def test_another_kind_of_date_stays_a_trait(date):
    assert list(written(nb.loads(f"a[&date={date}];"))["tree"]["node_attrs"]) == ["div", "date"]


def test_changes_of_amino_acids_are_not_taken_for_nucleotides():
    root = written(nb.loads('(a[&mutations="A1T"],b[&mutations="L2P"]);'))["tree"]
    assert not any("branch_attrs" in tip for tip in root["children"])


def test_a_date_changed_elsewhere_wins():
    content = written(nb.loads('a[&date="2020.50"];'))
    content["tree"]["node_attrs"]["num_date"]["value"] = 1999.5
    assert read(content).root.attributes == {"date": 1999.5}


_VALUES = st.dictionaries(
    st.sampled_from(["date", "Date", "num_date", "mutations", "mutations.nuc", "mutations.S", "x"]),
    st.sampled_from([2020.5, 7, "2020.50", "soon", "", "A1T,C2G", ["A1T"]]),
    max_size=4,
)


@settings(max_examples=300, derandomize=True, deadline=None)
@given(st.lists(_VALUES, min_size=1, max_size=3))
def test_any_mixture_comes_back_but_for_an_order_that_is_reported(values):
    tree = nb.Tree(nb.Node(children=[nb.Node(attributes=own) for own in values]))
    text, losses = dumps_and_losses(tree, "auspice")
    assert {change.kind for change in nb.diff(tree, nb.loads(text))} == set(losses)
    assert set(losses) <= {"attribute order"}


@pytest.mark.parametrize("key", ["gt", "gt-type"])
def test_no_trait_is_taken_for_a_genotype(key):
    content = written(nb.Tree(nb.Node("a", attributes={key: "x"})))
    assert content["meta"]["colorings"] == [{"key": f"attr:{key}", "type": "categorical"}]


DATED = node("r", node("a", num_date=2020.1), node("b", num_date=2021, date=2021), num_date=2020)


@pytest.mark.parametrize("through", ["auspice", "nexus"])
@pytest.mark.parametrize("extensions", ["x", [1], None])
def test_a_dataset_keeps_its_settings_and_gains_nothing(through, extensions):
    content = dataset(DATED, colorings=[{"title": "no key"}], extensions=extensions)
    assert json.loads(nb.dumps(nb.loads(nb.dumps(read(content), through)), "auspice")) == content


def test_extensions_that_must_make_room_are_reported():
    tree = read(dataset(DATED, extensions="x"))
    tree.root.name = None
    text, losses = dumps_and_losses(tree, "auspice")
    assert json.loads(text)["meta"]["extensions"]["original"] == "x"
    assert list(losses) == ["meta.extensions except inside an object"]


def test_lengths_that_no_longer_follow_the_dates_are_written_as_divergences():
    tree = read(dataset(DATED))
    assert "div" not in written(tree)["tree"]["node_attrs"]
    tree.find("a").length = 5
    assert json.loads(nb.dumps(tree, "auspice"))["tree"]["children"][0]["node_attrs"]["div"] == 5


def test_a_node_with_no_divergence_is_warned_of():
    root = node("r", node("i", node("a", div=0.5)), node("c", div=1), div=0.1)
    with pytest.warns(nb.ParseWarning, match='no div.*"i"'):
        tree = read(dataset(root))
    assert [(n.length, dict(n.attributes)) for n in tree.nodes()] == [
        (0.1, {}),
        (None, {}),
        (0.4, {}),
        (0.9, {}),
    ]
