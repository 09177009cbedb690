"""A NEXUS file as a stream of blocks and trees."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import TypeVar

from ...files.buffer import Buffer
from ...files.pasted_text import INVISIBLE, PASTED, unpasted
from ...files.spans import SPACE, CommandSplitter, Fault, Splitter
from ...model.garbage_collector import CollectorPaused
from ..newick.reading.general_nodes import COMMENT_IN_NAME
from ..newick.reading.tree_text import MISSING_SEMICOLON, TreeText, statement_end
from ..newick.syntax import Syntax
from .apostrophes import list_with_bare_apostrophes
from .document import Block, Command, Remark, Taxon, TreesRead
from .taxa import matrix_taxa, read_taxlabels, read_translation, settings
from .tree_command import TREE_NAME, UNNAMED, NexusTreeText, TokenNames
from .tree_sets import counts_trees, title_of_trees
from .words import BRACKET, comment_in_name, name_key, words

_UNNAMED_MARK = re.compile(rf"\[{UNNAMED}\]\s*\Z")
_STAND_IN_NAME = re.compile(r"\s*tree_[0-9]+\s*")

_KEYWORD = re.compile(rf"""[^\s{INVISIBLE};\[\]=*'"]*""")
_REST_OF_LINE = re.compile(r"[^\r\n]*")
_END_OF_MATRIX = re.compile(r"\send(?:block)?\Z", re.I)
_MATRIX_BLOCKS = ("DATA", "CHARACTERS", "UNALIGNED", "DISTANCES")

_FIRST_WORDS = re.compile(r"#nexus\b|begin\s+(?:taxa|trees|networks|data|characters)\s*\Z", re.I)
# A log's or a mail's lines may come first. The pattern stops where a tree would have ended.
_FIRST_LINES = re.compile(r"[^;]{0,20000}")
_LATE_START = re.compile(r"[\r\n][ \t]*#nexus\b", re.I)

T = TypeVar("T")


def starts_nexus(buffer: Buffer, head: str) -> bool:
    """`head` is the first text outside brackets. The buffer stands at the file's start."""
    if _FIRST_WORDS.match(head):
        return True
    first_lines = buffer.look(_FIRST_LINES)[0] if head.strip() else ""
    return bool(_LATE_START.search(first_lines))


class NexusReader:
    """Yields a TREES block before its trees, and any other block once it is complete."""

    def __init__(self, buffer: Buffer, syntax: Syntax) -> None:
        self.buffer = buffer
        self.syntax = syntax._replace(nexus=True)
        self.splitter = Splitter(syntax.spec, syntax.max_nesting)
        self.block: Block | None = None
        self.announced = False
        self.tokens: TokenNames | None = None
        self.taxa_blocks: list[Block] = []
        self.trees_found = False
        self.trees_read = TreesRead()  # Of the latest TREES block, or of the first that is to come.
        self.trees_by_title: dict[str, TreesRead] = {}
        self.leading = ""

    def parts(self) -> Iterator[Block | Remark | TreeText]:
        buffer = self.buffer
        while True:
            buffer.begin()
            char = buffer.skip_brackets()
            self.leading += unpasted(buffer.text[buffer.start : buffer.position])[0]
            if not char:
                break
            if char == "[":
                raise buffer.error("this [ bracket is never closed", buffer.position)
            start = buffer.position
            keyword = buffer.look(_KEYWORD)[0]
            buffer.position += len(keyword)
            yield from self._command(keyword, start)
        if self.block:
            yield from self._close_unended(buffer.position)
        if self.leading.strip():
            yield Remark(self.leading.strip(SPACE))

    def _command(self, keyword: str, start: int) -> Iterator[Block | Remark | TreeText]:
        word, block = keyword.lower(), self.block
        if word == "#nexus":  # Files that were joined have it again.
            return
        if word == "begin":
            if block:
                yield from self._close_unended(start)
            self._open(keyword, start)
        elif block is None:
            self._skip_stray_text(start)
        elif word in ("end", "endblock"):
            block._end = str(self._read_command(keyword, start) or block._end)
            yield from self._close()
        elif block.name == "TREES" and word in ("tree", "utree", block._keyword):
            yield from self._tree(block, is_utree=word == "utree")
        elif (command := self._read_command(keyword, start)) is not None:
            yield from self._keep(block, command, start)

    def _read_command(self, keyword: str, start: int) -> Command | None:
        buffer = self.buffer
        first = buffer.position
        holds_names = keyword.lower() in ("taxlabels", "translate")
        text = list_with_bare_apostrophes(buffer) if holds_names else None
        if text is None:
            text = self._command_text(keyword, start, holds_names)
        if text is None:
            return None
        if holds_names or keyword.lower() in ("begin", "end", "dimensions"):
            text, pasted = unpasted(text, has_keys=keyword.lower() == "translate")
            if pasted is not None:
                buffer.repair_once(PASTED, first + pasted)
        leading, self.leading = self.leading, ""
        return Command(keyword, text, leading)

    def _command_text(self, keyword: str, start: int, holds_names: bool) -> str | None:
        """None for a command that the end of the file cuts short."""
        buffer = self.buffer
        first = buffer.position
        terminated = buffer.read_statement(CommandSplitter(self.syntax.max_nesting, holds_names))
        text = buffer.text[first : buffer.position - terminated]
        if not terminated:
            if ";" in text:
                raise buffer.error("a quote or bracket in this command is never closed", start)
            buffer.repair("the file ends inside this command", start)
            if keyword.lower() not in ("end", "endblock"):
                buffer.note_not_kept("its unfinished last command")
                return None
        return text

    def _interpret(self, start: int, read: Callable[[], T]) -> T:
        """Run `read`, whose faults count their offsets from `start`."""
        try:
            with CollectorPaused():
                return read()
        except Fault as fault:
            offset = min(start + fault.offset, len(self.buffer.text))
            raise self.buffer.error(fault.message, offset) from None

    def _first_word(self, command: Command, start: int, spaces: bool = False) -> str:
        found = (
            w.name(spaces)
            for w in words(command.text, self.syntax.max_nesting)
            if w.kind != BRACKET
        )
        return self._interpret(start + len(command.name), lambda: next(found, ""))

    def _open(self, keyword: str, start: int) -> None:
        if command := self._read_command(keyword, start):
            self.block = Block(self._first_word(command, start))
            self.block._begin, self.block._spaces = str(command), self.syntax.spaces
            if self.block.name == "NETWORKS":  # PhyloNet's, a TREES block in all but name.
                self.block.name, self.block._keyword = "TREES", "network"
            self.announced = False

    def _skip_stray_text(self, start: int) -> None:
        buffer = self.buffer
        if not buffer.text.startswith(";", start):
            buffer.repair_once("stray text outside any block is skipped", start)
            buffer.position = buffer.look(_REST_OF_LINE).end()
            skipped = buffer.text[start : buffer.position].replace("[", "(").replace("]", ")")
            self.leading += f"[{skipped}]"
        else:
            buffer.position += 1

    def _keep(self, block: Block, command: Command, start: int) -> Iterator[Block]:
        word, text_start = command.name.lower(), start + len(command.name)
        if word == "translate" and block.name == "TREES":

            def repair(message: str, offset: int) -> None:
                self.buffer.repair_once(message, text_start + offset)

            table = self._interpret(
                text_start, lambda: read_translation(command.text, self.syntax, repair)
            )
            self._warn_of_comment_in_name(command, text_start)
            block._translation = block._translation | table
            block._translate_text += command.text + ","
            self.tokens = TokenNames(block) if self.announced else None
            self.leading = command.leading.rstrip(SPACE)
            return
        if counts_trees(block, command):
            title = name_key(title_of_trees(block, command) or "")
            block._about_trees[command] = self.trees_by_title.get(title, self.trees_read)
        if word == "title":
            block._title = self._first_word(command, start, self.syntax.spaces)
        elif word == "taxlabels":
            block._taxa = self._interpret(
                text_start, lambda: read_taxlabels(command.text, self.syntax)
            )
            # A taxon keeps its comments, so they are missed only if they told two taxa apart.
            if "[" in command.text and len({t.name for t in block._taxa}) < len(block._taxa):
                self._warn_of_comment_in_name(command, text_start)
        text = command.text.rstrip(SPACE)
        if word == "matrix" and (end := _END_OF_MATRIX.search(text, max(len(text) - 9, 0))):
            self.buffer.repair("the MATRIX has no ; before END", text_start + end.start() + 1)
            block.commands.append(command._replace(text=text[: end.start() + 1]))
            yield from self._close()
        else:
            block.commands.append(command)

    def _warn_of_comment_in_name(self, command: Command, text_start: int) -> None:
        if (offset := comment_in_name(command.text, self.syntax.max_nesting)) is not None:
            self.buffer.repair_once(COMMENT_IN_NAME, text_start + offset)

    def _tree(self, block: Block, is_utree: bool) -> Iterator[Block | Remark | TreeText]:
        buffer = self.buffer
        if not self.announced:
            block._linked = self._interpret(buffer.position, lambda: self._linked_taxa(block))
            has_names = block._translation or block._linked
            self.tokens = TokenNames(block) if has_names else None
            self._start_counting(block)
            self.announced = True
            yield block
        if is_default := buffer.next_char() == "*":  # A quote may follow it.
            buffer.position += 1
        leading, self.leading = self.leading, ""
        mark = _UNNAMED_MARK.search(leading)
        unnamed = False
        if mark and _STAND_IN_NAME.fullmatch(buffer.look(TREE_NAME)[0]):
            leading, unnamed = leading[: mark.start()], True
        if leading := leading.strip(SPACE):
            yield Remark(leading)
        start = buffer.position
        terminated = statement_end(buffer, self.splitter)
        tree = NexusTreeText(buffer, self.syntax, start, buffer.position, terminated)
        tree.is_utree, tree.unnamed, tree.tokens = is_utree, unnamed, self.tokens
        self.trees_read.count += 1
        tree.trees_read, tree.number = self.trees_read, self.trees_read.count
        tree.is_default = is_default
        if tree.is_empty():
            buffer.repair("this TREE command holds no tree, and is left out", start)
        elif terminated or tree.is_whole(follows_others=self.trees_found):
            if not terminated:
                buffer.repair(MISSING_SEMICOLON, tree.last_offset())
            self.trees_found = True
            yield tree

    def _start_counting(self, block: Block) -> None:
        if self.trees_read.count:
            self.trees_read = TreesRead()
        block._trees_read = self.trees_read
        if block._title:
            self.trees_by_title[name_key(block._title)] = self.trees_read

    def _linked_taxa(self, block: Block) -> Block | None:
        title = settings(block, "link", self.syntax.max_nesting).get("taxa")
        for candidate in reversed(self.taxa_blocks):
            if title is None or name_key(candidate._title or "") == name_key(title):
                return candidate
        # Mesquite links to a title that it gave no block.
        untitled = len(self.taxa_blocks) == 1 and self.taxa_blocks[0]._title is None
        return self.taxa_blocks[0] if untitled else None

    def _close_unended(self, offset: int) -> Iterator[Block]:
        assert self.block is not None
        self.buffer.repair(f"the {self.block.name} block has no END;", offset)
        yield from self._close()

    def _close(self) -> Iterator[Block]:
        block, self.block = self.block, None
        assert block is not None
        if block.name in _MATRIX_BLOCKS and not block._taxa:
            block._taxa = self._matrix_taxa(block)
        if block._taxa:
            self.taxa_blocks.append(block)
        if not self.announced:
            yield block

    def _matrix_taxa(self, block: Block) -> list[Taxon]:
        try:
            says_so = "newtaxa" in settings(block, "dimensions", self.syntax.max_nesting)
            return matrix_taxa(block, self.syntax) if says_so or not self.taxa_blocks else []
        except Fault as fault:
            message = f"the taxa of the {block.name} block cannot be read: {fault.message}"
            self.buffer.repair(message, self.buffer.position)
            return []
