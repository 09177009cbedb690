"""Telling the format from the content, and reading any of them as one stream of parts."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator

from .buffer import Buffer
from .jplace import jplace_trees
from .newick.reader import newick_trees
from .newick.statement import TreeText
from .newick.syntax import Syntax
from .nexus.document import Block, Remark
from .nexus.reader import NexusReader

RawPart = Block | Remark | TreeText

READERS: dict[str, Callable[[Buffer, Syntax], Iterator[RawPart]]] = {
    "newick": newick_trees,
    "nexus": lambda buffer, syntax: NexusReader(buffer, syntax).parts(),
    "jplace": jplace_trees,
}

_FIRST_WORDS = re.compile(r"[^;(\[]{0,200}")
_NEXUS = re.compile(r"#nexus\b|begin\s+(?:taxa|trees|data|characters)\s*\Z", re.I)
_JSON = re.compile(r'\{\s*"')
_NOT_TREES = [
    (re.compile(r">"), "FASTA"),
    (re.compile(r"<.*phyloxml", re.I | re.S), "PhyloXML"),
    (re.compile(r"<.*nexml", re.I | re.S), "NeXML"),
    (re.compile(r"<.*html", re.I | re.S), "HTML"),
    (re.compile(r"<"), "XML or HTML"),
    (re.compile("PK\x03\x04"), "a ZIP archive"),
    (re.compile(r"%PDF"), "a PDF"),
    (re.compile(r"\{\\rtf"), "RTF; save it as plain text"),
    (re.compile(r"version https://git-lfs"), "a Git LFS pointer"),
]


def detect_format(buffer: Buffer) -> str:
    """Look at the start of the text, and leave the buffer where it was."""
    start = buffer.position
    buffer.skip_brackets(buffer.options.dialect == "spec")
    head = buffer.look(_FIRST_WORDS)[0]
    for pattern, what in _NOT_TREES:
        if pattern.match(head):
            raise buffer.error(f"no tree found: this looks like {what}", buffer.position)
    if _JSON.match(head):
        return "jplace"
    buffer.position = start
    return "nexus" if _NEXUS.match(head) else "newick"


def raw_parts(buffer: Buffer, format: str) -> Iterator[RawPart]:
    return READERS[format](buffer, Syntax.of(buffer.options))
