from collections import Counter, defaultdict
from typing import Any

from agency.models import Area
from reports.building.catalog import report
from reports.building.scope import Scope
from reports.building.wording import TOP, counted, history_left_out, natural, share, total
from reports.documents.parts import Bars, Column, Document, Row, Series, Table
from reports.operations.sql import fetch, police_unless_asked, within

HANDLERS = {
    "own": "By its own car",
    "other": "By another beat's car",
    "roving": "By a car with no beat",
}
COLUMNS = (
    Column("beat", "Beat", width=0.7),
    Column("calls", "Calls handled", "count"),
    *(Column(key, label, "count") for key, label in HANDLERS.items()),
    Column("own_share", "Share by its own car", "percent"),
    Column("elsewhere", "Its car's calls elsewhere", "count"),
)
NOTE = (
    "A call for service is handled by the police unit whose codes it kept, on the day when that"
    " unit was sent. Calls with no beat are left out. A beat's own car is one that had the beat at"
    " the end of its tour. A car with two beats counts for both when it works elsewhere, and once"
    " in the total."
)


@report(
    "cross-dispatch",
    "Cross-dispatch",
    "How often each beat's calls went to its own car, and how often that car worked elsewhere.",
    group="Operations",
    filters=("area", "beat", "watch", "type", "precedence"),
)
def build(scope: Scope) -> Document:
    scope = police_unless_asked(scope)
    scope.progress("Matching calls with cars")
    # A beat's car works outside the beats asked for, so those filters choose rows, not calls.
    groups = fetch(
        scope,
        "SELECT s.beat, u.beats, count(*) FROM reports_stint AS s JOIN dispatch_unit AS u"
        f" ON u.id = s.tour WHERE {within(scope, 's', but=('area', 'beat'))}"
        " AND work = 'call' AND role = 'primary' AND s.beat <> '' GROUP BY 1, 2",
    )
    shown = _beats_asked_for(scope, groups)
    beats: dict[str, Counter[str]] = defaultdict(Counter)
    pairs: Counter[tuple[str, str]] = Counter()
    away = 0
    for group in groups:
        beat, homes, count = group["beat"], group["beats"], group["count"]
        handler = "own" if beat in homes else "other" if homes else "roving"
        beats[beat].update({"calls": count, handler: count})
        if handler == "other":
            for home in homes:
                beats[home]["elsewhere"] += count
            away += 0 if shown.isdisjoint(homes) else count
            if not shown.isdisjoint([beat, *homes]):
                pairs[" ".join(homes), beat] += count

    keys = ("calls", *HANDLERS, "elsewhere")
    rows: list[dict[str, Any]] = [
        {"beat": beat, **{key: beats[beat][key] for key in keys}}
        for beat in sorted(shown & {*beats}, key=natural)
    ]
    rows = rows and [*rows, total(rows, *keys, beat="Total") | {"elsewhere": away}]
    given = any(group["beats"] for group in groups)
    for row in rows:
        row["own_share"] = share(row["own"], row["calls"])
        if not given:
            row.update(dict.fromkeys(("own", "other", "own_share", "elsewhere")))
    ranked = [row for row in rows[:-1] if row["own_share"] is not None]
    ranked.sort(key=lambda row: row["own_share"])
    table = Table("beats", "By beat", COLUMNS, rows, _chart(ranked[:TOP]), NOTE)
    summary = _summary(rows, ranked) + history_left_out(scope)
    return Document("Cross-dispatch", [table, _pairs(pairs)], summary=summary)


def _beats_asked_for(scope: Scope, groups: list[dict[str, Any]]) -> set[str]:
    shown = {beat for group in groups for beat in (group["beat"], *group["beats"])}
    if "area" in scope.filters:
        areas = Area.objects.filter(name__in=scope.filters["area"])
        shown &= {beat for area in areas for beat in area.beats}
    return shown & {*scope.filters.get("beat", shown)}


def _chart(rows: list[dict[str, Any]]) -> list[Bars]:
    series = [
        Series(label, [share(row[key], row["calls"]) for row in rows])
        for key, label in HANDLERS.items()
        if any(row[key] for row in rows)
    ]
    title, labels = "The beats least served by their own cars", [row["beat"] for row in rows]
    return [Bars(title, labels, series, "percent of calls", stacked=True)] if rows else []


def _pairs(pairs: Counter[tuple[str, str]]) -> Table:
    commonest = sorted(pairs.items(), key=lambda item: (-item[1], item[0]))[:TOP]
    rows: list[Row] = [{"from": homes, "to": beat, "calls": n} for (homes, beat), n in commonest]
    columns = (
        Column("from", "The car's beats"),
        Column("to", "The call's beat"),
        Column("calls", "Calls", "count"),
    )
    return Table("crossings", "The commonest crossings", columns, rows, note=f"At most {TOP}.")


def _summary(rows: list[dict[str, Any]], ranked: list[dict[str, Any]]) -> list[str]:
    if not rows or not rows[-1]["calls"]:
        return ["No car handled a call in these beats in this period."]
    calls = counted(rows[-1]["calls"], "call")
    if not ranked:
        return [f"Cars handled {calls}, but none had been given a beat to call its own."]
    low, high = ranked[0], ranked[-1]
    said = [f"Of {calls}, {rows[-1]['own_share']:g}% were handled by the beat's own car."]
    if low["own_share"] < high["own_share"]:
        said.append(
            f"That share ran from {low['own_share']:g}% in beat {low['beat']} to"
            f" {high['own_share']:g}% in beat {high['beat']}."
        )
    return said
