import io

import dendropy
import pytest

import nwka_bridge as nb
from tests.support import FIXTURES, dumps_and_losses, parse_text, recorded, tip_names

FIGTREE = FIXTURES / "made/figtree.nex"
LINKED = """#NEXUS
begin taxa; title one; dimensions ntax=2; taxlabels a b; end;
begin taxa; title 'second set'; dimensions ntax=2; taxlabels c d; end;
begin trees; link taxa = one; [before] tree t = (1,2); end;
begin sets; charset x = 1-3 [a;b] 'c;d'; end;
begin trees; title later; link taxa=Second_Set; tree u = (2,1); end;
[after]
"""


def document(text, **options):
    return nb.read_document(io.StringIO(text, newline=""), **options)


def test_a_document_has_taxa_trees_and_commands():
    found = nb.read_document(FIGTREE)
    assert [block.name for block in found.blocks] == ["TAXA", "CHARACTERS", "TREES", "FIGTREE"]
    assert found.taxa[0] == nb.Taxon("Aus bus", {"color": "#ff0000"})
    assert [tree.name for tree in found.trees] == ["coloured"]
    assert found.block("figtree").commands[1][:2] == ("set", ' tipLabels.fontName="sans; serif"')


def test_other_blocks_are_written_as_they_were():
    original = FIGTREE.read_text()
    written = nb.dumps(nb.read_document(FIGTREE), "nexus")
    assert written == original


def test_links_titles_and_comments_survive():
    assert [tip_names(tree) for tree in parse_text(LINKED)] == [["a", "b"], ["d", "c"]]
    written = nb.dumps(document(LINKED), "nexus")
    again = document(written)
    assert [block.text for block in again.blocks] == [
        block.text for block in document(LINKED).blocks
    ]
    assert again.trees == document(LINKED).trees
    assert "[before]" in written and written.endswith("[after]\n")


def test_edits_to_a_document_are_written():
    edited = nb.read_document(FIGTREE)
    edited.taxa[1].attributes["host"] = "cat"
    edited.trees[0].root.add_child(nb.Node("new tip"))
    edited.trees.append(nb.loads("('Aus bus',Cus_dus);"))
    edited.blocks.remove(edited.block("characters"))
    edited.blocks.append(nb.Block("notes", [nb.Command("text", " taxon=1 text=hello")]))
    written = nb.dumps(edited, "nexus")
    again = document(written)
    assert again.taxa == [*edited.taxa, nb.Taxon("new tip")]
    assert again.trees == edited.trees
    assert [block.name for block in again.blocks] == ["TAXA", "TREES", "FIGTREE", "NOTES"]
    assert len(dendropy.TreeList.get(data=written, schema="nexus").taxon_namespace) == 4


def test_what_other_formats_leave_of_a_document_is_reported():
    _, losses = dumps_and_losses(nb.read_document(FIGTREE), "nwka")
    assert losses == {"taxon attribute": 1, "comment": 1, "CHARACTERS block": 1, "FIGTREE block": 1}


@pytest.mark.parametrize(
    ("format", "matrix"),
    [
        ("", "fish AC\nGT 'tree frog' A(C G){AT}A"),
        ("interleave", "fish AC\n'tree frog' AC\n\nfish GT\n'tree frog' GA"),
        ("datatype=continuous", "fish 1.5 2 3 4 [a b]\n'tree frog' 1 2 3 4.25"),
    ],
)
def test_taxa_come_from_the_rows_of_a_data_block(format, matrix):
    text = (
        f"#NEXUS begin data; dimensions ntax=2 nchar=4; format {format}; matrix\n{matrix}\n; end;"
    )
    assert tip_names(nb.loads(text + "begin trees; tree t=(2,1); end;")) == ["tree frog", "fish"]


def test_a_document_needs_no_tree():
    assert document("#NEXUS begin taxa; taxlabels a b; end;").taxa == [nb.Taxon("a"), nb.Taxon("b")]


@pytest.mark.parametrize("translate", [True, False])
def test_later_trees_may_bring_new_and_numeric_taxa(translate):
    trees = parse_text("(b,2);(1,(b,c));")
    written = nb.dumps(iter(trees), "nexus", translate=translate)
    assert ("Translate" in written) == translate
    assert parse_text(written) == trees
    theirs = dendropy.TreeList.get(data=written, schema="nexus")
    assert [leaf.taxon.label for leaf in theirs[1].leaf_nodes()] == ["1", "b", "c"]


def test_a_translate_table_keeps_its_entries_and_gains_no_taxa_block():
    text = "#NEXUS begin trees; translate 1 c, 2 unused, 3 a; tree t=(3,1); end;"
    written = " ".join(nb.dumps(document(text), "nexus").split())
    assert written == "#NEXUS begin trees; Translate 1 c, 2 unused, 3 a ; tree t = (3,1); end;"


def test_a_missing_end_is_supplied():
    with recorded() as repairs:
        written = nb.dumps(document("#NEXUS begin trees; tree t=(a,b);"), "nexus")
    assert len(repairs) == 1
    assert nb.loads(written, strict=True).name == "t"


@pytest.mark.parametrize(
    ("command", "name", "remarks"),
    [
        ("[unnamed] tree tree_1 =", None, 0),
        ("[why] [unnamed] tree tree_12[&x=1] =", None, 1),
        ("tree tree_1 [unnamed] =", None, 0),
        ("[unnamed] tree mine =", "mine", 1),
        ("[unnamed] tree tree_1b =", "tree_1b", 1),
        ("[unnamed]\n\ttree tree_1 =", None, 0),
        ("[unnamed]\n\ttree mine =", "mine", 1),
    ],
)
def test_the_mark_of_an_unnamed_tree(command, name, remarks):
    found = document(f"#NEXUS begin trees; {command} (a,b); end;")
    for copy in (found, document(nb.dumps(found, "nexus"))):
        assert copy.trees[0].name == name
        assert dumps_and_losses(copy, "nwka")[1].get("comment", 0) == remarks


def rewritten(blocks, **options):
    text, losses = dumps_and_losses(document(f"#NEXUS {blocks}"), "nexus", **options)
    return " ".join(text.split()).removeprefix("#NEXUS "), losses


def taxa(labels):
    return f"begin taxa; dimensions ntax={len(labels.split())}; taxlabels {labels}; end; "


def trees(tree, table=""):
    return f"begin trees; {table and f'Translate {table} ; '}tree t = {tree}; end;"


@pytest.mark.parametrize(
    "blocks",
    [
        trees("((1,2),3)", "1 Aus-1, 2 A/b+c, 3 é"),
        trees("(1,2,3)", "1 'Aus-1', 2 'b_c', 3 d-e"),
        trees("(Aus-1,A/b+c,'c-d','e_f')"),
        taxa("'a' 'b' 'c_d' 'e-f'") + trees("(a,b,c_d,e-f)"),
        taxa("'a_b' 'c-d' e-f") + trees("(1,2,3)", "1 'a_b', 2 'c-d', 3 e-f"),
    ],
)
def test_names_in_nexus_keep_their_spelling(blocks):
    assert rewritten(blocks) == (blocks, {})


def test_a_tip_given_by_number_is_spelled_as_its_taxon():
    assert rewritten(taxa("'a_b' 'c'") + trees("(1,2)"))[0].endswith(trees("('a_b',c)"))


def test_new_nexus_is_legal_and_spelled_as_beast_spells_it():
    written = " ".join(nb.dumps(nb.loads("((a-1,é)95/100,'b_c');"), "nexus").split())
    assert written == (
        "#NEXUS Begin taxa; Dimensions ntax=3; Taxlabels 'a-1' é 'b_c' ; End; Begin trees; "
        "[unnamed] tree tree_1 = (('a-1',é)95[&Support2=100],'b_c'); End;"
    )


MATRIX = "begin characters; dimensions nchar=1; matrix a A b C; end; "
MISFIT = {"TAXA block that fits its CHARACTERS block": 1}


def test_a_taxa_block_that_outgrows_its_matrix_is_reported():
    text, losses = rewritten(taxa("a b") + MATRIX + trees("(a,b,c)"))
    assert losses == MISFIT
    assert "ntax=3" in text and "dimensions ntax=2 nchar=1" in text


def test_a_taxon_renamed_beside_its_matrix_is_reported():
    edited = document("#NEXUS " + taxa("a b") + MATRIX)
    edited.taxa[0].name = "z"
    assert dumps_and_losses(edited, "nexus")[1] == MISFIT


def test_the_matrix_of_other_taxa_is_no_loss():
    one, two = (taxa("a b").replace("taxa;", f"taxa; title {title};") for title in "xy")
    matrix = MATRIX.replace("characters;", "characters; link taxa=x;")
    assert rewritten(one + two + matrix + trees("(a,b,c)"))[1] == {}


def test_the_taxa_block_may_be_asked_for_or_left_out():
    text, _ = rewritten(trees("(2,3)", "1 x, 2 a, 3 b"), taxa_block=True)
    assert text.startswith("Begin taxa; Dimensions ntax=3; Taxlabels x a b ; End; begin trees;")
    text, losses = rewritten(taxa("a[&k=1] b x") + MATRIX + trees("(1,2)"), taxa_block=False)
    assert text == trees("(a,b)")
    assert losses == {"taxon attribute": 1, "taxon": 1, "CHARACTERS block": 1}
