"""What stands round the trees of a file, and text that has been pasted."""

import io
import zipfile

import pytest

import nwka_bridge as nb
from tests.support import fields, parse_text, recorded, run, tip_names

TRACE = "Iteration\tPosterior\tpsi\tnote\n" + "".join(
    f"{10 * i}\t-1.50\t[&R] (a[&index=1]:{i},b:1);\tstep {i}\n" for i in range(10)
)


def read(text, **options):
    with recorded() as repairs:
        trees = parse_text(text, **options)
    if repairs:
        with pytest.raises(nb.ParseError):
            parse_text(text, **options, strict=True)
    return trees, len(repairs)


def nexus(commands):
    return f"#NEXUS\nbegin trees;\n{commands}\nend;\n"


@pytest.mark.parametrize(
    ("lead", "name"),
    [
        ("OG1: ", "OG1"),
        ("OG1:", "OG1"),
        ("OG1 ", "OG1"),
        ("gene 1: [&R] ", "gene 1"),
        ("gene 1\t", "gene 1"),
        ("gene 1 ", "gene 1"),
        ("'g (1)': ", "g (1)"),
        ("Tree gt0 = ", "gt0"),
        ("12 ", "12"),
    ],
)
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_a_name_before_each_tree(lead, name, end):
    trees, repairs = read(f"{lead}((a,b),c);{end}" * 3)
    assert ([tree.name for tree in trees], repairs) == ([name] * 3, 0)
    assert tip_names(trees[2]) == ["a", "b", "c"]


def test_fields_under_a_header_are_typed_attributes():
    trees, repairs = read(TRACE, burnin=0.5, step=2)
    assert (repairs, [tree.attributes["Iteration"] for tree in trees]) == (0, [50, 70, 90])
    assert trees[0].attributes == {"Iteration": 50, "Posterior": -1.5, "note": "step 5"}
    assert nb.dumps(trees[0]).startswith('[&R] [&Iteration=50,Posterior=-1.50,note="step 5"] (')


def test_fields_with_no_header_are_kept():
    (tree,), repairs = read("g1\t0.5\tx y\t(a,b);\n")
    assert (tree.name, tree.attributes, repairs) == ("g1", {"Field2": 0.5, "Field3": "x y"}, 0)


def test_a_trace_that_is_still_being_written():
    trees, repairs = read(TRACE + "100\t-1.5\t(a:1,(b")
    assert (len(trees), repairs) == (10, 1)


def test_brackets_after_the_semicolon():
    trees, _ = read("(a,b); [TH=0.3] [a note]\n(c,d);[&R](e,f); [&U] t(g,h);[TH=1]")
    assert [(t.attributes, t.comments, t.rooted) for t in trees] == [
        ({"TH": 0.3}, ["a note"], None),
        ({}, [], None),
        ({}, [], True),
        ({"TH": 1}, [], False),
    ]


@pytest.mark.parametrize(
    "other",
    [
        "# made on Monday (draft)",
        "#(x,y);",
        "// next\nsegsites: 2\npositions: 0.1 0.2\n01\n10",
        "Inferred by Smith (2004, Nature) with care",
        "Note (draft)",
        "it's a remark; no more",
        "with -loglik 28.3 (best, so far; the smaller, the better)",
        "1) the best tree",
        "a\tb\tc",
        "end;",
    ],
)
def test_lines_with_no_tree_cost_one_warning(other):
    trees, repairs = read(f"{other}\n(a,b);\n{other}\n(c,d);\n{other}\n")
    assert ([(tree.name, tip_names(tree)) for tree in trees], repairs) == (
        [(None, ["a", "b"]), (None, ["c", "d"])],
        1,
    )


@pytest.mark.parametrize(
    "text",
    [
        "(a,b);\nx:1,y:2):3,z:1);\n(c,d);",
        "(a,b);\nx:0.1,y:0.2,\n(c,d);",
        "(a,b);\nx,y);\n",
        "(a,b);\n(c,(d,e)\n(f,g);",
        "x:1,(a,b));",
        "name;host;\na;cat;\n",
        "name\thost\na\tcat (tame)\n",
        "3 4\na ACGT\nb ACGT\nc ACGT\n",
        "Words (some, not many) and nothing else.\n",
    ],
)
def test_broken_trees_and_other_text_are_refused(text):
    with recorded(), pytest.raises(nb.ParseError):
        parse_text(text)


@pytest.mark.parametrize("line", ["((a,b),c)", "((a:1,b:1)9:1,c:1)r:0", "g: (('a)',b),c)[&x=1]"])
@pytest.mark.parametrize("last", ["", "\n", ";"])
def test_one_tree_a_line_with_no_semicolon(line, last):
    trees, repairs = read(f"{line}\n{line}\r\n\n{line}{last}")
    assert (trees, repairs) == ([nb.loads(line + ";")] * 3, 1)


def test_a_wrapped_tree_is_still_one():
    (tree,), repairs = read("((a,b),c)\nroot[a (note)]\n:1\n;")
    assert (tree.root.name, repairs) == ("root", 0)


def test_pamls_first_line_before_each_group():
    trees, repairs = read("3 2\n(a,b,c);\n(a,c,b);\n\n 2 1\n(a,b);\n")
    assert (len(trees), repairs) == (3, 0)


def test_a_roots_support_is_not_written_as_phylips_weight():
    tree = nb.loads("((a,b)[0.9],c)[0.5];")
    tree.root.children[0].support = None
    assert nb.loads(nb.dumps(tree)) == tree


@pytest.mark.parametrize(
    ("label", "expected"),
    [
        ("1//0.303", {"support": 1, "attributes": {"Support3": 0.303}}),
        ("/100", {"attributes": {"Support2": 100}}),
        ("95/100/", {"support": 95, "attributes": {"Support2": 100}}),
        ("a//1", {"name": "a//1"}),
    ],
)
def test_empty_slots_among_supports(label, expected):
    tree = nb.loads(f"((a,b){label},c);")
    assert fields(tree.root.children[0]) == expected
    assert nb.loads(nb.dumps(tree)) == tree
    if "support" in expected:
        assert nb.dumps(tree, "newick") == f"((a,b){label.rstrip('/')},c);\n"


@pytest.mark.parametrize("comment", ["tree length = 5", "see fig 2, where x=1", "as if x=1 holds"])
def test_prose_with_an_equals_sign_is_still_a_comment(comment):
    assert nb.loads(f"(a[{comment}],b);").find("a").comments == [comment]


def test_a_comment_ends_no_word_in_nexus():
    (tree,), repairs = read(nexus("translate 1 a[x]b, 2 c; tree t[y]1 = (1:0.1[z]5,2,d[w]e);"))
    assert (tree.name, tip_names(tree), repairs) == ("t1", ["ab", "c", "de"], 1)
    assert tree.find("ab").length == 0.15


def test_translated_clades_keep_their_brackets_in_every_reader():
    text = nexus("translate 1 a, 2 b, 3 'n 1'; tree t = (1,2)[&x=1]3:2[&y=2];")
    expected = {"name": "n 1", "length": 2, "attributes": {"x": 1, "y": 2}}
    assert fields(nb.loads(text).root) == fields(nb.convert(nb.read_ete3(text)).root) == expected


def test_utree_over_three_children_is_unrooted():
    trees, _ = read(nexus("utree a = (a,b,c); utree b = (a,b); utree c = [&U] (a,b);"))
    assert [tree.rooted for tree in trees] == [False, None, False]


@pytest.mark.parametrize(
    ("pasted", "clean"),
    [
        ("(\u201cAus bus\u201d:1,\u201cc\u201d:2);", "('Aus bus':1,c:2);"),
        ("(\u2018Aus; bus\u2019:1,\u2019it\u2019\u2019s so\u2019);", "('Aus; bus':1,'it''s so');"),
        ("(a\u00a0:\u00a01,\u200bb:2)\u00a0;\u00a0\n", "(a:1,b:2);"),
        (
            "(a:\u22121e\u22125,'b\u00a0':1,'\u2018c d\u2019');",
            "(a:-1e-5,'b\u00a0':1,'\u2018c d\u2019');",
        ),
        ('"(a[&x=""1""],b);"\r\n', '(a[&x="1"],b);'),
        ("\u201c(a,b);\u201d", "(a,b);"),
        ('g1\t"(a,b);"\n', "g1(a,b);"),
        (
            nexus(
                "\u00a0translate\u00a01\u00a0\u2018a b\u2019,\u00a02 c;"
                "\ntree\u00a0t\u00a0=\u00a0(1,2);"
            ),
            "t('a b',c);",
        ),
    ],
)
def test_pasted_text_gives_the_clean_result_and_a_warning(pasted, clean):
    assert read(pasted) == ([nb.loads(clean)], 1)


def test_a_quoted_bracket_does_not_make_a_value_pasted_text():
    tree = nb.loads('(a[&note="see [1]",unit="\u00a0"],b);', strict=True)
    assert dict(tree.find("a").attributes) == {"note": "see [1]", "unit": "\u00a0"}


@pytest.mark.parametrize("name", ["\u2018Gala\u2019", "Aus\u00a0bus", "a\u2212b", "a\u200bb"])
def test_such_characters_are_left_alone_inside_a_name(name):
    assert tip_names(nb.loads(f"({name}:1,b:2);")) == [name, "b"]


@pytest.mark.parametrize("format", ["nwka", "newick", "nhx", "nexus"])
def test_what_we_write_does_not_look_pasted(format):
    names = ["\u200ba", "\u2018b", "c\u2019", "d\u00a0", "\u2018e f\u2019", "\u201cg", "h\u201d"]
    tree = nb.Tree(nb.Node(children=[nb.Node(name, 1) for name in names]))
    assert nb.loads(nb.dumps(tree, format)) == tree


def zipped(*names):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in names:
            archive.writestr(name, "" if name.endswith("/") else "(a,b);")
    return data.getvalue()


def test_a_zip_of_one_file():
    assert tip_names(nb.loads(zipped("d/", "d/t.nwk", "__MACOSX/d/._t.nwk"))) == ["a", "b"]


@pytest.mark.parametrize(
    ("content", "named"),
    [
        (zipped("a.nwk", "b.nwk"), "2 files.*unzip"),
        (zipped("[Content_Types].xml", "word/document.xml"), "Word"),
        (zipped("t.nwk")[:-9], "damaged"),
        ("tread 'trees from TNT'\n(0 (1 (2 3 )))*\n(0 (2 (1 3 )));\nproc-;\n", "TNT.*export"),
        ("(0 (1 (2 3 )));\n", "TNT"),
        ("CLUSTAL W (1.83) multiple sequence alignment\n", "alignment"),
        ('<?xml version="1.0"?>\n<beast version="2.0">', "BEAST"),
    ],
)
def test_what_we_do_not_read_is_named(content, named):
    with pytest.raises(nb.ParseError, match=named):
        nb.loads(content)


def test_validate_counts_taxa_and_mentions_single_children(tmp_path):
    path = tmp_path / "t"
    path.write_text(
        "#NEXUS\nbegin taxa; dimensions ntax=3; taxlabels a b; end;" + nexus("tree t=(a,b);")[6:]
    )
    assert ["NTAX says 3" in problem.message for problem in nb.validate(path)] == [True]
    path.write_text("((a),((b,c)));")
    result = run("validate", path)
    assert (result.exit_code, "note: 2 nodes have one child" in result.stdout) == (0, True)
    assert nb.validate(path) == []


def test_xml_in_the_encoding_that_it_declares():
    text = nb.dumps(nb.loads("(\u017cubr,b);"), "phyloxml").replace("UTF-8", "ISO-8859-2")
    assert tip_names(nb.loads(text.encode("iso-8859-2"))) == ["\u017cubr", "b"]


def test_a_line_that_ends_inside_a_quoted_value_ends_no_tree():
    tree = nb.Tree(nb.loads("(a,b);").root, name="]\r", attributes={"k": 1})
    assert parse_text(nb.dumps([tree, tree])) == [tree, tree]
