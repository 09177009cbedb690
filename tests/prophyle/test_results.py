import gzip
import io
import json

import pysam
import pytest

import nwka_bridge as nb
from nwka_bridge import prophyle
from tests.support import FIXTURES, fields, run

TREE = FIXTURES / "made/prophyle.nw"
READS = {"r1": ["562"], "r2": ["562", "564"], "r3": ["561"], "r4": [], "r5": ["620", "gone"]}
# direct, unique, clade
EXPECTED = {
    "merge_root": (0, 0, 3.5),
    "543": (0, 0, 3.5),
    "561": (1, 1, 3),
    "562": (1.5, 1, 1.5),
    "564": (0.5, 0, 0.5),
    "620": (0.5, 0, 0.5),
}


def kraken():
    return "".join(
        f"{'C' if nodes else 'U'}\t{read}\t{','.join(nodes) or 0}\t8\t0:1\n"
        for read, nodes in READS.items()
    )


def sam(tagged, by_node=False):
    header = ["@HD\tVN:1.5\tSO:" + ("coordinate" if by_node else "unsorted")]
    header += (f"@SQ\tSN:{name}\tLN:1000" for name in [*EXPECTED, "gone"])
    records = [
        f"{read}\t0\t{node}\t1\t60\t8=\t*\t0\t0\t*\t*" + f"\tis:i:{len(nodes)}" * tagged
        for read, nodes in READS.items()
        for node in nodes
    ]
    if by_node:
        records.sort(key=lambda record: record.split("\t")[2], reverse=True)
        records.insert(0, records.pop(2))
    return "\n".join([*header, *records, "r4\t4\t*\t0\t0\t*\t*\t0\t0\t*\t*\n"])


def counts(tree):
    keys = ("reads_direct", "reads_unique", "reads_clade")
    return {node.name: tuple(node.attributes[key] for key in keys) for node in tree.nodes()}


@pytest.mark.parametrize(
    "data",
    [
        kraken().encode(),
        gzip.compress(kraken().replace("\n", "\r\n").encode()),
        *(sam(tagged, by_node).encode() for tagged in (True, False) for by_node in (True, False)),
    ],
    ids=["kraken", "gzip", "tagged sorted", "tagged", "untagged sorted", "untagged"],
)
def test_reads_are_shared_equally(data):
    tree = prophyle.read_tree(TREE)
    assert prophyle.annotate(tree, io.BytesIO(data)) == (4, 1, {"gone": 0.5})
    assert counts(tree) == EXPECTED


def test_bam_through_the_command(tmp_path):
    (tmp_path / "r.sam").write_text(sam(tagged=True))
    pysam.sort("-o", str(tmp_path / "r.bam"), str(tmp_path / "r.sam"))
    result = run("prophyle", "annotate", TREE, tmp_path / "r.bam", tmp_path / "out.nw")
    assert "4 reads classified, 1 unclassified" in result.stderr and "'gone'" in result.stderr
    assert counts(nb.read(tmp_path / "out.nw")) == EXPECTED
    report = run("prophyle", "annotate", TREE, tmp_path / "r.sam", tmp_path / "out.tsv", "--json")
    assert json.loads(report.stdout) == {
        "classified": 4,
        "unclassified": 1,
        "unknown": {"gone": 0.5},
    }


@pytest.mark.parametrize("gap", ["\t", "   "])
def test_a_centrifuge_report(gap):
    rows = [
        ["#name", "taxID", "taxRank", "kmerCount", "numReads", "numUniqueReads", "abundance"],
        ["Dus eus", "620", "no rank", "700", "5.37", "5", "0"],
        ["Other", "9", "leaf", "1", "2", "2", "0"],
    ]
    tree = prophyle.read_tree(TREE)
    found = prophyle.annotate(tree, io.StringIO("\n".join(map(gap.join, rows))))
    assert found == (7.37, None, {"9": 2})
    values = [tree.find("620").attributes[key] for key in rows[0][2:]]
    assert values == ["no rank", 700, 5.37, 5, 0]


@pytest.mark.parametrize(
    ("text", "line"),
    [
        (kraken() + "\nC\tcut off", 7),
        (sam(True) + "r\tflag", 16),
        ("#name\ttaxID\ttaxRank\tkmerCount\tnumReads\tu\ta\nx\t1\tleaf\t1\tmany\t1\t0", 2),
        ("something else", 1),
    ],
)
def test_a_malformed_line_is_named_and_changes_nothing(text, line):
    tree = prophyle.read_tree(TREE)
    with pytest.raises(nb.ParseError, match=f"line {line},"):
        prophyle.annotate(tree, io.StringIO(text))
    assert tree == prophyle.read_tree(TREE)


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
