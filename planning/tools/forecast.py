"""Calls by day and by hour of the week, for the weeks after the records end."""

from collections.abc import Mapping
from dataclasses import asdict
from datetime import date
from typing import TYPE_CHECKING, Any

from agency.errors import BadInput
from agency.models import Settings
from planning import demand
from planning.catalog import Finding, Progress, tool
from planning.inputs import Input
from planning.maths.days import DAY, hours_in
from reports.building.wording import counted
from reports.documents.parts import STYLE, Column, Document, Lines, Row, Series, Table

if TYPE_CHECKING:
    from planning.maths.forecast import Forecast

NAMES = {
    "last_week": "Same as last week",
    "average": "Moving average",
    "smoothing": "Exponential smoothing",
    "box_jenkins": "Box-Jenkins",
}
WHERE_AND_WHEN = (
    Input("beat", "Beat", "text", optional=True, help="If empty, the whole city is used."),
    Input("until", "Use history up to", "date", optional=True, advanced=True),
)
RANGE = (
    Column("calls", "Calls expected", "number"),
    Column("low", "From", "count"),
    Column("high", "To", "count"),
)
SHOWN_DAYS = 56


def made(
    given: Mapping[str, Any], days: int, progress: Progress
) -> tuple[demand.History, "Forecast"]:
    progress("Counting calls")
    from planning.maths import forecast as maths

    past = demand.history(
        least=maths.LEAST_DAYS + days,
        most=maths.MOST_DAYS + 7 * maths.TRIALS + days,
        beat=given["beat"],
        until=given["until"],
    )
    try:
        return past, maths.forecast(
            past.days.rates, days, lambda done: progress("Trying each method on past weeks", done)
        )
    except BadInput as error:
        raise BadInput(" ".join([str(error), *past.remarks])) from error


@tool(
    "forecast",
    "Forecast of calls",
    "How many calls will the coming weeks bring, by day and by hour?",
    group="Forecasts",
    inputs=(Input("weeks", "Weeks ahead", "whole", 1, least=1, most=8), *WHERE_AND_WHEN),
)
def forecast(given: Mapping[str, Any], progress: Progress) -> Finding:
    past, found = made(given, 7 * given["weeks"], progress)
    zone, score = Settings.current().zone, found.scores[found.method]
    dates = [past.days.last + (at + 1) * DAY for at in range(len(found.rates))]
    totals = (found.rates * [hours_in(day, zone) for day in dates]).sum(axis=1)
    days = [
        {"day": day, "weekday": f"{day:%A}", "calls": calls, "low": low, "high": high}
        for day, calls, low, high in zip(dates, totals, *score.daily.interval(totals), strict=True)
    ]
    from_monday = [(at - dates[0].weekday()) % 7 for at in range(7)]
    week = found.rates.reshape(-1, 7, 24).mean(axis=0)[from_monday].ravel()
    hours = [
        {"hour": demand.hour_name(at), "calls": calls, "low": low, "high": high}
        for at, (calls, low, high) in enumerate(
            zip(week, *score.hourly.interval(week), strict=True)
        )
    ]
    day, hour = (max(rows, key=lambda row: row["calls"]) for rows in (days, hours))
    where = f"beat {given['beat'].upper()}" if given["beat"] else "the city"
    said = [
        f"Expect about {totals.sum():,.0f} calls in {where} from {dates[0]} to {dates[-1]}.",
        f"The busiest day should be {day['weekday']} {day['day']}, with {day['low']:,.0f} to"
        f" {day['high']:,.0f} calls. The busiest hour should be {hour['hour']}, with"
        f" {hour['low']:,.0f} to {hour['high']:,.0f}.",
        *trust(found),
        *past.remarks,
    ]
    tables = [_days(past, dates, days), _methods(past, found), _hours(hours)]
    figures = {
        "method": found.method,
        "trials": len(found.origins),
        "errors": {name: asdict(score) for name, score in found.scores.items()},
        "days": days,
        "hours": hours,
        "remarks": past.remarks,
    }
    return Finding(Document("Forecast of calls", tables, {"History": past.period}, said), figures)


def trust(found: "Forecast") -> list[str]:
    ours, plain = found.scores[found.method], found.scores["last_week"]
    missed = "{0.daily.mean:,.1f} calls a day and {0.hourly.mean:,.1f} an hour".format
    if found.method == "last_week":
        said = [f"No method did better than repeating last week, which missed by {missed(ours)}."]
    else:
        said = [
            f"The method that did best on past weeks is {NAMES[found.method]}. It missed by"
            f" {missed(ours)} on average. Repeating the week before missed by {missed(plain)}."
        ]
    if (tried := found.origins[-1] - found.origins[0] + len(found.rates)) < 28:
        said.append(
            f"The history is short: the methods could be tried on only {tried} days, so the choice"
            " and the ranges are rough."
        )
    return said


def _days(past: demand.History, dates: list[date], rows: list[dict[str, Any]]) -> Table:
    zone, came = Settings.current().zone, []
    earlier = [
        dates[0] - back * DAY for back in range(min(SHOWN_DAYS, len(past.days.rates)), 0, -1)
    ]
    for day, rates in zip(earlier, past.days.rates[-SHOWN_DAYS:], strict=True):
        hours = zip(rates, hours_in(day, zone), strict=True)
        known = [rate * length for rate, length in hours if rate is not None]
        came.append(sum(known) if known else None)
    ahead = ([None] * len(came) + [row[column.key] for row in rows] for column in RANGE)
    series = [Series("Came", came + [None] * len(rows)), Series("Forecast", *ahead)]
    return Table(
        "days",
        "By day",
        (Column("day", "Day", "date"), Column("weekday", "Weekday"), *RANGE),
        rows,
        [Lines("Calls a day", earlier + dates, series, "calls")],
        "Nine days in ten should fall in the range, judging by the errors on past weeks."
        f" Holidays, weather and big events are not foreseen. {demand.COUNTED}",
    )


def _methods(past: demand.History, found: "Forecast") -> Table:
    rows: list[Row] = []
    for name, label in NAMES.items():
        row: dict[str, Any] = {"method": f"{label} (could not be fitted)"}
        if score := found.scores.get(name):
            row = {"method": label, STYLE: "marked" if name == found.method else ""}
            for key, miss in (("day", score.daily), ("hour", score.hourly)):
                row |= {f"{key}_miss": miss.mean, f"{key}_share": miss.share and 100 * miss.share}
        rows.append(row)
    return Table(
        "methods",
        "How far each method missed on past weeks",
        (
            Column("method", "Method", width=1.8),
            Column("day_miss", "Calls a day", "number"),
            Column("day_share", "Share, by day", "percent"),
            Column("hour_miss", "Calls an hour", "number"),
            Column("hour_share", "Share, by hour", "percent"),
        ),
        rows,
        note=f"Each method forecast {len(found.rates)} days ahead from"
        f" {counted(len(found.origins), 'starting day')}, the first"
        f" {past.days.first + found.origins[0] * DAY}, knowing only what came before. The"
        " marked method had the smallest error, counting days and hours together. It was"
        " picked on these same trials, so it may do a little worse from now on.",
    )


def _hours(rows: list[dict[str, Any]]) -> Table:
    return Table(
        "hours",
        "By hour of the week",
        (Column("hour", "Hour from"), *RANGE),
        rows,
        [demand.week_map("Calls expected", [round(row["calls"], 1) for row in rows], "calls")],
        "Each day's calls are spread over its hours in the pattern of recent weeks. Nine hours in"
        " ten should fall in the range.",
    )
