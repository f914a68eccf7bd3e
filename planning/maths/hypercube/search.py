"""Draws contiguous beats, and evens out the workloads by moving districts across borders."""

import heapq
import math
from collections.abc import Callable, Iterable
from random import Random

import numpy as np

from planning.maths.hypercube.levels import Array
from planning.maths.hypercube.service import City, Service

#: What a plan pays, against the spread of its workloads, for a relative rise in each.
TRAVEL, BORDERS, EXCESS_TRAVEL = 0.3, 0.25, 3.0
#: How much worse a plan may be and still be tried, at the start and at the end.
HOT, COLD = 0.008, 0.0003


def pieces(neighbours: list[list[int]], atoms: Iterable[int]) -> list[set[int]]:
    """The groups of these atoms that touch one another."""
    left, found = set(atoms), []
    while left:
        piece = [left.pop()]
        for atom in piece:
            near = left.intersection(neighbours[atom])
            left -= near
            piece += near
        found.append(set(piece))
    return found


def split_beats(city: City, beat: Array) -> list[int]:
    return [one for one in range(beat.max() + 1) if len(_pieces_of(city, beat, one)) > 1]


def _pieces_of(city: City, beat: Array, one: int) -> list[set[int]]:
    return pieces(city.neighbours, np.flatnonzero(beat == one).tolist())


def grown(city: City, cores: Array) -> Array:
    """Gives each atom marked -1 to the beat that reaches it soonest through its neighbors."""
    beat = np.full(len(cores), -1)
    edge = [(0.0, atom, one) for atom, one in enumerate(cores.tolist()) if one >= 0]
    while edge:
        seconds, atom, one = heapq.heappop(edge)
        if beat[atom] < 0:
            beat[atom] = one
            for near in city.neighbours[atom]:
                if cores[near] < 0:
                    heapq.heappush(edge, (seconds + city.seconds[atom, near], near, one))
    return beat


def drawn(city: City, cars: int) -> Array:
    """A first plan: halves the calls across the longest way, again and again."""
    cores, weights = np.full(len(city.rates), -1), city.weights
    both_ways = city.seconds + city.seconds.T

    def divide(atoms: Array, first: int, count: int) -> None:
        apart = both_ways[np.ix_(atoms, atoms)]
        if count == 1:
            cores[atoms] = first
            return
        one, other = np.unravel_index(apart.argmax(), apart.shape)
        atoms, half = atoms[np.argsort(apart[one] - apart[other], kind="stable")], count // 2
        running = np.cumsum(weights[atoms])
        cut = np.abs(running - running[-1] * half / count).argmin() + 1
        cut = np.clip(cut, half, len(atoms) - (count - half))
        divide(atoms[:cut], first, half)
        divide(atoms[cut:], first + half, count - half)

    divide(np.arange(len(cores)), 0, cars)
    return _mended(city, cores)


def _mended(city: City, beat: Array) -> Array:
    """Each beat keeps its busiest piece, and its other pieces go to their neighbors."""
    cores, weights = np.full(len(beat), -1), city.weights
    for one in range(beat.max() + 1):
        cores[max(map(list, _pieces_of(city, beat, one)), key=lambda p: weights[p].sum())] = one
    return grown(city, cores)


def improved(
    city: City,
    start: Service,
    *,
    tries: int,
    seed: int,
    slack: float,
    progress: Callable[[float], None] = lambda fraction: None,
) -> Service:
    """Simulated annealing, on the approximation. Gives `start` itself if nothing beats it.

    What beats it is contiguous, has less imbalance, and has at most `slack` more travel time.
    """
    random, beat = Random(seed), _mended(city, start.beat)
    here, there = (
        np.array([(a, b) for a, near in enumerate(city.neighbours) for b in near], int)
        .reshape(-1, 2)
        .T
    )
    if not (borders := int((beat[here] != beat[there]).sum())):
        return start
    travel = city.served(start.beat, exactly=False).travel

    def cost(plan: Array) -> tuple[float, bool]:
        service = city.served(plan, exactly=False)
        loads, longer = service.solution.workloads, service.travel / travel - 1
        spread = (loads.std() + np.ptp(loads) / 4) / loads.mean()
        ragged = (plan[here] != plan[there]).sum() / borders
        excess = max(longer - slack, 0)
        return spread + TRAVEL * longer + BORDERS * ragged + EXCESS_TRAVEL * excess, not excess

    now, _ = cost(beat)
    records, least = [beat], now
    for step in range(tries):
        progress(step / tries)
        border = random.choice(np.flatnonzero(beat[here] != beat[there]).tolist())
        plan = beat.copy()
        plan[here[border]] = beat[there[border]]
        if len(_pieces_of(city, plan, beat[here[border]])) != 1:
            continue
        price, allowed = cost(plan)
        if price < now - HOT * (COLD / HOT) ** (step / tries) * math.log(1 - random.random()):
            beat, now = plan, price
            if allowed and price < least:
                records, least = [plan, *records[:4]], price
    # The exact model has the last word, and may differ a little from the approximation.
    for plan in records:
        progress(1)
        found = city.served(plan)
        better = found.solution.imbalance < start.solution.imbalance - 1e-9
        if better and found.travel <= start.travel * (1 + slack):
            return found
    return start
