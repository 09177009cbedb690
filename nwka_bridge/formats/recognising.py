"""How XML, JSON and node tables are told from their text, without importing their readers.

The patterns are compiled at first use, so that those who read only Newick do not pay for them.
"""

from __future__ import annotations

import re
from typing import NamedTuple

from ..files.buffer import Buffer

# Declarations and comments, whole or cut off by the buffer's end, then the root's name.
_XML_ROOT = r"(?s)(?:[\s\]>]+|<\?.*?(?:\?>|\Z)|<!--.*?(?:-->|\Z)|<![^>]*)*(?:<([^\s/>]*))?"
_BEFORE_ANY_CLADE = r"[^(]{0,2000}"
_DELIMITERS = "\t,;|"


def is_xml(root: str, buffer: Buffer, head: str) -> bool:
    if not head.startswith("<"):
        return False
    name = buffer.look(re.compile(_XML_ROOT))[1] or ""
    return name.rpartition(":")[2].lower() == root


def is_json(buffer: Buffer, head: str) -> bool:
    return head.startswith("{") and head[1:].lstrip().startswith('"')


def is_auspice(buffer: Buffer, head: str) -> bool:
    """Whether the text is JSON whose "tree" is an object or a list of them. jplace's is text."""
    if not is_json(buffer, head):
        return False
    from .structured.json_depth import whole_json

    text = whole_json(buffer)
    if not re.search(r'"tree"\s*:\s*(?:\[\s*)?\{', text):
        return False
    return '"node_attrs"' in text or not re.search(r'"tree"\s*:\s*"', text)


class TableHeader(NamedTuple):
    start: int
    delimiter: str
    padded: bool  # With spaces, which then are no part of any cell.


def node_table_header(buffer: Buffer) -> TableHeader | None:
    """The line with the cells tree, node and parent. A title or `sep=;` may stand above it."""
    window = buffer.look(re.compile(_BEFORE_ANY_CLADE))
    if "parent" not in window[0].lower():
        return None
    for line in re.finditer(r"[^\r\n]+", window[0]):
        for delimiter in _DELIMITERS:
            cells = {cell.strip().strip('"'): cell for cell in line[0].lower().split(delimiter)}
            if cells.keys() >= {"tree", "node", "parent"}:
                return TableHeader(window.start() + line.start(), delimiter, " " in cells["node"])
    return None


def is_node_table(delimiters: str, buffer: Buffer, head: str) -> bool:
    # Newick may have these words as names, but only after its first parenthesis.
    header = None if head[:6].upper() == "#NEXUS" else node_table_header(buffer)
    return header is not None and header.delimiter in delimiters
