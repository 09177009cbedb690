import shutil
import subprocess
from pathlib import Path

import dendropy
import pytest

import nwka_bridge as nb
from tests.support import FIXTURES, run, tip_names

STUDY = """#NEXUS
begin taxa; dimensions ntax=3; taxlabels A[&!color=#ff0000] 'b b' c; end;
begin characters; dimensions nchar=2; format datatype=dna interleave; matrix
A A
B_b C
c A

A G
B_b G
c T
; end;
begin sets; taxset A = A 'b b' 3; taxpartition p = A:c, two: A b_b; charset A = 1; end;
begin trees; translate 1 A, 2 b_b, 3 c; tree t = ((1,2),3); tree u = (A,(B_B,c));
[the end] end;
begin mrbayes; outgroup A; constraint A = A c; end;
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def file(name, text):
    Path(name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return name


def edit(text, *options, to="newick"):
    return run("edit", "-", "-", "--to", to, *options, input=text)


def rename(text, table, *options, to="newick"):
    return edit(text, "--rename", file("names", table), *options, to=to)


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("((a:1,b:1)90/80:1,c:1);", "--strip lengths,supports", "((a,b),c);"),
        ("((a,b)90/80,c);(a,b);", "--label-from Support2", "((a,b)80,c);(a,b);"),
        ("(((a:1,b:1):1):2,c:1);", "--collapse-unary --precision 3", "((a:1,b:1):3,c:1);"),
        ("((a,b)95/100:0.10,c,d);", "--outgroup a", "(a,(b,(c,d)95/100:0.10));"),
        ("((a,b)[&pp=1],c,d);", "--outgroup a --branch-keys p* --label-from pp", "(a,(b,(c,d)1));"),
        ("('x,y',b,c);", "--outgroup x,y", "('x,y',(b,c));"),
    ],
)
def test_edits(text, options, expected):
    assert edit(text, *options.split()).stdout.replace("\n", "") == expected


@pytest.mark.parametrize(
    "table",
    [
        "a\tAü, 1\nb|2\tBus\n",
        'old,new\r\na,"Aü, 1"\r\n\r\nb|2,Bus\r\n',
        "sep=;\nMy names;\nOld name;New name\na;Aü, 1;\n;\nb|2 ;\xa0Bus;\n".encode("utf-8-sig"),
        "a\tAü, 1\rb|2\tBus".encode("utf-16"),
        '"","from","to"\n"1","a","Aü, 1"\n"2","b|2","Bus"\n',
        '"V1" "V2"\n"1" "a" "Aü, 1"\n"2" "b|2" "Bus"\n',
        '# made by me\na    "Aü, 1"\nb|2  Bus\n',
        "new\tnote\told\nAü, 1\tx\ta\nBus\t\tb|2\n",
    ],
)
def test_tables_as_people_save_them(table):
    result = rename("(a,b|2,c);", table, "--strict")
    assert (result.stdout, result.stderr) == ("('Aü, 1',Bus,c);\n", "nwka: changed 2 names\n")


def test_a_table_in_a_code_page():
    table = "a\tЖ\n".encode("cp1251")
    assert "--table-encoding" in rename("(a,b);", table).stderr
    assert rename("(a,b);", table, "--table-encoding", "cp1251").stdout == "(Ж,b);\n"


@pytest.mark.parametrize(
    ("table", "said"),
    [
        ("", "no names found"),
        ("a\tx\nb\t\n", "line 2, column 1: a row needs two cells"),
        ("a\t\nb\tx\n", "no new name for 'a'"),
        ("a,x,y\n", "needs two cells"),
        ("a,x\na,y\n", "two new names"),
        ('a,"x\n', "cannot be read"),
        (b"PK\x03\x04\0", "workbook"),
        ("A,x\n", "'A' is 'a' in the tree"),
    ],
)
def test_bad_tables(table, said):
    result = run("edit", file("in", "(a,b);"), "out", "--rename", file("names", table))
    assert said in result.stderr
    assert (result.exit_code, Path("out").exists()) == (2, False)


@pytest.mark.parametrize(
    ("table", "said"), [("z,y\na,x\n", "no node for 1 row: 'z'"), ("a,b\n", "share a name: 'b'")]
)
def test_doubtful_renaming_warns_and_strict_refuses_it(table, said):
    result = rename("(a,b);", table)
    assert (result.exit_code, said in result.stderr) == (0, True)
    result = rename("(a,b);", table, "--strict")
    assert (result.exit_code, result.stdout) == (1, "")


def test_the_table_is_no_target():
    result = run("edit", file("in", "(a,b);"), "n.tsv", "--rename", file("n.tsv", "a\tx\n"))
    assert (result.exit_code, Path("n.tsv").read_text()) == (2, "a\tx\n")


def test_nexus_blocks_follow():
    text = rename(STUDY, "A\tc\nc\tA\nb b\tit's\n", "--strict", to="nexus").stdout
    document = nb.read_document(file("out.nex", text))
    assert [taxon.name for taxon in document.taxa] == ["c", "it's", "A"]
    assert document.taxa[0].attributes == {"color": "#ff0000"}
    assert [tip_names(tree) for tree in document.trees] == 2 * [["c", "it's", "A"]]
    assert "taxset A = c 'it''s' 3; taxpartition p = A:A, two: c 'it''s'; charset A = 1;" in text
    assert "outgroup c; constraint A = c A;" in text
    assert "[the end]" in text
    data = dendropy.DataSet.get(data=text, schema="nexus")
    rows = {taxon.label: str(row) for taxon, row in data.char_matrices[0].items()}
    assert rows == {"c": "AG", "it's": "CG", "A": "AT"}
    assert len(data.taxon_namespaces[0]) == 3


@pytest.mark.skipif(not shutil.which("NEXUSvalidator"), reason="NCL is not installed")
def test_ncl_takes_the_renamed_file():
    table = file("names", "Aus bus\tAus_1\nCus_dus\tCus (b)-2\n")
    run("edit", FIXTURES / "made/figtree.nex", "out.nex", "--rename", table, "--strict")
    assert subprocess.run(["NEXUSvalidator", "out.nex"], capture_output=True).returncode == 0


def test_tips_given_by_number_are_renamed_once():
    text = "#NEXUS begin data; dimensions ntax=2 nchar=1; matrix a 0 b 1; end; begin trees;"
    result = rename(text + "tree t = (1,2); end;", "a,b\nb,c\n", to="nexus")
    assert "matrix b 0 c 1;" in result.stdout
    assert tip_names(nb.loads(result.stdout)) == ["b", "c"]


@pytest.mark.parametrize(
    ("block", "name"),
    [
        ("begin figtree; set tipLabels.focus=Aus; end;", "FIGTREE"),
        ("begin sets; taxset s = Aus-T; end;", "SETS"),
        ("begin data; dimensions nchar=1; matrix Aus T T A; end;", "DATA"),
    ],
)
def test_names_that_cannot_follow_are_reported(block, name):
    text = f"#NEXUS {block} begin trees; tree t = (Aus,T); end;"
    result = rename(text, "Aus,x\n", to="nexus")
    assert f"new name in the {name} block" in result.stderr
    assert block in result.stdout
    assert rename(text, "Aus,x\n", "--strict", to="nexus").exit_code == 1


def test_nexus_taxa_cannot_share_a_name():
    result = rename(STUDY, "A,C\n", to="nexus")
    assert (result.exit_code, "'A' and 'c' would both" in result.stderr) == (2, True)


def test_a_file_that_is_written_over_keeps_its_format():
    shutil.copy(FIXTURES / "beast/summary.tree", "summary.tree")
    run("edit", "summary.tree", "summary.tree", "--rename", file("names", "Aus_bus x"), "--strict")
    assert nb.read_document("summary.tree").format == "nexus"
    assert "height" in nb.read("summary.tree").find("x").attributes


@pytest.mark.parametrize("name", ["a", "x"])
def test_the_outgroup_goes_by_either_name(name):
    assert rename("(a,b,c);", "a,x", "--outgroup", name).stdout == "(x,(b,c));\n"


def test_gene_trees_are_rooted_on_the_part_of_the_outgroup_that_they_have():
    result = edit("(a,b,(c,d));(b,c,d);", "--outgroup", "a,b")
    assert result.stdout == "((a,b),(c,d));\n(b,(c,d));\n"
    assert "some trees lack 'a'" in result.stderr


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ("--outgroup a,z", "not in any tree: no node is named 'z'"),
        ("--outgroup e", "tree 1 ('T'): the outgroup is not in the tree"),
        ("--outgroup a,c", "tree 0: the outgroup is not monophyletic"),
        ("--label-from nothing", "no internal node has the attribute 'nothing'"),
        ("--strip names", "internal-names"),
        ("--branch-keys rate", "needs --outgroup"),
    ],
)
def test_errors_leave_no_output(options, said):
    result = run("edit", file("in", "((a,b),(c,d),e);T(a,b,c);"), "out", *options.split())
    assert said in result.stderr
    assert (result.exit_code, Path("out").exists()) == (2, False)


def test_rerooting_says_what_stayed_and_what_is_lost():
    text = "(((a,b)[&score=1,pp=1],e)90,(c,d)80);" * 3
    options = "--outgroup", "a", "--branch-keys", "scor", "--support-from", "pp"
    said = edit(text, *options, to="nwka").stderr
    assert "--branch-keys names 'scor'" in said
    assert "warning: 'score' stayed" in said
    assert said.count("dropped: support (3)") == 1


def test_edits_are_written_for_a_program():
    run("edit", file("in", "(a,b,c);"), "out", "--rename", file("n", "a,A-1"), "--for", "mrbayes")
    assert "1 A-1," in Path("out").read_text()
