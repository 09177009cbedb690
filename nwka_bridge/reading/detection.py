"""Telling a text's format from its content."""

from __future__ import annotations

import re

from ..files.buffer import Buffer
from ..formats.nexus.reader import starts_nexus
from ..formats.not_trees import refuse_other_content
from ..formats.readers import READERS

_FIRST_WORDS = re.compile(r"[^;(\[]{0,200}")


def detect_format(buffer: Buffer) -> str:
    """Look at the start of the text, and leave the buffer where that format's reader begins."""
    start = buffer.position
    if not buffer.text:
        buffer.fill(until="")  # One chunk: only a format knows what `max_size` measures.
    first = buffer.skip_brackets(buffer.options.dialect == "spec")
    if first == "(":
        buffer.position = start
        return "newick"
    head = buffer.look(_FIRST_WORDS)[0]
    for name, format in READERS.items():
        if format.claims and format.claims(buffer, head):
            return name
    refuse_other_content(buffer, head)
    buffer.position = start
    return "nexus" if starts_nexus(buffer, head) else "newick"
