"""The command group, which imports a command only when it is asked for."""

import subprocess
import sys

from nwka_bridge.cli.main import nwka
from tests.support import ROOT, run

CONVERT = """
import sys
from nwka_bridge.cli.main import nwka
nwka(["convert", "-", "-", "--to", "newick"], standalone_mode=False)
print(*sys.modules)
"""


def test_every_command_is_found_under_its_name():
    assert [command.name for command in nwka.commands.values()] == list(nwka.commands)
    assert all(f"\n  {name} " in run("--help").stdout for name in nwka.commands)


def test_a_module_that_is_no_command_is_not_taken_for_one():
    result = run("display")
    assert (result.exit_code, "No such command" in result.stderr) == (2, True)


def test_converting_newick_loads_no_other_command_or_writer():
    command = [sys.executable, "-c", CONVERT]
    done = subprocess.run(command, input="(a[&x=1],b);", capture_output=True, text=True, cwd=ROOT)
    assert "cannot hold" in done.stderr  # Wording a warning loads no more.
    loaded = {name.removeprefix("nwka_bridge.") for name in done.stdout.split()}
    assert "cli.convert" in loaded
    assert not loaded & {"cli.edit", "drawing", "prophyle", "tables", "interop", "rich"}
    assert not loaded & {"formats.nexus.writer", "formats.table"}
