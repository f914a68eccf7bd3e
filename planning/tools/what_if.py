"""The agency's own scenario: checked against what happened, and then changed."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from statistics import fmean
from typing import TYPE_CHECKING, Any

from agency.errors import BadInput
from planning.catalog import Finding, Progress, tool
from planning.inputs import SEED, Input, percent
from planning.simulation.inputs import RUNS, listed
from reports.building.wording import counted, minutes, natural, spoken
from reports.documents.parts import STYLE, Bars, Column, Document, Lines, Row, Series, Table

if TYPE_CHECKING:
    from planning.maths.simulation.fitting import Seen
    from planning.maths.simulation.replicate import Outcome
    from planning.simulation.observed import History

#: A simulated median and 90th percentile this near the observed ones count as a match.
CLOSE = 0.25
ALL = "All calls"
POOLS = {"city": "Anywhere in the city", "area": "In their radio area", "beat": "In their beat"}
CHECK = (
    Column("precedence", "Calls", width=1.6),
    Column("calls", "Observed", "count"),
    Column("observed_median_s", "Half within: observed", "seconds"),
    Column("simulated_median_s", "Half within: simulated", "seconds"),
    Column("observed_p90_s", "9 in 10 within: observed", "seconds"),
    Column("simulated_p90_s", "9 in 10 within: simulated", "seconds"),
    Column("match", "Simulation is"),
)


@tool(
    "what-if",
    "What if, on our own calls",
    "How would our response times change with more or fewer cars, or with more calls?",
    group="Simulation",
    inputs=(
        Input("days", "Days of history", "whole", 28, least=1, most=366),
        Input(
            "until",
            "Last day",
            "date",
            optional=True,
            help="If empty, the latest whole day is used.",
        ),
        Input(
            "cars",
            "Cars on duty",
            "whole",
            optional=True,
            least=1,
            most=1500,
            help="Give the average number on duty over the day. If empty, it comes from the"
            " tours of duty, or is estimated.",
        ),
        Input("pool", "Cars answer calls", "choice", "city", choices=tuple(POOLS.items())),
        Input(
            "more_cars",
            "Changes in cars to try",
            "text",
            "2, 5, -2",
            optional=True,
            help="These cars are added on every watch. A minus sign takes cars away.",
        ),
        Input("more_calls", "Changes in calls to try, percent", "text", "10", optional=True),
        Input("dept", "Department", "choice", "P", choices=(("P", "Police"), ("F", "Fire"))),
        Input(
            "busy",
            "Time that cars are busy",
            "share",
            0.6,
            help="This is used only to estimate the number of cars when it is not known.",
            advanced=True,
        ),
        Input(
            "handling",
            "Seconds to take a call",
            default=90,
            most=3600,
            help="This is used only when the records have no time of routing.",
            advanced=True,
        ),
        Input("dispatching", "Seconds to send a free car", default=25, most=3600, advanced=True),
        replace(RUNS, default=10),
        SEED,
    ),
)
def what_if(given: Mapping[str, Any], progress: Progress) -> Finding:
    from planning.maths.simulation import fitting
    from planning.maths.simulation.replicate import replicate
    from planning.simulation import observed, outcomes

    cars = listed(given["more_cars"], Input("", "A change in cars", "whole", least=-500, most=500))
    calls = listed(given["more_calls"], Input("", "A change in calls", least=-90, most=500))
    progress("Fitting the history")
    past = observed.history(given["until"], given["days"], given["dept"] == "F", given["pool"])
    kinds = sorted({c.kind for c in past.calls}, key=lambda k: (k == fitting.OWN_WORK, natural(k)))
    fleet, source = _cars(past, given)
    times = given["handling"], given["dispatching"]
    base = fitting.fit(past.calls, len(past.days), kinds, fleet, *times)
    named = {base.title: base}
    for more in filter(None, cars):
        label = f"{abs(more)} {'more' if more > 0 else 'fewer'} car{'s' * (abs(more) != 1)}"
        named[label] = fitting.changed(base, int(more), 0)
    for more in filter(None, calls):
        label = f"{abs(more):g}% {'more' if more > 0 else 'fewer'} calls"
        named[label] = fitting.changed(base, 0, more)
    found = replicate(list(named.values()), given["runs"], given["seed"], progress)
    if found[0].overload:
        raise BadInput(f"With the cars {source}: {found[0].overload} Give the true number of cars.")
    results = list(zip(named, found, strict=True))
    rows = [_check(kind, past.calls, found[0]) for kind in (*kinds, ALL)]
    checks = [row for row in rows if row]
    on_duty = [sum(hours) for hours in zip(*fleet.values(), strict=True)]
    summary = [*_trust(checks, len(past.days)), f"Cars: {fmean(on_duty):.1f} on average, {source}."]
    tables = [_check_table(checks)]
    if len(results) > 1:
        summary += outcomes.changes(results)
        tables += outcomes.side_by_side(results, "What if")
    tables.append(_inputs(past, base.rates, on_duty))
    facts = {"History": f"{past.days[0]} to {past.days[-1]}, {counted(len(past.calls), 'event')}"}
    figures = {
        "check": [{column.key: row[column.key] for column in CHECK} for row in checks],
        "cars": on_duty,
        "cars_source": source,
        "scenarios": [{"name": label, **outcomes.figures(one)} for label, one in results],
    }
    return Finding(Document("What if, on our own calls", tables, facts, summary), figures)


def _cars(past: "History", given: Mapping[str, Any]) -> tuple[Mapping[str, Sequence[int]], str]:
    from planning.maths.simulation import fitting
    from planning.simulation.observed import cars_on_duty

    if given["cars"]:
        shared = fitting.shared_out(past.calls, given["cars"])
        return shared, "as given, and shared among the watches by their work"
    if tours := cars_on_duty(past, given["dept"] == "F", given["pool"]):
        return tours, "from the tours of duty"
    return (
        fitting.estimated_cars(past.calls, len(past.days), given["busy"]),
        f"estimated as enough to be busy {percent(given['busy'])} of the time, because no tours of"
        " duty are on record",
    )


def _check(kind: str, calls: Sequence["Seen"], outcome: "Outcome") -> Row | None:
    import numpy as np

    from planning.simulation.outcomes import mean

    times = [c.response for c in calls if kind in (c.kind, ALL) and c.response is not None]
    name = outcome.scenario.model.headline if kind == ALL else f"Response, {kind}"
    if not times:
        return None
    row: dict[str, Any] = {"precedence": kind, "calls": len(times)}
    ways = set()
    for key, seen in zip(("median_s", "p90_s"), np.percentile(times, (50, 90)), strict=True):
        simulated = mean(outcome, "times", name, key)
        row |= {f"observed_{key}": float(seen), f"simulated_{key}": simulated}
        if simulated is None:
            ways.add("Untested")
        elif abs(simulated - seen) > CLOSE * seen:
            ways.add("Too fast" if simulated < seen else "Too slow")
    row["match"] = "Far off" if len(ways) > 1 else next(iter(ways), "Close")
    return row | ({STYLE: "total"} if kind == ALL else {})


def _trust(checks: Sequence[Row], days: int) -> list[str]:
    whole, matches = checks[-1], Counter(row["match"] for row in checks)
    said = [
        f"Half of the calls were reached within {spoken(whole['observed_median_s'])}. In the"
        f" simulation, half are reached within {spoken(whole['simulated_median_s'] or 0)}."
    ]
    if set(matches) == {"Close"}:
        said.append("It is close to what happened for every precedence, so it is a fair guide.")
    else:
        off = ", ".join(row["precedence"].lower() for row in checks if row["match"] != "Close")
        said.append(
            f"The simulation does not match what happened for {off}. Do not base a plan on its"
            " response times."
        )
    if matches["Too fast"]:
        said.append(
            "It sends any free car at once. If calls are held for the beat's own car, or cars do"
            " work that is not recorded, real waits are longer: try the true number of cars, or"
            " cars that stay in their area or beat."
        )
    if days < 7:
        said.append(f"It rests on only {counted(days, 'day')}, which may not be typical.")
    return said


def _check_table(rows: Sequence[Row]) -> Table:
    charts = [
        Bars(
            title,
            [row["precedence"] for row in rows],
            [
                Series(side.title(), [minutes(row[f"{side}_{key}"]) for row in rows])
                for side in ("observed", "simulated")
            ],
            "minutes",
        )
        for key, title in (("median_s", "Half reached within"), ("p90_s", "9 in 10 reached within"))
    ]
    note = (
        "Response runs from receipt of the call to the first arrival. The simulation is given the"
        " calls and the handling, travel and on-scene times, but never the wait for a car or the"
        f" response time. Close means that both figures are within {percent(CLOSE)}."
    )
    return Table("check", "The simulation beside what happened", CHECK, rows, charts, note)


def _inputs(past: "History", rates: Sequence[float], cars: Sequence[int]) -> Table:
    series = [Series("Events an hour", rates), Series("Cars on duty", cars)]
    chart = Lines("The simulated day", range(24), series, along_name="Hour of the day")
    note = (
        "Every simulated day is this average one, with the same mix of precedences at all hours."
        " The most urgent call gets the next free car, and no car is pulled off a call. On-view"
        " events, downtime and calls with no arrival take a car when no call is waiting. Left out:"
        f" {counted(past.left_out, 'event')} with no times to show that a car was taken."
    )
    return Table("day", "What was assumed", (), [], [chart], " ".join([note, *past.remarks]))
