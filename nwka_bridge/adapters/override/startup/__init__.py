"""Starting a Python program, and every one that it starts, under the override."""

from __future__ import annotations

import errno
import os
import shutil
from collections.abc import Sequence

__all__: list[str] = []


def program_for(command: Sequence[str]) -> tuple[str, list[str]]:
    """The file to execute, and its arguments.

    A script that cannot start by itself gets the Python that its first line names, or the PATH.
    """
    words = list(command)
    program = shutil.which(words[0])
    script = program or words[0]
    if os.path.isfile(script) and (program is None or script.endswith(".py")):
        interpreter = _interpreter_of(script)
        if interpreter or script.endswith(".py"):
            words = [*(interpreter or [_python_on_path()]), script, *words[1:]]
            program = shutil.which(words[0])
    if program is None:
        raise FileNotFoundError(errno.ENOENT, "no such program", words[0])
    return program, words


def _interpreter_of(script: str) -> list[str]:
    """What `#!/usr/bin/env python3` names: a program, and at most one argument."""
    with open(script, "rb") as handle:
        line = os.fsdecode(handle.readline(4096))
    return line[2:].strip().split(None, 1) if line[:2] == "#!" and os.name == "posix" else []


def _python_on_path() -> str:
    folders, names = os.get_exec_path(), ("python3", "python")
    found = (shutil.which(name, path=folder) for folder in folders for name in names)
    return next(filter(None, found), "python3")


def overriding_environment() -> dict[str, str]:
    """Our own, with the folder of `sitecustomize.py` first on PYTHONPATH."""
    folders = [os.path.dirname(os.path.abspath(__file__)), os.environ.get("PYTHONPATH")]
    return {**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, folders))}
