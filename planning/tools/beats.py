from collections.abc import Mapping
from typing import Any

from planning.catalog import Finding, Progress, tool
from planning.inputs import SEED, Input

INPUTS = (
    Input("first_day", "First day", "date", optional=True, help="Empty: 13 weeks before the last."),
    Input("last_day", "Last day", "date", optional=True, help="Empty: the day of the latest call."),
    Input("watch", "Watch", "text", optional=True, help="Such as EVE. Empty: all hours."),
    Input("area", "Radio area", "text", optional=True, help="Empty: the whole city."),
    Input(
        "cars",
        "Cars",
        "whole",
        optional=True,
        least=1,
        most=300,
        help="Draws this many new beats. Empty: as many as now.",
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
        help="From dispatch to clear. Empty: from history.",
        advanced=True,
    ),
    Input("volume", "Calls, as % of history's", default=100, least=1, most=10_000, advanced=True),
    Input(
        "longer_drive",
        "Longer drives allowed, %",
        default=3,
        most=100,
        help="What the search may add to the mean drive for more even workloads.",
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
