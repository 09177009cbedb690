"""What NEXUS says of its trees: which is the default, and the sets and notes that count them."""

import io
import pickle
import re

import pytest

import nwka_bridge as nb
from tests.support import dumps_and_losses, recorded, run

TREES = "begin trees; " + "".join(f"tree {name} = (a,b,c); " for name in "uvwxyz") + "end;\n"
LOST = "TREESET command about trees that are left out"


def document(text, **options):
    return nb.read_document(io.StringIO("#NEXUS\n" + text, newline=""), **options)


def commands(text, block="sets"):
    found = nb.read_document(io.StringIO(text)).block(block).commands
    return [command.name + command.text for command in found]


def converted(text, *options):
    return run("convert", "-", "-", "--to", "nexus", *options, input="#NEXUS\n" + text)


@pytest.mark.parametrize(
    ("given", "written"),
    [
        ("tree * two", "tree * two"),
        ("TREE*two", "tree * two"),
        ("tree * 'two 2'", "tree * 'two 2'"),
        ("tree [note] * two", "tree * two"),
        ("[unnamed] tree * tree_2", "[unnamed]\n\ttree * tree_2"),
    ],
)
def test_the_default_tree_keeps_its_star(given, written):
    text = f"#NEXUS\nbegin trees; tree one = (a,b,c); {given} = (a,c,b); end;"
    for command in (["convert"], ["edit", "--ladderize"], ["convert", "--for", "beast"]):
        out = run(*command, "-", "-", "--to", "nexus", input=text).stdout
        assert (written in out, out.count("*")) == (True, 1)
    tree = nb.loads(text, index=1)
    for twin in (tree, tree.copy(), pickle.loads(pickle.dumps(tree))):
        assert "tree * " in nb.dumps(twin, "nexus")


def test_but_not_for_mrbayes_which_cannot_read_it():
    tree = nb.loads("#NEXUS\nbegin trees; tree * one = (a,b,c); end;")
    assert "tree one" in nb.dumps(tree, program="mrbayes")


@pytest.mark.parametrize(
    ("given", "written"),
    [
        ("treeset s = 4", "treeset s = 2"),
        ("TreeSet * s=1 2 3 6", "TreeSet * s=1 4"),
        ("treeset s = 2-5", "treeset s = 1-3"),
        ("treeset s = 2 - .", "treeset s = 1-4"),
        ("treeset s = 1-.\\2", "treeset s = 1 3"),
        ("treeset s = 2-6 \\ 2", "treeset s = 2 4"),
        ("treeset s = 1-999999999999", "treeset s = 1-4"),
        ("treeset s = u 'X' 6", "treeset s = 4 X"),
        ("treeset s = w-y", "treeset s = 1-3"),
        ("treeset s = all", "treeset s = all"),
        ("treeset s [why] (standard) = 3 [end]", "treeset s [why] (standard) = 1 [end]"),
        ("treeset s (VECTOR) = 100110", "treeset s (VECTOR) = 0110"),
        ("treeset s (vector) = 1 0 0 1 1 0", "treeset s (vector) = 0 1 1 0"),
        ("treepartition p = a:1-2, b: 3 4, 'c d':5-.", "treepartition p = b: 1-2, 'c d': 3-4"),
        ("treepartition p (vector) = a a b b cc a", "treepartition p (vector) = b b cc a"),
        ("taxset t = 1-3", "taxset t = 1-3"),
    ],
)
def test_a_set_follows_its_trees(given, written):
    text = f"{TREES}begin sets; {given}; end;"
    done = converted(text, "--burnin", 2, "--strict")
    assert (commands(done.stdout), done.stderr) == ([written], "")
    assert commands(converted(text, "--strict").stdout) == [given]


@pytest.mark.parametrize(
    "given", ["= 1 2", "= u", "= u-x", "= 3-", "= 3-6\\0", "(vector) = 110000", "(vector) = 01", ""]
)
def test_a_set_that_cannot_follow_is_left_out_and_reported(given):
    text = f"{TREES}begin sets; treeset s {given}; treeset t = s 3; treeset r = t; end;"
    done = converted(text, "--burnin", 2)
    assert commands(done.stdout) == ["treeset t = 1", "treeset r = t"]
    assert f"{LOST} (1)" in done.stderr
    assert converted(text, "--burnin", 2, "--strict").exit_code == 1


def test_a_note_follows_its_tree():
    notes = [
        "text tree=1 text='gone'",
        "text taxon=2 TREE = 5 source=inline text='tree=1'",
        "picture tree=(3-6) picture=x",
        "text taxon=1 text=tree",
    ]
    done = converted(f"{TREES}begin notes; {'; '.join(notes)}; end;", "--burnin", 2, "--step", 2)
    assert commands(done.stdout, "notes") == [
        "text taxon=2 TREE = 2 source=inline text='tree=1'",
        "picture tree=(1-2) picture=x",
        "text taxon=1 text=tree",
    ]
    assert "TEXT command about trees that are left out (1)" in done.stderr


@pytest.mark.parametrize("index", [3, -3])
@pytest.mark.parametrize("layout", ["{trees}{sets}", "{sets}{trees}"])
def test_with_one_tree_picked(index, layout):
    text = layout.format(trees=TREES, sets="begin sets; treeset s = 4 5; end;")
    assert commands(converted(text, "--index", index).stdout) == ["treeset s = 1"]


def test_with_trees_that_an_edit_skips():
    text = "#NEXUS\nbegin trees; tree x = (a,b,c); tree y = (a,b,d); end; "
    options = "--to", "nexus", "--outgroup", "d", "--unfit", "skip"
    done = run("edit", "-", "-", *options, input=text + "begin sets; treeset s = 2; end;")
    assert commands(done.stdout) == ["treeset s = 1"]


def test_a_set_counts_the_block_that_it_names_or_else_the_latest():
    first, second = (TREES.replace(";", f"; title {title};", 1) for title in ("one", "two"))
    sets = "begin sets; treeset a = 3; treeset b (trees = One) = 3; end;"
    linked = "begin notes; link trees = one; text tree=6 text=x; end;"
    out = converted(first + second + sets + linked, "--burnin", 2).stdout
    assert commands(out) == ["treeset a = 3", "treeset b (trees = One) = 1"]
    assert commands(out, "notes")[1] == "text tree=4 text=x"
    assert commands(converted(first + second + sets, "--index", 8).stdout) == ["treeset a = 1"]


def test_each_file_of_a_split_gets_the_sets_of_its_tree(tmp_path):
    text = f"#NEXUS\n{TREES}begin sets; treeset s = 1; treeset t = 2-3; end;"
    files = nb.split_file(io.StringIO(text), tmp_path, strict=True)
    sets = [commands(file.read_text()) for file in files]
    assert sets == [["treeset s = 1"], ["treeset t = 1"], ["treeset t = 1"], [], [], []]
    with recorded() as found:
        nb.split_file(io.StringIO(text), tmp_path, burnin=1)
    assert [warning.counts for warning in found] == [{LOST: 1}]


def test_a_document_whose_trees_are_changed():
    read = document(f"{TREES}begin sets; treeset s = 2 z; treeset t = 3; end;", burnin=1)
    read = pickle.loads(pickle.dumps(read))
    v, _, _, _, z = read.trees
    z.name = "last"
    read.trees = [document(TREES).trees[1], z, v.copy()]
    text, losses = dumps_and_losses(read, "nexus")
    assert (commands(text), losses) == (["treeset s = 2-3"], {LOST: 1})


def test_a_tree_that_is_replaced_keeps_its_place_in_a_set():
    read = document(f"{TREES}begin sets; treeset s = 2; end;")
    read.trees[1] = nb.loads("(c,b,a);")
    assert commands(nb.dumps(read, "nexus")) == ["treeset s = 2"]


@pytest.mark.parametrize("end", ["\r\n", "\r"])
@pytest.mark.parametrize(
    "command", [["convert"], ["edit", "--drop-tips", "c"], ["convert", "--for", "mrbayes"]]
)
def test_a_file_gets_one_kind_of_line_end(end, command):
    text = """#NEXUS
        [Two
        lines] begin data; dimensions ntax=4 nchar=1;
        matrix
        a A
        b C
        c G
        d T
        ;
        end;
        begin trees; title
        t; translate 1 a,
        2 b, 3 c, 4 d; [and
        two] tree t = ((1,2),
        3,4);
        end
        ; begin notes; text text='a
        b'; end; [the
        end]
    """
    outputs = [
        run(*command, "-", "-", "--to", "nexus", input=re.sub("\n", each, text).encode())
        for each in (end, "\n")
    ]
    assert outputs[0].stdout_bytes == outputs[1].stdout_bytes != b""


def test_a_carriage_return_in_a_name_is_no_line_end():
    tree = nb.Tree(nb.Node(children=[nb.Node(name) for name in ("a\rb", "c\r\n", "d\\\r")]))
    assert nb.loads(nb.dumps(tree, "nexus", translate=True)) == tree
