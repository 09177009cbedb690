"""Auspice's JSON: its mapping, Augur's schema, and bad input."""

import json
from importlib.metadata import PackageNotFoundError, distribution

import pytest

import nwka_bridge as nb
from tests.support import ROOT, dumps_and_losses, each_fixture, ladder, parse_text, tip_names

SAMPLE = (ROOT / "tests/data/samples.auspice.json").read_text()


def dataset(tree):
    return json.dumps({"version": "v2", "meta": {}, "tree": tree})


def test_divergences_become_lengths_and_traits_attributes():
    tree = nb.loads(SAMPLE)
    assert (tree.name, tree.rooted) == ("Frog pox", True)
    assert [node.length for node in tree.nodes()] == [0.1, 0.2, 0]
    assert tree.root.attributes == {"num_date": 2019.5, "num_date.confidence": [2019.25, 2019.75]}
    assert tree.find("a").attributes == {
        "accession": "X1",
        "author": "Lab 1",
        "author.title": "Pox",
        "vaccine.serum": True,
        "country": "Peru",
        "country.confidence": [["Peru", 0.9], ["Chile", 0.1]],
        "country.entropy": 0.3,
        "mutations.nuc": ["A1C", "G2T"],
        "mutations.S": ["N5Y"],
        "labels.clade": "20A",
    }


@pytest.mark.parametrize("through", ["auspice", "nexus", "nwka", "phyloxml", "nexml"])
def test_a_dataset_is_written_back_whole(through):
    tree = nb.loads(nb.dumps(nb.loads(SAMPLE), through))
    back = json.loads(nb.dumps(tree, "auspice"))
    del back["meta"]["extensions"]
    assert back == json.loads(SAMPLE)


def test_a_new_attribute_gets_a_coloring():
    tree = nb.loads(SAMPLE)
    tree.find("b").attributes["mass"] = 4.5
    text = nb.dumps(tree, "auspice")
    assert json.loads(text)["meta"]["colorings"][3:] == [{"key": "mass", "type": "continuous"}]
    assert nb.loads(text) == tree


def test_dates_give_the_lengths_of_a_tree_with_no_divergences():
    tip = {"name": "a", "node_attrs": {"num_date": {"value": 2020.1}}}
    root = {"name": "r", "node_attrs": {"num_date": {"value": 2020}}, "children": [tip]}
    assert [node.length for node in nb.loads(dataset(root)).nodes()] == [None, 0.1]


def test_every_node_gets_a_name_of_its_own():
    tree = nb.loads("((a,a),NODE_0000000);")
    text, losses = dumps_and_losses(tree, "auspice")
    root = json.loads(text)["tree"]
    nodes = [root, *root["children"], *root["children"][0]["children"]]
    assert (len({node["name"] for node in nodes}), losses) == (5, {"repeated name": 1})
    assert nb.loads(text) == tree


def test_an_edit_made_elsewhere_wins():
    content = json.loads(nb.dumps(nb.loads("(a,b);"), "auspice"))
    content["tree"]["name"] = "top"
    content["tree"]["children"][0]["node_attrs"]["div"] = 2
    assert nb.dumps(nb.loads(json.dumps(content))) == "(a:2.0,b)top;\n"


def test_several_trees():
    trees = parse_text(dataset([{"name": name, "node_attrs": {"div": 0}} for name in "ab"]))
    assert list(map(tip_names, trees)) == [["a"], ["b"]]


def test_a_tree_too_deep_for_nextstrain_is_refused(tmp_path):
    with pytest.raises(ValueError, match="too deep for auspice"):
        nb.write(nb.loads(ladder(5000)), tmp_path / "t.json")
    assert list(tmp_path.iterdir()) == []


def test_what_has_no_place_is_reported():
    with pytest.warns(nb.ParseWarning, match="a node's 'x', 'y', a list with objects"):
        nb.loads(dataset({"name": "a", "x": 1, "node_attrs": {"y": {"value": [{}]}}}))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (SAMPLE[:-50], "not valid Auspice JSON"),
        (SAMPLE + "{}", "Extra data"),
        (dataset({"name": "a", "children": 3}), "'children' is of the wrong type"),
        (dataset({"name": "a", "children": [3]}), "Expecting '{'"),
        (dataset({"name": "a", "node_attrs": {"div": "n/a"}}), "div must be a number"),
        ('{"tree": {"oak": 1}}', "no tree found"),
        ('{"wood": {"tree": {"name": "oak"}}}', "no tree found"),
        ('{"version": "v3", "tree": {"name": "a"}}', "version is 'v3'"),
        ('{"name": "a", "children": []}', "no Auspice file of version 2"),
        ('{"tree": {"node_attrs": {"div": ' + "9" * 5000 + "}}}", "too large"),
        ('{"tree": {"node_attrs": ' + "[" * 2_000_000, "max_nesting"),
    ],
    ids=range(11),
)
def test_errors_name_the_cause(text, cause):
    with pytest.raises(nb.ParseError, match=cause):
        nb.loads(text)


@pytest.fixture(scope="module")
def schema():
    """Augur's own. Only its data files are needed: pip install --no-deps nextstrain-augur."""
    jsonschema, referencing = map(pytest.importorskip, ["jsonschema", "referencing"])
    try:
        folder = distribution("nextstrain-augur").locate_file("augur/data")
    except PackageNotFoundError:
        pytest.skip("nextstrain-augur is not installed")
    parts = ["export-v2", "auspice-config-v2", "annotations", "export-root-sequence"]
    schemas = [json.loads((folder / f"schema-{part}.json").read_text()) for part in parts]
    resources = [(s["$id"], referencing.Resource.from_contents(s)) for s in schemas]
    registry = referencing.Registry().with_resources(resources)
    return jsonschema.Draft6Validator(schemas[0], registry=registry)


@each_fixture
def test_augurs_schema_accepts_what_we_write(schema, path):
    schema.validate(json.loads(dumps_and_losses(list(nb.parse(path))[:2], "auspice")[0]))


@pytest.mark.parametrize("value", ["some text", 2, [1, "a"], float("nan")])
def test_augurs_schema_accepts_any_value_under_its_own_keys(schema, value):
    keys = "div num_date vaccine hidden url author accession none mutations.nuc labels.none"
    keys += " vaccine.serum num_date.confidence x x.confidence x.url x.entropy author.title gt"
    tree = nb.Tree(nb.Node(attributes=dict.fromkeys(["", *keys.split()], value)))
    schema.validate(json.loads(dumps_and_losses(tree, "auspice")[0]))
