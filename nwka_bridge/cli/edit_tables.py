"""The files that the options of `nwka edit` name: a table of renames, and lists of names."""

from __future__ import annotations

import os
from collections.abc import Sequence
from contextlib import AbstractContextManager
from typing import IO, TYPE_CHECKING, Any

import click

from ..formats.table.rows import TableOptions
from ..options import ReadOptions
from ..reading.stream import TreeStream
from ..writing.edit_steps.given_names import Names
from .files import opened_input

if TYPE_CHECKING:  # The readers are imported when an option names a file, as few edits do.
    from ..formats.table.name_lists import ListedName
    from ..formats.table.renames import Renames


class EditTables:
    """Reads them, and keeps their `paths`, so that none is written over."""

    def __init__(self, inputs: Sequence[str], options: TableOptions, reading: ReadOptions) -> None:
        options.check()
        self.paths: list[str] = []
        self._inputs = inputs
        self._options = options
        self._reading = reading._replace(encoding=options.encoding)

    def renames(self, path: str) -> Renames:
        from ..formats.table.renames import read_renames

        options, self._options = self._options, self._options._replace(sheet=None)
        with self._opened(path) as table:  # --sheet is for this one, and not also for the lists.
            return read_renames(table, options)

    def names(self, given: Sequence[str], option: str) -> Names:
        typed, listed = [], []
        for text in given:
            if not text.strip(", "):
                raise click.UsageError(f"--{option.replace('_', '-')} needs at least one name")
            # An outgroup's own name may start with `@`.
            is_name = option == "outgroup" and text != "@-" and not os.path.exists(text[1:])
            if text.startswith("@") and not is_name:
                listed += self._names_or_tips(text[1:])
            else:
                typed.append(text)
        return Names(typed, listed)

    def _names_or_tips(self, path: str) -> list[ListedName]:
        from ..formats.table.name_lists import ListedName, read_names
        from ..reading.summary import tip_names
        from ..reading.trees_or_text import TreesOrText

        with self._opened(path) as given:
            file: Any = TreesOrText(given, self._reading)
            if file.format is None:
                return read_names(file, self._options)
            tips = tip_names(TreeStream(file, file.name, self._reading))
        if not tips:
            raise ValueError(f"the tips of {path!r} have no names")
        return [ListedName((tip,)) for tip in tips]

    def _opened(self, path: str) -> AbstractContextManager[IO[bytes]]:
        if path == "-" and "-" in (*self._inputs, *self.paths):
            raise click.UsageError("only one of IN and the tables can be -")
        self.paths.append(path)
        return opened_input(path, progress=False)
