"""`nwka merge`"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

import click

from ..errors import report_losses
from ..files.targets import is_same_file
from ..formats.nexus.document import Part
from ..formats.nexus.merging import Merger
from ..model.tree import Tree
from ..options import read_options
from ..reading.stream import TreeStream, open_trees
from ..wording import counted, some
from ..writing.streaming import whole_parts, write_stream
from .display import tell
from .files import opened_input, output
from .options import (
    burnin_option,
    reading_options,
    step_option,
    strict_option,
    to_option,
    writing_options,
)


@click.command()
@click.argument("paths", nargs=-1, required=True, metavar="IN...")
@click.option(
    "-o", "--out", required=True, metavar="OUT", help="The file to write, or - for a pipe."
)
@to_option
@burnin_option
@step_option
@strict_option
@writing_options
@reading_options
def merge(
    paths: tuple[str, ...],
    out: str,
    format: str | None,
    burnin: float,
    step: int,
    strict: bool,
    reading: dict[str, Any],
    writing: dict[str, Any],
) -> None:
    """Put the trees of several files into one.

    --burnin and --step apply to each input. NEXUS gets one TREES block, even where the inputs'
    TRANSLATE tables differ.

    \b
    Examples:
      nwka merge run1.trees run2.trees -o all.trees --burnin 10%
      nwka merge genes/*.treefile -o genes.nwk
    """
    if paths.count("-") > 1:
        raise click.UsageError("only one input can be -")
    options = read_options({**reading, "strict": strict})
    losses: Counter[str] = Counter()
    merger, tally = Merger(options.max_nesting, losses), _Tally()
    # The writer asks one stream for its format, which counts where OUT is that file.
    overwritten = next((i for i, path in enumerate(paths) if is_same_file(path, out)), None)
    leader = overwritten or 0
    if overwritten is not None:
        tell(f"warning: {out} is one of the inputs, so its own trees are merged too")

    @contextmanager
    def opened(path: str, progress: bool) -> Iterator[TreeStream]:
        with (
            opened_input(path, progress) as file,
            open_trees(file, options, burnin, step) as stream,
        ):
            yield stream

    def parts(leading: TreeStream) -> Iterator[Part]:
        for index, path in enumerate(paths):
            with ExitStack() as stack:
                stream = leading if index == leader else stack.enter_context(opened(path, True))
                losses["jplace placements"] += stream is not leading and stream.format == "jplace"
                for part in tally.counted(stream):
                    if stream.format != "nexus" and isinstance(part, Tree):
                        merger.admit(part)
                    yield part

    def merged(leading: TreeStream) -> Iterator[Part]:
        yield from merger.merged(parts(leading))
        report_losses("the merged file", losses, strict)

    with opened(paths[leader], len(paths) == 1) as leading, output(out) as target:
        write_stream(leading, merged(leading), target, format, None, {**writing, "strict": strict})
    tell(f"merged {counted(tally.trees, 'tree')} from {counted(len(paths), 'file')}")


class _Tally:
    """Counts the trees, and notices runs on other taxa, which no summary program takes."""

    def __init__(self) -> None:
        self.trees = 0
        self._first: tuple[str, set[str]] | None = None

    def counted(self, stream: TreeStream) -> Iterator[Part]:
        name, before = stream.buffer.name, self.trees
        try:
            for part in whole_parts(stream):
                if isinstance(part, Tree):
                    if self.trees == before and stream.format == "nexus":
                        self._compare(name, {tip.name or "" for tip in part.tips()})
                    self.trees += 1
                yield part
        except ValueError as error:
            if type(error) is ValueError:  # A ParseError names the file already.
                raise ValueError(f"{name}: {error}") from None
            raise

    def _compare(self, name: str, tips: set[str]) -> None:
        first_name, first_tips = self._first = self._first or (name, tips)
        if odd := sorted(tips ^ first_tips):
            tell(f"warning: {name} and {first_name} differ in their tips: {some(odd)}")
