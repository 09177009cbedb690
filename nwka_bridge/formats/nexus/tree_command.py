"""The TREE command: its name, its brackets, and what its labels stand for."""

from __future__ import annotations

import re
from collections.abc import Set
from typing import Any

from ...files.spans import QUOTES, SPACE, Fault, Unclosed, quote_end, unquote_name
from ..newick.header import bracket_bodies
from ..newick.node_text import Maker, NodeText
from ..newick.reading.node_numbers import clade_numbers, skeleton_of
from ..newick.reading.scanner import Translation
from ..newick.reading.tree_text import Bodies, TreeText
from .document import Block, TreesRead
from .taxa import names_by_token

# NEXUS makes every tree have a name. `[unnamed]` before `tree tree_1` says that the tree had
# none; before any other name the comment is a remark. Release 0.1 wrote `tree tree_1 [unnamed]`.
UNNAMED = "unnamed"
# TreeViewer leaves a name bare up to the `=`, even `run (1)`.
TREE_NAME = re.compile(r"[^\[=;]*(?==\s*[(\[]|\[[^\]]*\]\s*=)|[^\[=(;]*")

_NOTHING_AFTER_EQUALS = re.compile(r"=\s*(?:\[[^\]]*\]\s*)*;\Z")
_DIGIT_ON_CLADE = re.compile(r"\)\s*(?:\[[^\]]*\]\s*)?[0-9]")
_QUOTED_NUMBER = re.compile(r"'(?<=[(,]')([0-9]+)'")  # A tip, as TreeViewer writes it.
# In a tree's skeleton, where `_` stands for a bracket.
_TIP_NUMBERS = re.compile(r"[(,][\s_]*([0-9]+)(?![^\s_:,)])").findall


class TokenNames(dict[str, str]):
    """What each label in a TREES block stands for. Any other label stands for itself."""

    def __init__(self, block: Block) -> None:
        super().__init__(names_by_token(block))
        self.table = block._translation
        self.words = {key: name for key, name in self.table.items() if not key.isdigit()}
        self.taxa = {taxon.name for taxon in block._linked._taxa} if block._linked else set()
        self.taxa.update(self.table.values())
        self.unknown_numbers: list[str] = []

    def __missing__(self, label: str) -> str:
        if label.isdigit() and label not in self.taxa:
            self.unknown_numbers.append(label)
        return label


class NexusTreeText(TreeText):
    """All that follows the word TREE: `[*] name = nodes;` with brackets anywhere."""

    is_utree = False
    is_default = False
    unnamed = False
    tokens: TokenNames | None = None
    trees_read: TreesRead | None = None
    number = 0  # In its block, from 1.

    def is_empty(self) -> bool:
        text = self.buffer.text
        has_clade = text.find("(", self.start, self.end) >= 0
        return not has_clade and bool(_NOTHING_AFTER_EQUALS.search(text, self.start, self.end))

    def make(self, make: Maker, kind: Any = None, offsets: dict[Any, int] | None = None) -> Any:
        forks = False

        def noting_root(node: NodeText, children: list[Any] | None, depth: int, blank: Any) -> Any:
            nonlocal forks
            forks = len(children or ()) == 2  # The root comes last.
            return make(node, children, depth, blank)

        root = super().make(noting_root if self.is_utree else make, kind, offsets)
        header = self.own_header()
        # MCMCtree writes UTREE over its dated trees, so with two children it proves nothing.
        if self.is_utree and header.rooted is None and not forks:
            header.rooted = False
        if self.tokens is not None and (unknown := self.tokens.unknown_numbers):
            self.tokens.unknown_numbers = []
            message = f"the tip {unknown[0]} is in no TRANSLATE table or list of taxa"
            self.buffer.repair_once(message + ", and keeps that number as its name", self.start)
        return root

    def _read_header(self, text: str) -> tuple[Bodies, int]:
        nesting = self.syntax.max_nesting
        bodies, position = bracket_bodies(text, 0, nesting)
        if text.startswith("*", position):
            self.is_default = True
            more, position = bracket_bodies(text, position + 1, nesting)
            bodies += more
        name, more, position = self._read_name(text, position)
        if more and more[0][0] == UNNAMED:
            name, more = None, more[1:]
        header = self.own_header()
        header.name, header._is_default = None if self.unnamed else name, self.is_default
        header._origin = self.trees_read, self.number, header.name
        if not text.startswith("=", position):
            fault = Unclosed if position == len(text) else Fault
            raise fault("a TREE command needs a name, = and a tree", position)
        after, position = bracket_bodies(text, position + 1, nesting)
        if not self.terminated and not text.startswith("(", position):
            raise Unclosed("the file ends before the tree", position)
        if text.startswith(";", position):
            raise Fault("this TREE command holds no tree", position)
        return bodies + more + after, position

    def _read_name(self, text: str, position: int) -> tuple[str | None, Bodies, int]:
        """The name, the brackets in it and after it, and the offset of what follows those."""
        nesting = self.syntax.max_nesting
        if text.startswith(tuple(QUOTES), position):
            end = quote_end(text, position)
            return unquote_name(text[position:end], False), *bracket_bodies(text, end, nesting)
        name = ""
        bodies: Bodies = []
        while (word := TREE_NAME.match(text, position)) and (word[0] or not bodies):
            more, position = bracket_bodies(text, word.end(), nesting)
            name += word[0]
            bodies += more
            if not more:
                break
        name = self.name_in_file = name.strip(SPACE)
        return (name.replace("_", " ") if self.syntax.spaces else name) or None, bodies, position

    def _translation(self, text: str, position: int) -> Translation | None:
        tokens = self.tokens
        if tokens is None:
            return None
        numbered = tokens.table and has_keys_on_clades(
            text[position:], tokens.table.keys(), self.syntax.max_nesting
        )
        return Translation(tokens, tokens.table if numbered else tokens.words)


def has_keys_on_clades(text: str, keys: Set[str], max_nesting: int = 100) -> bool:
    """Whether every number on a clade is a TRANSLATE key that no tip uses, and so is no support."""
    if not _DIGIT_ON_CLADE.search(text):
        return False
    skeleton = skeleton_of(_QUOTED_NUMBER.sub(r"\1", text), max_nesting)
    numbers = set(clade_numbers(skeleton))
    return numbers <= keys and numbers.isdisjoint(_TIP_NUMBERS(skeleton))
