"""The names that `nwka edit` is given: typed, in a list as people save it, or as another tree."""

import gzip
import sys
import unicodedata
from pathlib import Path

import openpyxl
import pytest

import nwka_bridge as nb
from tests.support import run, tip_names

TREE = "((a:1,b:1):1,'F g':1,Müll:1,d:2);"
WANTED = ["a", "F g", "Müll"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def file(name, text):
    Path(name).write_bytes(text.encode() if isinstance(text, str) else text)
    return name


def with_list(tree, option, names, *more):
    return run("edit", "-", "-", option, "@" + file("names", names), *more, input=tree)


def tips(done):
    return tip_names(nb.loads(done.stdout))


@pytest.mark.parametrize(
    "names",
    [
        "a,\nF g,\nMüll\n",
        "a,,\nF g,,\nMüll,,\n,,\n",
        "sep=;\n;a\n;F g\n;Müll\n",
        "a,\nF g,check this\nMüll,\n",
        "'a'\n'F g'\nMüll\n",
        "'a',\n'F g',\n'Müll'\n",
        '"a" \n"\'F g\'" \n"Müll"\n',
        ">a\n>F g\n>Müll\n",
        ">a gene, partial\nACGT\nd\n>F g\nAC\n>Müll\nAC\n",
        '"","x"\n"1","a"\n"2","F g"\n"3","Müll"\n',
        '"";"x"\n"7";"a"\n"2";"F g"\n"3";"Müll"\n',
        '"x"\n"1" "a"\n"5" "F g"\n"3" "Müll"\n',
        '"x"\n"a"\n"F g"\n"Müll"\n',
        'Tips,\n"","x",\n"1","a",\n"2","F g",\n"3","Müll",\n',
        ',"","x"\n,"","a"\n,"2","F g"\n,"3","Müll"\n',
        ",0\n0,a\n1,F g\n2,Müll\n",
        "1\ta\n2\tF g\n3\tMüll\n",
        "Tip name\r\na\r\n\r\n# A remark\r\nF g\r\nMüll",
        unicodedata.normalize("NFD", "a\nF g\nMüll\n"),
        "a\nF g\nMüll\n".encode("utf-16"),
        "((Müll:1,a:1)d:1,'F g':1);",
        "(a,'F g');\n(a,Müll);\n",
        "OG1: (a,'F g');\nOG2: (a,Müll);\n",
        gzip.compress(nb.dumps(nb.loads("(a,'F g',Müll);"), "nexus").encode(), mtime=0),
        nb.dumps(nb.loads("(a,'F g',Müll);"), "csv"),
    ],
)
def test_a_list_as_people_save_it_or_a_tree(names):
    done = with_list(TREE, "--keep-tips", names, "--strict")
    assert (tips(done), done.stderr) == (WANTED, "nwka: removed 2 tips\n")


def test_a_tree_may_come_from_the_pipe():
    done = run("edit", file("t.nwk", TREE), "-", "--drop-tips", "@-", input="(b,d);")
    assert tips(done) == WANTED


def test_a_sheet_of_a_workbook():
    book = openpyxl.Workbook()
    book.active.append(["b"])
    sheet = book.create_sheet("wanted")
    for name in ["strain", *WANTED]:
        sheet.append([None, name])
    book.save("names.xlsx")
    options = "--keep-tips", "@names.xlsx", "--sheet", "wanted", "--strict"
    assert tips(run("edit", "-", "-", *options, input=TREE)) == WANTED


@pytest.mark.parametrize("exact", ["a,", "'a'", '"a"', ">a", "u\u0308", "name", "1 a"])
def test_an_exact_match_wins(exact):
    tree = nb.Tree(nb.Node(children=[nb.Node(name) for name in ("a", exact, "ü", "z")]))
    assert tips(with_list(nb.dumps(tree), "--drop-tips", exact + "\n")) == ["a", "ü", "z"]


@pytest.mark.parametrize(
    "names", ["Aus, 1\nAus, 2\n", "Aus, 1,\nAus, 2\n", "'Aus, 1'\n'Aus, 2',\n"]
)
def test_commas_inside_names(names):
    assert tips(with_list("(Aus,'Aus, 1','Aus, 2',z);", "--drop-tips", names)) == ["Aus", "z"]


def test_the_first_word_of_a_fasta_header_names_no_clade():
    done = with_list("((a,b)Aus,c,d);", "--drop-tips", ">Aus bus\n>c\n")
    assert (tips(done), "no node is named 'Aus bus'" in done.stderr) == (["a", "b", "d"], True)


@pytest.mark.parametrize(
    ("names", "options", "message"),
    [
        ("a\tcat\nb\tdog\n", [], "line 1, column 1: a list of names has one on each line"),
        ("name,host\na,cat\nb,dog\n", [], "no other columns"),
        ('"","x","y"\n"1","a","cat"\n', [], "no other columns"),
        ("# Nothing\n", [], "no names found"),
        ("(,);", [], "have no names"),
        ("((a,b),c", [], "never closed"),
        ("a\n" * 600, ["--max-size", 1000], "--max-size"),
    ],
)
def test_a_list_that_cannot_be_used(names, options, message):
    done = with_list(TREE, "--keep-tips", names, *options)
    assert (done.exit_code, message in done.stderr) == (2, True)


def test_a_table_of_renames_has_the_size_limit_too():
    options = "--rename", file("names", "a,x\n" * 300), "--max-size", 1000
    assert "--max-size" in run("edit", "-", "-", *options, input=TREE).stderr


@pytest.mark.parametrize("taxa", ["", "begin taxa; taxlabels A_b c d e; end;"])
def test_nexus_overlooks_case_and_underscores(taxa):
    text = f"#NEXUS\n{taxa} begin trees; tree t = ((A_b,c),d,e); end;"
    done = with_list(text, "--drop-tips", "a b\nc\n", "--to", "nexus", "--strict")
    assert (tips(done), "A_b" in done.stdout) == (["d", "e"], False)
    assert tips(with_list(text, "--outgroup", "D\n"))[0] == "d"


def test_but_not_between_two_of_its_taxa():
    text = "#NEXUS\nbegin taxa; taxlabels a A b c; end; begin trees; "
    done = with_list(text + "tree s = (a,A,b,c); tree t = (A,b,c); end;", "--drop-tips", "a\n")
    assert [tip_names(nb.loads(done.stdout, index=i)) for i in (0, 1)] == [["A", "b", "c"]] * 2


@pytest.mark.parametrize("option", ["--keep-tips", "--drop-tips"])
@pytest.mark.parametrize(
    "names",
    [
        "a,b,\nc,d,\ne,\n",
        "a,b\nc,d\ne,\n",
        "a;b;c;d\ne;;;\n",
        "name,more\na,'b'\nc,d\ne,\n",
        '"","x","y"\n"1","a","b"\n"2","c","d"\n"3","e",""\n',
    ],
)
def test_a_cell_that_names_a_tip_is_no_note(names, option):
    done = with_list("(a,b,c,d,e,f,g);", option, names, "--strict")
    assert "".join(tips(done)) == ("abcde" if option == "--keep-tips" else "fg")


def test_then_a_cell_that_names_none_is_a_slip():
    done = with_list("(a,b,c,d,e);", "--keep-tips", "a,b\nc,dd\ne,\n")
    assert (tips(done), "no node is named 'dd'" in done.stderr) == ([*"abce"], True)


def test_a_note_that_names_a_clade_is_doubted():
    tree, names = "((a,b)Aves,c,d);", "a,Aves\nc,\n"
    done = with_list(tree, "--drop-tips", names)
    assert (tips(done), "'Aves' stands beside a name" in done.stderr) == (["b", "d"], True)
    assert with_list(tree, "--drop-tips", names, "--strict").exit_code == 1


def test_a_whole_row_that_names_a_tip_wins_over_its_cells():
    done = with_list("(a,b,'a,b',c,d);", "--drop-tips", "a,b,\nc,,\n", "--strict")
    assert tips(done) == ["a", "b", "d"]


def test_what_each_tree_lacks_of_an_outgroup_is_counted():
    trees, names = "(a,b,x,y);(a,x,y);((a,c),x,y);", "c\nb\na\na,\n"
    done = with_list(trees.replace("a,b", "(a,b)"), "--outgroup", names, "--strict")
    assert "some trees lack 'b', 'c', and" in done.stderr
    assert "absent tip of the outgroup (4)" in done.stderr


def lines_run(action):
    """How many lines of Python it takes, which unlike its time is the same on any machine."""
    count, earlier = 0, sys.gettrace()

    def trace(frame, event, argument):
        nonlocal count
        count += 1
        return trace

    sys.settrace(trace)
    try:
        action()
    finally:
        sys.settrace(earlier)
    return count


@pytest.mark.parametrize("option", ["--keep-tips", "--drop-tips", "--outgroup", "--clade"])
def test_the_list_is_not_gone_through_for_each_tree(option):
    names = "a\n" + "".join(f"n{i}\n" for i in range(2000))

    def edit(pairs):
        done = with_list("(a,b,c);(x,y);" * pairs, option, names, "--unfit", "keep")
        assert done.stdout.count(";") == 2 * pairs

    edit(1)  # Imports what it needs.
    assert lines_run(lambda: edit(21)) - lines_run(lambda: edit(1)) < 40 * 2000
