"""NeXML's metas are written back under their own terms."""

import io

import dendropy
import pytest
from Bio import Phylo

import nwka_bridge as nb
from tests.support import dumps_and_losses

DC = "http://purl.org/dc/elements/1.1/"


def document(of_node="", of_taxon="", pond="urn:pond:"):
    return f"""<nexml xmlns="http://www.nexml.org/2009" xmlns:dc="{DC}" xmlns:pond="{pond}">
      <otus id="o"><otu id="a">{of_taxon}</otu></otus><trees><tree id="t">
      <node id="r">{of_node}</node><node id="n" otu="a"/><edge source="r" target="n"/>
      </tree></trees></nexml>"""


def meta(term, content):
    return f'<meta property="{term}" content="{content}"/>'


def test_dendropy_finds_each_term_in_its_vocabulary():
    metas = meta("dc:title", "Frogs") + meta("dc:title", "Toads") + meta("pond:depth", "deep")
    tree = nb.loads(document(metas + '<meta rel="pond:map" href="http://a/b"/>'))
    text = nb.dumps(nb.loads(nb.dumps(tree, "nexus")), "nexml", strict=True)
    found = dendropy.Tree.get(data=text, schema="nexml").seed_node.annotations
    assert [(a.namespace, a.name, a.value, a.annotate_as_reference) for a in found] == [
        (DC, "title", "Frogs", False),
        (DC, "title", "Toads", False),
        ("urn:pond:", "depth", "deep", False),
        ("urn:pond:", "map", "http://a/b", True),
    ]
    assert Phylo.read(io.StringIO(text), "nexml").count_terminals() == 1
    assert nb.loads(text).root.attributes == tree.root.attributes


def test_one_prefix_for_two_vocabularies():
    trees = [nb.loads(document(meta("pond:x", "y"), pond=address)) for address in ("a:", "b:")]
    assert list(nb.parse(io.StringIO(nb.dumps(trees, "nexml")))) == trees


@pytest.mark.parametrize("key", ["dc:title", "mine:title", "dc:a b", "cdao:has_Support_Value"])
def test_any_key_with_a_colon_comes_back(key):
    tree = nb.Tree(nb.Node(attributes={key: 1}))
    assert nb.loads(nb.dumps(tree, "nexml")) == tree


def test_a_taxons_meta_moves_to_its_node_which_is_reported():
    tree = nb.loads(document(of_taxon=meta("dc:title", "x")))
    assert dumps_and_losses(tree, "nexml")[1] == {"place of a <meta> inside <otu>": 1}
