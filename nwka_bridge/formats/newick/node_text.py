"""What reading finds in the text of one node. Hosts build from it, and writers spell from it."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from types import MappingProxyType
from typing import Any

from .entries import SUPPORT, Entry, Form
from .rules import Rules

# A node's brackets as they stand: before the colon, after the colon, and after the length.
WrittenBrackets = tuple[str, str, str]
NO_BRACKETS: WrittenBrackets = "", "", ""
_new = object.__new__
_NOTHING: Mapping[str, Any] = MappingProxyType({})


class NodeText:
    """The values in a node's text, and their spelling."""

    __slots__ = (
        *("source", "name", "length", "support", "shown_name", "shown_support", "brackets"),
        *("has_only_supports", "nhx_texts", "name_text", "name_is_quoted", "length_text"),
        *("support_text", "support_form", "undecoded", "has_marks", "field_keys"),
        *("entries", "keyed_fields", "comments", "has_only_pairs", "is_plain"),
    )

    def __init__(self, source: str = "") -> None:
        self.start(source)

    def start(self, source: str) -> None:
        """Empty it, to describe a node with this source."""
        self.source = source  # All that follows the node's children. A clade's starts with `)`.
        self.name: str | None = None
        self.length: float | None = None
        self.support: float | None = None
        self.is_plain = False  # It is known to have no more than a length and a bare, usual label.

        # The node as a host's own reader sees it. To that, `95/100` is one name, `.95` and a
        # node's number are supports, and `[&name=a]` is no name.
        self.shown_name: str | None = None
        self.shown_support: str | None = None
        # The inside of each bracket. None if the node has no attribute and no comment, and empty
        # if all of those stand outside brackets.
        self.brackets: Sequence[str] | None = None
        self.has_only_supports = False  # Beside its label and length: `95/100:1` or `:1[98]`.
        # Its attributes are the pairs in its simple brackets, less any `name` and `support`.
        self.has_only_pairs = False
        self.nhx_texts: Mapping[str, str] | None = None  # If asked for, and it is just tidy NHX.

        self.name_text: str | None = None  # The name before any TRANSLATE table.
        self.name_is_quoted = False
        self.length_text: str | None = None
        self.support_text: str | None = None
        self.support_form: str | None = None  # Where a support stood that had no key.

        # Brackets that cannot be wrong wait here until `Syntax.decoded` fills the last three.
        self.undecoded: WrittenBrackets | None = None
        self.has_marks = False  # `{tag}`, `#1` or `::0.3`
        self.field_keys: Mapping[str, str] = _NOTHING  # {SUPPORT: "prob"} for `[&prob=0.9]`
        self.entries: Mapping[str, Entry] = _NOTHING  # The attributes.
        self.keyed_fields: Mapping[str, Entry] = _NOTHING  # The entries of `field_keys`.
        self.comments: Sequence[str] = ()

    def is_name_shown_as_support(self) -> bool:
        """Whether a host takes its name for a support: `.95`, or a number that names a clade."""
        is_label = self.name is not None and self.name == self.shown_support
        return is_label and self.shown_name is None and self.support_form != Form.LABEL

    def support_lender(self) -> str | None:
        """The attribute that gave the support, as `prob` does in `[&prob=0.9]`."""
        key = self.field_keys.get(SUPPORT)
        return key if key and key.lower() != "support" else None

    def has_asked_support(self, rules: Rules) -> bool:
        """Whether the support came from a key that the option `support_from` named."""
        key = self.support_lender()
        return key is not None and key.casefold() in map(str.casefold, rules.support_from)


def unfilled_text() -> NodeText:
    """An empty one, for `QuickReader.describe`. Not being plain, it is emptied whole there."""
    text = _new(NodeText)
    text.is_plain = False
    return text


# Makes one node, ours or a host's, after its children. It is given the node's text, what its
# children became (None for a tip), its depth, and any blank object to make it of (see `Blanks`).
# The next node is described in the same `NodeText`, unless the scanner is told that they are kept.
Maker = Callable[[NodeText, list[Any] | None, int, Any], Any]
