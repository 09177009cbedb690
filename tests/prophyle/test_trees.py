import io
import json
import shutil
import tarfile

import ete3
import pytest

import nwka_bridge as nb
from nwka_bridge import prophyle
from tests.support import FIXTURES, ROOT, each_fixture, recorded, run

TREE = FIXTURES / "made/prophyle.nw"
INDEX = ROOT / "tests/data/prophyle"


def names(tree):
    return [node.name for node in tree.nodes()]


def test_a_tree_is_read_as_prophyle_means_it():
    tree = prophyle.read_tree(TREE)
    assert names(tree) == ["merge_root", "543", "561", "562", "564", "620"]
    tip = tree.find("562")
    assert prophyle.sequence_files(tip) == ["genomes/a1.fa", "genomes/a2.fa"]
    assert (tip.attributes["kmers_full"], tip.support, "dist" in tip.attributes) == (
        1200,
        None,
        False,
    )
    assert names(prophyle.read_tree(io.StringIO("(a,b)95;"))) == ["95", "a", "b"]


def test_an_index_directory_and_its_archive(tmp_path):
    index, archive = tmp_path / "index", tmp_path / "index.tar.gz"
    index.mkdir()
    with pytest.raises(FileNotFoundError, match=r"no tree\.nw"):
        prophyle.read_tree(index)
    (index / "tree.preliminary.nw").write_text("(a,b)early;")
    assert prophyle.read_tree(index).root.name == "early"
    shutil.copy(TREE, index / "tree.nw")
    with tarfile.open(archive, "w:gz") as tar:
        tar.add(index, "index")
    for source in (index, archive):
        assert prophyle.read_tree(source) == prophyle.read_tree(TREE)
        assert prophyle.read_tree(source, preliminary=True).root.name == "early"
    assert sorted(path.name for path in tmp_path.iterdir()) == ["index", "index.tar.gz"]
    archive.write_bytes(archive.read_bytes()[:-120])
    with pytest.raises(nb.ParseError, match="damaged"):
        prophyle.read_tree(archive, preliminary=True)


def test_validate_lists_all_problems_at_once(tmp_path):
    (tmp_path / "here.fa").touch()
    (tmp_path / "t.nw").write_text(
        "((A[&&NHX:path=here.fa@gone.fa],x@y[&&NHX:path=here.fa:kmers_full=1.5]),"
        "(d[&&NHX:path=here.fa],d[&&NHX:path=here.fa])0[&&NHX:path=here.fa])root;"
    )
    result = run("prophyle", "validate", tmp_path / "t.nw", "--check-files", "--json")
    assert result.exit_code == 1
    assert [(p["severity"], p["message"]) for p in json.loads(result.stdout)[0]["problems"]] == [
        (
            "warning",
            "node 'root': ProPhyle's manual reserves this name, though ProPhyle accepts it",
        ),
        ("error", "node 1 in preorder: it has no name"),
        ("error", "leaf 'A': the name is reserved"),
        ("error", "leaf 'A': the file 'gone.fa' does not exist"),
        ("error", "leaf 'x@y': the name holds @"),
        ("error", "leaf 'x@y': kmers_full is '1.5', not an integer count"),
        ("error", "node '0': the name is reserved"),
        ("error", "node '0': it has a sequence path, and only leaves may"),
        ("error", "leaf 'd': the name is a duplicate: 2 nodes have it"),
    ]


@pytest.mark.parametrize(
    ("text", "status"),
    [
        (TREE.read_text(), 0),
        ("(a,b)root;", 0),
        ("[&R](a,b)r;", 1),
        ("(a[&x=1],b)r;", 1),
        ("(a,b))r;", 1),
    ],
)
def test_only_errors_fail_validation(text, status):
    assert run("prophyle", "validate", "-", input=text).exit_code == status


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("((n1,n2,n3),(n4,n5));", "((n1,n2,n3)n1-up1,(n4,n5)n4-up1)n1-up2;"),
        ("((t10,t9),(B,a));", "((t10,t9)t10-up1,(B,a)B-up1)B-up2;"),
        ("((a,b),a-b);", "((a,b)a-up1,a-b)a-b-up1;"),
        ("((x-up9,x-up10),y);", "((x-up9,x-up10)x-up11,y)x-up12;"),
        ("((a,b)95,(c,d)100);", "((a,b)a-up1,(c,d)c-up1)a-up2;"),
        ("((a,b)561,c)1;", "((a,b)561,c)1;"),
    ],
)
def test_prepare_names_nodes_as_prophyle_does(text, named):
    result = run("prophyle", "prepare", "-", "-", input=text)
    theirs = ete3.Tree(result.stdout, format=1)
    assert theirs.write(format=8, format_root_node=True) == named
    assert [leaf.path for leaf in theirs] == [f"{leaf.name}.fa" for leaf in theirs]


def test_paths_are_added_only_when_no_node_has_one():
    prepared = prophyle.prepare(nb.loads("(x[&&NHX:fastapath=x.fa@y.fa:rank=s],y)r;"))
    assert [dict(tip.attributes) for tip in prepared.tips()] == [
        {"rank": "s", "path": "x.fa@y.fa"},
        {},
    ]


@pytest.mark.parametrize(
    "text", ["((a,b),a-up1);", "(a,'b:c');", "(a,);", "(A,b);", "(a@b,c);", "(-a,b);"]
)
def test_a_name_that_cannot_work_is_reported(text, tmp_path):
    result = run("prophyle", "prepare", "-", tmp_path / "out.nw", input=text)
    assert result.exit_code == 1 and "error: " in result.stderr
    assert not (tmp_path / "out.nw").exists()


@each_fixture
def test_ete3_reads_any_prepared_tree_with_the_same_values(path):
    out = io.StringIO()
    try:
        prepared = prophyle.prepare(nb.read(path, index=0))
    except prophyle.InvalidTreeError:
        # A repeated name, one with a comma, one with a space, and merge_root.
        assert path.name in ("network.nwk", "expanded.nwka", "figtree.nex", "prophyle.nw")
        return
    with recorded():
        prophyle.write_tree(prepared, out)
    assert not [p for p in prophyle.validate(io.StringIO(out.getvalue())) if p.severity == "error"]
    for node, theirs in zip(
        prepared.nodes(), ete3.Tree(out.getvalue(), 1).traverse("preorder"), strict=True
    ):
        assert theirs.name == node.name
        assert node.length is None or theirs.dist == node.attributes.get("dist", node.length)
        for key in theirs.features - {"name", "dist", "support"}:
            if not isinstance(node.attributes.get(key, []), list):
                assert getattr(theirs, key) == node.attributes.text(key)


def test_keys_that_would_break_ete3_are_left_out_and_reported():
    out = io.StringIO()
    tree = prophyle.prepare(nb.loads("(a[&children=1,name=x,dist=far]:.5,b[&&NHX:k=p,q]);"))
    with pytest.warns(nb.LossWarning, match=r"attribute \(3\)"):
        prophyle.write_tree(tree, out)
    assert out.getvalue() == "(a:0.5[&&NHX:path=a.fa],b[&&NHX:k=p_q:path=b.fa])a-up1;\n"


@pytest.mark.parametrize("character", "|#$ /&<>'\"`\\")
def test_names_that_break_prophyle_index_are_errors(character):
    tree = nb.loads("(a,b)r;")
    tree.find("a").name = f"a{character}1"
    assert [problem.severity for problem in prophyle.validate(tree)] == ["error"]
    with pytest.raises(prophyle.InvalidTreeError, match="fails on"):
        prophyle.prepare(tree)


def test_names_and_paths_that_prophyle_index_takes():
    assert prophyle.validate(io.StringIO("(a+1,b.1,c%1,ü)r;")) == []
    assert prophyle.validate(io.StringIO("(a[&&NHX:path=../x/a.fa])r;")) == []
    (problem,) = prophyle.validate(io.StringIO("(a[&&NHX:path=my a.fa])r;"))
    assert problem.severity == "error" and "in the path" in problem.message


def test_merge_root_belongs_to_an_index_alone():
    def severities(text):
        return [problem.severity for problem in prophyle.validate(io.StringIO(text))]

    assert prophyle.validate(INDEX) == []
    assert severities("(a,b)merge_root;") == ["warning"]
    assert severities("((a,b)merge_root:1,c)r;") == ["error"]
    for tree in (nb.loads("(a,b)merge_root;"), prophyle.read_tree(INDEX)):
        with pytest.raises(prophyle.InvalidTreeError, match="merge_root"):
            prophyle.prepare(tree)
    out = io.StringIO()
    prophyle.write_tree(prophyle.read_tree(INDEX), out)
    assert severities(out.getvalue()) == []


def test_the_genomes_of_an_index_are_in_another_folder(tmp_path):
    for tip in prophyle.read_tree(INDEX).tips():
        (tmp_path / f"{tip.name}.fa").touch()
    beside = run("prophyle", "validate", INDEX, "--check-files")
    assert beside.exit_code == 1 and "--genomes" in beside.stderr
    assert run("prophyle", "validate", INDEX, "--check-files", "--genomes", tmp_path).exit_code == 0
    (tmp_path / "Aus_cus.fa").unlink()
    assert (
        "'Aus_cus.fa' does not" in run("prophyle", "validate", INDEX, "--genomes", tmp_path).stdout
    )
