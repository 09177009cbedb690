"""TreeViewer's binary format. The samples are our own trees, saved by TreeNode's R package."""

import bz2
import gzip
import io
import re
import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import nwka_bridge as nb
from tests.formats.newick.test_properties import Dribble, outcome
from tests.formats.tbi.encoder import TREEVIEWER_SETTINGS, encoded
from tests.support import HOSTS, ROOT, fields, ladder, recorded, run, star, tip_names

SAMPLES = sorted((ROOT / "tests/data/treenode").glob("*.tbi"))
ONE, SEVERAL = (ROOT / "tests/data/treenode" / name for name in ("one.tbi", "several.tbi"))
seeded = settings(max_examples=300, derandomize=True, deadline=None)


def content(tree):
    return [(fields(node), len(node.children)) for node in tree.nodes()]


def parsed(data, **options):
    return list(nb.parse(io.BytesIO(data), **options))


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.name)
def test_the_samples_hold_the_trees_that_were_saved(path):
    saved = nb.parse(path.with_name(path.name.split(".")[0] + ".nwka"))
    with recorded() as found:
        assert list(map(content, nb.parse(path))) == list(map(content, saved))
    assert len(found) == ("extra-data" in path.name)


def test_treename_is_the_trees_name():
    assert [tree.name for tree in nb.parse(SEVERAL)] == ["tree1", "tree2", "tree3"]


_TEXTS = st.text("aþÿé中🐸 '(", min_size=1, max_size=4)
_NUMBERS = st.floats(allow_nan=False)


@st.composite
def trees(draw):
    nodes = []
    for _ in range(draw(st.integers(1, 12))):
        attributes = draw(st.dictionaries(_TEXTS, _TEXTS | _NUMBERS, max_size=2))
        own = (draw(st.none() | values) for values in (_TEXTS, _NUMBERS, _NUMBERS))
        node = nb.Node(*own, attributes=attributes)
        if nodes:
            nodes[draw(st.integers(0, len(nodes) - 1))].add_child(node)
        nodes.append(node)
    return nb.Tree(nodes[0])


@settings(seeded, max_examples=50)
@given(st.lists(trees(), min_size=1, max_size=3), st.booleans())
def test_any_trees_are_read_as_they_were_written(written, shared):
    assert parsed(encoded(written, shared)) == written


@seeded
@given(st.sampled_from(SAMPLES), st.data())
def test_a_damaged_file_gives_trees_or_an_error_and_the_same_from_a_pipe(path, data):
    damaged = bytearray(path.read_bytes())
    for _ in range(data.draw(st.integers(1, 3))):
        at, lost = data.draw(st.integers(5, len(damaged))), data.draw(st.integers(0, 2))
        damaged[at : at + lost] = data.draw(st.binary(max_size=2))
    whole = outcome(io.BytesIO(damaged), {})
    assert whole[0] or whole[2]
    assert outcome(Dribble(bytes(damaged), 3), {}) == whole


@pytest.mark.parametrize("extra", [b"", TREEVIEWER_SETTINGS])
def test_a_file_cut_anywhere_says_so_and_invents_no_tree(extra):
    written = [nb.loads("((a:1,b:2)x:3,c:4);"), nb.loads("((a:1,c:2)y:3,b:4);")]
    data = encoded(written, extra=extra)
    for size in range(5, len(data)):
        found, warned, error = outcome(io.BytesIO(data[:size]), {})
        assert found == written[: len(found)]
        assert re.search("cut short|cut off", str(error or warned))


def test_treeviewers_settings_are_no_tree():
    with pytest.warns(nb.ParseWarning, match="plot settings"):
        assert tip_names(nb.loads(encoded([nb.loads("(a,b);")], extra=TREEVIEWER_SETTINGS))) == [
            "a",
            "b",
        ]


@pytest.mark.parametrize("as_in_r", [False, True])
@pytest.mark.parametrize(
    "text", ["((a,b)x,(c,d)y)z;", "((a,b),c);((a,c)x,b);", "((a,b)x,c);((a,d)y,b)x;"]
)
def test_clades_get_their_names_whichever_library_numbered_them(text, as_in_r):
    written = list(nb.parse(io.StringIO(text)))
    data = encoded(written, as_in_r=as_in_r)
    assert parsed(data) == written
    assert nb.loads(data, index=len(written) - 1) == written[-1]


def test_it_is_found_from_the_content_of_any_source(tmp_path):
    data, expected = SEVERAL.read_bytes(), list(nb.parse(SEVERAL))
    (tmp_path / "x.nwk").write_bytes(gzip.compress(data))
    further_on = io.BytesIO(b"other" + data)
    further_on.seek(5)
    assert list(nb.parse(further_on)) == expected
    for source in (tmp_path / "x.nwk", Dribble(bz2.compress(data), 7), Dribble(data, 1)):
        assert list(nb.parse(source, burnin=0.5, encoding="cp1252")) == expected[1:]
    with gzip.open(tmp_path / "x.nwk") as handle:
        assert list(nb.parse(handle, step=2)) == expected[::2]
    with pytest.raises(nb.ParseError, match="opened as text"):
        nb.loads(data.decode("latin-1"))


def test_a_tree_is_given_before_the_rest_is_read():
    class Counting(io.BytesIO):
        size = 0

        def read(self, size=-1):
            self.size += size
            return super().read(size)

    handle = Counting(encoded([nb.loads("(a:1,b:1);")] * 1000))
    assert tip_names(next(nb.parse(handle, burnin=900))) == ["a", "b"]
    assert handle.size < len(handle.getvalue()) / 3


@pytest.mark.parametrize(
    ("newick", "option", "enough"),
    [(ladder(2000), "max_depth", 2000), (star(300), "max_nodes", 301), (star(9), "max_size", 147)],
    ids=["depth", "nodes", "size"],
)
def test_the_limits_hold(newick, option, enough):
    tree = nb.loads(newick)
    data = encoded([tree, tree], shared=False)
    assert parsed(data, **{option: enough}) == [tree, tree]
    with pytest.raises(nb.ParseError, match=option):
        parsed(data, **{option: enough - 1})


@pytest.mark.parametrize("start", [b"\1", b"\1\1", b"\0", b"\0\0\x0f"])
def test_a_huge_count_is_refused_at_once(start):
    with pytest.raises(nb.ParseError, match="damaged"):
        nb.loads(b"#TRE" + start + b"\xfe\xff\xff\xff\x7f" + bytes(100))


def test_the_commands_take_it(tmp_path):
    assert "tbi" in run("info", SEVERAL).stdout
    for command in (["show", ONE], ["validate", ONE], ["roundtrip", ONE]):
        assert run(*command).exit_code == 0
    assert run("convert", SEVERAL, tmp_path / "o.nex", "--strict").exit_code == 0
    assert run("diff", SEVERAL, tmp_path / "o.nex").exit_code == 0
    command = [sys.executable, "-m", "nwka_bridge", "convert", "-", "-", "--to", "nwka"]
    piped = subprocess.check_output(command, input=SEVERAL.read_bytes(), cwd=ROOT)
    assert parsed(piped) == list(nb.parse(SEVERAL))
    (tmp_path / "t.tbi").write_bytes(ONE.read_bytes())
    assert run("edit", tmp_path / "t.tbi", tmp_path / "t.tbi", "--strip", "lengths").exit_code == 2
    assert (tmp_path / "t.tbi").read_bytes() == ONE.read_bytes()


def test_validate_goes_on_after_a_damaged_tree():
    data = encoded([nb.loads(text) for text in ("(x,y);", "(a,a);")], shared=False)
    problems = nb.validate(io.BytesIO(data.replace(b"\0\1x", b"\7\1x")))
    assert [problem.severity for problem in problems] == ["error", "warning"]


@pytest.mark.parametrize("host", HOSTS)
def test_the_drop_in_readers_take_it(host):
    if host == "dendropy":
        import dendropy

        nb.register("dendropy")
        read = dendropy.Tree.get(path=ONE, schema="nwka")
    elif host == "biopython":
        from Bio import Phylo

        nb.register("biopython")
        read = Phylo.read(ONE, "nwka")
    elif host == "skbio":
        from skbio import TreeNode

        with nb.register():
            read = TreeNode.read(str(ONE), format="nwka")
    else:
        read = getattr(nb, f"read_{host}")(str(ONE))
    assert content(nb.convert(read)) == content(nb.read(ONE))
