"""Expanding `*.nwk` and `~` in a command's paths, which on Windows no shell does.

click would expand every word, and so turn the `*` of `-a "*"` into the names of files.
"""

from __future__ import annotations

import glob
import os
from collections.abc import Iterator, Sequence

import click

# The type of an option whose value is a path. What is wrong with one is told when it is opened.
PATH = click.Path(readable=False)


def with_paths_expanded(command: click.Command, words: Sequence[str]) -> Iterator[str]:
    """The paths are the arguments, and the values of the options whose type is a `Path`."""
    options = [p for p in command.params if isinstance(p, click.Option) and not p.is_flag]
    by_flag = {flag: option for option in options for flag in option.opts}
    rest = iter(words)
    for word in rest:
        if word == "--":
            yield word
            yield from (path for each in rest for path in _expanded(each))
        elif not word.startswith("-"):
            yield from _expanded(word)
        else:
            yield word
            if word in by_flag and (value := next(rest, None)) is not None:
                is_path = isinstance(by_flag[word].type, click.Path)
                yield from _expanded(value) if is_path else [value]


def _expanded(path: str) -> list[str]:
    """A pattern that matches nothing stays as it is, and so does a file's own name: `a[1].nwk`."""
    if os.path.exists(path):
        return [path]
    path = os.path.expandvars(os.path.expanduser(path))
    return sorted(glob.glob(path, recursive=True)) or [path]
