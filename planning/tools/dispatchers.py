"""Dispatchers by the rule of thumb, and one work station simulated under a rising load."""

from collections.abc import Mapping
from statistics import fmean, stdev
from typing import Any

from planning.catalog import Finding, Progress, tool
from planning.demand import suggestions
from planning.inputs import SEED, Input
from planning.maths import staffing
from reports.building.wording import counted
from reports.documents.parts import Column, Document, Lines, Series, Table

ARRANGEMENTS = {
    "separate": "Only dispatches",
    "inquiries": "Also runs inquiries",
    "public": "Also answers the public",
}
#: Cases an hour. For the first, the careful end of the published 21 to 25.
CARRIES = {"separate": 21, "inquiries": 11, "public": 8}
DUTIES = (
    Input("arrangement", "The dispatcher", "choice", "separate", choices=(*ARRANGEMENTS.items(),)),
    Input(
        "carries",
        "Cases an hour that one dispatcher can carry",
        optional=True,
        least=1,
        most=200,
        help="If empty, it is 21. It is 11 if the dispatcher also runs inquiries, and 8 if"
        " the dispatcher also answers the public.",
    ),
)
LOADS = (2, 5, 8, 11, 15, 20, 25, 30)
SHIFT_HOURS = 8
#: By measure: its name, its unit and the most that a station should be planned for.
LIMITS = {
    "busy": ("Dispatcher busy", "percent", 50),
    "channel": ("Radio channel in use", "percent", 30),
    "wait": ("Average wait for the dispatcher", "seconds", 10),
}


def carried(given: Mapping[str, Any]) -> float:
    return float(given["carries"] or CARRIES[given["arrangement"]])


@tool(
    "dispatchers",
    "Dispatchers",
    "How many dispatchers does the busiest hour need, and how hard would each work?",
    group="Staffing",
    inputs=(
        Input("cases_per_hour", "Cases in the busiest hour", most=100_000),
        *DUTIES,
        *(
            Input(name, f"Seconds for {what}", default=usual, least=0.1, most=600, advanced=True)
            for name, what, usual in (
                ("voice_seconds", "a voice message", 3.4),
                ("keyboard_seconds", "a keyboard entry", 7),
                ("inquiry_seconds", "an inquiry", 156),
                ("phone_seconds", "a call from the public", 100),
            )
        ),
        Input(
            "shifts",
            "Shifts simulated at each load",
            "whole",
            10,
            least=2,
            most=100,
            advanced=True,
            technical=True,
        ),
        SEED,
    ),
    suggest=suggestions,
)
def dispatchers(given: Mapping[str, Any], progress: Progress) -> Finding:
    from planning.maths.station import crossing

    cases, each, ours = given["cases_per_hour"], carried(given), given["arrangement"]
    needed = staffing.dispatchers(cases, each)
    share = cases / needed if needed else 0
    curves: dict[str, dict[int, dict[str, float]]] = {}
    for at, name in enumerate(ARRANGEMENTS):
        curves[name] = curve = {}
        for step, load in enumerate(LOADS):
            progress("Simulating the work station", (at + step / len(LOADS)) / len(ARRANGEMENTS))
            if point := _simulated(given, name, load):
                curve[load] = point
    capacity = {
        name: {
            key: crossing(list(curve), [point[key] for point in curve.values()], limit)
            for key, (_, _, limit) in LIMITS.items()
        }
        for name, curve in curves.items()
    }
    said = [
        f"You need {counted(needed, 'dispatcher')} for {cases:g} cases an hour. The rule of thumb"
        f" is that a dispatcher who {ARRANGEMENTS[ours].lower()} can carry {each:g}."
    ]
    # Below one case an hour a few shifts hold too few cases to average.
    if (point := _simulated(given, ours, share) if share >= 1 else None) is not None:
        over = [name.lower() for key, (name, _, most) in LIMITS.items() if point[key] > most]
        said.append(
            f"Each would have {share:.1f} cases an hour. In the simulation that keeps a dispatcher"
            f" busy {point['busy']:.0f}% of the time and the channel {point['channel']:.0f}%, and"
            f" the average wait for the dispatcher is {point['wait']:.1f} seconds."
        )
        said.append(
            "Plan for no more than 50% busy, 30% of the channel and a wait of 10 seconds. "
            + (
                f"These figures are over their limits: {'; '.join(over)}."
                if over
                else "This load is within all three limits."
            )
        )
    elif share >= 1:
        said.append(
            f"But one dispatcher cannot keep up with {share:.1f} cases an hour: they bring more"
            " than an hour's work, so the queue would only grow. Lower the number of cases that"
            " each dispatcher carries."
        )
    tables = [_capacity(capacity), _curves(curves)]
    figures = {
        "needed": needed,
        "carries": each,
        "each": point,
        "limits": capacity,
        "curves": curves,
    }
    return Finding(Document("Dispatchers", tables, summary=said), figures)


def _simulated(given: Mapping[str, Any], arrangement: str, load: float) -> dict[str, float] | None:
    """None if the work would take more than all of the dispatcher's time."""
    from scipy import stats

    from planning.maths.station import Station, work_shift

    station = Station(
        given["voice_seconds"],
        given["keyboard_seconds"],
        inquiry=given["inquiry_seconds"] * (arrangement == "inquiries"),
        phone=given["phone_seconds"] * (arrangement == "public"),
    )
    if load * station.seconds_a_case >= 3600:
        return None
    count = given["shifts"]
    shifts = [
        work_shift(station, load, SHIFT_HOURS, 1000 * given["seed"] + n) for n in range(count)
    ]
    reach = float(stats.t.ppf(0.975, count - 1)) / count**0.5
    point: dict[str, float] = {}
    for key, (_, unit, _) in LIMITS.items():
        values = [getattr(shift, key) * (100 if unit == "percent" else 1) for shift in shifts]
        point |= {key: fmean(values), f"{key}_margin": reach * stdev(values)}
    return point


def _capacity(capacity: Mapping[str, Mapping[str, float | None]]) -> Table:
    return Table(
        "capacity",
        "Cases an hour that one dispatcher can carry",
        (
            Column("arrangement", "The dispatcher", width=1.6),
            Column("rule", "Rule of thumb", "count"),
            Column("busy", "Until 50% busy", "count"),
            Column("channel", "Until 30% of the channel", "count"),
            Column("wait", "Until a 10 s wait", "count"),
        ),
        [{"arrangement": ARRANGEMENTS[n], "rule": CARRIES[n], **capacity[n]} for n in capacity],
        note="The rule of thumb is from a 1970s study of police dispatch rooms. The other columns"
        " are simulated. A dash is a limit that was not reached at any load that was simulated.",
    )


def _curves(curves: Mapping[str, Mapping[int, Mapping[str, float]]]) -> Table:
    def series(name: str, key: str, most: float) -> Series:
        # A wait near overload would flatten every other line.
        points = [curves[name].get(load) for load in LOADS]
        points = [p if p and p[key] <= 10 * most else None for p in points]
        ends = (
            [p and max(p[key] + side * p[f"{key}_margin"], 0) for p in points]
            for side in (0, -1, 1)
        )
        return Series(ARRANGEMENTS[name], *ends)  # type: ignore[arg-type]

    charts = [
        Lines(
            title,
            LOADS,
            [series(n, key, most) for n in curves],
            unit,
            "cases an hour",
            (most, "Limit"),
        )
        for key, (title, unit, most) in LIMITS.items()
    ]
    return Table(
        "station",
        "One work station, as the load rises",
        (
            Column("arrangement", "The dispatcher", width=1.6),
            Column("cases", "Cases an hour", "count"),
            Column("busy", "Busy", "percent"),
            Column("channel", "Channel in use", "percent"),
            Column("wait", "Average wait, seconds", "number"),
            Column("remark", "Remark"),
        ),
        [
            {"arrangement": ARRANGEMENTS[name], "cases": load}
            | {**curve.get(load, {"remark": "Cannot keep up"})}
            for name, curve in curves.items()
            for load in LOADS
        ],
        charts,
        "The simulation was fitted to the results of a published study. It assumes that a case"
        " brings 14 voice messages and 3 keyboard entries in six exchanges over half an hour, and"
        " one inquiry or one telephone call where the dispatcher takes those. Each waits its"
        " turn, and so does each message of an inquiry. Bands are 95% confidence intervals, and"
        " waits over 100 seconds are not drawn.",
    )
