import gzip

import ete3
import pytest
from ete3.parser.newick import NewickError

import nwka_bridge as nb
from tests.adapters.views import ete3_view, ete4_view
from tests.support import FIXTURE_FILES, FIXTURES, fields, needs_ete4

READ_BY_ETE = pytest.mark.parametrize(
    ("data", "format"),
    [
        (str(FIXTURES / "made/prophyle.nw"), 1),
        ("((a:1[&&NHX:S=cat],b:2)90:1[&&NHX:D=N:B=97],c:1);", 0),
        (str(FIXTURES / "iqtree/two_supports.treefile"), 1),
        (str(FIXTURES / "raxml/bipartitions.nwk"), 0),
        (str(FIXTURES / "fasttree/tree.nwk"), 0),
        (str(FIXTURES / "phyml/tree.txt"), 1),
        ("((a:1,b:2)95:1[&&NHX:name=n:support=0.5],(c,d)7);", 0),
        ("((a b,c)n,d)r;", 8),
        ("a;", 0),
    ],
)


@READ_BY_ETE
def test_the_same_objects_as_ete3s_own_reader(data, format):
    own, ours = ete3.Tree(data, format), nb.read_ete3(data, format)
    assert ete3_view(ours) == ete3_view(own)
    assert vars(ours).keys() - vars(own).keys() == {"_nwka"}


@needs_ete4
@READ_BY_ETE
def test_the_same_objects_as_ete4s_own_reader(data, format):
    import ete4

    own, ours = ete4.Tree(data, parser=format), nb.read_ete4(data, parser=format)
    assert ete4_view(ours) == ete4_view(own)
    assert ours.write(parser=format) == own.write(parser=format)
    # The key `name` has no prop of its own, and rerooting would leave the others behind.
    needs_records = any(part in data for part in (":name=", ":B=", "iqtree", "phyml"))
    is_same = ours.write(props=None, parser=format) == own.write(props=None, parser=format)
    assert is_same != needs_records


@pytest.mark.parametrize("read", ["read_ete3", pytest.param("read_ete4", marks=needs_ete4)])
@pytest.mark.parametrize("path", FIXTURE_FILES, ids=lambda path: path.name)
def test_what_the_drop_in_read_comes_back_whole(read, path):
    # ETE shows NHX's `dist`, which has more digits than the length that ProPhyle rounds.
    tolerance = 1e-6 if path.name == "prophyle.nw" else 0
    returned = getattr(nb, read)(path, index=0)
    assert nb.diff(returned, nb.read(path, index=0), tolerance=tolerance) == []


def test_features_work_as_ete3s_own(tmp_path):
    path = tmp_path / "tree.gz"
    path.write_bytes(gzip.compress(b"[&R] (a[&rate=0.5,site=north]:1,'b c':2);"))
    tree = nb.read_ete3(str(path), name="top")
    assert [node.name for node in tree.search_nodes(rate="0.5")] == ["a"]
    assert tree.write(features=["site"]) == "(a:1[&&NHX:site=north],b c:2);"
    assert (tree.name, nb.read_ete3(path, typed=True).children[0].rate) == ("top", 0.5)
    assert ete3_view(nb.read_ete3(dist=2)) == ete3_view(ete3.Tree(dist=2))
    assert ete3_view(nb.read_ete3("(a,b)-1;")) == ete3_view(ete3.Tree("(a,b)-1;"))


@pytest.mark.parametrize("data", ["(a,b));", "no-such-file.nw", "", 3])
def test_errors_are_ete3s_too(data):
    with pytest.raises(NewickError):
        nb.read_ete3(data)


@pytest.mark.parametrize("duplicate", [lambda tree: tree, ete3.Tree.copy])
def test_ete3s_stand_ins_are_not_taken_for_data(duplicate):
    assert nb.from_ete3(duplicate(ete3.Tree("((a,b),c);"))) == nb.loads("((a,b),c);")
    text = "((a:1,b:2[&&NHX:z=a:y=b])0.5:1,(c:1,d:1)1:3);"
    assert nb.diff(duplicate(ete3.Tree(text)), nb.loads(text)) == []


def test_rerooting_in_ete3_moves_support_and_not_features():
    tree = nb.to_ete3(nb.loads("(((a:1,b:1)90[&k=1]:1,c:1)80:1,d:1,e:1);"))
    tree.set_outgroup(tree & "a")
    returned = nb.from_ete3(tree)
    assert fields(returned.find("b").parent)["attributes"] == {"k": 1}
    assert returned.find("c").parent.support == 90
    assert [tip.support for tip in returned.tips()] == [None] * 5


@needs_ete4
def test_ete4s_other_arguments(tmp_path):
    import ete4

    text = "((a:1,b:2)80/100:3,c:4);"
    own, ours = (read(text, parser="multisupport") for read in (ete4.Tree, nb.read_ete4))
    assert ete4_view(ours) == ete4_view(own)
    (tmp_path / "t").write_text("(a[&x=1],b);")
    with open(tmp_path / "t") as handle:
        assert [node.name for node in nb.read_ete4(handle).search_nodes(x="1")] == ["a"]
    assert nb.read_ete4({"name": "n"}, [ete4.Tree({"name": "a"})]).write(parser=1) == "(a);"
    with pytest.raises(ete4.parser.newick.NewickError):
        nb.read_ete4("(a,b));")


@needs_ete4
def test_a_tree_that_ete4_parsed_itself():
    import ete4

    tree = ete4.Tree("((a:1[&&NHX:x=1:dist=2],b)0.5,c);")
    assert nb.diff(tree, nb.loads("((a[&x=1]:2,b)0.5,c);")) == []
