"""The small inputs of tests/data/cases.jsonl, and the fixtures, against their expected values."""

import io
import json

import pytest

import nwka_bridge as nb
from tests.support import CASES, FIXTURES, HOSTS, case_bytes, fields, recorded, tip_names

NODE_KEYS = ("name", "length", "support", "attributes", "comments")
REAL = json.loads((FIXTURES / "expected.json").read_text())
MADE = json.loads((FIXTURES / "made/expected.json").read_text())


def each(cases):
    return pytest.mark.parametrize("case", cases, ids=lambda case: case["id"])


def read_case(case):
    return list(nb.parse(io.BytesIO(case_bytes(case)), **case.get("options", {})))


def check_node(tree, expected):
    wanted = {key: expected[key] for key in NODE_KEYS if key in expected}
    assert fields(list(tree.nodes())[expected["node"]]) == wanted


@each([case for case in CASES if "error" not in case])
def test_case(case):
    with recorded() as repairs:
        trees = read_case(case)
    assert bool(repairs) == case.get("warns", False)
    tree, names = trees[0], tip_names(trees[0])
    found = {"trees": len(trees), "tips": len(names), "nodes": len([*tree.nodes()]), "names": names}
    found["length_sum"] = pytest.approx(sum(node.length or 0 for node in tree.nodes()))
    for key in found.keys() & case.keys():
        assert found[key] == case[key]
    if "node" in case:
        check_node(tree, case)
    for key, value in case.get("tree", {}).items():
        assert getattr(tree, key) == value
    for format in ("nwka", "nexus"):
        with recorded():
            assert nb.diff(tree, nb.loads(nb.dumps(tree, format))) == []


@each([case for case in CASES if "error" not in case])
def test_case_is_written_as_the_specification_has_it(case):
    with recorded():
        tree = read_case(case)[0]
        back = nb.loads(nb.dumps(tree), dialect="spec")
    # It knows no comments, and no `length` but the branch's.
    beyond = [n.comments or (n.length is None and "length" in n.attributes) for n in tree.nodes()]
    assert tree.comments or any(beyond) or nb.diff(tree, back) == []


@pytest.mark.parametrize("host", HOSTS)
def test_every_case_comes_back_from_a_host(host):
    with recorded():
        trees = {case["id"]: read_case(case)[0] for case in CASES if "error" not in case}
    assert [id for id, tree in trees.items() if nb.diff(tree, nb.convert(tree, host))] == []


@each([case for case in CASES if "error" in case])
def test_refused_case(case):
    with pytest.raises(nb.ParseError) as raised:
        read_case(case)
    assert raised.value.line == case["error"].get("line", raised.value.line)


@pytest.mark.parametrize("name", MADE)
def test_made_fixture(name):
    tree = nb.read(FIXTURES / "made" / name)
    assert tip_names(tree) == MADE[name]["tips"]
    check_node(tree, MADE[name])


def typed(text):
    if isinstance(text, list):
        return [float(item) for item in text]
    try:
        return float(text)
    except ValueError:
        return text


@pytest.mark.parametrize("name", REAL)
def test_real_fixture_has_what_dendropy_read(name):
    trees, expected = list(nb.parse(FIXTURES / name, preserve_underscores=True)), REAL[name]
    assert (len(trees), trees[0].name) == (expected["trees"], expected["name"])
    assert trees[0].rooted is expected["rooted"]
    for node, want in zip(trees[0].nodes(), expected["nodes"], strict=True):
        assert (len(node.children), node.length) == (want["children"], want["length"])
        annotations = {key: typed(value) for key, value in want["annotations"].items()}
        supports = [*want["comments"]]
        if node.is_tip:
            assert node.name == want["label"]
        elif want["label"]:
            supports = want["label"].split("/")
        assert node.support == (float(supports[0]) if supports else annotations.get("prob"))
        annotations |= {f"Support{n}": float(text) for n, text in enumerate(supports[1:], 2)}
        ours = node.attributes.items()
        assert {k: typed(v) if isinstance(v, str) else v for k, v in ours} == annotations
