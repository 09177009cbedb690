import io

import pytest

import nwka_bridge as nb
from nwka_bridge import prophyle
from tests.support import ROOT, fields, run

REAL = ROOT / "tests/data/prophyle"
KRAKEN_REPORT = (
    " 10.00\t1\t1\tU\t0\tunclassified\n 90.00\t9\t0\t-\t1\troot\n 60.00\t6\t2\tG\t561\t  Aus\n"
    " 40.00\t4.50\t4.50\tS\t562\t    Aus bus\n 30.00\t3\t3\tS\t620\t  Dus eus\n"
)
METAPHLAN_REPORT = (
    "#SampleID\tone\nk__B\t100.0\nk__B|p__F\t60.5\nk__B|p__F|s__Aus_bus\t60.5\nk__B|p__P\t39.5\n"
)


def test_a_kraken_report_is_a_tree():
    tree = prophyle.read_kraken_report(io.StringIO(KRAKEN_REPORT))
    assert nb.to_ete3(tree).write(format=8, format_root_node=True) == "((Aus bus)Aus,Dus eus)root;"
    assert tree.find("Aus bus").attributes == {
        "rank": "species",
        "rank_code": "S",
        "taxid": 562,
        "abundance": 40,
        "reads_clade": 4.5,
        "reads_direct": 4.5,
    }
    assert tree.attributes["unclassified_reads"] == 1
    assert nb.loads(run("prophyle", "report", "-", "-", input=KRAKEN_REPORT).stdout) == tree


def test_a_metaphlan_report_is_a_tree():
    tree = prophyle.read_report(io.StringIO(METAPHLAN_REPORT))
    assert nb.dumps(tree, keep=()) == "[&R] ((Aus_bus)F,P)B;\n"
    assert fields(tree.find("F")) == {
        "name": "F",
        "attributes": {"rank": "phylum", "abundance": 60.5},
    }
    several = prophyle.read_metaphlan_report(
        io.StringIO("ID\ts1\ts2\nk__A\t1\t2\nk__B|p__F\t3\t4\n")
    )
    assert several.root.name is None
    assert several.find("F").attributes == {"rank": "phylum", "abundance_s1": 3, "abundance_s2": 4}


@pytest.mark.parametrize(
    "text",
    [
        KRAKEN_REPORT + "1\t1\t1\tS\t9\t        too deep\n",
        KRAKEN_REPORT + "1\tx\t1\tS\t9\t  name\n",
        METAPHLAN_REPORT + "k__B|F\t1\n",
        METAPHLAN_REPORT + "k__B\t1\n",
    ],
)
def test_a_malformed_report_line_is_named(text):
    with pytest.raises(nb.ParseError, match="line 6,"):
        prophyle.read_report(io.StringIO(text))


def tabbed(*rows):
    """Rows are typed with ` ~ ` for a tab."""
    return "".join(row.replace(" ~ ", "\t") + "\n" for row in rows)


def read(text):
    return prophyle.read_report(io.StringIO(text))


def shape(tree):
    return nb.dumps(tree, keep=()).removeprefix("[&R] ").strip()


RANKED = {"rank": "phylum", "abundance": 60}
COUNTED = RANKED | {"rank_code": "P", "taxid": 7, "reads_clade": 6, "reads_direct": 6}
STATS = "coverage ~ estimated_number_of_reads_from_the_clade"
ESTIMATED = {"coverage": 0.2, "estimated_number_of_reads_from_the_clade": 600}
MERGED = {"rank": "phylum", "abundance_a": 60, "abundance_b": 0.5}
COMBINED_ROWS = (
    "100.0000 ~ 10 ~ 4 ~ 7 ~ 3 ~ 3 ~ 1 ~ D ~ 2 ~ B",
    "60.0000 ~ 6 ~ 6 ~ 4 ~ 4 ~ 2 ~ 2 ~ P ~ 7 ~   F",
)


def combined(one, two):
    reads = {one: 4, two: 2}
    return COUNTED | {f"reads_{k}_{s}": n for s, n in reads.items() for k in ("clade", "direct")}


# Each has the phylum F in B; the second item is all that F must have.
LAYOUTS = {
    "MetaPhlAn 2": (
        tabbed("#SampleID ~ Metaphlan2_Analysis", "k__B ~ 100.0", "k__B|p__F ~ 60.0"),
        RANKED,
    ),
    "MetaPhlAn 2 with read statistics": (
        tabbed(
            "#SampleID ~ Metaphlan2_Analysis",
            f"#clade_name ~ relative_abundance ~ average_genome_length_in_the_clade ~ {STATS}",
            "k__B ~ 100.0 ~ - ~ - ~ -",
            "k__B|p__F ~ 60.0 ~ 4000 ~ 0.2 ~ 600",
            "#estimated total number of reads from known clades: 1000",
        ),
        RANKED | ESTIMATED | {"average_genome_length_in_the_clade": 4000},
    ),
    "MetaPhlAn 2, merged": (
        tabbed(
            "ID ~ a ~ b",
            "#SampleID ~ Metaphlan2_Analysis ~ Metaphlan2_Analysis",
            "k__B ~ 100.0 ~ 100.0",
            "k__B|p__F ~ 60.0 ~ 0.5",
        ),
        MERGED,
    ),
    "MetaPhlAn 3": (
        tabbed(
            "#mpa_v30",
            "#SampleID ~ Metaphlan_Analysis",
            "#clade_name ~ NCBI_tax_id ~ relative_abundance ~ additional_species",
            "k__B ~ 2 ~ 100.0",
            "k__B|p__F ~ 2|7 ~ 60.0 ~ k__B|p__G",
        ),
        RANKED | {"taxid": 7, "additional_species": "k__B|p__G"},
    ),
    "MetaPhlAn 3, merged": (
        tabbed("#mpa_v30", "clade_name ~ NCBI_tax_id ~ a ~ b", "k__B|p__F ~ 2|7 ~ 60 ~ 0.5"),
        MERGED | {"taxid": 7},
    ),
    "MetaPhlAn 4 with read statistics": (
        tabbed(
            "#1000 reads processed",
            "#SampleID ~ Metaphlan_Analysis",
            "#estimated_reads_mapped_to_known_clades:900",
            f"#clade_name ~ clade_taxid ~ relative_abundance ~ {STATS}",
            "UNCLASSIFIED ~ -1 ~ 10.0 ~ - ~ 100",
            "k__B|p__F ~ 2| ~ 60.0 ~ 0.2 ~ 600",
        ),
        RANKED | ESTIMATED,
    ),
    "numbers and titles for sample names, and a gap": (
        tabbed("clade_name ~ 1 ~ reads ~ 3", "k__B|p__F ~ 60 ~ 5e-1 ~ "),
        {"rank": "phylum", "abundance_1": 60, "abundance_reads": 0.5},
    ),
    "columns in another order": (
        tabbed("relative_abundance ~ clade_name", "60 ~ k__B|p__F"),
        RANKED,
    ),
    "GTDB": (
        tabbed("#mpa_v4 ~ r220", "#clade_name ~ relative_abundance", "d__B;p__F ~ 60"),
        RANKED,
    ),
    "GTDB with spaces": (tabbed("d__B; ~ 100", "d__B; p__F; ~ 60"), RANKED),
    "kreport2mpa": (tabbed("#Classification ~ a.kreport", "d_B ~ 100", "d_B|p_F ~ 60"), RANKED),
    "combine_mpa": (tabbed("#Classification ~ a ~ b", "d__B|p__F ~ 60 ~ 0.5"), MERGED),
    "Kraken 2": (
        tabbed("100.00 ~ 10 ~ 4 ~ D ~ 2 ~ B", " 60.00 ~ 6 ~ 6 ~ P ~ 7 ~   F"),
        COUNTED,
    ),
    "Kraken 2 with a header of one's own": (
        tabbed(
            "Share ~ All ~ Own ~ Rank ~ Id ~ Taxon",
            "100 ~ 10 ~ 4 ~ D ~ 2 ~ B",
            "60 ~ 6 ~ 6 ~ P ~ 7 ~   F",
        ),
        COUNTED,
    ),
    "Kraken 2 with minimizers": (
        tabbed("100 ~ 10 ~ 4 ~ 90 ~ 80 ~ D ~ 2 ~ B", "60 ~ 6 ~ 6 ~ 50 ~ 40 ~ P ~ 7 ~   F"),
        COUNTED | {"minimizers": 50, "distinct_minimizers": 40},
    ),
    "KrakenUniq": (
        tabbed(
            "# KrakenUniq v1.0.4",
            "",
            "% ~ reads ~ taxReads ~ kmers ~ dup ~ cov ~ taxID ~ rank ~ taxName",
            "9.1 ~ 1 ~ 1 ~ 30 ~ 1 ~ NA ~ 0 ~ no rank ~ unclassified",
            "90.9 ~ 10 ~ 4 ~ 75 ~ 1.3 ~ NA ~ 2 ~ superkingdom ~ B",
            "60 ~ 6 ~ 6 ~ 50 ~ 1.3 ~ 2e-05 ~ 7 ~ phylum ~   F",
        ),
        RANKED
        | {"taxid": 7, "reads_clade": 6, "reads_direct": 6, "kmers": 50, "dup": 1.3, "cov": 2e-5},
    ),
    "Kraken's columns in another order": (
        tabbed(
            "taxName ~ rank ~ taxID ~ taxReads ~ reads ~ %",
            "unclassified ~ U ~ 0.0 ~ 0 ~ 0 ~ 0",
            "B ~ D ~ 2.0 ~ 4 ~ 10 ~ 100",
            "  F ~ P ~ 7.0 ~ 6 ~ 6 ~ 60",
        ),
        COUNTED,
    ),
    "combined": (
        tabbed(
            "#Number of Samples: 2",
            "#gut ~ gut.kreport",
            "#skin ~ skin.kreport",
            "#perc ~ tot_all ~ tot_lvl ~ 1_all ~ 1_lvl ~ 2_all ~ 2_lvl ~ lvl_type ~ taxid ~ name",
            "0.0000 ~ 0 ~ 0 ~ U ~ 0 ~ unclassified",
            *COMBINED_ROWS,
        ),
        combined("gut", "skin"),
    ),
    "combined, of one sample": (
        tabbed(
            "perc ~ tot_all ~ tot_lvl ~ a_all ~ a_lvl ~ lvl_type ~ taxid ~ name",
            "100 ~ 10 ~ 4 ~ 10 ~ 4 ~ D ~ 2 ~ B",
            "60 ~ 6 ~ 6 ~ 6 ~ 6 ~ P ~ 7 ~   F",
        ),
        COUNTED | {"reads_clade_a": 6, "reads_direct_a": 6},
    ),
    "combined, with no header": (tabbed(*COMBINED_ROWS), combined("S1", "S2")),
}


def as_a_spreadsheet_saves(text):
    rows = [line.split("\t") for line in text.splitlines()]
    width = max(map(len, rows))
    padded = (row + [""] * (width - len(row)) for row in rows)
    return "".join("".join(f'"{cell}"\t' for cell in row) + "\r\n" for row in padded)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_columns_are_found_from_the_header(layout):
    text, attributes = LAYOUTS[layout]
    tree = read(text)
    assert (shape(tree), dict(tree.find("F").attributes)) == ("(F)B;", attributes)
    assert read(as_a_spreadsheet_saves(text)) == read(text.replace("\n", "\t\n")) == tree
    assert nb.loads(run("prophyle", "report", "-", "-", input=text).stdout) == tree


@pytest.mark.parametrize(
    ("layout", "attributes"),
    [
        ("KrakenUniq", {"reads": 1, "abundance": 9.1}),
        (
            "MetaPhlAn 4 with read statistics",
            {"abundance": 10, "estimated_number_of_reads_from_the_clade": 100},
        ),
    ],
)
def test_what_is_unclassified_belongs_to_the_tree(layout, attributes):
    expected = {f"unclassified_{key}": value for key, value in attributes.items()}
    assert read(LAYOUTS[layout][0]).attributes == expected


def test_a_rank_that_gtdb_leaves_unnamed_is_an_unnamed_node():
    (tip,) = read("d__B;g__Aus;s__\t3\n").tips()
    assert fields(tip) == {"attributes": {"rank": "species", "abundance": 3}}


@pytest.mark.parametrize("name", ["report.kraken.tsv", "report.metaphlan.tsv"])
def test_prophyles_own_reports_list_leaves(name):
    tree = prophyle.read_report(REAL / name)
    assert shape(tree) == "(Aus_bus,Aus_cus,Dus_eus,Dus_fus,Gus_hus);"
    assert tree.find("Aus_bus").attributes["abundance"] == 35.6


@pytest.mark.parametrize("count", ["1.00", "1"])
@pytest.mark.parametrize("depth", [1, 2, 3])
def test_a_leaf_is_never_the_parent_of_a_deeper_one(depth, count):
    rows = (f"50.00 ~ {count} ~ 0 ~ - ~ {n} ~ {'  ' * d}{n}" for n, d in (("a", 1), ("b", depth)))
    assert shape(read(tabbed("0.00 ~ 0 ~ 0 ~ U ~ 0 ~ unclassified", *rows))) == "(a,b);"


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (("50.00 ~ 1.00 ~ 0 ~ - ~ a ~ a", "50.00 ~ 1.00 ~ 0 ~ - ~ b ~   b"), "(a,b);"),
        (("100.00 ~ 2.00 ~ 1.00 ~ - ~ 1 ~ a", "50.00 ~ 1.00 ~ 1.00 ~ - ~ 2 ~   b"), "(b)a;"),
        (("9 ~ 9 ~ 5 ~ S ~ 1 ~     a", "1 ~ 1 ~ 1 ~ S ~ 2 ~       b"), "(a,b);"),
        (("9 ~ 9 ~ 8 ~ G ~ 1 ~     a", "1 ~ 1 ~ 1 ~ S ~ 2 ~       b"), "(b)a;"),
    ],
    ids=["leaf at the top", "decimals", "one rank", "one clade"],
)
def test_leaves_are_told_from_a_hierarchy(rows, expected):
    assert shape(read(tabbed(*rows))) == expected


def test_lost_indentation_warns():
    with pytest.warns(nb.ParseWarning, match="lost its indentation"):
        tree = read(KRAKEN_REPORT.replace("  ", ""))
    assert len(tree.root.children) == 4


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ((REAL / "cpp.kraken").read_text(), "per-read.*nwka prophyle annotate"),
        ((REAL / "plain.sam").read_text(), "per-read.*nwka prophyle annotate"),
        ((REAL / "plain.sam").read_text().splitlines()[-1], "SAM.*nwka prophyle annotate"),
        ((REAL / "report.centrifuge.tsv").read_text(), "Centrifuge.*nwka prophyle annotate"),
        (tabbed("name ~ taxonomy_id ~ taxonomy_lvl ~ new_est_reads"), "Bracken.*nwka annotate"),
        (tabbed("readID ~ seqID ~ taxID ~ score"), "per-read.*centrifuge-kreport"),
        (tabbed("read1 ~ d__B|p__F"), "per-read"),
        (tabbed("C ~ read1 ~ 7"), "per-read"),
        (tabbed("k__B ~ 2 ~ 100"), "no header"),
        (tabbed("ID ~ a ~ a", "k__B ~ 1 ~ 2"), "rename"),
        (tabbed("ID ~ a ~ b", "k__B ~ 1"), "expected 3 columns"),
        (tabbed("ID ~ a", "k__B ~ 1 ~ 2"), "expected 2 columns"),
        (tabbed("ID ~ a", "k__B ~ 1,5"), "must be a number"),
        (KRAKEN_REPORT * 2, "two reports"),
        (KRAKEN_REPORT.replace("\t", ","), "tabs"),
        ("(a,b);", "neither"),
        ("k__B,100\n", "tabs"),
        (KRAKEN_REPORT.replace(" 10.00", "ten"), "line 1,"),
        (KRAKEN_REPORT.replace(" 60.00", "#DIV/0!"), "line 3,"),
        (tabbed("Bacteria ~ 100", "k__B ~ 100"), "line 1,"),
        ("#mpa_v30\n", "lists no taxon"),
    ],
    ids=lambda text: text[:20],
)
def test_what_cannot_be_a_tree_is_named(text, message):
    with pytest.raises(nb.ParseError, match=message):
        read(text)


def test_bam_is_named(tmp_path):
    pysam = pytest.importorskip("pysam", reason="pysam has no wheels for Windows")
    pysam.sort("-o", str(tmp_path / "r.bam"), str(REAL / "plain.sam"))
    result = run("prophyle", "report", tmp_path / "r.bam", "-")
    assert result.exit_code == 2 and "per-read file (BAM)" in result.stderr
