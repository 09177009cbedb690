"""`program=`, and each of the options that it stands for."""

import io
import pydoc

import pytest

import nwka_bridge as nb
from nwka_bridge.cli.convert import convert
from nwka_bridge.options import WriteKeywords, WriteOptions
from nwka_bridge.writing.programs import PROGRAMS
from tests.support import FIXTURES, dumps_and_losses, parse_text, recorded, run

NAMES = "(('a_b',c_d)'n',e,'f g')o_p;"


@pytest.mark.parametrize(
    ("text", "format", "options", "written", "losses"),
    [
        (NAMES, "newick", {"quote": "needed"}, "((a_b,c_d)'n',e,'f g')o_p;", {}),
        (NAMES, "nhx", {"quote": "underscores"}, "(('a_b','c_d')'n',e,'f g')'o_p';", {}),
        (NAMES, "nwka", {"quote": "always"}, "(('a_b','c_d')'n','e','f g')'o_p';", {}),
        ("(('a',b)'n',c)'9';", "newick", {"quote": "never"}, "((a,b)n,c)9;", {}),
        (
            """('it''s'[&q='"',r="\\\\"],b)1st;""",
            "nwka",
            {"quote": "unescaped"},
            """("it's"[&q='"',r="\\\\"],b)'1st';""",
            {"attribute value": 1},
        ),
        ("(a[&length=7]:1,b);", "nwka", {"quote_keys": "LENGTH"}, '(a[&"length"=7]:1,b);', {}),
        (
            "(a[&x=1]:[&y=2]3,b[&x=4]);",
            "nwka",
            {"brackets": "after"},
            "(a:3[&x=1,y=2],b[&x=4]);",
            {},
        ),
        ("(a:[&x=1]3[&y=2],b):1[9];", "nwka", {"brackets": "before"}, "(a[&x=1,y=2]:3,b)9:1;", {}),
        (
            "(a[&x=1.50,y=1],b[&x=NA,y=2.5]);",
            "nwka",
            {"one_type": True},
            '(a[&x="1.50",y=1],b[&x="NA",y=2.5]);',
            {"attribute type": 1},
        ),
        ("(a[&tag=FG],b);", "newick", {}, "(a,b);", {"attribute": 1}),
        ("(a[&tag=FG,x=1]:1,b);", "nwka", {"mark_forms": "hyphy"}, "(a{FG}[&x=1]:1,b);", {}),
        (
            '(a[&edge_number=0]:1,b[&mark="#1"]:2);',
            "newick",
            {"mark_forms": "jplace,paml"},
            "(a:1{0},b #1:2);",
            {},
        ),
        ('(a[&tag="x)"],b);', "newick", {"mark_forms": "hyphy"}, "(a,b);", {"attribute": 1}),
        ("(a,b,c);(a,b);", "newick", {"counts_line": True}, "3 2\n(a,b,c);\n(a,b);", {}),
        (
            "[&R] (((a:1):2,b:-1)n/95/99:1,c[&x=1,y=2]):4;",
            "nwka",
            {"omit": "unary-nodes,negative-lengths,supports,root-length,attributes", "drop": "y"},
            "[&R] ((a:3.0,b)n:1,c);",
            {
                "node with one child": 1,
                "negative length": 1,
                "support": 2,
                "root's length": 1,
                "attribute": 1,
            },
        ),
        ('((a[&mark="#1"],b),c);', None, {"program": "paml"}, "3 1\n((a #1,b),c);", {}),
        ("(ASV_1:1,b:1);", None, {"program": "qiime2"}, "('ASV_1':1,b:1);", {}),
        ("((a:1,b:1):0.05:100,c);", None, {"program": "ape"}, "((a:1,b:1)100:0.05,c);", {}),
        (
            "[&R] (a:[&rate=2,length=7]1,'it''s');",
            None,
            {"program": "treeviewer"},
            r"""(a:1[&rate=2,"length"=7],'it\'s');""",
            {"rooting": 1},
        ),
        ("(a,b);", None, {"program": "paml", "counts_line": False}, "(a,b);", {}),
        ("((a),b)n;", None, {"program": "raxml", "omit": "internal-names"}, "(a,b);", None),
    ],
)
def test_options(text, format, options, written, losses):
    trees = parse_text(text)
    found = dumps_and_losses(trees, format, **options)
    assert found[0] == written + "\n"
    assert losses in (None, found[1])
    assert trees == parse_text(text)


@pytest.mark.parametrize("program", PROGRAMS)
def test_a_row_is_its_options_and_no_more(program):
    row, tree = PROGRAMS[program], nb.read(FIXTURES / "iqtree/concordance.nex")
    alone = dumps_and_losses(tree, row.formats[0], **row.options)
    assert dumps_and_losses(tree, None, program=program) == alone


def test_every_option_is_typed_explained_and_a_flag():
    assert WriteKeywords.__annotations__.keys() == set(WriteOptions._fields)
    flags = {parameter.name for parameter in convert.params}
    for name in WriteOptions._fields:
        assert name in flags
        assert name in pydoc.getdoc(nb.dumps) and name in pydoc.getdoc(nb.write)


def test_one_error_lists_the_names_of_all_trees_and_nothing_is_written():
    handle = io.StringIO()
    with pytest.raises(ValueError) as raised:
        nb.write(parse_text("(a,b,c);('a b',c,c);((,x+y)'n 1',d);"), handle, program="iqtree")
    assert str(raised.value) == (
        "iqtree cannot take these tip names: 'a b', (no name), 'x+y'; repeated tip names: 'c'; "
        "internal names: 'n 1' (rename them, or leave internal ones out with omit='internal-names')"
        "; nwka edit --clean-names puts _ for spaces and punctuation"
    )
    assert handle.getvalue() == ""


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("(a,b,c,d);", {"program": "mrbayes"}, "above the tip 'a' has 4 children"),
        ("(a,b)[&TreeName='x y'];", {"program": "mrbayes"}, "tree names: 'x y'"),
        ("((a,b,c),d);", {"program": "raxml"}, "3 children, so it is not binary"),
        ("('[C] d',b)'[q=1]';", {"program": "beast"}, r"names: '\[q=1.*names: '\[C"),
        ("('it''s',b);", {"program": "hyphy"}, "tip names"),
        ("(é,aé);", {"program": "paml"}, r"tip names: 'é' \("),
        ("(a,B);", {"name_pattern": "[a-z]"}, "tip names: 'B'"),
        ("(a,b);", {"name_pattern": "["}, "no regular expression"),
        ("(a,b);", {"program": "paup"}, "program must be one of 'mrbayes'"),
        ("(a,b);", {"omit": "all"}, "omit= must be one of"),
        ("(a,b);", {"program": "raxml", "format": "nexus"}, "raxml is given newick, not nexus"),
        ("(a,b);", {"counts_line": True, "format": "nexus"}, "for the Newick family"),
    ],
)
def test_refusals(text, options, message):
    with pytest.raises(ValueError, match=message):
        nb.dumps(nb.loads(text), **options)


def test_strict_refuses_what_a_program_must_go_without():
    with pytest.raises(nb.LossError, match=r"mrbayes cannot hold: support \(1\)"):
        nb.dumps(nb.loads("((a,b)9,c);"), program="mrbayes", strict=True)


@pytest.mark.parametrize(
    ("program", "name", "start"),
    [
        ("beast", "t.tree", "#NEXUS"),
        ("beast", "t.nwk", "(a"),
        ("mrbayes", "t.nwk", "#NEXUS"),
        ("paml", "t.trees", "2 1"),
        ("hyphy", "t.nex", "#NEXUS"),
        ("raxml", "t.unheard-of", "(a"),
    ],
)
def test_the_name_picks_among_the_programs_formats(program, name, start, tmp_path):
    with recorded():
        nb.convert_file(io.StringIO("(a,b);"), tmp_path / name, program=program)
    assert (tmp_path / name).read_text().startswith(start)


def test_many_files_for_one_program(tmp_path):
    good, bad = FIXTURES / "made/hyphy.nwk", FIXTURES / "made/figtree.nex"
    done = run("convert", good, bad, "--out-dir", tmp_path, "--for", "MrBayes")
    assert done.exit_code == 2
    assert f"{bad}: mrbayes cannot take these tip names: 'Aus bus', 'A/town" in done.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["hyphy.nex"]
