import warnings

import pytest

import nwka_bridge as nb

NETWORK = "((a:1,(b:1)X#H1:1)p:1,(#H1:2,c:1,d:1)q:1);"


def edited(text, method, *arguments, **options):
    """The tree, and the losses or else the text of each warning."""
    tree = nb.loads(text)
    with warnings.catch_warnings(record=True) as found:
        warnings.simplefilter("always")
        getattr(tree, method)(*arguments, **options)
    said = [getattr(each.message, "counts", str(each.message)) for each in found]
    return nb.dumps(tree).removeprefix("[&R] ").strip(), *said


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("((a,b)[&support_type=alrt]90,c,d);", "(a,(b,(c,d)[&support_type=alrt]90));"),
        ('((a,b)[&gCF="9",gN=3,index=1],c,d);', '(a,(b,(c,d)[&gCF="9",gN=3])[&index=1]);'),
        ("((a,b)[&host=x,host.prob=1],c,d);", "(a,(b,(c,d))[&host=x,host.prob=1]);"),
        ("((a,b)'91',(c,d)'72',e);", "(a,(b,((c,d)'72',e)'91'));"),
        ("((a,b)'9604',c,d)'1';", "(a,(b,(c,d)'1')'9604');"),
        ('((a,b)[&mutations="A1T,T1G"],c,d);', '(a,(b,(c,d)[&mutations="G1T,T1A"]));'),
        ('(a[&mutations="A1T"],b,c);', '(a[&mutations="A1T"],(b,c));'),
    ],
)
def test_known_values_go_where_they_belong_with_no_warning(text, expected):
    (result,) = edited(text, "reroot", "a")
    assert nb.diff(nb.loads(result), nb.loads(expected)) == []


@pytest.mark.parametrize("key", ["score=91", 'label="Aves"'])
def test_an_unknown_key_that_stays_is_named(key):
    result, said = edited(f"((a,b)[&{key}],c,d);", "reroot", "a", strict=True)
    assert result == f"(a,(b,(c,d))[&{key}]);"
    assert said.startswith(f"{key[:5]!r} stayed")


@pytest.mark.parametrize("label", ["95", "[&posterior=0.9]", "[&&NHX:B=95]", "'[pp1=0.9]'"])
def test_no_tip_inherits_a_support(label):
    lost = {"support": 1}
    assert edited(f"((a){label},b);", "collapse_unary") == ("(a,b);", lost)
    assert edited(f"((a,x){label},b);", "drop_tips", "x") == ("(a,b);", lost)
    assert edited(f"((a,b){label},c);", "unroot") == ("[&U] (a,b,c);", lost)
    assert edited(f"((a,b){label},c);", "reroot", "a") == ("(a,(b,c));", lost)


@pytest.mark.parametrize(
    ("text", "names", "expected"),
    [
        ("(((a:1,b:1)90:0.1,c:2)80:0.2,d:3);", "c", ("((a:1,b:1)90:0.3,d:3);", {"support": 1})),
        ("((a,b)X,(c)anc,d);", "X", ("((c)anc,d);",)),
        ("((a,b)'c',c,d);", "c", ("((a,b)'c',d);",)),
        ("((a:1,b:1)90:1,c:2);", "c", ("(a:1,b:1)90:1;",)),
        ("[&U] ((a:1,b:1)9:1,c:2,d:1);", "d", ("[&U] (a:1,b:1,c:3.0);", {"support": 1})),
        (
            '((a[&mutations="C2G"],x)[&mutations="A1T"],b);',
            "x",
            ('(a[&mutations="A1T,C2G"],b);',),
        ),
        (
            "((a[&length_mean=1,height=0]:1,x)[&length_mean=2]:2,b);",
            "x",
            ("(a[&height=0]:3.0,b);", {"attribute": 2}),
        ),
        (NETWORK, "d", ("((a:1,(b:1)X#H1:1)p:1,(#H1:2,c:1)q:1);",)),
    ],
)
def test_dropping_tips(text, names, expected):
    assert edited(text, "drop_tips", names) == expected


def test_a_network_keeps_its_hybrids():
    assert edited(NETWORK, "keep_tips", ["a", "b"]) == ("((a:1,(b:1)X#H1:1)p:1,(#H1:2)q:1);",)


def test_the_common_ancestor():
    tree = nb.loads("(((a,b)X,c)Y,d)R;")
    found = [
        tree.common_ancestor(names).name for names in ("a", [*"ab"], [*"aX"], [*"Xc"], [*"ad"])
    ]
    assert found == [*"aXXYR"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("((a:1,b:1)8:0.5,(c:1,d:1)70:1,e:1);", ("(a:1.5,b:1.5,(c:1,d:1)70:1,e:1);",)),
        ("((a,b)n/8[&height=1],(c,d),e);", ("(a,b,(c,d),e);", {"name": 1, "attribute": 1})),
        ("((a,b)'8:g__Aus',c,d);", ("(a,b,c,d);", {"name": 1})),
        ("((a,b)8,(c,d));", ("(a,b,c,d);",)),
        ("[&R] ((a,b)8,(c,d));", ("(a,b,(c,d));",)),
    ],
)
def test_collapsing_weak_branches(text, expected):
    assert edited(text, "collapse_below", 70) == expected


def test_a_percentage_for_probabilities_is_doubted():
    assert "is 0.7 meant" in edited("((a,b)0.99,c,d);", "collapse_below", 70)[1]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("((a:1,b:1)90:0.1,c:2.3);", "((a:1,b:1)90:0.7,c:1.7);"),
        ("((a:1,b:1)90:1,c:2);", "((a:1,b:1)90:1,c:2);"),
        ("(a:5,b:1,c:1);", "(a:3.0,(b:1,c:1):2.0);"),
        ("(a:1,b:1,c:1);", "(a:1,(b:1,c:1):0.0);"),
    ],
)
def test_the_midpoint(text, expected):
    (result,) = edited(text, "root_at_midpoint")
    assert nb.diff(nb.loads(result), nb.loads(expected)) == []


def test_resolving_adds_neither_a_root_nor_lengths():
    assert edited("[&U] (a,b,c,d,e);", "resolve_polytomies") == ("[&U] ((a,b),(c,d),e);",)


@pytest.mark.parametrize(
    ("key", "values", "lengths"),
    [
        ("num_date", (2020.1, 2020.3, 2022), [0.2, 1.9]),
        ("date", ("2021-01-01", "2022-01-01", "2023-01-01"), [1, 2]),
        ("height_median", (3, 0, 0.1), [3, 2.9]),
        ("mya", (3, 0, 1), [3, 2]),
        ("steps", (0, 4, 1), [4, 1]),
        ("length_median", (9, 4, 1), [4, 1]),
    ],
)
def test_lengths_from(key, values, lengths):
    root, a, b = (f'[&{key}="{value}"]' for value in values)
    tree = nb.loads(f"(a{a}:7,b{b}){root};")
    tree.lengths_from(key, strict=True)
    assert [tip.length for tip in tree.tips()] == pytest.approx(lengths, abs=1e-12)


def test_an_undated_node_on_a_branch_of_no_length_is_as_old_as_its_parent():
    tree = nb.loads("((a[&date=3],b[&date=4]):0,c[&date=2])[&date=1];")
    tree.lengths_from("date")
    assert [node.length for node in tree.nodes()] == [None, 0, 2, 3, 1]


def test_a_child_older_than_its_parent_is_doubted():
    assert "1 negative" in edited("(a[&age=2],b[&age=0])[&age=1];", "lengths_from", "age")[1]


def test_names_from_an_attribute():
    assert edited("([&S=x],b[&S=x],c)[&S=y];", "name_from", "S") == (
        "(x[&S=x],x[&S=x],c)[&S=y];",
        {"name": 1},
        "tips that differed now share a name: 'x'",
    )


def test_a_label_from_the_support_of_a_kind():
    kinds = "[&support_type=duplication,support2_type=bootstrap]"
    text = f"(((a,b)0.5/91{kinds},c)72[&support_type=Bootstrap],d);"
    tree = nb.loads(edited(text, "label_from", "bootstrap")[0])
    assert nb.diff(tree, nb.loads("(((a,b)91,c)72,d);")) == []


def test_stripping_takes_supports_wherever_they_are():
    text = "(((a,b)'[pp1=1]',c)'91:g__Aus',(d,e)[&gCF=9,label=Aves]);"
    tree = nb.loads(edited(text, "strip", "supports")[0])
    assert nb.diff(tree, nb.loads("(((a,b),c)g__Aus,(d,e)[&label=Aves]);")) == []


@pytest.mark.parametrize(
    ("text", "method", "arguments", "message"),
    [
        ("(a,b);", "keep_tips", [["a", "z"]], "no node is named 'z'"),
        ("(a,b);", "drop_tips", [["a", "b"]], "no tip would be left"),
        ("(a,b);", "keep_clade", [[]], "at least one"),
        ("((a,b),c);", "collapse_below", [70], "no branch has a support"),
        ("((a,b):1,c:1);", "root_at_midpoint", [], "2 of 4 nodes have none"),
        ("(a:0,b:0);", "root_at_midpoint", [], "no midpoint"),
        ("a;", "root_at_midpoint", [], "no midpoint"),
        ("(a,b);", "name_from", ["S"], "no tip has"),
        ("(a[&date=1],b[&date=soon])[&date=0];", "lengths_from", ["date"], "1 of 3 .* 'b'"),
        ("((a,b)'[pp1=1]',c);", "label_from", ["pp1"], "unpack_labels=True"),
        (NETWORK, "drop_tips", ["b"], "hybrid 'X#H1'"),
        (NETWORK, "keep_clade", [["a", "b"]], "hybrid #H1"),
        (NETWORK, "unroot", [], "network"),
        (NETWORK, "root_at_midpoint", [], "network"),
    ],
)
def test_a_refusal_changes_nothing(text, method, arguments, message):
    tree = nb.loads(text)
    with pytest.raises(ValueError, match=message):
        getattr(tree, method)(*arguments)
    assert tree == nb.loads(text)
