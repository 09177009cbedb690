"""What every command does with its options: those given twice, patterns, and the help."""

from __future__ import annotations

import os
from copy import copy
from typing import Any

import click

from .display import tell
from .patterns import with_paths_expanded


class SharedOption(click.Option):
    """An option that several commands have. The help lists it under `heading`, after their own."""

    def __init__(self, *arguments: Any, heading: str, **settings: Any) -> None:
        super().__init__(*arguments, **settings)
        self.heading = heading


class OnceOption(click.Option):
    """An edit or a table, which is refused a second time: both may be meant, and one be lost."""


class Command(click.Command):
    def parse_args(self, context: click.Context, args: list[str]) -> list[str]:
        if not context.resilient_parsing:
            # The words after `nwka run` are another program's.
            if os.name == "nt" and not context.ignore_unknown_options:
                args = list(with_paths_expanded(self, args))
            self._check_repeated(context, args)
        return super().parse_args(context, args)

    def _check_repeated(self, context: click.Context, args: list[str]) -> None:
        """Of `--to nhx --to nexus`, click takes the last, as wrapper scripts expect, unsaid."""
        single = [p for p in self.params if isinstance(p, click.Option) and not p.multiple]
        parser = self.make_parser(context)
        for option in map(copy, single):
            option.multiple = True
            option.add_to_parser(parser, context)
        given = parser.parse_args(list(args))[0]
        for option in single:
            if len(set(given.get(option.name or "", ()))) > 1:
                flags = " or ".join([option.opts[-1], *option.secondary_opts])
                if isinstance(option, OnceOption):
                    raise click.UsageError(f"give {flags} only once", context)
                tell(f"warning: {flags} is given more than once, and the last is taken")

    def format_options(self, context: click.Context, formatter: click.HelpFormatter) -> None:
        groups: dict[str, list[tuple[str, str]]] = {"Options": []}
        for option in self.get_params(context):
            if isinstance(option, click.Option) and (row := option.get_help_record(context)):
                heading = option.heading if isinstance(option, SharedOption) else "Options"
                groups.setdefault(heading, []).append(row)
        for heading, rows in groups.items():
            with formatter.section(heading):
                formatter.write_dl(rows)
