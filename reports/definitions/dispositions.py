from typing import Any

from agency.models import Disposition, MirCode
from complaints.models import ClosedAs
from reports.building.catalog import report
from reports.building.scope import Scope
from reports.building.wording import (
    NONE,
    TOP,
    counted,
    from_history,
    hours,
    names,
    natural,
    share,
    spoken,
)
from reports.calls.mirror import WORK
from reports.documents.parts import STYLE, Bars, Column, Document, Series, Table
from reports.operations.samples import Group, Sample, measure
from reports.operations.sql import fetch, seconds, within

#: A type needs this many timed events before any is called long.
ENOUGH = 20
#: Interquartile ranges beyond the upper quartile: Tukey's outer fence.
FENCE = 3
RARE_PERCENT = 1
MOST_LISTED = 25
FOREIGN = "Imported code"

FIGURES = (
    Column("name", "Name", width=2.6),
    Column("events", "Events", "count"),
    Column("share", "Share", "percent"),
    Column("median_s", "Median time", "seconds"),
    Column("p90_s", "90th percentile", "seconds"),
    Column("unit_hours", "Unit-hours", "number"),
)
EVENT = (
    Column("number", "Event", width=1.4),
    Column("received", "Received", "moment", 1.7),
    Column("type", "Type"),
    Column("beat", "Beat", width=0.6),
    Column("unit", "First unit", width=0.8),
    Column("disposition", "Disposition", width=1.1),
)
Rows = list[dict[str, Any]]


@report(
    "dispositions",
    "Dispositions",
    "How events ended, the time spent by MIR code, and events that are unusual for their type.",
    group="Operations",
)
def build(scope: Scope) -> Document:
    scope.progress("Measuring events")
    closed = measure(
        scope,
        f"reports_call AS c WHERE {within(scope, 'c')} AND (imported OR closed_as <> '')",
        {name: name for name in ("type", "mir", "disposition", "closed_as", "imported")}
        | {"work": WORK},
        {"id": "id", "time": seconds("dispatched", "cleared"), "spent": "unit_seconds"},
    )
    events = closed.where(lambda group: group["work"] != "downtime")
    endings, labels = _rows(events, _ending(names(Disposition))), names(MirCode)
    coded = closed.where(lambda group: group["mir"] and group["closed_as"] == ClosedAs.CLEARED)
    mirs = _rows(coded, lambda group: (group["mir"], labels.get(group["mir"], "")))
    mirs[:-1] = sorted(mirs[:-1], key=lambda row: -(row["unit_hours"] or 0))

    scope.progress("Looking for unusual events")
    handled = events.where(lambda g: g["imported"] or g["closed_as"] == ClosedAs.CLEARED)
    types = [*handled.split(lambda group: (group["imported"], group["type"])).values()]
    (long, long_count), (rare, rare_count) = _long(scope, types), _rare(scope, types)
    tables = [
        Table(
            "dispositions",
            "By disposition",
            (Column("code", "Code", width=0.8), *FIGURES),
            endings,
            _chart("The commonest dispositions", endings, "events", "events"),
            "This table counts closed events and leaves out downtime. Time runs from the first"
            " dispatch to the close, where both are known and in order. Unit-hours add up the"
            " time of every unit.",
        ),
        Table(
            "mir",
            "Time spent, by MIR code",
            (Column("code", "MIR", width=0.8), *FIGURES),
            mirs,
            _chart("The MIR codes that took the most time", mirs, "unit_hours", "unit-hours"),
            "This table counts the events that a unit cleared, including downtime, by their final"
            " MIR code.",
        ),
        Table(
            "unusual_times",
            "Unusually long for the type",
            (*EVENT, Column("time_s", "Time", "seconds"), Column("usual_s", "Median", "seconds")),
            long,
            note=f"An event is listed if its time is more than {FENCE} interquartile ranges"
            " above the upper quartile and more than twice the median, in a type with"
            f" {ENOUGH} or more timed events in the period. At most {MOST_LISTED} are"
            " listed, the furthest from their type's median first.",
        ),
        Table(
            "unusual_dispositions",
            "Unusual disposition for the type",
            (*EVENT, Column("alike", "Ended so", "count"), Column("of", "Of the type", "count")),
            rare,
            note=f"No more than {RARE_PERCENT}% of the type's events in the period ended this way,"
            f" so the type needs {100 // RARE_PERCENT} events or more. At most {MOST_LISTED} are"
            " listed, the rarest first.",
        ),
    ]
    return Document(
        "Dispositions", tables, summary=_summary(events, endings, mirs, long_count, rare_count)
    )


def _ending(named: dict[str, str]) -> Any:
    def code_and_name(group: Group) -> tuple[str, str]:
        code = group["disposition"]
        if group["imported"]:
            return code or NONE, FOREIGN if code else "Imported with no code"
        if group["closed_as"] != ClosedAs.CLEARED:
            return "", f"Closed as {group['closed_as']}"
        return code or NONE, named.get(code, "")

    return code_and_name


def _rows(events: Sample, key: Any) -> Rows:
    def figures(part: Sample) -> dict[str, Any]:
        median, p90 = part.percentiles("time", 50, 90)
        counts = {"events": len(part), "share": share(len(part), whole)}
        return counts | {"median_s": median, "p90_s": p90, "unit_hours": hours(part.total("spent"))}

    whole = len(events)
    parts: dict[tuple[str, str], Sample] = events.split(key)
    rows = [{"code": code, "name": name, **figures(part)} for (code, name), part in parts.items()]
    rows.sort(key=lambda row: (-row["events"], natural(row["code"]), row["name"]))
    return rows and [*rows, {"code": "Total", "name": "", **figures(events), STYLE: "total"}]


def _label(row: dict[str, Any]) -> str:
    return " ".join(part for part in (row["code"], row["name"]) if part not in ("", NONE, FOREIGN))


def _chart(title: str, rows: Rows, key: str, unit: str) -> list[Bars]:
    top = [row for row in rows[:-1] if row[key]][:TOP]
    series = [Series(unit.capitalize(), [row[key] for row in top])]
    return [Bars(title, [*map(_label, top)], series, unit, horizontal=True)] if top else []


def _long(scope: Scope, types: list[Sample]) -> tuple[Rows, int]:
    found, count = [], 0
    for events in types:
        low, median, high = (value or 0 for value in events.percentiles("time", 25, 50, 75))
        if len(events.known("time")) < ENOUGH or not median:
            continue
        times = events.values("time")
        beyond = times > max(high + FENCE * (high - low), 2 * median)
        count += int(beyond.sum())
        longest = sorted(
            zip(times[beyond].tolist(), events.values("id")[beyond].tolist(), strict=True)
        )
        for time, call in longest[-MOST_LISTED:]:
            found.append((-time / median, call, {"time_s": round(time, 1), "usual_s": median}))
    return _listed(scope, found), count


def _rare(scope: Scope, types: list[Sample]) -> tuple[Rows, int]:
    found, count = [], 0
    for events in types:
        whole = len(events)
        for code, alike in events.split(lambda group: group["disposition"]).items():
            if code and 100 * len(alike) <= RARE_PERCENT * whole:
                count += len(alike)
                figures = {"alike": len(alike), "of": whole}
                calls = sorted(alike.values("id").tolist())[:MOST_LISTED]
                found += [(len(alike) / whole, call, figures) for call in calls]
    return _listed(scope, found), count


def _listed(scope: Scope, found: list[tuple[float, float, Any]]) -> Rows:
    """The rows of the top-ranked calls. Each item of `found` is a rank, a call id and figures."""
    first = sorted(found, key=lambda item: item[:2])[:MOST_LISTED]
    figures = {int(call): more for _, call, more in first}
    rows = fetch(
        scope,
        "SELECT id, number, received, type, beat, first_unit AS unit, disposition FROM reports_call"
        " JOIN unnest(%(ids)s::bigint[]) WITH ORDINALITY AS listed (id, at) USING (id) ORDER BY at",
        ids=[*figures],
    )
    for row in rows:
        row |= figures[row.pop("id")]
    return rows


def _summary(events: Sample, endings: Rows, mirs: Rows, long: int, rare: int) -> list[str]:
    if not endings:
        return ["No call or on-view event of this period has been closed."]
    said = [
        f"Of {counted(len(events), 'closed event')}, the most ({endings[0]['share']:g}%) ended as"
        f" {_label(endings[0])}."
    ]
    if mirs and mirs[0]["unit_hours"]:
        said.append(
            f"{_label(mirs[0])} took the most time: {mirs[0]['unit_hours']:,.1f} unit-hours."
        )
    if len(events.known("time")):
        said.append(
            f"The median event lasted {spoken(endings[-1]['median_s'])} from its first dispatch,"
            f" and {long:,} took unusually long for the type."
        )
    else:
        said.append("None has times of both dispatch and close, so none could be timed.")
    if rare:
        said.append(f"{counted(rare, 'event')} had a disposition that is rare for the type.")
    if imported := len(events.where(lambda group: group["imported"])):
        said.append(
            f"{from_history(imported, len(events))} Its dispositions are the other"
            " system's codes, and it has no MIR codes or unit-hours."
        )
    return said
