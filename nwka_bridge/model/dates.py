"""Dates as years with a fraction, and intervals as programs write them."""

from __future__ import annotations

import math
import re
from datetime import date
from typing import Any

from .values import is_number

_DAY = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}")
_LAST_YEAR = 9999  # 20200131 is no year.
_END = r"\s*([^\s,|(){}\[\]]+)\s*"
_INTERVAL = re.compile(
    rf"""
      [^,(){{}}\[\]]* [({{\[] {_END} , {_END} [)}}\]]    # {{1,2}}, [1, 2], or LSD2's 1.5(1,2)
    | {_END} [,|] {_END}                                 # PastML's 1|2
    """,
    re.VERBOSE,
)


def start_of(day: date) -> float:
    return _year_at(day, 0)


def _year_at(day: date, part_of_day: float) -> float:
    days_in_year = date(day.year, 12, 31).timetuple().tm_yday
    return day.year + (day.timetuple().tm_yday - 1 + part_of_day) / days_in_year


def time_in(value: Any) -> float | None:
    """The number in `1.5` or `"1.5"`, and for `2020-07-02` the middle of that day."""
    try:
        if isinstance(value, str) and _DAY.fullmatch(value):
            value = date.fromisoformat(value)
        if isinstance(value, date):
            return _year_at(value, 0.5)
        number = float(value) if isinstance(value, str) or is_number(value) else math.nan
    except (ValueError, OverflowError):
        return None
    return number if abs(number) < 1e300 else None


def year_in(value: Any) -> float | None:
    year = time_in(value)
    return year if year is not None and year <= _LAST_YEAR else None


def interval_in(value: Any) -> tuple[float, float] | None:
    """The lower and the upper end."""
    if isinstance(value, str) and (match := _INTERVAL.fullmatch(value.strip())):
        value = [end.strip("'\"") for end in match.groups() if end]
    if not isinstance(value, (list, tuple)) or len(value) != 2:
        return None
    first, second = map(time_in, value)
    return None if first is None or second is None else (min(first, second), max(first, second))
