"""What a recipe writes does its job in the program that it is for."""

import re
import shutil

import nwka_bridge as nb
from tests.cross_library import programs
from tests.support import FIXTURES, ROOT, tip_names


@programs.needs("codeml")
def test_codeml_gives_the_foreground_clade_its_own_ratio(tmp_path, monkeypatch):
    page = (ROOT / "docs/recipes.md").read_text("utf-8")
    code = re.search(r"## A foreground clade for PAML.*?```python\n(.*?)```", page, re.S)[1]
    shutil.copytree(FIXTURES, tmp_path / "compat_fixtures")
    monkeypatch.chdir(tmp_path)
    exec(code, {})
    path = tmp_path / "foreground.tre"
    model = {"seqtype": 1, "model": 2, "NSsites": 0, "CodonFreq": 0, "noisy": 0, "omega": 0.4}
    names = tip_names(nb.read(path))
    results = programs.paml("codeml", path, names, fix_kappa=1, kappa=2, **model)[1]
    ratios = dict(re.findall(r"(\w+) #([0-9.]+)", results.split("w ratios")[-1]))
    foreground = {tip for tip, ratio in ratios.items() if ratio != ratios["Aus_bus"]}
    assert foreground == {"Ius_jus", "Ius_kus", "Lus_mus"}
