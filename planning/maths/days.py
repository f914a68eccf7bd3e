"""Calls by day and clock hour, with the days that the records do not wholly cover set aside.

No NumPy here: the pages use it to fill in their forms.
"""

from bisect import bisect_left
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from itertools import accumulate, groupby

DAY = timedelta(days=1)
#: A silence in which so many calls would be usual is a gap in the records, not a quiet spell.
GAP_CALLS = 30
#: Records seldom start or end at midnight, so less evidence will do there.
EDGE_CALLS = 5
#: Records on either side of a longer break are not one series.
LONGEST_BREAK = timedelta(days=28)

Counts = Mapping[tuple[date, int], int]


def hours_in(day: date, zone: tzinfo) -> list[float]:
    """The real length of each clock hour: 0 for one that is skipped, 2 for one that repeats."""
    start, end = (datetime.combine(at, time(), zone).astimezone(UTC) for at in (day, day + DAY))
    if end - start == DAY:
        return [1] * 24
    lengths, step = [0.0] * 24, timedelta(minutes=15)
    for at in range((end - start) // step):
        lengths[(start + at * step).astimezone(zone).hour] += 0.25
    return lengths


def latest_stretch(days: Sequence[date], wanted: int) -> tuple[date, date]:
    """Of days in order: the latest unbroken run that spans `wanted` days, else the longest."""
    runs = [(days[0], days[0])]
    for day in days[1:]:
        if day - runs[-1][1] > LONGEST_BREAK:
            runs.append((day, day))
        runs[-1] = (runs[-1][0], day)
    return max(reversed(runs), key=lambda run: min((run[1] - run[0]).days + 1, wanted))


def usual_day(totals: Iterable[float]) -> float:
    """The size of the median call's day, which neither gaps nor an export's stray calls lower."""
    sizes = sorted(totals)
    return sizes[bisect_left(list(accumulate(sizes)), sum(sizes) / 2)]


def incomplete(counts: Counts, days: Sequence[date], zone: tzinfo) -> set[date]:
    """The days that hold a gap, or on which the records start late or stop early."""
    totals = [sum(counts.get((day, hour), 0) for hour in range(24)) for day in days]
    by_hour = [sum(counts.get((day, hour), 0) for day in days) for hour in range(24)]
    if not (whole := sum(totals)):
        return set(days)
    usual = [usual_day(totals) * calls / whole for calls in by_hour]
    slots = [(day, h) for day in days for h, length in enumerate(hours_in(day, zone)) if length]
    found = set()
    for heard, group in groupby(slots, key=lambda slot: slot in counts):
        run = list(group)
        limit = EDGE_CALLS if run[0] == slots[0] or run[-1] == slots[-1] else GAP_CALLS
        if not heard and sum(usual[hour] for _, hour in run) >= limit:
            found |= {day for day, _ in run}
    return found


@dataclass(frozen=True)
class Days:
    """Consecutive days. Each has 24 rates in calls an hour, None where there is no record."""

    first: date
    rates: Sequence[Sequence[float | None]]

    @classmethod
    def of(cls, counts: Counts, days: Sequence[date], gaps: set[date], zone: tzinfo) -> "Days":
        rates = [
            [
                counts.get((day, hour), 0) / length if length and day not in gaps else None
                for hour, length in enumerate(hours_in(day, zone))
            ]
            for day in days
        ]
        return cls(days[0], rates)

    @property
    def last(self) -> date:
        return self.first + (len(self.rates) - 1) * DAY

    def totals(self) -> dict[date, float]:
        """The sum of the rates of each day that is on record."""
        return {
            self.first + at * DAY: sum(filter(None, rates))
            for at, rates in enumerate(self.rates)
            if any(rate is not None for rate in rates)
        }

    def usual_week(self) -> list[float | None]:
        """The mean rate of each of the 168 hours from Monday 00:00."""
        seen: list[list[float]] = [[] for _ in range(168)]
        for at, day in enumerate(self.rates, self.first.weekday()):
            for hour, rate in enumerate(day):
                if rate is not None:
                    seen[at % 7 * 24 + hour].append(rate)
        return [sum(rates) / len(rates) if rates else None for rates in seen]
