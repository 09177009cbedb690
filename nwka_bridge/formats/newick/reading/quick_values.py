"""The values of a node that `has_only_pairs`, for those who do not ask how they were spelled.

Property tests hold them equal to the values of the node's `Entry`s.
"""

from __future__ import annotations

import re
from typing import Any

from ..literals import bare_value, scalar
from .general_brackets import PLAIN_PAIRS
from .quick_brackets import OWN_KEYS, nhx_texts

_BODIES = re.compile(r"\[([^\]]*)\]").findall


def quick_values(source: str, typed: bool, with_fields: bool = False) -> dict[str, Any] | None:
    """None if a key is repeated, or a bracket holds more than plain pairs.

    `with_fields` leaves in the keys `name` and `support`.
    """
    bodies = _BODIES(source)
    is_nhx = bodies[0][:2] == "&&"
    values = _nhx_values(bodies[0], typed) if is_nhx else _plain_values(bodies, typed)
    if values and not (with_fields or OWN_KEYS.isdisjoint(values)):
        return {key: value for key, value in values.items() if key not in OWN_KEYS}
    return values


def _nhx_values(body: str, typed: bool) -> dict[str, Any] | None:
    values: dict[str, Any] | None = nhx_texts(body) if body.isprintable() else None
    if values and typed:
        for key, text in values.items():
            values[key] = scalar(text)
    return values


def _plain_values(bodies: list[str], typed: bool) -> dict[str, Any] | None:
    values: dict[str, Any] = {}
    for body in bodies:
        for _, key, decimal, raw in PLAIN_PAIRS(body):
            if not key or key in values:
                return None
            if decimal:
                values[key] = float(decimal) if typed else decimal
            elif raw[:1] == '"':
                values[key] = raw[1:-1]
            else:
                values[key] = bare_value(raw, spec=False)[0] if typed else raw
    return values
