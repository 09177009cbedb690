"""Edited trees, given to the real program."""

import random
import re

import pytest

import nwka_bridge as nb
from tests.cross_library import programs
from tests.cross_library.programs import needs
from tests.support import run


def evolved_codons(text):
    """Enough changes on every branch that each ratio has one best value. No T, so no stop."""
    rng, tree = random.Random(1), nb.loads(text)
    sequences = {None: rng.choices("ACG", k=600)}
    for node in tree.nodes():
        above = sequences[node.parent]
        sequences[node] = [rng.choice("ACG") if rng.random() < 0.08 else base for base in above]
    return "5 600\n" + "".join(f"{tip.name}  {''.join(sequences[tip])}\n" for tip in tree.tips())


def fitted(folder, text, *edits):
    """codeml's log likelihood, and its ratio for each class of branches."""
    path = folder / "tree.tre"
    command = "edit" if edits else "convert"
    assert run(command, "-", path, "--for", "paml", *edits, input=text).exit_code == 0
    model = {"seqtype": 1, "model": 2, "NSsites": 0, "CodonFreq": 0, "noisy": 0, "omega": 0.4}
    (folder / "codons.phy").write_text(evolved_codons("((a,b),(c,(d,e)));"))
    model["seqfile"] = "codons.phy"
    results = programs.paml("codeml", path, "abcde", fix_kappa=1, kappa=2, **model)[1]
    ratios = re.search(r"w \(dN/dS\) for branches:(.*)", results)[1].split()
    return [float(re.search(r"lnL\(.*\): *(\S+)", results)[1]), *map(float, ratios)]


@needs("codeml")
@pytest.mark.parametrize(
    ("text", "edits"),
    [
        ("((a,b)#1,(c,(d,e))#1);", ["--unroot"]),
        ("((a,b) #1,(c,(d,e)) #1);", ["--unroot"]),
        ("((a,b)$1,(c,(d,e))#1);", ["--unroot"]),
        ("(((a,b)#2,c)$1,(d,e)#1);", ["--unroot"]),
        ("(((a,b),c)$1,d,e);", ["--outgroup", "a"]),
    ],
)
def test_codeml_fits_the_same_model_after_the_root_has_moved(text, edits, tmp_path):
    before, after = fitted(tmp_path, text), fitted(tmp_path, text, *edits)
    assert len(before) > 2
    assert after[0] == pytest.approx(before[0], abs=0.001)
    assert after[1:] == pytest.approx(before[1:], rel=0.02, abs=0.001)


@needs("codeml")
@pytest.mark.parametrize("mark", ["#1", " #1"])
def test_codeml_sees_a_mark_that_only_one_side_of_the_root_had(mark, tmp_path):
    expected = fitted(tmp_path, "((a,b) #1,c,(d,e));")
    found = fitted(tmp_path, f"((a,b){mark},(c,(d,e)));", "--unroot")
    assert len(found) == 3 and found == pytest.approx(expected, rel=0.01, abs=0.001)
