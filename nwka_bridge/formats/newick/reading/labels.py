"""What a bare label can be, other than a name: supports, a taxon's id, or PAML's mark."""

from __future__ import annotations

import re

from ....model.paml import MARK
from ....model.supports import SLOT as SIGN_OR_NUMBER
from ..literals import number

PAML_MARK = re.compile(r"(?<=[ \t])" + MARK)
MARK_AFTER_LENGTH = re.compile(r"(?<=[ \t\r\n0-9.])" + MARK)  # There it needs no space.

# Numbers that a float can surely hold.
_EXPONENT = r"(?:[eE](?:-[0-9]+|\+?0*[0-9]{1,2})|)"
_UNSIGNED = rf"[0-9]{{1,200}}(?:\.[0-9]*|){_EXPONENT}"
FINITE = rf"[-+]?(?:{_UNSIGNED}|\.[0-9]+{_EXPONENT})"

MISSING = "NA"  # Among several supports, it stands for an empty slot.
_SLOT = rf"(?:{FINITE}|{MISSING})"
_SEVERAL = re.compile(
    rf"""
      (?P<usual> [0-9]{{1,9}}\.[0-9]* | [0-9]{{1,9}} ) / [0-9]{{1,9}}         # 95.2/100
    | (?=.*[0-9]) (?: (?P<first> {_UNSIGNED} ) | {MISSING} | )
      /+ {_SLOT} (?:/(?:{_SLOT}|)){{0,999}}                                   # 9/0.5/7, 9//7, 9/NA
    | (?: (?=[A-Za-z]) | (?! {SIGN_OR_NUMBER} / ) )                           # but not */97
      (?P<name> [^/]+ ) / (?P<named> {FINITE} ) (?:/{FINITE}){{0,999}}        # n/97
    """,
    re.VERBOSE,
).fullmatch


def support_of(label: str) -> float | None:
    """The support that a clade's bare label is. It must start with a digit."""
    return number(label) if label[:1].isdigit() else None


def is_odd_number(label: str) -> bool:
    """Whether a label that we take for a name is a number to the hosts, as `.95` is."""
    return label[:1] in ".+-" and number(label) is not None


def is_taxon_id(label: str, nhx_name: str | None) -> bool:
    """Whether a clade's label beside NHX's `support` is its name, as ProPhyle and ETE mean it.

    So `)9606[&&NHX:support=1.0]` is named 9606.
    """
    return label.isdigit() and nhx_name in (None, label)


def supports_in(label: str) -> tuple[str | None, str | None] | None:
    """The name and the first support of a clade's bare `95/100` or `n/97`; None for a mere name.

    IQ-TREE leaves the slot of an absent support empty, so `/100` has no first, nor has `NA/100`.
    `*/0.98` stays whole, as `80/*` does: the sign is no name, and 0.98 is not the first support.
    """
    match = _SEVERAL(label)
    if match is None:
        return None
    usual, first, name, named = match.groups()
    return name, usual or first or named
