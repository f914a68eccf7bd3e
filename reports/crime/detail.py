"""One offense in detail: when, where, how, and what was taken."""

from calendar import day_abbr
from collections.abc import Collection, Mapping

from django.db.models import Sum

from complaints.cases import codes
from complaints.cases.models import Figure
from reports.building.scope import Scope
from reports.crime import lines
from reports.crime.offenses import UNKNOWN, margin, offences, ranked, tally
from reports.documents.parts import STYLE, Column, HeatMap, Row, Table

COUNT = Column("offences", "Offenses", "count")
SHARE = Column("share", "Share", "percent")
#: Each table's name and heading, the case's column, and its codes.
ASPECTS = (
    ("location", "Type of location", "case__location_type", codes.LOCATIONS),
    ("entry_point", "Point of entry", "case__entry_point", codes.ENTRY_POINTS),
    ("method", "Method", "case__method", codes.METHODS),
)
HOURS = 4


def detail(scope: Scope, key: str) -> list[Table]:
    name = lines.LINES[key].name
    found = offences(scope, key).filter(day__range=(scope.first, scope.last))
    counts = tally(found, "line", *(column for _, _, column, _ in ASPECTS))
    if not counts:
        return []

    def table(slug: str, heading: str, at: int, names: Mapping[str, str]) -> Table:
        rows = [
            {slug: names.get(code, UNKNOWN), "offences": count}
            | {"share": round(100 * count / counts.total(), 1)}
            for code, count in ranked(margin(counts, at))
        ]
        columns = [Column(slug, heading, width=4), COUNT, SHARE]
        return Table(f"detail_{slug}", f"{name}: {heading.lower()}", columns, rows)

    tables = [_times(name, tally(found, "day__iso_week_day", "case__hour"))]
    if len(kinds := lines.parts(key)) > 1:
        tables.append(table("kind", "Kind", 0, {kind: lines.LINES[kind].name for kind in kinds}))
    for at, (slug, heading, _, names) in enumerate(ASPECTS, 1):
        if any(margin(counts, at)):
            tables.append(table(slug, heading, at, names))
    taken = Figure.objects.filter(line__in=lines.parts("P00"), case__in=found.values("case"))
    values = taken.values_list("line").annotate(lost=Sum("stolen"), back=Sum("recovered"))
    rows: list[Row] = [
        {"property": lines.LINES[line].name, "stolen": int(lost), "recovered": int(back)}
        for line, lost, back in values.order_by("-lost", "line")
    ]
    if rows:
        columns = [
            Column("property", "Property", width=4),
            Column("stolen", "Stolen", "money"),
            Column("recovered", "Recovered", "money"),
        ]
        note = "What was taken in these offenses, and how much of it has been recovered since."
        tables.append(Table("detail_property", f"{name}: property", columns, rows, note=note))
    return tables


def _times(name: str, counts: Mapping[tuple[int, ...], int]) -> Table:
    days = {day: day_abbr[day - 1] for day in range(1, 8)}
    spans: dict[str, Collection[int | None]] = {
        f"{hour:02}:00 to {hour + HOURS - 1:02}:59": range(hour, hour + HOURS)
        for hour in range(0, 24, HOURS)
    }
    spans |= {"Time unknown": (None,), "Any time": (*range(24), None)}
    rows: list[Row] = []
    for span, hours in spans.items():
        row = {
            short.lower(): sum(n for (d, hour), n in counts.items() if d == day and hour in hours)
            for day, short in days.items()
        }
        rows.append({"time": span, **row, "offences": sum(row.values())})
    rows[-1] = {**rows[-1], STYLE: "total"}
    heat = HeatMap(
        f"{name} by weekday and hour",
        list(days.values()),
        [f"{hour:02}" for hour in range(24)],
        [[counts.get((day, hour), 0) for hour in range(24)] for day in days],
        "offenses",
    )
    columns = [Column(short.lower(), short, "count", 0.7) for short in days.values()]
    return Table(
        "detail_time",
        f"{name}: day and time",
        [Column("time", "Time", width=2), *columns, COUNT],
        rows,
        [heat],
    )
