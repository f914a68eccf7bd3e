"""The quickest way between two points, as a line to draw."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from addressing.roads.network import OFF_STREET_M_A_SECOND, Array, Network, Snap
from addressing.rules.geometry import Point


class Leg(NamedTuple):
    """A stretch of one edge, from one offset to another."""

    edge: int
    start: float
    stop: float


class Drive(NamedTuple):
    points: list[Point]
    seconds: float
    meters: float


def quickest_drive(network: Network, start: Point, goal: Point) -> Drive | None:
    """None where the streets give no route within an hour."""
    here, end = network.snap([start, goal], joined=True)
    if not (here and end and (legs := _legs(network, here, end))):
        return None
    seconds = sum(network.drive(*leg) for leg in legs) + here.away / OFF_STREET_M_A_SECOND
    degrees = (_line(network, legs) / network.scale + network.origin).round(6)
    points = [(lon, lat) for lon, lat in degrees.tolist()]
    return Drive(points, seconds, sum(abs(leg.stop - leg.start) for leg in legs))


def _legs(network: Network, here: Snap, goal: Snap) -> list[Leg] | None:
    total, toward = min(network.ways_out(here, goal))
    if not math.isfinite(total):
        return None
    remaining, (order, nodes) = network.seconds_to(goal), _ends_by_junction(network)
    legs, passed = [Leg(here.edge, here.offset, toward)], set()
    while (legs[-1].edge, legs[-1].stop) != (goal.edge, goal.offset):
        node = int(network.ends[legs[-1].edge, int(legs[-1].stop > 0)])
        if node in passed:
            return None
        passed.add(node)
        turns = []
        first, last = np.searchsorted(nodes, [node, node + 1])
        for edge, end in (divmod(at, 2) for at in order[first:last].tolist()):
            length = float(network.length[edge])
            whole = Leg(edge, length, 0.0) if end else Leg(edge, 0.0, length)
            if network.ways[edge, end]:
                onward = float(remaining[network.ends[edge, 1 - end]])
                turns.append((network.drive(*whole) + onward, whole))
            if edge == goal.edge:
                part = whole._replace(stop=goal.offset)
                turns.append((network.drive(*part), part))
        legs.append(min(turns)[1])
    return legs


@lru_cache(1)
def _ends_by_junction(network: Network) -> tuple[Array, Array]:
    """The places in the flattened `ends`, sorted by their junctions, and those junctions."""
    order = np.argsort(network.ends, axis=None)
    return order, network.ends.ravel()[order].astype(np.int64)


def _line(network: Network, legs: list[Leg]) -> Array:
    edges, offsets = network.arrays["step_edge"], network.arrays["step_offset"]
    used = np.flatnonzero(np.isin(edges, [leg.edge for leg in legs]))
    used = used[np.argsort(offsets[used])]
    parts = []
    for edge, start, stop in legs:
        own = used[edges[used] == edge]
        steps, marks = network.arrays["steps"][own], np.append(offsets[own], network.length[edge])
        corners = np.vstack([steps[:, :2], steps[-1, 2:]])
        between = marks[(marks > min(start, stop)) & (marks < max(start, stop))]
        wanted = [start, *(between if start < stop else between[::-1]), stop]
        parts.append(np.column_stack([np.interp(wanted, marks, axis) for axis in corners.T]))
    return np.vstack(parts)
