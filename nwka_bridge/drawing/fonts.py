"""Setting users' text in a picture: as text, and in fonts that have its characters."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

from matplotlib import get_data_path, rcParams
from matplotlib.font_manager import FontProperties, findfont, fontManager, get_font
from matplotlib.textpath import text_to_path

_MEASURING_SIZE = 10


class Lettering:
    """matplotlib's font, then any installed font that adds a character; `lacking` are the rest."""

    def __init__(self, texts: Iterable[str]) -> None:
        self._families = list(rcParams["font.family"])
        lacking = set("".join(texts)) - {" "}
        for family in self._families:
            lacking -= _held_by(family, lacking)
        for family in _installed_families() if lacking else ():
            if found := _held_by(family, lacking):
                self._families.append(family)
                if not (lacking := lacking - found):
                    break
        self.lacking = sorted(lacking)
        self._font = FontProperties(family=self._families, size=_MEASURING_SIZE)
        self._widths: dict[str, float] = {}

    def style(self, size: float) -> dict[str, Any]:
        """Given to each text, since a caller's figure is rendered later, under its own settings."""
        return {"size": size, "family": self._families, "parse_math": False, "usetex": False}

    def width(self, text: str, size: float) -> float:
        """In points."""
        if text not in self._widths:
            with glyph_warnings_off():
                measured = text_to_path.get_text_width_height_descent(text, self._font, False)
            self._widths[text] = measured[0] / _MEASURING_SIZE
        return self._widths[text] * size


def _held_by(family: str, characters: set[str]) -> set[str]:
    with suppress(ValueError, OSError, RuntimeError):  # The font is missing or unreadable.
        font = get_font(findfont(FontProperties(family=[family]), fallback_to_default=False))
        return {char for char in characters if font.get_char_index(ord(char))}
    return set()


def _installed_families() -> list[str]:
    """Without matplotlib's own, which are for mathematics, or fonts that draw only boxes."""
    return sorted(
        {
            font.name
            for font in fontManager.ttflist
            if (font.style, font.weight) == ("normal", 400)
            and not font.fname.startswith(get_data_path())
            and "lastresort" not in font.name.lower().replace(" ", "")
        }
    )


@contextmanager
def glyph_warnings_off() -> Iterator[None]:
    """matplotlib warns of each character apart; we warn once of them all."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        yield
