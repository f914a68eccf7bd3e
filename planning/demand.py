"""The calls for service that the records hold, as the staffing and forecasting tools count them."""

import calendar
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.db.models import Avg, Count, F, Q, QuerySet
from django.utils import timezone

from agency.errors import BadInput
from agency.models import Dept, Settings
from complaints.models import ClosedAs, Kind
from planning.maths.days import DAY, Counts, Days, incomplete, latest_stretch
from reports.building.wording import counted
from reports.documents.parts import HeatMap
from reports.models import Call

RECENT_DAYS = 56
#: Fewer calls than this give no mean worth offering.
LEAST_CALLS = 20
COUNTED = (
    "Only calls for service are counted, and a combined call counts once. Duplicates, on-view"
    " work and downtime are left out."
)


def today() -> date:
    return timezone.localdate(timezone=Settings.current().zone)


def calls() -> QuerySet[Call]:
    """The calls for service. A combined call appears once for each department."""
    others = (Kind.ADMIN, Kind.ON_VIEW)
    return Call.objects.exclude(kind__in=others).exclude(closed_as=ClosedAs.DUPLICATE)


def police() -> QuerySet[Call]:
    """Imported history names no department, and is taken to be theirs."""
    return calls().exclude(dept=Dept.FIRE)


def hour_name(hour_of_week: int) -> str:
    return f"{calendar.day_name[hour_of_week // 24]} {hour_of_week % 24:02}:00"


def week_map(title: str, values: Sequence[float | None], unit: str) -> HeatMap:
    grid = [values[at : at + 24] for at in range(0, 168, 24)]
    return HeatMap(title, list(calendar.day_abbr), [f"{h:02}" for h in range(24)], grid, unit)


@dataclass(frozen=True)
class History:
    days: Days
    #: What was left out, in sentences.
    remarks: list[str]

    @property
    def period(self) -> str:
        return f"{self.days.first} to {self.days.last}"


def _counts(found: QuerySet[Call]) -> Counts:
    groups = found.filter(second_side=False).values_list("day", "hour").annotate(n=Count("*"))
    return {(day, hour): count for day, hour, count in groups}


def history(
    *, least: int, most: int, beat: str | None = None, until: date | None = None
) -> History:
    """Up to `most` days before today, from the latest records that span `least`."""
    zone, end = Settings.current().zone, min(until or date.max, today() - DAY)
    on_file = list(Call.objects.filter(day__lte=end).values_list("day", flat=True).distinct())
    if not on_file:
        raise BadInput(
            f"There is too little history: the records have no calls up to {end}. Import the"
            " history of your last system, or come back after some weeks of work."
        )
    first, last = latest_stretch(sorted(on_file), least)
    days = [first + at * DAY for at in range((last - first).days + 1)][-most:]
    found = calls().filter(day__range=(days[0], last))
    counts = _counts(found)
    gaps = incomplete(counts, days, zone)
    if not (whole := [day for day in days if day not in gaps]):
        raise BadInput("There is too little history: the records cover no whole day of calls.")
    remarks = []
    if last < max(on_file):
        remarks.append(f"The records after {last} are too few and too much later to be used.")
    if days[0] < whole[0]:
        remarks.append(f"Days before {whole[0]} are only partly on record, and are left out.")
    if last > whole[-1]:
        remarks.append(f"Days after {whole[-1]} are only partly on record, and are left out.")
    days = [day for day in days if whole[0] <= day <= whole[-1]]
    if inner := sorted(gaps.intersection(days)):
        listed = ", ".join(map(str, inner[:5])) + (" and more" if inner[5:] else "")
        remarks.append(
            f"The records have a gap on {counted(len(inner), 'day')} ({listed}). A gap is taken as"
            " unknown, not as a quiet day."
        )
    if end - whole[-1] > 7 * DAY:
        remarks.append(f"The history ends on {whole[-1]}, so this may not describe today.")
    if beat and not (counts := _counts(found.filter(beat=beat.upper()))):
        raise BadInput(f"Beat {beat.upper()} has no calls from {days[0]} to {days[-1]}.")
    return History(Days.of(counts, days, gaps, zone), remarks)


def suggestions() -> dict[str, tuple[Any, str]]:
    """Values from the agency's history, with their sources, by the name of each tool input."""
    try:
        past = history(least=7, most=RECENT_DAYS)
    except BadInput:
        return {}
    source, period = f"from {past.period}", Q(day__range=(past.days.first, past.days.last))
    peak, at = max((rate or 0, at) for at, rate in enumerate(past.days.usual_week()))
    busiest = round(peak, 1), f"from the busiest hour of the week, {hour_name(at)}, {past.period}"
    found: dict[str, tuple[Any, str]] = {"calls_per_hour": busiest, "cases_per_hour": busiest}
    ours, cars = calls().filter(period, second_side=False), police().filter(period)
    if handling := _mean_seconds(ours.filter(routed__gt=F("received")), "received", "routed"):
        found["seconds"] = round(handling), (f"from the time to fill out a form, {past.period}")
    if response := _mean_seconds(cars.filter(arrived__gt=F("received")), "received", "arrived"):
        found["mean_minutes"] = round(response / 60, 1), f"from all police calls, {past.period}"
    worked = cars.filter(unit_seconds__gt=0).aggregate(n=Count("*"), mean=Avg("unit_seconds"))
    sent = cars.filter(cleared__gt=F("dispatched"))
    on_call = worked["mean"] if worked["n"] >= LEAST_CALLS else None
    if on_call := on_call or _mean_seconds(sent, "dispatched", "cleared"):
        found["car_minutes"] = round(on_call / 60, 1), source
        found["sent_per_100"] = round(100 * sent.count() / max(ours.count(), 1)), source
    return {name: offer for name, offer in found.items() if offer[0]}


def _mean_seconds(found: QuerySet[Call], start: str, end: str) -> float | None:
    measured = found.aggregate(n=Count("*"), mean=Avg(F(end) - F(start)))
    return measured["mean"].total_seconds() if measured["n"] >= LEAST_CALLS else None
