import gzip
import io
from decimal import Decimal

import dendropy
import pytest

import nwka_bridge as nb
from tests.adapters.views import dendropy_view
from tests.support import FIXTURE_FILES, FIXTURES, fields, tip_names

pytestmark = pytest.mark.usefixtures("registered")

READ_BY_DENDROPY = [p for p in FIXTURE_FILES if p.parent.name != "made" and p.suffix != ".trprobs"]
READ_BY_DENDROPY += [FIXTURES / "made/figtree.nex", FIXTURES / "made/gene_tree.nhx"]
NEWICK = (
    "[&W 1/2][&U][&k=v][a note] ((a_b[&!x=1,x=2,t=TRUE]:1,'c_d'[87]:2)95/80:3,(e,f)n[&support=1]);"
)


def own_schema(path):
    return "nexus" if path.read_text().startswith("#NEXUS") else "newick"


@pytest.mark.parametrize("path", READ_BY_DENDROPY, ids=lambda path: path.name)
def test_the_same_objects_as_its_own_reader(path):
    own, ours = (dendropy.TreeList.get(path=path, schema=s) for s in (own_schema(path), "nwka"))
    assert list(map(dendropy_view, ours)) == list(map(dendropy_view, own))
    streamed = dendropy.Tree.yield_from_files([path], schema="nwka")
    assert list(map(dendropy_view, streamed)) == list(map(dendropy_view, own))


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"preserve_underscores": True},
        {"rooting": "force-rooted"},
        {"store_tree_weights": True},
        {"edge_length_type": Decimal},
        {"suppress_edge_lengths": True},
        {"extract_comment_metadata": False},
        {"extract_comment_metadata": lambda comment: [("size", len(comment))]},
        {"suppress_leaf_node_taxa": True},
        {"is_assign_internal_labels_to_edges": True},
        {"case_sensitive_taxon_labels": True},
        {"finish_node_fn": lambda node: node.comments.append("seen")},
        {"ignore_unrecognized_keyword_arguments": True, "nonsense": 1},
    ],
    ids=lambda options: next(iter(options), "defaults"),
)
def test_its_options_do_what_they_do_in_its_own_reader(options):
    own, ours = (dendropy.Tree.get(data=NEWICK, schema=s, **options) for s in ("newick", "nwka"))
    assert dendropy_view(ours) == dendropy_view(own)


def test_internal_taxa_are_translated_as_in_its_own_reader():
    text = "#NEXUS begin trees; translate 1 a, 2 b, 3 n; tree t = (1,2)3; end;"
    own, ours = (
        dendropy.Tree.get(data=text, schema=schema, suppress_internal_node_taxa=False)
        for schema in ("nexus", "nwka")
    )
    assert dendropy_view(ours) == dendropy_view(own)


def test_internal_taxa_and_jplace_tokens():
    tree = dendropy.Tree.get(
        data="(a:1{1},b:1{0})n;",
        schema="nwka",
        suppress_internal_node_taxa=False,
        is_parse_jplace_tokens=True,
    )
    assert tree.seed_node.taxon.label == "n"
    assert [edge.head_node.taxon.label for edge in tree.edge_index] == ["b", "a"]


@pytest.mark.parametrize("path", FIXTURE_FILES, ids=lambda path: path.name)
@pytest.mark.parametrize("typed", [False, True])
def test_what_the_drop_in_read_comes_back_whole(path, typed):
    tree = dendropy.Tree.get(path=path, schema="nwka", preserve_underscores=True, typed=typed)
    for taxon in tree.taxon_namespace:
        taxon.annotations.clear()
    assert nb.diff(tree, nb.read(path, index=0)) == []


def test_edits_to_what_the_drop_in_read():
    tree = dendropy.Tree.get(data=NEWICK, schema="nwka")
    tip = tree.leaf_nodes()[0]
    tip.annotations.find(name="!x").value = 5
    tip.annotations.drop(name="t")
    tip.comments.append("new")
    tip.parent_node.label = "70"
    returned = nb.from_dendropy(tree)
    assert fields(returned.find("a_b")) == {
        "name": "a_b",
        "length": 1,
        "attributes": {"x": 5, "x2": 2},
        "comments": ["new"],
    }
    assert returned.root.children[0].support == 70


def test_a_namespace_is_shared_and_namesakes_stay_apart():
    namespace = dendropy.TaxonNamespace(["Aus bus", "a"])
    options = {"schema": "nwka", "taxon_namespace": namespace}
    first, second = (dendropy.Tree.get(data="(aus_BUS,A,a,x,x);", **options) for _ in range(2))
    assert [taxon.label for taxon in namespace] == ["Aus bus", "a", "A", "x", "x"]
    assert [n.taxon for n in first.leaf_nodes()] == [n.taxon for n in second.leaf_nodes()]
    assert (
        nb.to_dendropy(nb.loads("(a,x);"), taxon_namespace=namespace).leaf_nodes()[0].taxon
        is namespace[1]
    )
    assert nb.to_dendropy(nb.loads("(a,A);")).taxon_namespace.is_case_sensitive


def test_a_data_set_keeps_its_matrices():
    data = dendropy.DataSet.get(path=FIXTURES / "made/figtree.nex", schema="nwka")
    (matrix,), ((tree,),) = data.char_matrices, data.tree_lists
    assert [str(matrix[leaf.taxon]) for leaf in tree.leaf_nodes()] == ["ACGT", "ACGA", "ACTA"]
    assert data.comments == ["A file with more than trees in it."]
    with pytest.warns(nb.LossWarning, match="character matrix"):
        data.as_string("nwka")


def test_tree_arrays_and_compressed_files(tmp_path):
    path = tmp_path / "run.trees.gz"
    path.write_bytes(gzip.compress((FIXTURES / "beast/posterior.trees").read_bytes()))
    array = dendropy.TreeArray()
    array.read(path=path, schema="nwka", tree_offset=1)
    assert len(array) == 20
    assert len(dendropy.TreeList.get(path=path, schema="nwka")) == 21


def test_the_yielder_streams():
    trees = iter(dendropy.Tree.yield_from_files([io.StringIO("(a,b);(c));")], schema="nwka"))
    assert len(next(trees).leaf_nodes()) == 2
    with pytest.raises(dendropy.utility.error.DataParseError) as raised:
        next(trees)
    assert isinstance(raised.value, nb.ParseError) and raised.value.col_num == 10


def test_semicolons_and_unknown_options():
    with pytest.warns(nb.ParseWarning, match="no final"):
        dendropy.Tree.get(data="(a,b)", schema="nwka")
    assert (
        len(dendropy.Tree.get(data="(a,b)", schema="nwka", terminating_semicolon_required=False))
        == 2
    )
    with pytest.raises(dendropy.utility.error.DataParseError):
        dendropy.Tree.get(data="(a,b)", schema="nwka", terminating_semicolon_required=True)
    with pytest.raises(TypeError, match="nonsense"):
        dendropy.Tree.get(data="(a,b);", schema="nwka", nonsense=1)


def test_writing():
    tree = dendropy.Tree.get(data="[&R] (a_b[&x=1.50]:1,'c_d':2)95;", schema="nwka")
    assert tree.as_string("nwka") == "[&R] (a_b[&x=1.50]:1,'c_d':2)95;\n"
    bare = tree.as_string(
        "nwka", suppress_rooting=True, suppress_edge_lengths=True, suppress_annotations=True
    )
    assert bare == "(a_b,'c_d')95;\n"


def test_a_tree_that_dendropy_parsed_itself():
    tree = dendropy.Tree.get(data="[&R] ((a[&!color=red]:1,b)95,c[note])n;", schema="newick")
    tree.leaf_nodes()[1].edge.annotations.add_new("rate", 2)
    tree.leaf_nodes()[2].label = "second"
    expected = '[&R] ((a[&color="red"]:1,b[&rate=2])95,c[&label=second][note])n;'
    assert nb.diff(tree, nb.loads(expected)) == []
    tree.taxon_namespace[0].annotations.add_new("host", "cat")
    with pytest.warns(nb.LossWarning, match="taxon annotation"):
        assert tip_names(nb.from_dendropy(tree)) == ["a", "b", "c"]
