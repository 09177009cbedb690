"""What stands on a tree's line, and which lines hold no tree.

line   := [ name [":" | "="] | field (tab field)* tab ] bracket* tree bracket* (tab field)*
header := column (tab column)+                  it gives the fields of later lines their keys
"""

from __future__ import annotations

import re

from ....files.buffer import Buffer
from ....files.pasted_text import CURLY
from ....files.spans import QUOTES, SPACE, Splitter, unquote_name
from ..literals import SIMPLE_KEY, scalar
from ..quoting import spec_quoted

# Each of these always matches, so that the buffer can tell when it has seen enough.
REST_OF_LINE = re.compile(r"[^\r\n]*")
GAP_IN_LINE = re.compile(r"[ \t]*")
_QUOTED = r"""{q}(?:[^{q}\\\r\n]+|\\.?|{q}{q}){{0,999}}{q}?"""
LEAD = re.compile(rf"""(?:{_QUOTED.format(q="'")}|{_QUOTED.format(q='"')}|)[^(;\[\r\n]*""", re.S)
_UP_TO_SEMICOLON = re.compile(r"[^;\r\n]*")
_IN_QUOTES = re.compile(rf"""["'{CURLY}](.*?)(?:(;)[ ]*["'{CURLY}][ \t,]*|\Z)""", re.S)

_REMARK = re.compile(r"#(?![A-Za-z]*[0-9]+(?::|\Z))")  # `#H1` is a hybrid.
_NAME = re.compile(r"(?:(?i:u?tree|network)\s+(?=.*=))?(.*?)\s*([:=]?)\s*", re.S)
_LONE_TIP = re.compile(r"""(?!(?i:end(?:block)?)\s*\Z)(?:['"].*|\S*(?:\s*:\s*\S*)?\s*)""", re.S)
_PIECE_OF_TREE = re.compile(
    r"\A\s*[,)]|:-?[0-9][-.0-9eE]*(?:,(?!\s)|,\s*\Z)|,.*\)[^\s()]*\s*;\s*\Z"
)
_TREE_PUNCTUATION = re.compile(r"[,;]|:\s*[0-9]|\A\s*[()]")
_ENDS_AS_TREE = re.compile(r"[^,;]*,[^;]*;\s*(?:\[.*|)").fullmatch
_LINE_END = re.compile(r"[\r\n]")
_OPEN_CURLY = re.compile(rf"[(),]\s*[{CURLY}][^{CURLY}\r\n]*\Z")


def is_remark(lead: str) -> bool:
    return bool(_REMARK.match(lead))


def is_piece_of_tree(line: str) -> bool:
    """Whether a line that starts no tree is what is left of one. Skipping it would lose tips."""
    is_unbalanced = line.count("(") != line.count(")")
    return bool((is_unbalanced and _TREE_PUNCTUATION.search(line)) or _PIECE_OF_TREE.search(line))


def could_be_lone_tip(lead: str) -> bool:
    return bool(_LONE_TIP.fullmatch(lead))


def leads_to_tree(buffer: Buffer, lead: str) -> bool:
    """Whether the `(` at the buffer's position opens a tree, and not an aside in prose."""
    if lead.endswith("\t"):
        return True
    name, separator = _name_and_separator(lead)
    is_quoted = lead[:1] in QUOTES
    if ")" in name and not is_quoted:
        return False
    is_label = bool(separator) or is_quoted or " " not in name
    nodes = buffer.look(_UP_TO_SEMICOLON)
    is_open = nodes[0].count("(") > nodes[0].count(")")
    if is_open or buffer.text.startswith(";", nodes.end()):  # If open, the next line has the rest.
        return is_label or (not is_open and bool(_ENDS_AS_TREE(buffer.look(REST_OF_LINE)[0])))
    return "," in nodes[0] and (bool(separator) or (is_label and not lead.endswith(" ")))


def _name_and_separator(lead: str) -> tuple[str, str]:
    match = _NAME.fullmatch(lead)
    assert match is not None
    return match[1], match[2]


def name_in(lead: str, spec: bool) -> str | None:
    """The name that stands before a tree, as in `OG1: (`."""
    return unquoted(_name_and_separator(lead)[0], spec) or None


def unquoted(field: str, spec: bool = False) -> str:
    field = field.strip(SPACE)
    is_quoted = len(field) > 1 and field[0] == field[-1] and field[0] in QUOTES
    return unquote_name(field, spec) if is_quoted else field


def row_bracket(keys: list[str], fields: list[str]) -> tuple[str, ...]:
    """A row's fields as the body of a bracket, so that they are typed and spelled as any other."""
    pairs = [
        f"{key if re.fullmatch(SIMPLE_KEY, key) else spec_quoted(key, chr(34))}={_value(text)}"
        for key, text in zip(keys, map(unquoted, fields), strict=False)
        if text
    ]
    return ("&" + ",".join(pairs),) if pairs else ()


def _value(text: str) -> str:
    return spec_quoted(text, '"') if isinstance(scalar(text), str) else text


def tree_in_quotes(buffer: Buffer) -> tuple[str, int] | None:
    """The text and the end of a whole tree that a spreadsheet, say, has put in quotes."""
    match = buffer.look(_IN_QUOTES)
    if not match[2] or buffer.text[match.end() : match.end() + 1] not in "\r\n":
        return None
    text = match[1] + ";"
    return (text.replace('""', '"') if match[0][0] == '"' else text), match.end()


class LineSplitter(Splitter):
    """Also ends a tree with its line, when the line is whole and another tree comes first."""

    by_lines = False  # Once one tree has ended so, no more proof is asked for.

    def find_end(self, text: str, start: int, position: int, final: bool) -> tuple[bool, int]:
        if self.by_lines and (line_end := _LINE_END.search(text, start)):
            line = text[start : line_end.start()]
            if ";" not in line and self.is_whole(line):
                return True, line_end.start()
        found, end = super().find_end(text, start, position, final)
        while found and not text.isascii() and self._is_in_curly_quotes(text[start:end]):
            found, end = super().find_end(text, start, end + 1, final)
        reach = end if found else len(text)
        if text.find("\n", start, reach) < 0 and text.find("\r", start, reach) < 0:
            return found, end
        line = _LINE_END.split(text[start:reach], 1)[0]
        if self.is_whole(line) and any("(" in p for p in self.skeleton(text, start + len(line))):
            self.by_lines = True
            return True, start + len(line)
        return found, end

    def is_whole(self, line: str) -> bool:
        """Whether it has clades, and closes every clade, quote and bracket that it opens."""
        if ")" not in line or super().find_end(line + ";", 0, 0, False) != (True, len(line)):
            return False
        outside = "".join(self.skeleton(line, 0))
        return outside.count("(") == outside.count(")") > 0

    def _is_in_curly_quotes(self, before: str) -> bool:
        unclosed = before.count("(") > before.count(")")
        return unclosed and bool(_OPEN_CURLY.search(before, max(len(before) - 999, 0)))
