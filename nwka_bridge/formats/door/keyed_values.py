"""A node's values as a list of keys and texts, for a host that shows them as written."""

from __future__ import annotations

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
    reading = syntax.read(source)
    keys: dict[Entry, str] = {entry: key for key, entry in reading.entries.items()}
    for entry in reading.fields.values():
        if entry.key and entry.form in (Form.AMPERSAND, Form.NHX):
            keys.setdefault(entry, entry.key)
    is_whole = "/" in (reading.node_text().shown_name or "")
    return [
        _keyed(entry, key, reading.brackets[entry.group - 1] if entry.group else None, is_whole)
        for entry, key in sorted(keys.items(), key=lambda item: item[0].order)
    ]


def header_values(tree: Tree) -> list[Keyed]:
    bodies = bodies_in(tree.attributes._source) or []
    entries = [(entry, body) for body in bodies for entry in TreeBrackets().read(body) or ()]
    return [_keyed(entry, "", body, False) for entry, body in entries]


def _keyed(entry: Entry, key: str, bracket: str | None, is_whole_label: bool) -> Keyed:
    is_list = isinstance(entry.value, list) and entry.form is not Form.SIMMAP
    return Keyed(
        "!" * entry.bang + (entry.key or key),
        entry.value,
        entry.raw if is_list else entry.text,
        entry.quoted or entry.form is Form.SIMMAP,
        bracket is not None and bracket.startswith("&") and "=" in bracket,
        bracket is not None,
        is_whole_label and entry.form is Form.LABEL,
    )


def raw_pairs(source: str, syntax: Syntax) -> list[tuple[str, str]] | None:
    """The same more quickly, as keys and raw values, for a node that has simple brackets only."""
    if "[&&" not in source:
        return syntax.keyed_pairs(source)
    return None if "'" in source or '"' in source else syntax.nhx_pairs(source)


def list_texts(text: str) -> list[Any] | None:
    """The items of `{a,{b,c}}`, each as text."""
    return parse_list(text, spec=False, typed=False)
