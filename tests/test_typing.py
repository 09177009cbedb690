"""The options are typed for users' scripts, and listed in the help."""

import inspect
import re
from typing import get_args

import pytest

import nwka_bridge as nb
from nwka_bridge.formats.readers import READERS
from nwka_bridge.formats.writers import WRITERS
from nwka_bridge.options import (
    InputFormat,
    OutputFormat,
    ProgramName,
    ReadKeywords,
    ReadOptions,
    WriteKeywords,
    WriteOptions,
)
from nwka_bridge.writing.programs import PROGRAMS
from tests.support import ROOT

SCRIPT = """\
import nwka_bridge as nb
tree = nb.read("a.nwk", support_from="posterior", index=-1)
nb.write(tree, "b.nwk", precision=3, keep=["rate"], program="paml")
nb.write(tree, "b.nwk", precison=3)
nb.dumps(tree, precision="3")
nb.loads("(a,b);", dialect="strict")
nb.convert_file("a.nwk", "b.nex", max_depth=9, precision=3)
nb.convert_file("a.nwk", "b.nex", maxdepth=9)
nb.read_ete3("a.nwk", format=1, stict=True)
first = nb.split_file("a.nwk", "parts", max_depth=9, precision=3)[0].name
nb.merge_files(["a.nwk"], "b.nex", precison=3)
nb.dumps(tree, "nexsus")
nb.write(tree, "b.nex", "nexus", program="mrbays")
nb.convert_file("a.nwk", "b.nex", "nex")
nb.merge_files(["a.nwk"], "b.nex", "nex")
nb.split_file("a.nwk", "parts", "nex")
nb.prophyle.annotate(tree, "reads.sam", "krakken")
nb.Document([tree], format="nex")
nb.convert(tree, "dendrpy")
nb.convert(tree).tipz()
nb.convert([tree])[0].tipz()
"""


def test_mypy_finds_the_slips_in_a_script_and_nothing_else(monkeypatch, tmp_path):
    api = pytest.importorskip("mypy.api")
    monkeypatch.chdir(ROOT)
    (tmp_path / "script.py").write_text(SCRIPT)
    report = api.run([str(tmp_path / "script.py")])[0]
    slips = [("script", str(line)) for line in (4, 5, 6, 8, 9, *range(11, 22))]
    assert re.findall(r"(\w+)\.py:(\d+): error", report) == slips


@pytest.mark.parametrize(
    ("names", "table"), [(InputFormat, READERS), (OutputFormat, WRITERS), (ProgramName, PROGRAMS)]
)
def test_the_names_that_mypy_knows_are_those_of_the_tables(names, table):
    assert sorted(get_args(names)) == sorted(table)


@pytest.mark.parametrize(
    ("keywords", "options", "function"),
    [(ReadKeywords, ReadOptions, nb.read), (WriteKeywords, WriteOptions, nb.write)],
)
def test_every_option_is_typed_and_in_the_help(keywords, options, function):
    assert set(keywords.__annotations__) == set(options._fields)
    assert set(options._fields) <= set(re.findall(r"\w+", function.__doc__))


@pytest.mark.parametrize("module", [nb, nb.prophyle])
def test_no_public_function_takes_untyped_options(module):
    functions = filter(inspect.isfunction, (getattr(module, name) for name in module.__all__))
    for function in functions:
        for parameter in inspect.signature(function).parameters.values():
            if parameter.kind is parameter.VAR_KEYWORD:
                assert parameter.annotation.startswith("Unpack["), function.__name__
