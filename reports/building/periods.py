"""Periods by name, counted back from a day."""

from collections.abc import Callable
from datetime import date, timedelta

DAY = timedelta(days=1)


def _month_before(day: date) -> tuple[date, date]:
    last = day.replace(day=1) - DAY
    return last.replace(day=1), last


def _week_before(day: date) -> tuple[date, date]:
    monday = day - day.weekday() * DAY
    return monday - 7 * DAY, monday - DAY


#: Each one's label, and its first and last day. "To date" ends yesterday, the last whole day.
PERIODS: dict[str, tuple[str, Callable[[date], tuple[date, date]]]] = {
    "today": ("Today", lambda day: (day, day)),
    "yesterday": ("Yesterday", lambda day: (day - DAY, day - DAY)),
    "last-week": ("Last week", _week_before),
    "28-days": ("Last 28 days", lambda day: (day - 28 * DAY, day - DAY)),
    "month-to-date": ("Month to date", lambda day: ((day - DAY).replace(day=1), day - DAY)),
    "last-month": ("Last month", _month_before),
    "year-to-date": ("Year to date", lambda day: (date((day - DAY).year, 1, 1), day - DAY)),
    "last-year": ("Last year", lambda day: (date(day.year - 1, 1, 1), date(day.year - 1, 12, 31))),
}


def period_choices() -> list[tuple[str, str]]:
    return [(name, label) for name, (label, _) in PERIODS.items()]


def days_of(period: str, today: date) -> tuple[date, date]:
    return PERIODS[period][1](today)
