"""The table of output formats. All but the Newick family are imported at first use."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from importlib import import_module

from ..errors import count_lost, report_losses
from ..files.targets import split_name
from ..model.tree import Tree
from ..options import WriteOptions
from .newick.writing.nhx import NhxStyle
from .newick.writing.nwka import NwkaStyle
from .newick.writing.plain import PlainStyle
from .newick.writing.style import Style
from .nexus.document import Block, Part, Remark

Writer = Callable[[Iterable[Part], WriteOptions, Counter[str]], Iterator[str]]


def trees_only(parts: Iterable[Part], losses: Counter[str]) -> Iterator[Tree]:
    """The trees, for a format that has no place for the rest of a NEXUS file."""
    for part in parts:
        if isinstance(part, Tree):
            yield part
        elif isinstance(part, Remark):
            losses["comment"] += 1
        else:
            _lose_block(part, losses)


def _lose_block(block: Block, losses: Counter[str]) -> None:
    losses[f"{block.name} block"] += block.name not in ("TAXA", "TREES")
    count_lost(losses, "taxon attribute", [key for t in block._taxa for key in t.attributes])
    losses["comment"] += sum(len(taxon.comments) for taxon in block._taxa)
    texts = [block._begin, block._end, *(command.leading for command in block.commands)]
    losses["comment"] += (
        sum("[" in text for text in texts) if block.name in ("TAXA", "TREES") else 0
    )


def tree_lines(
    style_class: type[Style], parts: Iterable[Part], options: WriteOptions, losses: Counter[str]
) -> Iterator[str]:
    style = style_class(options, losses)
    return (style.tree_text(tree) + "\n" for tree in trees_only(parts, losses))


def _nexus(parts: Iterable[Part], options: WriteOptions, losses: Counter[str]) -> Iterator[str]:
    from .nexus.writer import nexus_text

    return nexus_text(parts, options, losses)


def _table(
    delimiter: str, parts: Iterable[Part], options: WriteOptions, losses: Counter[str]
) -> Iterator[str]:
    from .table.node_table_writer import table_text

    return table_text(delimiter, trees_only(parts, losses), options, losses)


def _on_demand(
    module: str, parts: Iterable[Part], options: WriteOptions, losses: Counter[str]
) -> Iterator[str]:
    """The `text` of a module that is imported only when its format is asked for."""
    yield from import_module(module, __package__).text(trees_only(parts, losses), options, losses)


# Each format's writer, and the suffixes that name it; the first is the one given to new files.
WRITERS: dict[str, tuple[Writer, tuple[str, ...]]] = {
    "nwka": (partial(tree_lines, NwkaStyle), (".nwka",)),
    "newick": (
        partial(tree_lines, PlainStyle),
        (".nwk", ".newick", ".nw", ".tre", ".tree", ".treefile", ".dnd"),
    ),
    "nhx": (partial(tree_lines, NhxStyle), (".nhx",)),
    "nexus": (_nexus, (".nex", ".nexus", ".nxs", ".trees", ".t")),
    "tsv": (partial(_table, "\t"), (".tsv",)),
    "csv": (partial(_table, ","), (".csv",)),
    "phyloxml": (partial(_on_demand, ".phyloxml.writer"), (".phyloxml", ".xml")),
    "nexml": (partial(_on_demand, ".nexml.writer"), (".nexml",)),
    "auspice": (partial(_on_demand, ".auspice.writer"), (".json",)),
}


def format_of_name(name: str) -> str:
    """A name with no suffix gets NWKA, which loses nothing."""
    suffix = split_name(name)[1]
    for format, (_, suffixes) in WRITERS.items():
        if suffix in suffixes or not suffix:
            return format
    raise ValueError(f"the suffix of {name!r} names no format: choose one of {', '.join(WRITERS)}")


def reported(
    writer: Writer,
    parts: Iterable[Part],
    target: str,
    options: WriteOptions,
    losses: Counter[str],
) -> Iterator[str]:
    """The text, piece by piece. Losses are reported after the last, before a file is replaced."""
    yield from writer(parts, options, losses)
    report_losses(target, losses, options.strict)
