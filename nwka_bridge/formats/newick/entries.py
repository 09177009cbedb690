"""One value of a node, with all that is needed to write it back as it was."""

from __future__ import annotations

from typing import Any, Final

NAME, LENGTH, SUPPORT, UNKNOWN = "Name", "Length", "Support", "Unknown"
FIELD_OF_KEY = {"name": NAME, "length": LENGTH, "support": SUPPORT}


# These two are not enums, whose members are too slow to look up for every value.
class Place:
    """`label[BEFORE_COLON]:[AFTER_COLON]length[AFTER_LENGTH]`"""

    BEFORE_COLON: Final = 0
    AFTER_COLON: Final = 1
    AFTER_LENGTH: Final = 2


class Form:
    """How a value was written."""

    LABEL: Final = "label"  # Before the colon, outside brackets: `95/100`.
    OUTSIDE: Final = "outside"  # After the colon, outside brackets.
    AMPERSAND: Final = "ampersand"  # [&key=value]
    BRACKET: Final = "bracket"  # [key=value]
    NHX: Final = "nhx"  # [&&NHX:key=value]
    RICH: Final = "rich"  # :length:support:gamma
    BRACES: Final = "braces"  # HyPhy's {tag} and jplace's {edge}
    MARK: Final = "mark"  # PAML's #1
    SIMMAP: Final = "simmap"  # :{state,time:state,time}


class Entry:
    """`key` is None for a value that came without one. `role` then says what it could be."""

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

    def __init__(self, key: str | None, value: Any, text: str, raw: str, form: str) -> None:
        self.key = key
        self.value = value
        self.text = text  # Without quotes and escapes.
        self.raw = raw  # With them.
        self.form = form
        self.role = UNKNOWN
        self.place = 0  # See `Place`.
        self.order = 0  # Its position among all the node's values.
        self.group = 0  # Which of the node's brackets holds it, counted from 1.
        self.bang = False  # The key came after FigTree's `!`.
        self.literal = False  # The key was quoted, and so never names a standard field.

    def with_role(self, role: str) -> Entry:
        self.role = role
        return self

    @property
    def quoted(self) -> bool:
        return self.form != Form.NHX and self.raw[:1] in "'\"" and self.raw != self.text


def numbered(entries: list[Entry]) -> dict[str, Entry]:
    """The entries by key. A repeated key gets a number: `x=1,x=2` gives `x` and `x2`.

    Supports and lengths without a key start at 2, since the node's own was the first.
    """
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
