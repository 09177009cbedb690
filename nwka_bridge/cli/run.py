"""`nwka run`"""

from __future__ import annotations

import os
import signal
import subprocess

import click

from ..adapters.override.startup import overriding_environment, program_for
from .command import Command


@click.command(
    cls=Command, context_settings={"ignore_unknown_options": True, "allow_interspersed_args": False}
)
@click.argument("command", nargs=-1, required=True, metavar="-- PROGRAM [ARGS]...")
def run(command: tuple[str, ...]) -> None:
    """Run a Python program with our reader in its libraries.

    The program is not changed. When it, or a process that it starts, imports DendroPy, ETE3 or
    Bio.Phylo, that library's Newick and NEXUS readers are overridden. Its exit status is passed on.

    \b
    Examples:
      nwka run -- sumtrees run1.trees.gz run2.trees.gz
      nwka run -- python analysis.py summary.tree
    """
    program, words = program_for(command)
    if os.name != "posix":
        raise SystemExit(subprocess.call([program, *words[1:]], env=overriding_environment()))
    # In our own place, it gets our signals too. Python had told us to ignore this one.
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    os.execve(program, words, overriding_environment())
