"""Files that hold no tree that we read, named for what they are."""

from __future__ import annotations

import re

from .files.buffer import Buffer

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


def refuse_other_content(buffer: Buffer, head: str) -> None:
    """`head` is the start of a text that no format has claimed."""
    for pattern, what in _NOT_TREES:
        if pattern.match(head):
            raise buffer.error(f"no tree found: this looks like {what}", buffer.position)
