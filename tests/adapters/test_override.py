"""The override is safe for programs that were never tested with it."""

import io
import json
import subprocess
import sys

import dendropy
import ete3
import pytest
from Bio import Phylo

import nwka_bridge as nb
from tests.adapters.views import biopython_view, dendropy_view, ete3_view
from tests.support import ROOT, recorded

NEXUS = "#NEXUS\nbegin trees; tree t = [&R] ((a:1,b:1)0.9:1,c:2); end;\n"
NEWICKS = [
    "((a,b)0.9,c);",
    "((a:1,b:1)95:1,c:1);",
    "((a:1,b:1)n:1,c:1)r;",
    "((a:1,b:1)95/100:1,c:1);",
    "((a:1,b:1):1,c:1);",
    "((1:1,2:1)4:1,3:1)5;",
    "((a:1,b:1)90:1[&&NHX:support=90.0],c:1);",
    "((a{FG}:1,b:1)N{FG}:1,c:1);",
    "((a:1,b:1)D=Y:1,c:1);",
    "((a,b):1[&&NHX:prob=0.5],c[&&NHX:length=3]);",
    "((a:1,b:1):1[87],c[k=v]:1[a note]);",
    "(()A,(B,C));",
]


def outcome(read):
    try:
        with recorded():
            return read()
    except Exception as error:
        return error


def check_same(read, accepts_more=False):
    own = outcome(read)
    with nb.register(override=True):
        ours = outcome(read)
    if not isinstance(own, Exception):
        assert ours == own
    elif not accepts_more:
        assert isinstance(ours, type(own))


@pytest.mark.parametrize("text", [*NEWICKS[:-2], "((a #1:1,b:1)#1:1,c:1);"])
@pytest.mark.parametrize("format", [0, 1, 2, 3, 5, 8, 9, 100])
def test_ete3_takes_and_refuses_the_same_in_each_format(text, format):
    check_same(lambda: ete3_view(ete3.Tree(text, format=format)))


@pytest.mark.parametrize(
    ("label", "fitting"),
    [("95", [0, 1, 2, 3]), ("n", [1, 3]), ("95/100", [1, 3]), ("", [0, 1, 5])],
)
def test_ete3_refuses_a_format_that_does_not_fit_what_only_we_can_read(label, fitting):
    text = f"((a[&x=1]:1,b:1){label}:1,c:1);"
    with nb.register(override=True):
        read = {format: outcome(lambda f=format: ete3.Tree(text, f)) for format in range(10)}
    assert [format for format in read if isinstance(read[format], ete3.Tree)] == fitting


@pytest.mark.parametrize("text", NEWICKS)
def test_what_dendropy_and_biopython_read_is_the_same(text):
    check_same(lambda: dendropy_view(dendropy.Tree.get(data=text, schema="newick")), True)
    check_same(lambda: biopython_view(Phylo.read(io.StringIO(text), "newick")))


@pytest.mark.parametrize(
    ("text", "format"),
    [
        (NEWICKS[0], "nexus"),
        (NEXUS, "newick"),
        (NEXUS, "nexus"),
        (nb.dumps(nb.loads("(a,b);"), "nexml"), "newick"),
        (nb.dumps(nb.loads("(a,b);"), "phyloxml"), "nexus"),
        (">a\nACGT\n", "nexus"),
        ("name;host\na;cat\n", "newick"),
        ("", "newick"),
        (NEXUS.replace("0.9", "90"), "nexus"),
    ],
)
def test_a_program_can_find_the_format_by_what_is_refused(text, format):
    check_same(lambda: dendropy_view(dendropy.Tree.get(data=text, schema=format)))
    files = lambda: dendropy.Tree.yield_from_files([io.StringIO(text)], format)  # noqa: E731
    check_same(lambda: list(map(dendropy_view, files())))
    check_same(lambda: list(map(biopython_view, Phylo.parse(io.StringIO(text), format))))


@pytest.mark.parametrize("text", ["name;host\na;cat\n", "two words\n", "a,b\n1,2\n"])
def test_text_with_no_tree_is_no_empty_list_of_trees(text):
    with nb.register(), pytest.raises(nb.ParseError, match="no tree"):
        list(Phylo.parse(io.StringIO(text), "nwka"))


@pytest.mark.parametrize(
    "name", ["[Clostridium]_innocuum", "XP_1_[Homo_sapiens]", "s__[Aus]_bus", "XP_1 [gene=abc]"]
)
@pytest.mark.parametrize("other", ["b", "'b c'", "b[&x=1]"])
def test_ete3_keeps_a_name_with_brackets_whole(name, other):
    with nb.register(override=True):
        assert ete3.Tree(f"({name}:1,{other}:1);").get_leaf_names()[0] == name


@pytest.mark.parametrize("label", ["Node1", "95/100", "'95'"])
@pytest.mark.parametrize("text", ["(('a':1,b:1){}:1,c:1);", "('a':1,b:1){};"])
@pytest.mark.parametrize("quoted", [False, True])
def test_ete3s_format_0_refuses_internal_names_beside_quotes(text, label, quoted):
    check_same(lambda: ete3.Tree(text.format(label), format=0, quoted_node_names=quoted))


@pytest.mark.parametrize(
    ("text", "schema"),
    [
        ("((a,b),(c,a),e);", "newick"),
        ("(a,b);\n(a,A);", "newick"),
        ("(a_b,'a b');", "newick"),
        ("#NEXUS\nbegin trees; translate 1 a, 2 b; tree t = (1,2,1); end;", "nexus"),
    ],
)
@pytest.mark.parametrize(
    "options", [{}, {"suppress_leaf_node_taxa": True}, {"preserve_underscores": True}]
)
def test_dendropy_still_refuses_two_tips_of_one_taxon(text, schema, options):
    def listed():
        return dendropy.TreeList.get(data=text, schema=schema, **options)

    def yielded():
        return dendropy.Tree.yield_from_files([io.StringIO(text)], schema, **options)

    for trees in (listed, yielded):
        check_same(lambda trees=trees: [tree.as_string("newick") for tree in trees()])


ONLY_THE_HOST_READS = "(a,b);\n(a\x01,b);\n(b,c);\n"


def appended():
    trees = dendropy.TreeList.get(data="(x,y);", schema="newick")
    trees.read(data=ONLY_THE_HOST_READS, schema="newick")
    return list(map(dendropy_view, trees))


def data_set():
    matrix = "begin data; dimensions ntax=1 nchar=1; format datatype=dna; matrix a A; end;"
    text = f"#NEXUS [a note] {matrix} begin trees; tree s = (a); tree t = (a)\x01; end;"
    return dendropy.DataSet.get(data=text, schema="nexus").as_string("nexus")


def streamed():
    trees = dendropy.Tree.yield_from_files([io.StringIO(ONLY_THE_HOST_READS)], "newick")
    return list(map(dendropy_view, list(trees)))


@pytest.mark.parametrize(
    "read",
    [
        *(appended, data_set, streamed),
        lambda: list(map(biopython_view, Phylo.parse(io.StringIO("(a,b);\n(a,b),c;"), "newick"))),
        lambda: ete3_view(ete3.Tree("(a[&x=1:1,b:1);")),
    ],
)
def test_what_only_the_host_reads_is_left_to_it(read):
    own = read()
    with nb.register(override=True), pytest.warns(nb.ParseWarning, match="own reader"):
        assert read() == own


def test_our_own_options_still_refuse():
    with nb.register(override=True), pytest.raises(nb.ParseError, match="max_depth"):
        dendropy.Tree.get(data="(((a,b),c),d);", schema="newick", max_depth=1)


def test_clades_are_plain_data():
    with nb.register(override=True):
        tree = Phylo.read(io.StringIO("(a[&x=1]:1,b:1);"), "newick")
    assert tree.root[0].attributes == {"x": "1"}
    assert json.loads(json.dumps(vars(tree.root[0])))["name"] == "a"
    assert nb.dumps(tree) == "(a[&x=1]:1,b:1);\n"


def test_what_only_biopython_takes_is_left_to_it():
    with nb.register(override=True), pytest.warns(nb.ParseWarning, match="own reader"):
        assert Phylo.read(io.StringIO("(a,b),c;"), "newick").count_terminals() == 3


def run(*command, **options):
    return subprocess.run([sys.executable, *command], capture_output=True, text=True, **options)


def test_a_host_that_cannot_be_imported_blocks_no_other():
    code = (
        "import sys, io; sys.modules['numpy.linalg'] = sys.modules['six'] = None\n"
        "import nwka_bridge as nb, dendropy; nb.register(override=True)\n"
        "print(len(dendropy.Tree.get(data='(a b,c);', schema='newick')))"
    )
    assert run("-c", code, cwd=ROOT).stdout == "2\n"


def test_a_networks_block_is_passed_over_as_the_libraries_do():
    text = (
        "#NEXUS\nbegin networks; network n = ((a,(b)#H1),(#H1,c)); end;\n"
        "begin trees; tree t = ((a,b),c); end;\n"
    )

    def counts():
        yielded = dendropy.Tree.yield_from_files([io.StringIO(text)], "nexus")
        listed = dendropy.TreeList.get(data=text, schema="nexus")
        return len([*yielded]), len(listed), len([*Phylo.parse(io.StringIO(text), "nexus")])

    own = counts()
    with nb.register(override=True):
        assert counts() == own == (1, 1, 1)
        assert len(dendropy.TreeList.get(data=text, schema="nwka")) == 2
