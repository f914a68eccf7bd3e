"""When a change is more than chance. No Django here."""

import math
from collections.abc import Sequence
from statistics import fmean, variance

DEVIATIONS, LEAST_CHANGE = 3, 5
RULE = (
    f"A count is marked when it is at least {LEAST_CHANGE} away from the mean of the earlier"
    f" periods, and more than {DEVIATIONS} standard deviations. The variance used is the largest"
    " of three numbers: the variance of the earlier periods, their mean, and 1. It is multiplied"
    " by 1 + 1/n, where n is the number of periods."
)


def deviations(count: int, earlier: Sequence[int]) -> float:
    """Random arrivals vary by their mean at least, however alike a few periods happen to be."""
    spread = max(variance(earlier) if len(earlier) > 1 else 0, fmean(earlier), 1)
    return (count - fmean(earlier)) / math.sqrt(spread * (1 + 1 / len(earlier)))


def unusual(count: int, earlier: Sequence[int]) -> bool:
    return (
        bool(earlier)
        and abs(count - fmean(earlier)) >= LEAST_CHANGE
        and abs(deviations(count, earlier)) > DEVIATIONS
    )


def percent(count: float, before: float | None) -> float | None:
    return round(100 * (count - before) / before, 1) if before else None
