import pytest

import nwka_bridge as nb
from tests.support import run, tip_names

TAXA = "#NEXUS\nbegin taxa; dimensions ntax=4; taxlabels a b c d; end;\n"
TREES = "begin trees; tree t = ((a,b),c,d); end;\n"


def edit(text, *options, to="newick", status=0):
    done = run("edit", "-", "-", "--to", to, *options, input=text)
    assert done.exit_code == status, done.stderr
    return done.stdout.strip(), done.stderr


def test_limits_add_up_and_all_judge_the_tree_as_it_was():
    limits = "--collapse-below", "80", "--collapse-below", "Support2=95"
    assert edit("((a,b)70/99,(c,d)90/80,e);", *limits)[0] == "(a,b,c,d,e);"
    assert edit("((a,b)70/9,(c,d)90,e);", *limits)[0] == "(a,b,(c,d)90,e);"
    limits = "--collapse-below", "80", "--collapse-shorter", "1", "--collapse-shorter", "0.1"
    text, said = edit("(((a,b)99:0.5,c)10:2,d,e);", *limits)
    assert (text, said) == ("(a,b,c,d,e);", "nwka: collapsed 2 branches\n")


def test_a_tree_that_is_kept_gets_the_limits_that_fit_it():
    limits = "--collapse-below", "80", "--collapse-shorter", "1", "--unfit", "keep"
    assert edit("((a,b):0,c,d);((a,b)9,c,d);", *limits)[0] == "(a,b,c,d);\n(a,b,c,d);"


def test_short_branches():
    text = "(((a:0,b:1)90:1e-6,c:1)80:1,d:1,e:1);"
    expected = "((a:1e-06,b:1.000001,c:1)80:1,d:1,e:1);"
    assert edit(text, "--collapse-shorter", "1e-5")[0] == expected
    tree = nb.loads(text)
    tree.collapse_shorter(1e-5)
    assert tree == nb.loads(expected)
    one_branch = "((a,b):0.6,(c,d):0.6);"
    assert edit("[&U]" + one_branch, "--collapse-shorter", "1")[0] == one_branch
    assert "no branch has a length" in edit("((a,b),c);", "--collapse-shorter", "1", status=2)[1]
    assert "must be a number" in edit(text, "--collapse-shorter", "nan", status=2)[1]


def test_the_scale_of_each_tree_is_checked():
    both = "((a,b)0.6,(c,d)0.99,e);\n((a,b)55,(c,d)99,e);"
    assert "in 1 of 2 trees, no support is above 1" in edit(both, "--collapse-below", "70")[1]
    assert "is 70 meant?" in edit(both, "--collapse-below", "0.7")[1]
    text, said = edit(both, "--collapse-below", "70%", "--strict")
    assert text == "(a,b,(c,d)0.99,e);\n(a,b,(c,d)99,e);" and "warning" not in said
    assert "no percentage" in edit("((a,b)990,c,d);", "--collapse-below", "70%")[1]
    tree = nb.loads("((a,b)0.701,(c,d)0.7,e);")
    tree.collapse_below("70.1%")
    assert tree == nb.loads("((a,b)0.701,c,d,e);")


def test_a_rooting_that_the_shape_shows_is_no_loss():
    assert edit("(a,b,(c,d)90);", "--outgroup", "a", "--strict") == ("(a,(b,(c,d)90));", "")
    assert edit("((a,b),(c,d));", "--unroot", "--strict") == ("(a,b,(c,d));", "")


@pytest.mark.parametrize(
    ("command", "expected"),
    [
        ("speciespartition sp = A: 1-2, B: 3-4", "speciespartition sp = A: b, B: c d"),
        ("constraints c1 = ((2,3),4)", "constraints c1 = ((b,c),d)"),
        ("calibrate 3=fixed(1)", "calibrate c=fixed(1)"),
        ("calibrate root=fixed(1)", "calibrate root=fixed(1)"),
        ("ingroup 1 4", "ingroup  d"),
        ("constraints c1 = ((1,3),4)", None),
        ("calibrate a=fixed(1)", None),
    ],
)
def test_taxon_numbers_in_commands_follow_pruning(command, expected):
    source = f"{TAXA}{TREES}begin paup; {command}; end;"
    text, said = edit(source, "--drop-tips", "a", to="nexus")
    assert text.endswith(f"begin paup; {expected}; end;" if expected else "begin paup; end;")
    assert (f"{command.split()[0].upper()} command" in said) == (expected is None)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("('Aus bus (Fr.)','Cus:dus',e_1-é);", "(Aus_bus__Fr._,Cus_dus,e_1-_);"),
        ("(((a,b)'x y',c)'0.9/-',(d,e)#1)'>0.5';", "(((a,b)x_y,c)'0.9/-',(d,e)#1)'>0.5';"),
        ("((a,(b)'x y#H1'),(#H1,c));", "((a,(b)x_y#H1),(#H1,c));"),
        ("('a b',c);(a_b,c);", "(a_b,c);\n(a_b,c);"),
    ],
)
def test_clean_names(text, expected):
    assert edit(text, "--clean-names")[0] == expected


@pytest.mark.parametrize("text", ["('a b',a_b);", "('a|b',c);('a:b',c);"])
def test_clean_names_must_not_collide(text):
    assert "would both be named 'a_b'" in edit(text, "--clean-names", status=2)[1]


@pytest.mark.parametrize("name", ["a|1", "a_1"])
def test_later_edits_take_the_old_name_or_the_clean_one(name):
    assert edit("(a|1,b|1,c);", "--clean-names", "--drop-tips", name)[0] == "(b_1,c);"


def test_clean_names_follow_other_new_names_through_a_nexus_file(tmp_path):
    (table := tmp_path / "names.tsv").write_text("a\tAus (1)\nb\tBus (2)\n")
    source = f"{TAXA}{TREES.replace(' t ', ' t#1 ')}begin paup; outgroup a; end;"
    options = "--rename", table, "--clean-names", "--drop-tips", "b"
    text, _ = edit(source, *options, to="nexus")
    tree = nb.loads(text)
    assert (tree.name, tip_names(tree)) == ("t_1", ["Aus__1_", "c", "d"])
    assert text.count("Aus__1_") == 3 and "Bus" not in text
