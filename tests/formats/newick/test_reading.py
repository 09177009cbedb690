"""The rules of docs/reference/reading.md, beyond the cases."""

import pytest

import nwka_bridge as nb
from tests.support import fields, parse_text, recorded, tip_names


def attributes(**values):
    return {"attributes": values}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("A/'s-Hertogenbosch/1:1", {"name": "A/'s-Hertogenbosch/1", "length": 1}),
        ("a{b}c", {"name": "a{b}c"}),
        ("Name=a/Support=3", {"name": "a", "support": 3}),
        ("rate=2:Name=a", {"name": "a", **attributes(rate=2)}),
        ("()rate=2", attributes(rate=2)),
        ("'C.\nbus'", {"name": "C.bus"}),
        ("'two\\\nlines'", {"name": "two\nlines"}),
        ("'a b'#H1", {"name": "a b#H1"}),
        (" #3", {"name": "#3"}),
        ("a:0.1 #1", {"name": "a", "length": 0.1, **attributes(mark="#1")}),
        ("a:1:90:", {"name": "a", "length": 1, "support": 90}),
        ("a:1:2:3:4", {"name": "a", "length": 1, **attributes(Length2=2, Length3=3, Length4=4)}),
        ("a:inf", {"name": "a", "length": float("inf")}),
        ("[&x=1]a", {"name": "a", **attributes(x=1)}),
        ("[&x=1](b,c):2", {"length": 2, **attributes(x=1)}),
        ("(b,c)12e4567", {"name": "12e4567"}),
        ("(b,c).95", {"name": ".95"}),
        ("(b,c)[95/100]", {"support": 95, **attributes(Support2=100)}),
        ("(b,c)[s=1;ns=2]", attributes(s=1, ns=2)),
        ("(b,c)[the score = 5]", {"comments": ["the score = 5"]}),
        ("(b,c)[16 mp trees]", {"comments": ["16 mp trees"]}),
        ("(b,c)[&flag,x=1]", attributes(Unknown="flag", x=1)),
        ('(b,c)[&"name"=x,"prob"=1]', attributes(name="x", prob=1)),
        ("(b,c)[&x=\"a]b\",y='c;d']", attributes(x="a]b", y="c;d")),
        ("(b,c)[&x='Aus b' 07,y={}]", attributes(x="'Aus b' 07", y=[])),
        ("(b,c)[&id=12e4567,n=-0,t=TRUE]", attributes(id="12e4567", n=0, t=True)),
        ("(b,c)[&x=1,x=2,x2=3]", attributes(x=1, x2=2, x22=3)),
        ("(b,c)[&&N\nHX:x=a\nb]", attributes(x="ab")),
        ("(b,c)10[&&NHX:name=10:support=1.0]", {"name": "10", "support": 1, **attributes(name=10)}),
        (
            "(b,c)95[&&NHX:name=n:support=95]",
            {"name": "n", "support": 95, **attributes(support=95)},
        ),
    ],
)
def test_node(text, expected):
    assert fields(nb.loads(f"(first,{text});").root.children[1]) == expected


@pytest.mark.parametrize(
    ("text", "cause", "line", "column"),
    [
        ("(a:1 b:2);", "comma is missing", 1, 6),
        ("('a' 'b');", "comma is missing", 1, 6),
        ("(a,\n b(c));", "comma is missing", 2, 3),
        ("(a,b) (c,d);", "; is missing", 1, 7),
        ("(a,b));", r"\) closes no", 1, 6),
        ("((a,b);", "never closed", 1, 7),
        ("(a],b);", "closes no bracket", 1, 3),
        ('(a[&x="1],b);', "quote in this bracket", 1, 3),
        ("(a[&x={1],b);", "brace in this bracket", 1, 3),
        ("(a,\0);", "binary", 1, 4),
        ("4 0\n((a\n", "counts 0 trees", 1, 1),
        ("just some words", "no tree found", 1, 16),
        ('<?xml version="1.0"?>\n<phyloxml>', "PhyloXML", 1, 1),
        ('{"a": 1}', "no jplace", 1, 1),
        ("#NEXUS\nbegin trees;\ntranslate 1 a b c;\nend;", "TRANSLATE needs", 3, 11),
        ("#NEXUS\nbegin trees;\ntree t (a,b);\nend;", "needs a name, =", 3, 8),
    ],
)
def test_errors_name_the_cause_and_the_place(text, cause, line, column):
    with pytest.raises(nb.ParseError, match=cause) as raised:
        nb.loads(text)
    assert (raised.value.line, raised.value.column) == (line, column)


def test_an_error_names_the_file_and_shows_the_text(tmp_path):
    path = tmp_path / "bad.nwk"
    path.write_text("(a,b);\n(c,d));\n")
    with pytest.raises(ValueError, match=r"bad\.nwk, line 2, column 6: .* near '\(c,d\)\);'"):
        list(nb.parse(path))


@pytest.mark.parametrize(
    ("text", "cause", "trees"),
    [
        ("(a,b);\n(c,d)", "no final ;", 2),
        ("(a,b);\n(c,d[&x=", "cut off", 1),
        ("(a,b);\nend;\n", "stray text", 1),
        ("(a,b); score: 3 (best)\n(c,d);", "stray text", 2),
        ("2 1\n(a,b);\n(c,d);", "first line counts", 1),
        ("3\n(a,b);", "promises 3", 1),
        ("(a:0,5,b:1);", "decimal comma", 1),
        ("#NEXUS\nbegin taxa; taxlabels a;\nbegin trees; tree t=(a,b); end;", "no END", 1),
    ],
)
def test_repairs_warn_and_strict_refuses_them(text, cause, trees):
    with recorded() as repairs:
        assert len(parse_text(text)) == trees
    assert [cause in repair.message for repair in repairs] == [True]
    with pytest.raises(nb.ParseError, match=cause):
        parse_text(text, strict=True)


def test_an_open_quote_is_not_taken_for_a_cut_off_tree():
    with pytest.raises(nb.ParseError, match="quote is never closed"):
        parse_text("(a,b);\n('c,d);\n(e,f);\n")


def test_numeric_tips_without_lengths_are_no_decimal_commas():
    assert tip_names(nb.loads("(1:0.5,2:1,3);")) == ["1", "2", "3"]
    assert tip_names(nb.loads("(a:::0,7);")) == ["a", "7"]


def test_lone_tips_and_last_comments():
    trees = parse_text("(a,b);\nc;\n'd e':1;\n[the end]\n")
    assert [tip_names(tree) for tree in trees] == [["a", "b"], ["c"], ["d e"]]
    assert trees[-1].comments == ["the end"]


def test_a_bracketed_number_in_jplace_is_an_edge():
    tree = nb.loads('{"tree": "(a:1[0],b:1[1]);"}')
    assert fields(tree.find("b")) == {"name": "b", "length": 1, **attributes(edge_number=1)}


def test_underscores_become_spaces_only_on_request_and_outside_quotes():
    assert tip_names(nb.loads("(a_b,'c_d',e_f);", preserve_underscores=False)) == [
        "a b",
        "c_d",
        "e f",
    ]


def test_index():
    text = "(a,b);(c,d);(e,f);"
    assert tip_names(nb.loads(text, index=1)) == tip_names(nb.loads(text, index=-2)) == ["c", "d"]
    with pytest.raises(nb.ParseError, match="index="):
        nb.loads(text)
    with pytest.raises(IndexError, match="has 3"):
        nb.loads(text, index=3)


@pytest.mark.parametrize(
    "options",
    [
        {"dialet": 1},
        {"dialect": "x"},
        {"encoding": "x"},
        {"burnin": 1.0},
        {"step": 0},
        {"max_depth": 0},
    ],
)
def test_bad_options_fail_before_any_reading(options):
    with pytest.raises((TypeError, ValueError), match=next(iter(options))):
        nb.parse("never opened", **options)


def test_a_last_comment_ends_where_the_dialect_says():
    assert nb.loads("(a,b);[x,'y]z']", dialect="spec").comments == ["x,'y]z'"]
