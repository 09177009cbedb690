"""The table of input formats."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from importlib import import_module
from typing import NamedTuple

from ..files.buffer import Buffer
from .jplace import jplace_trees
from .newick.reading.tree_finder import newick_trees
from .newick.syntax import Syntax
from .nexus.document import Block, Remark
from .nexus.reader import NexusReader
from .pending_tree import PendingTree
from .recognising import is_auspice, is_json, is_node_table, is_xml

RawPart = Block | Remark | PendingTree
Reader = Callable[[Buffer, Syntax], Iterator[RawPart]]


class Format(NamedTuple):
    """`claims` is given the buffer and its first words, and does not move the buffer."""

    read: Reader
    claims: Callable[[Buffer, str], bool] | None = None


def _on_demand(module: str) -> Reader:
    """The `trees` of a module that is imported only when its format turns up."""
    return lambda buffer, _: import_module(module, __package__).trees(buffer)


# The first to claim a text reads it. What none claims is NEXUS or Newick.
READERS: dict[str, Format] = {
    "tbi": Format(_on_demand(".tbi.reader"), lambda buffer, _: buffer.binary is not None),
    "phyloxml": Format(_on_demand(".phyloxml.reader"), partial(is_xml, "phyloxml")),
    "nexml": Format(_on_demand(".nexml.reader"), partial(is_xml, "nexml")),
    "auspice": Format(_on_demand(".auspice.reader"), is_auspice),
    "jplace": Format(jplace_trees, is_json),
    "tsv": Format(_on_demand(".table.node_table_reader"), partial(is_node_table, "\t")),
    "csv": Format(_on_demand(".table.node_table_reader"), partial(is_node_table, ",;|")),
    "nexus": Format(lambda buffer, syntax: NexusReader(buffer, syntax).parts()),
    "newick": Format(newick_trees),
}


def raw_parts(buffer: Buffer, format: str) -> Iterator[RawPart]:
    return READERS[format].read(buffer, Syntax.of(buffer.options))
