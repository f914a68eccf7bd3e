"""Trunk lines and operators for one hour's calls."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from agency.errors import BadInput
from planning.catalog import Finding, Progress, tool
from planning.demand import suggestions
from planning.inputs import Input, percent
from planning.maths import staffing
from planning.maths.staffing import Traffic
from reports.building.wording import counted
from reports.documents.parts import STYLE, Bars, Column, Document, Series, Table

CALLS = Input(
    "calls_per_hour", "Calls an hour", help="Add the telephone calls that never become an event."
)
SECONDS = Input("seconds", "Seconds per call", default=100, least=1, most=7200)
BLOCKED = Input("blocked", "Callers who may get a busy signal", "share", 0.005)
WAIT = Input(
    "wait",
    "Goal: average wait, in seconds",
    optional=True,
    least=0.01,
    most=3600,
    help="This is the average over all calls. Leave it empty to staff for a share of calls"
    " answered in time.",
)
LEVEL = Input(
    "level",
    "Goal: share answered in time",
    "share",
    optional=True,
    help="If neither goal is given, this is 90%.",
)
WITHIN = Input(
    "within", "Seconds that count as in time", optional=True, most=3600, help="If empty, 15."
)
GOAL = (LEVEL, WITHIN, WAIT)
AT_RANDOM = "It assumes that calls come at random, at a steady rate through the hour"


class Goal:
    """An average wait, a share answered in time, or both."""

    def __init__(self, given: Mapping[str, Any]) -> None:
        self.wait: float | None = given["wait"]
        self.within: float = 15 if given["within"] is None else given["within"]
        by_level = self.wait is None or given["within"] is not None
        self.level: float | None = given["level"] or (0.9 if by_level else None)

    def needs(self, traffic: Traffic) -> int:
        return max(
            staffing.operators_for_wait(traffic, self.wait) if self.wait else 0,
            staffing.operators_for_level(traffic, self.level, self.within) if self.level else 0,
        )

    def __str__(self) -> str:
        goals = (
            self.level and f"answer {percent(self.level)} of calls within {self.within:g} seconds",
            self.wait and f"keep the average wait to {self.wait:g} seconds or less",
        )
        return " and ".join(goal for goal in goals if goal)


def _around(needed: int, *more: int | None) -> list[int]:
    return sorted({*range(max(needed - 3, 1), needed + 4), *filter(None, more)})


@tool(
    "trunks",
    "Telephone lines",
    "How many lines keep callers from getting a busy signal?",
    group="Staffing",
    inputs=(CALLS, replace(SECONDS, help="Add the time spent ringing and on hold."), BLOCKED),
    suggest=suggestions,
)
def trunks(given: Mapping[str, Any], progress: Progress) -> Finding:
    traffic, goal = Traffic(given["calls_per_hour"], given["seconds"]), given["blocked"]
    needed = staffing.trunks(traffic, goal)
    counts = _around(needed)
    refused = [1000 * traffic.blocked(count) for count in counts]
    rows = [
        {
            "lines": count,
            "blocked_per_1000": share,
            "lost_an_hour": share / 1000 * traffic.calls_per_hour,
            "enough": count >= needed,
            STYLE: "marked" if count == needed else "",
        }
        for count, share in zip(counts, refused, strict=True)
    ]
    columns = (
        Column("lines", "Lines", "count"),
        Column("blocked_per_1000", "Busy signals in 1,000 calls", "number"),
        Column("lost_an_hour", "Callers turned away an hour", "number"),
        Column("enough", "Meets the goal"),
    )
    chart = Bars(
        "Busy signals, by number of lines",
        [str(count) for count in counts],
        [Series("Busy signals", refused)],
        "in 1,000 calls",
        goal=(1000 * goal, "Goal"),
    )
    note = (
        f"{AT_RANDOM}, and that a caller who is turned away does not call back right away (Erlang"
        " B)."
    )
    said = [
        f"You need {counted(needed, 'line')} so that no more than {percent(goal)} of callers get a"
        " busy signal.",
        f"On average {traffic.load:,.1f} are in use. The rest are for when calls bunch up.",
    ]
    if needed > 1:
        said.append(
            f"With {needed}, {1000 * traffic.blocked(needed):.3g} callers in 1,000 are turned away."
            f" With one fewer, {1000 * traffic.blocked(needed - 1):.3g} are."
        )
    table = Table("lines", "With more or fewer lines", columns, rows, [chart], note)
    figures = {"needed": needed, "load": traffic.load, "blocked": traffic.blocked(needed)}
    return Finding(Document("Telephone lines", [table], summary=said), figures)


@tool(
    "operators",
    "Call takers",
    "How many operators answer the telephone quickly enough?",
    group="Staffing",
    inputs=(
        CALLS,
        SECONDS,
        *GOAL,
        Input(
            "on_duty",
            "Operators on duty now",
            "whole",
            optional=True,
            least=1,
            most=10_000,
            help="Give a number to see how well that many would do.",
        ),
        Input(
            "passed_on",
            "Calls passed to secondary operators",
            "share",
            optional=True,
            advanced=True,
            help="Give the share, such as 5%, of long calls that need no car.",
        ),
        Input(
            "secondary_seconds",
            "Seconds per call that is passed on",
            optional=True,
            least=1,
            most=7200,
            advanced=True,
            help="If empty, 300.",
        ),
        Input(
            "secondary_wait",
            "Average wait for a secondary operator, in seconds",
            optional=True,
            least=0.01,
            most=3600,
            advanced=True,
            help="If empty, 20.",
        ),
    ),
    suggest=suggestions,
)
def operators(given: Mapping[str, Any], progress: Progress) -> Finding:
    traffic, goal = Traffic(given["calls_per_hour"], given["seconds"]), Goal(given)
    needed, on_duty = goal.needs(traffic), given["on_duty"]
    said = [f"You need {counted(needed, 'operator')} at the telephones to {goal}."]
    said += [_faring(traffic, count, goal) for count in dict.fromkeys((needed, on_duty)) if count]
    tables = [_table("operators", "operators", traffic, needed, goal, on_duty)]
    figures = {
        "needed": needed,
        "load": traffic.load,
        "mean_wait": traffic.mean_wait(needed),
        "answered_in_time": traffic.answered_within(needed, goal.within),
    }
    if share := given["passed_on"]:
        seconds, wait = given["secondary_seconds"] or 300, given["secondary_wait"] or 20
        passed = Traffic(share * traffic.calls_per_hour, seconds)
        theirs = Goal({"wait": wait, "level": None, "within": None})
        mean = (1 - share) * traffic.seconds + share * seconds
        secondary, alone = theirs.needs(passed), goal.needs(replace(traffic, seconds=mean))
        figures |= {"secondary": secondary, "one_group": alone}
        said.append(
            f"Calls that are passed on, at {seconds:g} seconds each, need"
            f" {counted(secondary, 'secondary operator')} to {theirs}. That makes"
            f" {needed + secondary} in all. One group that finished every call would need {alone}."
        )
        tables.append(_table("secondary", "secondary operators", passed, secondary, theirs, None))
    elif given["secondary_seconds"] or given["secondary_wait"]:
        raise BadInput("Give the share of calls passed to secondary operators (--passed-on) too.")
    said.append("These numbers count occupied seats. Add people for breaks, training and leave.")
    return Finding(Document("Call takers", tables, summary=said), figures)


def _faring(traffic: Traffic, count: int, goal: Goal) -> str:
    if traffic.overloads(count):
        return (
            f"{counted(count, 'operator')} cannot keep up: the calls bring work for"
            f" {traffic.load:,.1f} without a pause, so the queue grows for as long as this lasts."
        )
    return (
        f"With {count}, {traffic.answered_within(count, goal.within):.1%} of calls are answered"
        f" within {goal.within:g} seconds, the average wait is {traffic.mean_wait(count):,.1f}"
        f" seconds, and each operator is on a call {traffic.load / count:.0%} of the time."
    )


def _table(
    name: str, who: str, traffic: Traffic, needed: int, goal: Goal, on_duty: int | None
) -> Table:
    counts = _around(needed, on_duty)
    rows: dict[int, dict[str, Any]] = {
        count: {
            "busy": 100 * traffic.load / count,
            "delayed": 100 * traffic.delayed(count),
            "wait_s": traffic.mean_wait(count),
            "in_time": 100 * traffic.answered_within(count, goal.within),
            "verdict": "Yes" if count >= needed else "No",
            STYLE: "marked" if count == needed else "",
        }
        for count in counts
        if not traffic.overloads(count)
    }
    columns = (
        Column("operators", "Operators", "count"),
        Column("busy", "Time on calls", "percent"),
        Column("delayed", "Callers who wait", "percent"),
        Column("wait_s", "Average wait, seconds", "number"),
        Column("in_time", f"Answered in {goal.within:g} s", "percent"),
        Column("verdict", "Meets the goal", width=1.3),
    )
    shown, unit, line = (
        (columns[4], "percent", 100 * goal.level)
        if goal.level
        else (columns[3], "seconds", goal.wait)
    )
    series = Series(shown.label, [row[shown.key] for row in rows.values()])
    title, labels = f"{shown.label}, by number of {who}", [str(count) for count in rows]
    return Table(
        name,
        f"With more or fewer {who}",
        columns,
        [{"operators": n, **rows.get(n, {"verdict": "No: cannot keep up"})} for n in counts],
        [Bars(title, labels, [series], unit, goal=(line or 0, "Goal"))],
        f"{AT_RANDOM}, that most are short and a few long, and that callers hold until they are"
        " answered in turn (Erlang C).",
    )
