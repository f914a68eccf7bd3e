"""What the simulator found, as sentences, tables and figures."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from planning.maths.simulation.replicate import Estimate, Outcome
from reports.building.wording import counted, natural, spoken
from reports.documents.parts import STYLE, Bars, Column, Format, Row, Series, Table

#: Above this percent of time busy, waits swing widely and take long to settle.
STRAINED = 90
RANGE = (
    "The likely range is a 95% confidence interval for the average. It allows for chance in the"
    " simulation, and not for a wrong input."
)
AVERAGE = (
    Column("mean_s", "Average", "seconds"),
    Column("low_s", "Likely from", "seconds"),
    Column("high_s", "Likely to", "seconds"),
)
P90 = Column("p90_s", "9 in 10 within", "seconds")
GROUP = {
    "staff": Column("staff", "On duty", "number"),
    "busy": Column("busy", "Busy on average", "number"),
    "use": Column("use", "Time busy", "percent"),
    "most_busy": Column("most_busy", "Most busy at once", "number"),
    "waited": Column("waited", "Had to wait", "percent"),
    "wait_s": Column("wait_s", "Average wait", "seconds"),
    "most_waiting": Column("most_waiting", "Longest queue", "number"),
}
Named = Sequence[tuple[str, Outcome]]


def mean(outcome: Outcome, section: str, name: str, statistic: str) -> float | None:
    found = outcome.get(section, name, statistic)
    return found.mean if found else None


def headline(outcome: Outcome) -> Estimate | None:
    return outcome.get("times", outcome.scenario.model.headline, "mean_s")


def average(found: Estimate | None) -> dict[str, float | None]:
    return {f"{key}_s": getattr(found, key, None) for key in ("mean", "low", "high")}


def busiest(outcome: Outcome) -> tuple[float, str]:
    return max((mean(outcome, "groups", n, "use") or 0, n) for n in outcome.names("groups"))


def figures(outcome: Outcome) -> dict[str, Any]:
    found: dict[str, Any] = {"groups": {}, "times": {}, "shares": {}}
    for section, name, statistic in outcome.values:
        if value := outcome.get(section, name, statistic):
            found[section].setdefault(name, {})[statistic] = asdict(value)
    return found | {"overloaded": outcome.overload or None, "assumed": outcome.scenario.assumed}


def verdict(outcome: Outcome) -> list[str]:
    name = outcome.scenario.model.headline
    if not (found := headline(outcome)):
        return [outcome.overload or "No call came in that could be timed. Simulate more hours."]
    likely = ""
    if found.low is not None and found.high is not None:
        likely = f" (likely {spoken(found.low)} to {spoken(found.high)})"
    use, group = busiest(outcome)
    return [
        f"{name}: {spoken(found.mean)} on average{likely}, and 9 in 10 within"
        f" {spoken(mean(outcome, 'times', name, 'p90_s') or 0)}.",
        f"Busiest: {group}, at work {use:.0f}% of the time.",
        *strain([("", outcome)]),
    ]


def strain(outcomes: Named) -> list[str]:
    near = [name for name, one in outcomes if one.values and busiest(one)[0] > STRAINED]
    which = f"Close to overload: {'; '.join(near)}." if any(near) else "That is close to overload."
    return [
        f"{which} Waits may be longer than shown, and a few more calls would make them much longer."
    ] * bool(near)


def changes(outcomes: Named) -> list[str]:
    """Sentences that compare each scenario with the first one that has a result."""
    said = []
    first: tuple[str, Outcome] | None = None
    for label, outcome in outcomes:
        name = outcome.scenario.model.headline
        if not (found := headline(outcome)):
            said.append(f"{label}: {verdict(outcome)[0]}")
            continue
        change = outcome.change_from(first[1], ("times", name, "mean_s")) if first else None
        text = f"{label}: {spoken(found.mean)} on average"
        if first and change and change.low is not None and change.high is not None:
            way = f"{spoken(abs(change.mean))} {'slower' if change.mean > 0 else 'faster'} than"
            same = change.low <= 0 <= change.high or abs(change.mean) < 0.5
            text += f", {'no clear change from' if same else way} \u201c{first[0]}\u201d"
        else:
            text += f" ({name[0].lower()}{name[1:]})"
        said.append(f"{text}.")
        first = first or (label, outcome)
    return said + strain(outcomes)


def bars(title: str, labels: Sequence[str], rows: Sequence[Row]) -> Bars:
    long = any((row["mean_s"] or 0) > 600 for row in rows)
    values, low, high = (
        [None if row[one.key] is None else row[one.key] / (60 if long else 1) for row in rows]
        for one in AVERAGE
    )
    series = [Series("Average", values, low, high)]
    return Bars(title, labels, series, "minutes" if long else "seconds", horizontal=True)


def side_by_side(outcomes: Named, title: str = "Side by side") -> list[Table]:
    rows: list[Row] = []
    for label, outcome in outcomes:
        use, group = busiest(outcome) if outcome.values else (None, "Overloaded")
        p90 = mean(outcome, "times", outcome.scenario.model.headline, "p90_s")
        figures = {**average(headline(outcome)), "p90_s": p90, "busiest": group, "use": use}
        rows.append({"scenario": label, **figures} | ({} if outcome.values else {STYLE: "marked"}))
    names = " / ".join(dict.fromkeys(one.scenario.model.headline for _, one in outcomes))
    columns = (
        Column("scenario", "Scenario", width=2.5),
        *AVERAGE,
        P90,
        Column("busiest", "Busiest", width=2),
        GROUP["use"],
    )
    labels = [label + " (overloaded)" * bool(one.overload) for label, one in outcomes]
    chart = bars(f"{names}: the average", labels, rows)
    return [
        Table("scenarios", title, columns, rows, [chart], RANGE),
        _across(outcomes, "times", "mean_s", "Average times", "seconds"),
        _across(outcomes, "groups", "use", "Time busy", "percent"),
    ]


def _across(outcomes: Named, section: str, statistic: str, title: str, format: Format) -> Table:
    keyed = {f"scenario_{n}": pair for n, pair in enumerate(outcomes, 1)}
    rows = [
        {"name": name} | {k: mean(one, section, name, statistic) for k, (_, one) in keyed.items()}
        for name in _ordered([name for _, one in outcomes for name in one.names(section)])
    ]
    columns = [Column(key, label, format) for key, (label, _) in keyed.items()]
    return Table(section, title, (Column("name", "Of", width=2.5), *columns), rows)


def detail(outcome: Outcome) -> list[Table]:
    names = _ordered(outcome.names("times"))
    times = [{"measure": name, **_timing(outcome, name)} for name in names]
    groups = [
        {"group": name} | {key: mean(outcome, "groups", name, key) for key in GROUP}
        for name in outcome.names("groups")
    ]
    use = Series("Time busy", [mean(outcome, "groups", n, "use") for n in outcome.names("groups")])
    shares = [
        {"measure": name, **asdict(found)}
        for name in outcome.names("shares")
        if (found := outcome.get("shares", name, "percent"))
    ]
    tables = [
        Table(
            "times",
            "How long calls take",
            (Column("measure", "Time", width=3), *AVERAGE, P90),
            times,
            [bars("Average time, with its likely range", names, times)],
            f"Each time runs from the first ring. {RANGE}",
        ),
        Table(
            "groups",
            "How busy people and cars are",
            (Column("group", "Who", width=2.5), *GROUP.values()),
            groups,
            [Bars("Time busy", outcome.names("groups"), [use], "percent", horizontal=True)],
            "Each figure is the average of the runs. The average wait includes the calls that did"
            " not wait.",
        ),
    ]
    percents = (Column(c.key[:-2], c.label, "percent") for c in AVERAGE)
    columns = (Column("measure", "Share of", width=3), *percents)
    return tables + [Table("shares", "Other results", columns, shares)] * bool(shares)


def assumptions(outcomes: Named) -> tuple[list[str], list[Table]]:
    pairs = dict.fromkeys(pair for _, one in outcomes for pair in one.scenario.assumed.items())
    if not pairs:
        return [], []
    columns = (Column("key", "Key in the file"), Column("reason", "What was assumed", width=3))
    rows = [{"key": key, "reason": reason} for key, reason in pairs]
    said = f"This rests on {counted(len(rows), 'assumption')}, listed under What was assumed."
    return [said], [Table("assumed", "What was assumed", columns, rows)]


def _timing(outcome: Outcome, name: str) -> dict[str, float | None]:
    found = outcome.get("times", name, "mean_s")
    return {**average(found), "p90_s": mean(outcome, "times", name, "p90_s")}


def _ordered(names: Sequence[str]) -> list[str]:
    return sorted(set(names), key=lambda name: ("all calls" not in name, natural(name)))
