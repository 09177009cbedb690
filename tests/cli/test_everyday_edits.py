import subprocess
from pathlib import Path

import dendropy
import openpyxl
import pytest

import nwka_bridge as nb
from tests.cli.test_edit import edit, file
from tests.cross_library.programs import needs
from tests.support import FIXTURES, parse_text, run, tip_names

STUDY = """#NEXUS
begin taxa; dimensions ntax=5; taxlabels A[&!color=#ff0000] 'b b' c d e; end;
begin characters; dimensions nchar=2; format datatype=dna interleave; matrix
A A
B_b C
c A
d T
e T

A G
B_b G
c T
d A
e C
; end;
begin sets; taxset s = 1-3 e; taxset t = 4 - .; taxset gone = b_b; charset x = 1-2; end;
begin trees; translate 1 A, 2 b_b, 3 c, 4 d, 5 e; tree t = (((1,2),3),4,5);
[the end] end;
"""
GENES = "(a,b,(c,x));(d,b,(c,x));(a,c,(d,x));"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("((a:1,b:1)90:1,c:2,d:3);", "--keep-tips a,b --keep-tips d", "((a:1,b:1)90:1,d:3);"),
        ("(a,b,c);(a,c,d);", "--drop-tips b,d", "(a,c);(a,c);"),
        ("((((a,b)90,c)80,d),e);", "--clade a,c", "((a,b)90,c)80;"),
        ("((a,x)9,b,(c,d)8);", "--outgroup x --drop-tips x", "(a,(b,(c,d)8)9);"),
        ("(((a,b)91,c)8,d,e);", "--collapse-below 10", "((a,b)91,c,d,e);"),
        ("(((a,b)91/5,c)8/99,d,e);", "--collapse-below Support2=95", "((a,b,c)8/99,d,e);"),
        ("(a:5,b:1,c:1,x:99);", "--drop-tips x --midpoint --precision 3", "(a:3,(b:1,c:1):2);"),
        ("(a,(b,c,d));", "--unroot --resolve-polytomies", "((a,b),c,d);"),
        ("(((a,b)9,c),d);", "--ladderize", "(d,(c,(a,b)9));"),
        ("([&S=x],[&S=y],[&S=z]);", "--name-from S --outgroup y", "(y,(x,z));"),
        ("(a[&div=3],b[&div=2])[&div=1];", "--lengths-from div --precision 3", "(a:2,b:1);"),
        ("((a,b)[&score=9],c,d);", "--outgroup a --label-from score", "(a,(b,(c,d)9));"),
        ("(a[&h=x],b,(c,d)[&h=y]);", "--outgroup a --label-from h", "(a,(b,(c,d)y));"),
        ("((a,b)[&h=y,h.prob=1],c,d);", "--outgroup a --label-from h", "(a,(b,(c,d))y);"),
    ],
)
def test_edits(text, options, expected):
    assert edit(text, *options.split()).stdout.replace("\n", "") == expected


@pytest.mark.parametrize("names", [b"a\r\nb, 1\r\n\r\n", '"a"\n"b, 1"'.encode("utf-16")])
def test_names_from_a_file(names):
    result = edit("(a,'b, 1',b,1);", "--keep-tips", "@" + file("tips", names))
    assert (result.stdout, result.stderr) == ("(a,'b, 1');\n", "nwka: removed 2 tips\n")


def test_a_name_that_no_tree_has():
    result = edit("(a,b_b,c);", "--keep-tips", "a,c,B b")
    assert (result.stdout, "'B b' is 'b_b' in the tree" in result.stderr) == ("(a,c);\n", True)
    assert edit("(a,b,c);", "--keep-tips", "a,c,z", "--strict").exit_code == 1


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ("--drop-tips z", "no node is named 'z'"),
        ("--keep-tips @absent.txt", "absent.txt"),
        ("--keep-tips ,", "at least one name"),
        ("--clade a,z", "no node is named 'z'"),
        ("--collapse-below high", "a support must be a number"),
        ("--collapse-below gCF=5", "no branch has 'gCF'"),
        ("--midpoint --unroot", "only one of"),
        ("--label-from pp1", "--unpack-labels"),
        ("--outgroup z --unfit skip", "every tree would be skipped"),
    ],
)
def test_errors_leave_no_output(options, said):
    result = run("edit", file("in", "((a,b)'[pp1=1]',c,d);"), "out", *options.split())
    assert said in result.stderr
    assert (result.exit_code, Path("out").exists()) == (2, False)


def test_trees_that_an_edit_does_not_fit():
    assert edit(GENES, "--outgroup", "a").exit_code == 2
    skipped = edit(GENES, "--outgroup", "a", "--unfit", "skip")
    assert skipped.stdout.split() == ["(a,(b,(c,x)));", "(a,(c,(d,x)));"]
    assert "skipped 1 of 3 trees" in skipped.stderr
    kept = edit(GENES, "--outgroup", "a", "--drop-tips", "x", "--unfit", "keep")
    assert kept.stdout.split() == ["(a,(b,c));", "(d,b,c);", "(a,(c,d));"]
    assert "kept 1 of 3 trees" in kept.stderr


@pytest.mark.parametrize("options", ["--drop-tips b_b", "--keep-tips A,c,d,e"])
def test_nexus_blocks_follow_pruning(options):
    result = edit(STUDY, *options.split(), to="nexus")
    document = nb.read_document(file("out.nex", result.stdout))
    assert [taxon.name for taxon in document.taxa] == tip_names(document.trees[0]) == [*"Acde"]
    assert document.taxa[0].attributes == {"color": "#ff0000"}
    assert "taxset s = A c e; taxset t = d e; charset x = 1-2;" in result.stdout
    assert "[the end]" in result.stdout
    assert "row of the CHARACTERS block (1), TAXSET command (1)" in result.stderr
    matrix = dendropy.DataSet.get(data=result.stdout, schema="nexus").char_matrices[0]
    rows = {taxon.label: str(row) for taxon, row in matrix.items()}
    assert rows == {"A": "AG", "c": "AT", "d": "TA", "e": "TC"}


@needs("NEXUSvalidator")
@pytest.mark.parametrize("options", ["--drop-tips A", "--clade A,c", "--keep-tips b_b,d,e"])
def test_ncl_takes_the_pruned_file(options):
    assert run("edit", file("in.nex", STUDY), "out.nex", *options.split()).exit_code == 0
    assert subprocess.run(["NEXUSvalidator", "out.nex"], capture_output=True).returncode == 0


@pytest.mark.parametrize(
    ("block", "said", "stays"),
    [
        ("distances; matrix\na 0\nb 1 0\nc 1 1 0", "DISTANCES block (1)", False),
        ("characters; dimensions nchar=1; format matchchar=.; matrix a 0 b . c 1", "CHAR", False),
        ("paup; constraint x = ((a,b),c)", "CONSTRAINT command", False),
        ("sets; taxset x = 1-3\\2", "TAXSET command", False),
        ("notes; text taxon=2 text=hello", "NOTES block", True),
    ],
)
def test_what_cannot_follow_is_reported(block, said, stays):
    taxa = "#NEXUS begin taxa; dimensions ntax=3; taxlabels a b c; end;"
    text = f"{taxa} begin {block}; end; begin trees; tree t = (a,b,c); end;"
    result = edit(text, "--drop-tips", "a", to="nexus")
    assert (said in result.stderr, block in result.stdout) == (True, stays)
    assert edit(text, "--drop-tips", "a", "--strict", to="nexus").exit_code == 1


def test_a_posterior_sample_is_pruned_and_numbered_anew():
    source = FIXTURES / "beast/posterior.trees"
    kept = sorted(tip_names(nb.read(source, index=0)))[1:]
    run("edit", source, "out.trees", "--keep-tips", ",".join(kept))
    trees = dendropy.TreeList.get(path="out.trees", schema="nexus", preserve_underscores=True)
    assert sorted(taxon.label for taxon in trees.taxon_namespace) == kept
    assert [len(tree.leaf_nodes()) for tree in trees] == [len(kept) for _ in nb.parse(source)]


def test_a_taxon_that_only_a_later_tree_has_is_still_listed():
    taxa = "#NEXUS begin taxa; dimensions ntax=4; taxlabels a b c[&x=1] d; end;"
    trees = "begin trees; tree s = ((a,b),c,d); tree t = ((a,(b,c)),d); end;"
    result = edit(taxa + trees, "--clade", "a,b", to="nexus")
    assert [taxon.name for taxon in nb.read_document(file("o", result.stdout)).taxa] == [*"abc"]
    assert "taxon attribute (1)" in result.stderr


def test_nexus_taxa_follow_names_from_an_attribute():
    taxa = "#NEXUS begin taxa; dimensions ntax=3; taxlabels a[&sp=x] b c; end;"
    trees = "begin trees; translate 1 a, 2 b, 3 c; tree t = (1,2[&sp=y],3); end;"
    text = edit(taxa + trees, "--name-from", "sp", to="nexus").stdout
    assert [taxon.name for taxon in nb.read_document(file("o", text)).taxa] == [*"xyc"]
    assert tip_names(parse_text(text)[0]) == [*"xyc"]


def test_renaming_from_a_workbook():
    book = openpyxl.Workbook()
    for row in [("old", "new"), ("a", "Aus bus"), (7, "seven")]:
        book.active.append(row)
    book.create_sheet("other").append(("a", "x"))
    book.save("names.xlsx")
    assert edit("(a,7);", "--rename", "names.xlsx").stdout == "('Aus bus',seven);\n"
    assert edit("(a,7);", "--rename", "names.xlsx", "--sheet", "other").stdout == "(x,7);\n"


def test_phyloxmls_confidences_move_and_are_found_by_their_kind():
    def clade(*parts, **kinds):
        said = (f'<confidence type="{kind}">{value}</confidence>' for kind, value in kinds.items())
        tips = (part if "<" in part else f"<clade><name>{part}</name></clade>" for part in parts)
        return f"<clade>{''.join([*said, *tips])}</clade>"

    root = clade(clade(clade("a", "b", odd=0.5, mine=91), "c", mine=72), "d", "e")
    text = f'<phyloxml xmlns="http://www.phyloxml.org"><phylogeny>{root}</phylogeny></phyloxml>'
    rooted = edit(text, "--outgroup", "a", to="phyloxml").stdout
    assert edit(rooted, "--label-from", "mine").stdout == "(a,(b,(c,(d,e)72)91));\n"
    assert edit(rooted, "--label-from", "odd").stdout == "(a,(b,(c,(d,e))0.5));\n"
    assert edit(text, "--collapse-below", "mine=80").stdout.startswith("((a,b)0.5")
