"""Showing users' text as text: no markup, no control codes."""

from __future__ import annotations

import json
import math
import sys
from collections.abc import Iterable
from typing import Any

import click

from ..wording import printable


def say(text: object = "") -> None:
    click.echo(printable(text))


def say_list(names: Iterable[str]) -> None:
    """Print a name on each line, in UTF-8 to a file or pipe: Windows's code page lacks letters."""
    for name in map(printable, names):
        click.echo(name if sys.stdout.isatty() else name.encode())


def tell(text: object) -> None:
    """A remark on stderr, so that stdout holds the result alone."""
    print(f"nwka: {printable(text)}", file=sys.stderr, flush=True)


def print_json(report: Any) -> None:
    click.echo(json.dumps(_for_json(report), indent=2))


def _for_json(value: Any) -> Any:
    if hasattr(value, "_asdict"):
        value = value._asdict()
    if isinstance(value, dict):
        return {key: _for_json(item) for key, item in value.items()}
    if isinstance(value, (list, tuple)):
        return [_for_json(item) for item in value]
    return str(value) if isinstance(value, float) and not math.isfinite(value) else value
