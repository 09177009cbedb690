import gzip
import io
import json
import random
import re

import pytest

import nwka_bridge as nb
from nwka_bridge import prophyle
from tests.support import FIXTURES, ROOT, run

TREE = FIXTURES / "made/prophyle.nw"
REAL = ROOT / "tests/data/prophyle"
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
    pysam = pytest.importorskip("pysam", reason="pysam has no wheels for Windows")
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


def test_a_report_is_sent_to_the_command_that_reads_it():
    with pytest.raises(nb.ParseError, match="nwka prophyle report"):
        prophyle.annotate(prophyle.read_tree(TREE), REAL / "report.kraken.tsv")


REAL_COUNTS = {
    "merge_root": (0, 0, 45),
    "Aus_bus-up2": (4, 4, 45),
    "Aus_bus-up1": (6, 6, 27),
    "Aus_bus": (14, 10, 14),
    "Aus_cus": (7, 7, 7),
    "Dus_eus-up1": (2, 2, 11),
    "Dus_eus": (9, 5, 9),
    "Dus_fus": (0, 0, 0),
    "Gus_hus": (3, 3, 3),
}


def annotated(text):
    tree = prophyle.read_tree(REAL)
    return prophyle.annotate(tree, io.StringIO(text)), counts(tree)


@pytest.mark.parametrize("order", ["as written", "by node", "shuffled"])
@pytest.mark.parametrize("header", [True, False])
@pytest.mark.parametrize("name", ["plain.kraken", "cpp.kraken", "plain.sam", "untagged plain.sam"])
def test_the_real_prophyles_ties_are_shared_in_any_order(name, header, order):
    text = (REAL / name.split()[-1]).read_text()
    if name.startswith("untagged"):  # As `classify -C` writes it.
        text = re.sub(r"\ti[is]:i:\d+", "", text)
    head = [line for line in text.splitlines() if line[0] == "@" and header]
    records = [line for line in text.splitlines() if line[0] != "@"]
    if order == "by node":
        records.sort(key=lambda record: record.split("\t")[2])
    elif order == "shuffled":
        random.Random(1).shuffle(records)
    assert annotated("\n".join(head + records)) == ((45, 5, {}), REAL_COUNTS)


def test_ties_that_prophyle_gave_to_their_ancestor():
    totals, found = annotated((REAL / "lca.sam").read_text())
    assert (totals, totals.partial) == ((45, 5, {}), False)
    assert [direct for direct, _, _ in found.values()] == [0, 12, 6, 10, 7, 2, 5, 0, 3]


def test_joined_runs_may_repeat_read_names():
    totals, found = annotated((REAL / "cpp.kraken").read_text() * 400)
    assert (totals, found["Aus_bus"]) == ((18_000, 2_000, {}), (5_600, 4_000, 5_600))


def record(flag, node):
    return f"r\t{flag}\t{node}\t1\t60\t8=\t*\t0\t0\t*\t*\n"


@pytest.mark.parametrize(
    ("text", "reads"),
    [
        ("C\tr\tAus_bus\t60\tAus_bus:40\nC\tr\tGus_hus\t60\tGus_hus:40\n", 2),
        (record(65, "Aus_bus") + record(129, "Gus_hus"), 2),
        (record(0, "Aus_bus") + record(256, "Aus_bus") + record(256, "Gus_hus"), 1),
    ],
    ids=["other k-mers", "mates", "secondary"],
)
def test_what_counts_as_one_read(text, reads):
    totals, found = annotated(text)
    assert (totals.classified, found["Aus_bus"][0]) == (reads, reads / 2)


def test_the_total_of_a_centrifuge_report_is_partial(tmp_path):
    arguments = "prophyle", "annotate", REAL, REAL / "report.centrifuge.tsv", tmp_path / "o.nhx"
    said = run(*arguments).stderr
    assert "33" in said and "partial" in said
    assert json.loads(run(*arguments, "--json").stdout)["partial"] is True
    assert nb.read(tmp_path / "o.nhx").find("Aus_bus").attributes["numReads"] == 14


def test_a_centrifuge_report_is_read_by_its_header():
    text = '"taxID"\t"numReads"\t"name"\t\n"620"\t"3"\t"Dus eus"\t\n'
    tree = prophyle.read_tree(TREE)
    assert prophyle.annotate(tree, io.StringIO(text)).partial
    assert tree.find("620").attributes["numReads"] == 3
