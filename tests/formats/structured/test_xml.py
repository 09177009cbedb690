"""PhyloXML and NeXML: their mappings, the other libraries, and bad input."""

import io

import dendropy
import pytest
from Bio import Phylo

import nwka_bridge as nb
from tests.support import ROOT, dumps_and_losses, fields, parse_text, recorded, tip_names

PHYLOXML = (ROOT / "tests/data/samples.phyloxml").read_text()
NEXML = (ROOT / "tests/data/samples.nexml").read_text()
ANNOTATED = "[&R] T((a[&n=1,e=\"\",h_95%={1,2}]:1,'b c':2)95[&rate=0.5,color=#FF0000]:3,d:4);"


def test_phyloxmls_elements_become_attributes():
    tree = nb.loads(PHYLOXML)
    assert (tree.name, tree.rooted) == ("frogs", True)
    assert tree.attributes == {"rerootable": False, "description": "Three frogs"}
    clade = tree.root.children[0]
    assert (clade.length, clade.support) == (0.5, 89)
    assert clade.attributes == {
        "support_type": "bootstrap",
        "probability": 0.7,
        "color": "#ff0010",
        "duplications": 1,
    }
    assert (clade.children[0].name, clade.children[0].length) == ("Rana & co", 0.1)
    assert clade.children[0].attributes == {
        "taxonomy_id": "007",
        "taxonomy_provider": "ncbi",
        "scientific_name": "Rana prima",
        "common_names": ["first frog", "pond frog"],
        "rank": "species",
        "sequence_type": "dna",
        "accession": "X1",
        "accession_source": "db",
        "pond:depth": 12,
        "pond:depth_unit": "SI:m",
    }


def test_they_go_back_into_the_same_elements():
    text = nb.dumps(nb.loads(PHYLOXML), "phyloxml")
    assert nb.loads(text) == nb.loads(PHYLOXML)
    before, after = (Phylo.read(io.StringIO(t), "phyloxml") for t in (PHYLOXML, text))
    for a, b in zip(before.find_clades(), after.find_clades(), strict=True):
        for field in ("name", "branch_length", "confidences", "color", "events", "sequences"):
            assert repr(getattr(a, field)) == repr(getattr(b, field))
    taxonomy = after.get_terminals()[0].taxonomy
    assert (taxonomy.id.provider, taxonomy.common_names) == ("ncbi", ["first frog"])


def test_nexmls_nodes_edges_and_taxa():
    tree = nb.loads(NEXML)
    assert (tree.name, tree.rooted, tree.attributes["pond:final"]) == ("frogs", True, True)
    assert list(tree.attributes) == ["pond:final", "nexml"]
    first = {"label": "first", "pond:specimen.pond:jar": 12}
    assert list(map(fields, tree.nodes())) == [
        {"length": 0.5},
        {"name": "Rana prima", "length": 1, "support": 0.9, "attributes": first},
        {"name": "b", "attributes": {"edge_label": "long"}},
    ]


def test_a_nodes_label_names_a_taxon_that_has_none():
    labelled = NEXML.replace('otu="b"', 'otu="b" label="Pan"')
    assert tip_names(nb.loads(labelled)) == ["Rana prima", "Pan"]
    with pytest.warns(nb.ParseWarning, match="taxon that is not in any"):
        assert tip_names(nb.loads(labelled.replace('otu="b"', 'otu="z"'))) == ["Rana prima", "Pan"]


@pytest.mark.filterwarnings("error")
def test_biopython_reads_our_phyloxml_and_we_read_its_copy():
    tree = nb.loads(ANNOTATED)
    theirs, out = Phylo.read(io.StringIO(nb.dumps(tree, "phyloxml")), "phyloxml"), io.StringIO()
    clade = theirs.root[0]
    assert (clade.confidence, clade.branch_length, clade.color.to_hex()) == (95, 3, "#ff0000")
    assert (clade.properties[0].ref, clade.properties[0].value) == ("nwka:rate", "0.5")
    Phylo.write(theirs, out, "phyloxml")
    assert nb.loads(out.getvalue()) == tree


def test_biopython_reads_our_nexml():
    theirs = Phylo.read(io.StringIO(nb.dumps(nb.loads(ANNOTATED), "nexml")), "nexml")
    assert {t.name: t.branch_length for t in theirs.get_terminals()} == {"a": 1, "b_c": 2, "d": 4}
    assert (theirs.rooted, theirs.common_ancestor("a", "b_c").confidence) == (True, 95)


def test_we_read_biopythons_nexml():
    out = io.StringIO()
    Phylo.write(Phylo.read(io.StringIO("((a:1,b)95:3,c:4);"), "newick"), out, "nexml")
    assert nb.dumps(nb.loads(out.getvalue())) == "[&U] ((a:1.0,b)95:3.0,c:4.0);\n"


def test_dendropy_reads_our_nexml_and_we_read_its_copy():
    tree = nb.loads(ANNOTATED)
    theirs = dendropy.Tree.get(data=nb.dumps(tree, "nexml"), schema="nexml")
    assert [tip.taxon.label for tip in theirs.leaf_nodes()] == ["a", "b c", "d"]
    assert theirs.seed_node.child_nodes()[0].annotations.get_value("rate") == 0.5
    back = nb.loads(theirs.as_string("nexml"))
    assert [change for change in nb.diff(tree, back) if change.node] == []


def test_dendropy_reads_a_tree_with_no_names():
    text = nb.dumps(nb.loads("(,);"), "nexml")
    assert len(dendropy.Tree.get(data=text, schema="nexml").leaf_nodes()) == 2


def test_names_that_are_alike_as_ids_stay_apart():
    names = ["a b", "a_b", "a_b2", "1", "t1", "_taxa", "中", "文"]
    tree = nb.Tree(nb.Node(children=map(nb.Node, names)))
    text = nb.dumps([tree, tree], "nexml")
    assert dendropy.TreeList.get(data=text, schema="nexml").taxon_namespace.labels() == names
    assert tip_names(nb.loads(text, index=1)) == names


@pytest.mark.parametrize("format", ["phyloxml", "nexml"])
def test_a_name_that_xml_cannot_hold_is_reported(format):
    text, losses = dumps_and_losses(nb.Tree(nb.Node("a\x01b")), format)
    assert (nb.loads(text).root.name, losses) == ("a\ufffdb", {"name": 1})


@pytest.mark.parametrize(
    ("text", "before", "added", "reported"),
    [
        (PHYLOXML, "<name>b", "<x:name>z</x:name>", "<other:name>"),
        (PHYLOXML, "<accession", "<domain_architecture/>", "<domain_architecture>"),
        (PHYLOXML, "</phylogeny>", "<clade_relation/>", "<clade_relation>"),
        (PHYLOXML, "</phyloxml>", '<phylogeny rooted="true"/>', "with no clade"),
        (NEXML, "<trees", "<characters><matrix/></characters>", "<characters>"),
        (NEXML, "</trees>", '<network><node id="z"/></network>', "<network>"),
        (NEXML, "<otus", '<meta property="pond:by" content="x"/>', "<meta> of the file"),
    ],
    ids=range(7),
)
def test_what_has_no_place_is_reported_once(text, before, added, reported):
    more = text.replace(before, added * 2 + before)
    with recorded() as found:
        assert parse_text(more, burnin=0.1) == [nb.loads(text)]
    assert [reported in warning.message for warning in found] == [True]
    assert added in more.splitlines()[found[0].line - 1]
    with pytest.raises(nb.ParseError, match=reported):
        nb.loads(more, strict=True)


@pytest.mark.parametrize(
    ("text", "old", "new", "cause", "line"),
    [
        (PHYLOXML, "1e-1", "0,1", "must be a number, not '0,1'", 16),
        (PHYLOXML, "&amp;", "&nbsp;", "undefined entity", 15),
        (PHYLOXML, "</rank>", "</rnak>", "mismatched tag", 22),
        (PHYLOXML, ">255<", ">256<", "0 to 255", 12),
        (PHYLOXML, PHYLOXML[-40:], "", "cut off", 4),
        (NEXML, 'target="n2"', 'target="n1"', "second edge", 23),
        (NEXML, 'target="n2"', 'target="n9"', "'n9', no node", 23),
        (NEXML, 'otu="b"', 'otu="z"', "'z' is not in any", 16),
        (NEXML, 'source="n0" target="n2"', 'source="n2" target="n2"', "circle", 16),
        (NEXML, "<rootedge", '<node id="n9"/><rootedge', "second node with no parent", 19),
    ],
    ids=range(10),
)
def test_errors_name_the_cause_and_the_line(text, old, new, cause, line):
    with pytest.raises(nb.ParseError, match=cause) as raised:
        nb.loads(text.replace(old, new))
    assert raised.value.line == line


@pytest.mark.parametrize("root", ["phyloxml", "nexml"])
def test_no_entity_is_fetched_or_expanded(root, tmp_path):
    (tmp_path / "e.txt").write_text("private")
    (tmp_path / "e.dtd").write_text('<!ENTITY e "private">')
    for doctype in (
        f'[<!ENTITY e SYSTEM "{tmp_path / "e.txt"}">]',
        f'SYSTEM "{tmp_path / "e.dtd"}"',
        '[<!ENTITY a "aaaa"><!ENTITY e "&a;&a;&a;&a;">]',
    ):
        body = "<phylogeny><clade><name>&e;</name></clade></phylogeny>"
        with pytest.raises(nb.ParseError, match="entities are not read"):
            nb.loads(f"<!DOCTYPE {root} {doctype}><{root}>{body}</{root}>")


@pytest.mark.parametrize("text", ["<phyloxml/>", "<nexml><characters/></nexml>", "<a>(b,c);</a>"])
def test_xml_with_no_tree_is_refused(text):
    with pytest.raises(nb.ParseError, match="no tree found"):
        nb.loads(text)


def test_a_tree_is_given_before_the_rest_is_read():
    handle = io.StringIO(nb.dumps([nb.loads("(a,b);")] * 3000, "phyloxml"))
    assert tip_names(next(nb.parse(handle))) == ["a", "b"]
    assert handle.read()
