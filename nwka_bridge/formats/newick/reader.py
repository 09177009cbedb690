"""A file of the Newick family: trees one after another, and whatever stands between them."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ..files.buffer import Buffer
from .header import bracket_bodies
from .statement import TreeText
from .syntax import Syntax

# Each of these always matches, so that the buffer can tell when it has seen enough.
_DIGITS_AND_GAPS = re.compile(r"[0-9 \t]*")
_WORD = re.compile(r"[^\s;(\[]*")
_REST_OF_LINE = re.compile(r"[^\r\n]*")
_TREE_COUNT = re.compile(r"(?:[0-9]+[ \t]+)?([0-9]{1,18})[ \t]*")


def newick_trees(buffer: Buffer, syntax: Syntax) -> Iterator[TreeText]:
    wanted = _header_count(buffer)
    last: TreeText | None = None
    found = 0
    while found != wanted:
        buffer.begin()
        char = buffer.skip_brackets(syntax.spec)
        leading = buffer.text[buffer.start : buffer.position].replace("\ufeff", " ")
        if not char or (char == ";" and (last or "=" not in leading)):
            _keep_trailing_comments(last, leading)
            if not char:
                break
            buffer.position += 1
        elif last and not _starts_tree(buffer, char):
            buffer.repair("stray text after a tree is skipped", buffer.position)
            buffer.position = buffer.look(_REST_OF_LINE).end()
        else:
            tree = TreeText(buffer, syntax, buffer.start + len(leading) - len(leading.lstrip()))
            if tree.is_whole(follows_others=last is not None):
                found += 1
                last = tree
                yield tree
    if wanted is not None and found:
        buffer.begin()
        if found < wanted:
            buffer.repair(f"the first line promises {wanted} trees, not {found}", buffer.position)
        elif buffer.next_char():
            message = f"text after the {wanted} trees that the first line counts is skipped"
            buffer.repair(message, buffer.position)


def _header_count(buffer: Buffer) -> int | None:
    """The number of trees in a PHYLIP or PAML first line."""
    buffer.next_char()
    line = buffer.look(_DIGITS_AND_GAPS)
    header = _TREE_COUNT.fullmatch(line[0])
    if not header or not buffer.text.startswith(("\r", "\n"), line.end()):
        return None
    start, buffer.position = buffer.position, line.end()
    if buffer.next_char() in (";", ":"):  # A lone tip with a numeric name.
        buffer.position = start
        return None
    if not int(header[1]):
        raise buffer.error("no tree found: the first line counts 0 trees", start)
    return int(header[1])


def _starts_tree(buffer: Buffer, char: str) -> bool:
    """Whether what follows a tree is another: a clade, a named one, or a lone tip."""
    if char in "(['\"":
        return True
    word = buffer.look(_WORD)
    following = buffer.text[word.end() : word.end() + 1]
    is_word = char.isalnum() and word[0].lower() not in ("end", "endblock")
    return is_word and following in (";", "(", "[")


def _keep_trailing_comments(last: TreeText | None, text: str) -> None:
    """Comments with no tree after them go to the tree before them."""
    if last and last.built and text.strip():
        last.built.comments += [
            body for body, _ in bracket_bodies(text, 0, len(text), last.syntax.spec)[0]
        ]
