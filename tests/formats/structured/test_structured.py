"""What holds for PhyloXML, NeXML, Auspice and node tables alike."""

import contextlib
import gzip
import io
import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import nwka_bridge as nb
from tests.support import (
    HOSTS,
    dumps_and_losses,
    each_fixture,
    fields,
    ladder,
    parse_text,
    recorded,
    run,
    star,
    tip_names,
)

FORMATS = ["phyloxml", "nexml", "auspice", "tsv", "csv"]
each_format = pytest.mark.parametrize("format", FORMATS)
RICH = (
    '((a[&n=1,x=1.0,id="12",ok=true,hpd={1,{2.5,"b"}},height_95%=2,s="a <&> b"]:0.1,'
    'b[&length=7,support=hi,f="=1+1",e=""]:0.2)95:0.3,\'é "c"\':1e-30)top;'
)


def written(trees, format):
    return dumps_and_losses(trees, format)[0]


def all_fields(tree):
    return repr([(fields(node), len(node.children)) for node in tree.nodes()])


class Drip(io.StringIO):
    def read(self, size=-1):
        return super().read(3)


@each_format
def test_there_and_back(format, tmp_path):
    tree, path = nb.loads(RICH), tmp_path / "no-suffix"
    nb.write(tree, path, format, strict=True)
    assert nb.read_document(path).format == format
    text = path.read_text("utf-8")
    for source in (
        path,
        Drip(text),
        Drip("\n" + text.replace("\n", "\r\n"), newline=""),
        io.BytesIO(gzip.compress(text.encode("utf-16"))),
    ):
        assert nb.diff(tree, nb.read(source)) == []


@pytest.mark.parametrize("format", FORMATS[:3])
@pytest.mark.parametrize("rooting", ["", "[&R]", "[&U]"])
def test_all_that_is_said_of_a_tree_comes_back(format, rooting):
    tree = nb.loads(f"{rooting}[&W 0.25][&lnP=-1.5,type=gene,r={{1,2}}][a remark] T(a,b:0):0;")
    assert nb.loads(nb.dumps(tree, format)) == tree


@each_format
@each_fixture
def test_a_real_file_comes_back_or_the_loss_is_reported(format, path):
    tree = nb.read(path, index=0)
    text, losses = dumps_and_losses(tree, format)
    changes = nb.diff(tree, nb.loads(text))
    if format in ("tsv", "csv"):
        changes = [c for c in changes if c.node is not None and c.kind != "attribute order"]
    assert {change.kind for change in changes} <= {
        {"comment": "comments"}.get(kind, kind) for kind in losses
    }


_SPECIAL_KEYS = """
    color rank code width accession accession_source common_names duplications support_type
    Support2 div num_date num_date.confidence url a a.url a.confidence a.value a.json attr:a
    mutations.nuc mutations labels.x vaccine.serum name a:b nwka:a _x0041_ _x0041% _x_
"""
_KEYS = st.text(max_size=5) | st.sampled_from(_SPECIAL_KEYS.split())
_TEXTS = st.text(max_size=6) | st.sampled_from(
    ["1", "true", "#FF0000", "species", "{1}", "'=", "A1C", "NA", "1,5", "unknown", "http://a"]
)
_SCALARS = _TEXTS | st.integers() | st.floats() | st.booleans()
_VALUES = st.recursive(_SCALARS, lambda items: st.lists(items, max_size=2), max_leaves=4)
_NUMBERS = st.none() | st.floats()


@each_format
@settings(max_examples=150, derandomize=True, deadline=None)
@given(st.none() | _TEXTS, _NUMBERS, _NUMBERS, st.dictionaries(_KEYS, _VALUES, max_size=4))
def test_any_node_comes_back_or_the_loss_is_reported(format, name, length, support, attributes):
    node = nb.Node(name, length, support, attributes=attributes)
    tree = nb.Tree(nb.Node(length=0.1, children=[node]))
    text, losses = dumps_and_losses(tree, format)
    assert bool(nb.diff(tree, nb.loads(text))) == bool(losses)


@each_format
def test_the_options_of_writing(format):
    tree = nb.loads("(a[&x=0.12345,Y={0.12345,7},z=1]:0.12345,b)0.98765;")
    back = nb.loads(nb.dumps(tree, format, precision=2, keep=["x", "y"], drop="X", strict=True))
    assert fields(back.find("a")) == {"name": "a", "length": 0.12, "attributes": {"Y": [0.12, 7]}}
    assert back.root.support == 0.99
    tree.root.attributes["odd"] = {1: 2}
    with pytest.raises(nb.LossError, match="attribute type"):
        nb.dumps(tree, format, strict=True)


@each_format
def test_burn_in_and_index(format):
    text = written([nb.loads(f"(a{i},b{i});") for i in range(10)], format)
    assert [tip_names(t)[0] for t in parse_text(text, burnin=0.5, step=2)] == ["a5", "a7", "a9"]
    assert tip_names(nb.loads(text, index=-1)) == ["a9", "b9"]
    with pytest.raises(nb.ParseError, match="a second tree"):
        nb.loads(text)


@each_format
def test_support_from(format):
    text = written(nb.loads("(a,b)[&posterior=0.9];"), format)
    assert nb.loads(text, support_from="posterior").root.support == 0.9


@each_format
@pytest.mark.parametrize(
    ("newick", "option", "enough"),
    [
        (ladder(20), "max_depth", 20),
        (star(20), "max_nodes", 21),
        ("(a[&x=" + "{" * 20 + "1" + "}" * 20 + "],b);", "max_nesting", 20),
    ],
    ids=["depth", "nodes", "nesting"],
)
def test_the_limits_hold(format, newick, option, enough):
    tree = nb.loads(newick)
    text = written(tree, format)
    assert nb.loads(text, **{option: enough}) == tree
    with pytest.raises(nb.ParseError, match=option):
        nb.loads(text, **{option: enough - 1})


@each_format
def test_the_size_limit(format):
    with pytest.raises(nb.ParseError, match="max_size"):
        nb.loads(written(nb.loads(star(200)), format), max_size=1000)
    if format != "auspice":  # It is the size of one tree, but for JSON.
        text = written([nb.loads("(a,b);")] * 200, format)
        assert len(parse_text(text, max_size=1000)) == 200


@each_format
def test_nothing_recurses_on_depth(format):
    tree = nb.loads(ladder(4000))
    assert nb.loads(written(tree, format)) == tree


@each_format
def test_a_damaged_file_gives_trees_or_a_parse_error(format):
    text = written(nb.loads(RICH), format)
    refused = 0
    for at in range(0, len(text), 7):
        for damaged in (text[:at], text[:at] + text[at + 5 :], text[:at] + '"' + text[at:]):
            with recorded(), contextlib.suppress(nb.ParseError):
                refused += 1
                parse_text(damaged)
                refused -= 1
    assert refused


@each_format
def test_validate_gives_the_line_of_a_duplicate_tip(format):
    text = written(nb.loads("(twin1,twin2);"), format).replace("twin2", "twin1")
    (problem,) = nb.validate(io.StringIO(text))
    assert "duplicate tip" in problem.message
    assert "twin1" in text.splitlines()[problem.line - 1]


@each_format
def test_the_commands_take_it(format, tmp_path):
    source, there = tmp_path / "in.nwka", tmp_path / "there"
    source.write_text(RICH, "utf-8")
    assert run("convert", source, there, "--to", format, "--strict").exit_code == 0
    assert format in run("info", there).stdout
    for command in (["show", there], ["validate", there], ["diff", source, there]):
        assert run(*command).exit_code == 0


@each_format
@pytest.mark.parametrize("host", HOSTS)
def test_the_drop_in_readers_take_it(format, host, tmp_path):
    tree, path = nb.loads("((a[&x=1]:1,b:2)95:3,c:4);"), tmp_path / "there"
    nb.write(tree, path, format)
    if host == "dendropy":
        import dendropy

        nb.register("dendropy")
        read = dendropy.Tree.get(path=path, schema="nwka")
    elif host == "biopython":
        from Bio import Phylo

        nb.register("biopython")
        read = Phylo.read(path, "nwka")
    elif host == "skbio":
        from skbio import TreeNode

        with nb.register():
            read = TreeNode.read(str(path), format="nwka")
    else:
        read = getattr(nb, f"read_{host}")(str(path))
    assert all_fields(nb.loads(nb.dumps(read))) == all_fields(tree)


@each_format
def test_roundtrip_tries_only_the_readers_that_a_host_has(format):
    text = written(nb.loads("[&R] (a:1,b:2);"), format)
    trips = nb.roundtrip(io.StringIO(text), ["dendropy", "biopython"])
    assert all(trip.ok for trip in trips if trip.route == "bridge")
    own = {trip.host: trip.error for trip in trips if trip.route == "own"}
    able = {"phyloxml": ["biopython"], "nexml": ["dendropy", "biopython"]}.get(format, [])
    assert own == {host: None if host in able else f"it has no reader for {format}" for host in own}


def test_reading_newick_imports_none_of_them():
    code = "import sys, nwka_bridge as nb; nb.loads('[&R] a;'); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", code], text=True)
    assert not [word for word in ("xml", "auspice", "table.trees") if word in modules]


def test_a_node_table_holds_a_nul_in_every_python():
    tree = nb.Tree(nb.Node(children=[nb.Node("a\0b", attributes={"\0": 1}), nb.Node("c")]))
    assert nb.diff(nb.loads(nb.dumps(tree, "tsv")), tree) == []
