"""Dates and times, as people, records systems and spreadsheets write them.

An importer declares an ordinary `Field`, and asks each row for one of:

    row.date("expires")              a date, or None for a blank
    row.date("born", past=True)      the same, with a two-digit year never in the future
    row.moment("received", zone)     a datetime in UTC; `zone` serves where the cell names none

A cell that is no date raises `BadRow`. Whether `03/04/2026` is in March or April is settled by the
rest of its column, else by the file's other dates, else by `--date-order`. Failing all three the
import stops and asks, even under `--skip-bad-rows`. Columns may be joined: `DAY+TIME`.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo

from agency.errors import BadInput

DATE_ORDERS = ("mdy", "dmy")
#: A two-digit year is taken to be at most this far ahead.
YEARS_AHEAD = 20

_MONTH_NAMES = (
    "JANUARY FEBRUARY MARCH APRIL MAY JUNE JULY AUGUST SEPTEMBER OCTOBER NOVEMBER DECEMBER"
)
_MONTHS = {name[:n]: at for at, name in enumerate(_MONTH_NAMES.split(), 1) for n in (3, 4, 9)}
_WEEKDAY = re.compile(r"^(?:MON|TUE|WED|THU|FRI|SAT|SUN)[A-Z]*\.?,? ")
_CLOCK = re.compile(
    r"(?:[ ,]+(?:AT )?|(?<=[0-9])[T:])"
    r"(?P<h>[0-9]{1,2})(?::(?P<m>[0-9]{2})(?::(?P<s>[0-9]{2})(?:[.,](?P<f>[0-9]{1,9}))?)?"
    r"|(?= ?[AP]\.?M))"
    r" ?(?:(?P<half>[AP])\.? ?M\.?)? ?(?P<zone>[A-Z]{1,4})? ?(?P<offset>[+-][0-9:]{1,5})?$"
)
_MILITARY = re.compile(r"(.{6,}[0-9]) ([01][0-9]|2[0-4])([0-5][0-9])([0-5][0-9])?(?: ?HRS?)?")
_COMPACT = re.compile(r"((?:19|20)[0-9]{2})([01][0-9])([0-3][0-9])(?:T?([0-9]{4}|[0-9]{6})(Z?))?")
_SERIAL = re.compile(r"[0-9]{5}(?:[.,][0-9]+)?")
_YEAR_LAST = re.compile(r"([0-9]{1,2})[-/. ]+([0-9]{1,2})[-/. ]+([0-9]{4}|[0-9]{2})(?![0-9])")
_PIECE = re.compile(r"([0-9]+)(?:ST|ND|RD|TH)?|([A-Z]+)|[-/., ']+")
_OFFSETS = {"Z": 0, "UTC": 0, "GMT": 0, "HST": -10, "AKST": -9, "AKDT": -8} | {
    f"{letter}{season}T": hours + (season == "D")
    for letter, hours in (("E", -5), ("C", -6), ("M", -7), ("P", -8))
    for season in "SD"
}
# Not January 1, 1900: Excel counts a February 29 in that year.
_EXCEL_EPOCH = datetime.combine(date(1899, 12, 30), time())


def parse_moment(text: str, order: Callable[[str], str], *, past: bool = False) -> datetime:
    """Naive unless the text names a zone. `order` is asked only of a day and month in figures."""
    text = _WEEKDAY.sub("", " ".join(text.upper().split()))
    if _SERIAL.fullmatch(text):
        return _EXCEL_EPOCH + timedelta(seconds=round(float(text.replace(",", ".")) * 86400))
    if compact := _COMPACT.fullmatch(text):
        text = f"{compact[1]}-{compact[2]}-{compact[3]}"
        if digits := compact[4]:
            text += f" {digits[:2]}:{digits[2:4]}:{digits[4:] or '00'}{compact[5]}"
    elif (military := _MILITARY.fullmatch(text)) and len(re.findall(r"\w+", military[1])) == 3:
        text = f"{military[1]} {military[2]}:{military[3]}:{military[4] or '00'}"
    clock = _CLOCK.search(text)
    day = _day(text[: clock.start()] if clock else text, order, past)
    if not clock:
        return datetime.combine(day, time())
    hour, minute, second = (int(clock[part] or 0) for part in "hms")
    if clock["half"]:
        if hour > 12:
            raise ValueError(text)
        hour = hour % 12 + 12 * (clock["half"] == "P")
    if (hour, minute, second) == (24, 0, 0):
        day, hour = day + timedelta(days=1), 0
    micro = int((clock["f"] or "").ljust(6, "0")[:6])
    zone = _zone(clock["zone"], clock["offset"])
    return datetime.combine(day, time(hour, minute, second, micro), zone)


def in_utc(moment: datetime, zone: tzinfo) -> datetime:
    """A wall-clock time that the autumn change repeats is taken as the first of the two."""
    return (moment if moment.tzinfo else moment.replace(tzinfo=zone)).astimezone(UTC)


def _zone(name: str | None, offset: str | None) -> tzinfo | None:
    if name and (name not in _OFFSETS or (offset and _OFFSETS[name])):
        raise ValueError(name)
    if not offset:
        return timezone(timedelta(hours=_OFFSETS[name])) if name else None
    digits = offset[1:].replace(":", "")
    hours, minutes = (digits[:-2], digits[-2:]) if len(digits) > 2 else (digits, "0")
    return timezone(int(f"{offset[0]}1") * timedelta(hours=int(hours), minutes=int(minutes)))


def _day(text: str, order: Callable[[str], str], past: bool) -> date:
    if _PIECE.sub("", text):
        raise ValueError(text)
    pieces = _PIECE.findall(text)
    numbers = [number for number, _ in pieces if number]
    words = [word for _, word in pieces if word and word != "OF"]
    if len(words) == 1 and words[0] in _MONTHS and len(numbers) == 2:
        month = _MONTHS[words[0]]
        year, day = numbers if len(numbers[0]) == 4 else numbers[::-1]
    elif words or len(numbers) != 3:
        raise ValueError(text)
    elif len(numbers[0]) == 4:
        year, month, day = numbers[0], int(numbers[1]), numbers[2]
    else:
        first, second, year = numbers
        if not _YEAR_LAST.fullmatch(text.rstrip(".")) or min(int(first), int(second)) > 12:
            raise ValueError(text)
        month_first = int(first) == int(second) or order(text) == "mdy"
        month, day = (int(first), second) if month_first else (int(second), first)
    if len(year) == 4 and int(year) >= 1800:
        return date(int(year), month, int(day))
    if len(year) != 2:
        raise ValueError(text)
    today = datetime.now(UTC).date()
    latest = today.year + (0 if past else YEARS_AHEAD)
    found = date(latest - (latest - int(year)) % 100, month, int(day))
    return found.replace(year=found.year - 100) if past and found > today else found


class DateOrders:
    """The order of day and month in each field. `cells` reads the file again, when first needed."""

    def __init__(self, given: str, cells: Callable[[], Iterable[tuple[int, str, str]]]) -> None:
        if given not in ("", *DATE_ORDERS):
            raise BadInput(f"--date-order is mdy or dmy, not {given}.")
        self._given = given
        self._cells = cells
        self._proofs: dict[str, dict[str, str]] | None = None
        self._maybe_codes: set[str] = set()

    def of(self, field: str, example: str) -> str:
        if self._given:
            return self._given
        if self._proofs is None:
            self._proofs = self._survey()
        own = self._proofs[field]
        if len(own) > 1:
            raise BadInput(
                f"{field} has the month first in {own['mdy']} and the day first in {own['dmy']}."
                " Fix the file, or say which is right with --date-order mdy or --date-order dmy."
            )
        others = (found for name, found in self._proofs.items() if name not in self._maybe_codes)
        orders = set(own or (order for found in others for order in found))
        if len(orders) != 1:
            raise BadInput(
                f"{field}: {example} could have the month or the day first, and no other date "
                "settles it. Say which with --date-order mdy or --date-order dmy."
            )
        return orders.pop()

    def _survey(self) -> dict[str, dict[str, str]]:
        proofs: dict[str, dict[str, str]] = defaultdict(dict)
        for number, field, text in self._cells():
            if not (found := _YEAR_LAST.match(_WEEKDAY.sub("", text.upper()))):
                continue
            first, second = int(found[1]), int(found[2])
            if len(found[3]) == 2 and "/" not in text and ":" not in text:
                self._maybe_codes.add(field)  # 13-01-26 may be a case number
            if 1 <= min(first, second) <= 12 < max(first, second) <= 31:
                order = "dmy" if first > 12 else "mdy"
                proofs[field].setdefault(order, f"row {number} ({found[0]})")
        return proofs
