"""A standard stream that the shell has closed, or that takes nothing."""

import os
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import ROOT, needs_posix

pytestmark = needs_posix("a shell that closes a stream")


@pytest.fixture(autouse=True)
def a_tree(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(ROOT), prepend=os.pathsep)
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)
    Path("t.nwk").write_text("(a[&x=1],b);")


def in_a_shell(command):
    line = f"{shlex.quote(sys.executable)} -m nwka_bridge {command}"
    done = subprocess.run(line, shell=True, capture_output=True, text=True)
    return done.returncode, done.stdout, done.stderr


@pytest.mark.parametrize(
    "command",
    [
        "convert - o.nwk",
        "convert - o.nwk --burnin 10%",
        "edit t.nwk o.nwk --keep-tips @-",
        "annotate t.nwk - o.nwk",
        "info -",
        "prophyle validate -",
    ],
)
def test_closed_input(command):
    assert in_a_shell(f"{command} <&-") == (2, "", "nwka: error: standard input is closed\n")
    assert os.listdir() == ["t.nwk"]


PRINTING = ["convert t.nwk -", "info t.nwk --tips", "show t.nwk", "validate t.nwk", "--help"]


@pytest.mark.parametrize("command", PRINTING)
def test_closed_output(command):
    assert in_a_shell(f"{command} >&-") == (2, "", "nwka: error: standard output is closed\n")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
@pytest.mark.parametrize("command", PRINTING)
def test_full_output(command):
    assert in_a_shell(f"{command} >/dev/full") == (2, "", "nwka: error: No space left on device\n")


def test_streams_that_are_not_used_may_be_closed():
    assert in_a_shell("convert t.nwk t.nwk <&- >&- 2>&-") == (0, "", "")
    assert Path("t.nwk").read_text() == "(a[&x=1],b);\n"


def test_a_warning_does_not_go_among_the_trees():
    assert in_a_shell("convert t.nwk - --to newick 2>&-") == (0, "(a,b);\n", "")
