"""The average response time that a goal implies."""

from collections.abc import Mapping
from typing import Any

from planning.catalog import Finding, Progress, tool
from planning.demand import suggestions
from planning.inputs import Input, percent
from planning.maths.staffing import mean_for_goal, share_within
from reports.building.wording import spoken
from reports.documents.parts import STYLE, Column, Document, Lines, Series, Table


@tool(
    "goal",
    "Response time goal",
    "What average response time does it take to reach most calls within a goal?",
    group="Staffing",
    inputs=(
        Input("minutes", "Goal: arrive within, in minutes", default=7, least=0.1, most=1440),
        Input("share", "Goal: share of calls", "share", 0.9),
        Input("mean_minutes", "Average now, in minutes", optional=True, least=0.1),
    ),
    suggest=suggestions,
)
def goal(given: Mapping[str, Any], progress: Progress) -> Finding:
    minutes, share, now = given["minutes"], given["share"], given["mean_minutes"]
    mean = mean_for_goal(minutes, share)
    said = [
        f"To reach {percent(share)} of calls within {minutes:g} minutes, the average response must"
        f" be {spoken(60 * mean)} or less."
    ]
    means = {"At the average needed": mean}
    if now:
        means["At the average now"] = now
        said.append(
            f"At an average of {spoken(60 * now)}, expect about {share_within(minutes, now):.0%}"
            " within the goal. The report on response times counts the true share."
        )
    along = [minutes * step / 25 for step in range(51)]
    series = [Series(name, [100 * share_within(t, m) for t in along]) for name, m in means.items()]
    table = Table(
        "averages",
        f"The average that {minutes:g} minutes needs",
        (
            Column("share", "Share of calls", "percent"),
            Column("mean_s", "Average needed", "seconds"),
        ),
        [
            {"share": 100 * one, "mean_s": 60 * mean_for_goal(minutes, one)}
            | {STYLE: "marked" if one == share else ""}
            for one in sorted({0.5, 0.75, 0.85, 0.9, 0.95, share})
        ],
        [Lines("Calls reached", along, series, "percent", "minutes", (100 * share, "Goal"))],
        "It assumes many short responses and a few very long ones (an exponential spread). Where"
        " responses are more alike than that, a longer average meets a high goal.",
    )
    return Finding(
        Document("Response time goal", [table], summary=said), {"mean_seconds": 60 * mean}
    )
