"""The rows of CSV, TSV and their like."""

from __future__ import annotations

import csv
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from typing import IO, Any

from ...errors import ParseError, ParseWarning, warn
from ...files.sources import Guessed, Unreadable, text_chunks
from .rows import INVISIBLE, Row, TableOptions

_DELIMITER_HINT = re.compile(r"sep=(.)[\t,;]*[\r\n]")
_LINE = re.compile(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+")
_QUOTED = re.compile(r'"[^"]*"')
_SNIFFED_LINES = 50


class DelimitedText:
    def __init__(self, handle: IO[Any], name: str, options: TableOptions) -> None:
        self._text = text = _whole_text(handle, name, options)
        delimiter = options.delimiter
        if hint := _DELIMITER_HINT.match(text):  # Excel's own first line.
            delimiter, self._text = delimiter or hint[1], text[hint.end() - 1 :]
        self.delimiter = delimiter or self._likeliest_delimiter()
        try:
            self.rows = self._rows(name)
        except ParseError:
            if '\\"' not in text:
                raise
            self._text = self._text.replace('\\"', '""')  # As R's write.table escapes a quote.
            self.rows = self._rows(name)

    def starts_with_quote(self, row: Row) -> bool:
        return next(islice(self._lines(), row.line - 1, None)).startswith('"')

    def _lines(self) -> Iterator[str]:
        return (line[0] for line in _LINE.finditer(self._text))

    def _likeliest_delimiter(self) -> str:
        """The one that splits most of the first lines into the same number of cells."""
        lines = [_QUOTED.sub("x", line) for line in islice(self._lines(), _SNIFFED_LINES)]

        def fitness(counts: Iterator[int]) -> int:
            return max(Counter(filter(None, counts)).values(), default=0)

        found = {mark: fitness(line.count(mark) for line in lines) for mark in "\t,;|"}
        best = max(found, key=found.__getitem__)
        # Names, titles and remarks are full of spaces, so these must win by far.
        spaces = fitness(len(line.split()[1:]) for line in lines if not line.startswith("#"))
        return " " if spaces > 2 * found[best] else best

    def _rows(self, name: str) -> list[Row]:
        lines = self._lines()
        if self.delimiter == " ":  # Spaces that end a line start no cell.
            lines = (line.rstrip(" \r\n") + "\n" for line in lines)
        reader = csv.reader(lines, delimiter=self.delimiter, skipinitialspace=True, strict=True)
        line = 1

        # With no `try` in here, the rows are freed before any handler runs if they fill the
        # memory. Python 3.11 can otherwise spin for ever on its way into the handler.
        def numbered() -> Iterator[Row]:
            nonlocal line
            for cells in reader:
                cells = [cell.strip(INVISIBLE) for cell in cells]
                if any(cells):
                    yield Row(line, cells)
                line = reader.line_num + 1

        limit = csv.field_size_limit(max(len(self._text), csv.field_size_limit()))
        try:
            return list(numbered())
        except csv.Error as error:
            message = f"the quotes in this row are unbalanced ({error})"
            raise ParseError(message, name, line) from None
        finally:
            csv.field_size_limit(limit)


def numbered_lines(handle: IO[Any], name: str, options: TableOptions) -> list[tuple[int, str]]:
    """The lines of a table with no header, without their ends, blank lines and remarks."""
    lines = enumerate(_LINE.findall(_whole_text(handle, name, options)), 1)
    return [
        (number, line.rstrip("\r\n"))
        for number, line in lines
        if line.strip(INVISIBLE) and not line.startswith(("# ", "sep="))
    ]


def _whole_text(handle: IO[Any], name: str, options: TableOptions) -> str:
    chunks: list[str] = []
    size = 0

    def located(message: object) -> tuple[str, str, int]:
        line = len(_LINE.findall("".join(chunks) + "."))
        return str(message).replace("encoding=", options.encoding_option + "="), name, line

    guess = None
    try:
        for chunk in text_chunks(handle, options.encoding):
            if isinstance(chunk, Guessed):
                guess = ParseWarning(*located(chunk))
                continue
            if "\0" in chunk:
                raise ParseError("this is binary data, not a table: give CSV, TSV or XLSX", name)
            size += len(chunk)
            options.check_size(size, "characters", name)
            chunks.append(chunk)
    except Unreadable as error:
        raise ParseError(*located(error)) from None
    if guess:
        warn(guess)
    return "".join(chunks)
