from typing import Any

from agency.models import EventType, MirCode
from reports.building.catalog import report
from reports.building.scope import Scope
from reports.building.wording import (
    NONE,
    POLICE,
    TOP,
    counted,
    history_left_out,
    hours,
    names,
    natural,
    share,
    spoken,
)
from reports.documents.parts import STYLE, Bars, Column, Document, Series, Table
from reports.operations.sql import fetch, police_unless_asked, seconds, within

SUMS = ("assignments", "backups", "timed", "seconds")
FIGURES = (
    Column("assignments", "Assignments", "count"),
    Column("backups", "As backup", "count"),
    Column("share", "Share", "percent"),
    Column("hours", "Hours as backup", "number"),
    Column("mean_s", "Average time", "seconds"),
)
NOTE = (
    "The unit whose codes the event kept is its primary unit, and every other unit that cleared it"
    " is a backup. Its time runs from dispatch to clear, and falls on the day when it was sent."
    f" Downtime, units that were freed, and those still assigned are left out. {POLICE}"
)


@report(
    "backup",
    "Backup assignments",
    "How often and how long units backed up others, by car, beat and type.",
    group="Operations",
)
def build(scope: Scope) -> Document:
    scope = police_unless_asked(scope)
    scope.progress("Counting assignments")
    time, backup = seconds("started", "ended"), "FILTER (WHERE role = 'backup')"
    groups = fetch(
        scope,
        f"""SELECT unit, beat, type, {", ".join(f"sum({key})::float8 AS {key}" for key in SUMS)}
        FROM (SELECT unit, beat, type, count(*) AS assignments, count(*) {backup} AS backups,
                count({time}) {backup} AS timed, coalesce(sum({time}) {backup}, 0) AS seconds
            FROM reports_stint AS s WHERE {within(scope, "s")}
                AND work <> 'downtime' AND role IN ('primary', 'backup') GROUP BY 1, 2, 3) AS parts
        GROUP BY GROUPING SETS (unit, beat, type)""",
    )
    tables = [
        _table("units", "unit", "Car", groups),
        _table("beats", "beat", "Beat", groups),
        _table("types", "type", "Type", groups),
    ]
    summary = _summary(tables) + history_left_out(scope)
    return Document("Backup assignments", tables, summary=summary)


def _figures(sums: dict[str, float]) -> dict[str, Any]:
    return {
        "assignments": int(sums["assignments"]),
        "backups": int(sums["backups"]),
        "share": share(sums["backups"], sums["assignments"]),
        "hours": hours(sums["seconds"]),
        "mean_s": round(sums["seconds"] / sums["timed"], 1) if sums["timed"] else None,
    }


def _table(name: str, key: str, label: str, groups: list[dict[str, Any]]) -> Table:
    parts = [group for group in groups if group[key] is not None]
    parts.sort(key=lambda group: (-group["backups"], natural(group[key])))
    rows = [{key: group[key] or NONE, **_figures(group)} for group in parts]
    top = [row for row in rows if row["backups"]][:TOP]
    spent = Series("As backup", [row["backups"] for row in top])
    title = f"The {label.lower()}s with the most backups"
    chart = Bars(title, [row[key] for row in top], [spent], "assignments")
    if rows:
        whole = _figures({figure: sum(group[figure] for group in parts) for figure in SUMS})
        rows.append({key: "Total", **whole, STYLE: "total"})
    columns = [Column(key, label), *FIGURES]
    if key == "type":
        named = names(MirCode, EventType)
        rows = [{**row, "name": named.get(row[key], "")} for row in rows]
        columns.insert(1, Column("name", "Name", width=2.2))
    note = NOTE if key == "unit" else ""
    return Table(name, f"By {label.lower()}", columns, rows, [chart] if top else [], note)


def _summary(tables: list[Table]) -> list[str]:
    units, beats, types = (list(table.rows) for table in tables)
    if not units:
        return ["No unit cleared an event in this period."]
    whole = units[-1]
    said = [
        f"Of {counted(whole['assignments'], 'assignment')}, {whole['backups']:,}"
        f" ({whole['share']:g}%) were as backup."
    ]
    if whole["mean_s"] is not None:
        said[0] += (
            f" They took {whole['hours']:,.1f} unit-hours, or {spoken(whole['mean_s'])} on average."
        )
        said.append(
            f"Car {units[0]['unit']} gave the most backup. It was most often needed in beat"
            f" {beats[0]['beat']}, and for the type {types[0]['name'] or types[0]['type']}."
        )
    return said
