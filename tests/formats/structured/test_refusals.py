"""What we do not read is named, and what is very long or very deep costs little."""

import io

import pytest

import nwka_bridge as nb

VERSION_1 = '{"strain":"r","attr":{"div":0},"children":[{"strain":"a","attr":{"div":1}}]}'
GENE_TREE = "<recGeneTree><phylogeny><clade><name>a</name></clade></phylogeny></recGeneTree>"
EDGES = '<node id="a"/><node id="b"/><edge source="a" target="b"/><edge source="a" target="b"/>'


@pytest.mark.parametrize(
    ("text", "named"),
    [
        (VERSION_1, "version 1.*augur export v2"),
        (f'{{"meta":{{}},"tree":{VERSION_1}}}', "version 1"),
        ('{"strain":"a","children":[' * 5000 + "]}" * 5000, "version 1"),
        (f'<?xml version="1.0"?><!-- (a note) --><recPhylo>{GENE_TREE}</recPhylo>', "recPhyloXML"),
        (GENE_TREE, "recPhyloXML.*Newick"),
        ('{"total_nodes":1,"config":{}}\n{"name":"a","parent_id":0,"node_id":0}\n', "Taxonium"),
        ('{"branch attributes":{},"input":{"trees":{"0":"(a,b)"}}}', 'HyPhy.*"trees"'),
        (f"<nexml><trees><network>{EDGES}</network></trees></nexml>", "NeXML network.*Rich Newick"),
        (f"<nexml><trees><tree>{EDGES}</tree></trees></nexml>", "network.*Rich Newick"),
    ],
    ids=range(9),
)
def test_the_refusal_names_the_format_and_the_next_step(text, named):
    with pytest.raises(nb.ParseError, match=named):
        nb.loads(text)


@pytest.mark.parametrize(
    ("level", "option"), [('{"name":"]}","children":[', "max_depth"), ("[", "max_nesting")]
)
def test_json_that_is_too_deep_is_refused_before_the_rest_is_read(level, option):
    handle = io.StringIO('{"tree":' + level * 500_000)
    with pytest.raises(nb.ParseError, match=option):
        nb.read(handle, max_depth=1000)
    assert handle.tell() < 200_000


def test_a_wide_tree_and_brackets_in_text_are_not_deep():
    tree = nb.loads("(" + ",".join(f"('{'[' * 200}{i}',b{i})" for i in range(9)) + ");")
    assert nb.loads(nb.dumps(tree, "auspice"), max_depth=2) == tree


def with_type(value, rest=""):
    tree = f"<phylogeny type='{value}' rooted='1'><clade>{rest}</clade></phylogeny>"
    return f"<phyloxml>{tree}</phyloxml>"


def test_a_very_long_attribute_is_read_like_a_short_one():
    times = 200_000
    tree = nb.loads(with_type('é&amp;>"\r\n&#65;x' * times))
    assert (tree.attributes["type"], tree.rooted) == ('é&>" Ax' * times, True)
    with pytest.raises(nb.ParseError, match="must be a number") as raised:
        nb.loads(with_type("xxxxxxxxx\n" * times, "<branch_length>x</branch_length>"))
    assert raised.value.line == times + 1


@pytest.mark.parametrize(("end", "cause"), [("&nbsp;", "undefined entity"), ("<", "not valid XML")])
def test_a_fault_in_a_very_long_attribute_is_found(end, cause):
    with pytest.raises(nb.ParseError, match=cause):
        nb.loads(with_type("x" * 2_000_000 + end))


def test_very_long_attributes_count_towards_the_size():
    text = with_type("x" * 1_500_000, f"<date unit='{'x' * 1_500_000}'/>")
    assert nb.loads(text, max_size=3_001_000)
    with pytest.raises(nb.ParseError, match="max_size"):
        nb.loads(text, max_size=2_000_000)


def test_text_that_only_looks_like_a_long_tag_stays_as_it_is():
    like = '<a b="' + "x" * 2_000_000
    tree = nb.loads(with_type("t", f"<!-- {like} --><name><![CDATA[{like}]]></name>"))
    assert tree.root.name == like


def test_an_enormous_comment_is_refused():
    with pytest.raises(nb.ParseError, match="too long to read"):
        nb.loads(with_type("t", f"<!--{'x' * 40_000_000}-->"))
