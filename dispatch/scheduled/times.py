"""From a time on the agency's clock to a moment. No Django here.

A time that the clocks skip comes as much later as they jumped. One that they show twice is the
first of the two.
"""

from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

from agency.errors import refuse

#: Without a year, a date further off than this is more likely a slip for one that has passed.
FURTHEST_WITHOUT_YEAR = timedelta(days=180)


@dataclass(frozen=True)
class OnTheClock:
    """A time of day, with as much of its date as was typed."""

    clock: time
    month: int | None = None
    day: int | None = None
    year: int | None = None


def moment_of(day: date, clock: time, zone: ZoneInfo) -> datetime:
    return datetime.combine(day, clock, zone).astimezone(UTC)


def next_moment(when: timedelta | OnTheClock, now: datetime, zone: ZoneInfo) -> datetime:
    if isinstance(when, timedelta):
        return now.astimezone(UTC) + when
    today = now.astimezone(zone).date()
    if when.month is None or when.day is None:
        days = [today, today + timedelta(days=1)]
    else:
        days = []
        for year in [when.year] if when.year else [today.year, today.year + 1]:
            with suppress(ValueError):
                days.append(date(year, when.month, when.day))
        if not days:
            refuse(f"THERE IS NO DATE {when.month}/{when.day}")
    # In the hour that comes twice, a time that has passed once is still to come.
    moments = (moment_of(d, when.clock.replace(fold=fold), zone) for d in days for fold in (0, 1))
    found = next((moment for moment in moments if moment > now), None)
    if found is None:
        refuse("THAT TIME HAS PASSED")
    if not when.year and found - now > FURTHEST_WITHOUT_YEAR:
        meant = f"{found.astimezone(zone):%m/%d/%Y}"
        refuse(f"THAT TIME HAS PASSED OR IS FAR OFF: IF YOU MEAN {meant}, TYPE THE YEAR")
    return found


def repeats(
    clock: time, weekdays: Collection[int], after: datetime, last_day: date | None, zone: ZoneInfo
) -> Iterator[datetime]:
    """Each moment after the given one. Monday is weekday 0."""
    day = after.astimezone(zone).date()
    while weekdays and (last_day is None or day <= last_day):
        if day.weekday() in weekdays and (moment := moment_of(day, clock, zone)) > after:
            yield moment
        day += timedelta(days=1)
