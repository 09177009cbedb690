"""A clade's `<confidence>` elements as a node's supports, and back.

The first is the support, with its kind in `support_type`. A further one is named after its kind,
as `bootstrap` is, or without one is `Support2`. A kind that the vocabulary does not know, such as
`decay`, is marked by `decay_is_support`, so that edits keep it on its branch.
"""

from __future__ import annotations

import re
from typing import Any, NamedTuple

from ...model.values import is_number
from ...model.vocabulary import IS_SUPPORT, Meaning, meaning_of
from .fields import is_token

UNKNOWN_TYPE = "unknown"
OWN = ""  # In place of a key, for the support that is no attribute.
_NUMBERED = re.compile("Support[0-9]+")
_COPIED_TO_SUPPORT = ("prob", "posterior")
_NAMES_NO_KIND = ("b", "label")  # NHX's and FigTree's keys for any support.


class Confidence(NamedTuple):
    """`key` is the attribute that holds it, or `OWN`."""

    key: str
    kind: str
    value: float

    def companions(self) -> dict[str, Any]:
        """The attribute that gives its kind, or that marks it as a support, if it needs one."""
        if holder := _key_for_kind(self.key):
            return {} if self.kind in (UNKNOWN_TYPE, self.key) else {holder: self.kind}
        return {} if meaning_of(self.key) is Meaning.SUPPORT else {self.key + IS_SUPPORT: True}


def _key_for_kind(key: str) -> str | None:
    if key == OWN:
        return "support_type"
    return f"{key.lower()}_type" if _NUMBERED.fullmatch(key) else None


def _kind_named_by(key: str) -> str:
    if key == OWN or _NUMBERED.fullmatch(key) or key.lower() in _NAMES_NO_KIND:
        return UNKNOWN_TYPE
    return key


def confidences_of(support: float | None, values: dict[str, Any]) -> list[Confidence]:
    """The support, and then each attribute that is a support too.

    MrBayes's `prob` is also the node's support. It is one confidence, and comes first.
    """
    numbers = {} if support is None else {source_of(support, values): support}
    for key, value in values.items():
        is_support = meaning_of(key) is Meaning.SUPPORT or values.get(key + IS_SUPPORT) is True
        if is_support and is_number(value) and is_token(key):
            numbers[key] = value
    return [Confidence(key, _kind(key, values), number) for key, number in numbers.items()]


def source_of(support: float, values: dict[str, Any]) -> str:
    """The attribute that the support is a copy of, or else `OWN`."""
    for key in _COPIED_TO_SUPPORT if "support_type" not in values else ():
        if is_number(values.get(key)) and values[key] == support:
            return key
    return OWN


def _kind(key: str, values: dict[str, Any]) -> str:
    holder = _key_for_kind(key)
    stated = values.get(holder) if holder else None
    return str(stated) if is_token(stated) else _kind_named_by(key)


def usual_keys(kinds: list[str]) -> list[str]:
    """The keys that confidences of these kinds are read under."""
    keys: dict[str, None] = {}
    for number, kind in enumerate(kinds, 1):
        is_key = _kind_named_by(kind) != UNKNOWN_TYPE
        key = OWN if number == 1 else kind if is_key else f"Support{number}"
        while key in keys:
            key, number = f"Support{number}", number + 1
        keys[key] = None
    return list(keys)


def keys_to_read(kinds: list[str], noted: Any) -> list[str]:
    """The keys that our writer `noted`, unless the confidences have been changed since."""
    if (
        isinstance(noted, list)
        and all(isinstance(key, str) for key in noted)
        and len(noted) == len(set(noted)) == len(kinds)
        and all(
            _key_for_kind(key) or _kind_named_by(key) == kind
            for key, kind in zip(noted, kinds, strict=True)
        )
    ):
        return noted
    return usual_keys(kinds)
