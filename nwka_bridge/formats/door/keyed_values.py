"""A node's values as a list of keys and texts, for a host that shows them as written."""

from __future__ import annotations

from itertools import starmap
from typing import Any

from ...model.tree import Tree
from ..newick.entries import Entry, Form
from ..newick.header import TreeBrackets
from ..newick.literals import parse_list
from ..newick.syntax import Syntax
from .host_text import bodies_in

# A key as it was written, with any `!`; its typed value; its text; whether that was in quotes.
Keyed = tuple[str, Any, str, bool]


def keyed_values(source: str, syntax: Syntax, metadata_only: bool) -> list[Keyed]:
    """Every attribute, and every field that a key in `[&...]` gave, in the order of the text.

    The 100 of `95/100` is left out, since hosts show it with its label. `metadata_only` also
    leaves out brackets such as `[k=1]` and `[98]`, which a host's own reader takes for comments.
    """
    text = syntax.decoded(source)
    pairs = list(text.entries.items())
    if text.keyed_fields:
        fields = [e for e in text.keyed_fields.values() if e.form in (Form.AMPERSAND, Form.NHX)]
        pairs += [("", entry) for entry in fields if entry not in text.entries.values()]
        pairs.sort(key=lambda pair: pair[1].order)
    if "/" in (text.shown_name or ""):
        pairs = [pair for pair in pairs if pair[1].form != Form.LABEL]
    if metadata_only:
        counts = [True, *map(_is_metadata, text.brackets or ())]
        pairs = [pair for pair in pairs if counts[pair[1].group]]
    return list(starmap(_keyed, pairs))


def header_values(tree: Tree, metadata_only: bool) -> list[Keyed]:
    bodies = bodies_in(tree.attributes._source) or []
    shown = filter(_is_metadata, bodies) if metadata_only else bodies
    return [_keyed("", entry) for body in shown for entry in TreeBrackets().read(body) or ()]


def _is_metadata(bracket: str) -> bool:
    return bracket.startswith("&") and "=" in bracket


def _keyed(key: str, entry: Entry) -> Keyed:
    key = f"!{entry.key or key}" if entry.bang else entry.key or key
    if entry.form == Form.SIMMAP:
        return key, entry.value, entry.text, True
    if type(entry.value) is list:
        return key, entry.value, entry.raw, False
    return key, entry.value, entry.text, entry.raw != entry.text and entry.quoted


def list_texts(text: str) -> list[Any] | None:
    """The items of `{a,{b,c}}`, each as text."""
    return parse_list(text, spec=False, typed=False)
