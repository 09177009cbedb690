"""Looking at a tree through its own methods."""

import pytest

import nwka_bridge as nb
from tests.support import FIXTURES, run, star

SUMMARY = FIXTURES / "beast/summary.tree"


def test_show_prints_what_the_command_does(capsys):
    expected = run("show", SUMMARY, "-a", "rate").stdout
    nb.read(SUMMARY).show("rate")
    assert capsys.readouterr().out == expected


def test_ipython_draws_a_tree_unless_it_is_huge():
    formatter = pytest.importorskip("IPython.core.formatters").DisplayFormatter()
    assert "Aus_bus" in formatter.format(nb.read(SUMMARY))[0]["image/svg+xml"]
    huge = formatter.format(nb.loads(star(25_000)))[0]
    assert list(huge) == ["text/plain"] and len(huge["text/plain"]) < 2000
