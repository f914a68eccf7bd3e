import calendar
from collections import Counter
from dataclasses import dataclass
from typing import Any

from reports.building.catalog import report
from reports.building.scope import Scope
from reports.building.wording import NONE, TOP, counted, from_history, natural, share, total
from reports.calls.mirror import WORK
from reports.documents.parts import Bars, Column, Document, HeatMap, Row, Series, Table
from reports.operations.clock import Buckets, Clock, span, tours
from reports.operations.samples import Sample, measure
from reports.operations.sql import STINT_OVERLAPS, fetch, matching, of_tours, within

WEEKDAYS = list(calendar.day_name)
HOURS = [f"{hour:02}" for hour in range(24)]
#: A unit's free time has none of these.
OF_CALLS = {"beat", "rd", "type", "precedence"}
USES = {"calls_h": "On calls", "on_view_h": "On view", "downtime_h": "Downtime"}
USE_OF = {"call": "calls_h", "on_view": "on_view_h", "stop": "on_view_h", "downtime": "downtime_h"}
FIGURES = (
    Column("calls", "Calls", "count"),
    Column("on_view", "On view and stops", "count"),
    Column("unit_hours", "Unit-hours", "number"),
)
KEYS = [column.key for column in FIGURES]


@dataclass(frozen=True)
class Tally:
    """Events by some key, and unit-hours by the same. A key with no hours is not known."""

    calls: Counter[Any]
    on_view: Counter[Any]
    hours: dict[Any, float]
    #: An export with no on-view event at all most likely does not mark them.
    marked: bool

    @classmethod
    def of(cls, events: list[dict[str, Any]], key: Any, hours: dict[Any, float]) -> "Tally":
        calls_only = all(row["imported"] and row["work"] == "call" for row in events)
        tally = cls(Counter(), Counter(), hours, marked=not (events and calls_only))
        for row in events:
            (tally.calls if row["work"] == "call" else tally.on_view)[key(row)] += row["count"]
        return tally

    def row(self, key: Any) -> dict[str, Any]:
        hours = round(self.hours[key], 2) if key in self.hours else None
        on_view = self.on_view[key] if self.marked else None
        return {"calls": self.calls[key], "on_view": on_view, "unit_hours": hours}


@report(
    "workload",
    "Workload",
    "Calls and unit-hours by beat, weekday and hour, and the time left for free patrol.",
    group="Operations",
)
def build(scope: Scope) -> Document:
    scope.progress("Counting calls")
    found = fetch(
        scope,
        f"SELECT beat, weekday, hour, imported, {WORK} AS work, count(*) FROM reports_call AS c"
        f" WHERE {within(scope, 'c')} AND closed_as <> 'duplicate' GROUP BY 1, 2, 3, 4, 5",
    )
    events = [row for row in found if row["work"] != "downtime"]
    scope.progress("Adding up unit-hours")
    clock, whole_units = Clock(scope), OF_CALLS.isdisjoint(scope.filters)
    wanted = f"s.work <> 'downtime' AND {matching(scope, 's', but=('watch',))}"
    ours = of_tours(scope) if whole_units else "false"
    stints = measure(
        scope,
        "reports_stint AS s JOIN dispatch_unit AS u ON u.id = s.tour"
        f" WHERE {STINT_OVERLAPS} AND ({wanted} OR {ours})",
        {"beat": "s.beat", "work": "s.work", "area": "u.area_id", "wanted": wanted, "ours": ours},
        span("s.started", "s.ended"),
    )
    worked = stints.where(lambda group: group["wanted"])
    beats = _beats(events, worked, clock)
    time = _time(scope, stints.where(lambda group: group["ours"]), clock, whole_units)
    week = _week(events, worked, clock)
    return Document("Workload", [beats, *week, time], summary=_summary(events, beats, week, time))


def _beats(events: list[dict[str, Any]], worked: Sample, clock: Clock) -> Table:
    hours = {row["beat"]: 0.0 for row in events if not row["imported"]}
    for beat, stints in worked.split(lambda group: group["beat"]).items():
        if spent := float(clock.spread(stints).sum()):
            hours[beat] = spent
    tally = Tally.of(events, lambda row: row["beat"], hours)
    order = sorted({*hours, *tally.calls, *tally.on_view}, key=natural)
    order.sort(key=lambda beat: (not beat, -tally.calls[beat]))
    rows: list[Row] = [
        {
            "beat": beat or NONE,
            "rank": at if beat else None,
            **tally.row(beat),
            "call_share": share(tally.calls[beat], tally.calls.total()),
            "hour_share": share(hours.get(beat), sum(hours.values())),
        }
        for at, beat in enumerate(order, 1)
    ]
    top = [row for row in rows if row["rank"]][:TOP]
    series = [Series(column.label, [row[column.key] for row in top]) for column in FIGURES[:2]]
    series = series if tally.on_view else series[:1]
    chart = Bars("The busiest beats", [row["beat"] for row in top], series, "events", stacked=True)
    shares = (
        Column("call_share", "Share of calls", "percent"),
        Column("hour_share", "Share of hours", "percent"),
    )
    blank = {"rank": None} | {
        "call_share": 100 if tally.calls else None,
        "hour_share": 100 if any(hours.values()) else None,
    }
    return Table(
        "beats",
        "Beats, ranked by calls",
        (Column("beat", "Beat"), Column("rank", "Rank", "count", 0.6), *FIGURES, *shares),
        rows and [*rows, total(rows, *KEYS, beat="Total", **blank)],
        [chart] if top else [],
        "Duplicates and downtime are left out, and a combined call counts once for each"
        " department. Unit-hours run from dispatch to clear, for every unit on a call, an on-view"
        " event or a traffic stop, and hours outside the period are not counted.",
    )


def _week(events: list[dict[str, Any]], worked: Sample, clock: Clock) -> list[Table]:
    known = bool(worked) or any(not row["imported"] for row in events)
    hours = Buckets(clock, lambda at: (at.weekday(), at.hour)).add(clock.spread(worked))
    tally = Tally.of(events, lambda row: (row["weekday"] - 1, row["hour"]), hours if known else {})
    # A weekday or an hour that the period lacks has no figure, rather than a zero.
    asked = Buckets(clock, lambda at: (at.weekday(), at.hour)).add(clock.wanted)
    slots = {slot for slot, count in asked.items() if count} | {*tally.calls, *tally.on_view}
    cells = {slot: tally.row(slot) for slot in sorted(slots if events or worked else ())}

    def heat(title: str, key: str, unit: str) -> list[HeatMap]:
        grid = [[cells.get((day, at), {}).get(key) for at in range(24)] for day in range(7)]
        days = [name[:3] for name in WEEKDAYS]
        return [HeatMap(title, days, HOURS, grid, unit)] if any(map(any, grid)) else []

    def summed(by: int, key: str, labels: list[str]) -> list[Row]:
        rows = (
            total((row for slot, row in cells.items() if slot[by] == at), *KEYS)
            for at in range(len(labels))
        )
        return [
            {key: label, **{name: row[name] for name in KEYS}}
            for label, row in zip(labels, rows, strict=True)
            if row["calls"] is not None
        ]

    days = Counter(WEEKDAYS[day.weekday()] for day in {at.date() for at in clock.hours})
    weekdays = [
        {**row, "calls_a_day": round(row["calls"] / max(days[row["weekday"]], 1), 1)}
        for row in summed(0, "weekday", WEEKDAYS)
    ]
    return [
        Table(
            "weekdays",
            "By weekday",
            (
                Column("weekday", "Weekday"),
                *FIGURES,
                Column("calls_a_day", "Calls a day", "number"),
            ),
            weekdays,
            [
                *heat("Calls by weekday and hour", "calls", "calls"),
                *heat("Unit-hours by weekday and hour", "unit_hours", "unit-hours"),
            ],
            "These are totals for the period, which may include some weekdays more often than"
            " others. A call falls in the hour of its receipt, and unit-hours in the hours that"
            " were worked.",
        ),
        Table(
            "hours",
            "By hour of the day",
            (Column("hour", "Hour from"), *FIGURES),
            summed(1, "hour", [f"{hour}:00" for hour in HOURS]),
        ),
    ]


def _time(scope: Scope, stints: Sample, clock: Clock, whole_units: bool) -> Table:
    on_duty = tours(scope, area="u.area_id").split(lambda g: g["area"]) if whole_units else {}
    uses = stints.split(lambda group: (group["area"], USE_OF[group["work"]]))
    rows: list[dict[str, Any]] = []
    for area in sorted(on_duty, key=natural):
        spent = {use: clock.spread(uses.get((area, use), Sample(()))).sum() for use in USES}
        if duty := clock.spread(on_duty[area]).sum():
            hours = {"duty_h": duty, **spent, "free_h": max(duty - sum(spent.values()), 0)}
            rows.append({"area": area, **{k: round(float(v), 2) for k, v in hours.items()}})
    labels = USES | {"free_h": "Free patrol"}
    series = [Series(labels[key], [share(r[key], r["duty_h"]) for r in rows]) for key in labels]
    areas = [row["area"] for row in rows]
    chart = Bars("Use of time on duty", areas, series, "percent", stacked=True, horizontal=True)
    rows = rows and [*rows, total(rows, "duty_h", *labels, area="Total")]
    return Table(
        "time",
        "Hours on calls, in downtime and on free patrol",
        (
            Column("area", "Unit's area"),
            Column("duty_h", "On duty", "number"),
            *(Column(key, label, "number") for key, label in labels.items()),
            Column("free_share", "Share free", "percent"),
        ),
        [row | {"free_share": share(row["free_h"], row["duty_h"])} for row in rows],
        [chart] if rows else [],
        "Unit-hours here run from log-on to log-off. Traffic stops count as on view, and other"
        " administrative events as downtime. Free patrol is what is left: for a fire company, its"
        " time in quarters."
        if whole_units
        else "This table is empty because a unit's free time has no beat, RD, type or precedence.",
        left_empty=not whole_units,
    )


def _summary(
    events: list[dict[str, Any]], beats: Table, week: list[Table], time: Table
) -> list[str]:
    if not (rows := list(beats.rows)):
        return ["There were no calls in this period."]
    first, whole = rows[0], rows[-1]
    said = [f"The period had {counted(whole['calls'], 'call')} for service."]
    if whole["on_view"]:
        said[0] += f" Units came upon {counted(whole['on_view'], 'more event')}, stops included."
    if whole["unit_hours"]:
        said[0] += f" Units spent {whole['unit_hours']:,.1f} hours on this work."
    if whole["calls"]:
        day = max(week[0].rows, key=lambda row: row["calls_a_day"])["weekday"]
        hour = max(week[1].rows, key=lambda row: row["calls"])["hour"]
        said.append(f"Calls were heaviest on {day}s, and in the hour from {hour}.")
    if first["rank"] and first["calls"]:
        said.append(
            f"Beat {first['beat']} was the busiest, with {first['call_share']:g}% of calls."
        )
    if free := [f"{r['area']} {r['free_share']:g}%" for r in [*time.rows][:-1] if r["duty_h"]]:
        said.append(f"The share of duty time left free, by area: {', '.join(free)}.")
    if imported := sum(row["count"] for row in events if row["imported"]):
        size = sum(row["count"] for row in events)
        said.append(
            f"{from_history(imported, size)} It names no units, so unit-hours"
            " and free patrol cannot be given for those."
        )
    return said
