"""The little geometry that verification needs, so that the web process loads no GIS library.

Points are (longitude, latitude). Over a town's distances the earth is taken as flat.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from itertools import pairwise
from typing import TypeVar

Point = tuple[float, float]
Lines = Sequence[Sequence[Sequence[float]]]
T = TypeVar("T")

METRES_PER_DEGREE = 111_195.0
#: Drawn lines often stop just short of the street that they meet.
TOUCHING_M = 2.0
_STRIPS = 64


def offset(origin: Sequence[float], point: Sequence[float]) -> Point:
    """Meters east and north of the origin."""
    east = (point[0] - origin[0]) * math.cos(math.radians(origin[1]))
    return east * METRES_PER_DEGREE, (point[1] - origin[1]) * METRES_PER_DEGREE


def metres_a_degree(latitude: float) -> Point:
    """Eastward and northward."""
    return math.cos(math.radians(latitude)) * METRES_PER_DEGREE, METRES_PER_DEGREE


def distance(a: Sequence[float], b: Sequence[float]) -> float:
    return math.hypot(*offset(a, b))


def moved(point: Sequence[float], east: float, north: float) -> Point:
    east /= math.cos(math.radians(point[1]))
    return point[0] + east / METRES_PER_DEGREE, point[1] + north / METRES_PER_DEGREE


def centre(points: Sequence[Point]) -> Point:
    return sum(p[0] for p in points) / len(points), sum(p[1] for p in points) / len(points)


def _steps(lines: Lines) -> list[tuple[Sequence[float], Point, float]]:
    steps = [(a, offset(a, b)) for line in lines for a, b in pairwise(line)]
    return [(a, step, math.hypot(*step)) for a, step in steps if step != (0, 0)]


def along(lines: Lines, fraction: float, left: float = 0) -> Point:
    """The point part-way along, `left` meters to the left and at least as far from either end."""
    steps = _steps(lines)
    total = sum(length for _, _, length in steps)
    margin = min(abs(left), total / 2)
    to_go = min(max(fraction * total, margin), total - margin)
    for start, (east, north), length in steps:
        if to_go <= length + 1e-6:
            ahead, aside = to_go / length, left / length
            return moved(start, east * ahead - north * aside, north * ahead + east * aside)
        to_go -= length
    return lines[0][0][0], lines[0][0][1]


def project(lines: Lines, point: Point) -> tuple[float, float]:
    """How far the point is from the line in meters, and how far along it as a fraction."""
    nearest, gone = (distance(lines[0][0], point), 0.0), 0.0
    for start, (east, north), length in _steps(lines):
        x, y = offset(start, point)
        share = min(max((x * east + y * north) / length**2, 0), 1)
        away = math.hypot(x - share * east, y - share * north)
        nearest = min(nearest, (away, gone + share * length))
        gone += length
    return nearest[0], nearest[1] / (gone or 1)


def clusters(items: Iterable[T], together: Callable[[list[T], T], bool]) -> list[list[T]]:
    """Puts each item with the first group that takes it."""
    groups: list[list[T]] = []
    for item in items:
        group = next((group for group in groups if together(group, item)), None)
        if group is None:
            groups.append([item])
        else:
            group.append(item)
    return groups


class Outline:
    """A polygon, or several, with any holes. `rings` holds each ring's x and y in turn."""

    def __init__(self, rings: Sequence[Sequence[float]]) -> None:
        self._rings = rings
        self.west, self.east = min(min(r[::2]) for r in rings), max(max(r[::2]) for r in rings)
        self.south, self.north = min(min(r[1::2]) for r in rings), max(max(r[1::2]) for r in rings)

    def _strip(self, y: float) -> int:
        return int((y - self.south) / ((self.north - self.south) or 1) * _STRIPS)

    @cached_property
    def _edges(self) -> dict[int, list[tuple[Point, Point]]]:
        strips = defaultdict(list)
        for ring in self._rings:
            for a, b in pairwise(zip(ring[::2], ring[1::2], strict=True)):
                low, high = sorted((self._strip(a[1]), self._strip(b[1])))
                for strip in range(low, high + 1):
                    strips[strip].append((a, b))
        return strips

    def holds(self, point: Point) -> bool:
        x, y = point
        if not (self.west <= x <= self.east and self.south <= y <= self.north):
            return False
        crossed = sum(
            (ay > y) != (by > y) and x < ax + (y - ay) * (bx - ax) / (by - ay)
            for (ax, ay), (bx, by) in self._edges.get(self._strip(y), ())
        )
        return crossed % 2 == 1
