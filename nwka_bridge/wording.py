"""Counts, lists and users' text, as messages and drawings show them."""

from __future__ import annotations

from collections.abc import Sequence


def counted(count: float, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def some(names: Sequence[object], most: int = 5) -> str:
    return ", ".join(map(repr, names[:most])) + (", ..." if len(names) > most else "")


def printable(text: object) -> str:
    """The text with control characters as escapes."""
    shown = str(text)
    if shown.isprintable():
        return shown
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in shown)


def class_of(thing: object) -> str:
    """An object's class with its library, as "ete4's Tree": several libraries have a `Tree`."""
    library, name = type(thing).__module__.partition(".")[0], type(thing).__name__
    return name if library in ("builtins", "__main__") else f"{library}'s {name}"
