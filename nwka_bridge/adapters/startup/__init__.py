"""Starting a Python program, and every one that it starts, under the override."""

from __future__ import annotations

import os

__all__: list[str] = []


def overriding_environment() -> dict[str, str]:
    """Our own, with the folder of `sitecustomize.py` first on PYTHONPATH."""
    folders = [os.path.dirname(os.path.abspath(__file__)), os.environ.get("PYTHONPATH")]
    return {**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, folders))}
