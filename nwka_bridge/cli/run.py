"""`nwka run`"""

from __future__ import annotations

import errno
import os
import shutil
import signal
import subprocess
import sys

import click

from ..adapters.startup import overriding_environment


@click.command(context_settings={"ignore_unknown_options": True, "allow_interspersed_args": False})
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
    program = shutil.which(command[0])
    if program is None and command[0].endswith(".py") and os.path.isfile(command[0]):
        program, command = sys.executable, (sys.executable, *command)
    if program is None:
        raise FileNotFoundError(errno.ENOENT, "no such program", command[0])
    if os.name != "posix":
        raise SystemExit(subprocess.call([program, *command[1:]], env=overriding_environment()))
    # In our own place, it gets our signals too. Python had told us to ignore this one.
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    os.execve(program, command, overriding_environment())
