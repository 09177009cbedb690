"""What writing and reading a node table agree on."""

from __future__ import annotations

import re
from typing import Any

from ..newick.literals import nhx_value

STRUCTURE_COLUMNS = ("tree", "node", "parent")
STANDARD_COLUMNS = (*STRUCTURE_COLUMNS, "name", "length", "support")
ATTRIBUTE_PREFIX = "attr:"

# Spreadsheets run a cell that starts so. Apostrophes count, so that the guard comes off cleanly.
_FORMULA = re.compile(r"'*(?:\s*[=+\-@\uff1d\uff0b\uff0d\uff20]|[\t\r\n])")

# Numbers as much of Europe writes them: 1.300,5 and 1.300.
WITH_DECIMAL_COMMA = re.compile(
    r"[-+]?[0-9]+(?:[. \xa0\u202f][0-9]{3})*,[0-9]+(?:[eE][-+]?[0-9]+)?"
)
WITH_DOT_GROUPS = re.compile(r"[-+]?[1-9][0-9]{0,2}(?:\.[0-9]{3})+")
WITH_SPACE_GROUPS = re.compile(r"[-+]?[1-9][0-9]{0,2}(?:[\xa0\u202f][0-9]{3})+(?:\.[0-9]+)?")


def with_decimal_point(number: str) -> str:
    """`1.300,5` as `1300.5`."""
    return re.sub(r"[.\s]", "", number).replace(",", ".")


def column_of(key: str) -> str:
    """An attribute's column. BEAST's `length` must not land in the branch length's."""
    clashes = key.lower() in STANDARD_COLUMNS or key.startswith(ATTRIBUTE_PREFIX) or not key
    return ATTRIBUTE_PREFIX + key if clashes else key


def guarded(text: str) -> str:
    return "'" + text if _FORMULA.match(text) else text


def is_guarded(cell: str) -> bool:
    return cell.startswith("'") and bool(_FORMULA.match(cell))


def unguarded(cell: str) -> str:
    return cell[1:] if is_guarded(cell) else cell


def cell_value(cell: str, quoted: bool) -> Any:
    """An attribute's value. Quotes make it text, but for a list, which may need them anyway."""
    if is_guarded(cell) or (quoted and not cell.startswith("{")):
        return unguarded(cell)
    return nhx_value(cell)
