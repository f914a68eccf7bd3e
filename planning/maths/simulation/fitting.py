"""The agency's own scenario, from its calls. The wait for a car is never an input: it is what the
simulation has to get right."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from copy import deepcopy
from datetime import date
from math import ceil, sqrt
from statistics import fmean
from typing import Any, NamedTuple

import numpy as np

from agency.errors import BadInput
from planning.maths.days import usual_day
from planning.maths.simulation.keys import MAX_ENTRIES, MAX_SECONDS
from planning.maths.simulation.scenario import Scenario, checked

LEAST_CALLS = 100
#: A precedence with fewer timed calls borrows the times of all calls.
LEAST_FOR_TIMES = 10
CALLS_A_RUN = 2000
OWN_WORK = "Other work"
WATCH, WATCHES = 8, 3
_SHARES = np.r_[np.arange(0, 0.95, 0.01), np.linspace(0.95, 1, 51)]


class Seen(NamedTuple):
    """A call from the records. A time that is not known is None."""

    hour: int
    pool: str
    #: `Precedence 1` and so on, or OWN_WORK.
    kind: str
    handling: float | None
    travel: float | None
    scene: float | None
    response: float | None
    #: The time that all of its cars gave to it, where the records say.
    unit_seconds: float | None

    @property
    def away(self) -> float:
        return (self.travel or 0) + (self.scene or 0)


def full_days(totals: Mapping[date, float]) -> list[date]:
    """Leave out days too thin to be chance, such as the stray old calls in an export."""
    usual = usual_day(totals.values())
    return [
        day for day, total in totals.items() if total >= min(usual / 2, usual - 4 * sqrt(usual))
    ]


def _work(calls: Sequence[Seen]) -> dict[str, list[float]]:
    """Seconds of cars' time, by pool and watch."""
    seconds: dict[str, list[float]] = defaultdict(lambda: [0.0] * WATCHES)
    for call in calls:
        seconds[call.pool][call.hour // WATCH] += call.unit_seconds or call.away
    return seconds


def estimated_cars(calls: Sequence[Seen], days: int, busy: float) -> dict[str, list[int]]:
    """On each watch, the fewest cars that the work keeps busy for that share at most."""
    each = days * WATCH * 3600 * busy
    return {
        pool: [max(1, ceil(work[hour // WATCH] / each)) for hour in range(24)]
        for pool, work in _work(calls).items()
    }


def shared_out(calls: Sequence[Seen], cars: int) -> dict[str, list[int]]:
    """That many cars on average: one to each pool and watch, and the rest by their work."""
    if not (work := _work(calls)):
        return {}
    if cars < len(work):
        raise BadInput(f"There are {len(work)} areas or beats, and each needs at least one car.")
    counts = dealt(
        (cars - len(work)) * WATCHES, [part for parts in work.values() for part in parts]
    )
    return {
        pool: [1 + counts[n * WATCHES + hour // WATCH] for hour in range(24)]
        for n, pool in enumerate(work)
    }


def fit(
    calls: Sequence[Seen],
    days: int,
    kinds: Sequence[str],
    cars: Mapping[str, Sequence[int]],
    handling: float,
    dispatching: float,
) -> Scenario:
    """`kinds` run from the most urgent to the least. `handling` serves where records have none."""
    timed = [call for call in calls if call.kind != OWN_WORK]
    if (complete := sum(None not in (c.travel, c.scene) for c in timed)) < LEAST_CALLS:
        raise BadInput(
            f"There is too little history: {complete:,} calls in this period have times of"
            f" dispatch, arrival and clearing, and a fit needs {LEAST_CALLS}. Import more, or use"
            " more days."
        )
    pools = Counter(call.pool for call in calls)
    if max(len(pools), len(kinds)) > MAX_ENTRIES:
        raise BadInput(f"A fit takes at most {MAX_ENTRIES} precedences and groups of cars.")
    types = {}
    for rank, kind in enumerate(kinds, 1):
        own = [call for call in calls if call.kind == kind]
        types[str(rank)] = {"name": kind, "priority": rank} | _times(own, timed, handling)
    mixes = Counter((call.pool, call.kind) for call in calls)
    hours = Counter(call.hour for call in calls)
    divisions = {
        pool: {
            "share": pools[pool] / len(calls),
            "cars": list(cars[pool]),
            "mix": {str(rank): mixes[pool, kind] for rank, kind in enumerate(kinds, 1)},
        }
        for pool in sorted(pools)
    }
    return checked(
        {
            "title": "Simulated as it was",
            "model": "field",
            "calls_per_hour": [hours[hour] / days for hour in range(24)],
            "warm_up_hours": 24,
            "hours": 24 * min(90, ceil(CALLS_A_RUN * days / len(calls))),
            "staff": {},
            "seconds": {"hand_over": dispatching},
            "types": types,
            "divisions": divisions,
        }
    )


def changed(scenario: Scenario, cars: int, calls_percent: float) -> Scenario:
    """With that many more cars on duty in all, dealt out in proportion to those there are."""
    data = deepcopy(dict(scenario.data))
    data["calls_per_hour"] = [rate * (1 + calls_percent / 100) for rate in data["calls_per_hour"]]
    pools = [division["cars"] for division in data["divisions"].values()]
    for hour in range(24):
        now = [pool[hour] for pool in pools]
        for pool, count in zip(pools, dealt(sum(now) + cars, now), strict=True):
            pool[hour] = count
    return checked(data)


def dealt(total: int, weights: Sequence[float]) -> list[int]:
    """Whole numbers that add up to the total, by largest remainder."""
    parts = np.array(weights if any(weights) else [1] * len(weights), float)
    exact = max(0, total) * parts / parts.sum()
    counts = np.floor(exact + 1e-9).astype(int)
    counts[np.argsort(counts - exact, kind="stable")[: max(0, total) - counts.sum()]] += 1
    return [int(count) for count in counts]


def _times(own: Sequence[Seen], everyone: Sequence[Seen], handling: float) -> dict[str, Any]:
    known = [call for call in own if call.unit_seconds and call.scene is not None and call.away]
    cars = fmean(c.unit_seconds or 0 for c in known) / fmean(c.away for c in known) if known else 1
    backup = {"backup": min(10, max(0, cars - 1))}
    if own[0].kind == OWN_WORK:
        return backup | {"source": "officer", "scene": _spread((c.away for c in own), 1)}
    return backup | {
        key: _spread(getattr(call, name) for call in own)
        or _spread(getattr(call, name) for call in everyone)
        or handling
        for key, name in {"talk": "handling", "travel": "travel", "scene": "scene"}.items()
    }


def _spread(times: Iterable[float | None], least: int = LEAST_FOR_TIMES) -> dict[str, Any] | None:
    if len(known := [min(time, MAX_SECONDS) for time in times if time is not None]) < least:
        return None
    # This method keeps the mean of the sample, and so the load on the cars.
    seconds = np.quantile(known, _SHARES, method="hazen")
    return {"cumulative": np.c_[np.maximum.accumulate(seconds), _SHARES].tolist()}
