"""Dates as people and programs spell them: `2020-07-15`, `2020/07`, `15 Jul 2020`, `20200715`."""

from __future__ import annotations

import re
from datetime import date
from typing import Any, NamedTuple

from .values import is_number

_MONTHS = (
    *("january", "february", "march", "april", "may", "june"),
    *("july", "august", "september", "october", "november", "december"),
)
_YEAR, _MONTH, _DAY = r"(?P<year>[0-9]{4})", r"(?P<month>[0-9]{1,2})", r"(?P<day>[0-9]{1,2})"
_MONTH_IN_WORDS, _GAP = r"(?P<month>[a-z]{3,9})", r"[-/., ]{0,2}"
_ANY_YEAR = r"(?P<year>-[0-9]{1,12}|[0-9]{3,4})"  # LSD2's intervals can reach far back.
_HOUR = r"(?:[T ][0-9]{1,2}:[0-9][0-9:.+Z-]*)?"
_SPELLINGS = [
    re.compile(spelling, re.I).fullmatch
    for spelling in (
        rf"{_ANY_YEAR}[-/.]{_MONTH}[-/.]{_DAY}{_HOUR}",  # 2020-07-15
        rf"{_ANY_YEAR}[-/]{_MONTH}(?:[-/]XX)?",  # 2020-07; Nextstrain's 2020-07-XX
        rf"{_YEAR}[-/]XX(?:[-/]XX)?",
        rf"{_MONTH}[-/]{_YEAR}",  # 07/2020
        rf"(?:{_DAY}{_GAP})?{_MONTH_IN_WORDS}{_GAP}{_YEAR}",  # GenBank's 15-Jul-2020 and Jul-2020
        rf"{_MONTH_IN_WORDS}{_GAP}{_DAY}[-/., ]{{1,2}}{_YEAR}",  # July 15, 2020
        rf"{_YEAR}{_GAP}{_MONTH_IN_WORDS}(?:{_GAP}{_DAY})?",  # 2020-Jul-15
    )
]
_YEAR_LAST = re.compile(r"([0-9]{1,2})[-/.]([0-9]{1,2})[-/.]([0-9]{4})").fullmatch
_DIGITS_ALONE = re.compile(r"((?:1[5-9]|2[01])[0-9]{2})([0-9]{2})([0-9]{2})").fullmatch
_CALENDAR_REPEATS = 400  # Years. Python's own dates do not go back before the year 1.


class Period(NamedTuple):
    """A day, a month or a year. Both fields are in years, with a fraction."""

    middle: float
    duration: float


def period_in(value: Any) -> Period | None:
    """None for a number, and for a date that could be either of two, as `03/04/2020` could."""
    if isinstance(value, date):
        return _period(value.year, value.month, value.day)
    text = value.strip() if isinstance(value, str) else ""
    if match := _YEAR_LAST(text):
        first, second, year = map(int, match.groups())
        readings = {_period(year, first, second), _period(year, second, first)} - {None}
        return readings.pop() if len(readings) == 1 else None
    for spelling in _SPELLINGS if text else ():
        if match := spelling(text):
            return _period_of_parts(**match.groupdict())
    return None


def day_in_digits(value: Any) -> Period | None:
    """`20200715`, for a caller who knows that the value is a date and no mere number."""
    match = _DIGITS_ALONE(digits_of(value))
    return _period(*map(int, match.groups())) if match else None


def digits_of(value: Any) -> str:
    """The digits of a whole number, be it an int, a float or text. Empty for any other value."""
    if is_number(value):
        return str(int(value)) if 0 <= value < 1e15 and value == int(value) else ""
    return value if isinstance(value, str) and value.isdecimal() else ""


def start_of(day: date) -> float:
    return day.year + _days_before(day) / _days_in(day.year)


def _period_of_parts(year: str, month: str | None = None, day: str | None = None) -> Period | None:
    if month is None:
        return Period(int(year) + 0.5, 1)
    named = (number for number, name in enumerate(_MONTHS, 1) if name.startswith(month.lower()))
    number = int(month) if month.isdigit() else next(named, 0)
    return _period(int(year), number, None if day is None else int(day))


def _period(year: int, month: int, day: int | None) -> Period | None:
    like_it = 2000 + year % _CALENDAR_REPEATS
    try:
        first = date(like_it, month, 1 if day is None else day)
    except ValueError:
        return None
    days = (date(like_it + month // 12, month % 12 + 1, 1) - first).days if day is None else 1
    in_year = _days_in(like_it)
    return Period(year + (_days_before(first) + days / 2) / in_year, days / in_year)


def _days_before(day: date) -> int:
    return day.timetuple().tm_yday - 1


def _days_in(year: int) -> int:
    return date(year, 12, 31).timetuple().tm_yday
