"""What differs on Windows. All but the last of these tests run on any system."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

import nwka_bridge as nb
from nwka_bridge.cli.main import nwka
from nwka_bridge.cli.patterns import with_paths_expanded
from tests.support import ROOT, run, tip_names

TREE = "((a[&x=1]:1,b:1)90:1,c:1);\n"
windows_only = pytest.mark.skipif(os.name != "nt", reason="only Windows behaves so")


@pytest.fixture(autouse=True)
def two_trees(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(ROOT), prepend=os.pathsep)
    for name in ("u.nwka", "t.nwka"):
        Path(name).write_text(TREE)


def command(*words, **environment):
    words = [sys.executable, "-m", "nwka_bridge", *words]
    return subprocess.run(words, capture_output=True, env=os.environ | environment, check=True)


@pytest.mark.parametrize(
    "words",
    [
        "edit t.nwka t.nwka --ladderize",
        "convert t.nwka t.nwka --index 0",
        "convert t.nwka t.nwka --burnin 10%",
        "merge u.nwka t.nwka -o t.nwka",
        "annotate t.nwka m.csv t.nwka",
        "prophyle prepare t.nwka t.nwka",
    ],
)
def test_a_file_is_rewritten_in_place(words):
    Path("m.csv").write_text("name,host\na,cat\n")
    assert run(*words.split()).exit_code == 0
    assert sorted(tip_names(nb.read("t.nwka", index=0))) == ["a", "b", "c"]
    assert sorted(os.listdir()) == ["m.csv", "t.nwka", "u.nwka"]


def test_so_it_is_in_python():
    nb.convert_file("t.nwka", "t.nwka", drop="x")
    nb.write(nb.parse("t.nwka"), "t.nwka")
    assert Path("t.nwka").read_bytes() == b"((a:1,b:1)90:1,c:1);\n"


def test_a_callers_handle_stays_open():
    with open("t.nwka", "rb") as handle:
        if os.name == "nt":
            with pytest.raises(PermissionError, match="a file that is open"):
                nb.convert_file(handle, "t.nwka")
        else:
            nb.convert_file(handle, "t.nwka")
        assert not handle.closed
    assert (sorted(os.listdir()), Path("t.nwka").read_text()) == (["t.nwka", "u.nwka"], TREE)


@pytest.mark.parametrize(
    ("given", "expanded"),
    [
        ("show t* -a * --title ~", "show t.nwka -a * --title ~"),
        ("show -a* --attributes=* --exact t*", "show -a* --attributes=* --exact t.nwka"),
        ("merge *.nwka - none* -o u*", "merge t.nwka u.nwka - none* -o u.nwka"),
        ("edit --branch-keys * --rename t* --", "edit --branch-keys * --rename t.nwka --"),
        ("diff -- ?.nwka", "diff -- t.nwka u.nwka"),
        ("info [t].nwka [u].nwka --encoding", "info [t].nwka u.nwka --encoding"),
    ],
)
def test_only_paths_are_expanded(given, expanded):
    if "[t]" in given:
        Path("[t].nwka").touch()
    name, *words = given.split()
    assert [name, *with_paths_expanded(nwka.commands[name], words)] == expanded.split()


def test_a_list_of_tips_is_utf8_whatever_the_code_page():
    Path("t.nwka").write_text("(Müller_\u03b1,b);", "utf-8")
    listed = command("info", "t.nwka", "--tips", PYTHONIOENCODING="cp1252").stdout
    assert listed == "Müller_\u03b1\nb\n".encode()


@windows_only
def test_the_command_expands_its_paths():
    assert b"x=1" in command("show", "t.nwka", "-a", "*").stdout
    assert command("merge", "*.nwka", "-o", "-").stdout.decode() == TREE * 2
