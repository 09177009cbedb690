"""Other programs' attributes as PhyloXML says them: NHX's `S=Rana` is a scientific name.

The writer notes each value that it has put so, and the reader gives that back for as long as the
element still says the same.
"""

from __future__ import annotations

import re
from typing import Any

from ...model.vocabulary import Meaning, meaning_of
from .fields import CLADE_FIELDS, is_token

_FIELDS = {field.key: field for field in CLADE_FIELDS}
_COMMON_NAMES = re.compile("common_names[0-9]*")
_SAME_TEXT = {
    Meaning.SPECIES: "scientific_name",
    Meaning.TAXON_ID: "taxonomy_id",
    Meaning.COLOUR: "color",
}
_EVENTS: dict[str, tuple[str, Any]] = {
    **dict.fromkeys(("y", "t", "true"), ("duplications", 1)),
    **dict.fromkeys(("n", "f", "false"), ("speciations", 1)),
    "?": ("event_type", "speciation_or_duplication"),
}


def _equivalent(key: str, value: Any) -> tuple[str, Any] | None:
    """The key and the value that reading would give for the element that says this."""
    if key.startswith("common_names") and isinstance(value, list):  # 1.20 allows only one.
        fits = value and is_token(value[0]) and _COMMON_NAMES.fullmatch(key)
        return (key, value[:1]) if fits else None
    meaning = meaning_of(key)
    if meaning is Meaning.DUPLICATION:
        return _EVENTS.get(str(value).lower())
    if meaning is Meaning.TAXON_ID and type(value) is int:
        value = str(value)
    own_key = _SAME_TEXT.get(meaning) if meaning else None
    if own_key is None or (key != own_key and key in _FIELDS) or not _FIELDS[own_key].markup(value):
        return None
    return own_key, value.lower() if meaning is Meaning.COLOUR else value


def in_own_terms(values: dict[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """The values with their equivalents in place, and the originals of those."""
    said, originals = {}, {}
    for key, value in values.items():
        own_key, own_value = _equivalent(key, value) or (key, value)
        if own_key != key and (own_key in values or own_key in said):
            own_key, own_value = key, value
        if own_key != key or (own_value is not value and own_value != value):
            originals[key] = value
        said[own_key] = own_value
    return said, originals


def with_originals(values: dict[str, Any], originals: list[Any]) -> dict[str, Any]:
    """Undo `in_own_terms`. `originals` is what the file notes: pairs of a key and a value."""
    replaced = {}
    for pair in originals:
        if isinstance(pair, list) and len(pair) == 2 and isinstance(pair[0], str):
            own_key, own_value = _equivalent(*pair) or ("", None)
            is_free = own_key == pair[0] or pair[0] not in values
            if own_key in values and values[own_key] == own_value and is_free:
                replaced[own_key] = pair[0], pair[1]
    return dict(replaced.get(key, (key, value)) for key, value in values.items())
