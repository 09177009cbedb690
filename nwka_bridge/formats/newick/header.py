"""What the brackets before a tree say about it."""

from __future__ import annotations

import re
from typing import Any

from ...files.spans import SPACE, Fault, bracket_end, skip_space
from ...model.attributes import Attributes, read_attributes, values_in
from ...model.tree import Tree
from .entries import Entry, Form, numbered
from .literals import NUMBER, length_number
from .node_text import NodeText
from .reading.general_brackets import read_bracket

_WEIGHT = re.compile(r"&\s*[Ww]\s*(\S.*)", re.S)
_FRACTION = re.compile(rf"({NUMBER})\s*/\s*({NUMBER})")
_ROOTING = {"&R": True, "&U": False}


class TreeBrackets:
    """The text of a tree's own brackets, kept so that their values can be written as read."""

    def __init__(self, max_nesting: int = 100) -> None:
        self.max_nesting = max_nesting

    def notes(self, source: str, text: NodeText | None = None) -> tuple[dict[str, Any], list[str]]:
        return values_in(self.decoded(source)), []

    def decoded(self, source: str, text: NodeText | None = None) -> NodeText:
        bodies, _ = bracket_bodies(source, 0, self.max_nesting)
        return _text_with([entry for body, _ in bodies for entry in self.read(body) or ()])

    def attributes(self, entries: list[Entry], source: str) -> Attributes:
        """A tree's own attributes, from the entries that `read` found in `source`."""
        return read_attributes(values_in(_text_with(entries)), source, self)

    def read(self, body: str) -> list[Entry] | None:
        """A tree has no fields for unnamed values to fill, so a bracket needs a key."""
        entries = read_bracket(body, False, self.max_nesting, of_node=False)
        if entries is None or all(entry.key is None for entry in entries):
            return None
        for entry in entries:
            entry.key = entry.key if entry.key is not None else "Unknown"
            entry.form = Form.AMPERSAND
        return entries


def _text_with(entries: list[Entry]) -> NodeText:
    text = NodeText()
    text.entries = numbered(entries)
    return text


def bracket_bodies(
    text: str, position: int, max_nesting: int, spec: bool = False
) -> tuple[list[tuple[str, int]], int]:
    """The body and offset of each bracket in a row, and the offset of what follows them."""
    bodies = []
    while text.startswith("[", position := skip_space(text, position)):
        end = bracket_end(text, position, spec, max_nesting)
        bodies.append((text[position + 1 : end - 1], position))
        position = end
    return bodies, position


def weight_of(text: str) -> float | None:
    if fraction := _FRACTION.fullmatch(text):
        return float(fraction[1]) / float(fraction[2]) if float(fraction[2]) else None
    return length_number(text)


def is_tree_command(body: str) -> bool:
    """Whether a bracket gives the rooting or the weight."""
    return body.strip(SPACE).upper() in _ROOTING or _weight_text(body) is not None


def _weight_text(body: str) -> str | None:
    match = _WEIGHT.fullmatch(body.strip(SPACE))
    return match[1] if match and weight_of(match[1]) is not None else None


def apply_brackets(tree: Tree, bodies: list[tuple[str, int]], max_nesting: int) -> None:
    decoder = TreeBrackets(max_nesting)
    entries, source = [], []
    for body, offset in bodies:
        if (rooted := _ROOTING.get(body.strip(SPACE).upper())) is not None:
            tree.rooted = rooted
        elif (weight := _weight_text(body)) is not None:
            tree.weight, tree._weight_text = weight_of(weight), weight
        else:
            try:
                found = decoder.read(body)
            except Fault as fault:
                raise Fault(fault.message, offset) from None
            if found is None:
                tree.comments.append(body)
            else:
                entries += found
                source.append(f"[{body}]")
    if entries:
        tree._attributes = decoder.attributes(entries, "".join(source))
