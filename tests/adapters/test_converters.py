"""What holds for every host."""

import pickle
import subprocess
import sys

import pytest

import nwka_bridge as nb
from tests.adapters.views import EDITS
from tests.support import HOSTS, ROOT, fields, ladder, star, tip_names

TEXT = "[&R] t(((a[&x=1.50,y={1,2},z=z]:1,b[a remark])n[&k=3],c:2)95:3,d);"
each_host = pytest.mark.parametrize("host", HOSTS)


def there(host, text=TEXT, **options):
    return getattr(nb, f"to_{host}")(nb.loads(text), **options)


def back(host, tree):
    return getattr(nb, f"from_{host}")(tree)


@each_host
@pytest.mark.parametrize(("typed", "x", "y"), [(True, 1.5, [1, 2]), (False, "1.50", "{1,2}")])
def test_values_are_typed_or_text_and_come_back_typed(host, typed, x, y):
    tree, edit = there(host, typed=typed), EDITS[host]
    assert [edit.get(edit.find(tree, "a"), key) for key in "xy"] == [x, y]
    assert nb.diff(back(host, tree), nb.loads(TEXT)) == []


@each_host
@pytest.mark.parametrize("copied", [False, True])
def test_edits_in_the_host_win(host, copied):
    tree, edit = there(host), EDITS[host]
    a, b, n = (edit.find(tree, name) for name in "abn")
    edit.set(a, "z", 7)
    edit.delete(a, "x")
    edit.get(a, "y").append(3)
    edit.rename(a, "A")
    edit.set(b, "new", "12")
    edit.set_length(b, 0.5)
    edit.rename(n, "N")
    edit.delete(n, "k")
    edit.add_child(n, "e")
    edit.remove(tree, edit.find(tree, "c"))
    expected = '[&R] t(((A[&y={1,2,3},z=7]:1,b[&new="12"][a remark]:0.5,e)N)95:3,d);'
    assert nb.diff(back(host, edit.copy(tree) if copied else tree), nb.loads(expected)) == []


@each_host
def test_the_host_and_the_source_are_independent(host):
    source, edit = nb.loads(TEXT), EDITS[host]
    values = source.find("a").attributes
    tree = nb.convert(source, host)
    values["y"].append(9)
    source.find("b").comments.clear()
    assert edit.get(edit.find(tree, "a"), "y") == [1, 2]
    assert back(host, tree) == nb.loads(TEXT)


@each_host
def test_a_pickled_host_tree_keeps_everything(host):
    assert back(host, pickle.loads(pickle.dumps(there(host)))) == nb.loads(TEXT)


@each_host
def test_a_subtree_leaves_the_header_behind(host):
    subtree = back(host, EDITS[host].find(there(host), "n"))
    assert nb.diff(subtree, nb.loads("(a[&x=1.5,y={1,2},z=z]:1,b[a remark])n[&k=3];")) == []


@each_host
def test_a_length_of_one_is_not_absence(host):
    tree, edit = there(host, "(a,b:1,c);"), EDITS[host]
    edit.set_length(edit.find(tree, "a"), 1.0)
    assert [node.length for node in back(host, tree).nodes()] == [None, 1, 1, None]


@each_host
def test_keys_that_collide_never_break_the_node(host):
    keys = ["children", "up", "features", "write", "clades", "dist", "name", "support", "__class__"]
    tree = nb.loads("(a,b);")
    tree.find("a").attributes = dict.fromkeys([*keys, "__deepcopy__", "_nwka", "is_leaf"], "x")
    edit = EDITS[host]
    native = edit.copy(nb.convert(tree, host))
    edit.add_child(edit.find(native, "a"), "c")
    tree.find("a").add_child(nb.Node("c"))
    assert back(host, native) == tree


@each_host
@pytest.mark.parametrize("shape", [ladder, star])
def test_deep_and_wide_trees(host, shape):
    tree = nb.loads(shape(100_000))
    returned = back(host, nb.convert(tree, host))
    assert tip_names(returned) == tip_names(tree)
    assert fields(returned.root) == fields(tree.root)


@each_host
def test_host_trees_can_be_written_and_compared(host):
    tree = there(host)
    assert nb.dumps([tree, tree], "nexus").count("[&x=1.50,y={1,2},z=") == 2
    assert nb.diff(tree, nb.loads(nb.dumps(tree))) == []
    with pytest.raises(TypeError, match=f"of {host}, not Tree"):
        back(host, nb.loads(TEXT))


def python(code):
    return subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True)


def test_reading_and_writing_load_no_host_and_no_command_library():
    code = (
        "import sys, nwka_bridge as nb; [getattr(nb, name) for name in dir(nb)]\n"
        "nb.dumps(nb.loads('(a,b);'), 'nexus')\n"
        "heavy = {'dendropy', 'ete3', 'ete4', 'Bio', 'skbio', 'click', 'rich', 'numpy'}\n"
        "print(heavy & sys.modules.keys())"
    )
    assert python(code).stdout == "set()\n"


@pytest.mark.parametrize(
    ("host", "package"),
    [*((host, host) for host in ("dendropy", "ete3", "ete4", "skbio")), ("biopython", "Bio")],
)
def test_a_missing_host_names_its_extra(host, package):
    code = (
        f"import sys; sys.modules[{package!r}] = None\n"
        f"import nwka_bridge as nb; nb.to_{host}(nb.loads('a;'))"
    )
    last_line = python(code).stderr.splitlines()[-1]
    assert last_line.startswith("ImportError") and f'pip install ".[{host}]"' in last_line


def test_a_tree_of_another_library_is_refused_with_a_way_on():
    tree = pytest.importorskip("treeswift").read_tree_newick("(a,b);")
    with pytest.raises(TypeError, match=r"a Tree of treeswift.*loads\(\)"):
        nb.dumps(tree)


@each_host
def test_numpys_numbers_and_arrays_are_numbers_and_lists(host):
    import numpy

    tree, edit = there(host, "(a[&hpd={1,2}],b);"), EDITS[host]
    values = {"hpd": numpy.array([1.05, 2.95]), "count": numpy.int64(3), "seen": numpy.bool_(True)}
    for key, value in values.items():
        edit.set(edit.find(tree, "a"), key, value)
    found = nb.loads(nb.dumps(tree)).find("a").attributes
    assert found == {"hpd": [1.05, 2.95], "count": 3, "seen": True}
