import io
import os

import numpy
import pytest

import nwka_bridge as nb
from tests.support import (
    dumps_and_losses,
    each_fixture,
    needs_links,
    needs_posix,
    parse_text,
    recorded,
)


@pytest.mark.parametrize(
    ("format", "text"),
    [
        (
            "nwka",
            "[&U] [&W 1/4] [&lnP=-1.50] (a[&x=1E-3]:1.00[&!y=007][&z={1.0,2}],(b,c)Node2/97:2e0);",
        ),
        ("nwka", '((a,b):0.5[87],(c,d)95/100)[&"length"=2.50];'),
        ("nwka", '((a,b)[&prob=0.90]:1,(c,d)[&!name="x",k=1],e[a remark]);'),
        ("newick", "((a,b)81.5/0.90/97:0.50,(c,d)Node2/97,A/Perth/16/2009,'e_f');"),
        ("newick", "((a:1,(b:1)#H1:1::0.70):1,(#H1:2:90:0.3,X#H2:::0.5));"),
        ("newick", "(a{Test}:1,b:1{0},(c #1,d) $2){2};"),
        ("newick", "(a:{0,0.25:1,0.5},b:{0,1});"),
        ("nhx", "((11:1,12:1)562:1[&&NHX:dist=1.0:name=562:support=1.0:z=a b/c],c)95[&&NHX:D=N];"),
        ("nhx", "((11:1,12:1)20000:1[&&NHX:support=1],c);"),
        ("nhx", "((11:1,12:1)562:1[&&NHX:dist=1.0:support=1.0:taxid=562],c);"),
    ],
)
def test_text_goes_back_as_it_came(format, text):
    assert nb.dumps(nb.loads(text), format) == text + "\n"


def test_an_edit_changes_only_what_was_edited():
    tree = nb.loads("(a[&x=1.50,!color=#ff0000]:[&rate=1e-3]0.10,b);")
    tip = tree.find("a")
    tip.name = "it's"
    tip.attributes["color"] = "#00ff00"
    tip.attributes["new"] = [True, "1"]
    first, second = "[&x=1.50,!color=#00ff00]", '[&rate=1e-3,new={true,"1"}]'
    assert nb.dumps(tree) == f"('it\\'s'{first}:0.10{second},b);\n"
    assert f"('it''s'{first}:{second}0.10,b);" in nb.dumps(tree, "nexus")


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"precision": 2}, "((a[&x=1.2,Y={0.67,3},z=2.0]:0.12,b)n[&Support=0.99]);"),
        ({"keep": "y"}, "((a[&Y={0.666,3}]:0.1234,b)n[&Support=0.987]);"),
        ({"drop": ["X", "y"]}, "((a[&z=2.001]:0.1234,b)n[&Support=0.987]);"),
        ({"format": "newick", "keep": (), "label": "both"}, "((a:0.1234,b)n/0.987);"),
    ],
)
def test_options(options, expected):
    tree = nb.loads("((a[&x=1.234,Y={0.666,3},z=2.001]:0.1234,b)n[&Support=0.987]);")
    assert nb.dumps(tree, **options) == expected + "\n"


@pytest.mark.parametrize(
    ("text", "format", "options", "written", "losses"),
    [
        ("(a,b)'n'9;", "newick", {"label": "name"}, "(a,b)'n';", {"support": 1}),
        ("(a,b)'n'9;", "newick", {"label": "support"}, "(a,b)9;", {"name": 1}),
        ("(a{T},b)9/8;", "newick", {"marks": False}, "(a,b)9;", {"attribute": 2}),
        (
            "[&R](a,b)[&prob=0.9][x y];",
            "newick",
            {},
            "(a,b)0.9;",
            {"comment": 1, "attribute": 1},
        ),
        ("[&R](a,b,c);", "newick", {}, "(a,b,c);", {"rooting": 1}),
        ("[&U](a,b);", "newick", {}, "(a,b);", {"rooting": 1}),
        ('(a[&x="p:q,r"],b);', "nhx", {}, "(a[&&NHX:x=p_q_r],b);", {"attribute value": 1}),
        (
            '(a[&x={1,2},y="3"],b);',
            "nhx",
            {},
            "(a[&&NHX:x=1|2:y=3],b);",
            {"attribute value": 1, "attribute type": 1},
        ),
        ("(a,b)[&length=2];", "nhx", {}, "(a,b);", {"attribute": 1}),
    ],
)
def test_losses_are_counted_in_one_warning(text, format, options, written, losses):
    assert dumps_and_losses(nb.loads(text), format, **options) == (written + "\n", losses)
    with pytest.raises(nb.LossError) as raised:
        nb.dumps(nb.loads(text), format, strict=True, **options)
    assert raised.value.counts == losses


def test_only_real_spaces_are_taken_out_of_a_list():
    tree = nb.loads("(a[&x={1, 2.0},y={1,\x1c2}],b);")
    assert nb.dumps(tree) == '(a[&x={1,2.0},y={1,"\x1c2"}],b);\n'


def test_values_of_other_types():
    node = nb.Node(
        "a", numpy.float32(0.5), attributes={"n": numpy.int64(3), "f": numpy.float64(0.25)}
    )
    assert nb.dumps(node) == "a[&n=3,f=0.25]:0.5;\n"
    node.attributes = {"d": {"k": 1}, "nan": float("nan")}
    assert dumps_and_losses(node, "nwka") == (
        'a[&d="{\\"k\\": 1}",nan=nan]:0.5;\n',
        {"attribute type": 2},
    )


@each_fixture
@pytest.mark.parametrize("format", ["nwka", "nexus", "newick", "nhx"])
def test_a_fixture_survives_or_its_losses_are_reported(path, format):
    trees = list(nb.parse(path))
    text, losses = dumps_and_losses(trees, format)
    back = parse_text(text)
    if format == "newick" and "rooting" not in losses:  # The shape shows it.
        for tree, original in zip(back, trees, strict=True):
            tree.rooted = None if original.rooted is None else len(tree.root.children) == 2
    assert (back == trees) == (not losses)
    assert not losses or format in ("newick", "nhx")


@pytest.mark.parametrize(
    ("name", "start"),
    [
        ("t.nwka", "(a[&x=1]"),
        ("t.NHX", "(a[&&"),
        ("t.nex", "#NEXUS"),
        ("t.csv", "tree,"),
        ("t", "(a[&x"),
    ],
)
def test_the_name_gives_the_format(name, start, tmp_path):
    nb.write(nb.loads("(a[&x=1],b);"), tmp_path / name)
    assert (tmp_path / name).read_text().startswith(start)


def test_a_failure_leaves_the_target_untouched(tmp_path):
    target = tmp_path / "out.nwk"
    target.write_text("old")
    with pytest.raises(nb.ParseError):
        nb.write(nb.parse(io.StringIO("(a,b);(c));")), target)
    with pytest.raises(nb.LossError):
        nb.write(nb.loads("[&U](a,b);"), target, strict=True)
    with pytest.raises(nb.LossWarning):  # The tests make warnings errors.
        nb.write(nb.loads("[&U](a,b);"), target)
    with pytest.raises(ValueError, match="names no format"):
        nb.write(nb.loads("(a,b);"), tmp_path / "out.xyz")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("out.nwk", "old")]


def test_a_refusal_writes_nothing_to_a_handle():
    handle = io.StringIO()
    with pytest.raises(nb.LossError):
        nb.write(parse_text("(a,b);[&U](a,b);"), handle, "newick", strict=True)
    assert handle.getvalue() == ""


@needs_links
@needs_posix("permissions by owner and group")
def test_replacing_keeps_links_and_permissions_and_may_be_in_place(tmp_path):
    real, link = tmp_path / "real.nwk", tmp_path / "link.nwk"
    real.write_text("(a[&x=1],b);(c,d);")
    real.chmod(0o640)
    link.symlink_to(real)
    with recorded():
        nb.convert_file(link, link, "newick")
    assert link.is_symlink() and os.stat(real).st_mode & 0o777 == 0o640
    assert real.read_text() == "(a,b);\n(c,d);\n"


def test_a_last_comment_is_streamed_too():
    target = io.BytesIO()
    nb.convert_file(io.StringIO("(a,b);\n[the end]"), target)
    assert target.getvalue() == b"[the end] (a,b);\n"


@pytest.mark.parametrize("field", ["name", "dist", "support"])
def test_ete3_finds_an_edit_in_a_field_that_it_wrote_as_a_key(field):
    import ete3

    tree = nb.loads(ete3.Tree("((a:1,b:1)0.5:1,c:1);").write(features=[field]))
    clade = tree.root.children[0]
    clade.children[0].name, clade.length, clade.support = "new", 2, 0.9
    shown = ete3.Tree(nb.dumps(tree, "nhx")).children[0]
    assert (shown.children[0].name, shown.dist, shown.support) == ("new", 2, 0.9)
