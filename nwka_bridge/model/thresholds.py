"""A least support, which users give as a probability, a percentage or `70%` for either."""

from __future__ import annotations

import math
from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

_ROUNDED_UP = 1.1  # Old versions of TreeAnnotator write posteriors such as 1.0002.
_FEWEST_BESIDE_A_STRAY, _SUPPORTS_PER_STRAY = 2, 100


class Scale(NamedTuple):
    """How high a tree's supports reach, but for `strays`: rare values among probabilities."""

    highest: float
    strays: tuple[float, ...] = ()

    @classmethod
    def of(cls, supports: Iterable[float]) -> Scale:
        """0 is on every scale, and so says nothing."""
        telling = [support for support in supports if support > 0]
        high = [support for support in telling if support > _ROUNDED_UP]
        low = [min(support, 1) for support in telling if support <= _ROUNDED_UP]
        are_rare = len(high) <= max(1, len(low) // _SUPPORTS_PER_STRAY)
        if high and not (are_rare and len(low) >= _FEWEST_BESIDE_A_STRAY):
            return cls(max(high))
        return cls(max(low, default=0), tuple(high))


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

    def on_scale(self, scale: Scale) -> float:
        """The number for a tree whose supports are on this scale."""
        if self.fits_either_scale and scale.highest <= 1:
            return float(Decimal(repr(self.support)) / 100)
        return self.support

    def doubt(self, scale: Scale) -> str | None:
        """What to say if it seems meant for another scale than that of such a tree."""
        least, kind = self.support, "support" if self.key is None else repr(self.key)
        highest, strays = scale
        if strays and (self.fits_either_scale or least > 1):
            limit = self.on_scale(scale)
            return (
                f"a {kind} of {max(strays):g} stands out, as the rest are probabilities; "
                f"the limit is {limit:g}" + (f": is {least / 100:g} meant?" if limit > 1 else "")
            )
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
