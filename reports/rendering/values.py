"""A value as people read it, and as programs do."""

import math
from datetime import date, datetime, time
from decimal import Decimal
from numbers import Integral, Real
from typing import Any

from reports.documents.parts import Format

NUMERIC = ("count", "number", "percent", "seconds", "money")
NOTHING = "Nothing in this period."
UNMEASURED = "\N{EN DASH}"
_STAMPS = {"date": "%Y-%m-%d", "moment": "%Y-%m-%d %H:%M:%S", "time": "%H:%M:%S"}


def plain(value: object, format: Format) -> str | int | float | date | time | None:
    """One of Python's own types, whatever the query or the arithmetic gave."""
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, datetime):
        if format == "date":
            return value.date()
        value = value.replace(microsecond=0)
        return value.time() if format == "time" else value
    if isinstance(value, date | time):
        return value
    if isinstance(value, Integral):
        return int(value)
    if isinstance(value, Real | Decimal):
        return round(float(value), 6) if math.isfinite(value) else None
    return str(value)


def shown(value: Any, format: Format) -> str:
    value = plain(value, format)
    if value is None:
        return UNMEASURED if format in NUMERIC else ""
    if isinstance(value, bool):
        return "Yes" if value else "No"
    if isinstance(value, date | time):
        return value.strftime(_STAMPS[format]) if format in _STAMPS else str(value)
    if isinstance(value, str) or format not in NUMERIC:
        return str(value)
    sign = "-" if value < 0 else ""
    match format:
        case "count":
            return f"{value:,.0f}"
        case "percent":
            return f"{value:,.1f}%"
        case "seconds":
            return sign + _duration(round(abs(value)))
        case "money":
            return f"{sign}${abs(value):,.2f}".removesuffix(".00")
    return f"{value:,.2f}" if 0 < abs(value) < 1 else f"{value:,.1f}"


def _duration(seconds: int) -> str:
    if seconds < 60:
        return f"{seconds}s"
    if seconds < 3600:
        return f"{seconds // 60}m {seconds % 60:02}s"
    hours, minutes = divmod(round(seconds / 60), 60)
    return f"{hours:,}h {minutes:02}m"
