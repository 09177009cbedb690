"""A window on a stream of text that knows where in the file it is."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator

from ..errors import ParseError, ParseWarning, warn
from ..options import OnRepair, ReadOptions
from .pasted_text import INVISIBLE, PASTED
from .sources import Binary, Guessed, Unreadable
from .spans import Fault, Splitter, Unclosed, binary_fault, bracket_end, limit_fault

_GAP = re.compile("[ \t\r\n\f\v\ufeff]*")
_LINE_END = re.compile(r"[\r\n]")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_EXCERPT_REACH = 25


class Buffer:
    """Holds the text from `start`, where the present statement began; reads on at `position`.

    All offsets index `text`, and hold until the next `begin`.
    """

    binary: Binary | None = None  # Set by the first `fill`, if the source is not text.

    def __init__(
        self,
        chunks: Iterator[str],
        name: str,
        options: ReadOptions,
        on_repair: OnRepair | None = None,
    ) -> None:
        self.name = name
        self.options = options
        self.text = ""
        self.start = 0
        self.position = 0
        self.exhausted = False
        self._chunks = chunks
        self.on_repair = on_repair or warn
        self._failure: str | None = None
        self._guess: tuple[str, int] | None = None
        self._origin = 1, 1  # The line and column of text[0].
        self._cursor = 0, 1, 1  # The last place located, which makes a run of warnings linear.
        self._said: set[str] = set()
        self.not_kept: list[str] = []  # What the source holds, and writing it again would not.

    def inner(self, text: str, offset: int) -> Buffer:
        """A buffer that holds `text`, which stood at `offset` in another form."""
        inner = Buffer(iter(()), self.name, self.options, self.on_repair)
        inner.text, inner._origin, inner._said = text, self.locate(offset), self._said
        inner._cursor = 0, *inner._origin
        return inner

    def begin(self) -> None:
        """Start a statement at `position`, and let go of what came before."""
        if self._guess:
            self._report_guess(self.position)
        done = self.position
        if done * 2 > len(self.text):
            done -= self.text[done - 1] == "\r"  # A line feed may yet follow.
            self._origin = self.locate(done)
            self._cursor = 0, *self._origin
            self.text = self.text[done:]
            self.position -= done
            self._guess = self._guess and (self._guess[0], self._guess[1] - done)
        self.start = self.position

    def fill(self, until: str | None = None, matters: Callable[[str], bool] = bool) -> bool:
        """Double the statement's text, or stop at a chunk that holds `until`. False at the end.

        While no chunk `matters` to the caller it reads on, with no copying, up to the size limit.
        """
        held = size = len(self.text) - self.start
        pieces = [self.text]
        mattered = False
        while not self.exhausted:
            self._check_size(size)
            chunk = self._next_chunk()
            if isinstance(chunk, Guessed):
                self._guess = chunk, self.start + size
                continue
            pieces.append(chunk)
            size += len(chunk)
            mattered = mattered or matters(chunk)
            if until is not None and until in chunk:
                break
            too_large = size > self.options.max_size
            if ";" in chunk if too_large else mattered and size >= 2 * held:
                break
        self.text = "".join(pieces)
        if size == held and self._failure:
            raise self.error(self._failure, len(self.text), excerpt=False)
        return size > held

    def _report_guess(self, reached: int) -> None:
        """Report a guessed encoding when reading gets there, however far the buffer is ahead."""
        if self._guess and self._guess[1] < reached:
            guess, self._guess = self._guess, None
            self.repair(*guess, excerpt=False)

    def _next_chunk(self) -> str:
        try:
            chunk = next(self._chunks, "")
        except Unreadable as error:
            # Reported once the sound text before it is used up.
            chunk, self._failure = "", str(error)
        if type(chunk) is Binary:
            self.binary = chunk
        self.exhausted = not chunk
        return chunk

    def _check_size(self, size: int) -> None:
        limit = self.options.max_size
        if size > limit:
            fault = limit_fault("characters in one tree or command", "max_size", limit, self.start)
            raise self.error(fault.message, fault.offset)

    def look(
        self, pattern: re.Pattern[str], matters: Callable[[str], bool] = bool
    ) -> re.Match[str]:
        """Match at `position`, without moving, a pattern that always matches a maximal run."""
        while True:
            match = pattern.match(self.text, self.position)
            assert match is not None
            if match.end() < len(self.text) or not self.fill(matters=matters):
                return match

    def next_char(self) -> str:
        """Move to the next character that is not a space and return it; "" at the end."""
        while True:
            position = self.position = self.look(_GAP, _is_not_blank).end()
            if self._guess:
                self._report_guess(position)
            char = self.text[position : position + 1]
            if char < "\x80" or char not in INVISIBLE:
                return char
            self.repair_once(PASTED, position)
            self.position += 1

    def skip_brackets(self, spec: bool = False) -> str:
        """Like `next_char`, but past brackets too. It stops at one that is never closed."""
        while (char := self.next_char()) == "[" and self.skip_bracket(spec):
            pass
        return char

    def skip_bracket(self, spec: bool) -> bool:
        """Move past the bracket that opens at `position`. False if it is never closed."""
        while True:
            final = self.exhausted
            try:
                self.position = bracket_end(
                    self.text, self.position, spec, self.options.max_nesting, final
                )
                return True
            except Unclosed:
                if not self.fill() and final:
                    return False
            except Fault as fault:
                raise self.error(fault.message, fault.offset) from None

    def refuse_binary(self, start: int, end: int) -> None:
        """Text that is to be skipped must at least be text."""
        if control := _CONTROL.search(self.text, start, end):
            fault = binary_fault(control[0], control.start())
            raise self.error(fault.message, fault.offset)

    def read_statement(
        self, splitter: Splitter, check: Callable[[str, int], None] | None = None
    ) -> bool:
        """Move past the next semicolon, or to the end and return False if there is none.

        `check` sees the unfinished statement each time before more of it is read.
        """
        first = resume = self.position
        until: str | None = ";"
        while True:
            final = self.exhausted
            try:
                found, resume = splitter.find_end(self.text, first, resume, final)
                if check and not found:
                    check(self.text, first)
            except Fault as fault:
                raise self.error(fault.message, fault.offset) from None
            size = len(self.text)
            if found or (not self.fill(until, _has_structure) and final):
                self.position = resume + 1 if found else size
                self._check_size(self.position - self.start)
                self._report_guess(self.position)
                return found
            if until and self.text.find(until, size) >= 0:
                until = None  # Semicolons that end nothing must not defeat the doubling.

    def is_settled(self, start: int, end: int) -> bool:
        """Whether the text between these is at hand, and has nothing to be reported of it."""
        return start < end <= start + self.options.max_size and not self._guess

    def read_all(self) -> str:
        while self.fill():
            pass
        if self.binary:
            raise self.error("this is TreeViewer's binary format, not text", 0, excerpt=False)
        self._check_size(len(self.text) - self.start)
        self._report_guess(len(self.text))
        return self.text[self.start :]

    def locate(self, offset: int) -> tuple[int, int]:
        text = self.text
        known, line, column = self._cursor if self._cursor[0] <= offset else (0, *self._origin)
        if offset and text.startswith("\r\n", offset - 1):
            offset = max(offset - 1, known)
        last = text.rfind("\n", known, offset)
        if last >= 0:
            line += text.count("\n", text.find("\n", known, offset), last + 1)
        if (last_return := text.rfind("\r", known, offset)) >= 0:
            line += text.count("\r", known, offset) - text.count("\r\n", known, offset)
            last = max(last, last_return)
        column = offset - last if last >= 0 else column + offset - known
        if not text.endswith("\r", 0, offset):
            self._cursor = offset, line, column
        return line, column

    def _place(self, offset: int, excerpt: bool) -> tuple[str, int, int, str]:
        near = ""
        if excerpt:
            before = self.text[max(offset - _EXCERPT_REACH, self.start) : offset]
            after = self.text[offset : offset + _EXCERPT_REACH]
            near = (_LINE_END.split(before)[-1] + _LINE_END.split(after)[0]).strip()
        return self.name, *self.locate(offset), near

    def error(self, message: str, offset: int, excerpt: bool = True) -> ParseError:
        return ParseError(message, *self._place(offset, excerpt))

    def repair(self, message: str, offset: int, excerpt: bool = True) -> None:
        """Warn of a repair, or refuse it under `strict`."""
        self.report(self.error(str(message), offset, excerpt))

    def note_not_kept(self, what: str) -> None:
        if what not in self.not_kept:
            self.not_kept.append(what)

    def repair_once(self, message: str, offset: int) -> None:
        """Report a repair only the first time, since a file is likely to need it throughout."""
        if message not in self._said:
            self.report_once(self.error(message, offset))

    def report(self, found: ParseError) -> None:
        """`repair`, for something that was located earlier."""
        if self.options.strict:
            raise found
        self.on_repair(ParseWarning(*found.args))

    def report_once(self, found: ParseError) -> None:
        if found.message not in self._said:
            self._said.add(found.message)
            self.report(found)


def _is_not_blank(chunk: str) -> bool:
    return not chunk.isspace()


def _has_structure(chunk: str) -> bool:
    """Whether a chunk could end a statement, or take it past any limit but that of size."""
    return any(char in chunk for char in ";(,[{")
