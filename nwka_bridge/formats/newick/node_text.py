"""What reading finds in the text of one node. Hosts build from it, and writers spell from it."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from types import MappingProxyType
from typing import Any

from .entries import Entry

# A node's brackets as they stand: before the colon, after the colon, and after the length.
WrittenBrackets = tuple[str, str, str]
NO_BRACKETS: WrittenBrackets = "", "", ""


class NodeText:
    """The values in a node's text, and their spelling. What the text lacks keeps its default."""

    source = ""  # All that follows the node's children. A clade's starts with its `)`.
    name: str | None = None
    length: float | None = None
    support: float | None = None

    # The node as a host's own reader sees it. To that, `95/100` is one name, `.95` is a number,
    # and `[&name=a]` is no name.
    shown_name: str | None = None
    shown_support: str | None = None
    # The inside of each bracket. None if the node has no attribute and no comment, and empty if
    # all of those stand outside brackets.
    brackets: Sequence[str] | None = None
    has_only_supports = False  # Beside its label and length, as in `95/100:1` and `:1[98]`.
    nhx_texts: Mapping[str, str] | None = None  # If asked for, and one NHX bracket is all it has.

    name_text: str | None = None  # The name before any TRANSLATE table.
    name_is_quoted = False
    length_text: str | None = None
    support_text: str | None = None
    support_form: str | None = None  # Where a support stood that had no key.

    # Brackets that cannot be wrong wait here until `Syntax.decoded` fills the last three fields.
    undecoded: WrittenBrackets | None = None
    has_marks = False  # `{tag}`, `#1` or `::0.3`
    field_keys: Mapping[str, str] = MappingProxyType({})  # {SUPPORT: "prob"} for `[&prob=0.9]`

    entries: Mapping[str, Entry] = MappingProxyType({})  # The attributes.
    comments: Sequence[str] = ()
    keyed_fields: Mapping[str, Entry] = MappingProxyType({})  # The entries of `field_keys`.


# Makes one node, ours or a host's, after its children. It is given the node's text, what its
# children became (None for a tip), its depth, and any blank object to make it of (see `Blanks`).
Maker = Callable[[NodeText, list[Any] | None, int, Any], Any]
