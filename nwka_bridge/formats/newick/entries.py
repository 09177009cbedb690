"""One value of a node, with all that is needed to write it back as it was."""

from __future__ import annotations

from enum import Enum, IntEnum, auto
from typing import Any

NAME, LENGTH, SUPPORT, UNKNOWN = "Name", "Length", "Support", "Unknown"
FIELD_OF_KEY = {"name": NAME, "length": LENGTH, "support": SUPPORT}


class Place(IntEnum):
    """`label[BEFORE_COLON]:[AFTER_COLON]length[AFTER_LENGTH]`"""

    BEFORE_COLON = 0
    AFTER_COLON = 1
    AFTER_LENGTH = 2


class Form(Enum):
    LABEL = auto()  # Before the colon, outside brackets: `95/100`.
    OUTSIDE = auto()  # After the colon, outside brackets.
    AMPERSAND = auto()  # [&key=value]
    BRACKET = auto()  # [key=value]
    NHX = auto()  # [&&NHX:key=value]
    RICH = auto()  # :length:support:gamma
    BRACES = auto()  # HyPhy's {tag} and jplace's {edge}
    MARK = auto()  # PAML's #1
    SIMMAP = auto()  # :{state,time:state,time}


class Entry:
    """`key` is None for an unnamed value, whose meaning is `role`."""

    __slots__ = (
        "bang",
        "form",
        "group",
        "key",
        "literal",
        "order",
        "place",
        "raw",
        "role",
        "text",
        "value",
    )

    def __init__(
        self,
        key: str | None,
        value: Any,
        text: str,
        raw: str,
        form: Form,
        role: str = UNKNOWN,
    ) -> None:
        self.key = key
        self.value = value
        self.text = text  # Without quotes and escapes.
        self.raw = raw  # With them.
        self.form = form
        self.role = role
        self.place = Place.BEFORE_COLON
        self.order = 0  # Its position among all the node's values.
        self.group = 0  # Which of the node's brackets holds it.
        self.bang = False  # The key came after FigTree's `!`.
        self.literal = False  # The key was quoted, and so never names a standard field.

    @property
    def quoted(self) -> bool:
        return self.form is not Form.NHX and self.raw[:1] in "'\"" and self.raw != self.text


def numbered(entries: list[Entry]) -> dict[str, Entry]:
    """Key the entries in order. A repeat gets a number; an unnamed field has taken number 1."""
    keyed: dict[str, Entry] = {}
    last_number: dict[str, int] = {}
    for entry in entries:
        base = key = entry.role if entry.key is None else entry.key
        if key in keyed or (entry.key is None and key in (LENGTH, SUPPORT)):
            count = last_number.get(base, 1) + 1
            while (key := f"{base}{count}") in keyed:
                count += 1
            last_number[base] = count
        keyed[key] = entry
    return keyed
