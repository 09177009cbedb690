"""Attributes as DendroPy's own reader would list them: `!color` keeps its `!`, and `{1,2}` is
`["1", "2"]`."""

from __future__ import annotations

from typing import Any

from ...formats.door import bodies_in
from ...formats.newick.entries import Entry, Form
from ...formats.newick.header import TreeBrackets
from ...formats.newick.literals import parse_list
from ...formats.newick.reading.quick_values import quick_values
from ...formats.newick.syntax import Syntax
from ...model.tree import Tree
from ...model.values import copy_value

Pairs = list[tuple[str, Any]]

_BOOLS = {"true": True, "false": False}


def node_annotations(source: str, syntax: Syntax, typed: bool, metadata_only: bool) -> Pairs:
    """Every attribute, and every field that a key in `[&...]` gave, in the order of the text.

    The 100 of `95/100` is left out, since DendroPy shows it in the label. `metadata_only` also
    leaves out brackets such as `[k=1]` and `[98]`, which its own reader takes for comments.
    """
    is_bare = syntax.only_pairs and "!" not in source and '"' not in source
    if is_bare and (values := quick_values(source, typed, with_fields=True)):
        return [(key, value if typed else _from_bare(value)) for key, value in values.items()]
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
    return [_annotation(key, entry, typed) for key, entry in pairs]


def tree_annotations(tree: Tree, typed: bool, metadata_only: bool) -> Pairs:
    """The annotations that DendroPy would make of the brackets before a tree."""
    bodies = bodies_in(tree.attributes._source) or []
    shown = filter(_is_metadata, bodies) if metadata_only else bodies
    return [_annotation("", e, typed) for body in shown for e in TreeBrackets().read(body) or ()]


def _is_metadata(bracket: str) -> bool:
    return bracket.startswith("&") and "=" in bracket


def _annotation(key: str, entry: Entry, typed: bool) -> tuple[str, Any]:
    key = f"!{entry.key or key}" if entry.bang else entry.key or key
    if typed:
        return key, copy_value(entry.value)
    if entry.form == Form.SIMMAP or entry.quoted:
        return key, entry.text
    return key, _from_bare(entry.raw if type(entry.value) is list else entry.text)


def _from_bare(text: str) -> Any:
    if text[:1] != "{":
        return _BOOLS.get(text.lower(), text) if len(text) < 6 else text
    # DendroPy splits at commas and no more, which is right only for a flat list.
    split = text[1:-1].split(",")
    if '"' not in text and "'" not in text and "{" not in text[1:] and text != "{}":
        return split
    items = parse_list(text, spec=False, typed=False)
    is_flat = items is not None and len(items) == len(split) and "{" not in text[1:]
    return split if is_flat else text if items is None else items
