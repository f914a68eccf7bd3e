"""Test beats against control beats, before and during a change in patrol."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from datetime import date
from typing import TYPE_CHECKING, Any

from django.db.models import Count, F, Sum

from agency.errors import BadInput
from complaints.cases.models import Figure
from planning import demand
from planning.catalog import Finding, Progress, tool
from planning.inputs import Input
from planning.maths.days import DAY
from reports.building.wording import counted
from reports.crime.lines import parts
from reports.documents.parts import Column, Document, Lines, Series, Table

if TYPE_CHECKING:
    from planning.maths.experiment import Effect

MOST_DAYS = 3 * 366
MEASURES = {
    "response": ("Response time", "minutes"),
    "calls": ("Calls", "a week"),
    "offences": ("Part I offenses", "a week"),
}
GROUPS = ("Test beats", "Control beats")
Week = Sequence[date]
Tally = Mapping[tuple[str, date], float]


@tool(
    "experiment",
    "Patrol experiment",
    "Did more or fewer cars in some beats change response time, calls or offenses?",
    group="Forecasts",
    inputs=(
        Input(
            "test",
            "Test beats",
            "text",
            help="List the beats where patrol changed, with spaces between them.",
        ),
        Input(
            "control",
            "Control beats",
            "text",
            optional=True,
            help="If empty, all the other beats are used.",
        ),
        Input("start", "First day of the change", "date"),
        Input("end", "Last day of the change", "date", optional=True, help="If empty, yesterday."),
        Input(
            "before",
            "Compare with the time from",
            "date",
            optional=True,
            help="If empty, the time before the change is as long as the change itself.",
        ),
    ),
)
def experiment(given: Mapping[str, Any], progress: Progress) -> Finding:
    from planning.maths.experiment import effect, level

    progress("Counting calls and offenses")
    before, during, remarks = _weeks(given)
    weeks = [*before, *during]
    calls, minutes, reached, offences = _tallies(weeks[0][0], weeks[-1][-1])
    groups = _groups(given, {beat for beat, _ in calls if beat})
    sources = {"response": (minutes, reached), "calls": (calls, None), "offences": (offences, None)}
    said, rows, charts, effects = [], [], [], {}
    for key, (name, unit) in MEASURES.items():
        amounts, over = sources[key]
        test, control = (
            [(_sum(amounts, beats, w), 1 if over is None else _sum(over, beats, w)) for w in weeks]
            for beats in groups
        )
        cut = len(before)
        found = effect((test[:cut], control[:cut]), (test[cut:], control[cut:]))
        effects[key] = changes = found and asdict(found)
        said.append(_verdict(name, found))
        row: dict[str, Any] = {"measure": f"{name}, {unit}"}
        for group, own in (("test", test), ("control", control)):
            # With no cases on file at all, offenses are unknown rather than none.
            row[f"{group}_before"] = level(own[:cut]) if amounts else None
            row[f"{group}_during"] = level(own[cut:]) if amounts else None
        rows.append(
            row | {end: changes and 100 * changes[end] for end in ("change", "low", "high")}
        )
        if amounts:
            series = [
                Series(group, [level([week]) for week in own])
                for group, own in zip(GROUPS, (test, control), strict=True)
            ]
            title = f"{name}, week by week. The change began on {given['start']}"
            charts.append(Lines(title, [week[0] for week in weeks], series, unit))
    table = Table(
        "effects",
        "Before and during",
        (
            Column("measure", "Measure", width=2),
            *(
                Column(f"{group}_{when}", f"{group.title()}, {when}", "number")
                for group in ("test", "control")
                for when in ("before", "during")
            ),
            Column("change", "Effect", "percent"),
            Column("low", "From", "percent"),
            Column("high", "To", "percent"),
        ),
        rows,
        charts,
        "The effect is the change in the test beats beyond that in the control beats, with its 95%"
        " confidence interval. It assumes that the two would otherwise have moved together, that"
        " weeks are independent, and that no crime moved from one to the other. Beats picked after"
        " a bad spell tend to improve by themselves. Response time is from receipt to first"
        " arrival, for police calls.",
    )
    facts = {
        "Before": f"{counted(len(before), 'week')}, {before[0][0]} to {before[-1][-1]}",
        "During": f"{counted(len(during), 'week')}, {during[0][0]} to {during[-1][-1]}",
        "Compared": f"{counted(len(groups[0]), 'test beat')}, {len(groups[1])} for control",
    }
    document = Document("Patrol experiment", [table], facts, said + remarks)
    return Finding(document, {"effects": effects, "measures": rows})


def _weeks(given: Mapping[str, Any]) -> tuple[list[Week], list[Week], list[str]]:
    """Those before and those during, counted outward from the change, that have no gap."""
    from planning.maths.experiment import LEAST_WEEKS

    start, end = given["start"], min(given["end"] or date.max, demand.today() - DAY)
    first = given["before"] or start - (end - start + DAY)
    if not first < start <= end:
        raise BadInput(
            "The dates must be in the past, and the time before must start before the change does."
        )
    if (span := (end - first).days + 1) > MOST_DAYS:
        raise BadInput(
            f"The times before and during the change may span {MOST_DAYS:,} days together, not"
            f" {span:,}."
        )
    whole = set(demand.history(least=14 * LEAST_WEEKS, most=span, until=end).days.totals())
    offsets = range(-((start - first).days // 7), ((end - start).days + 1) // 7)
    weeks = ([start + (7 * at + day) * DAY for day in range(7)] for at in offsets)
    kept: list[Week] = [week for week in weeks if whole.issuperset(week)]
    before, during = [w for w in kept if w[0] < start], [w for w in kept if w[0] >= start]
    if min(len(before), len(during)) < LEAST_WEEKS:
        raise BadInput(
            f"There is too little history. It takes {LEAST_WEEKS} whole weeks before the change and"
            f" {LEAST_WEEKS} during it, and the records have {len(before)} and {len(during)}."
        )
    lost = len(offsets) - len(kept)
    return (
        before,
        during,
        [f"The comparison leaves out {counted(lost, 'week')} with incomplete records."]
        * bool(lost),
    )


def _tallies(first: date, last: date) -> tuple[Tally, Tally, Tally, Tally]:
    """By beat and day: calls, minutes to arrive, calls that were reached, and offenses."""
    calls = demand.police().filter(day__range=(first, last)).values_list("beat", "day")
    reached = calls.filter(arrived__gte=F("received"))
    times = list(reached.annotate(total=Sum(F("arrived") - F("received")), n=Count("*")))
    figures = Figure.objects.filter(line__in=parts("part-one"), day__range=(first, last))
    offences = figures.exclude(case__clearance="U").values_list("case__beat", "day")
    return (
        Counter(calls.iterator()),
        {(beat, day): total.total_seconds() / 60 for beat, day, total, _ in times},
        {(beat, day): count for beat, day, _, count in times},
        {(beat, day): count for beat, day, count in offences.annotate(Sum("reported"))},
    )


def _groups(given: Mapping[str, Any], known: set[str]) -> tuple[set[str], set[str]]:
    test, control = (
        set((given[name] or "").upper().replace(",", " ").split()) for name in ("test", "control")
    )
    if unknown := (test | control) - known:
        raise BadInput(f"These beats have no calls in those weeks: {', '.join(sorted(unknown))}.")
    if both := test & control:
        raise BadInput(f"A beat cannot be both test and control: {', '.join(sorted(both))}.")
    if not (test and (control := control or known - test)):
        raise BadInput("It takes at least one test beat and one control beat.")
    return test, control


def _sum(tally: Tally, beats: set[str], week: Week) -> float:
    return sum(tally.get((beat, day), 0) for beat in beats for day in week)


def _verdict(name: str, found: "Effect | None") -> str:
    if found is None:
        return f"{name}: the records hold too little to compare."
    reach = f"{found.low:+.0%} to {found.high:+.0%}"
    if found.low <= 0 <= found.high:
        return f"{name}: no clear effect. Anything from {reach} fits the records."
    return (
        f"{name}: {abs(found.change):.0%} {'higher' if found.change > 0 else 'lower'} in the test"
        f" beats than if they had moved with the control beats. The true effect is likely {reach}."
    )
