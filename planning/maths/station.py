"""One dispatcher and one radio channel, simulated message by message."""

import math
import random
from collections.abc import Generator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import simpy

#: (voice messages, keyboard entries) of the exchanges that one case brings: the assignment, three
#: in its course, one of patrol business, and the disposition.
EXCHANGES = ((4, 1), (2, 1), (2, 0), (2, 0), (2, 0), (2, 1))
#: Of each kind in an inquiry. Beyond that its messages get longer, which bounds a run's time.
MOST_TURNS = 30
CASE_SECONDS = 1800
WARM_UP = 2 * CASE_SECONDS

Steps = Generator[simpy.Event, None, None]


@dataclass(frozen=True)
class Station:
    """Mean seconds. The last two are 0 where someone else does that work."""

    voice: float
    keyboard: float
    #: One a case. Half of it is on the air.
    inquiry: float = 0
    phone: float = 0

    @property
    def seconds_a_case(self) -> float:
        talk = sum(said * self.voice + keyed * self.keyboard for said, keyed in EXCHANGES)
        return talk + self.inquiry + self.phone


@dataclass(frozen=True)
class Shift:
    busy: float
    channel: float
    #: Mean seconds that an exchange or a caller waits for the dispatcher.
    wait: float


def work_shift(station: Station, cases_per_hour: float, hours: float, seed: int) -> Shift:
    env, draw = simpy.Environment(), random.Random(seed)
    dispatcher = simpy.Resource(env)
    served: list[tuple[float, float, float]] = []

    def lasting(count: int, mean: float) -> float:
        return draw.gammavariate(count, mean) if count and mean else 0

    def exchange(after: float, on_air: float, off_air: float) -> Steps:
        if after:
            yield env.timeout(after)
        asked = env.now
        with dispatcher.request() as turn:
            yield turn
            if env.now >= WARM_UP:
                served.append((on_air + off_air, on_air, env.now - asked))
            yield env.timeout(on_air + off_air)

    def inquiry(after: float) -> Steps:
        """Its messages go to and fro, and whoever is waiting is heard between them."""
        yield env.timeout(after)
        half = station.inquiry / 2
        said, keyed = (
            min(math.ceil(half / mean), MOST_TURNS) for mean in (station.voice, station.keyboard)
        )
        turns = [(lasting(1, half / said), 0.0) for _ in range(said)]
        turns += [(0.0, lasting(1, half / keyed)) for _ in range(keyed)]
        draw.shuffle(turns)
        for times in turns:
            yield from exchange(0, *times)

    def case() -> Steps:
        if station.phone:
            yield from exchange(0, 0, lasting(2, station.phone / 2))
        assignment, *later = [
            (lasting(said, station.voice), lasting(keyed, station.keyboard))
            for said, keyed in EXCHANGES
        ]
        yield from exchange(0, *assignment)
        for times in later:
            env.process(exchange(draw.uniform(0, CASE_SECONDS), *times))
        if station.inquiry:
            env.process(inquiry(draw.uniform(0, CASE_SECONDS)))

    def arrivals() -> Steps:
        while True:
            yield env.timeout(draw.expovariate(cases_per_hour / 3600))
            env.process(case())

    env.process(arrivals())
    env.run(WARM_UP + 3600 * hours)
    busy, channel, waited = (sum(one[part] for one in served) for part in range(3))
    return Shift(busy / (3600 * hours), channel / (3600 * hours), waited / max(len(served), 1))


def crossing(loads: Sequence[float], values: Sequence[float], limit: float) -> float | None:
    """The load at which a curve from the origin first passes the limit, if it does."""
    points = [(0.0, 0.0), *zip(loads, values, strict=True)]
    for (load, value), (next_load, next_value) in pairwise(points):
        if next_value > limit and math.isfinite(next_value):
            return load + (next_load - load) * (limit - value) / (next_value - value)
    return None
