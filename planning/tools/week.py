"""Lines, operators, dispatchers and cars for each hour of the week, and cars by watch."""

import calendar
from collections.abc import Mapping
from dataclasses import replace
from itertools import groupby
from typing import Any

from agency.errors import BadInput
from planning import demand
from planning.catalog import Finding, Progress, tool
from planning.inputs import Input, percent
from planning.maths import staffing
from planning.maths.days import DAY, Days
from planning.maths.staffing import Traffic
from planning.tools import dispatchers, forecast, phones
from reports.building.wording import counted
from reports.documents.parts import Bars, Column, Document, Series, Table
from reports.models import Watch

SOURCES = (("history", "The last eight weeks"), ("forecast", "Next week's forecast"))
NEEDS = {"lines": "Lines", "operators": "Operators", "dispatchers": "Dispatchers", "cars": "Cars"}


@tool(
    "week",
    "The week's staffing",
    "How many operators, dispatchers and cars does each hour and each watch need?",
    group="Staffing",
    inputs=(
        Input("source", "Take the calls from", "choice", "history", choices=SOURCES),
        Input(
            "growth",
            "Growth in calls, percent",
            optional=True,
            least=-90,
            most=1000,
            help="For a what-if.",
        ),
        phones.SECONDS,
        Input("sent_per_100", "Calls in 100 that get a police car", default=100, least=1, most=200),
        Input(
            "car_minutes",
            "Car minutes a call",
            default=30,
            least=0.1,
            most=1440,
            help="This is the time from dispatch to clear, added up over all of a call's cars.",
        ),
        Input(
            "car_busy",
            "Greatest share of a car's time on calls",
            "share",
            0.4,
            help="The rest is for patrol, stops, reports and meals.",
        ),
        Input("none_free", "Calls that may find no car free", "share", 0.05),
        *(
            replace(one, advanced=True)
            for one in (*phones.GOAL, *dispatchers.DUTIES, phones.BLOCKED)
        ),
        Input(
            "phone_ratio",
            "Telephone calls for each call on record",
            default=1,
            least=0.1,
            most=20,
            advanced=True,
        ),
        *forecast.WHERE_AND_WHEN,
    ),
    suggest=demand.suggestions,
)
def week(given: Mapping[str, Any], progress: Progress) -> Finding:
    rates, past, remarks = _rates(given, progress)
    goal, each, hours = phones.Goal(given), dispatchers.carried(given), []
    for at, usual in enumerate(rates):
        progress("Staffing each hour", at / len(rates))
        rate = usual * (1 + (given["growth"] or 0) / 100)
        phone = Traffic(rate * given["phone_ratio"], given["seconds"])
        street = Traffic(rate * given["sent_per_100"] / 100, 60 * given["car_minutes"])
        needs = (
            staffing.trunks(phone, given["blocked"]),
            goal.needs(phone),
            staffing.dispatchers(rate, each),
            staffing.cars(street, given["car_busy"], given["none_free"]),
        )
        # An hour that had no calls in a few weeks can still have one.
        hour: dict[str, Any] = {"hour": demand.hour_name(at), "calls": rate}
        hours.append(hour | {key: max(need, 1) for key, need in zip(NEEDS, needs, strict=True)})
    watches = _watches(hours)
    peak, quiet = (pick(hours, key=lambda row: row["calls"]) for pick in (max, min))
    seats = {key: sum(row[key] for row in hours) for key in NEEDS}
    said = [
        f"The {which} hour, {row['hour']}, has {row['calls']:,.1f} calls and needs"
        f" {counted(row['operators'], 'operator')}, {counted(row['dispatchers'], 'dispatcher')},"
        f" {counted(row['cars'], 'car')} and {counted(row['lines'], 'line')}."
        for which, row in (("busiest", peak), ("quietest", quiet))
    ]
    said.append(
        f"The week takes {seats['operators']:,} hours of operators, {seats['dispatchers']:,} of"
        f" dispatchers and {seats['cars']:,} of cars. Add people for breaks, training and leave."
    )
    by_hour = Table(
        "hours",
        "Each hour of the week",
        (
            Column("hour", "Hour from", width=1.5),
            Column("calls", "Calls", "number"),
            *(Column(key, label, "count") for key, label in NEEDS.items()),
        ),
        hours,
        [
            demand.week_map(f"{NEEDS[key]} needed", [row[key] for row in hours], key)
            for key in ("cars", "operators", "dispatchers")
            if len({row[key] for row in hours}) > 1
        ],
        f"Operators are to {goal}, and a dispatcher carries {each:g} cases an hour. Each hour is"
        f" staffed for its own average, with at least one of everything. {demand.COUNTED}",
    )
    tables = [_by_watch(watches, given), by_hour]
    document = Document("The week's staffing", tables, {"History": past.period}, said + remarks)
    return Finding(document, {"hours": hours, "watches": watches, "remarks": remarks})


def _rates(
    given: Mapping[str, Any], progress: Progress
) -> tuple[list[float], demand.History, list[str]]:
    if given["source"] == "forecast":
        past, found = forecast.made(given, 7, progress)
        days = Days(past.days.last + DAY, found.rates.tolist())
        remarks = [f"The calls are the forecast for {days.first} to {days.last}."]
        remarks += forecast.trust(found)
    else:
        where = {"beat": given["beat"], "until": given["until"]}
        past = demand.history(least=7, most=demand.RECENT_DAYS, **where)
        days, remarks = past.days, []
        if len(days.rates) < 28:
            remarks.append(f"It rests on only {len(days.rates)} days, so single hours are rough.")
    usual = days.usual_week()
    if None in usual:
        raise BadInput(
            f"There is too little history. The whole days on record, {past.period}, do not cover"
            f" every hour of the week: {demand.hour_name(usual.index(None))} is missing."
        )
    return [rate or 0 for rate in usual], past, remarks + past.remarks


def _watches(hours: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """A watch that runs past midnight belongs to the day on which it starts."""
    names = Watch.by_hour()
    first = next((hour for hour in range(24) if names[hour] != names[hour - 1]), 0)
    rows = []
    for day, weekday in enumerate(calendar.day_name):
        for name, clock in groupby(range(first, first + 24), key=lambda hour: names[hour % 24]):
            own = [hours[(24 * day + hour) % 168] for hour in clock]
            rows.append(
                {"weekday": weekday, "watch": name, "calls": sum(row["calls"] for row in own)}
                | {
                    key: max(row[key] for row in own)
                    for key in ("cars", "operators", "dispatchers")
                }
                | {"mean_cars": sum(row["cars"] for row in own) / len(own)}
            )
    return rows


def _by_watch(rows: list[dict[str, Any]], given: Mapping[str, Any]) -> Table:
    series = [
        Series(name, [row["cars"] for row in rows if row["watch"] == name])
        for name in dict.fromkeys(row["watch"] for row in rows)
    ]
    return Table(
        "watches",
        "By watch",
        (
            Column("weekday", "Starting on"),
            Column("watch", "Watch"),
            Column("calls", "Calls", "count"),
            Column("cars", "Cars", "count"),
            Column("mean_cars", "Cars, average hour", "number"),
            Column("operators", "Operators", "count"),
            Column("dispatchers", "Dispatchers", "count"),
        ),
        rows,
        [Bars("Cars needed, by watch", list(calendar.day_abbr), series, "cars")],
        "A watch is staffed for its busiest hour. There are enough cars that each is on calls no"
        f" more than {percent(given['car_busy'])} of the time, and no more than"
        f" {percent(given['none_free'])} of calls find none free. It assumes that any car can take"
        " any call: a wide city needs more to keep travel short.",
    )
