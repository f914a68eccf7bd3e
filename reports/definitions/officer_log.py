import math
from collections import Counter
from dataclasses import replace
from datetime import timedelta
from typing import Any

from django.utils import timezone

from dispatch.models import Person
from reports.building.catalog import Option, report
from reports.building.scope import Scope
from reports.building.wording import POLICE, counted, history_left_out, natural, total
from reports.documents.parts import Column, Document, Lines, Row, Series, Table
from reports.operations import options
from reports.operations.sql import (
    STINT_OVERLAPS,
    TOUR_OVERLAPS,
    fetch,
    listing,
    matching,
    of_tours,
    police_unless_asked,
    seconds,
)

OFFICER = Option("officer", "Officer's serial")
UNIT = Option("unit", "Unit's call sign")
ARRESTS = Option("arrests", "Dispositions of an arrest", "A")
CITATIONS = Option("citations", "Dispositions of a citation", "B,E")
TREND_STEPS, LONGEST_BY_WEEK = 12, 190

#: Each count's label, and the assignments that it counts.
COUNTS = {
    "calls": ("Calls", "work = 'call'"),
    "on_view": ("On view", "work = 'on_view'"),
    "stops": ("Traffic stops", "work = 'stop'"),
    "arrests": ("Arrests", "s.disposition = ANY(%(arrests)s)"),
    "citations": ("Citations", "s.disposition = ANY(%(citations)s)"),
}
COUNTED = [Column(key, label, "count") for key, (label, _) in COUNTS.items()]
FIGURES = (
    Column("tours", "Tours", "count"),
    Column("duty_h", "Hours on duty", "number"),
    Column("downtime_h", "Hours of downtime", "number"),
    *COUNTED,
)
CREDITED = Column("credited", "Credited", "count")
LOG = (
    Column("at", "From", "moment", 1.8),
    Column("until", "Until", "time", 0.9),
    Column("unit", "Unit", width=0.7),
    Column("what", "What", width=1.5),
    Column("number", "Event", width=1.1),
    Column("type", "Type", width=0.9),
    Column("location", "Location, or crew", width=2.8),
    Column("time_s", "Time", "seconds", 0.9),
    Column("mir", "MIR", width=0.6),
    Column("disposition", "Disp.", width=0.6),
    Column("case_number", "Case", width=1.1),
)
WHAT = {"call": "Call", "on_view": "On view", "stop": "Traffic stop", "downtime": "Downtime"}
NOTE = (
    "Each officer in a car is credited with all of its work, and the total counts the car once."
    " The counts are of assignments that began in the period. They include work as a backup, but"
    " not assignments from which the unit was freed. Arrests and citations are the unit's own"
    " dispositions. Hours outside the period are not counted. Credited counts the events that name"
    " the officer in S1 or S2, unless they were canceled or were duplicates."
)


def _hours(start: str, end: str) -> str:
    cut = seconds(f"greatest({start}, %(start)s)", f"least({end}, %(end)s, %(now)s)")
    return f"coalesce({cut}, 0) / 3600"


def _counts(test: str = "true") -> str:
    return ", ".join(
        f"count(*) FILTER (WHERE {sql} AND role <> 'freed' AND {test}) AS {key}"
        for key, (_, sql) in COUNTS.items()
    )


CREWS = f"""
SELECT u.officers, count(*) AS tours,
    sum({_hours("u.logged_on_at", "u.logged_off_at")}) AS duty_h,
    coalesce(sum(downtime_h), 0) AS downtime_h,
    {", ".join(f"coalesce(sum({key}), 0)::int AS {key}" for key in COUNTS)}
FROM dispatch_unit AS u LEFT JOIN (
    SELECT tour, {_counts("started >= %(start)s")},
        sum({_hours("started", "ended")}) FILTER (WHERE work = 'downtime') AS downtime_h
    FROM reports_stint AS s WHERE {STINT_OVERLAPS} GROUP BY 1) AS done ON done.tour = u.id
WHERE {TOUR_OVERLAPS} AND {{whose}} GROUP BY 1
"""
DAYS = f"""
SELECT day, {_counts()} FROM reports_stint AS s JOIN dispatch_unit AS u ON u.id = s.tour
WHERE day BETWEEN %(first)s AND %(last)s AND {{whose}} GROUP BY 1
"""
#: Each officer that an event credits. Older events may hold other text there, which is no serial.
CREDITS = """
SELECT DISTINCT serial, c.* FROM complaints_event AS e
CROSS JOIN LATERAL (VALUES (upper(e.s1)), (upper(e.s2))) AS named (serial)
JOIN reports_call AS c ON c.number = e.number AND NOT c.imported
WHERE (e.s1 > '' OR e.s2 > '') AND e.opened_at >= %(start)s AND e.opened_at < %(end)s
    AND e.closed_as NOT IN ('cancelled', 'duplicate') AND serial <> '' AND {matching}
    AND %(unit)s = '' AND (serial = %(officer)s OR %(officer)s = '' AND serial IN (
        SELECT serial FROM dispatch_person UNION SELECT serial FROM agency_user
        UNION SELECT unnest(officers) FROM dispatch_unit))
"""
ENTRIES = f"""
SELECT s.started AS at, s.ended AS until, s.unit, s.work AS what, s.role, s.number, s.type,
    c.location, {seconds("s.started", "s.ended")} AS time_s, s.mir, s.disposition, c.case_number,
    1 AS step, s.id
FROM reports_stint AS s JOIN dispatch_unit AS u ON u.id = s.tour
JOIN reports_call AS c ON c.number = s.number AND NOT c.imported
WHERE {STINT_OVERLAPS} AND {{whose}}
UNION ALL
SELECT at, NULL, u.name, what, '', '', '', array_to_string(u.officers, ' '), NULL, '', '', '',
    step, u.id
FROM dispatch_unit AS u, LATERAL (VALUES (u.logged_on_at, 'Logged on', 0),
    (u.logged_off_at, 'Logged off', -1)) AS logged (at, what, step)
WHERE {TOUR_OVERLAPS} AND {{whose}} AND at IS NOT NULL
UNION ALL
SELECT received, NULL, '', 'Credited', '', number, type, location, NULL, mir, disposition,
    case_number, 1, id
FROM ({{credits}}) AS credits
ORDER BY at, step, id
"""


@report(
    "officer-log",
    "Officer log",
    "An officer's or a unit's day, with on-view work, arrests, citations, downtime and the trend.",
    group="Operations",
    options=(OFFICER, UNIT, ARRESTS, CITATIONS),
    filters=("area", "dept"),
)
def build(scope: Scope) -> Document:
    officer, unit = (options.text(scope, option).upper() for option in (OFFICER, UNIT))
    if not (chosen := bool(officer or unit)):
        scope = police_unless_asked(scope)
    tests = {"%(officer)s = ANY(u.officers)": officer, "u.name = %(unit)s": unit}
    whose = " AND ".join([of_tours(scope), *(sql for sql, given in tests.items() if given)])
    values = {"officer": officer, "unit": unit} | {
        option.name: options.codes(scope, option) for option in (ARRESTS, CITATIONS)
    }
    scope.progress("Adding up tours of duty")
    crews = fetch(scope, CREWS.format(whose=whose), **values)
    credits = CREDITS.format(matching=matching(scope, "c"))
    credited = fetch(scope, f"SELECT serial, number FROM ({credits}) AS credits", **values)
    rows = _officers(crews, credited, officer)
    scope.progress("Finding the trend")
    trend = _trend(scope, whose, values)
    entries = listing(scope, ENTRIES.format(whose=whose, credits=credits), values, _entry)
    note = (
        "The log lists each assignment that overlaps the period, and the log-on and log-off of"
        " each tour that does."
    )
    log = [Table("log", "The log", LOG, entries, note=note)] if chosen else []
    named = (Column("officer", "Serial", width=0.9), Column("name", "Name", width=2))
    table = Table("officers", "By officer", (*named, *FIGURES, CREDITED), rows, note=NOTE)
    summary = _summary(rows, chosen) + history_left_out(scope)
    return Document("Officer log", [table, *log, trend], summary=summary)


def _officers(
    crews: list[dict[str, Any]], credited: list[dict[str, Any]], only: str
) -> list[dict[str, Any]]:
    keys = [column.key for column in FIGURES]
    names = dict(Person.objects.values_list("serial", "name"))
    cars: dict[str, list[Row]] = {}
    for crew in crews:
        for serial in [only] if only else crew["officers"]:
            cars.setdefault(serial, []).append(crew)
    credits, nothing = Counter(row["serial"] for row in credited), dict.fromkeys(keys, 0)
    serials = sorted(cars.keys() | credits.keys(), key=natural)
    sums = ((serial, total(cars.get(serial, [nothing]), *keys)) for serial in serials)
    rows = [
        {"officer": serial, "name": names.get(serial, ""), **{key: row[key] for key in keys}}
        | {"credited": credits[serial]}
        for serial, row in sums
    ]
    events = len({row["number"] for row in credited})
    whole = total(crews or [nothing], *keys, officer="Total", name="", credited=events)
    return [*rows, whole] if crews or credited else []


def _trend(scope: Scope, whose: str, values: dict[str, Any]) -> Table:
    """Every step is as long as the others, so that a short last one does not look like a slump."""
    last = min(scope.last, timezone.localdate(timezone=scope.zone))
    length = (last - scope.first).days + 1
    step = timedelta(weeks=1 if length <= LONGEST_BY_WEEK else 4)
    first = last + timedelta(days=1) - step * max(TREND_STEPS, math.ceil(length / step.days))
    sql = DAYS.format(whose=whose)
    days = fetch(replace(scope, first=first, last=last), sql, **values)
    begun = min((row["day"] for row in days), default=last + step)
    steps = {
        at: dict.fromkeys(COUNTS, 0)
        for at in range((begun - first) // step, (last - first) // step + 1)
    }
    for row in days:
        for key in COUNTS:
            steps[(row["day"] - first) // step][key] += row[key]
    rows: list[Row] = [{"from": first + at * step, **counts} for at, counts in steps.items()]
    series = [Series(one.label, [row[one.key] for row in rows]) for one in COUNTED[1:]]
    starts = [row["from"] for row in rows]
    chart = Lines("On-view work, arrests and citations", starts, series, "assignments")
    return Table(
        "trend",
        "Trend by week" if step.days == 7 else "Trend by four weeks",
        (Column("from", "From", "date"), *COUNTED),
        rows,
        [chart] if len(rows) > 1 else [],
        f"Each row is {step.days} days, counted back from the period's last day. They cover the"
        f" period and at least {TREND_STEPS} rows, but none before the first work on record.",
    )


def _entry(row: dict[str, Any]) -> Row:
    role = row["role"] if row["role"] != "primary" else ""
    row["what"] = ", ".join(filter(None, [WHAT.get(row["what"], row["what"]), role]))
    return {column.key: row[column.key] for column in LOG}


def _summary(rows: list[dict[str, Any]], chosen: bool) -> list[str]:
    if not rows:
        who = "That officer or unit was not" if chosen else "No unit was"
        return [f"{who} logged on in this period."]
    whole, on_duty = rows[-1], sum(bool(row["tours"]) for row in rows[:-1])
    nouns = ("call", "on-view event", "traffic stop", "arrest", "citation")
    calls, on_view, stops, arrests, citations = map(counted, (whole[key] for key in COUNTS), nouns)
    return [
        f"{counted(on_duty, 'officer')} worked {counted(whole['tours'], 'tour')}, with"
        f" {whole['duty_h']:,.1f} unit-hours on duty and {whole['downtime_h']:,.1f} of downtime.",
        f"Units were assigned to {calls}, {on_view} and {stops}, and recorded {arrests}"
        f" and {citations}.",
        *([] if chosen else [f"Name an officer or a unit for the log of each event. {POLICE}"]),
    ]
