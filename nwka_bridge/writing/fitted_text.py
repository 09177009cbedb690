"""Text in the form that the next program needs, whatever the format."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator

from ..errors import check_choice
from ..files.spool import Spool
from ..files.targets import split_name
from ..formats.nexus.document import Part
from ..formats.writers import WRITERS, format_of_name, reported
from ..model.tree import Tree
from ..options import WriteOptions
from ..reading.unknown_keys import KeyWatch
from .programs import PROGRAMS
from .requirements import Requirements, may_refuse, with_lengths_watched

# Some programs give these to Newick, and some to NEXUS.
_VAGUE_SUFFIXES = (".tre", ".tree")


def chosen_format(
    asked: str | None, program: str | None, name: str = "", kept: str | None = None
) -> str:
    """The format asked for, the one `kept` from the input, or the one that `name` gives.

    A program gets one of its own, whatever the file is called.
    """
    if asked is not None:
        check_choice("format", asked, tuple(WRITERS))
    if program is None:
        return asked or kept or format_of_name(name)
    formats, suffix = PROGRAMS[program].formats, split_name(name)[1]
    if asked is not None and asked not in formats:
        raise ValueError(f"{program} is given {' or '.join(formats)}, not {asked}")
    named = (f for f in formats if suffix in WRITERS[f][1] and suffix not in _VAGUE_SUFFIXES)
    return asked or (kept if kept in formats else None) or next(named, formats[0])


def text_pieces(
    parts: Iterable[Part],
    format: str,
    options: WriteOptions,
    losses: Counter[str],
    may_change: bool = False,
) -> Iterator[str]:
    """The text, piece by piece, with every option applied. Warnings and refusals come at its end.

    `may_change`: nobody else holds the trees, so they need not be copied to leave something out.
    """
    if options.keep or options.drop:
        parts = KeyWatch(keep=options.keep, drop=options.drop).watched(parts)
    if options.counts_line and format not in ("newick", "nwka", "nhx"):
        raise ValueError(f"counts_line= is for the Newick family, not for {format}")
    if options.omit:
        from .omissions import Omissions  # It brings the NEXUS writer with it.

        parts = Omissions(options, losses).applied(parts, may_change)
    if may_refuse(options):
        parts = Requirements(options, format, losses).checked(parts)
    if options.program and (purpose := PROGRAMS[options.program].needs_lengths_for):
        parts = with_lengths_watched(parts, f"{options.program}'s {purpose}")
    counts = _Counts()
    if options.counts_line:
        parts = counts.taken_of(parts)
    target = options.program or (f"{format} with these omissions" if options.omit else format)
    pieces = reported(WRITERS[format][0], parts, target, options, losses)
    return counts.put_before(pieces) if options.counts_line else pieces


class _Counts:
    """PAML's first line: the tips of the largest tree, and the number of trees."""

    def __init__(self) -> None:
        self.tips = self.trees = 0

    def taken_of(self, parts: Iterable[Part]) -> Iterator[Part]:
        for part in parts:
            if isinstance(part, Tree):
                self.tips = max(self.tips, sum(1 for _ in part.tips()))
                self.trees += 1
            yield part

    def put_before(self, pieces: Iterable[str]) -> Iterator[str]:
        with Spool() as spool:
            spool.fill(pieces)
            yield f"{self.tips} {self.trees}\n"
            yield from spool.items()
