"""Known values get PhyloXML's own elements, and a file is written back as it came."""

import io

import pytest
from Bio import Phylo
from hypothesis import given, settings
from hypothesis import strategies as st

import nwka_bridge as nb
from nwka_bridge.model.vocabulary import OF_SUPPORT, meaning_among
from tests.support import dumps_and_losses


def document(content, of_tree=""):
    tips = "<clade><name>a</name></clade><clade><name>b</name></clade>"
    phylogeny = f'<phylogeny rooted="true">{of_tree}<clade>{content}{tips}</clade></phylogeny>'
    return f'<phyloxml xmlns="http://www.phyloxml.org">{phylogeny}</phyloxml>'


def confidences(*pairs):
    return "".join(f'<confidence type="{kind}">{value}</confidence>' for kind, value in pairs)


def in_biopython(tree):
    """And the tree comes back from that text."""
    text = nb.dumps(tree, "phyloxml", strict=True)
    assert nb.diff(tree, nb.loads(text)) == []
    return Phylo.read(io.StringIO(text), "phyloxml")


def kinds_and_values(clade):
    return [(confidence.type, confidence.value) for confidence in clade.confidences]


def test_a_further_confidence_is_named_after_its_kind():
    text = document(confidences(("alrt", 91), ("bootstrap", 99), ("decay", 4), ("unknown", 0.5)))
    root = nb.loads(text).root
    assert root.support == 91
    assert root.attributes == {
        "support_type": "alrt",
        "bootstrap": 99,
        "decay": 4,
        "decay_is_support": True,
        "Support4": 0.5,
    }


def test_a_confidence_of_any_kind_stays_on_its_branch():
    tree = nb.loads("(((a,b)91[&decay=4,decay_is_support=true,decay_stddev=0.5],c),d,e);")
    tree.reroot("a")
    moved = tree.common_ancestor(["c", "e"])
    assert (moved.support, moved.attributes["decay"], len(moved.attributes)) == (91, 4, 3)
    assert '<confidence type="decay">4</confidence>' in nb.dumps(tree, "phyloxml")
    tree.strip("supports", "lengths")
    assert not moved.attributes


def test_only_true_marks_a_confidence():
    tree = nb.loads("(a,b)[&decay_is_support=Y,decay=1];")
    assert nb.diff(nb.loads(nb.dumps(tree, "phyloxml")), tree) == []


_KINDS = st.sampled_from(["unknown", "bootstrap", "decay", "B", "label", "rank", "a &amp; b"])


@settings(max_examples=100, derandomize=True, deadline=None)
@given(st.lists(st.tuples(_KINDS, st.integers(0, 100)), min_size=1, max_size=5))
def test_any_confidences_are_supports_and_keep_their_kinds(pairs):
    text = document(confidences(*pairs))
    tree = nb.loads(nb.dumps(nb.loads(text), "nwka"))
    assert all(
        meaning_among(key, tree.root.attributes) in OF_SUPPORT for key in tree.root.attributes
    )
    before = Phylo.read(io.StringIO(text), "phyloxml")
    assert kinds_and_values(in_biopython(tree).root) == kinds_and_values(before.root)


@pytest.mark.parametrize(
    ("label", "expected"),
    [
        ("[&posterior=0.9,height=2]", [("posterior", 0.9)]),
        ("80/95[&gCF=41.5]", [("unknown", 80), ("unknown", 95), ("gCF", 41.5)]),
        ("[&&NHX:B=90]", [("unknown", 90)]),
        ("[&label=7,prob=1]", [("prob", 1), ("unknown", 7)]),
        ("[&label=fish]", []),
    ],
)
def test_every_support_is_a_confidence(label, expected):
    assert kinds_and_values(in_biopython(nb.loads(f"(a,b){label};")).root) == expected


def test_a_tips_label_is_no_confidence():
    assert in_biopython(nb.loads("(a[&label=7],b);")).root[0].confidences == []


def test_nhx_says_the_same_in_phyloxml_and_comes_back():
    nhx = "((a[&&NHX:S=Homo_sapiens:T=9606],b)[&&NHX:D=Y:B=90],c)[&&NHX:D=N];\n"
    theirs = in_biopython(nb.loads(nhx))
    pair, taxonomy = theirs.root[0], theirs.root[0][0].taxonomy
    assert (pair.confidence, pair.events.duplications, theirs.root.events.speciations) == (90, 1, 1)
    assert (taxonomy.scientific_name, taxonomy.id.value) == ("Homo_sapiens", "9606")
    assert nb.dumps(nb.loads(nb.dumps(nb.loads(nhx), "phyloxml")), "nhx") == nhx


def test_an_edit_made_elsewhere_wins():
    text = nb.dumps(nb.loads("(a,b)[&S=Rana,posterior=0.5];"), "phyloxml")
    root = nb.loads(text.replace(">Rana<", ">Bufo<").replace('"posterior"', '"mine"')).root
    assert root.support == 0.5
    assert root.attributes == {"scientific_name": "Bufo", "support_type": "mine"}


_KEYS = """S T D B label colour color scientific_name taxonomy_id duplications common_names
    common_names2 rank rank2 rank3 Support2 decay decay_is_support
    support2_type support_type bootstrap prob x x_unit
    x_unit_unit style:x latitude longitude geodetic_datum phyloxml"""
_VALUES = ["Y", "?", "#FF0000", "genus", "SI:m", "unknown", "bootstrap", "Support2", "", 1, 0.5]


@settings(max_examples=300, derandomize=True, deadline=None)
@given(
    st.sampled_from([None, 0.5]),
    st.dictionaries(
        st.sampled_from(_KEYS.split()), st.sampled_from([*_VALUES, True, ["a", "b"]]), max_size=6
    ),
)
def test_known_keys_come_back_in_any_mixture(support, attributes):
    root = nb.Node(None, None, support, attributes=attributes, children=[nb.Node("a")])
    tree = nb.Tree(root, attributes=attributes)
    assert nb.diff(tree, nb.loads(nb.dumps(tree, "phyloxml", strict=True))) == []


def test_sequences_and_taxonomies_stay_apart():
    tree = nb.loads(
        document(
            "<taxonomy><scientific_name>Rana</scientific_name></taxonomy>"
            "<taxonomy><id>7</id><common_name>toad</common_name></taxonomy>"
            "<sequence><symbol>COI</symbol></sequence>"
            '<sequence><symbol>rbcL</symbol><accession source="db">X2</accession></sequence>'
        )
    )
    assert "accession" not in tree.root.attributes
    root = in_biopython(tree).root
    assert [(s.symbol, str(s.accession)) for s in root.sequences] == [
        ("COI", "None"),
        ("rbcL", "db:X2"),
    ]
    assert [(t.scientific_name, t.common_names) for t in root.taxonomies] == [
        ("Rana", []),
        (None, ["toad"]),
    ]


@pytest.mark.parametrize(
    "markup",
    [
        '<property ref="style:node_color" datatype="xsd:token" applies_to="node">#f00</property>',
        '<property ref="a:b" datatype="xsd:decimal" applies_to="parent_branch" unit="SI:m">1.5'
        "</property>",
        '<property ref="a:b" datatype="xsd:date" applies_to="node">2020-01-01</property>' * 2,
        '<distribution><point geodetic_datum="WGS84"><lat>1.5</lat><long>-2.5</long></point>'
        "</distribution>",
    ],
)
def test_it_is_written_back_as_it_came(markup):
    tree = nb.loads(nb.dumps(nb.loads(document(markup)), "nexus"))
    assert markup in nb.dumps(tree, "phyloxml", strict=True)


def test_a_trees_own_confidence_stays_one():
    tree = nb.loads(document("", confidences(("likelihood", -5.5))))
    assert kinds_and_values(in_biopython(tree)) == [("likelihood", -5.5)]


def test_one_property_that_applies_to_two_things_is_reported():
    said = '<property ref="a:b" datatype="xsd:string" applies_to="{}">x</property>'
    with pytest.warns(nb.ParseWarning, match="a second applies_to="):
        nb.loads(document(said.format("node") + f"<clade>{said.format('other')}</clade>"))


def test_archaeopteryx_gets_a_style_as_the_nodes():
    tree = nb.Tree(nb.Node("a", attributes={"style:node_size": 4}))
    assert in_biopython(tree).root.properties[0].applies_to == "node"


@pytest.mark.parametrize(
    ("markup", "element"),
    [
        ("<node_id>n1</node_id>", "<node_id>"),
        ("<taxonomy><rank>infraorder</rank></taxonomy>", "<rank>"),
        ("<taxonomy><code>A1B</code></taxonomy>", "<code>"),
        ("<sequence><gene_name>g</gene_name></sequence>", "<gene_name>"),
        ('<confidence type="x" stddev="0.1">1</confidence>', "stddev="),
        ("<taxonomy><uri></uri><uri>http://b</uri></taxonomy>", "<uri>"),
    ],
)
def test_what_either_schema_refuses_becomes_a_property_and_is_reported(markup, element):
    tree = nb.loads(document(markup))
    text, losses = dumps_and_losses(tree, "phyloxml")
    assert element not in text
    assert losses == {f"{element} except as a property": 1}
    assert nb.loads(text).root.attributes == tree.root.attributes
