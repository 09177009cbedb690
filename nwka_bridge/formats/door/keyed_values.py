"""A node's values as a list of keys and texts, for a host that shows them as written."""

from __future__ import annotations

from operator import attrgetter
from typing import Any, NamedTuple

from ...model.tree import Tree
from ..newick.entries import Entry, Form
from ..newick.header import TreeBrackets
from ..newick.literals import parse_list
from ..newick.syntax import Syntax
from .host_text import bodies_in


class Keyed(NamedTuple):
    """A value as a host's reader would list it. `key` is as written, with any `!`."""

    key: str
    value: Any
    text: str
    is_quoted: bool = False
    is_metadata: bool = True  # It stood in `[&key=value]` or in NHX, where hosts look for it.
    is_in_bracket: bool = True
    is_in_label: bool = False  # As the 100 of `95/100`, which hosts show with the rest of it.


def keyed_values(source: str, syntax: Syntax) -> list[Keyed]:
    """Every attribute, and every field that a key in `[&...]` gave, in the order of the text."""
    text = syntax.decoded(source)
    keys = {entry: key for key, entry in text.entries.items()}
    for entry in text.keyed_fields.values():
        if entry.key and entry.form in (Form.AMPERSAND, Form.NHX):
            keys.setdefault(entry, entry.key)
    brackets, is_whole = (None, *(text.brackets or ())), "/" in (text.shown_name or "")
    return [
        _keyed(entry, keys[entry], brackets[entry.group], is_whole)
        for entry in sorted(keys, key=attrgetter("order"))
    ]


def header_values(tree: Tree) -> list[Keyed]:
    bodies = bodies_in(tree.attributes._source) or []
    entries = [(entry, body) for body in bodies for entry in TreeBrackets().read(body) or ()]
    return [_keyed(entry, "", body, False) for entry, body in entries]


def _keyed(entry: Entry, key: str, bracket: str | None, is_whole_label: bool) -> Keyed:
    is_list = isinstance(entry.value, list) and entry.form != Form.SIMMAP
    return Keyed(
        "!" * entry.bang + (entry.key or key),
        entry.value,
        entry.raw if is_list else entry.text,
        entry.quoted or entry.form == Form.SIMMAP,
        bracket is not None and bracket.startswith("&") and "=" in bracket,
        bracket is not None,
        is_whole_label and entry.form == Form.LABEL,
    )


def list_texts(text: str) -> list[Any] | None:
    """The items of `{a,{b,c}}`, each as text."""
    return parse_list(text, spec=False, typed=False)
