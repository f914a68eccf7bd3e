from calendar import monthrange
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta
from typing import Any

from django.db.models import Count, Q, Sum
from django.utils import timezone

from complaints.cases import codes
from reports.building.catalog import report
from reports.building.scope import Scope
from reports.building.wording import counted
from reports.crime import change
from reports.crime.lines import LINES, PART_ONE, parts
from reports.crime.offenses import (
    COUNTED,
    UNKNOWN,
    activity,
    cases,
    not_yet_entered,
    offence_names,
    offences,
    records_begin,
    type_names,
)
from reports.documents.parts import LINKS, STYLE, Bars, Column, Document, Row, Series, Table

TITLE = "Morning report"
MOST_TYPES = 20
COLUMNS = (
    Column("last_24_hours", "Last 24 hours", "count"),
    Column("month", "Month to date", "count"),
    Column("last_month", "Same days last month", "count", 1.2),
    Column("month_last_year", "Same days last year", "count", 1.2),
    Column("year", "Year to date", "count"),
    Column("last_year", "Last year to date", "count"),
    Column("change", "Year's change", "percent"),
)
SPANS = [column.key for column in COLUMNS[:-1]]


def months_before(day: date, months: int) -> date:
    """The same day of that month, or its last."""
    year, month = divmod(day.year * 12 + day.month - 1 - months, 12)
    return date(year, month + 1, min(day.day, monthrange(year, month + 1)[1]))


def _spans(day: date, begun: date | None) -> dict[str, Q]:
    """An earlier period that was only partly recorded is left out: it would look like a rise."""
    month_ago, year_ago = months_before(day, 1), months_before(day, 12)
    earlier = {
        "last_month": (month_ago.replace(day=1), month_ago),
        "month_last_year": (year_ago.replace(day=1), year_ago),
        "last_year": (year_ago.replace(month=1, day=1), year_ago),
    }
    spans = {"month": (day.replace(day=1), day), "year": (day.replace(month=1, day=1), day)}
    spans |= {name: days for name, days in earlier.items() if not begun or begun <= days[0]}
    return {name: Q(day__range=days) for name, days in spans.items()}


def _occurred(since: datetime, until: datetime) -> Q:
    """A case of unknown time is taken if any of its day is."""
    untimed = Q(case__time=None)
    after = Q(day__gt=since.date()) | Q(day=since.date()) & (
        untimed | Q(case__time__gte=since.time())
    )
    last = until - timedelta(microseconds=1)
    return after & (
        Q(day__lt=last.date()) | Q(day=last.date()) & (untimed | Q(case__time__lte=last.time()))
    )


@report(
    "morning",
    TITLE,
    "Part I offenses of the last 24 hours, the month and the year, against earlier ones.",
    group="Crime",
)
def morning(scope: Scope) -> Document:
    until = min(scope.end, timezone.now()).astimezone(scope.zone)
    since = (until.astimezone(UTC) - timedelta(hours=24)).astimezone(scope.zone)
    day = (until - timedelta(microseconds=1)).date()
    begun, recent = records_begin(), _occurred(since, until)
    spans, reach = _spans(day, begun), (date(day.year - 1, 1, 1), day)
    crimes = offences(scope, "part-one").filter(day__range=reach)
    sums = {
        name: Sum("reported", filter=when, default=0)
        for name, when in ({"last_24_hours": recent} | spans).items()
    }
    lines = list(crimes.values("line").annotate(**sums))
    rows = [
        _row("offence", LINES[key].name, (one for one in lines if one["line"] in parts(key)), sums)
        for key in PART_ONE.values()
    ]
    total = _row("offence", LINES["part-one"].name, lines, sums) | {STYLE: "total"}
    series = [
        Series(column.label, [row[column.key] for row in rows])
        for column in COLUMNS[1:3]
        if column.key in spans
    ]
    names = [row["offence"] for row in rows]
    chart = Bars("Part I offenses, month to date", names, series, "offenses", horizontal=True)
    scope.progress("Counting calls")
    calls = _calls(
        scope, reach, {"last_24_hours": Q(received__gte=since, received__lt=until)} | spans
    )
    tables = [
        Table(
            "part_one",
            "Part I offenses",
            [Column("offence", "Offense", width=2.4), *COLUMNS],
            [*rows, total],
            [chart] if lines else [],
            f"{COUNTED} Earlier periods end on the same day of their month.",
        ),
        _latest(scope, crimes.filter(recent).values("case")),
        calls,
    ]
    summary = [
        f"{counted(total['last_24_hours'], 'Part I offense')} in the last 24 hours.",
        *(
            f"This {name}: {total[name]:,}"
            + ("." if before is None else f", against {before:,} by this day last {name}.")
            for name, before in (("month", total["last_month"]), ("year", total["last_year"]))
        ),
        *not_yet_entered(replace(scope, first=day.replace(month=1, day=1), last=day)),
    ]
    facts = {"Last 24 hours": f"{since:%Y-%m-%d %H:%M} to {until:%Y-%m-%d %H:%M}"}
    if None in (total[span] for span in SPANS):
        summary.append(f"The records begin on {begun}. A period that starts earlier has a dash.")
    return Document(TITLE, tables, facts, summary)


def _row(
    key: str, name: str, groups: Iterable[Mapping[str, Any]], spans: Collection[str]
) -> dict[str, Any]:
    found = list(groups)
    counts: dict[str, Any] = dict.fromkeys(SPANS)
    counts |= {span: sum(group[span] for group in found) for span in spans}
    return {key: name, **counts, "change": change.percent(counts["year"], counts["last_year"])}


def _latest(scope: Scope, numbers: Any) -> Table:
    rows: list[Row] = [
        {
            "case": case.number,
            "occurred": f"{case.day} {case.time:%H:%M}" if case.time else str(case.day),
            "offences": offence_names(case.offences),
            "location": case.place,
            "beat": case.beat,
            "clearance": codes.CLEARANCES.get(case.clearance, ""),
            LINKS: {"case": f"/cases/{case.number}"},
        }
        for case in cases(scope).filter(number__in=numbers).order_by("day", "time", "number")
    ]
    columns = [
        Column("case", "Case"),
        Column("occurred", "Occurred", width=1.5),
        Column("offences", "Offenses", width=2.2),
        Column("location", "Location", width=2.2),
        Column("beat", "Beat", width=0.6),
        Column("clearance", "Cleared", width=1.3),
    ]
    return Table("latest", "Part I cases of the last 24 hours", columns, rows)


def _calls(scope: Scope, reach: tuple[date, date], spans: Mapping[str, Q]) -> Table:
    counts = {name: Count("day", filter=when) for name, when in spans.items()}
    found: Any = activity(scope).filter(day__range=reach).values("type").annotate(**counts)
    types, names = sorted(found, key=lambda one: (-one["year"], one["type"])), type_names()
    rows = [
        _row("type", names.get(one["type"], one["type"]) or UNKNOWN, [one], spans)
        for one in types[:MOST_TYPES]
    ]
    if types[MOST_TYPES:]:
        rows.append(_row("type", "All other types", types[MOST_TYPES:], spans))
    if types:
        rows.append(_row("type", "All calls", types, spans) | {STYLE: "total"})
    note = (
        "Calls are counted by the type that they were dispatched as, so they include those that"
        " no clerk has classified yet."
    )
    columns = [Column("type", "Type", width=2.4), *COLUMNS]
    return Table("calls", "Calls by type", columns, rows, note=note)
