from collections.abc import Mapping
from typing import Any

from planning.catalog import Finding, Progress, tool
from planning.inputs import SEED, Input

INPUTS = (
    Input(
        "first_day",
        "First day",
        "date",
        optional=True,
        help="If empty, the period starts 13 weeks before its last day.",
    ),
    Input(
        "last_day",
        "Last day",
        "date",
        optional=True,
        help="If empty, the period ends on the day of the latest call.",
    ),
    Input(
        "watch",
        "Watch",
        "text",
        optional=True,
        help="Name a watch, such as EVE. If empty, all hours are used.",
    ),
    Input("area", "Radio area", "text", optional=True, help="Empty: the whole city."),
    Input(
        "cars",
        "Cars",
        "whole",
        optional=True,
        least=1,
        most=300,
        help="The search draws this many new beats. If empty, the number stays as it is.",
    ),
    Input(
        "plan",
        "Another plan",
        "file",
        optional=True,
        help="A CSV with the columns rd and beat. Districts that it leaves out keep their beat.",
    ),
    Input(
        "search",
        "Search for a better plan",
        "choice",
        "yes",
        choices=(("yes", "Yes"), ("no", "No")),
    ),
    Input(
        "minutes",
        "Minutes a call",
        optional=True,
        least=0.1,
        most=720,
        help="This is the time from dispatch to clear. If empty, it comes from your history.",
        advanced=True,
    ),
    Input("volume", "Calls, as % of history's", default=100, least=1, most=10_000, advanced=True),
    Input(
        "longer_drive",
        "Longer drives allowed, %",
        default=3,
        most=100,
        help="The search may lengthen the mean drive by this much to make workloads more even.",
        advanced=True,
    ),
    Input("tries", "Border moves to try", "whole", 4000, least=1, most=100_000, advanced=True),
    SEED,
)


@tool(
    "beats",
    "Beat plans",
    "Is the work shared fairly among the beats, and where would better borders lie?",
    group="Beats",
    inputs=INPUTS,
)
def beats(values: Mapping[str, Any], progress: Progress) -> Finding:
    from planning.beats.study import study

    return study(values, progress)
