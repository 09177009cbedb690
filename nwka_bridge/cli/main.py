"""The command group."""

from __future__ import annotations

import gc
from collections.abc import Iterator, Mapping
from importlib import import_module

import click

from .. import __version__
from .outcome import Group, report_error
from .standard_streams import drop_unwritten_output, prepare_streams

# Each is the function of that name in the module of that name.
_COMMANDS = (
    "convert",
    "merge",
    "split",
    "edit",
    "info",
    "validate",
    "diff",
    "annotate",
    "show",
    "roundtrip",
    "run",
    "prophyle",
)


class _CommandsOnDemand(Mapping[str, click.Command]):
    """Imports a command when it is looked up, so that a run loads only the code that it needs."""

    def __getitem__(self, name: str) -> click.Command:
        if name not in _COMMANDS:
            raise KeyError(name)
        command: click.Command = getattr(import_module(f".{name}", __package__), name)
        return command

    def __iter__(self) -> Iterator[str]:
        return iter(_COMMANDS)

    def __len__(self) -> int:
        return len(_COMMANDS)


@click.group(
    cls=Group,
    commands=_CommandsOnDemand(),
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(__version__, prog_name="nwka")
def nwka() -> None:
    """Read, convert and check annotated phylogenetic trees.

    Exit status: 0 for success; 1 when a check finds something or --strict refuses a loss; 2 when
    the arguments are wrong or a file cannot be read or written.

    \b
    Examples:
      nwka info summary.tree
      nwka convert run.trees thinned.nex.gz --burnin 0.1 --step 10
      nwka roundtrip summary.tree
    """


def main() -> None:
    prepare_streams()
    # A command makes many short-lived objects and few cycles, so the collector can look less often.
    gc.set_threshold(50_000)
    try:
        nwka(prog_name="nwka", windows_expand_args=False)  # A `Command` expands only its paths.
    except OSError as error:  # `--help` and `--version` print before any command has begun.
        raise SystemExit(report_error(error)) from None
    finally:
        drop_unwritten_output()
