"""A file of the Newick family: trees one after another, and whatever stands between them."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ....errors import ParseError
from ....files.buffer import Buffer
from ....files.pasted_text import CURLY
from ....files.spans import QUOTES
from ....options import ReadOptions
from ..header import bracket_bodies
from ..syntax import Syntax
from . import lines
from .tree_text import MISSING_SEMICOLON, TreeText, statement_end

_TO_NEXT_TREE = re.compile(r"[ \t\r]*\n(?=\()").match
_DIGITS_AND_GAPS = re.compile(r"[0-9 \t]*")
_TREE_COUNT = re.compile(r"(?:[0-9]+[ \t]+)?([0-9]{1,18})[ \t]*")
_BOTH_COUNTS = re.compile(r"[0-9]+ +[0-9]+ *")  # Only these may share a line with the first tree.
_FIELDS = re.compile(r"[^(\r\n]*")
_OPENS_QUOTED_TREE = re.compile(rf"""(?:\A|\t)["'{CURLY}](?=\(|\[&)""")
_FIRST_CHARACTERS = re.compile(r"[^(\[\r\n]*(?:\[&?|\(|)")
_SKIPPED = "stray text that holds no tree is skipped, here and on any later line"


def newick_trees(buffer: Buffer, syntax: Syntax) -> Iterator[TreeText]:
    return _Reader(buffer, syntax).trees()


def sole_tree(text: str, name: str, options: ReadOptions) -> TreeText | None:
    """A text that is plainly one tree and no more, without the cost of a stream."""
    end = text.find(";") + 1
    if text[:1] != "(" or not 0 < end <= options.max_size or text[end:] not in ("", "\n"):
        return None
    if ")\n(" in text:  # Several trees, of which only the last has its `;`.
        return None
    buffer = Buffer(iter(()), name, options)
    buffer.text = text
    return TreeText(buffer, Syntax.of(options), 0, end, terminated=True)


class _Reader:
    def __init__(self, buffer: Buffer, syntax: Syntax) -> None:
        self.buffer = buffer
        self.syntax = syntax
        self.splitter = lines.LineSplitter(syntax.spec, syntax.max_nesting)
        self.last: TreeText | None = None
        self.is_in_stride = False  # A tree has just ended, so the next line may be one too.
        self.line_goes_on = False  # The last tree's line has more on it.
        self.brackets: tuple[str, ...] = ()  # Those that wait for the next tree.
        self.promised: int | None = None  # By a first line of PHYLIP's or PAML's.
        self.found = 0  # Since that line.
        self.columns: list[str] = []
        # Reported with the next tree, since text with no tree at all is an error instead.
        self.skipped: ParseError | None = None
        self.skipped_header: ParseError | None = None  # Not if the next tree's row uses it.

    def trees(self) -> Iterator[TreeText]:
        buffer = self.buffer
        self._take_count()
        while True:
            while tree := self._next_line():
                yield tree
            buffer.begin()
            char = buffer.next_char()
            if self.promised is not None and self.last and char.isdigit() and self._take_count():
                continue
            if not char:
                break
            if self.found == self.promised:
                message = f"text after the {self.found} trees that the first line counts is skipped"
                buffer.repair(message, buffer.position)
                buffer.note_not_kept("the text after its trees")
                break
            tree = self._statement(buffer.position) if char == "(" else self._other_line()
            if tree is not None:
                if self.skipped or self.skipped_header:
                    self._report_skipped()
                if self.brackets:
                    tree.before, self.brackets = self.brackets + tree.before, ()
                self.found += 1
                self.last = tree
                yield tree
            self.is_in_stride = tree is not None and self.promised is None
        if self.last:
            self._report_skipped()
            self._check_count()
            if self.brackets and self.last.is_read:  # With no tree after them, they are comments.
                self.last.own_header().comments += self.brackets

    def _next_line(self) -> TreeText | None:
        """The next tree, if the buffer has it alone on its line, as files of many trees do."""
        buffer = self.buffer
        text = buffer.text
        gap = _TO_NEXT_TREE(text, buffer.position) if self.is_in_stride else None
        if gap is None:
            return None
        start = gap.end()
        line_end = text.find("\n", start)
        if not buffer.is_settled(start, line_end):
            return None
        end = self.splitter.simple_end(text, start, line_end) + 1
        if not end or text[end:line_end].strip() or text.find("\r", start, end) >= 0:
            return None
        buffer.start, buffer.position, self.line_goes_on = start, end, False
        self.last = TreeText(buffer, self.syntax, start, end, True)
        return self.last

    def _take_count(self) -> bool:
        """Pass the line in which PHYLIP and PAML count the trees, if this is one."""
        buffer = self.buffer
        if not buffer.next_char().isdigit():
            return False
        line = buffer.look(_DIGITS_AND_GAPS)
        header = _TREE_COUNT.fullmatch(line[0])
        ends = "\r", "\n", *(["("] if _BOTH_COUNTS.fullmatch(line[0]) else [])
        if not header or not buffer.text.startswith(ends, line.end()):
            return False
        start, buffer.position = buffer.position, line.end()
        following = buffer.next_char()
        if following in (";", ":") or (self.last and following not in ("(", "[")):
            buffer.position = start  # A lone tip with a numeric name, or the start of notes.
            return False
        if not int(header[1]) and not self.last:
            raise buffer.error("no tree found: the first line counts 0 trees", start)
        self._check_count()
        self.promised, self.found = int(header[1]), 0
        return True

    def _check_count(self) -> None:
        if self.promised is not None and self.found < self.promised:
            message = f"the first line promises {self.promised} trees, not {self.found}"
            self.buffer.repair(message, self.buffer.position)

    def _statement(self, start: int) -> TreeText | None:
        """The tree that starts here, with the brackets after it. None if it was cut off."""
        buffer = self.buffer
        buffer.position = start
        has_end = statement_end(buffer, self.splitter)
        end = buffer.position
        terminated = has_end and buffer.text[end - 1] == ";"
        tree = TreeText(buffer, self.syntax, start, end, terminated)
        self.line_goes_on = terminated and not buffer.text.startswith(("\n", "\r"), end)
        if self.line_goes_on:
            self._take_brackets_after(tree)
        elif not terminated:
            if not (has_end or self._is_whole(tree)):
                return None
            buffer.repair_once(MISSING_SEMICOLON, tree.last_offset())
        return tree

    def _is_whole(self, tree: TreeText) -> bool:
        """A sole tree that looks whole is not tried first: reading it will find any fault."""
        if self.last is None and self.splitter.is_whole(self.buffer.text[tree.start : tree.end]):
            return True
        return tree.is_whole(follows_others=self.last is not None)

    def _take_brackets_after(self, tree: TreeText) -> None:
        buffer = self.buffer
        while True:
            start = buffer.look(lines.GAP_IN_LINE).end()
            if not buffer.text.startswith("[", start):
                break
            previous, buffer.position = buffer.position, start
            if not buffer.skip_bracket(self.syntax.spec):
                buffer.position = previous
                break
            tree.after += (buffer.text[start + 1 : buffer.position - 1],)
        self.line_goes_on = buffer.text[start : start + 1] not in "\r\n"
        if tree.after and self.line_goes_on:
            lead = buffer.look(lines.LEAD)
            if buffer.text.startswith("(", lead.end()) and " " not in lead[0].strip():
                tree.after, buffer.position = (), tree.end  # They are the next tree's.

    def _other_line(self) -> TreeText | None:
        """Read what does not start with a `(`: it may yet lead to a tree."""
        buffer = self.buffer
        first = buffer.position
        char = buffer.skip_brackets(self.syntax.spec)
        start = buffer.position
        if char in ("(", "[") or (
            char == ";" and not self.last and "=" in buffer.text[first:start]
        ):
            return self._statement(first)
        earlier = self.brackets
        self.brackets += self._bodies(first, start)
        if char in ("", ";"):
            buffer.position += len(char)
            if self.brackets and self.last and self.last.is_read:
                self.last.own_header().comments += self.brackets
                self.brackets = ()
            return None
        if quote := _OPENS_QUOTED_TREE.search(buffer.look(_FIRST_CHARACTERS)[0]):
            buffer.position = start + quote.end() - 1
            if tree := self._tree_in_quotes():
                return self._named(tree, buffer.text[start : start + quote.end() - 1])
            buffer.position = start
        lead = buffer.look(lines.LEAD)[0]
        nodes = buffer.position = start + len(lead)
        if not lines.is_remark(lead):
            has_brackets = buffer.text.startswith("[", nodes)
            stop = (
                buffer.skip_brackets(self.syntax.spec)
                if has_brackets
                else buffer.text[nodes : nodes + 1]
            )
            if stop == "(" and lines.leads_to_tree(buffer, lead):
                tree = self._statement(nodes)
                return tree and self._named(tree, lead)
            if stop != "(" and self._is_lone_tip(lead, stop, has_brackets):
                self.brackets = earlier
                return self._statement(first)
        buffer.position = start
        self._skip_line(may_be_tree=not (self.line_goes_on or lines.is_remark(lead)))
        return None

    def _bodies(self, start: int, end: int) -> tuple[str, ...]:
        text = self.buffer.text[start:end].replace("\ufeff", " ")
        return tuple(body for body, _ in bracket_bodies(text, 0, len(text), self.syntax.spec)[0])

    def _is_lone_tip(self, lead: str, stop: str, has_brackets: bool) -> bool:
        """Whether a line with no `(` is a tree of one node. The buffer stands at `stop`."""
        buffer = self.buffer
        is_word = lines.could_be_lone_tip(lead)
        if stop != ";":
            if has_brackets:
                return is_word and not lead.endswith(" ")
            is_open_quote = lead[0] in QUOTES and lead.count(lead[0]) == 1
            return is_open_quote or (is_word and buffer.next_char() in (";", ":"))
        buffer.position += 1
        following = buffer.look(lines.GAP_IN_LINE).end()
        if is_word:
            return buffer.text[following : following + 1] in "\r\n(["
        return not (self.last or self.skipped or buffer.next_char())

    def _tree_in_quotes(self) -> TreeText | None:
        buffer = self.buffer
        found = lines.tree_in_quotes(buffer)
        if found is None:
            return None
        buffer.repair_once("the quotes round a whole tree are left out", buffer.position)
        text, end = found
        inner = buffer.inner(text, buffer.position + 1)
        buffer.position, self.line_goes_on = end, False
        return TreeText(inner, self.syntax, 0, len(text), terminated=True)

    def _named(self, tree: TreeText, lead: str) -> TreeText:
        """Give a tree what stood before it: a name, or a row of fields."""
        if not lead.endswith("\t"):
            tree.name = lines.name_in(lead, self.syntax.spec)
            tree.word = lead if lead == tree.name else None
            return tree
        buffer, fields = self.buffer, lead.split("\t")
        if len(fields) < len(self.columns) and self.line_goes_on:
            later = buffer.look(_FIELDS)
            if later[0].startswith("\t") and not buffer.text.startswith("(", later.end()):
                fields += later[0].split("\t")[1:]
                buffer.position, self.line_goes_on = later.end(), False
        if len(fields) == len(self.columns) or (self.line_goes_on and self.columns):
            self.skipped_header = None
            tree.before = lines.row_bracket(self.columns, fields)
        else:
            name, *others = fields
            tree.name = lines.name_in(name, self.syntax.spec)
            tree.before = lines.row_bracket([f"Field{i + 2}" for i in range(len(others))], others)
        if tree.before:
            buffer.note_not_kept("the columns beside its trees")
        return tree

    def _skip_line(self, may_be_tree: bool) -> None:
        buffer = self.buffer
        start = buffer.position
        line = buffer.look(lines.REST_OF_LINE)[0]
        buffer.refuse_binary(start, start + len(line))
        if may_be_tree and lines.is_piece_of_tree(line):
            # The tree's own reading says best what is wrong with it.
            statement_end(buffer, self.splitter)
            TreeText(buffer, self.syntax, start, buffer.position, False).is_whole(False)
            raise buffer.error("this is a piece of a tree, whose start is missing", start)
        buffer.position, self.line_goes_on = start + len(line), False
        notice = buffer.error(_SKIPPED, start)
        self.skipped = self.skipped or self.skipped_header
        if "\t" in line.strip():
            self.columns = [lines.unquoted(column) for column in line.lstrip("#").split("\t")]
            self.skipped_header = notice
        else:
            self.skipped, self.skipped_header = self.skipped or notice, None

    def _report_skipped(self) -> None:
        if self.skipped_header:
            self.columns = []
        if notice := self.skipped or self.skipped_header:
            self.buffer.report_once(notice)
            self.buffer.note_not_kept("the lines that hold no tree")
        self.skipped = self.skipped_header = None
