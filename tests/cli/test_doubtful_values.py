"""Labels, ages and names that could be taken for something else."""

import pytest

import nwka_bridge as nb
from tests.support import run


def edited(text, *options):
    return run("edit", "-", "-", *options, input=text)


def test_a_mark_with_no_space_on_a_tip_is_no_hybrid_and_the_refusal_says_what_to_do():
    text = "((a,b)#1,(c,d),e#1);"
    assert edited(text, "--outgroup", "c").exit_code == 0
    assert "put a space before it" in edited(text, "--for", "paml").stderr
    assert nb.loads("((a,(b)X#1),(#1,c));").hybrids()


def test_a_clade_inherits_the_mark_of_one_that_held_it():
    assert "(a,b)$1;" in edited("(((a,b),c)$1,d,e);", "--clade", "a,b").stdout


def test_a_bound_among_percentages_is_a_support():
    text = "((a,b)'<50',(c,e)90,d);"
    assert edited(text, "--outgroup", "a", "--to", "newick").stdout == "(a,(b,((c,e)90,d)'<50'));\n"
    assert "50" not in edited(text, "--strip", "supports").stdout
    assert "50" not in edited(text, "--for", "paml").stdout


def test_dropping_a_sampled_ancestor_says_that_its_tips_go():
    assert (
        "'fossil' is no tip"
        in edited("(((a:1)fossil:1,b:2):1,c:3);", "--drop-tips", "fossil").stderr
    )


def test_ages_outside_their_intervals_are_doubted_and_never_kept():
    text = "((a:1,b:3)[&age_95%_HPD={68,70}]:1,c:2,d:2)[&age_95%_HPD={69,71}];"
    assert "--youngest" in edited(text, "--add-ages").stderr
    assert edited(text, "--add-ages", "--youngest", "66").stderr == ""
    assert "age=" not in edited(text, "--drop-tips", "b").stdout


def test_adding_ages_while_pruning_loses_nothing():
    text = "[&R] ((f:4,g:5)[&age_95%_HPD={4,14}]:2,h:6,x:20)[&age_95%_HPD={19,21}];"
    done = edited(text, "--drop-tips", "x", "--add-ages", "--youngest", "66", "--strict")
    assert nb.loads(done.stdout).root.attributes["age"] == 86


@pytest.mark.parametrize(
    "text", ["(O,(E,((a,b)0,95:0.3,(c,d)0,8:0.2)1:0.5));", "((a:0.1,b:0.2) 0,95 :0.3,c:1,d:1);"]
)
def test_decimal_commas_in_other_layouts(text):
    with pytest.warns(nb.ParseWarning, match="decimal comma"):
        nb.loads(text)


def test_more_nexus_commands_with_taxon_numbers():
    head = "#NEXUS\nbegin taxa; dimensions ntax=4; taxlabels a b c d; end;\n"
    blocks = "begin sets; taxpartition p (vector) = x x y y; end; begin paup; prune 3; end;"
    text = f"{head}begin trees; tree t = ((a,b),c,d); end;{blocks}"
    done = edited(text, "--drop-tips", "a", "--to", "nexus")
    assert "prune c;" in done.stdout
    assert "vector" not in done.stdout and "TAXPARTITION" in done.stderr


def test_lists_from_a_word_processor_or_on_one_line(tmp_path):
    names = tmp_path / "names.txt"
    names.write_text("\u2018a\u00a0b\u2019\nc\n", encoding="utf-8")
    assert edited("('a b',c,d);", "--keep-tips", f"@{names}").stdout == "('a b',c);\n"
    names.write_text("c,d\n")
    assert "one on each line" in edited("(a,c,d);", "--keep-tips", f"@{names}").stderr


def test_a_long_title_and_caption_stay_inside_a_small_figure():
    tree = nb.loads("((a:1,b:1)[&posterior=0.9,height_95%_HPD={0.5,1.5}]:1,c:2);")
    options = {"ages": True, "bars": "height_95%_HPD", "min_support": "70%"}
    axes = nb.draw(tree, title="A very long title " * 6, size=(3.5, 3), **options)
    axes.figure.canvas.draw()
    for text in (axes.title, axes.xaxis.label):
        assert all(
            axes.figure.bbox.contains(*corner) for corner in text.get_window_extent().corners()
        )
