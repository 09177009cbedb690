"""The ticks of a calendar: years, or on a short axis months or days."""

from __future__ import annotations

import math
from datetime import date, timedelta

from matplotlib.ticker import MaxNLocator

from ..model.calendar_dates import start_of

_MONTH_STEPS, _DAY_STEPS = (1, 2, 3, 4, 6), (1, 2, 5, 10, 15)


def calendar_ticks(low: float, high: float, most: int) -> dict[float, str]:
    """About `most` labels, by their decimal year. Each stands where its period begins."""
    months, days = 12 * (high - low), 365 * (high - low)
    month_step = next((step for step in _MONTH_STEPS if months / step <= most), None)
    day_step = next((step for step in _DAY_STEPS if days / step <= most), None)
    if not (month_step and date.min.year <= low and high < date.max.year):
        years = MaxNLocator(most, steps=[1, 2, 5, 10], integer=True).tick_values(low, high)
        return {float(year): f"{year + 0.0:.0f}" for year in years if year == round(year)}
    if day_step:
        starts = [day for day in _days(low, high) if _is_round(day.day, day_step)]
        return {start_of(day): day.isoformat() for day in starts}
    starts = [day for day in _days(low, high) if day.day == 1 and (day.month - 1) % month_step == 0]
    return {start_of(day): day.isoformat()[:7] for day in starts}


def _days(low: float, high: float) -> list[date]:
    """All those of the years that the axis touches."""
    first, last = date(math.floor(low), 1, 1), date(math.floor(high) + 1, 1, 1)
    return [first + timedelta(days) for days in range((last - first).days + 1)]


def _is_round(day: int, step: int) -> bool:
    """The 1st, the 11th and the 21st, but not the 31st, which is too near the next 1st."""
    return (day - 1) % step == 0 and (step == 1 or day + step <= 31)
