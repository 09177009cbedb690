"""The command group."""

from __future__ import annotations

import io
import sys

import click

from .. import __version__
from .annotate import annotate
from .convert import convert
from .diff import diff
from .edit import edit
from .info import info
from .merge import merge
from .outcome import Group
from .prophyle import prophyle
from .roundtrip import roundtrip
from .run import run
from .show import show
from .split import split
from .validate import validate


@click.group(cls=Group, context_settings={"help_option_names": ["-h", "--help"]})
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


for command in (
    convert,
    merge,
    split,
    edit,
    info,
    validate,
    diff,
    annotate,
    show,
    roundtrip,
    run,
    prophyle,
):
    nwka.add_command(command)


def main() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    nwka(prog_name="nwka")
