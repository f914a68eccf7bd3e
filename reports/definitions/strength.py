from collections.abc import Mapping
from datetime import date, timedelta
from typing import Any

from django.db.models import Min
from django.utils import timezone

from dispatch.models import Unit
from reports.building.catalog import Option, report
from reports.building.scope import Scope
from reports.building.wording import POLICE, history_left_out, natural, share
from reports.documents.parts import STYLE, Bars, Column, Document, Lines, Series, Table
from reports.operations import options
from reports.operations.clock import Buckets, Clock, tours
from reports.operations.samples import Array, Sample
from reports.operations.sql import police_unless_asked

LONGEST_BY_DAY = 92
STEP = Option(
    "by",
    "Rows",
    "auto",
    (
        ("auto", f"By day for up to {LONGEST_BY_DAY} days, else by month"),
        *((step, f"By {step}") for step in ("day", "week", "month")),
    ),
)
CREWS = {"one": "One-officer cars", "two": "Two-officer cars", "other": "Other crews"}
FIGURES = (
    Column("area", "Area", width=0.8),
    Column("watch", "Watch", width=0.8),
    *(Column(key, label, "number") for key, label in CREWS.items()),
    Column("cars", "All cars", "number"),
    Column("officers", "Officers", "number"),
)
NOTE = (
    "Each figure is the average number logged on: a car that works half of a watch counts as a"
    " half. Other crews are cars with three or more officers, or with no officer named. Hours"
    f" before the first log-on on record, and hours yet to come, are left out. {POLICE}"
)
#: The hours on duty in each clock hour, for each figure.
Duty = Mapping[str, Array]


@report(
    "strength",
    "Patrol strength",
    "One- and two-officer cars on duty, by day, area and watch.",
    group="Operations",
    options=(STEP,),
    filters=("area", "watch", "dept"),
)
def build(scope: Scope) -> Document:
    scope = police_unless_asked(scope)
    scope.progress("Adding up tours of duty")
    clock = Clock(scope)
    found = tours(scope, area="u.area_id", crew="cardinality(u.officers)")
    split = found.split(lambda group: group["area"])
    areas = {area: _duty(split[area], clock) for area in sorted(split, key=natural)}
    everyone = _duty(found, clock)
    first = Unit.objects.aggregate(at=Min("logged_on_at"))["at"] if found else None
    now = timezone.now()
    recorded = clock.between([(first or now).timestamp()], [now.timestamp()])

    watches = Buckets(clock, lambda at: clock.watches[at.hour])
    overall = [
        {"area": area, "watch": watch, **figures}
        for area, duty in areas.items()
        for watch, figures in _averages(watches, duty, recorded).items()
    ]
    city = [
        {"area": "All", "watch": watch, **figures, STYLE: "total"}
        for watch, figures in _averages(watches, everyone, recorded).items()
    ]
    series = [Series(CREWS[k], [r[k] for r in overall]) for k in CREWS if everyone[k].any()]
    labels = [f"{row['area']} {row['watch']}" for row in overall]
    bars = Bars("Cars on duty, by area and watch", labels, series, "cars", True, len(labels) > 8)
    table = Table(
        "watches", "By area and watch", FIGURES, overall + city, [bars] if series else [], NOTE
    )
    days = _days(scope, clock, areas, everyone, recorded)
    summary = _summary(city, everyone, recorded) + history_left_out(scope)
    return Document("Patrol strength", [table, days], summary=summary)


def _duty(found: Sample, clock: Clock) -> Duty:
    duty = {key: clock.spread(Sample(())) for key in (*CREWS, "cars", "officers")}
    for crew, alike in found.split(lambda group: group["crew"]).items():
        hours = clock.spread(alike)
        duty[{1: "one", 2: "two"}.get(crew, "other")] += hours
        duty["cars"] += hours
        duty["officers"] += crew * hours
    return duty


def _averages(buckets: Buckets[Any], duty: Duty, recorded: Array) -> dict[Any, dict[str, float]]:
    sums = {key: buckets.add(hours) for key, hours in duty.items()}
    return {
        bucket: {key: round(sums[key][bucket] / length, 2) for key in duty}
        for bucket, length in buckets.add(recorded).items()
        if length
    }


def _days(
    scope: Scope, clock: Clock, areas: dict[str, Duty], everyone: Duty, recorded: Array
) -> Table:
    if (step := options.text(scope, STEP)) == "auto":
        step = "day" if (scope.last - scope.first).days < LONGEST_BY_DAY else "month"

    def begins(day: date) -> date:
        back = {"day": 0, "week": day.weekday(), "month": day.day - 1}[step]
        return max(day - timedelta(days=back), scope.first)

    slots = Buckets(clock, lambda at: (begins(at.date()), clock.watches[at.hour]))
    rows = [
        {"day": day, "area": area, "watch": watch, **figures}
        for area, duty in areas.items()
        for (day, watch), figures in _averages(slots, duty, recorded).items()
    ]
    rows.sort(key=lambda row: row["day"])
    trend = _averages(Buckets(clock, lambda at: begins(at.date())), everyone, recorded)
    series = [
        Series(label, [figures[key] for figures in trend.values()])
        for key, label in CREWS.items()
        if everyone[key].any()
    ]
    return Table(
        "days",
        f"By {step}, area and watch",
        (Column("day", "Day" if step == "day" else f"{step.title()} from", "date"), *FIGURES),
        rows,
        [Lines(f"Cars on duty, by {step}", [*trend], series, "cars")] if len(trend) > 1 else [],
        "Days end at midnight, so a watch that runs past it is shared between two days.",
    )


def _summary(city: list[dict[str, Any]], everyone: Duty, recorded: Array) -> list[str]:
    sums = {key: float(hours.sum()) for key, hours in everyone.items()}
    if not sums["cars"]:
        return ["No car was logged on in this period."]
    cars, officers = (sums[key] / float(recorded.sum()) for key in ("cars", "officers"))
    said = [
        f"On average {cars:.1f} cars were on duty, with {officers:.1f} officers. Two-officer cars"
        f" worked {share(sums['two'], sums['cars']):g}% of the hours."
    ]
    low, high = (pick(city, key=lambda row: row["cars"]) for pick in (min, max))
    if round(low["cars"], 1) < round(high["cars"], 1):
        said.append(
            f"The {high['watch']} watch was the strongest, with {high['cars']:.1f} cars, and the"
            f" {low['watch']} watch the thinnest, with {low['cars']:.1f}."
        )
    return said
