"""Telling the format from the content, and reading any of them as one stream of parts."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator

from .files.buffer import Buffer
from .jplace import jplace_trees
from .newick.reader import newick_trees
from .newick.syntax import Syntax
from .nexus.document import Block, Remark
from .nexus.reader import NexusReader, starts_nexus
from .pending import PendingTree
from .refusals import refuse_other_content

RawPart = Block | Remark | PendingTree

READERS: dict[str, Callable[[Buffer, Syntax], Iterator[RawPart]]] = {
    "newick": newick_trees,
    "nexus": lambda buffer, syntax: NexusReader(buffer, syntax).parts(),
    "jplace": jplace_trees,
}

_FIRST_WORDS = re.compile(r"[^;(\[]{0,200}")
_JSON = re.compile(r'\{\s*"')


def detect_format(buffer: Buffer) -> str:
    """Look at the start of the text, and leave the buffer where it was."""
    start = buffer.position
    buffer.skip_brackets(buffer.options.dialect == "spec")
    head = buffer.look(_FIRST_WORDS)[0]
    if _JSON.match(head):
        return "jplace"
    refuse_other_content(buffer, head)
    buffer.position = start
    return "nexus" if starts_nexus(buffer, head) else "newick"


def raw_parts(buffer: Buffer, format: str) -> Iterator[RawPart]:
    return READERS[format](buffer, Syntax.of(buffer.options))
