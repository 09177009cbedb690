"""What only reads a tree takes any library's. What changes one in place says that it cannot."""

import io

import pytest

import nwka_bridge as nb
from nwka_bridge import prophyle
from tests.support import HOSTS

TEXT = "((a:0.5[&&NHX:path=a.fa@b.fa],b:0.5)n:0.5,c:0.5[&&NHX:path=c.fa])r;"

pytestmark = pytest.mark.parametrize("host", HOSTS)


def in_host(host, text=TEXT):
    return nb.convert(nb.loads(text), host)


def test_a_tree_is_written(host):
    prophyle.write_tree(in_host(host), file := io.StringIO())
    assert file.getvalue() == TEXT + "\n"


def test_a_tree_is_validated(host):
    problems = prophyle.validate(in_host(host))
    assert [problem.message for problem in problems] == ["leaf 'b': it has no sequence path"]


def test_a_nodes_files_are_listed(host):
    assert prophyle.sequence_files(in_host(host, "a[&&NHX:path=a.fa@b.fa];")) == ["a.fa", "b.fa"]


def test_a_tree_may_be_put_in_a_document(host):
    document = nb.read_document(io.StringIO(f"#NEXUS\nbegin trees; tree t = {TEXT} end;"))
    expected = nb.dumps(document, "nexus")
    theirs = document.trees[0] = in_host(host, expected)
    assert nb.dumps(document, "nexus") == expected
    assert document.trees[0] is theirs


@pytest.mark.parametrize("change", [nb.annotate, prophyle.annotate])
def test_a_change_in_place_is_refused_with_the_way_on(host, change):
    library = "Bio" if host == "biopython" else host
    with pytest.raises(TypeError, match=rf"in place.*nwka_bridge's Tree, not {library}'s.*convert"):
        change(in_host(host), "never opened")


@pytest.mark.parametrize("attach", [nb.Tree, nb.Node().add_child])
def test_a_librarys_node_is_told_from_ours(host, attach):
    with pytest.raises(TypeError, match=r"Node of nwka_bridge, not \w+'s.*convert"):
        attach(in_host(host))
