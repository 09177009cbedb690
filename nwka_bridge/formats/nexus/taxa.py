"""The taxa that a block defines, and the names that TRANSLATE or their numbers give them."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator

from ...files.spans import Fault
from ..newick.entries import Entry
from ..newick.header import TreeBrackets
from ..newick.syntax import Syntax
from .document import Block, Taxon
from .words import BRACKET, PUNCTUATION, QUOTED, Word, words

_STATE_SET = re.compile(r"\([^()]*\)|\{[^{}]*\}")
_NOT_SIMPLE = re.compile(r"""['"\[\x1c-\x1f]""")
_LINE_BREAK = re.compile(r"[\r\n]")


def _is_simple(text: str) -> bool:
    """Whether str.split finds the same words as `words` does."""
    return text.isascii() and not _NOT_SIMPLE.search(text)


def _named(word: str, syntax: Syntax) -> str:
    return word.replace("_", " ") if syntax.spaces else word


def _taxon(name: str, spelling: str) -> Taxon:
    taxon = Taxon(name)
    taxon._spelling = name, spelling
    return taxon


def read_taxlabels(text: str, syntax: Syntax) -> list[Taxon]:
    if _is_simple(text):
        return [_taxon(_named(word, syntax), word) for word in text.replace(",", " ").split()]
    decoder = TreeBrackets(syntax.max_nesting)
    taxa: list[Taxon] = []
    annotations: dict[int, tuple[list[Entry], list[str]]] = {}
    for word in words(text, syntax.max_nesting, punctuation=","):
        if word.kind == PUNCTUATION:
            continue
        if word.kind != BRACKET:
            taxa.append(_taxon(word.name(syntax.spaces), word.spelling(text)))
        elif taxa and (found := decoder.read(word.text)):
            entries, source = annotations.setdefault(len(taxa) - 1, ([], []))
            entries += found
            source.append(f"[{word.text}]")
        elif taxa:
            taxa[-1].comments.append(word.text)
    for index, (entries, source) in annotations.items():
        taxa[index].attributes = decoder.attributes(entries, "".join(source))
    return taxa


def read_translation(
    text: str, syntax: Syntax, repair: Callable[[str, int], None]
) -> dict[str, str]:
    table: dict[str, str] = {}
    if _is_simple(text):
        pairs = [entry.split() for entry in text.split(",")]
        if all(len(pair) == 2 for pair in pairs):
            simple = {_named(key, syntax): _named(name, syntax) for key, name in pairs}
            if len(simple) == len(pairs):
                return simple
    for entry in _between_commas(text, syntax):
        if len(entry) != 2 and not _is_keys_and_names(entry):
            raise Fault("TRANSLATE needs a key and a name between commas", entry[0].start)
        if len(entry) > 2:
            repair("TRANSLATE lacks its commas", entry[1].end)
        for key_word, name_word in zip(entry[::2], entry[1::2], strict=True):
            key, name = key_word.name(syntax.spaces), name_word.name(syntax.spaces)
            if table.setdefault(key, name) != name:
                raise Fault(f"TRANSLATE gives the key {key!r} two names", key_word.start)
    return table


def _is_keys_and_names(entry: list[Word]) -> bool:
    """Only numbers are taken for keys here, or `1 Aus bus cus` would pass for two entries."""
    return len(entry) % 2 == 0 and all(word.text.isdigit() for word in entry[::2])


def _between_commas(text: str, syntax: Syntax) -> Iterator[list[Word]]:
    entry: list[Word] = []
    for word in words(text, syntax.max_nesting, punctuation=","):
        if word.kind == PUNCTUATION and entry:
            yield entry
            entry = []
        elif word.kind not in (PUNCTUATION, BRACKET):
            entry.append(word)
    if entry:
        yield entry


def settings(block: Block, command: str, max_nesting: int) -> dict[str, str]:
    """The `key=value` and bare words of a command, with keys in lower case."""
    found = block.command(command)
    texts = [w.text for w in words(found.text if found else "", max_nesting) if w.kind != BRACKET]
    texts += ["", ""]
    return {
        text.lower(): texts[index + 2] if texts[index + 1] == "=" else ""
        for index, text in enumerate(texts[:-2])
        if text != "=" and texts[index - 1] != "="
    }


def matrix_taxa(block: Block, syntax: Syntax) -> list[Taxon]:
    """The row labels of a block's MATRIX."""
    matrix = block.command("matrix")
    layout = settings(block, "format", syntax.max_nesting)
    if matrix is None or "nolabels" in layout or "transpose" in layout:
        return []
    size = settings(block, "dimensions", syntax.max_nesting).get("nchar", "")
    by_line = layout.get("interleave", "no").lower() not in ("no", "false")
    by_line = by_line or block.name == "DISTANCES" or not re.fullmatch("[0-9]{1,18}", size)
    tokens = "tokens" in layout or layout.get("datatype", "").lower() == "continuous"
    cells = [w for w in words(matrix.text, syntax.max_nesting, ",") if w.kind != BRACKET]
    if block.name == "UNALIGNED":
        labels = [entry[0] for entry in _between_commas(matrix.text, syntax)]
    elif by_line:
        ends = [0, *(cell.end for cell in cells)]
        starts_line = (
            _LINE_BREAK.search(matrix.text, ends[i], c.start) for i, c in enumerate(cells)
        )
        labels = [
            c for i, (c, new) in enumerate(zip(cells, starts_line, strict=True)) if new or not i
        ]
    else:
        labels = list(_sequential_labels(cells, int(size), tokens))
    taxa = (_taxon(w.name(syntax.spaces), w.spelling(matrix.text)) for w in labels)
    return list({taxon.name: taxon for taxon in taxa}.values())


def _sequential_labels(cells: list[Word], size: int, tokens: bool) -> Iterator[Word]:
    missing, in_set = 0, False
    for cell in cells:
        if cell.kind == PUNCTUATION:
            continue
        if missing <= 0 and not in_set:
            missing = size
            yield cell
            continue
        # A set of states, such as (0 1) or {AG}, is one character and may span words.
        text = _STATE_SET.sub("?", "(" * in_set + cell.text.replace("{", "(").replace("}", ")"))
        text, opener, _ = text.partition("(")
        in_set = bool(opener)
        missing -= bool(text) if tokens or cell.kind == QUOTED else len(text)


def names_by_token(block: Block) -> dict[str, str]:
    """A label is resolved by TRANSLATE, then as a taxon's name, then as a taxon's number."""
    names = [taxon.name for taxon in block._linked._taxa] if block._linked else []
    by_number = {str(number): name for number, name in enumerate(names, 1)}
    for name in names:
        by_number.pop(name, None)
    return by_number | block._translation
