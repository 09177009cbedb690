"""Rewrite the fixtures that real programs produce, and expected.json.

    python compat_fixtures/regenerate.py [--expected-only]

Needs Debian's mrbayes, beast-mcmc, iqtree, raxml, fasttree and phyml, and DendroPy. It never
imports nwka_bridge: the expected values are what DendroPy reads.
"""

import json
import math
import random
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import dendropy

HERE = Path(__file__).resolve().parent
SITES = 400
# (subtree, branch length) pairs, with a name for a tip.
TRUE_TREE = [
    ([([("Aus_bus", 0.04), ("Aus_cus", 0.04)], 0.05), ("Dus_eus", 0.09)], 0.06),
    (
        [
            ([("Fus_gus", 0.06), ("Fus_hus", 0.06)], 0.05),
            ([([("Ius_jus", 0.07), ("Ius_kus", 0.07)], 0.004), ("Lus_mus", 0.074)], 0.036),
        ],
        0.04,
    ),
]

MRBAYES_BLOCK = """begin mrbayes;
set autoclose=yes nowarn=yes seed=1 swapseed=1;
mcmc ngen=2000 samplefreq=100 nchains=1 nruns=2 filename=mb;
sumt;
end;
"""

BEAST_XML = """<beast>
<taxa id="taxa">{taxa}</taxa>
<alignment id="alignment" dataType="nucleotide">{sequences}</alignment>
<patterns id="patterns"><alignment idref="alignment"/></patterns>
<constantSize id="constant" units="substitutions">
<populationSize><parameter id="size" value="0.1" lower="0" upper="10"/></populationSize>
</constantSize>
<coalescentSimulator id="start"><taxa idref="taxa"/><constantSize idref="constant"/>
</coalescentSimulator>
<treeModel id="tree"><coalescentTree idref="start"/>
<rootHeight><parameter id="root"/></rootHeight>
<nodeHeights internalNodes="true"><parameter id="heights"/></nodeHeights></treeModel>
<coalescentLikelihood id="coalescent"><model><constantSize idref="constant"/></model>
<populationTree><treeModel idref="tree"/></populationTree></coalescentLikelihood>
<discretizedBranchRates id="rates"><treeModel idref="tree"/><distribution>
<logNormalDistributionModel meanInRealSpace="true"><mean><parameter value="1"/></mean>
<stdev><parameter value="0.2"/></stdev></logNormalDistributionModel></distribution>
<rateCategories><parameter id="categories"/></rateCategories></discretizedBranchRates>
<HKYModel id="hky"><frequencies><frequencyModel dataType="nucleotide"><frequencies>
<parameter value="0.25 0.25 0.25 0.25"/></frequencies></frequencyModel></frequencies>
<kappa><parameter value="1"/></kappa></HKYModel>
<siteModel id="sites"><substitutionModel><HKYModel idref="hky"/></substitutionModel></siteModel>
<treeLikelihood id="data"><patterns idref="patterns"/><treeModel idref="tree"/>
<siteModel idref="sites"/><discretizedBranchRates idref="rates"/></treeLikelihood>
<operators id="operators">
<scaleOperator scaleFactor="0.75" weight="2"><parameter idref="root"/></scaleOperator>
<uniformOperator weight="10"><parameter idref="heights"/></uniformOperator>
<uniformIntegerOperator weight="3"><parameter idref="categories"/></uniformIntegerOperator>
<subtreeSlide size="0.02" gaussian="true" weight="5"><treeModel idref="tree"/></subtreeSlide>
<narrowExchange weight="5"><treeModel idref="tree"/></narrowExchange>
<wilsonBalding weight="2"><treeModel idref="tree"/></wilsonBalding>
</operators>
<mcmc id="mcmc" chainLength="20000">
<joint id="joint"><prior><coalescentLikelihood idref="coalescent"/></prior>
<likelihood><treeLikelihood idref="data"/></likelihood></joint>
<operators idref="operators"/>
<logTree logEvery="1000" nexusFormat="true" fileName="beast.trees" sortTranslationTable="true">
<treeModel idref="tree"/>
<trait name="rate" tag="rate"><discretizedBranchRates idref="rates"/></trait>
<joint idref="joint"/></logTree>
</mcmc></beast>
"""

# Each command, and where the files that it writes go.
RUNS = [
    (
        "mb mrbayes.nex",
        {"mb.con.tre": "mrbayes/consensus.con.tre", "mb.run1.t": "mrbayes/samples.run1.t"}
        | {"mb.trprobs": "mrbayes/topologies.trprobs"},
    ),
    ("beast-mcmc -seed 1 beast.xml", {"beast.trees": "beast/posterior.trees"}),
    ("treeannotator -burninTrees 5 beast.trees mcc.tree", {"mcc.tree": "beast/summary.tree"}),
    (
        "iqtree2 -s alignment.phy -m JC -B 1000 -alrt 1000 -seed 1 -pre iq",
        {"iq.treefile": "iqtree/two_supports.treefile"},
    ),
    (
        "iqtree2 -t iq.treefile -s alignment.phy --scf 100 -seed 1 -pre cf",
        {"cf.cf.tree.nex": "iqtree/concordance.nex"},
    ),
    (
        "raxmlHPC -T 2 -f a -x 1 -p 1 -N 20 -m GTRGAMMA -s alignment.phy -n r",
        {"RAxML_bipartitions.r": "raxml/bipartitions.nwk"}
        | {"RAxML_bipartitionsBranchLabels.r": "raxml/branch_labels.nwk"},
    ),
    ("fasttree -nt -out fast.nwk alignment.phy", {"fast.nwk": "fasttree/tree.nwk"}),
    (
        "env PHYMLMPI=no phyml -i alignment.phy -m JC69 --r_seed 1",
        {"alignment.phy_phyml_tree.txt": "phyml/tree.txt"},
    ),
]


def evolve(clade: list | str, sequence: str, chance: random.Random) -> dict[str, str]:
    """Sequences for the tips, under the Jukes-Cantor model."""
    if isinstance(clade, str):
        return {clade: sequence}
    tips = {}
    for child, length in clade:
        redrawn = 1 - math.exp(-4 * length / 3)
        bases = (chance.choice("ACGT") if chance.random() < redrawn else b for b in sequence)
        tips |= evolve(child, "".join(bases), chance)
    return tips


def write_inputs(folder: Path) -> None:
    chance = random.Random(1)
    tips = evolve(TRUE_TREE, "".join(chance.choices("ACGT", k=SITES)), chance)
    rows = "".join(f"{name:<12}{sequence}\n" for name, sequence in tips.items())
    (folder / "alignment.phy").write_text(f"{len(tips)} {SITES}\n{rows}")
    (folder / "mrbayes.nex").write_text(
        f"#NEXUS\nbegin data;\ndimensions ntax={len(tips)} nchar={SITES};\n"
        f"format datatype=dna;\nmatrix\n{rows};\nend;\n{MRBAYES_BLOCK}"
    )
    taxa = "".join(f'<taxon id="{name}"/>' for name in tips)
    sequences = "".join(f'<sequence><taxon idref="{n}"/>{s}</sequence>' for n, s in tips.items())
    (folder / "beast.xml").write_text(BEAST_XML.format(taxa=taxa, sequences=sequences))


def run_programs() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        write_inputs(folder)
        for command, outputs in RUNS:
            print(command)
            subprocess.run(
                command.split(),
                cwd=folder,
                check=True,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
            )
            for written, kept in outputs.items():
                (HERE / kept).parent.mkdir(exist_ok=True)
                (HERE / kept).write_bytes((folder / written).read_bytes())


def as_dendropy_reads(path: Path) -> dict:
    is_nexus = re.match(r"\s*#nexus", path.read_text(), re.I)
    trees = dendropy.TreeList.get(
        path=path, schema="nexus" if is_nexus else "newick", preserve_underscores=True
    )
    nodes = [
        {
            "children": len(node.child_nodes()),
            "label": node.taxon.label if node.taxon else node.label,
            "length": node.edge.length,
            "annotations": {item.name: item.value for item in node.annotations},
            "comments": node.comments,
        }
        for node in trees[0].preorder_node_iter()
    ]
    return {
        "trees": len(trees),
        "name": trees[0].label,
        "rooted": trees[0].is_rooted,
        "nodes": nodes,
    }


def write_expected() -> None:
    names = sorted(kept for _, outputs in RUNS for kept in outputs.values())
    text = json.dumps({name: as_dendropy_reads(HERE / name) for name in names})
    (HERE / "expected.json").write_text(
        re.sub(r'(\{"children|"\w+/\S+": \{"trees)', r"\n\1", text) + "\n"
    )


if __name__ == "__main__":
    if "--expected-only" not in sys.argv:
        run_programs()
    write_expected()
