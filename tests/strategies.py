"""Hypothesis strategies: trees with hostile content, and text that is nearly a tree."""

from hypothesis import strategies as st

import nwka_bridge as nb

from .support import CASES, FIXTURE_FILES, case_bytes

SYNTAX = "()[]{}:;,/='\"\\ \t\r\n&!#$_|.-+*>"
TRICKY = [
    *["", "name", "Name", "length", "Length", "support", "Support", "Support2", "prob", "PROB"],
    *["TreeName", "dist", "children", "up", "features", "clades", "color", "label", "gamma", "tag"],
    *[
        "__class__",
        "_nwka",
        "write",
        "x",
        "X",
        "x2",
        "12",
        "007",
        "1e5",
        "1e999",
        "-1",
        ".5",
        "95/100",
    ],
    *["true", "nan", "{1,2}", "&R", "&&NHX", "end", "#NEXUS", "#H1", "a #1", "\\u005d", "unnamed"],
]
texts = st.one_of(
    st.sampled_from(TRICKY),
    st.text(SYNTAX + "ab01", max_size=6),
    st.text(st.characters(codec="utf-8"), max_size=4),
)
finite = st.floats(allow_nan=False, allow_infinity=False)
scalars = st.one_of(texts, st.integers(), finite, st.booleans())
values = st.recursive(scalars, lambda inner: st.lists(inner, max_size=3), max_leaves=4)
attributes = st.dictionaries(texts, values, max_size=3)
prose = st.sampled_from(["a remark", "it's (odd); yes", "nested [inner] text", "&flag", "I116"])


def _nodes(children, comments):
    return st.builds(
        nb.Node,
        st.none() | texts,
        st.none() | st.floats(),
        st.none() | finite,
        children=children,
        attributes=attributes,
        comments=comments,
    )


def trees(comments=prose):
    comments = st.lists(comments, max_size=2) if comments is not None else st.just([])
    return st.builds(
        nb.Tree,
        st.recursive(
            _nodes(st.just([]), comments),
            lambda inner: _nodes(st.lists(inner, min_size=1, max_size=3), comments),
            max_leaves=5,
        ),
        name=st.none() | texts,
        rooted=st.sampled_from([None, True, False]),
        weight=st.none() | finite,
        attributes=attributes,
        comments=comments,
    )


_labels = st.sampled_from(
    [
        *["", "", "a", "b_c", "95", "0.9", "007", "1e3", ".5", "12abc", "'q r'", "''", "'it''s'"],
        *["x/y", "n/97", "80/90", "k=v", "Name=z", "#H1", "a #1", "a{T}", "é", "'[q=1]'", "'9:g'"],
        *["80.5/90", "1//2", "/5", " #1", "'a'{T}", "a b", "it's", "a\nb", " 95 ", '"d q"', "-1"],
        *["20000", "314146", "3", "4", "g__", "g__[Aus]", "[Aus]_bus", "a[G]b", "a[G]/1", "n[x]9"],
    ]
)
_lengths = st.sampled_from(
    [
        "",
        "",
        ":1",
        ":0.50",
        ":1E-03",
        ":-.5",
        ":0",
        ": 2",
        ":1:9",
        ":1::0.3",
        ":2{7}",
        ":{0,1:1,2}",
        ":x",
        " : 2 ",
        ":2#1",
        ":1.\n5",
        ":1e",
        ":::0.3",
    ]
)
_keys = st.sampled_from(
    [
        "x",
        "x",
        "X",
        "!color",
        "a_95%",
        "prob",
        "support",
        "name",
        "length",
        "Length",
        "dist",
        "gamma",
    ]
)
_raw_values = st.sampled_from(
    [
        "1",
        "0.50",
        "1e-3",
        "007",
        "a",
        "a b",
        "",
        "true",
        '"q, r"',
        '"1"',
        "{1,2.0}",
        '{"a",b}',
        "{{1}}",
        "a/b",
    ]
)
_pairs = st.lists(st.tuples(_keys, _raw_values).map("=".join), min_size=1, max_size=3)
_brackets = st.one_of(
    st.just(""),
    st.just(""),
    _pairs.map(lambda pairs: f"[&{','.join(pairs)}]"),
    _pairs.map(lambda pairs: f"[&&NHX:{':'.join(pairs)}]"),
    st.sampled_from(
        ["[87]", "[&&NHX]", "[a remark]", "[k=3]", "[&prob=0.90]", "[&&NHX:support=1.0]"]
    ),
    st.sampled_from(["[I1]", "[&B Igr 0.4]", "[&h={1, 2}, k = 1 ]", "[&x=1] [&y=2]", "[a[b]]"]),
)
_tails = st.one_of(
    st.tuples(_labels, _brackets, _lengths),
    st.tuples(_labels, _lengths, _brackets),
    st.tuples(_labels, _brackets, st.just(":"), _brackets, st.just("1.0"), _brackets),
).map("".join)
_subtrees = st.recursive(
    _tails,
    lambda inner: st.builds(
        "({}){}".format, st.lists(inner, min_size=1, max_size=3).map(",".join), _tails
    ),
    max_leaves=5,
)
tree_texts = st.builds(str.format, st.sampled_from(["(first,{});", "({} ,\nlast)\n;"]), _subtrees)

_SEEDS = [case_bytes(case) for case in CASES]
_SEEDS += [path.read_bytes() for path in FIXTURE_FILES if path.stat().st_size < 1000]
_INSERTS = [c.encode() for c in SYNTAX] + [b"\0", b"\xff", b"end;", b"tree ", b"[&", b"1"]


@st.composite
def mutated_files(draw):
    data = bytearray(draw(st.sampled_from(_SEEDS)))
    for _ in range(draw(st.integers(0, 4))):
        start = draw(st.integers(0, len(data)))
        data[start : start + draw(st.integers(0, 3))] = draw(st.sampled_from([b"", *_INSERTS]))
    return bytes(data[: draw(st.none() | st.integers(0, len(data)))])
