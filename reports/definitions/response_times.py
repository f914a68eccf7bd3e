from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from reports.building.catalog import Option, report
from reports.building.scope import Scope
from reports.building.wording import NONE, TOP, counted, minutes, natural, share, spoken
from reports.documents.parts import STYLE, Bars, Chart, Column, Document, Row, Series, Table
from reports.operations import options
from reports.operations.samples import Sample, measure
from reports.operations.sql import HANDLING, seconds, within
from reports.watches.models import Watch

SHARE = Option("goal_percent", "Goal: percent of calls", "85")
URGENT = Option("urgent", "Urgent precedences", "0,1")
URGENT_MINUTES = Option("urgent_minutes", "Goal for urgent calls, minutes", "2.5")
OTHER_MINUTES = Option("other_minutes", "Goal for other calls, minutes", "7.5")

INTERVALS = {
    "handling": HANDLING,
    "delay": seconds("coalesce(routed, received)", "dispatched"),
    "travel": seconds("dispatched", "arrived"),
    "total": seconds("received", "arrived"),
}
STAGES = {"handling": "Call handling", "delay": "Dispatch delay", "travel": "Travel"}
FAULT = """CASE WHEN arrived >= received THEN '' WHEN arrived IS NOT NULL THEN 'negative'
    WHEN dispatched IS NOT NULL THEN 'no_arrival' WHEN imported THEN 'no_times'
    ELSE 'no_unit' END"""
FAULTS = {
    "no_unit": "No unit was sent: cancelled, for information, or still waiting",
    "no_arrival": "A unit was sent, but no arrival was recorded",
    "no_times": "Imported with no time of dispatch or arrival",
    "negative": "The arrival is dated before the call",
}

PRECEDENCE = Column("precedence", "Precedence", width=1.2)
CALLS = (Column("calls", "Calls", "count"), Column("measured", "Measured", "count"))
TOTAL = (Column("median_s", "Median", "seconds"), Column("p90_s", "90th percentile", "seconds"))
WITHIN = Column("within_goal", "Within goal", "percent")
MEDIANS = tuple(Column(f"{stage}_s", label, "seconds") for stage, label in STAGES.items())


@dataclass(frozen=True)
class Goal:
    percent: float
    urgent: list[str]
    urgent_minutes: float
    other_minutes: float

    def seconds(self, precedence: str) -> float:
        return 60 * (self.urgent_minutes if precedence in self.urgent else self.other_minutes)

    def __str__(self) -> str:
        return (
            f"{self.percent:g}% within {self.urgent_minutes:g} minutes for precedence"
            f" {', '.join(self.urgent)}, and {self.other_minutes:g} for the rest"
        )


@report(
    "response-times",
    "Response times",
    "From receipt to first arrival, by precedence, beat and watch, against the goal.",
    group="Operations",
    options=(SHARE, URGENT, URGENT_MINUTES, OTHER_MINUTES),
)
def build(scope: Scope) -> Document:
    goal = Goal(
        options.number(scope, SHARE, 100),
        options.codes(scope, URGENT),
        options.number(scope, URGENT_MINUTES, 1440),
        options.number(scope, OTHER_MINUTES, 1440),
    )
    scope.progress("Measuring calls")
    watches = Watch.by_hour()
    calls = measure(
        scope,
        f"reports_call AS c WHERE {within(scope, 'c')}"
        " AND kind NOT IN ('on_view', 'admin') AND closed_as <> 'duplicate'",
        {
            "precedence": "precedence",
            "beat": "beat",
            "watch": "(%(watches)s::text[])[hour + 1]",
            "imported": "imported",
            "fault": FAULT,
        },
        INTERVALS,
        watches=watches,
    )
    split = calls.split(lambda group: group["precedence"] or NONE)
    precedences = {name: split[name] for name in sorted(split, key=natural)}
    rows = [_row(name, sample, goal) for name, sample in precedences.items()]
    tables = [_precedences(rows, goal)]
    # Hundreds of rows of dashes would tell nobody anything.
    timed = precedences if any(len(calls.known(name)) for name in INTERVALS) else {}
    imported = bool(calls.where(lambda group: group["imported"]))
    tables.append(_stages(timed, imported))
    by_watch = _breakdown("watch", "watches", timed, goal, watches.index)
    by_beat = _breakdown("beat", "beats", timed, goal, natural)
    tables.append(replace(by_beat, charts=_slowest_beats(list(by_beat.rows))))
    tables.append(replace(by_watch, charts=_watch_chart(list(by_watch.rows))))
    if calls and not timed:
        tables[1:] = [replace(table, note="No call could be timed.") for table in tables[1:]]
    tables.append(_unmeasured(calls))
    return Document("Response times", tables, {"Goal": str(goal)}, _summary(rows))


def _row(precedence: str, calls: Sample, goal: Goal) -> dict[str, Any]:
    times, limit = calls.known("total"), goal.seconds(precedence)
    median, p90 = calls.percentiles("total", 50, 90)
    in_time = int((times <= limit).sum())
    met = 100 * in_time >= goal.percent * len(times)
    return {
        "precedence": precedence,
        "calls": len(calls),
        "measured": len(times),
        "median_s": median,
        "p90_s": p90,
        "goal_s": limit,
        "within_goal": share(in_time, len(times)),
        "goal": ("Met" if met else "Missed") if len(times) else None,
    }


def _precedences(rows: list[dict[str, Any]], goal: Goal) -> Table:
    timed = [row for row in rows if row["measured"]]
    chart = Bars(
        "Calls reached within the goal",
        [f"Precedence {row['precedence']}" for row in timed],
        [Series("Within goal", [row["within_goal"] for row in timed])],
        "percent",
        goal=(goal.percent, f"Goal, {goal.percent:g}%"),
    )
    goals = (Column("goal_s", "Goal time", "seconds"), WITHIN, Column("goal", "Goal"))
    return Table(
        "precedences",
        "By precedence",
        (PRECEDENCE, *CALLS, *TOTAL, *goals),
        rows,
        [chart] if timed else [],
        "Response runs from receipt of the call to the first arrival. On-view, administrative and"
        " duplicate events are left out, and a combined call counts once for each department."
        " Times and shares are of the measured calls only.",
    )


def _stages(precedences: dict[str, Sample], imported: bool) -> Table:
    rows: list[Row] = []
    for precedence, calls in precedences.items():
        for stage, label in (STAGES | {"total": "Total"}).items():
            median, p90 = calls.percentiles(stage, 50, 90)
            figures = {"measured": len(calls.known(stage)), "median_s": median, "p90_s": p90}
            style = {STYLE: "total"} if stage == "total" else {}
            rows.append({"precedence": precedence, "stage": label, **figures, **style})
    series = (
        Series(label, [minutes(row["median_s"]) for row in rows if row["stage"] == label])
        for label in STAGES.values()
    )
    shown = [one for one in series if any(value is not None for value in one.values)]
    note = (
        "Call handling runs from opening the form to routing it, dispatch delay from then until"
        " the first unit is sent, and travel from then to the first arrival. Medians do not add up."
    )
    if imported:
        note += " Imported calls have no time of routing: their delay includes the call handling."
    labels = [f"Precedence {name}" for name in precedences]
    return Table(
        "stages",
        "Where the time goes",
        (PRECEDENCE, Column("stage", "Stage", width=2), CALLS[1], *TOTAL),
        rows,
        [Bars("Median of each stage", labels, shown, "minutes")] if shown else [],
        note,
    )


def _breakdown(
    by: str, name: str, precedences: dict[str, Sample], goal: Goal, order: Callable[[str], Any]
) -> Table:
    columns = (PRECEDENCE, Column(by, by.title()), *CALLS, *MEDIANS, *TOTAL, WITHIN)
    rows = []
    for precedence, calls in precedences.items():
        parts = calls.split(lambda group: group[by] or NONE)
        for part in sorted(parts, key=order):
            row = _row(precedence, parts[part], goal) | {by: part}
            row |= {f"{stage}_s": parts[part].percentiles(stage, 50)[0] for stage in STAGES}
            rows.append({column.key: row[column.key] for column in columns})
    note = (
        "The three stages are medians. The median and 90th percentile columns cover the whole"
        " response."
    )
    return Table(name, f"By precedence and {by}", columns, rows, note=note)


def _slowest_beats(rows: list[Row]) -> list[Chart]:
    """For the most urgent of the precedences with the most beats that can be compared."""
    enough = [row for row in rows if row["measured"] >= 5 and row["beat"] != NONE]
    precedence, beats = next(iter(Counter(r["precedence"] for r in enough).most_common()), ("", 0))
    if beats < 2:
        return []
    alike = (row for row in enough if row["precedence"] == precedence)
    slowest = sorted(alike, key=lambda row: -row["median_s"])[:TOP]
    title = f"Slowest beats for precedence {precedence}, of those with five or more calls"
    medians = Series("Median", [minutes(row["median_s"]) for row in slowest])
    return [Bars(title, [row["beat"] for row in slowest], [medians], "minutes")]


def _watch_chart(rows: list[Row]) -> list[Chart]:
    cells = {(r["watch"], r["precedence"]): minutes(r["median_s"]) for r in rows if r["measured"]}
    watches = sorted({watch for watch, _ in cells}, key=Watch.by_hour().index)
    precedences = list(dict.fromkeys(precedence for _, precedence in cells))
    series = [Series(w, [cells.get((w, p)) for p in precedences]) for w in watches]
    labels = [f"Precedence {name}" for name in precedences]
    return [Bars("Median response on each watch", labels, series, "minutes")] if cells else []


def _unmeasured(calls: Sample) -> Table:
    faults = calls.split(lambda group: group["fault"])
    return Table(
        "unmeasured",
        "Calls that could not be measured",
        (Column("reason", "Reason", width=5), CALLS[0]),
        [
            {"reason": why, "calls": len(faults[key])}
            for key, why in FAULTS.items()
            if key in faults
        ],
        note="A missing or negative time is never counted as zero.",
    )


def _summary(rows: list[dict[str, Any]]) -> list[str]:
    calls, measured = (sum(row[key] for row in rows) for key in ("calls", "measured"))
    if not calls:
        return ["There were no calls for service in this period."]
    said = [
        f"Of {counted(calls, 'call')} for service, {measured:,} could be measured and"
        f" {calls - measured:,} could not. The last table says why."
    ]
    for row in rows:
        if row["measured"]:
            said.append(
                f"Precedence {row['precedence']}: half were reached within"
                f" {spoken(row['median_s'])}, and {row['within_goal']:g}% within"
                f" {row['goal_s'] / 60:g} minutes. The goal was {row['goal'].lower()}."
            )
    return said
