"""Naming the command's flags in messages that were worded for Python.

The library names an argument as `encoding=`, `strict=True` or `max_depth`, and always shows a
user's text in quotes, as `repr` does. So all that is outside quotes is ours to reword.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

import click

_WORDING = re.compile(
    r"""(?<!\w)(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")"""
    r"|(?P<function>, or use \w+\(\))"
    r"|(?<![^\s(])(?P<name>[a-z_]+(?==)|max_[a-z]+\b)(?:=(?P<value>True|False|(?=[\w'\"]))?)?"
)


def with_flags(message: str) -> str:
    """`message` must hold no file name, which is the one text of a user's that goes unquoted."""

    def reworded(match: re.Match[str]) -> str:
        name, value = match["name"], match["value"]
        option = _option_named(name) if name else None
        if option is None:
            return "" if match["function"] else match[0]
        flags = option.secondary_opts if value == "False" else None
        return (flags or option.opts)[-1] + " " * (value == "")

    return _WORDING.sub(reworded, message)


def _option_named(name: str) -> click.Option | None:
    """Of any command. That imports them all, so it is asked only when a message names one."""
    context = click.get_current_context(silent=True)
    options = _options(context.find_root().command) if context else ()
    return {option.name: option for option in options}.get(name)


def _options(command: click.Command) -> Iterator[click.Option]:
    yield from (option for option in command.params if isinstance(option, click.Option))
    for inner in command.commands.values() if isinstance(command, click.Group) else ():
        yield from _options(inner)
