"""The rows of docs/reference/override.md: what a library's own reader reads otherwise."""

import io

import dendropy
import ete3
import pytest
from Bio import Phylo

import nwka_bridge as nb
from tests.support import recorded

DATA = "begin data; dimensions ntax=2 nchar=1; format datatype=dna; matrix\na A\nb C\n"
TAXA = "begin taxa; dimensions ntax=2; taxlabels a b; end;"


def nexus(commands, before=""):
    return f"#NEXUS\n{before}\nbegin trees; {commands} end;"


def format_of(text):
    return "nexus" if text.startswith("#NEXUS") else "newick"


def words(*values):
    return " ".join(str(value) for value in values if value)


def in_dendropy(text):
    def said(item):
        return words(item.label, *(f"{a.name}={a.value}" for a in item.annotations), item.comments)

    return [
        words(
            tree.is_rooted and "rooted",
            said(tree),
            *(words(n.taxon and said(n.taxon), said(n), n.edge.length) for n in tree),
        )
        for tree in dendropy.TreeList.get(data=text, schema=format_of(text))
    ]


def in_biopython(text):
    def said(c):
        name = c.name and f"<{c.name}>"
        return words(name, c.branch_length, c.confidence and f"{c.confidence}%", c.comment)

    return [
        words(
            t.name, t.rooted and "rooted", t.weight != 1 and t.weight, *map(said, t.find_clades())
        )
        for t in Phylo.parse(io.StringIO(text), format_of(text))
    ]


def in_ete3(text):
    nodes = ete3.Tree(text, format=1).traverse()
    return [words(*(words(node.name, getattr(node, "x", None)) for node in nodes))]


DENDROPY = {
    "(a[&x={{1,2},{3}}]);": ["a x=[['1', '2'], ['3']]"],
    '(a[&x="1,2",y=3]);': ["a x=1,2 y=3"],
    "(a[&&NHX:x=:y=1]);": ["a x= y=1"],
    "(a[&x[1]=2]);": ["a x[1]=2"],
    "(a[b [c] d]);": ["a ['b [c] d']"],
    "(a[&x=1,&y=2]);": ["a x=1 y=2"],
    "(s__[Aus]_bus);": ["s  [Aus] bus"],
    nexus("utree t=(a,b);"): ["t a b"],
    nexus("tree t=(a,b);", DATA + "end;"): ["t a b"],
    nexus("tree [&R] t=(a,b);"): ["rooted t a b"],
    "(a); [x]\n(b);": ["['x'] a", "b"],
    "(a,b);\nend;": ["a b"],
    nexus("translate 1 a,2 b,3 n; tree t=(1,2)3;"): ["t n a b"],
    "(a:11:0.1,b);": ["a 11.0 b"],
}
BIOPYTHON = {
    "(a b,c);": ["<a b> <c>"],
    "(s__[Aus]_bus);": ["<s__[Aus]_bus>"],
    '("a b",c\\,d);': ["<a b> <c,d>"],
    "(\u2018a b\u2019,c);": ["<a b> <c>"],
    "\ufeff(a,b);": ["<a> <b>"],
    "(a:[&r=1]2);": ["<a> 2.0 &r=1"],
    "(a:1{0});": ["<a> 1.0"],
    "(a:{0,1});": ["<a> 1.0"],
    "(a:1:90:0.5);": ["<a> 1.0 90%"],
    "(a:1:k=2);": ["<a> 1.0"],
    "(a:2.);": ["<a> 2.0"],
    '(a[&x="]",y=1]);': ['<a> &x="]",y=1'],
    "(a[&x[1]=2]);": ["<a> &x[1]=2"],
    "(a[b [c] d]);": ["<a> b [c] d"],
    "(a:1,b:1):99.00:0.07;": ["0.07 99.0% <a> 1.0 <b> 1.0"],
    "(a)562[&&NHX:support=1.0];": ["<562> &&NHX:support=1.0 <a>"],
    "((a)1_0)inf;": ["<inf> <1_0> <a>"],
    "[&R] (a);": ["rooted &R <a>"],
    "[&W 0.5] (a);": ["0.5 &W 0.5 <a>"],
    "(a)[TreeName=t];": ["t <a>"],
    "OG1 (a,b);": ["OG1 <a> <b>"],
    "1\t-5\t(a,b);": ["1 &Field2=-5 <a> <b>"],
    "2 1\n(a,b);": ["<a> <b>"],
    "# note\n(a,b);": ["<a> <b>"],
    "(a,b)\n(c,d)\n": ["<a> <b>", "<c> <d>"],
    nexus("tree t=('a b',c);"): ["t <a b> <c>"],
    nexus("tree t=((a,b)90,c);"): ["t 90.0% <a> <b> <c>"],
    nexus("tree t=((a,b)n[&x=1]:1,c);"): ["t <n> 1.0 [&x=1] <a> <b> <c>"],
    nexus("tree t=(1,2);", DATA + "; end;"): ["t <a> <b>"],
    nexus("tree t=(1,2);", TAXA): ["t <a> <b>"],
    nexus("translate 1 a,2 b,3 n; tree t=(1,2)3:1;"): ["t <n> 1.0 <a> <b>"],
    "#NEXUS\nbegin trees; tree t=(a,b);": ["t <a> <b>"],
    nexus("tree e=[&R] ; tree t=(a,b);"): ["t <a> <b>"],
}
ETE3 = {
    "('a, b',c);": ["'a, b' c"],
    "(a[&x=1],c);": ["a 1 c"],
    "(a[&x=1,y=2],c);": ["a 1 c"],
    "(a[x=1,y=2],c);": ["a 1 c"],
    "(a[one, two],c);": ["a c"],
}
TABLES = {in_dendropy: DENDROPY, in_biopython: BIOPYTHON, in_ete3: ETE3}


@pytest.mark.parametrize(
    ("read", "text"), [(read, text) for read, rows in TABLES.items() for text in rows]
)
def test_a_row(read, text):
    assert read(text) != TABLES[read][text]
    with nb.register(override=True), recorded():
        assert read(text) == TABLES[read][text]


def test_a_comment_after_the_last_tree_of_a_block():
    text = nexus("tree t=(a,b);\n[x]\n") + "begin trees; tree u=(a,b); end;"
    assert dendropy.DataSet.get(data=text, schema="nexus").comments == ["x"]
    with nb.register(override=True):
        assert dendropy.DataSet.get(data=text, schema="nexus").comments == []
