"""Which words of a NEXUS command stand for taxa, for the edits that rename or remove some."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ..newick.quoting import newick_quoted
from ..newick.syntax import Syntax
from .document import Block
from .taxa import matrix_taxa
from .words import BRACKET, PUNCTUATION, WORD, Word, words

# Commands that list taxa after a `=`, and (MrBayes's and PAUP*'s) from their first word.
_PARTITIONS = ("taxpartition", "speciespartition")
_SETS = ("taxset", "constraint", "constraints", *_PARTITIONS)
_LISTS = ("outgroup", "ingroup", "delete", "restore", "undelete", "prune")
WITHOUT_TAXA = (
    "dimensions",
    "format",
    "title",
    "link",
    "charset",
    "charpartition",
    "charlabels",
    "statelabels",
    "charstatelabels",
)
_IN_RANGE = ("-", "\\")  # As in `1-9\2`, every second one.
_PIECE = re.compile(r"[^:()]+|:")
_BARE = re.compile(r"[A-Za-z0-9_.]+")
_LINE_BREAK = re.compile(r"[\r\n]")


def plain_words(text: str, punctuation: str, syntax: Syntax) -> list[Word]:
    return [word for word in words(text, syntax.max_nesting, punctuation) if word.kind != BRACKET]


def row_labels(block: Block, text: str, syntax: Syntax) -> tuple[list[Word], list[Word]]:
    """The words that label rows, or else those that may: states can spell a name too."""
    places: dict[str, list[tuple[Word, bool]]] = {
        taxon.name: [] for taxon in matrix_taxa(block, syntax)
    }
    end = 0
    for word in plain_words(text, ",", syntax):
        if (name := word.name(syntax.spaces)) in places:
            starts_line = not end or bool(_LINE_BREAK.search(text, end, word.start))
            places[name].append((word, starts_line))
        end = word.end
    rows = [
        [word for word, starts_line in found if starts_line or len(found) == 1]
        for found in places.values()
    ]
    if all(rows) and len(set(map(len, rows))) == 1:  # Once each, or once on every page.
        return sorted((word for row in rows for word in row), key=lambda w: w.start), []
    return [], [found[0][0] for found in places.values()]


def _pieces(found: list[Word]) -> Iterator[Word]:
    """Bare words, cut at the punctuation of partitions and constraints."""
    for word in found:
        if word.kind != WORD:
            yield word
            continue
        for piece in _PIECE.finditer(word.text):
            kind = PUNCTUATION if piece[0] == ":" else WORD
            yield Word(kind, piece[0], word.start + piece.start(), word.start + piece.end())


def listed_taxa(keyword: str, text: str, syntax: Syntax) -> tuple[list[Word], list[Word]]:
    """The words that stand for taxa in a command that we know, or all those of any other."""
    found = list(_pieces(plain_words(text, ",=", syntax)))
    if keyword in _LISTS:
        return found, []
    marks = [word.text if word.kind == PUNCTUATION else "" for word in found] + [""]
    if keyword == "calibrate":  # MrBayes's `calibrate 3=fixed(10)`
        return [word for word, mark in zip(found, marks[1:], strict=True) if mark == "="], []
    if keyword not in _SETS:
        return [], found
    start = marks.index("=") if "=" in marks else 0
    is_subset_name = [keyword in _PARTITIONS and mark == ":" for mark in marks[1:]]
    return [word for i, word in enumerate(found) if i > start and not is_subset_name[i]], []


def list_items(found: list[Word]) -> list[list[Word]]:
    """Each word by itself, but for those of a range with spaces in it: `1 - 3`."""
    items: list[list[Word]] = []
    for word in found:
        before = items[-1][-1] if items else None
        goes_on = before is not None and before.kind == WORD and before.text.endswith(_IN_RANGE)
        if items and (goes_on or (word.kind == WORD and word.text.startswith(_IN_RANGE))):
            items[-1].append(word)
        else:
            items.append([word])
    return items


def spelled(name: str) -> str:
    return name if _BARE.fullmatch(name) else newick_quoted(name)
