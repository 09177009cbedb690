"""Dates as years with a fraction, and intervals as programs write them."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection
from typing import Any

from .calendar_dates import day_in_digits, digits_of, period_in
from .values import is_number

_FIRST_LIKELY_YEAR, _LAST_YEAR = 1000, 9999
_DIGITS_OF_DATES = 6, 8  # 200715, 202007 and 15072020
_END = r"\s*([^\s,|(){}\[\]]+)\s*"
_INTERVAL = re.compile(
    rf"""
      [^,(){{}}\[\]]* [({{\[] {_END} , {_END} [)}}\]]    # {{1,2}}, [1, 2], or LSD2's 1.5(1,2)
    | {_END} [,|] {_END}                                 # PastML's 1|2
    """,
    re.VERBOSE,
)


def time_in(value: Any) -> float | None:
    """The number in `1.5` or `"1.5"`, and for a date the middle of its day or month."""
    try:
        number = float(value) if isinstance(value, str) or is_number(value) else None
    except (ValueError, OverflowError):
        number = None
    if number is None:
        period = period_in(value)
        return period.middle if period else None
    return number if abs(number) < 1e300 else None


def year_in(value: Any) -> float | None:
    """The decimal year of a value that is known to be a date, so that `20200715` is a day."""
    year = time_in(value)
    if year is None or year <= _LAST_YEAR:
        return year
    day = day_in_digits(value)
    return day.middle if day else None


def vagueness_of(value: Any) -> float:
    """By how many years a date may be off: half a month for `2020-07`."""
    period = period_in(value)
    return period.duration / 2 if period else 0


def are_calendar_dates(values: Collection[Any], is_key_of_dates: bool) -> bool:
    """Whether these values of one key are for `year_in`, and not plain numbers in any unit."""
    if any(map(period_in, values)):
        return True
    if is_key_of_dates:
        are_like_dates = all(len(digits_of(value)) in _DIGITS_OF_DATES for value in values)
        return are_like_dates or any(map(day_in_digits, values))
    return all((year_in(value) or 0) >= _FIRST_LIKELY_YEAR for value in values)


def may_be_date(value: Any) -> bool:
    """Whether it could be meant as one, as `unknown` and a list could not."""
    return not isinstance(value, list) and any(map(str.isdigit, str(value)))


def unreadable_date(value: Any) -> str:
    """What to say of a value that `year_in` does not take."""
    cure = "write it year first, as 2020-07-15, 2020-07 or 2020.5"
    return f"{value!r} is ambiguous or no date: {cure}"


def interval_in(
    value: Any, end_in: Callable[[Any], float | None] = time_in
) -> tuple[float, float] | None:
    """The lower and the upper end."""
    if isinstance(value, str) and (match := _INTERVAL.fullmatch(value.strip())):
        value = [end.strip("'\"") for end in match.groups() if end]
    if not isinstance(value, (list, tuple)) or len(value) != 2:
        return None
    first, second = map(end_in, value)
    return None if first is None or second is None else (min(first, second), max(first, second))
