"""A least support, which users give as a probability, a percentage or `70%` for either."""

from __future__ import annotations

import math
from decimal import Decimal
from typing import NamedTuple


class Threshold(NamedTuple):
    """`key` is the attribute that holds the supports, if not the usual ones."""

    support: float
    key: str | None = None
    fits_either_scale: bool = False

    @classmethod
    def of(cls, support: float | str, key: str | None = None) -> Threshold:
        text = str(support).strip()
        try:
            number = float(text.removesuffix("%"))
        except ValueError:
            number = math.nan
        if math.isnan(number):
            raise ValueError(f"a support must be a number, as 70, 0.7 or 70% is, not {support!r}")
        return cls(number, key, text.endswith("%"))

    def on_scale(self, highest: float) -> float:
        """The number for a tree whose supports reach `highest`."""
        if self.fits_either_scale and highest <= 1:
            return float(Decimal(repr(self.support)) / 100)
        return self.support

    def doubt(self, highest: float) -> str | None:
        """What to say if it seems meant for another scale than that of such a tree."""
        least, kind = self.support, "support" if self.key is None else repr(self.key)
        if self.fits_either_scale:
            doubt = f"a {kind} of {highest:g} is no percentage, so {least:g}% is taken as {least:g}"
            return doubt if highest > 100 else None
        if 0 < highest <= 1 < least:
            return (
                f"no {kind} is above 1, so all are below {least:g}: is {least / 100:g} meant? "
                f"{least:g}% fits either scale"
            )
        if 0 < least < 1 < highest:
            return (
                f"a {kind} is as high as {highest:g}, so few can be below {least:g}: "
                f"is {least * 100:g} meant? {least * 100:g}% fits either scale"
            )
        return None
